"""These classes hold what a tolerance study found. Lengths are in mm, and angles in degrees."""

from dataclasses import asdict, dataclass
from typing import Any

from gearcad.model.findings import Finding
from gearcad.tolerances.limits import ErrorLimit

DRAWS = 4000
ACCEPTED_CHANCE = 0.01
TAIL = 0.005
"""A range leaves out this share of the draws at each end."""


@dataclass(frozen=True, kw_only=True)
class Contributor:
    """One key of [tolerance] has this share in the mean square of the backlash that errors take or add."""

    key: str
    share: float


@dataclass(frozen=True, kw_only=True)
class OutputPlay:
    """With the input held, the output turns by these angles. The range is None if no draw turns."""

    nominal: float
    least: float | None
    most: float | None


@dataclass(frozen=True, kw_only=True)
class Shim:
    """Moving a cone along its axis by `least` to `most` restores its backlash. Positive is out of mesh."""

    between: tuple[str, str]
    cone: str
    least: float
    most: float
    backlash_per_shim: float
    practical: bool
    """The cone moves by no more than a quarter of its face."""


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    """The solids of one draw were displaced and measured at its tightest mesh. A negative gap is overlap."""

    draw: str
    between: tuple[str, str]
    angle: float
    predicted_gap: float
    measured_gap: float
    agrees: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class ToleranceStudy:
    """A study tells how a design fares when its parts are made with errors.

    Attributes:
        name: The design's name.
        binding_chance: The share of the drawn drives that bind somewhere in their motion, from 0 to 1.
        draws: The number of drives that were drawn.
        suggested_backlash: About the least `backlash` with which under 1 % bind, in mm; None if none serves.
        chance_at_suggested: The chance of binding when the design was drawn again with that backlash.
        errors: The `key`, ± `limit` and `source` of each error.
        contributors: The `key` and `share` of each error that is not 0, the largest first.
        output_play: The `nominal`, `least` and `most` play at the output, in degrees, for 99 % of the drives
            that turn.
        shims: For each cone of a precession drive, the range of shims that 99 % of the drives need, in mm.
        confirmations: The gaps that the solid check measured on the displaced parts of the worst draws.
        findings: The design's own errors, and then what the study has to say.
        ok: Whether no finding is an error.
    """

    name: str
    binding_chance: float
    draws: int
    suggested_backlash: float | None
    chance_at_suggested: float | None
    errors: tuple[ErrorLimit, ...]
    contributors: tuple[Contributor, ...]
    output_play: OutputPlay
    shims: tuple[Shim, ...]
    confirmations: tuple[Confirmation, ...]
    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        """No finding is an error."""
        return all(finding.severity != "error" for finding in self.findings)

    def as_dict(self) -> dict[str, Any]:
        """Returns what `gearcad tolerance --json` prints."""
        entries = _listed(asdict(self))
        return {"ok": self.ok} | entries | {"findings": [finding.as_dict() for finding in self.findings]}


def _listed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _listed(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_listed(item) for item in value]
    return round(value, 6) + 0.0 if isinstance(value, float) else value


def chance_text(chance: float) -> str:
    """Writes a chance in per cent, and claims no more than the draws can show."""
    if chance == 0:
        # The rule of three: this is the 95 % bound on something that was never seen.
        return f"under {300 / DRAWS:.1g} %"
    return f"{100 * chance:.2g} %" if chance < 0.1 else f"{100 * chance:.0f} %"
