"""One setting for a process: what it does to the parts, and what it warns of."""

import re
from math import pi, sqrt, tau

import numpy as np
import pytest
import shapely
import trimesh
from boxes import (
    EXAMPLES,
    PLANETARY,
    box_of,
    example,
    faults_at_rest,
    section_at,
    solid_of_part,
    solids_at_rest,
    struck_by,
    worst_overhang,
)
from support import assert_meshes, drive

import gearcad
from gearcad.catalogue.processes import Process
from gearcad.cli import main
from gearcad.designs.process import process_named
from gearcad.errors import InputError
from gearcad.gearbox.calibration import calibration_drive

GEAR = {"kind": "gear", "module": 2, "face_width": 8, "teeth": {"gear": 20}}
PAIR = GEAR | {"kind": "pair", "teeth": {"pinion": 18, "wheel": 25}}


def warnings_of(**keys):
    return {finding.code for finding in drive(**keys).findings if finding.severity == "warning"}


def holes_of(region):
    return [shapely.Polygon(ring) for piece in shapely.get_parts(region) for ring in piece.interiors]


def diameter(hole):
    return 2 * sqrt(hole.area / pi)


@pytest.mark.parametrize(
    ("process", "backlash"), [("fdm", 0.25), ("SLA", 0.12), ("sls", 0.3), ("machined", 0.05)]
)
def test_a_process_sets_the_backlash(process, backlash):
    model = drive(**PAIR, process=process)
    assert model.meshes[0].backlash == pytest.approx(backlash)
    assert_meshes(model)
    assert drive(**PAIR, process=process, backlash=0.07).meshes[0].backlash == pytest.approx(0.07)


def test_a_profile_of_ones_own_is_read_beside_the_design(tmp_path):
    (tmp_path / "printer.toml").write_text('base = "sla"\nhole_allowance = 0.35\n', encoding="utf-8")
    text = 'kind = "gear"\nmodule = 2\nface_width = 8\nbore = 8\nprocess = "printer.toml"\nteeth.gear = 20\n'
    (tmp_path / "gear.toml").write_text(text, encoding="utf-8")
    result = gearcad.analyze(tmp_path / "gear.toml")
    (hole,) = holes_of(section_at(solid_of_part(result.drive.part("gear"), 0.001), 4))
    assert diameter(hole) == pytest.approx(8.35, abs=0.003)
    assert result.design.allowances.backlash == 0.12


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("backlahs = 0.2", "did you mean 'backlash'"),
        ("backlash = -1", "backlash"),
        ('base = "wood"', "use one of"),
    ],
)
def test_a_bad_profile_names_its_file(text, words, tmp_path):
    (tmp_path / "printer.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"printer.toml.*{words}"):
        drive(**GEAR, process=str(tmp_path / "printer.toml"))


@pytest.mark.parametrize("more", [{}, {"herringbone": True}, {"internal": True, "teeth": {"gear": 50}}])
def test_the_first_layer_is_drawn_in_and_the_rest_is_not(more):
    printed, plain = (
        solid_of_part(drive(**GEAR | more, process=process, backlash=0.2).part("gear"))
        for process in ("fdm", "sls")
    )
    first, whole = section_at(printed, 0.001), section_at(plain, 0.001)
    assert first.difference(whole.buffer(0.01)).is_empty
    teeth = whole.interiors[0] if more.get("internal") else whole.exterior
    assert 0.2 < (whole.area - first.area) / teeth.length < 0.35
    assert section_at(printed, 0.31).symmetric_difference(section_at(plain, 0.31)).buffer(-0.01).is_empty


def test_what_is_too_thin_for_the_process_is_warned_of():
    assert warnings_of(**GEAR, process="fdm", bore=8) == set()
    assert "fine-teeth" in warnings_of(**GEAR | {"module": 0.8}, process="fdm")
    assert warnings_of(**GEAR | {"module": 1}, process="fdm") == set()
    assert "fine-tip" in warnings_of(**GEAR | {"module": 0.5}, process="fdm")
    assert warnings_of(**GEAR | {"module": 0.5}, process="sla") == set()
    assert warnings_of(**GEAR, process="fdm", bore=32) == {"thin-wall"}
    assert warnings_of(**GEAR, process="machined", bore=32) == set()


@pytest.mark.parametrize("name", ["planetary", "stepped", "wolfrom", "train", "herringbone"])
def test_no_part_needs_supports(name):
    """The worst is the bridge over the recess for the sun."""
    model, _ = example(name)
    overhangs = {part.name: worst_overhang(part) for part in model.parts if not part.stock}
    assert max(overhangs.values()) < 7, overhangs


def test_a_herringbone_ring_is_split_for_a_process_and_warned_of_without_one():
    assert "herringbone-ring" in warnings_of(**PLANETARY, herringbone=True)
    model = drive(**PLANETARY, herringbone=True, process="fdm")
    assert model.steps and faults_at_rest(model) == []
    solids = solids_at_rest(model)
    apex = box_of(solids["ring"])[1, 2]
    lower, upper = section_at(solids["ring"], apex - 0.014), section_at(solids["ring-upper"], apex + 0.04)
    assert len(lower.interiors) == 1 + 6
    assert lower.symmetric_difference(upper).buffer(-0.02).is_empty


def dimple_of(solid, planet):
    """From the planet's axis to its one blind hole, in the world."""
    centre = complex(*planet.motion.at(0.0)[:2, 3])
    low, high = box_of(solid)[:, 2]
    for height in np.arange(high - 0.2, low, -0.4):
        for hole in holes_of(section_at(solid, height)):
            if abs(offset := complex(*hole.centroid.coords[0]) - centre) > 1:
                assert diameter(hole) > 1.3
                return offset
    raise AssertionError("no mark")


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "stepped", "planets": 3, "teeth": {"sun": 19, "planet": [44, 20], "ring": 83}},
        {"kind": "stepped", "planets": 3, "teeth": {"sun": 20, "planet": [31, 19], "ring": 70}},
        {"kind": "wolfrom", "planets": 3, "teeth": {"sun": 16, "planet": [20, 23], "ring": [56, 59]}},
        {
            "kind": "stepped",
            "planets": 3,
            "clocking": "individual",
            "teeth": {"sun": 20, "planet": [30, 20], "ring": 70},
        },
    ],
)
def test_planets_set_by_their_marks_mesh_and_one_tooth_off_they_do_not(keys):
    model = drive(**keys, module=1.5, face_width=8, process="fdm")
    words = next(finding.fix for finding in model.findings if finding.code == "timing-marks")
    told = {
        name: float(teeth) * (1 if way == "anti" else -1)
        for name, teeth, way in re.findall(r"(planet-\d) by ([\d.]+) teeth (anti)?clockwise", words)
    }
    assert told and ("label them" in words) == ("clocking" in keys)
    solids, planets = solids_at_rest(model), [each for each in model.instances if each.member == "planet"]
    wheels = {name: solid for name, solid in solids.items() if name.startswith(("sun", "ring"))}
    rows = keys["teeth"]["planet"]
    pitch = tau / (rows[0] if keys["kind"] == "stepped" else rows[1])
    start = None
    for planet in planets:
        centre = planet.motion.at(0.0)[:3, 3]
        from_outwards = np.angle(dimple_of(solids[planet.name], planet) / complex(*centre[:2]))
        # The whole set may be turned on from the position that the words describe.
        start = from_outwards if start is None else start
        for error in (0, 1):
            turn = np.degrees(start + (told.get(planet.name, 0) + error) * pitch - from_outwards)
            placed = solids[planet.name].translate(-centre).rotate((0, 0, turn)).translate(centre)
            deep = [name for name in struck_by(placed, wheels) if (placed ^ wheels[name]).volume() > 1]
            assert bool(deep) == bool(error), (planet.name, error)


@pytest.mark.parametrize("name", ["stepped", "wolfrom"])
def test_a_mark_that_points_outwards_is_not_under_the_carrier(name):
    model, solids = example(name)
    planet = model.instance("planet-1")
    reach = np.hypot(*planet.motion.at(0.0)[:2, 3]) + abs(dimple_of(solids["planet-1"], planet))
    assert reach > box_of(solids["carrier"])[1, 0]


@pytest.mark.parametrize("process", ["fdm", "sla", "sls", "machined"])
def test_the_calibration_print_has_the_sizes_in_its_table(process):
    model = calibration_drive(process)
    rows, gauge = model.tables[0].rows, solid_of_part(model.part("gauge"), 0.001)
    holes = sorted(
        holes_of(section_at(gauge, 1)), key=lambda hole: (-round(hole.centroid.y), hole.centroid.x)
    )
    gauges = {"press_allowance": 5, "hole_allowance": 5, "running_clearance": 8}
    sizes = [nominal + row[key] for key, nominal in gauges.items() for row in rows]
    assert [diameter(hole) for hole in holes] == pytest.approx(sizes, abs=0.003)
    fins = sorted(fin.bounds for fin in section_at(gauge, 6).geoms)
    assert [fin[2] - fin[0] for fin in fins] == pytest.approx([row["least_tip"] for row in rows], abs=1e-4)
    pegs = section_at(solid_of_part(model.part("stand")), 6).geoms
    radius = pegs[0].centroid.distance(pegs[1].centroid) / 2
    circle = shapely.Point(0, 0).buffer(radius, 256).exterior

    def thickness(name):
        return (section_at(solid_of_part(model.part(name), 0.001), 2) & circle).length / 18

    plays = [tau * radius / 18 - thickness("master") - thickness(f"gear-{row['dimples']}") for row in rows]
    assert plays == pytest.approx([row["backlash"] for row in rows], abs=0.005)


def test_the_calibration_command_writes_closed_meshes(tmp_path, capsys):
    assert main(["calibrate", "-o", str(tmp_path / "print")]) == 0
    assert "hole_allowance" in capsys.readouterr().out
    meshes = [trimesh.load(path) for path in (tmp_path / "print/parts").glob("*.stl")]
    assert len(meshes) == 8 and all(mesh.is_volume and mesh.body_count == 1 for mesh in meshes)


def test_the_manual_lists_the_stock_values():
    page = (EXAMPLES.parent / "docs/printing.md").read_text(encoding="utf-8")
    for key in Process.model_fields.keys() - {"tolerance"}:
        values = (getattr(process_named(name), key) for name in ("fdm", "sla", "sls", "machined"))
        assert f"| `{key}` | {' | '.join(f'{value:g}' for value in values)} |" in page
