"""A design's errors come from its [tolerance] table, or else from its process."""

from dataclasses import dataclass
from typing import Literal

from gearcad.designs.base import Design
from gearcad.designs.process import measured_errors
from gearcad.designs.tolerance import usable_errors

Origin = Literal["design", "process file", "assumed", "none"]


@dataclass(frozen=True, kw_only=True)
class ErrorLimit:
    """One key of [tolerance] has this ± limit, in mm or degrees."""

    key: str
    limit: float
    source: Origin

    @property
    def unit(self) -> str:
        """Returns the limit's unit."""
        return "°" if self.key == "nutation" else "mm"


def limits_of(design: Design) -> tuple[ErrorLimit, ...]:
    """Lists the errors that bear on a design, each with its limit and where that comes from."""
    given = design.tolerance.given if design.tolerance else {}
    process = design.allowances.tolerance.given if design.allowances else {}
    measured = measured_errors(design.process) if design.process else set()

    def limit_of(key: str) -> ErrorLimit:
        if key in given:
            return ErrorLimit(key=key, limit=given[key], source="design")
        if key in process:
            source: Origin = "process file" if key in measured else "assumed"
            return ErrorLimit(key=key, limit=process[key], source=source)
        return ErrorLimit(key=key, limit=0.0, source="none")

    return tuple(map(limit_of, usable_errors(design.stages or (design,))))
