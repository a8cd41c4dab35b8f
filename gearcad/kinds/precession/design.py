"""Defines the designs of a precession pair, and of the reducers that are made of such pairs."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field

from gearcad import limits
from gearcad.designs.base import RackDesign
from gearcad.errors import InputError
from gearcad.kinds.precession.profiles.keys import INVOLUTE, Profile, RowProfiles
from gearcad.kinds.precession.teeth.pair import LEAST_NUTATION, MOST_NUTATION, PairType
from gearcad.kinds.precession.tooth_keys import require_hobbable, require_tooth_keys
from gearcad.kinds.precession.wheel_tables import (
    ConePairAddendum,
    ConePairFace,
    ConePairShift,
    ConePairTeeth,
    ReducerAddendum,
    ReducerFace,
    ReducerShift,
    ReducerTeeth,
)
from gearcad.values import AS_WORD, Gap, Length, Module, Number, Rows, Whole

Scheme = Literal["james", "khv", "2kh"]
Nutation = Annotated[Number, Field(ge=LEAST_NUTATION, le=MOST_NUTATION)]
Offset = Annotated[Number, Field(ge=-1e6, le=1e6)]
ConeForm = Annotated[Literal["envelope", "beveloid"], AS_WORD]
Wheel = Annotated[Literal["ring", "satellite"], AS_WORD]
Value = TypeVar("Value")
GENERATED = "a cone's teeth are whatever the cylinder leaves, so it has no shift of its own"


@dataclass(frozen=True, kw_only=True)
class SchemeTraits:
    """These facts about a scheme decide which keys its design takes, and what is chosen for it."""

    rows: int
    has_sun: bool
    nutations: tuple[float, ...]
    """A nutation is chosen from these degrees. Without a least one, the smallest drive would have no tilt."""


_TRAITS = {
    "james": SchemeTraits(rows=1, has_sun=True, nutations=(4.0, 5.0, 6.0, 8.0, 10.0)),
    "khv": SchemeTraits(rows=1, has_sun=False, nutations=(2.0, 2.5, 3.0)),
    "2kh": SchemeTraits(rows=2, has_sun=False, nutations=(2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 13.0, 17.0)),
}
_COUPLED_KHV = SchemeTraits(rows=2, has_sun=False, nutations=(2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0))


def in_row(values: tuple[Value, ...] | None, index: int) -> Value | None:
    """Return a key's value for one row. A single value serves every row."""
    return None if values is None else values[min(index, len(values) - 1)]


def _roman(value: Any) -> Any:
    text = str(value).strip().upper()
    return {"1": "I", "2": "II", "3": "III"}.get(text, text)


class PrecessionPairDesign(RackDesign):
    """Describes a cylindrical wheel and the conical wheel that it generates, on axes that cross."""

    kind: Literal["precession-pair"] = "precession-pair"
    """Says that the design is a precession pair."""
    module: Module
    """Sets the module of the cylinder, in mm."""
    teeth: ConePairTeeth
    """Gives the number of teeth of each wheel."""
    type: Annotated[PairType, BeforeValidator(_roman)]
    """Says which wheel is a ring: the cylinder (I), the cone (II) or neither (III)."""
    nutation: Nutation
    """Sets the angle between the axes, in degrees."""
    offset: Offset | None = None
    """Places the cone's mid-face plane l2, in mm from the point where the axes cross. Left out, it is the
    pitch plane, or 0 for equal teeth.
    """
    shift: ConePairShift = ConePairShift()
    """Gives profile shifts in modules, keyed like [teeth]. Positive thickens the tooth, on rings too."""
    addendum: ConePairAddendum = ConePairAddendum()
    """Gives addenda in modules, keyed like [teeth]."""
    crowning: Gap = 0.0
    """Takes this much off the cones' flanks at the ends of the face, in mm."""
    tip_relief: Gap = 0.0
    """Takes this much off each flank at the tips of an involute cylinder, and of its envelope, in mm."""
    lead_crowning: Gap = 0.0
    """Takes this much off each flank of an involute cylinder at both ends of its face, in mm."""
    face: ConePairFace = ConePairFace()
    """Gives a wheel a face width of its own, in mm, keyed like [teeth]."""
    profile: Profile | None = None
    """Gives the cylinder's tooth: "pins", or the points x, y of one pitch in mm, listed or in a CSV, .sldcrv
    or DXF file from the design file's folder. Left out, it is the involute.
    """
    pin_diameter: Length | None = None
    """Sets the diameter of round teeth, in mm. Left out, it is 1.5 modules."""
    cone_form: ConeForm = "envelope"
    """Makes the cone the cylinder's exact envelope, or a beveloid, which can be hobbed."""
    helix_angle: Annotated[Number, Field(ge=-35, le=35)] | None = None
    """Sets the helix angle of a beveloid's cylinder, in degrees; positive is right-handed. Left out, the
    teeth are straight.
    """

    def model_post_init(self, _context: Any) -> None:
        if self.shift.cone:
            raise InputError("shift.cone", GENERATED, "remove the key, and move the face with offset")
        keys = {"shift.cylinder": self.shift.cylinder, "addendum.cylinder": self.addendum.cylinder}
        require_tooth_keys(self, [self.profile], {} if self.profile in (None, INVOLUTE) else keys)
        if self.cone_form == "beveloid":
            coupling = self.type == "I" and self.teeth.cone == self.teeth.cylinder
            fix = 'remove the key, or use type "I" or "III"'
            require_hobbable(self.profile, external=self.type != "II", coupling=coupling, fix=fix)
        elif self.helix_angle:
            cause = "an envelope is generated by straight teeth"
            raise InputError("helix_angle", cause, 'remove the key, or add cone_form = "beveloid"', [0])


class PrecessionDesign(RackDesign):
    """Describes a reducer whose satellite turns on a tilted crank.

    A 2kh has two rows: the fixed ring's below O, where the axes cross, then the output ring's above it.
    A row with equal teeth is a gear coupling, and stands round O. So does the second row of a khv that has
    such a coupling in place of its pins.
    """

    kind: Literal["precession"] = "precession"
    """Says that the design is a precession reducer."""
    scheme: Annotated[Scheme, AS_WORD]
    """Chooses the layout: a sun and satellites (james), one row and a coupling (khv), or two rows (2kh)."""
    module: Rows[Module]
    """Sets the module, in mm; a 2kh may give one for each row."""
    teeth: ReducerTeeth
    """Gives the number of teeth of each wheel."""
    cone: Wheel | tuple[Wheel, Wheel] = "ring"
    """Says which wheel is the cone, for all rows or for each; the other is the cylinder."""
    coupling: Annotated[Literal["pins", "teeth"], AS_WORD] = "pins"
    """Says what takes the satellite's spin out of a khv: pins in holes, or a second row with equal teeth."""
    nutation: Nutation | None = None
    """Sets the tilt of the crank, in degrees. Left out, it is chosen."""
    offset: Rows[Offset] | None = None
    """Sets the distance from where the axes cross to the mid-face plane of each row's cone, in mm; its sign
    does not count. Left out, it is chosen.
    """
    satellites: Annotated[Whole, Field(ge=1, le=limits.MOST_PLANETS)] | None = None
    """Counts the satellites of a james. Left out, there are 3 where they fit."""
    shift: ReducerShift = ReducerShift()
    """Gives profile shifts in modules, keyed like [teeth]. Positive thickens the tooth, on rings too."""
    addendum: ReducerAddendum = ReducerAddendum()
    """Gives addenda in modules, keyed like [teeth]."""
    crowning: Gap = 0.0
    """Takes this much off the cones' flanks at the ends of the face, in mm."""
    tip_relief: Gap = 0.0
    """Takes this much off each flank at the tips of an involute cylinder, and of its envelope, in mm."""
    lead_crowning: Gap = 0.0
    """Takes this much off each flank of an involute cylinder at both ends of its face, in mm."""
    face: ReducerFace = ReducerFace()
    """Gives a wheel a face width of its own, in mm, keyed like [teeth]."""
    profile: RowProfiles | None = None
    """Gives the cylinders' tooth, for all rows or for each: "pins", "involute", or the points x, y of one
    pitch in mm, listed or in a CSV, .sldcrv or DXF file. Left out, it is the involute.
    """
    pin_diameter: Rows[Length] | None = None
    """Sets the diameter of round teeth, in mm. Left out, it is 1.5 modules."""
    cone_form: ConeForm = "envelope"
    """Makes the cones with outer teeth exact envelopes, or beveloids, which can be hobbed."""

    @property
    def traits(self) -> SchemeTraits:
        """Return what the scheme asks of the design's keys."""
        return _COUPLED_KHV if self.coupling == "teeth" else _TRAITS[self.scheme]

    @property
    def rows(self) -> int:
        """Return how many rows of teeth the satellite has."""
        return self.traits.rows

    @property
    def cylinder(self) -> str:
        """Returns the [teeth] key of the first row's cylindrical wheel."""
        return self.wheels(0)[0]

    def wheels(self, row: int) -> tuple[str, str]:
        """Return the [teeth] keys of a row's cylinder and cone."""
        cone = self.cone if isinstance(self.cone, str) else self.cone[row]
        return "satellite" if cone == "ring" else "ring", cone

    def teeth_of(self, wheel: str, row: int) -> int:
        """Count the teeth of a row's satellite or ring. A khv's coupling has those of its satellite."""
        counts = getattr(self.teeth, wheel)
        return counts[row] if row < len(counts) else min(self.teeth.satellite)

    def is_coupling(self, row: int) -> bool:
        """Tell whether a row has equal teeth."""
        return self.teeth_of("satellite", row) == self.teeth_of("ring", row)

    def profile_of(self, row: int) -> Any:
        """Return the `profile` of a row's cylinder, or None for an involute, as a khv's coupling has."""
        if self.profile and len(self.profile) <= row and self.coupling == "teeth":
            return None
        profile = in_row(self.profile, row)
        return None if profile == INVOLUTE else profile

    def model_post_init(self, _context: Any) -> None:
        if self.coupling == "teeth" and self.scheme != "khv":
            fix = "remove the key" if self.scheme == "james" else "remove the key, and give a row equal teeth"
            raise InputError("coupling", f"the key is only for a khv, not a {self.scheme}", fix, ["pins"])
        self._require_rows()
        self._require_wheels()
        if self.traits.has_sun:
            self._require_james()
            return
        for table in ("teeth", "addendum", "shift", "face"):
            if getattr(self, table).sun is not None:
                fix = 'remove the key, or use scheme = "james"'
                raise InputError(f"{table}.sun", f"a {self.scheme} has no sun", fix)
        if self.satellites not in (None, 1):
            raise InputError("satellites", f"a {self.scheme} has one satellite", "remove the key")

    def _require_james(self) -> None:
        if self.teeth.sun is None:
            raise InputError("teeth.sun", "the key is missing", "add sun = ... under [teeth]")
        if self.cone == "satellite":
            cause = "a james satellite meshes with two wheels, and a cone can be generated by only one"
            raise InputError("cone", cause, "remove the key")

    def _require_rows(self) -> None:
        lists = {key: getattr(self, key) for key in ("module", "offset", "profile", "pin_diameter")}
        lists["cone"] = None if isinstance(self.cone, str) else self.cone
        for table in ("teeth", "shift", "addendum", "face"):
            lists |= {f"{table}.{key}": getattr(getattr(self, table), key) for key in ("satellite", "ring")}
        for key, values in lists.items():
            rows = _TRAITS[self.scheme].rows if key.startswith("teeth") else self.rows
            if values is not None and len(values) not in ((rows,) if key.startswith("teeth") else (1, rows)):
                fix = "give two, as in [40, 30]: the fixed row, then the output row"
                cause = f"a {self.scheme} has {'two rows' if rows == 2 else 'one row'} of teeth"
                raise InputError(key, cause, fix if rows == 2 else "give one value")

    def _require_wheels(self) -> None:
        """Refuse a value that none of the rows which it is given for can use."""
        rows = range(self.rows)

        def unused(table: str, wheel: str, users: list[int]) -> bool:
            values: tuple[float, ...] = getattr(getattr(self, table), wheel) or ()
            if len(values) == 1:
                return bool(values[0]) and not users
            return any(value and row not in users for row, value in enumerate(values))

        cylinders = {
            wheel: [row for row in rows if self.wheels(row)[0] == wheel] for wheel in ("satellite", "ring")
        }
        wrong = [wheel for wheel, users in cylinders.items() if unused("shift", wheel, users)]
        for wheel in [*wrong, *["sun"] * bool(self.shift.sun)]:
            raise InputError(f"shift.{wheel}", GENERATED, "remove the key, and move the face with offset")
        keys = {}
        for wheel, users in cylinders.items():
            keys[f"shift.{wheel}"] = unused(
                "shift", wheel, [row for row in users if not self.profile_of(row)]
            )
            # A list must have an addendum for each row, so it is refused only where no row can use one.
            own = all(row in users and self.profile_of(row) for row in rows)
            keys[f"addendum.{wheel}"] = own and getattr(self.addendum, wheel)
        require_tooth_keys(self, [self.profile_of(row) for row in rows], keys)
        if self.cone_form == "beveloid":
            outer = [row for row in rows if self.traits.has_sun or row in cylinders["ring"]]
            row = min(outer, key=lambda row: (bool(self.profile_of(row)), self.is_coupling(row)), default=0)
            fix = 'remove the key, or add cone = "satellite"'
            require_hobbable(
                self.profile_of(row), external=bool(outer), coupling=self.is_coupling(row), fix=fix
            )
