"""Manufacturing processes: the allowances that one setting stands for."""

from functools import cache
from typing import Annotated

from pydantic import Field

from gearcad.catalogue.tables import table
from gearcad.errors import InputError, unknown_name
from gearcad.values import Number, Section

Allowance = Annotated[Number, Field(ge=0, le=2)]
Limit = Annotated[Number, Field(ge=0, le=10)]


class Tolerance(Section):
    """States how far made parts stray. Each value is a ± limit, taken as three standard deviations."""

    tooth_thickness: Limit | None = None
    """Limits the error in the thickness of each wheel's teeth, in mm. Left out, it is the process's, or 0.
    """
    centre_distance: Limit | None = None
    """Limits the error in each centre distance, planet pin's place, eccentricity or wave's height, in mm.
    Left out, it is the process's, or 0.
    """
    runout: Limit | None = None
    """Limits how far each wheel's teeth are off its axis, in mm: half of what a dial gauge sweeps. Left
    out, it is the process's, or 0.
    """
    axial: Limit | None = None
    """Limits the error in the place of each cone or herringbone along its axis, in mm. Left out, it is the
    process's, or 0.
    """
    nutation: Annotated[Number, Field(ge=0, le=5)] | None = None
    """Limits the error in a precession drive's nutation, in degrees. Left out, it is the process's, or 0.
    """

    @property
    def given(self) -> dict[str, float]:
        """Returns the limits that are not left out."""
        return self.model_dump(exclude_none=True)


class Process(Section):
    """The allowances of one way of making parts."""

    backlash: Allowance
    """This is the play of each mesh along its pitch circle, in mm."""
    hole_allowance: Allowance
    """It is added to the diameter of every hole that a bought part slips into, in mm."""
    press_allowance: Annotated[Number, Field(ge=-0.5, le=2)]
    """It is added to the diameter of every hole that a bearing or a dowel is pressed into, in mm."""
    running_clearance: Allowance
    """It is added to the diameter of a hole that turns or slides on a made part, in mm."""
    axial_play: Annotated[Number, Field(ge=0.05, le=0.8)]
    """It is left along the axis between parts that turn against each other, in mm."""
    least_wall: Annotated[Number, Field(ge=0.3, le=10)]
    """This is the thinnest wall that the process makes soundly, in mm."""
    least_tip: Allowance
    """This is the thinnest tooth tip that the process makes, in mm."""
    least_module: Annotated[Number, Field(ge=0, le=10)]
    """Finer teeth than this module, in mm, get a warning."""
    first_layer_chamfer: Allowance
    """It is taken off the teeth where they stand on the bed, against the first layer's bulge, in mm."""
    layer_strength: Annotated[Number, Field(gt=0, le=1)]
    """This is the strength of a part across its layers, as a share of its strength along them."""
    tolerance: Tolerance = Tolerance()
    """Parts stray by this much, where a design does not say."""


@cache
def stock_process(key: str, name: str) -> Process:
    """Look up a process of the catalogue. A refusal names the design's `key`."""
    known = table("processes")
    if name.strip().lower() not in known:
        error = unknown_name(key, "process", name, known)
        own_file = ", or a .toml file of your own" if key == "process" else ""
        raise InputError(key, error.cause, error.fix + own_file)
    return Process(**known[name.strip().lower()])
