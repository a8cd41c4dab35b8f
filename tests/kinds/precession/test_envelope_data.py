"""`gearcad envelope` gives the paper's matrices, positions and envelope."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from cones import cone_pair, pair_keys, reducer_keys, swept_half_angle

import gearcad
from gearcad.cli import main
from gearcad.designs.parsing import parse_design

TYPES = [("I", 60, 30), ("II", 30, 60), ("III", 20, 30)]


def papers_chain(angle, ratio, plane, nutation):
    """Equations 11 to 19, as printed."""

    def turn(by):
        return np.array(
            [[np.cos(by), np.sin(by), 0, 0], [-np.sin(by), np.cos(by), 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
        )

    move = np.eye(4)
    move[:3, 3] = (-plane * np.tan(nutation), 0, plane)
    return turn(-ratio * angle) @ move @ np.diag([1 / np.cos(nutation), 1, 1, 1]) @ turn(angle)


@pytest.fixture
def pair_file(tmp_path):
    gearcad.save(parse_design(pair_keys("II", 30, 60)), tmp_path / "pair.toml")
    return str(tmp_path / "pair.toml")


@pytest.mark.parametrize("teeth", TYPES)
def test_the_matrices_are_the_papers_and_carry_its_tooth_to_the_positions(teeth):
    plane = cone_pair(*teeth).offset + 3
    found = gearcad.envelope(parse_design(pair_keys(*teeth)), plane, 7)
    ratio = teeth[1] / teeth[2] * (-1 if teeth[0] == "III" else 1)
    columns = np.c_[found.profile, np.zeros(len(found.profile)), np.ones(len(found.profile))].T
    assert len(found.angles) == 7 and np.sign(found.profile[0, 0]) == np.sign(ratio)
    for angle, matrix, position in zip(
        np.radians(found.angles), found.matrices, found.positions, strict=True
    ):
        assert matrix == pytest.approx(papers_chain(angle, ratio, plane, np.radians(10)), abs=1e-9)
        assert position == pytest.approx((matrix @ columns)[:2].T)


@pytest.mark.parametrize("teeth", TYPES)
def test_both_methods_give_the_closed_form_without_backlash(teeth):
    design, pair = parse_design(pair_keys(*teeth, backlash=0.3)), cone_pair(*teeth)

    def error(interval):
        points = gearcad.envelope(design, interval=interval).envelope @ (1, 1j)
        assert points.imag == pytest.approx(-points.imag[::-1])
        depths = pair.cone_sign * (np.abs(points) - pair.reference_radius)
        points = points[(points.imag > 0) & (np.abs(depths) < 1.4)]
        points = points[:: len(points) // 12]
        swept = [swept_half_angle(pair, pair.offset, abs(point)) for point in points]
        return np.abs((np.angle(points) - swept) * np.abs(points)).max()

    assert error(None) < 1e-4 < error(0.02) < 0.01 < error(0.2) < 0.1


def test_the_command_writes_each_kind_of_file_and_spares_a_users_own(pair_file, tmp_path, capsys):
    outputs = [
        word for ending in ("csv", "json", "png", "svg") for word in ("-o", str(tmp_path / f"e.{ending}"))
    ]
    assert main(["envelope", pair_file, "--plane", "-1.66e2", "--positions", "5", "--json", *outputs]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == json.loads((tmp_path / "e.json").read_text(encoding="utf-8"))
    assert (printed["plane"], np.shape(printed["matrices"])) == (-166, (5, 4, 4))
    rows = list(csv.DictReader((tmp_path / "e.csv").read_text(encoding="utf-8").splitlines()))
    listed = [[float(row["x"]), float(row["y"])] for row in rows if row["curve"] == "envelope"]
    assert np.array(listed) == pytest.approx(np.array(printed["envelope"]), abs=1e-6)
    assert len({row["angle"] for row in rows if row["curve"] == "position"}) == 5
    assert (tmp_path / "e.png").read_bytes().startswith(b"\x89PNG")

    assert main(["envelope", pair_file, "-o", str(tmp_path / "e.csv")]) == 0
    assert "refined method" in capsys.readouterr().out
    (tmp_path / "mine.csv").write_text("mine", encoding="utf-8")
    assert main(["envelope", pair_file, "-o", str(tmp_path / "mine.csv")]) == 2
    assert (tmp_path / "mine.csv").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    "words",
    [
        ["--plane", "100"],
        ["--plane", "nan"],
        ["--positions", "0"],
        ["--interval", "0"],
        ["--interval", "nan"],
        ["--cone", "ring"],
        ["--output", "e.xlsx"],
    ],
)
def test_a_bad_option_is_refused_by_name(words, pair_file, capsys):
    assert main(["envelope", pair_file, *words, "--json"]) == 2
    assert json.loads(capsys.readouterr().out)["error"]["key"] == words[0]


def test_each_cone_of_a_reducer_and_a_plane_off_the_face_can_be_had():
    design = parse_design(reducer_keys("james", 17, 48, 12))
    sun, ring = (gearcad.envelope(design, cone=name) for name in (None, "ring"))
    assert (sun.cone, round(sun.envelope[0, 0] / 9), round(ring.envelope[0, 0] / 9)) == ("sun", 1, 4)
    assert [each.code for each in gearcad.envelope(design, sun.plane - 5).findings] == ["not-the-part"]
    with pytest.raises(gearcad.InputError, match="no cone"):
        gearcad.envelope(gearcad.GearDesign(module=1, face_width=5, teeth={"gear": 20}))


def test_it_loads_no_cad(pair_file):
    script = "import sys, gearcad; gearcad.envelope(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script, pair_file], capture_output=True, check=True, text=True
    )
    assert not {"OCP", "cadquery", "trimesh", "scipy", "matplotlib"} & set(loaded.stdout.split())
