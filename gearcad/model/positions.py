"""The successive positions of a generating tooth, and their envelope, are offered as plain data."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.model.findings import Finding
from gearcad.model.plots import Plot


@dataclass(frozen=True, eq=False, kw_only=True)
class SuccessivePositions:
    """Holds one tooth of a cylinder at successive positions in a plane of its cone, and their envelope.

    Points are x and y in mm, in the cone's frame, with the tooth space centred on +x.

    Attributes:
        cone: The cone's name.
        plane: The plane l2, in mm from where the axes cross.
        interval: The paper's interval Δx in mm, or None for the refined method.
        profile: The paper's matrix A, as points (point, xy) about the cylinder's axis.
        angles: The cylinder's turn φ at each position, in degrees, clockwise as in the paper.
        matrices: The 4×4 matrix (position, 4, 4) that takes the columns (x, y, 0, 1) of A into the plane.
        positions: The tooth at each position (position, point, xy).
        envelope: The space (point, xy), from the tip at −y through the root to the tip at +y. It has no
            backlash and no root clearance.
        findings: What is to be said about the cylinder's tooth, or about the plane.
        plot: All this as a plot.
    """

    cone: str
    plane: float
    interval: float | None
    profile: Array
    angles: Array
    matrices: Array
    positions: Array
    envelope: Array
    findings: tuple[Finding, ...]
    plot: Plot

    def as_dict(self) -> dict[str, Any]:
        """Returns what `gearcad envelope --json` prints."""
        decimals = {"profile": 9, "angles": 12, "matrices": 12, "positions": 9, "envelope": 9}
        return {
            "cone": self.cone,
            "plane": self.plane,
            "method": "interval" if self.interval else "refined",
            "interval": self.interval,
            **{
                name: (np.round(getattr(self, name), places) + 0.0).tolist()
                for name, places in decimals.items()
            },
            "findings": [finding.as_dict() for finding in self.findings],
        }


class EnvelopeJob(Protocol):
    """A kind's envelope.py offers this."""

    def envelope(
        self, design: Any, *, plane: float | None, positions: int, interval: float | None, cone: str | None
    ) -> SuccessivePositions:
        """Return the positions and the envelope in one plane of a cone."""
