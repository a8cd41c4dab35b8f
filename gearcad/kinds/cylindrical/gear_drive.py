"""A single involute gear is a standard gear unless its design says otherwise, since its mate is unknown."""

from gearcad.kinds.cylindrical.design import GearDesign
from gearcad.kinematics.willis import Linkage, Speeds
from gearcad.model.drive import Drive, Instance
from gearcad.model.motion import Motion
from gearcad.parts.involute import (
    gear_findings,
    gear_part,
    modified,
    outermost_radius,
    require_teeth,
    root_findings,
)
from gearcad.teeth.involute import Gear
from gearcad.teeth.pair import with_whole_tip


def linkage(_design: GearDesign) -> Linkage:
    """Return the linkage of one member, which is both input and output."""
    return Linkage((), ("gear",), input="gear", output="gear")


def gear_of(design: GearDesign) -> Gear:
    """Return the gear as designed. It loses half the backlash, so that two made alike have all of it."""
    gear = Gear(
        design.teeth.gear,
        design.module,
        design.basic_rack,
        shift=design.shift.gear or 0.0,
        helix_angle=design.helix,
        internal=design.internal,
        thinning=design.backlash_at(design.module) / 2,
        tip_shortening=design.tip_shortening,
    )
    return modified(gear, tip_relief=design.tip_relief, lead_crowning=design.lead_crowning)


def assemble(design: GearDesign, linkage: Linkage, speeds: Speeds) -> Drive:
    """Put the gear on the main axis."""
    gear = gear_of(design)
    require_teeth("gear", gear)
    gear = with_whole_tip(gear)
    return Drive(
        linkage=linkage,
        speeds=speeds,
        parts=(gear_part("gear", gear, design.face_width, design.herringbone),),
        instances=(Instance("gear", "gear", Motion().spin(speeds["gear"]), "gear"),),
        meshes=(),
        diameter=2 * outermost_radius(gear),
        length=design.face_width,
        findings=(*gear_findings("gear", gear), *root_findings("gear", gear, mated=False)),
    )
