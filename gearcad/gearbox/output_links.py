"""What the output carries: its joint, its journal, its flange or shaft, and its bearings."""

from math import sqrt
from typing import Any

from gearcad.catalogue.motors import usual_flat
from gearcad.gearbox.journal import Journal
from gearcad.gearbox.kit import Kit
from gearcad.model.load_path import Link, Loading
from gearcad.rating.bearing_life import lasting_load
from gearcad.rating.joints import dowelled, flat_link, pin_circle_link, screw_circle_link, torsion_link
from gearcad.rating.links import bearing_link

CAP = 2.4
"""The output stands at least this far above its upper bearing, in mm."""
SAG = 0.6
"""A hexagon ends this far short of the floor of its socket, which may print as a bridge."""
_FIX = "Use a larger output_bearing, or larger gears."


def output_links(kit: Kit, journal: Journal, loading: Loading, *, lever: float, member: str) -> list[Link]:
    """Rate the output. Its bearings are taken to carry the force of an arm `lever` mm long."""
    links = [
        torsion_link("output journal", loading, torque=1.0, diameter=journal.bearing.bore, fix=_FIX),
        bearing_link(
            "output bearings",
            loading,
            bearing=journal.bearing,
            force=1000 / lever * _share_of_upper_bearing(journal),
            speed=abs(loading.speeds[member]),
            thrust=journal.plate.thrust,
            fix=_FIX,
            load=f"They carry the force of an arm {lever:.0f} mm long at the end of the output.",
        ),
    ]
    if journal.form == "hexagon":
        links += hexagon_links(kit, journal, loading, name="output", torque=1.0)
    if journal.form == "bolted":
        links.append(_bolted_link(kit, journal, loading))
    if journal.shaft:
        across_flat = journal.shaft / 2 + usual_flat(journal.shaft)
        return [*links, torsion_link("output shaft", loading, torque=1.0, diameter=across_flat, fix=_FIX)]
    screw = kit.screw if journal.form == "hexagon" else journal.screw
    flange = screw_circle_link(
        "flange screws",
        loading,
        torque=1.0,
        radius=journal.circle,
        count=journal.count,
        screw=screw,
        depth=kit.engagement(screw),
        fix=_FIX,
    )
    return [*links, flange]


def _bolted_link(kit: Kit, journal: Journal, loading: Loading) -> Link:
    name = f"joint of {journal.plate.instance} and output"
    depth = kit.engagement(kit.screw)
    circle: dict[str, Any] = {"torque": 1.0, "radius": journal.circle, "depth": depth}
    dowels = pin_circle_link(
        name, loading, count=journal.count, diameter=journal.screw.diameter, fix=_FIX, **circle
    )
    screws = screw_circle_link(name, loading, count=journal.count, screw=journal.screw, fix=_FIX, **circle)
    return dowelled(dowels, screws)


def hexagon_links(kit: Kit, journal: Journal, loading: Loading, *, name: str, torque: float) -> list[Link]:
    """Rate the hexagon of the instance `name` on three of its flats, and in torsion round its screw."""
    plate = journal.plate
    fix = "Use larger gears, or metal parts."
    flats = flat_link(
        f"joint of {plate.instance} and {name}",
        loading,
        torque=torque,
        width=journal.across_flats / sqrt(3),
        length=kit.socket_depth - SAG,
        flats=3,
        wall=plate.radius - journal.across_flats / 2,
        fix=fix,
        between=(name, plate.instance),
    )
    neck = torsion_link(
        f"hexagon of {name}",
        loading,
        torque=torque,
        diameter=journal.across_flats,
        bore=2 * kit.clearance_radius(journal.screw),
        fix=fix,
        between=(name,),
    )
    return [flats, neck]


def _share_of_upper_bearing(journal: Journal) -> float:
    """Return its load under a unit force at the flange's face or at the middle of the shaft."""
    overhang = journal.bearing.width / 2 + CAP + (0.75 * journal.shaft if journal.shaft else 0.0)
    return 1 + overhang / journal.bearings.spacing


def allowed_loads(journal: Journal, *, speed: float, life: float) -> tuple[float, float]:
    """Return the radial force in N, and the tilting moment in N·m, that the bearings carry, each alone.

    The two bearings are the supports of a beam. Each lasts its life (ISO 281) and stays under C0 (ISO 76).
    """
    each = min(lasting_load(journal.bearing, speed=speed, life=life), journal.bearing.static_rating)
    return each / _share_of_upper_bearing(journal), each * journal.bearings.spacing / 1000
