"""The parts that all precession reducers have, the rings and the satellite, and where they stand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import tau

import numpy as np

from gearcad.kinds.precession.layout import Layout, Row
from gearcad.kinds.precession.meshes import cone_part, cone_row, cylinder_part, cylinder_row, placed_faults
from gearcad.kinds.precession.teeth.cylinder import cylinder_tube
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.outline import cone_tube
from gearcad.kinematics.transforms import Array
from gearcad.kinematics.willis import Speeds
from gearcad.model.drive import Instance, Part, ToothRow
from gearcad.model.motion import Motion
from gearcad.shapes import Placed, ProfileTube, Shape, Tube, TubeSolid

Direction = tuple[float, float, float]


def tilted(layout: Layout, index: int = 0) -> Motion:
    """Lead from a frame at O that turns with the crank to one whose z is a satellite's axis."""
    return Motion().turn(tau * index / layout.satellites).tilt(-layout.tilt)


def on_journal(layout: Layout, speeds: Speeds, index: int = 0) -> Motion:
    """Return the frame at O that goes round with the crank, with z along a satellite's axis."""
    return Motion().move(z=layout.centre).spin(speeds["crank"]).then(tilted(layout, index))


def along_journal(layout: Layout, sign: int, index: int = 0) -> Direction:
    """Return the direction up (+1) or down (−1) a satellite's axis, in the world at input angle 0."""
    x, y, z = sign * tilted(layout, index).at(0.0)[:3, 2]
    return float(x), float(y), float(z)


def on_axis(layout: Layout, origin: float, tubes: Sequence[Tube], index: int = 0) -> Placed:
    """Stand tubes on a satellite's axis, in the frame of a part in which O lies at the height `origin`."""
    return Placed(TubeSolid(tuple(tubes)), Motion().move(z=origin).then(tilted(layout, index)).at(0.0))


def on_main_axis(
    layout: Layout, speeds: Speeds, name: str, bottom: float, turn: float = 0.0, member: str = ""
) -> Instance:
    """Place the part of a member on the main axis, with its lower face `bottom` above O.

    The member has the part's name, unless another is given.
    """
    member = member or name
    motion = Motion().move(z=layout.centre + bottom).turn(turn).spin(speeds[member])
    return Instance(name, name, motion, member)


def ring_part(row: Row) -> Part:
    """Return a row's ring, with a plain round outside."""
    if row.cone_is_satellite:
        return cylinder_part(row.ring, row.pair)
    return cone_part(row.ring, row.pair, row.upside_down)


def crown_motion(layout: Layout, row: Row) -> Motion:
    """Lead from the satellite's frame to that of a crown's teeth."""
    return Motion().move(z=row.crown_bottom - layout.satellite_bottom).turn(row.phase)


def crown_tube(layout: Layout, row: Row) -> ProfileTube:
    """Return the teeth of one crown, in the satellite's frame."""
    pair = row.pair
    teeth = cone_tube(pair, row.upside_down) if row.cone_is_satellite else cylinder_tube(pair)
    bottom = row.crown_bottom - layout.satellite_bottom
    teeth = replace(teeth, heights=tuple(bottom + height for height in teeth.heights))
    return teeth.rotated(row.phase) if row.phase else teeth


def satellite_part(layout: Layout, make_shape: Callable[[], Shape]) -> Part:
    """Return the satellite, with its rows of teeth and any flank that its cones have lost."""
    faulty = [row for row in layout.rows if row.cone_is_satellite and not generated_teeth(row.pair).clean]

    def faults() -> Array:
        triangles = [placed_faults(row.pair, row.upside_down, crown_motion(layout, row)) for row in faulty]
        return np.concatenate(triangles)

    rows = tuple(_tooth_row(layout, row) for row in layout.rows)
    return Part("satellite", make_shape, "gear", rows, faults=faults if faulty else None)


def _tooth_row(layout: Layout, row: Row) -> ToothRow:
    bottom = row.crown_bottom - layout.satellite_bottom
    return (cone_row if row.cone_is_satellite else cylinder_row)(row.pair, bottom)
