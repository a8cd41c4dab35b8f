"""A hobbed cone is a true conical involute gear, lies where the table says, and meshes."""

from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from cones import codes, pair_keys, reducer_keys, rows_of
from support import assert_meshes, distance_to, drive, reimported

import gearcad
from gearcad.designs.parsing import parse_design

HOBBED = {"cone_form": "beveloid"}


def flank_from_table(row, height, width, radius, way):
    """A point of a space that is centred on +x at mid-face, from the hobbing data and the textbook alone."""
    cone, helix, rack = (radians(row[key]) for key in ("hobbing_cone_angle", "helix_angle", "pressure_angle"))
    helix *= way
    reference = row["teeth"] * row["module"] / 2 / cos(helix)
    pressure = np.arctan(tan(rack) * cos(cone) / cos(helix) - tan(helix) * sin(cone))
    along = height - width / 2
    shift = row["profile_shift"] * row["module"] / cos(cone) - along * tan(cone)
    half_space = pi * row["module"] / 4 / cos(helix) - shift * tan(pressure) + along * tan(helix) / cos(cone)
    # The part is turned so that the shift at mid-face leaves both flanks equally far from +x.
    half_space -= (shift + along * tan(cone)) * tan(helix) * sin(cone)
    at_radius = np.arccos(reference * cos(pressure) / radius)
    return way * (half_space / reference + tan(at_radius) - at_radius - tan(pressure) + pressure)


@pytest.mark.parametrize(
    "values, more",
    [(("III", 20, 30), {}), (("III", 20, 45), {"helix_angle": -15}), (("III", 24, 40), {"offset": -375})],
)
def test_the_step_file_is_what_the_hobbing_data_make_and_it_meshes(values, more, tmp_path):
    model = drive(**pair_keys(*values, **HOBBED, **more))
    assert not codes(model, "error", "warning")
    assert_meshes(model)
    (row,), (data,) = rows_of(model, "hobbing"), rows_of(model, "cone_data")
    assert row["helix_angle"] == -more.get("helix_angle", 0)
    assert (row["hobbing_cone_angle"] == 10) == ("offset" not in more)
    points = []
    for height in (0.3, 4.0, 9.6):
        tip = np.interp(height, (0, 10), (data["tip_diameter_large_end"], data["tip_diameter_small_end"])) / 2
        for radius in (tip - 0.1, tip - 1.2, tip - 2.3):
            for way in (1, -1):
                angle = pi / row["teeth"] + flank_from_table(row, height, 10, radius, way)
                points.append((radius * cos(angle), radius * sin(angle), height))
    assert distance_to(reimported(model.part("cone").shape, tmp_path), points).max() < 0.002
    for contact in rows_of(model, "beveloid_contact"):
        assert contact["contact_plane"] == pytest.approx(model.meshes[0].details["offset"], abs=0.3)
        assert contact["transmission_error"] <= 0.2 and contact["contact_ratio"] > 1.3


@pytest.mark.parametrize(
    "keys, least, most",
    [(pair_keys("III", 20, 30), 0.020, 0.024), (pair_keys("III", 24, 61, 7, 125, module=6), 0.28, 0.37)],
)
def test_the_distance_from_the_envelope_is_the_one_worked_out_apart(keys, least, most):
    # The closed forms of both flanks give 0.022 mm, and 0.30 to 0.35 mm; the table is for halfway up.
    keys |= HOBBED | {"addendum": {"cone": 0.8}} if keys["module"] == 6 else HOBBED
    (row,) = rows_of(drive(**keys), "beveloid_contact")
    assert least < row["from_envelope_large_end"] < most and least < row["from_envelope_small_end"] < most


def test_in_a_ring_it_bears_on_an_edge_until_it_is_crowned():
    keys = pair_keys("I", 75, 45, addendum={"cylinder": 0.8}, **HOBBED)
    result = gearcad.analyze(parse_design(keys))
    assert codes(result.drive, "warning") == {"bears-on-edge"}
    crowned = drive(**keys | result.repairs[0].keys)
    assert "crowning" in result.repairs[0].keys and not codes(crowned, "error", "warning")
    assert (
        abs(rows_of(crowned, "beveloid_contact")[0]["contact_plane"] - crowned.meshes[0].details["offset"])
        < 2
    )
    assert_meshes(crowned)


def test_a_hob_that_must_sink_deeper_says_so_and_the_solids_agree():
    keys = pair_keys("I", 75, 45, crowning=0.06, **HOBBED)
    result = gearcad.analyze(parse_design(keys))
    assert codes(result.drive, "warning") == {"backlash-enlarged"} and result.drive.meshes[0].backlash > 0.105
    assert_meshes(result.drive)
    assert any("addendum" in repair.keys for repair in result.repairs)


def test_the_hob_undercuts_where_the_cylinder_would_not(tmp_path):
    keys = pair_keys("III", 20, 24, width=9)
    assert not codes(drive(**keys))
    result = gearcad.analyze(parse_design(keys | HOBBED))
    assert codes(result.drive) == {"flank-undercut"} and "the hob" in result.findings[0].message
    assert reimported(result.drive.part("cone").shape, tmp_path).Volume() > 0
    assert gearcad.analyze(parse_design(keys | HOBBED | result.repairs[0].keys)).ok


def test_the_sun_of_a_james_can_be_hobbed():
    model = drive(**reducer_keys("james", 20, 60, 21, **HOBBED))
    assert [row["form"] for row in rows_of(model, "cones")] == ["beveloid", "envelope"]
    assert_meshes(model)


@pytest.mark.parametrize(
    "keys, key",
    [
        (pair_keys("II", 30, 60, **HOBBED), "cone_form"),
        (pair_keys("I", 30, 30, **HOBBED), "cone_form"),
        (pair_keys("III", 20, 30, helix_angle=10), "helix_angle"),
        (reducer_keys("khv", 30, 31, **HOBBED), "cone_form"),
    ],
)
def test_what_no_hob_cuts_is_refused(keys, key):
    with pytest.raises(gearcad.InputError) as refusal:
        parse_design(keys)
    assert refusal.value.key == key
