"""The command, the [tolerance] table, processes and builds, as a user meets them."""

import json
import subprocess
import sys
from math import cos, radians
from pathlib import Path

import numpy as np
import pytest

import gearcad
from gearcad.cli import main
from gearcad.designs.process import process_named
from gearcad.gearbox.calibration import calibration_drive
from gearcad.tessellation import tessellate

ROOT = Path(__file__).parents[2]
PAIR = 'kind = "pair"\nmodule = 1.5\nface_width = 6\nteeth = { pinion = 19, wheel = 30 }\n'


def written(folder, text):
    path = folder / "design.toml"
    path.write_text(text, encoding="utf-8")
    return str(path)


def test_the_json_has_its_fixed_keys_and_is_the_same_each_time(tmp_path, capsys):
    path = written(tmp_path, PAIR + "[tolerance]\nrunout = 0.12\ntooth_thickness = 0.02\n")
    assert main(["tolerance", path, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found == gearcad.tolerance(path).as_dict()
    assert found["binding_chance"] > 0.01 > found["chance_at_suggested"]
    assert [each["key"] for each in found["contributors"]] == ["runout", "tooth_thickness"]
    assert sum(each["share"] for each in found["contributors"]) == pytest.approx(1, abs=1e-5)
    (finding,) = found["findings"]
    assert finding["code"] == "may-bind" and f"backlash = {found['suggested_backlash']}" in finding["fix"]
    assert main(["tolerance", path]) == 0
    assert capsys.readouterr().out.startswith("MAY BIND: design (")


def test_a_perfect_drive_turns_even_without_backlash(tmp_path):
    study = gearcad.tolerance(written(tmp_path, PAIR + "backlash = 0\n"))
    assert (study.binding_chance, study.suggested_backlash, study.contributors) == (0, 0, ())
    assert [finding.code for finding in study.findings] == ["no-errors"]


def test_errors_that_no_backlash_allows_for_are_said_to_be_so(tmp_path):
    study = gearcad.tolerance(written(tmp_path, PAIR + "[tolerance]\ncentre_distance = 5\n"))
    assert study.suggested_backlash is None and study.binding_chance > 0.4
    assert "No backlash was found" in study.findings[0].message


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (PAIR + "[tolerance]\nrunout = -0.1\n", "tolerance.runout"),
        (PAIR + "[tolerance]\nrunout = nan\n", "tolerance.runout"),
        (PAIR + "[tolerance]\nrun_out = 0.1\n", "tolerance.run_out"),
        (PAIR + "[tolerance]\nnutation = 0.1\n", "tolerance.nutation"),
        (PAIR + "[tolerance]\naxial = 0.1\n", "tolerance.axial"),
        (PAIR + "tolerance = 0.1\n", "tolerance"),
        ('kind = "train"\n[[stage]]\n' + PAIR + "tolerance = { runout = 0.1 }\n", "stage.1.tolerance"),
        ('kind = "train"\ntolerance = { nutation = 0.1 }\n[[stage]]\n' + PAIR, "tolerance.nutation"),
        ('kind = "gear"\nmodule = 1\nface_width = 5\nteeth = { gear = 20 }\n[tolerance]\n', "tolerance"),
        ('kind = "gear"\nmodule = 1\nface_width = 5\nteeth = { gear = 20 }\n', "kind"),
    ],
)
def test_bad_input_is_refused_with_its_key_and_a_fix(tmp_path, text, key):
    with pytest.raises(gearcad.InputError) as refusal:
        gearcad.tolerance(written(tmp_path, text))
    assert refusal.value.key == key and refusal.value.fix


def test_each_limit_comes_from_the_design_or_the_users_process_or_is_assumed(tmp_path):
    (tmp_path / "mine.toml").write_text('base = "sla"\n[tolerance]\nrunout = 0.01\n', encoding="utf-8")
    study = gearcad.tolerance(
        written(tmp_path, PAIR + 'process = "mine.toml"\n[tolerance]\ncentre_distance = 0\n')
    )
    assert [(each.key, each.limit, each.source) for each in study.errors] == [
        ("tooth_thickness", 0.07, "assumed"),
        ("centre_distance", 0, "design"),
        ("runout", 0.01, "process file"),
    ]
    assert "limits of tooth_thickness are assumptions" in study.findings[-1].message


def test_a_process_file_needs_no_errors_and_refuses_bad_ones(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text("backlash = 0.2\n", encoding="utf-8")
    assert process_named(str(path)).tolerance == process_named("fdm").tolerance
    path.write_text("[tolerance]\naxial = -1\n", encoding="utf-8")
    with pytest.raises(gearcad.InputError, match=r"mine\.toml: tolerance\.axial"):
        process_named(str(path))


def test_a_build_with_a_process_shows_the_chance_and_that_it_is_assumed(tmp_path):
    path = written(tmp_path, PAIR + 'process = "fdm"\nbacklash = 0.12\n')
    report = gearcad.build(path, tmp_path / "out", "html", check=False).as_dict()
    assert report["binding_chance"] == gearcad.tolerance(path).binding_chance > 0.05
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "Chance of binding" in page and "assumed for the process" in page
    assert (
        "binding_chance"
        not in gearcad.build(written(tmp_path, PAIR), tmp_path / "bare", "json", False).as_dict()
    )


def test_analysis_and_search_load_no_tolerance_study(tmp_path):
    script = (
        "import sys; from gearcad.cli import main; main(['analyze', sys.argv[1]]);"
        "main(['design', 'pair', '--ratio', '2', '--process', 'fdm', '--top', '1']); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, written(tmp_path, PAIR + 'process = "fdm"\n')]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "gearcad.pipeline" in loaded and "gearcad.tolerances" not in loaded


def test_callipers_on_the_calibration_gears_read_the_tables_spans():
    model = calibration_drive("fdm")
    rows = [row for row in model.tables[1].rows if row["key"] == "tooth_thickness"]
    assert len(rows) == 6
    for row in rows[::5]:
        points = tessellate(model.part(row["measure"].partition(",")[0]).shape, 0.001).vertices
        # The jaws close on the three teeth about +x.
        teeth = points[(points[:, 2] > 4) & (np.abs(np.arctan2(points[:, 1], points[:, 0])) < radians(30))]
        teeth = teeth[np.hypot(teeth[:, 0], teeth[:, 1]) > 9 * cos(radians(20))]
        assert np.ptp(teeth[:, 1]) == pytest.approx(row["size"], abs=0.003)


def test_the_manual_lists_the_assumed_errors():
    page = (ROOT / "docs/tolerances.md").read_text(encoding="utf-8")
    errors = [process_named(name).tolerance.given for name in ("fdm", "sla", "sls", "machined")]
    for key in errors[0]:
        assert f"| `{key}` | {' | '.join(f'{each[key]:g}' for each in errors)} |" in page
