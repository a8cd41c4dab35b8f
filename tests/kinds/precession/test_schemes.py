"""Rows of either type, couplings, faces of their own widths, and the cylinder's real length."""

from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from cones import codes, cone_pair, on_part, pair_keys, reducer_keys, rows_of, swept_half_angle
from support import assert_meshes, distance_to, drive, reimported

import gearcad
from gearcad.designs.parsing import design_tables, parse_design
from gearcad.kinds.precession.gearing import gearing_of, keys_of
from gearcad.kinds.precession.teeth.generation import generated_teeth

BOXED = {"process": "fdm", "gearbox": {"motor": "nema17"}}
WIDTHS = {"satellite": [8, 6], "ring": [6, 8]}
REDUCERS = {
    "mixed": (
        reducer_keys("2kh", [30, 24], [31, 25], cone=["satellite", "ring"], face=WIDTHS),
        125,
        ["I", "II"],
    ),
    "coupled khv in a box": (reducer_keys("khv", 24, 25, coupling="teeth", **BOXED), -24, ["II", "II"]),
    "fixed coupling": (reducer_keys("2kh", [20, 24], [20, 25], cone=["ring", "satellite"]), 25, ["II", "I"]),
    "james": (reducer_keys("james", 17, 48, 12, face={"sun": 9, "ring": 6}), 5, ["III", "II"]),
}


@pytest.mark.parametrize("name", REDUCERS)
def test_the_reducer_assembles_and_turns(name):
    keys, ratio, types = REDUCERS[name]
    model = drive(**keys)
    assert model.ratio == Fraction(ratio) and [row["type"] for row in rows_of(model, "cones")] == types
    assert not codes(model)
    assert not assert_meshes(model).findings


@pytest.mark.parametrize("name", REDUCERS)
def test_what_was_chosen_can_be_stated(name):
    design = parse_design(REDUCERS[name][0])
    gearing = gearing_of(design)
    assert gearing_of(parse_design(design_tables(design) | keys_of(design, gearing))) == gearing


def test_each_wheel_has_its_own_width():
    model = drive(**REDUCERS["mixed"][0])
    widths = {part.name: [row.top - row.bottom for row in part.rows] for part in model.parts if part.rows}
    assert widths == {"satellite": pytest.approx([8, 6]), "ring-1": [6], "ring-2": [8]}
    pair = drive(**pair_keys("III", 20, 30, face={"cylinder": 14, "cone": 6}))
    assert [part.shape.tubes[0].heights[-1] for part in pair.parts] == [14, 6]
    assert pair.meshes[0].face_width == 6


def test_a_repair_narrows_the_face_that_is_at_fault():
    keys = pair_keys("III", 20, 30, 18, 8, face={"cone": 20})
    narrower = next(each for each in gearcad.analyze(parse_design(keys)).repairs if "face" in each.keys)
    assert narrower.keys["face"]["cone"] < 10 and not codes(drive(**keys | narrower.keys))


@pytest.mark.parametrize("kind", ["I", "II"])
def test_a_coupling_is_the_envelope_on_both_sides_of_o(kind, tmp_path):
    values, more = (kind, 30, 30, 5, 8), {"addendum": {"cone": 0.7}, "backlash": 0}
    pair = cone_pair(*values, **more)
    teeth = generated_teeth(pair)
    assert pair.offset == 0 and teeth.clean
    assert teeth.tip_thickness[20] > teeth.tip_thickness[0] + 0.5
    points = [
        point
        for plane in (-3.9, -1.0, -0.1, 0.3, 2.5)
        for radius in np.linspace(teeth.form_radius[0], teeth.tip_radius[0], 4)[1:-1]
        for point in on_part(pair, plane, radius, swept_half_angle(pair, plane, radius))
    ]
    solid = reimported(drive(**pair_keys(*values, **more)).part("cone").shape, tmp_path)
    assert distance_to(solid, points).max() < 0.002


def test_a_couplings_cylinder_is_as_long_as_its_contact_needs():
    keys = pair_keys("II", 50, 50, 8, 5, addendum={"cone": 0.8})
    model = drive(**keys)
    assert model.part("cylinder").rows[0].top == 16 and not codes(model)
    result = gearcad.analyze(parse_design(keys | {"face": {"cylinder": 5}}))
    assert codes(result.drive) == {"low-contact-ratio"}
    assert {"face": {"cylinder": 16, "cone": 5}} in [repair.keys for repair in result.repairs]


def test_the_real_cylinder_spares_flank_that_an_endless_one_cuts_away():
    values, more = ("II", 40, 41, 6, 8), {"offset": -16.4, "addendum": {"cylinder": 0.7, "cone": 0.7}}
    pair = cone_pair(*values, **more)
    assert not generated_teeth(replace(pair, end_play=inf)).clean
    model = drive(**pair_keys(*values, **more))
    assert not codes(model)
    assert_meshes(model)


def test_relief_and_crowning_come_off_the_cylinder_and_only_relief_off_the_cone():
    plain = drive(**pair_keys("III", 20, 30))
    modified = drive(**pair_keys("III", 20, 30, tip_relief=0.06, lead_crowning=0.02))
    flanks = [model.part("cone").shape.tubes[0].curves[1].points for model in (plain, modified)]
    taken = np.linalg.norm(flanks[0] - flanks[1], axis=2)
    assert taken[:, :20].max() < 1e-9 and taken[:, -1] == pytest.approx(0.06 * 32 / 28.19, rel=0.04)
    lands = [model.part("cylinder").shape.tubes[0].curves[2].points[0, :, 1] for model in (plain, modified)]
    assert np.ptp(lands[0]) - np.ptp(lands[1]) == pytest.approx(2 * 0.08 * 22 / 18.794, rel=0.01)
    assert max(abs(row["bears_at"]) for row in rows_of(modified, "sensitivity")) < 2
    assert not assert_meshes(modified).findings


@pytest.mark.parametrize(
    "keys, key",
    [
        (reducer_keys("2kh", [40, 30], [41, 31], coupling="teeth"), "coupling"),
        (reducer_keys("khv", 30, 30), "teeth.ring"),
        (reducer_keys("2kh", [40, 30], [40, 30]), "teeth.ring"),
        (reducer_keys("khv", 30, 31, cone=["ring", "satellite"]), "cone"),
        (reducer_keys("khv", 30, 31, face={"sun": 5}), "face.sun"),
        (reducer_keys("khv", 30, 31, face={"ring": [5, 6]}), "face.ring"),
        (
            reducer_keys("2kh", [40, 30], [41, 31], cone=["ring", "satellite"], shift={"ring": [0.2, 0]}),
            "shift.ring",
        ),
        (reducer_keys("khv", 30, 31, profile="pins", addendum={"satellite": 0.8}), "addendum.satellite"),
        (pair_keys("II", 30, 30, 30, 20), "nutation"),
    ],
)
def test_what_makes_no_sense_is_refused(keys, key):
    with pytest.raises(gearcad.InputError) as refusal:
        drive(**keys)
    assert refusal.value.key == key


def test_the_search_keeps_a_coupling_where_it_gains_or_where_pins_have_no_room():
    pins, teeth = gearcad.design("precession", 30, scheme="khv", top=2)
    assert (pins.design.coupling, teeth.design.coupling) == ("pins", "teeth")
    assert teeth.peak_torque > pins.peak_torque and teeth.efficiency > pins.efficiency
    (small,) = gearcad.design("precession", 14, scheme="khv", min_teeth=10, max_teeth=20)
    assert small.design.coupling == "teeth"
