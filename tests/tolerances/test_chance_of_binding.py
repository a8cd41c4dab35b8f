"""The draws are held to closed forms, to the contact analysis of cones, and to the solid check."""

from dataclasses import replace
from functools import cache
from math import cos, degrees, hypot, radians, sqrt, tan
from statistics import NormalDist

import numpy as np
import pytest
from support import with_instance

from gearcad.designs.parsing import parse_design
from gearcad.interference.bodies import bodies_of
from gearcad.interference.part_pair import pair_of
from gearcad.model.motion import Motion
from gearcad.pipeline import drive_of
from gearcad.tolerances import loops, spread
from gearcad.tolerances.confirmation import confirmation
from gearcad.tolerances.contacts import FREEDOMS
from gearcad.tolerances.draws import draws_of, spare_backlash
from gearcad.tolerances.limits import limits_of
from gearcad.tolerances.study import study_of
from gearcad.tolerances.suggestion import with_backlash

PAIR = {"kind": "pair", "module": 2, "face_width": 8, "backlash": 0.1, "teeth": {"pinion": 20, "wheel": 41}}
SET = PAIR | {"kind": "planetary", "teeth": {"sun": 21, "planet": 21, "ring": 63}}
CONES = PAIR | {
    "kind": "precession-pair",
    "type": "II",
    "nutation": 10,
    "teeth": {"cylinder": 30, "cone": 60},
}
CYCLOID = PAIR | {"kind": "cycloid", "module": 5, "teeth": {"lobes": 10, "pins": 11}}
WAVE = PAIR | {"kind": "wave", "module": 1, "teeth": {"flexspline": 60, "ring": 62}}
TAN = tan(radians(20))


def drawn(keys, **limits):
    design = parse_design(keys | {"tolerance": limits})
    return draws_of(design, drive_of(design), {each.key: each.limit for each in limits_of(design)})


def beyond(play, deviation):
    return NormalDist(0, deviation).cdf(-play)


@pytest.mark.parametrize(
    ("keys", "limits", "deviation"),
    [
        (PAIR, {"centre_distance": 0.24}, 2 * TAN * 0.08),
        (PAIR | {"internal": True}, {"centre_distance": 0.24}, 2 * TAN * 0.08),
        (PAIR | {"helix_angle": 30}, {"centre_distance": 0.24}, 2 * TAN / cos(radians(30)) * 0.08),
        (PAIR, {"tooth_thickness": 0.15}, sqrt(2) * 0.05),
        (PAIR, {"tooth_thickness": 0.12, "centre_distance": 0.15}, hypot(sqrt(2) * 0.04, 2 * TAN * 0.05)),
    ],
)
def test_a_pair_binds_as_often_as_the_closed_form_says(keys, limits, deviation):
    assert drawn(keys, **limits).chance == pytest.approx(beyond(0.1, deviation), rel=0.1)


def test_two_runouts_add_up_at_some_angle():
    eccentricities = np.abs(np.random.default_rng(1).normal(0, 0.06, (2, 200_000))).sum(axis=0)
    assert drawn(PAIR, runout=0.18).chance == pytest.approx((2 * TAN * eccentricities > 0.1).mean(), rel=0.08)


def test_a_herringbone_binds_when_its_apexes_part_either_way():
    expected = 2 * beyond(0.1, 2 * tan(radians(30)) * sqrt(2) * 0.04)
    assert drawn(PAIR | {"herringbone": True}, axial=0.12).chance == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("ring_pins", ["integral", "rollers"])
def test_a_cycloid_binds_when_the_eccentricity_errs_by_its_clearance(ring_pins):
    draws = drawn(CYCLOID | {"discs": 1, "ring_pins": ring_pins}, centre_distance=0.06)
    # The longest arm of a pin is the ring's pitch radius, e·z, and the play is measured on the pin circle.
    clearance = 0.1 / 2 * 2 * draws.model.drive.meshes[0].centre_distance / 5
    assert draws.chance == pytest.approx(2 * beyond(clearance, 0.02), rel=0.15)


def test_shares_are_those_of_the_variances():
    found = spread.contributors(drawn(PAIR, tooth_thickness=0.06, centre_distance=0.15))
    variances = {"centre_distance": (2 * TAN * 0.15) ** 2, "tooth_thickness": 2 * 0.06**2}
    assert [each.key for each in found] == list(variances)
    assert found[0].share == pytest.approx(variances["centre_distance"] / sum(variances.values()), abs=0.03)


def test_the_play_at_a_wheel_is_the_backlash_over_its_radius():
    play = spread.output_play(drawn(PAIR, centre_distance=0.06))
    change = NormalDist().inv_cdf(0.995) * 2 * TAN * 0.02
    expected = [degrees(backlash / 41) for backlash in (0.1 - change, 0.1, 0.1 + change)]
    assert [play.least, play.nominal, play.most] == pytest.approx(expected, rel=0.01)


def test_a_carrier_has_the_play_of_both_meshes_and_of_the_pins():
    # With sun and ring held, a planet's centre moves by half the two backlashes, and by its journal's play.
    one_set = degrees((0.1 + 0.1) / 2 / 42 + 0.1 / 42)
    assert spread.output_play(drawn(SET)).nominal == pytest.approx(one_set, rel=0.01)
    stage = {"teeth": SET["teeth"]}
    train = drawn({"kind": "train", "module": 2, "face_width": 8, "backlash": 0.1, "stage": [stage, stage]})
    (hexagon,) = (each for each in train.model.drive.couplings if each.form == "key")
    expected = one_set + (one_set + degrees(hexagon.play / hexagon.radius)) / 4
    assert spread.output_play(train).nominal == pytest.approx(expected, rel=0.01)


def test_a_wolfroms_output_play_is_that_of_the_planet_as_a_lever():
    teeth = {"sun": 18, "planet": [21, 18], "ring": [60, 57]}
    draws = drawn(SET | {"kind": "wolfrom", "module": 1, "teeth": teeth, "gearbox": {"motor": "nema17"}})
    at_sun, at_fixed, at_output = (row[0].radius for row in draws.model.stages[0].stations)
    # The planet rocks between the sun and the fixed ring, and the output ring's point lies between the two.
    rocking = 0.1 * (at_sun + at_output) / (at_sun + at_fixed) + 0.1 * (at_fixed - at_output) / (
        at_sun + at_fixed
    )
    expected = degrees((0.1 + rocking) / draws.model.drive.meshes[-1].pitch_radius)
    assert spread.output_play(draws).nominal == pytest.approx(expected, rel=0.01)


@cache
def planets():
    return drawn(SET, centre_distance=0.3)


def spare_with_pin_moved(model, along):
    errors = np.zeros((len(model.sources), 1))
    errors[
        next(i for i, each in enumerate(model.sources) if (each.key, each.freedom) == ("centre_distance", 1))
    ] = along
    return spare_backlash(model, errors, slice(1))[0].item()


@pytest.mark.parametrize(("along", "turns"), [(0.08, True), (0.12, False)])
def test_a_misplaced_pin_binds_a_set_whose_meshes_all_have_play(along, turns):
    model = replace(planets().model, floats=())
    assert spare_with_pin_moved(model, along) == pytest.approx(0.1 - along, abs=0.002)

    # On the solids, try every turn of the sun: each planet needs a turn of its own that clears both mates.
    drive = with_instance(model.drive, "planet-1", lambda motion: Motion().move(y=along).then(motion))
    bodies = bodies_of(drive)

    def fits(planet, sun):
        turned = with_instance(drive, "sun", lambda motion: motion.turn(sun / 21))
        mates = [pair_of(turned, bodies, (mate, planet)) for mate in ("ring", "sun")]
        arcs = np.linspace(-0.18, 0.18, 37)
        return any(not any(mate.collides(0.0, arc / 21) for mate in mates) for arc in arcs)

    suns = np.linspace(0.0, 0.12, 7)
    assert any(fits("planet-1", sun) and fits("planet-2", sun) for sun in suns) == turns


def test_planets_on_loose_pins_and_a_floating_sun_forgive_a_misplaced_pin():
    model = planets().model
    # Each planet moves by half its journal's play of 0.1 mm: the misplaced one back, and the others after it.
    assert spare_with_pin_moved(model, 0.19) > 0 > spare_with_pin_moved(model, 0.21)
    sun = frozenset({model.stages[0].first.central})
    sources = tuple(replace(source, wheels=sun) for source in model.floats[0].sources)
    floating = replace(model, floats=(replace(model.floats[0], sources=sources, reach=np.inf),))
    assert spare_with_pin_moved(floating, 0.15) > 0


def test_a_loop_through_three_central_wheels_is_found():
    # Any two of these planets agree on every pair of wheels, but no turns suit all three.
    middles = np.array([[0.0, 1.0, 2.0], [2.0, 0.0, 1.0], [1.0, 2.0, 0.0]])
    turns = np.stack([0.8 + middles, 0.8 - middles])
    assert all(loops.room(turns[:, pair]) > 0 for pair in ([0, 1], [1, 2], [0, 2]))
    assert loops.room(turns) == pytest.approx(-0.4)


@cache
def cones():
    return drawn(CONES, nutation=0.06, axial=0.3, runout=0.03, tooth_thickness=0.03)


def test_a_cones_play_follows_its_contact_analysis():
    from gearcad.kinds.precession.pair_drive import pair_of as cone_pair
    from gearcad.kinds.precession.teeth.contact import contact_of

    contact = contact_of(cone_pair(parse_design(CONES)))
    (shim,) = spread.shims(cones())
    assert shim.cone == "cone" and shim.least < 0 < shim.most
    assert shim.backlash_per_shim == pytest.approx(abs(contact.backlash_per_shim), rel=0.1)
    (own,) = cones().model.contacts.values()
    for error in (-0.02, 0.02):
        displacement = np.eye(FREEDOMS)[3][:, None] * radians(error)
        expected = 2 * contact.flank_gap(nutation_error=error).gaps.min()
        assert own.free_turns(displacement).sum() * own.radius == pytest.approx(expected, abs=0.005)


def test_shims_take_back_an_axial_error():
    (shim,) = spread.shims(drawn(CONES, axial=0.3))
    reach = NormalDist(0, 0.1).inv_cdf(0.995)
    assert [shim.least, shim.most] == pytest.approx([-reach, reach], rel=0.03)


@pytest.mark.parametrize("keys", [SET, CONES, CYCLOID, WAVE], ids=lambda keys: keys["kind"])
def test_the_solids_overlap_in_the_worst_draw_and_clear_in_a_good_one(keys):
    draws = cones() if keys is CONES else drawn(keys, tooth_thickness=0.09, centre_distance=0.06, runout=0.06)
    spare = draws.spare.min(axis=0)
    worst, good = (
        confirmation(draws, int(index), "") for index in (spare.argmin(), np.abs(spare - 0.05).argmin())
    )
    assert worst.measured_gap < -0.01 < 0.01 < good.measured_gap
    for each in (worst, good):
        assert each.agrees and each.measured_gap == pytest.approx(each.predicted_gap, abs=0.01)


def test_a_wrong_model_is_not_confirmed():
    draws = drawn(PAIR, centre_distance=0.24)
    contacts = {station: replace(own, gaps=own.gaps + 0.05) for station, own in draws.model.contacts.items()}
    wrong = replace(draws, model=replace(draws.model, contacts=contacts))
    assert not confirmation(wrong, int(draws.spare.argmin()), "").agrees


def test_the_suggested_backlash_is_about_the_least_that_serves():
    stages = [{"kind": "pair", "teeth": PAIR["teeth"], "backlash": backlash} for backlash in (0.02, 0.05)]
    keys = {
        "kind": "train",
        "module": 2,
        "face_width": 8,
        "stage": stages,
        "tolerance": {"tooth_thickness": 0.09},
    }
    design = parse_design(keys)
    study = study_of(design, drive_of(design))
    # Either of the two stages may bind.
    assert study.suggested_backlash == pytest.approx(NormalDist(0, sqrt(2) * 0.03).inv_cdf(0.995), abs=0.012)
    changed = with_backlash(design, study.suggested_backlash)
    assert study_of(changed, drive_of(changed)).binding_chance == study.chance_at_suggested < 0.01
