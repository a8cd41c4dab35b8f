"""A small print from which users read the allowances of their own printer."""

from dataclasses import replace
from fractions import Fraction
from math import degrees, pi

from gearcad.designs.process import process_named
from gearcad.gearbox.chamfer import chamfered
from gearcad.gearbox.outlines import rectangle
from gearcad.gearbox.reshape import adding
from gearcad.kinematics.willis import FRAME, Linkage
from gearcad.model.drive import Drive, Instance, Part
from gearcad.model.motion import Motion
from gearcad.model.tables import Table
from gearcad.parts.involute import gear_part
from gearcad.shapes import Shape, Tube, TubeSolid, cylinder, points_on_circle
from gearcad.teeth.inspection import span, span_teeth
from gearcad.teeth.involute import Gear

SHAFT = 5.0
"""The steel gauge: a NEMA 17 shaft, or the shank of a drill."""
PEG = 8.0
STEPS = 5
_PITCH = 12.0
_THICKNESS = 4.0
_TEETH = 18
_MARGIN = 4.0
_WIDTH = 5.0
_GAUGE_LENGTH = STEPS * _PITCH + 2


def calibration_drive(process: str) -> Drive:
    """Gauges in five steps about the process's own values, side by side. Dimples count the steps."""
    own = process_named(process)
    holes = _around(own.hole_allowance, max(0.05, own.hole_allowance / 2), 0.0)
    presses = _around(own.press_allowance, max(0.01, own.hole_allowance / 4), -0.5)
    fits = _around(own.running_clearance, max(0.025, own.running_clearance / 4), 0.0)
    plays = _around(own.backlash, max(0.015, own.backlash / 3), 0.0)
    fins = _around(own.least_tip + 0.2, 0.2 if own.least_tip >= 0.4 else 0.1, 0.1)
    master = Gear(_TEETH, max(1.0, own.least_module, plays[-1] / 0.5), thinning=plays[0] / 2)
    bore = PEG + own.running_clearance
    parts = [
        _gauge(presses, holes, fits, fins),
        _stand(2 * master.reference_radius),
        _gear("master", master, bore, 0, own.first_layer_chamfer),
        *(
            _gear(
                f"gear-{n}",
                replace(master, thinning=play - master.thinning),
                bore,
                n,
                own.first_layer_chamfer,
            )
            for n, play in enumerate(plays, 1)
        ),
    ]
    pitch = 2 * master.tip_radius + _MARGIN
    places = [
        (0.0, -pitch - 10),
        (2 * pitch, -pitch - 10),
        *((pitch * (n % 3), pitch * (n // 3)) for n in range(6)),
    ]
    instances = tuple(
        Instance(part.name, part.name, Motion().move(x, y), "gauge" if part.name == "gauge" else FRAME)
        for part, (x, y) in zip(parts, places, strict=True)
    )
    linkage = Linkage((), ("gauge",), "gauge", "gauge")
    table = _readings(
        hole_allowance=holes, press_allowance=presses, running_clearance=fits, backlash=plays, least_tip=fins
    )
    return Drive(
        linkage,
        {"gauge": Fraction(1)},
        tuple(parts),
        instances,
        (),
        4 * pitch,
        3 * _THICKNESS,
        tables=(table, _measurements(parts, 2 * master.reference_radius)),
    )


def _around(value: float, step: float, least: float) -> list[float]:
    first = max(least, value - step * (STEPS // 2))
    return [round(first + step * index, 2) for index in range(STEPS)]


def _gauge(presses: list[float], holes: list[float], fits: list[float], fins: list[float]) -> Part:
    """Shape a plate with a row each of dimples, press fits, slip fits, running fits and fins."""
    tubes: list[Tube] = [rectangle(_GAUGE_LENGTH, 46.0, 0.0, _THICKNESS)]
    for index in range(STEPS):
        x = _PITCH * (index - STEPS // 2)
        tubes += [
            cylinder((SHAFT + presses[index]) / 2, 0.0, _THICKNESS, (x, 12.0)),
            cylinder((SHAFT + holes[index]) / 2, 0.0, _THICKNESS, (x, 2.0)),
            cylinder((PEG + fits[index]) / 2, 0.0, _THICKNESS, (x, -8.0)),
            replace(rectangle(fins[index], 6.0, _THICKNESS, 2 * _THICKNESS), centre=(x, -18.0)),
            *(cylinder(0.7, _THICKNESS - 1, _THICKNESS, (x + 2 * n - index, 19.0)) for n in range(index + 1)),
        ]
    return Part("gauge", lambda: TubeSolid(tuple(tubes)), "housing")


def _stand(centre_distance: float) -> Part:
    pegs = [
        cylinder(PEG / 2, _THICKNESS, 3 * _THICKNESS, at)
        for at in points_on_circle(centre_distance / 2, 2, pi / 2)
    ]
    base = rectangle(PEG + 6, centre_distance + PEG + 6, 0.0, _THICKNESS)
    return Part("stand", lambda: TubeSolid((base, *pegs)), "housing")


def _gear(name: str, gear: Gear, bore: float, dimples: int, chamfer: float) -> Part:
    plain, width = gear_part(name, gear, _WIDTH), _WIDTH
    spots = points_on_circle((bore / 2 + gear.root_radius) / 2, 12)[:dimples]
    holes = adding(cylinder(bore / 2, 0.0, width), *(cylinder(0.7, width - 1, width, spot) for spot in spots))

    def shape() -> Shape:
        return holes(chamfered(plain, chamfer, plain.shape))

    return replace(plain, make_shape=shape)


def _readings(**steps: list[float]) -> Table:
    """Tabulate the value of each key of a process at each step."""
    keys = tuple(steps)
    rows = tuple(
        {"dimples": index + 1} | dict(zip(keys, values, strict=True))
        for index, values in enumerate(zip(*steps.values(), strict=True))
    )
    note = (
        f"hole_allowance: the first hole of the middle row that a {SHAFT:g} mm steel shaft enters by hand. "
        "press_allowance: the last hole beside the dimples that grips the shaft once it is pressed in. "
        "running_clearance: the first large hole that turns freely on a peg of the stand. "
        "backlash: the first gear that turns freely with the master on the stand. "
        "least_tip: the first fin that printed whole. "
        'Write these keys in a file such as printer.toml, and set process = "printer.toml".'
    )
    return Table("calibration", "Readings (mm)", {key: key for key in ("dimples", *keys)}, rows, note)


def _measurements(parts: list[Part], centre_distance: float) -> Table:
    """Tabulate the sizes from which callipers give each key of [tolerance]."""
    gears = {part.name: row.gear for part in parts for row in part.rows if row.gear}
    master = gears["master"]
    teeth = span_teeth(master)
    # A span lies on the base circle, where an error of thickness is smaller by the cosine of 20°.
    per_span = master.reference_radius / master.base_radius
    sizes = [
        *(
            ("tooth_thickness", f"{name}, over {teeth} teeth", span(gear, teeth), 2 * per_span)
            for name, gear in gears.items()
        ),
        ("centre_distance", "stand, mean of over and between the pegs", centre_distance, 3.0),
        ("runout", "each gear, bore to tip: most less least", 0.0, 1.0),
        ("axial", "each gear, its width", _WIDTH, 2.0),
        ("nutation", "gauge, thickness at one end less the other", 0.0, 3 * degrees(1 / _GAUGE_LENGTH)),
    ]
    columns = {"key": "key", "measure": "measure", "size": "should be", "factor": "factor"}
    rows = tuple(
        {"key": key, "measure": measure, "size": round(size, 3), "factor": round(factor, 1)}
        for key, measure, size, factor in sizes
    )
    note = (
        "For each key, multiply the largest difference from the size by the factor. "
        "The largest of six is about half of three standard deviations, and a single reading about a third. "
        "One print gives only a rough limit, and several a better one. "
        "Write the limits under [tolerance] in the same file."
    )
    return Table("error_measurements", "Errors, with callipers (mm)", columns, rows, note)
