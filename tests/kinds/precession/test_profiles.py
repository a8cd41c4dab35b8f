"""Teeth other than the built-in involute: how they are read and refused, and the cones that they make."""

import ezdxf
import numpy as np
import pytest
from cones import (
    codes,
    cone_pair,
    cosine_half_angle,
    cosine_points,
    involute_points,
    on_part,
    pair_keys,
    pin_half_angle,
    reducer_keys,
    swept_half_angle,
)
from support import assert_meshes, distance_to, drive, reimported

import gearcad
from gearcad.designs.parsing import parse_design
from gearcad.kinds.precession.gearing import gearing_of
from gearcad.kinds.precession.teeth.flanks import whole_side
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinematics.transforms import turned

TYPES = {"I": ("I", 60, 30), "II": ("II", 30, 60), "III": ("III", 20, 30)}
COSINE = cosine_points(20)


def tooth_of(profile, **more):
    return cone_pair(
        "III", 20, 30, profile=profile.tolist() if hasattr(profile, "tolist") else profile, **more
    ).tooth


def error_of_cosine(tooth):
    radii = np.linspace(17.85, 22.15, 50)
    return np.abs((tooth.halves[0].half_angle(radii) - cosine_half_angle(20)(radii)) * radii).max()


def lines(form, points=COSINE):
    return "".join(form.format(x=x, y=y, n=n) + "\n" for n, (x, y) in enumerate(points))


SAVED = {
    "commas.csv": lines("{x:.6f},{y:.6f}").encode(),
    "header.csv": ("x (mm), y (mm)\r\n" + lines("{x:.6f}, {y:.6f}\r")).encode("utf-8-sig"),
    "semicolons.csv": ("sep=;\nX;Y\n" + lines("{x:.6f};{y:.6f}").replace(".", ",")).encode("cp1252"),
    "quoted.csv": lines('"{x:.6f}","{y:.6f}"').replace(".", ",").encode(),
    "numbered.csv": ("point,y,x\n" + lines("{n},{y:.6f},{x:.6f}")).encode(),
    "excel.txt": lines("{x:.6f}\t{y:.6f}").replace(".", ",").encode("utf-16"),
    "tooth.sldcrv": lines("{x:.6f}mm {y:.6f}mm 0mm").encode(),
    "inches.sldcrv": lines("{x:.8f} in\t{y:.8f} in\t0 in", COSINE / 25.4).encode(),
    "backwards.csv": ("# from CAD\n\n" + lines("{x:.5e} {y:.5e}", COSINE[::-1])).encode(),
    "open-ended.csv": lines("{x:.6f},{y:.6f}", COSINE[:-1]).encode(),
}


@pytest.mark.parametrize("name", SAVED)
def test_points_are_read_as_people_save_them(name, tmp_path):
    (tmp_path / name).write_bytes(SAVED[name])
    tooth = tooth_of(str(tmp_path / name))
    assert tooth.symmetric and error_of_cosine(tooth) < 5e-4


@pytest.mark.parametrize("form", ["polyline", "shuffled lines", "spline", "whole wheel"])
def test_a_drawing_is_read(form, tmp_path):
    drawing = ezdxf.new()
    space = drawing.modelspace()
    space.add_circle((0, 0), 4)
    space.add_line((0, 0), (30, 0))
    if form == "polyline":
        space.add_lwpolyline(COSINE)
    elif form == "spline":
        space.add_spline(COSINE[::2].tolist())
    elif form == "whole wheel":
        space.add_lwpolyline(
            turned(COSINE[:-1], np.arange(20)[:, None] * np.pi / 10).reshape(-1, 2), close=True
        )
    else:
        for index in np.random.default_rng(1).permutation(len(COSINE) - 1):
            space.add_line(*COSINE[index : index + 2][:: 1 if index % 3 else -1])
    drawing.saveas(tmp_path / "tooth.dxf")
    assert error_of_cosine(tooth_of(str(tmp_path / "tooth.dxf"))) < 2e-3


def test_a_gear_that_gearcad_drew_generates_the_same_cone(tmp_path):
    gear = gearcad.GearDesign(module=2, face_width=10, teeth={"gear": 20}, backlash=0)
    gearcad.build(gear, tmp_path, "dxf", check=False)
    (drawing,) = tmp_path.rglob("*.dxf")
    pairs = [cone_pair(*TYPES["III"], **keys) for keys in ({}, {"profile": str(drawing)})]
    assert largest_difference(*pairs) < 0.002


def crossing():
    points = COSINE.copy()
    points[[40, 60]] = points[[60, 40]]
    return points


@pytest.mark.parametrize(
    "points, words",
    [
        (crossing(), "crosses itself near x ="),
        (COSINE[:150], "span 13.41°, and one pitch of 20 teeth is 18°"),
        (np.r_[COSINE[:-1], turned(COSINE, np.pi / 10)], "span 36°"),
        (COSINE * np.linspace(1, 1.01, 201)[:, None], "ends differ"),
        (COSINE[::40], "too coarse"),
        (cosine_points(20, 14), "too coarse"),
        (COSINE + np.random.default_rng(0).normal(0, 0.02, COSINE.shape), "too noisy"),
        (COSINE / 25.4, "in mm about the wheel's axis"),
        (turned(COSINE, np.pi / 20), "no tooth on +x"),
        (cosine_points(20, sign=-1), "points outwards"),
        ([[1, 2], [3]], "is no point"),
        ("pin", "did you mean 'pins'"),
        ("nowhere.csv", "no such file"),
    ],
)
def test_a_profile_that_will_not_do_is_refused_with_the_reason(points, words):
    with pytest.raises(gearcad.InputError) as refusal:
        tooth_of(points)
    assert refusal.value.key == "profile" and words in str(refusal.value)


@pytest.mark.parametrize(
    "name, data, words",
    [
        ("a.csv", b"x,y\n1,2\n3,oops\n", "line 3"),
        ("a.csv", b"21,5,0,75\n", "line 1"),
        ("a.csv", b"", "no points"),
        ("a.csv", b"1,2,3\n1,2,4\n", "one plane"),
        ("a.dxf", b"no drawing", "DXF"),
    ],
)
def test_a_bad_file_is_refused(name, data, words, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(gearcad.InputError, match=words):
        tooth_of(str(tmp_path / name))


@pytest.mark.parametrize(
    "more, key",
    [
        ({"pin_diameter": 3}, "pin_diameter"),
        ({"profile": "pins", "pin_diameter": 6}, "pin_diameter"),
        ({"profile": "pins", "shift": {"cylinder": 0.2}}, "shift.cylinder"),
        ({"profile": "pins", "addendum": {"cylinder": 0.8}}, "addendum.cylinder"),
        ({"profile": "pins", "pressure_angle": 25}, "pressure_angle"),
        ({"profile": "pins", "tip_relief": 0.01}, "tip_relief"),
        ({"profile": "pins", "cone_form": "beveloid"}, "cone_form"),
    ],
)
def test_no_key_of_a_tooth_is_ignored(more, key):
    with pytest.raises(gearcad.InputError) as refusal:
        cone_pair(*TYPES["III"], **more)
    assert refusal.value.key == key


@pytest.mark.parametrize("seed", range(8))
def test_the_stated_uncertainty_bounds_the_error_and_warns_past_two_microns(seed):
    random = np.random.default_rng(seed)
    count, noise = (20, 30, 40, 60, 200, 200, 500, 500)[seed], (0, 0, 0, 0, 2e-4, 3e-3, 5e-4, 2e-3)[seed]
    points = cosine_points(20, count)
    points[1:-1] += random.normal(0, noise, (count - 1, 2))
    tooth = tooth_of(points)
    radii = np.linspace(18.5, 21.5, 50)
    angles = tooth.halves[0].half_angle(radii) - cosine_half_angle(20)(radii)
    error = np.abs(angles * radii * np.cos(tooth.halves[0].lean(radii))).max()
    assert error < 1.5 * tooth.uncertainty + 5e-5
    found = gearcad.envelope(parse_design(pair_keys(*TYPES["III"], profile=points.tolist()))).findings
    assert [finding.code for finding in found] == ["rough-profile"] * (tooth.uncertainty > 0.002)
    assert (tooth.uncertainty > 0.002) == (seed in (0, 5, 7))


def largest_difference(built_in, given):
    """Between the sides of two cones, fillets included, as far up as both go."""
    worst = 0.0
    sides = (
        np.concatenate(whole_side(pair.sections(5), 129), axis=1) @ (1, 1j) for pair in (built_in, given)
    )
    for first, second in zip(*sides, strict=True):
        shared = second[built_in.cone_sign * (np.abs(second) - abs(first[-1])) < 0]
        steps = np.diff(first)[np.diff(first) != 0]
        starts = first[:-1][np.diff(first) != 0]
        along = np.clip(((shared[:, None] - starts) / steps).real, 0, 1)
        worst = max(worst, np.abs(shared[:, None] - starts - along * steps).min(axis=1).max())
    return worst


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("count, decimals", [(49, 6), (25, 4)])
def test_an_involute_given_as_points_makes_the_built_in_cone(kind, count, decimals):
    points = involute_points(TYPES[kind][1], kind == "I", count).round(decimals)
    built_in, given = cone_pair(*TYPES[kind]), cone_pair(*TYPES[kind], profile=points.tolist())
    assert largest_difference(built_in, given) < 0.002
    first, second = generated_teeth(built_in), generated_teeth(given)
    assert second.tip_radius == pytest.approx(first.tip_radius, abs=0.1)
    assert second.contact_ratio == pytest.approx(first.contact_ratio, abs=0.05)


def test_points_that_step_over_the_corners_get_them_back():
    dense = cone_pair(*TYPES["III"], profile=involute_points(20).tolist()).tooth
    side = np.concatenate(dense.halves[0].pieces) @ (1, 1j)
    angles = np.linspace(-np.pi / 20, np.pi / 20, 801)
    radii = np.interp(np.abs(angles), np.angle(side), np.abs(side))
    tooth = tooth_of(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))
    assert tooth.tip_land == pytest.approx(dense.tip_land, abs=0.001)


@pytest.mark.parametrize(
    "values, more",
    [
        (("III", 20, 17, 30, 20), {}),
        (("III", 20, 30, 18, 20), {}),
        (("II", 40, 41, 3, 8), {}),
        (("II", 40, 42, 4, 8), {"offset": -31}),
        (("I", 60, 24, 14, 14), {}),
    ],
)
def test_an_involute_given_as_points_gets_the_same_diagnosis(values, more):
    points = involute_points(values[1], values[0] == "I").tolist()
    built_in, given = (
        generated_teeth(cone_pair(*values, **more, **keys)).faults for keys in ({}, {"profile": points})
    )
    assert built_in.any() and np.mean(built_in == given) >= 0.95


def own_tooth(name, kind):
    """The keys of a tooth, and τ(R) for the two flanks of the cone's space: at +y, and at −y."""
    teeth, sign = TYPES[kind][1], -1 if kind == "I" else 1
    if name == "pins":
        return {"profile": "pins", "pin_diameter": 3}, [pin_half_angle(teeth, 3)] * 2
    lean = 0.2 if name == "leaning" else 0.0
    # In type III the tooth points towards −x, which brings its lower flank to +y.
    leans = (-lean, lean) if kind == "III" else (lean, -lean)
    keys = {"profile": cosine_points(teeth, sign=sign, lean=lean).tolist()}
    return keys, [cosine_half_angle(teeth, sign=sign, lean=each) for each in leans]


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("name", ["cosine", "leaning", "pins"])
def test_the_envelope_matches_the_closed_form(name, kind):
    keys, half_angles = own_tooth(name, kind)
    pair = cone_pair(*TYPES[kind], **keys)
    for plane in pair.offset + np.array([-3.0, 2.0]):
        points = gearcad.envelope(parse_design(pair_keys(*TYPES[kind], **keys)), plane).envelope @ (1, 1j)
        halves = (points[len(points) // 2 :], points[: len(points) // 2].conj())
        for half, half_angle in zip(halves, half_angles, strict=True):
            for point in half[5:-5:22]:
                wanted = swept_half_angle(pair, plane, abs(point), half_angle)
                assert abs(np.angle(point) - wanted) * abs(point) < 5e-4


@pytest.mark.parametrize(
    "name, kind", [("cosine", "I"), ("leaning", "III"), ("leaning", "II"), ("pins", "III")]
)
def test_the_cone_meshes_and_its_step_file_matches_the_closed_form(name, kind, tmp_path):
    keys, half_angles = own_tooth(name, kind)
    # The pins' face keeps to one side of the pitch plane, where they leave no ridge.
    keys |= {"offset": -291} if name == "pins" else {"addendum": {"cone": 0.9}}
    pair, model = cone_pair(*TYPES[kind], width=6, **keys), drive(**pair_keys(*TYPES[kind], width=6, **keys))
    assert not codes(model)
    assert_meshes(model)
    teeth = generated_teeth(pair)
    points = []
    for index in (1, 17, 38):
        plane = teeth.planes[index]
        for radius in np.linspace(teeth.form_radius[index], teeth.tip_radius[index], 5)[1:-1]:
            for side, half_angle in enumerate(half_angles):
                angle = swept_half_angle(pair, plane, radius, half_angle) + 0.05 / pair.reference_radius
                points.append(on_part(pair, plane, radius, angle)[side])
    assert distance_to(reimported(model.part("cone").shape, tmp_path), points).max() < 0.002


def test_pins_on_the_pitch_plane_work_and_their_ridge_is_only_ever_rounded_into_the_tooth():
    pair = cone_pair(*TYPES["III"], profile="pins")
    assert not codes(drive(**pair_keys(*TYPES["III"], profile="pins")))
    plane = pair.offset + 4
    flank = whole_side(pair.sections_at([plane]), 65)[1][0] @ (1, 1j)
    swept = np.array([swept_half_angle(pair, plane, abs(point), pin_half_angle(20, 3)) for point in flank])
    extra = (np.angle(flank) - swept) * pair.reference_radius - 0.05
    assert extra.min() > -2e-4 and 0.001 < extra.max() < 0.03 and np.mean(extra < 0.001) > 0.85


def test_a_tooth_that_undercuts_its_cone_is_told_and_repaired():
    keys = pair_keys(
        "III", 20, 24, 20, 14, profile=cosine_points(20, height=2.4).tolist(), addendum={"cone": 0.9}
    )
    result = gearcad.analyze(parse_design(keys))
    assert "flank-undercut" in codes(result.drive)
    assert gearcad.analyze(parse_design(keys | result.repairs[0].keys)).ok


@pytest.mark.parametrize(
    "keys",
    [
        reducer_keys("khv", 24, 25, profile="pins", cone="satellite", face_width=5),
        reducer_keys(
            "2kh", [30, 24], [32, 25], module=2, profile=[cosine_points(30, height=1.4).tolist(), "involute"]
        ),
    ],
    ids=["khv", "2kh"],
)
def test_reducers_take_such_teeth(keys):
    model = drive(**keys)
    assert not codes(model, "error") and model.rating.torque_capacity > 0
    assert_meshes(model)


def test_a_design_finds_its_profile_from_its_own_folder_and_after_saving(tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "tooth.csv").write_bytes(SAVED["commas.csv"])
    text = 'kind = "precession-pair"\ntype = "III"\nmodule = 2\nnutation = 5\nface_width = 4\n'
    text += 'profile = "tooth.csv"\nteeth = { cylinder = 20, cone = 30 }\n'
    (tmp_path / "in" / "pair.toml").write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    first = gearcad.envelope("in/pair.toml").envelope
    gearcad.save("in/pair.toml", "out/again.toml")
    assert 'profile = "../in/tooth.csv"' in (tmp_path / "out" / "again.toml").read_text(encoding="utf-8")
    assert gearcad.envelope("out/again.toml").envelope == pytest.approx(first)
    (tmp_path / "in" / "tooth.csv").write_text(lines("{x:.5f},{y:.5f}", cosine_points(20, height=2)), "ascii")
    assert gearcad.envelope("in/pair.toml").envelope[:, 0].min() == pytest.approx(28, abs=0.02)

    listed = parse_design(pair_keys("III", 20, 30, profile=COSINE))
    gearcad.save(listed, "listed.toml")
    assert gearcad.load("listed.toml").profile == listed.profile


def test_printed_pins_get_no_chamfer_that_would_stand_out_into_their_spaces():
    model = drive(**pair_keys(*TYPES["III"], profile="pins", process="fdm"))
    assert len(model.part("cylinder").shape.tubes[0].heights) == 2
    chamfered = drive(**pair_keys(*TYPES["III"], profile=COSINE.tolist(), process="fdm"))
    assert len(chamfered.part("cylinder").shape.tubes[0].heights) > 2


def test_only_a_tooth_like_a_pin_may_leave_a_ridge_and_a_reducer_avoids_it():
    assert not tooth_of(cosine_points(20, height=1.2)).is_round and tooth_of("pins").is_round
    design = parse_design(reducer_keys("khv", 37, 40, profile="pins", cone="satellite", nutation=3))
    assert not np.any(generated_teeth(gearing_of(design).rings[0]).skipped_turn)
