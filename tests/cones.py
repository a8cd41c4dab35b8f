"""What the precession tests share."""

import numpy as np

from gearcad.designs.parsing import parse_design
from gearcad.kinds.precession.pair_drive import pair_of
from gearcad.kinematics.transforms import polar, turned
from gearcad.teeth.involute import Gear
from gearcad.teeth.outline import pitch_curves


def pair_keys(kind, cylinder, cone, nutation=10, width=10, **more):
    keys = {"kind": "precession-pair", "type": kind, "module": 2, "nutation": nutation, "face_width": width}
    return keys | {"teeth": {"cylinder": cylinder, "cone": cone}} | more


def cone_pair(*values, **more):
    return pair_of(parse_design(pair_keys(*values, **more)))


def reducer_keys(scheme, satellite, ring, sun=None, **more):
    teeth = {"satellite": satellite, "ring": ring} | ({"sun": sun} if sun else {})
    return {"kind": "precession", "scheme": scheme, "module": 1.5, "face_width": 7, "teeth": teeth} | more


def changed(keys, changes):
    """The keys after a repair, as a user would edit them in."""
    return keys | {k: keys.get(k, {}) | v if isinstance(v, dict) else v for k, v in changes.items()}


def codes(model, *severities):
    return {finding.code for finding in model.findings if finding.severity in (severities or ("error",))}


def rows_of(model, key):
    return list(next(table.rows for table in model.tables if table.key == key))


def on_part(pair, plane, radius, half_angle, space=0):
    """Both sides of a space in the cone's own frame."""
    middle = pair.half_pitch * (2 * space + (pair.type != "II"))
    height = plane - pair.offset + pair.width / 2
    return [(*polar(radius, middle + side * half_angle), height) for side in (1, -1)]


def involute_half_angle(gear):
    """τ(R) of an involute tooth, from the textbook."""
    rack, sign = np.radians(gear.rack.pressure_angle), -1 if gear.internal else 1

    def half_angle(radius):
        pressure = np.arccos(np.minimum(gear.teeth * gear.module / 2 * np.cos(rack) / radius, 1))
        roll = np.tan(rack) - rack - np.tan(pressure) + pressure
        return (np.pi / 2 + 2 * gear.shift * np.tan(rack)) / gear.teeth + sign * roll

    return half_angle


def swept_half_angle(pair, plane, radius, half_angle=None):
    """Ψ by brute force, from its definition alone: what teeth of half-angle τ(R) sweep at a radius."""
    gear, tilt = pair.cylinder, np.radians(pair.nutation)
    ratio = gear.teeth / pair.cone_teeth
    reach = np.pi if abs(gear.teeth - pair.cone_teeth) < 3 and pair.type != "III" else np.pi / 2
    world = np.linspace(-reach, reach, 60001)
    x, y = radius * np.cos(world) * np.cos(tilt) + plane * np.sin(tilt), radius * np.sin(world)
    if pair.type == "III":
        x, y = -x, -y
    reach, angle = np.hypot(x, y), np.arctan2(y, x)
    with np.errstate(invalid="ignore"):
        half = (half_angle or involute_half_angle(gear))(reach)
    swept = world - (-ratio if pair.type == "III" else ratio) * angle + ratio * half
    return np.nanmax(swept[gear.sign * (gear.tip_radius - reach) >= 0])


def cosine_points(teeth, count=200, height=2.2, sign=1, lean=0.0):
    """One pitch of R = r + h·cos(z·α) at module 2; `lean` skews it, with its top still on +x."""
    phases = np.linspace(-np.pi, np.pi, count + 1)
    angles = (phases + lean * (1 - np.cos(phases))) / teeth
    return polar(teeth + sign * height * np.cos(phases), angles)


def cosine_half_angle(teeth, height=2.2, sign=1, lean=0.0):
    def half_angle(radius):
        phase = np.arccos(sign * (radius - teeth) / height)
        return (phase + lean * (1 - np.cos(phase))) / teeth

    return half_angle


def pin_half_angle(teeth, diameter):
    """τ(R) of a whole circle on the reference circle at module 2, by the law of cosines."""
    return lambda radius: np.arccos((radius**2 + teeth**2 - diameter**2 / 4) / (2 * radius * teeth))


def involute_points(teeth, internal=False, count=49):
    """One pitch of a standard gear of module 2 with its fillets, the tooth on +x, as CAD would list it."""
    gear = Gear(teeth, 2, internal=internal)
    pieces = [curve.points[0] for curve in pitch_curves(gear)]
    pieces = [each[:: (len(each) - 1) // (count - 1)] if len(each) > 3 else each for each in pieces]
    points = np.concatenate([piece[:-1] for piece in pieces] + [pieces[-1][-1:]])
    return turned(points, -np.pi / teeth) if internal else points
