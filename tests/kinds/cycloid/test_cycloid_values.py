"""The forces, losses and findings of a cycloidal drive, against statics worked out here pin by pin."""

from dataclasses import replace
from math import hypot, pi

import numpy as np
import pytest
from support import drive
from tables import found, links

from gearcad.catalogue.materials import material_for, material_named
from gearcad.designs.parsing import parse_design
from gearcad.kinds.cycloid.proportions import layout_of
from gearcad.kinds.cycloid.rating import PinLoads, torques_at_pin_forces, unit_stress
from gearcad.rating.crank import crank_speed, planet_torque

KEYS = {"kind": "cycloid", "module": 2, "face_width": 7, "teeth": {"lobes": 40, "pins": 41}}
KEYS |= {"eccentricity": 0.7, "output_pins": 10}
LAYOUT = layout_of(parse_design(KEYS))
LOADS = PinLoads(layout=LAYOUT, torque=15)
ON_OUTPUT_PINS = 4 * 15_000 / (pi * LAYOUT.output_circle_radius)
"""Many output pins take this force in all."""


def ring_pins():
    """Return each pin's force, and its distance from the pitch point, through which that force passes."""
    to_pitch_point = 0.7 * 41 - 41 * np.exp(2j * pi * (np.arange(41) + 0.3) / 41)
    directions = to_pitch_point / abs(to_pitch_point)
    arms = np.maximum(-0.7 * 40 * directions.imag, 0)
    return 15_000 * arms / (arms @ arms) * directions, abs(to_pitch_point)


def test_the_bearing_takes_what_both_sets_of_pins_leave():
    total = ring_pins()[0].sum()
    assert LOADS.bearing_force == pytest.approx(abs(total - ON_OUTPUT_PINS), rel=0.003)


def test_each_sliding_joint_takes_its_friction_work():
    forces, distances = ring_pins()
    sliding = abs(forces) @ distances / 41 + ON_OUTPUT_PINS * 0.7
    at_cam = LOADS.bearing_force * LAYOUT.cam_radius
    for layout, cam_friction in ((LAYOUT, 0.0015), (replace(LAYOUT, bearing=None), 0.1)):
        loads = PinLoads(layout=layout, torque=15)
        loss = 1 / loads.efficiency(0.1) - 1 + sum(joint.share for joint in loads.joint_losses(0.1))
        assert 15_000 * loss == pytest.approx(0.1 * sliding + cam_friction * at_cam, rel=0.003)


def test_an_output_pin_is_a_cantilever():
    force, diameter = 4 * 15_000 / (10 * LAYOUT.output_circle_radius), 2 * LAYOUT.output_pin_radius
    arm = LAYOUT.flange_bottom - LAYOUT.disc_bottom(0) - 3.5
    bending = 32 * force * arm / (pi * diameter**3)
    dowelled = PinLoads(layout=replace(LAYOUT, output_dowels=True), torque=15, plastic=True)
    assert (LOADS.output_bending, dowelled.output_bending) == pytest.approx(
        (1.5 * bending, bending), rel=0.01
    )
    assert dowelled.output_contact == pytest.approx(2 * LOADS.output_contact)
    # The force and its moment about the middle of the seat give a pressure that is linear along it.
    depth = dowelled.layout.dowel_seat
    pressure = force / (diameter * depth) + 6 * force * (arm + depth / 2) / (diameter * depth**2)
    assert dowelled.seat_pressure == pytest.approx(pressure, rel=0.01)


def test_without_clearance_the_pins_share_the_load_by_their_levers():
    layout = replace(LAYOUT, gearing=replace(LAYOUT.gearing, clearance=0.0))
    stress = unit_stress(layout, plastic=False)
    rigid = PinLoads(layout=layout, torque=40 / 41).ring_contacts.max()
    assert (stress.contact, stress.factor(0, 0.0)) == pytest.approx((1.17 * rigid, 1.0), rel=0.01)


def test_with_clearance_one_pin_carries_a_light_load():
    """Its lever is the ring's rolling radius, and its force is z/4 times the greatest without clearance."""
    stress = unit_stress(LAYOUT, plastic=False)
    force = 1000 / (0.7 * 41)
    assert stress.root[1] * stress.factor(2, 0.0) == pytest.approx(2.1 * force * 0.7 / (7 * 2), rel=0.15)
    assert stress.factor(2, 0.0) == pytest.approx(41 / 4, rel=0.25)


def test_each_link_against_its_textbook_formula():
    model = drive(**KEYS)
    rated = links(model)
    at_yield = material_for(None, None).yield_at(20)
    per_disc = 1 / 30  # LOADS are those of 30 N·m at the output, on two discs.
    on_bearing = LOADS.bearing_force * per_disc
    bearing = LAYOUT.bearing
    lasting = bearing.dynamic_rating / (60 * 1000 * 41 / 40 * 5000 / 1e6) ** (1 / 3)
    assert rated["disc bearings"].peak == pytest.approx(bearing.static_rating / on_bearing)
    assert rated["disc bearings"].continuous == pytest.approx(lasting / on_bearing)
    assert rated["output pins"].peak == pytest.approx(at_yield / (LOADS.output_bending * per_disc))
    section = pi * (1.7 * 0.75 * (bearing.bore / 2 - 0.7)) ** 3 / 32
    moment = on_bearing * (LAYOUT.ledge_thickness + bearing.width / 2)
    twist = 1000 / 40 / 2 / model.figures["efficiency"]
    crank = 1.5 * hypot(moment / section, 3**0.5 * twist / (2 * section))
    assert rated["crank"].peak == pytest.approx(at_yield / crank)
    force = LOADS.output_force * per_disc
    thickness = LAYOUT.flange_thickness
    strip = 2 * pi * LAYOUT.output_circle_radius / 10
    plate = force * (LAYOUT.output_arm + thickness / 2) / (strip * thickness**2 / 6)
    assert rated["flange"].peak == pytest.approx(at_yield / plate)


def test_a_roller_slides_only_on_its_dowel():
    keys = KEYS | {"module": 5, "eccentricity": 1.75, "pin_diameter": 8}
    plain, rolling = (layout_of(parse_design(keys | {"ring_pins": form})) for form in ("dowels", "rollers"))
    losses = [1 / PinLoads(layout=each, torque=1).efficiency(0.1) - 1 for each in (plain, rolling)]
    assert losses[1] / losses[0] == pytest.approx(rolling.ring_pins.dowel_radius / 4)
    assert losses[1] < losses[0]


def test_a_ring_pin_bears_on_the_flanks_own_curvature():
    gearing = replace(LAYOUT.gearing, clearance=0.0)
    loads = PinLoads(layout=replace(LAYOUT, gearing=gearing), torque=15)
    before, at, after = gearing.flank(gearing.pin_phases[0, 8] + np.array([-1e-2, 0, 1e-2])) @ (1, 1j)
    curvature = 2 * np.sin(np.angle((after - at) / (at - before))) / abs(after - before)
    expected = loads.ring_forces[0, 8] / 7 * (1 / gearing.pin_radius + curvature)
    assert loads.ring_contacts[0, 8] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(("share", "code"), [(0.88, None), (0.92, "cusp"), (1.05, "undercut")])
def test_pins_that_near_or_pass_the_undercut_limit(share, code):
    """The pins' path is sharpest at a radius of R·√(27·z·(1 − K²) / (z + 2)³), for z lobes."""
    radius = 27.5 * (27 * 10 * (1 - 0.81) / 12**3) ** 0.5
    keys = KEYS | {"module": 5, "teeth": {"lobes": 10, "pins": 11}, "eccentricity": 2.25, "output_pins": 6}
    model = drive(**keys, pin_diameter=2 * share * radius, backlash=0)
    findings = found(model, "cusp") + found(model, "undercut")
    assert [finding.code for finding in findings] == ([code] if code else [])
    for finding in findings:
        assert (finding.value, finding.limit) == pytest.approx((2 * share * radius, 2 * radius))
        assert finding.angle == 0 and 20 < hypot(*finding.place[:2]) < 27.5
        assert finding.place[2] == pytest.approx(model.instance(finding.between[0]).motion.at(0)[2, 3] + 3.5)
        offered = float(finding.fix.split()[4])
        assert radius < offered < 1.8 * radius
        assert code == "undercut" or f"radius of {0.08 * radius:.3f} mm" in finding.message


@pytest.mark.parametrize(("roles", "share"), [({}, 1), ({"output": "pins", "fixed": "flange"}, 40 / 41)])
def test_the_torque_on_the_discs(roles, share):
    design = parse_design(KEYS | roles | {"load": {"torque": 10, "application_factor": 1.5, "speed": 400}})
    model = drive(**KEYS | roles)
    assert planet_torque(design, model.linkage, "pins", "eccentric") == pytest.approx(15 * share)
    assert planet_torque(parse_design(KEYS), model.linkage, "pins", "eccentric") == pytest.approx(share)
    assert crank_speed(design, model.speeds, "lobes", "eccentric") == pytest.approx(410 * share)
    backwards = replace(model.linkage, output="eccentric")
    assert planet_torque(design, backwards, "pins", "eccentric") == pytest.approx(15 * 40)


def test_a_thin_pin_on_its_rib_has_the_greater_root_stress():
    thin = replace(LAYOUT, gearing=replace(LAYOUT.gearing, pin_radius=0.75))
    usual, ribbed = (unit_stress(layout, plastic=False).root[1] for layout in (LAYOUT, thin))
    assert 3 < ribbed / usual < 4  # the finite elements give 3.7


def test_play_leaves_fewer_pins_to_share_a_load():
    def torque(backlash, force):
        keys = {"kind": "cycloid", "module": 4, "face_width": 8, "teeth": {"lobes": 19, "pins": 20}}
        layout = layout_of(parse_design(keys | {"backlash": backlash}))
        rigid = force / PinLoads(layout=layout, torque=1.0).ring_forces.max()
        return next(torques_at_pin_forces(layout, material_named("steel"), force)) / rigid

    assert torque(0, 500) == pytest.approx(1, rel=0.03)
    # One pin on the longest lever carries 4/n of what n pins do that share as the sine.
    assert torque(0.3, 1) == pytest.approx(4 / 20, rel=0.05)
    assert torque(0.3, 1) < torque(0.3, 2000) < 1
