"""Tip relief and lead crowning reach the solids, the flat files, the check, the tables and the rating."""

import csv
from dataclasses import replace
from math import cos, pi, radians, sqrt, tan

import numpy as np
import pytest
from support import assert_meshes, distance_to, drive, reimported

import gearcad
from gearcad.designs.parsing import parse_design
from gearcad.interference.check import check_drive
from gearcad.interference.findings import pair_findings
from gearcad.rating.crowning import crowned_face_factor
from gearcad.tessellation import tessellate
from gearcad.tessellation.tubes import outline

AMOUNTS = {"tip_relief": 0.06, "lead_crowning": 0.03}
GEAR = {"kind": "gear", "module": 2, "face_width": 10, "backlash": 0, "teeth": {"gear": 20}}
PAIR = {"kind": "pair", "module": 2, "face_width": 10, "teeth": {"pinion": 20, "wheel": 31}}


def on_flank(radius, height, setback, *, teeth=20, helix=0.0, internal=False, herringbone=False, side=1):
    """Gives a point that lies `setback` mm behind the involute of an unshifted gear of module 2."""
    reference = teeth / cos(radians(helix))
    angle = np.arctan(tan(radians(20)) / cos(radians(helix)))
    base = reference * cos(angle)
    here = np.arccos(base / radius)
    half = (
        pi / (2 * teeth) + tan(angle) - angle - (tan(here) - here) + (1 if internal else -1) * setback / base
    )
    turn = (
        side * half + (min(height, 10 - height) if herringbone else height) * tan(radians(helix)) / reference
    )
    return radius * np.cos(turn), radius * np.sin(turn), height


@pytest.mark.parametrize(
    ("teeth", "helix", "internal", "herringbone"),
    [(20, 0, False, False), (20, 20, False, False), (50, 0, True, False), (50, -25, True, True)],
)
def test_the_step_file_has_the_amounts(tmp_path, teeth, helix, internal, herringbone):
    keys = {"teeth": {"gear": teeth}, "helix_angle": helix, "internal": internal, "herringbone": herringbone}
    solid = reimported(drive(**GEAR | keys | AMOUNTS).parts[0].shape, tmp_path)
    pitch = teeth / cos(radians(helix))
    tip = pitch + (-2 if internal else 2)
    form = {"teeth": teeth, "helix": helix, "internal": internal, "herringbone": herringbone}
    setbacks = [
        (pitch, 5, 0),
        (pitch, 2.5, 0.0075),
        (pitch, 0, 0.03),
        (pitch, 10, 0.03),
        (tip, 5, 0.06),
        (tip, 10, 0.09),
    ]
    points = [on_flank(*each, **form, side=side) for each in setbacks for side in (1, -1)]
    assert distance_to(solid, points).max() < 5e-4
    assert distance_to(solid, [on_flank(tip, 5, 0, **form), on_flank(pitch, 0, 0, **form)]).min() > 0.02


def angular_thickness(section, radius):
    """Measures the tooth on +x of a section's points."""
    radii, angles = np.hypot(*section.T), np.arctan2(section[:, 1], section[:, 0])
    following = np.roll(np.arange(len(radii)), -1)
    crossing = np.flatnonzero((radii < radius) != (radii[following] < radius))
    shares = (radius - radii[crossing]) / (radii[following] - radii)[crossing]
    found = angles[crossing] + shares * (angles[following] - angles)[crossing]
    return np.ptp(found[np.abs(found).argsort()[:2]])


def test_a_printed_gear_keeps_its_crown_above_the_chamfer_and_on_its_hub():
    keys = GEAR | {"process": "fdm", "lead_crowning": 0.1}
    hub = {"bore": {"pinion": {"diameter": 5, "hub_diameter": 46, "hub_length": 5}}}
    for model in (drive(**keys), drive(**keys | PAIR | hub)):
        part = model.parts[0]
        top = part.rows[0].top
        teeth = next(tube for tube in part.shape.tubes if getattr(tube, "count", 1) == 20)
        thickness = [angular_thickness(outline(teeth, top - below, 1e-4), 20) for below in (0, 2.5, 5, 9)]
        lost = (pi / 20 - np.array(thickness)) * 20 * cos(radians(20)) / 2
        assert lost == pytest.approx([0.1, 0.025, 0, 0.064], abs=5e-4)
        assert tessellate(part.shape, 0.01).is_volume
    assert top - part.rows[0].bottom > 10 and len(teeth.creases) >= 1


def test_flat_files_and_tables_have_the_relief(tmp_path):
    import ezdxf

    result = gearcad.build(parse_design(GEAR | AMOUNTS), tmp_path, "dxf,solidworks", check=False)
    splines = ezdxf.readfile(tmp_path / "parts/gear.dxf").modelspace().query("SPLINE")
    ends = np.array([spline.control_points[end][:2] for spline in splines for end in (0, -1)])
    assert np.linalg.norm(ends - on_flank(22, 5, 0.06)[:2], axis=1).min() < 1e-4
    (row,) = result.as_dict()["gears"]
    assert (row["tip_relief"], row["lead_crowning"]) == (0.06, 0.03)
    assert row["tip_thickness"] == pytest.approx(2 * on_flank(22, 0, 0.09)[1], abs=1e-3)
    with (tmp_path / "solidworks/gear-data.csv").open(encoding="utf-8-sig") as file:
        data = {name: value for name, _, value in csv.reader(file)}
    assert float(data["relief diameter"]) == pytest.approx(row["relief_diameter"], abs=1e-4)
    assert 40 < row["relief_diameter"] < 44 and data["lead crowning"] == "0.03"


def test_modified_flanks_keep_the_backlash():
    assert_meshes(drive(**PAIR | AMOUNTS | {"internal": True, "teeth": {"pinion": 20, "wheel": 45}}))


def test_the_play_that_relief_adds_is_foreseen_and_no_fault():
    stubby = {"rack": "stub", "pressure_angle": 35, "backlash": 0, "tip_relief": 0.4}
    stubby |= {"teeth": {"pinion": 30, "wheel": 31}, "shift": {"pinion": 0, "wheel": 0}}
    model = drive(**PAIR | stubby)
    (mesh,) = model.meshes
    sweep = check_drive(model)
    (pair,) = sweep.pairs
    assert not sweep.findings
    assert pair.backlash < 0.02 and pair.largest_backlash == pytest.approx(
        mesh.details["relief_backlash"], abs=0.005
    )
    unforeseen = pair_findings(pair, replace(mesh, details={}), sweep.resolution)
    assert [finding.code for finding in unforeseen] == ["excess-backlash"]


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "planetary", "teeth": {"sun": 12, "planet": 18, "ring": 48}},
        {"kind": "stepped", "teeth": {"sun": 15, "planet": [39, 15], "ring": 69}},
        {"kind": "wolfrom", "teeth": {"sun": 18, "planet": [21, 18], "ring": [60, 57]}},
        {"kind": "train", "stage": [{"teeth": {"sun": 12, "planet": 18, "ring": 48}}, PAIR]},
    ],
    ids=lambda keys: keys["kind"],
)
def test_every_gear_of_a_set_is_modified_and_keeps_its_shift(keys):
    plain, changed = (drive(module=2, face_width=10, **keys | more) for more in ({}, AMOUNTS))
    before, after = ([row.gear for part in model.parts for row in part.rows] for model in (plain, changed))
    assert {(gear.tip_relief, gear.lead_crowning) for gear in after} == {(0.06, 0.03)}
    assert [gear.shift for gear in after] == [gear.shift for gear in before]


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        (PAIR | {"tip_relief": -0.01}, "tip_relief"),
        (PAIR | {"lead_crowning": 8}, "lead_crowning"),
        (
            PAIR | {"kind": "planetary", "teeth": {"sun": 13, "planet": 17, "ring": 50}, "tip_relief": 1},
            "tip_relief",
        ),
        (PAIR | {"kind": "cycloid", "teeth": {"lobes": 10, "pins": 11}, "tip_relief": 0.01}, "tip_relief"),
        (
            PAIR | {"kind": "wave", "teeth": {"flexspline": 60, "ring": 62}, "lead_crowning": 0.01},
            "lead_crowning",
        ),
    ],
)
def test_amounts_that_cannot_be_used_are_refused(keys, key):
    with pytest.raises(gearcad.InputError) as refusal:
        drive(**keys)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("misalignment", "crowning", "expected"),
    [
        (10, 0, 1.5),  # method C, with the whole face in contact
        (45, 0, 3.0),  # and with a part of it
        (0, 6, 1.2),  # the mean of a parabola is a third of its ends
        (0, 120, (1.5**2 * 12) ** (1 / 3)),
        (10, 5, 1 + 0.5 * 7 / 12),
    ],
)
def test_the_face_factor_has_its_closed_forms(misalignment, crowning, expected):
    factor = crowned_face_factor(
        deflection=10, misalignment=misalignment, crowning=crowning, herringbone=False
    )
    assert factor == pytest.approx(expected, rel=0.003)


def factors(**keys):
    load = {"torque": 400, "misalignment": 30, "quality": 9} | keys.pop("load", {})
    model = drive(**PAIR | {"module": 3, "face_width": 30, "load": load} | keys)
    (row,) = next(table for table in model.tables if table.key == "load_factors").rows
    return row | {"codes": [finding.code for finding in model.findings]}


def test_suitable_amounts_raise_the_rating_and_far_more_lowers_it():
    plain, crowned, barrelled = (factors(lead_crowning=amount) for amount in (0, 0.004, 0.08))
    assert crowned["K_Hbeta"] < plain["K_Hbeta"] < barrelled["K_Hbeta"]
    assert "narrow-contact" in barrelled["codes"] and "narrow-contact" not in crowned["codes"]
    assert factors(lead_crowning=1e-6)["K_Hbeta"] == pytest.approx(plain["K_Hbeta"], rel=0.003)
    assert factors(lead_crowning=0.08, load={"face_load_factor": 1.3})["K_Hbeta"] == 1.3
    plain, relieved, shaved = (factors(tip_relief=amount, load={"quality": 11}) for amount in (0, 0.03, 0.3))
    assert relieved["K_Falpha"] < plain["K_Falpha"] < shaved["K_Falpha"]


def test_crowned_plastic_teeth_bear_on_the_middle_of_their_face():
    light, heavy = (factors(material="pom", lead_crowning=0.02, load={"torque": each}) for each in (0.5, 1))
    # While the ends of a parabola carry nothing, the peak over the mean goes with the cube root of 1/load.
    assert light["K_Hbeta"] / heavy["K_Hbeta"] == pytest.approx(2 ** (1 / 3), rel=0.005)
    assert light["K_Hbeta"] > sqrt(2)
