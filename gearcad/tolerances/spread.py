"""Reads from the draws which error matters most, the play at the output and the shims of cones."""

from collections.abc import Iterator
from math import tau

import numpy as np

from gearcad.kinematics.statics import power_flow
from gearcad.kinematics.transforms import Array
from gearcad.model.drive import Drive
from gearcad.tolerances import loops
from gearcad.tolerances.contacts import FREEDOMS
from gearcad.tolerances.draws import COARSE, TOUCHING, Draws, batches, spare_backlash
from gearcad.tolerances.model import PlayModel
from gearcad.tolerances.results import TAIL, Contributor, OutputPlay, Shim
from gearcad.tolerances.sources import journal_reach
from gearcad.tolerances.stages import Stage, Station, Wheel

_DRAWS_FOR_A_SHARE = 1000
_SHIMS = np.linspace(-1.0, 1.0, 201)
"""A cone is moved by these shares of its face, so no thicker shim is reported."""
_NEAR_NONE = slice(98, 103)


def contributors(draws: Draws) -> tuple[Contributor, ...]:
    """Draws each key alone, and compares the mean squares of the change in the spare backlash."""
    model = draws.model
    keys = np.array([source.key for source in model.sources])
    nominal = spare_backlash(model, 0 * draws.errors[:, :1], slice(1))[0].min()
    squares = {}
    for key in dict.fromkeys(keys[draws.errors.any(axis=1)].tolist()):
        alone = draws.errors[:, :_DRAWS_FOR_A_SHARE] * (keys == key)[:, None]
        spare, _ = spare_backlash(model, alone, COARSE if key == "runout" else slice(1))
        squares[key] = float(np.square(spare.min(axis=0) - nominal).mean()) + TOUCHING**4
    shares = (Contributor(key=key, share=square / sum(squares.values())) for key, square in squares.items())
    return tuple(sorted(shares, key=lambda each: -each.share))


def output_play(draws: Draws) -> OutputPlay:
    """Returns the play of the teeth, output pins, planets' journals and joints of stages, at the output."""
    model = draws.model.centred()
    loads = _loads(model.drive)
    torques = {stage: _torques(stage, loads) for stage in model.stages}
    constant = _joint_play(model.drive, loads) + sum(_journal_play(model, *each) for each in torques.items())

    def plays(errors: Array) -> Array:
        found = [
            sum(loops.output_turns(model.free_turns(stage, batch), own) for stage, own in torques.items())
            for batch in batches(model, errors, COARSE)
        ]
        return np.degrees(np.maximum(np.concatenate(found, axis=-1).sum(axis=0) + constant, 0.0))

    nominal = float(plays(0 * draws.errors[:, :1])[0, 0])
    if draws.binds.all():
        return OutputPlay(nominal=nominal, least=None, most=None)
    turning = plays(draws.errors[:, ~draws.binds])
    least = float(np.quantile(turning.min(axis=0), TAIL))
    return OutputPlay(nominal=nominal, least=least, most=float(np.quantile(turning.max(axis=0), 1 - TAIL)))


def _loads(drive: Drive) -> list[float]:
    """Returns each equation's torque for each tooth, without friction, for a unit torque at the output."""
    flow = power_flow(drive.linkage, drive.speeds, {})
    return [float(abs(load / flow.external(drive.linkage.output))) for load in flow.loads]


def _torques(stage: Stage, loads: list[float]) -> Array:
    torques = []
    for station, *_ in stage.stations:
        assert station.mesh.equation is not None
        share = station.planet.row.teeth / sum(station.mesh.teeth)
        torques.append(loads[station.mesh.equation] * sum(station.equation.teeth) * share)
    return np.array(torques if stage.pin_play is None else [*torques, torques[0]])


def _joint_play(drive: Drive, loads: list[float]) -> float:
    """Returns what the hexagons between stages add at the output, in radians."""
    return sum(
        loads[index] * coupling.play / coupling.radius
        for index, joint in drive.linkage.joints.items()
        for coupling in drive.couplings
        if coupling.passes_torque
        and {drive.instance(name).member for name in coupling.between} == {joint.first, joint.second}
    )


def _journal_play(model: PlayModel, stage: Stage, torques: Array) -> float:
    """Returns what the planets add at the output, in radians, by moving across their journals."""
    reach = journal_reach(model.drive, stage.first.planet)
    if not reach:
        return 0.0
    shifts = np.outer(np.linspace(0.0, reach, 9), np.exp(1j * tau * np.arange(48) / 48)).ravel()
    displacements = np.zeros((FREEDOMS, len(shifts)))
    displacements[:2] = shifts.real, shifts.imag
    turns = model.free_turns(stage, dict.fromkeys(stage.all_stations, displacements))
    ways = loops.output_turns(turns, torques)
    return float(np.where(loops.room(turns) >= 0, ways - ways[:, :1], 0.0).max(axis=1).sum())


def shims(draws: Draws) -> Iterator[Shim]:
    """Yields for each cone the range of shims that restores the design's backlash at the tightest place."""
    model = draws.model.centred()
    for row in (row for stage in model.stages for row in stage.stations if row[0].nutates):
        station = row[0]
        offsets = station.mesh.face_width * _SHIMS
        curves = {
            wheel: _spare_by_shim(model, station, wheel, offsets)
            for wheel in (station.planet, station.central)
        }
        # A cylinder's teeth are the same all along its axis.
        cone = max(curves, key=lambda wheel: (wheel.row.gear is None, np.ptp(curves[wheel][_NEAR_NONE])))
        alone = tuple(Stage(stations=((each,),)) for each in row)
        spare = spare_backlash(model, draws.errors, COARSE, alone)[0].min(axis=0)
        # The errors act as the cone would from so far out of place, and the shim takes that back.
        least, most = -np.interp(np.quantile(spare, [1 - TAIL, TAIL]), curves[cone], offsets)
        yield Shim(
            between=station.mesh.between,
            cone=cone.name,
            least=float(least),
            most=float(most),
            backlash_per_shim=float(np.ptp(curves[cone][_NEAR_NONE]) / np.ptp(offsets[_NEAR_NONE])),
            practical=bool(max(-least, most) <= station.mesh.face_width / 4),
        )


def _spare_by_shim(model: PlayModel, station: Station, wheel: Wheel, offsets: Array) -> Array:
    """Returns the spare backlash of a perfect mesh as one wheel moves along its axis, out of mesh."""
    displacements = np.zeros((FREEDOMS, len(offsets)))
    displacements[:3] = np.outer(wheel.axis @ station.frame(0.0), offsets)
    spare = model.spare_backlash(Stage(stations=((station,),)), {station: displacements})
    before, *_, after = spare[_NEAR_NONE]
    return np.maximum.accumulate(spare if after > before else spare[::-1])
