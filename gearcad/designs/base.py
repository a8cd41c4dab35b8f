"""Defines the keys that several kinds of design share."""

from dataclasses import replace
from math import cos, radians
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from gearcad.catalogue.materials import material_for
from gearcad.catalogue.processes import Process, Tolerance
from gearcad.catalogue.tables import table
from gearcad.designs.hardware import Bores, Gearbox
from gearcad.designs.keys import documented
from gearcad.designs.load import Load
from gearcad.designs.mistakes import explain
from gearcad.designs.process import process_named
from gearcad.designs.tolerance import require_usable
from gearcad.display import Displayable
from gearcad.errors import InputError, unknown_name
from gearcad.teeth.involute import Rack
from gearcad.values import AS_DIGITS, Gap, Length, Module, Number, Section, Word

DEFAULT_BACKLASH = 0.05
"""A mesh has this play, in modules, where neither `backlash` nor `process` is given."""


class Design(Section, Displayable):
    """Holds what every design has. Its fields are the keys of the design file, and a table may be a dict."""

    format: Literal[1] = 1
    """Gives the version of this file format."""
    kind: str
    """Names the kind of drive."""
    name: Annotated[str, Field(min_length=1, max_length=200), AS_DIGITS] | None = None
    """Titles the report, and names the folder under output/. Left out, it is the file's name."""
    process: str | None = None
    """Names how the parts are made: fdm, sla, sls, machined, or the path of your own profile from the design
    file's folder. Left out, no allowances are made.
    """
    material: Word | None = None
    """Names the material of the gears. Left out, it is steel, or pla for a printing process."""
    input: Word | None = None
    """Names the member that is driven. Left out, it is the kind's usual one, or takes the role that is left.
    """
    output: Word | None = None
    """Names the member that drives the load. Left out, it is the kind's usual one, or takes the role that is
    left.
    """
    fixed: Word | None = None
    """Names the member that is held. Left out, it is the kind's usual one, or takes the role that is left."""
    load: Load | None = None
    """States the duty that the drive is rated for. Left out, the report says what it carries."""
    gearbox: Gearbox | None = None
    """Adds a housing, bearings and screws, even as an empty table. Left out, the gears come bare."""
    bore: Bores | None = None
    """Gives parts their bores, by part name: a table, or a number for a round bore in mm. Left out, no shaft
    is fitted.
    """
    tolerance: Tolerance | None = None
    """States how far the made parts stray, for the chance that the drive binds. Left out, the process's
    errors are assumed.
    """

    @model_validator(mode="after")
    def _usable_tolerance(self) -> Self:
        if self.tolerance:
            require_usable(self.tolerance, self.stages or (self,))
        return self

    if not TYPE_CHECKING:  # so that type checkers go on taking the signature from the fields

        def __init__(self, /, **keys: Any) -> None:
            """Bad keys get the same message as in a design file."""
            try:
                super().__init__(**keys)
            except ValidationError as failure:
                raise explain(type(self), failure) from None

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """Lists the keys in the docstring, so that `help` shows what the schema and the manual do."""
        super().__pydantic_init_subclass__(**options)
        cls.__doc__ = documented(cls)

    @property
    def title(self) -> str:
        """Returns the design's name, or else its kind."""
        return self.name or self.kind

    @property
    def allowances(self) -> Process | None:
        """Returns the process's allowances, or None without a process."""
        return process_named(self.process) if self.process else None

    @property
    def stages(self) -> tuple["Design", ...]:
        """Returns the designs that this one is made of; only a train has any."""
        return ()

    def design_of(self, instance: str) -> "Design":  # noqa: ARG002
        """Returns the design that an instance's teeth come from: this one, or in a train its stage's."""
        return self


class ToothedDesign(Design):
    """Holds a design with teeth of its own. Each kind adds `module` and `teeth` in its own form."""

    face_width: Length
    """Sets the width of each row of teeth, or of each disc, in mm."""
    backlash: Gap | None = None
    """Sets the total circumferential play of each mesh, in mm. Left out, it is the process's, or 0.05
    modules.
    """

    def backlash_at(self, module: float) -> float:
        """Returns the play in mm of a mesh of this module: as given, or the process's, or the default."""
        if self.backlash is not None:
            return self.backlash
        return self.allowances.backlash if self.allowances else DEFAULT_BACKLASH * module

    @property
    def running_clearance(self) -> float:
        """Returns the gap in mm, on the diameter, between a pin and the plain bore that turns on it."""
        return self.allowances.running_clearance if self.allowances else 0.1

    @property
    def axial_play(self) -> float:
        """Returns the gap in mm along the axis between parts that turn against each other."""
        return self.allowances.axial_play if self.allowances else 0.4


class RackDesign(ToothedDesign):
    """Holds a design whose teeth come from a basic rack."""

    rack: Word = "iso53-a"
    """Names the basic rack, which sets the proportions of the teeth."""
    pressure_angle: Annotated[Number, Field(ge=10, le=35)] | None = None
    """Sets the normal pressure angle, in degrees. Left out, it is the rack's; generated wave teeth choose
    their own.
    """

    @field_validator("rack", mode="before")
    @classmethod
    def _known_rack(cls, value: Any) -> str:
        name = str(value).strip().lower()
        if name not in table("racks"):
            raise unknown_name("rack", "basic rack", name, table("racks"))
        return name

    @property
    def basic_rack(self) -> Rack:
        """Returns the basic rack, with the design's pressure angle."""
        rack = Rack.named(self.rack)
        return rack if self.pressure_angle is None else replace(rack, pressure_angle=self.pressure_angle)


class InvoluteDesign(RackDesign):
    """Holds a design of cylindrical involute gears, which may be helical."""

    helix_angle: Annotated[Number, Field(ge=-50, le=50)] | None = None
    """Sets the helix angle of the first gear, in degrees; positive is right-handed. Left out, it is 0, or 30
    for a herringbone.
    """
    herringbone: bool = False
    """Gives each gear two opposite helices."""
    pressure_angle: Annotated[Number, Field(ge=10, le=45)] | None = None
    """Sets the normal pressure angle, in degrees. Left out, it is the rack's."""
    transverse_module: Module | tuple[Module, Module] | None = None
    """Gives the module square to the axis, in mm, in place of `module`. Left out, `module` gives the one
    square to the helix.
    """
    tip_relief: Gap = 0.0
    """Takes this much off each flank of every gear at its tip, in mm, fading out towards the pitch circle."""
    lead_crowning: Gap = 0.0
    """Takes this much off each flank of every gear at both ends of its face, in mm, and nothing at mid-face.
    """

    if not TYPE_CHECKING:

        def __init__(self, /, **keys: Any) -> None:
            """Works out the normal module from a transverse one. The design still states only the latter."""
            if keys.get("transverse_module") is None:
                super().__init__(**keys)
                return
            if keys.get("module") is not None:
                raise InputError("transverse_module", "module is given too", "keep one of the two")
            try:
                super().__init__(**keys | {"module": keys["transverse_module"]})
            except InputError as error:
                if error.key == "module":
                    raise error.with_key("transverse_module") from None
                raise
            cosine = cos(radians(self.helix))
            given = self.module
            normal = tuple(row * cosine for row in given) if isinstance(given, tuple) else given * cosine
            object.__setattr__(self, "module", normal)
            self.model_fields_set.discard("module")

    @property
    def helix_width(self) -> float:
        """Returns the face width of one helix, in mm: half the face of a herringbone."""
        return self.face_width / 2 if self.herringbone else self.face_width

    @property
    def helix(self) -> float:
        """Returns the helix angle in force, in degrees: a herringbone without one gets 30°."""
        if self.helix_angle is None:
            return 30.0 if self.herringbone else 0.0
        return self.helix_angle

    def model_post_init(self, _context: Any) -> None:
        if self.herringbone and self.helix == 0:
            raise InputError("helix_angle", "a herringbone cannot have straight teeth", "set it to 30, say")


def friction_of(design: Design) -> float:
    """Returns the mean coefficient of friction between a design's teeth."""
    given = design.load.friction if design.load else None
    return material_for(design.material, design.process).friction if given is None else given
