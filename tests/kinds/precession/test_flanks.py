"""The generated flank: against a table, the paper's method and brute force, down to the STEP file."""

from dataclasses import replace

import numpy as np
import pytest
from cones import cone_pair, on_part, pair_keys, swept_half_angle
from support import distance_to, drive, reimported

from gearcad.kinds.precession.pair_cures import works
from gearcad.kinds.precession.teeth.flanks import whole_side
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.positions import interval_envelope
from gearcad.kinds.precession.teeth.sweep import Sweep

# Module 2, 10°, no backlash. For each (type, cylinder, cone, l_w1, l_w2) and plane l2: a radius, and the arc
# width of the cone's tooth space there. Worked out apart from gearcad, by the closed form of the swept angle.
SPACES = {
    ("I", 60, 30, 167.51379, 175.38777): {
        171.38777: [(30.20531, 2.85632), (30.70531, 3.3123), (31.50531, 4.14893), (32.20531, 4.98178)],
        175.38777: [(29.5, 2.76118), (30.0, 3.14159), (30.8, 3.87025), (31.5, 4.61679)],
        179.38777: [(28.79469, 2.87282), (29.29469, 3.16112), (30.09469, 3.76909), (30.79469, 4.42389)],
    },
    ("II", 30, 60, -175.38777, -167.51379): {
        -171.51379: [(61.20531, 2.81946), (60.70531, 3.1988), (59.90531, 3.74816), (59.20531, 4.16684)],
        -167.51379: [(60.5, 2.79498), (60.0, 3.14159), (59.2, 3.63472), (58.5, 3.99876)],
        -163.51379: [(59.79469, 2.81933), (59.29469, 3.13015), (58.49469, 3.56063), (57.79469, 3.86161)],
    },
    ("III", 20, 30, -286.18875, -285.31386): {
        -289.31386: [(30.20531, 2.78034), (30.70531, 3.23208), (31.50531, 4.06215), (32.20531, 4.88939)],
        -285.31386: [(29.5, 2.76115), (30.0, 3.14159), (30.8, 3.87017), (31.5, 4.61655)],
        -281.31386: [(28.79469, 2.7969), (29.29469, 3.08854), (30.09469, 3.70011), (30.79469, 4.35726)],
    },
}
EACH_TYPE = pytest.mark.parametrize("case", SPACES, ids=lambda case: case[0])


def flank_of(pair, plane, samples=400):
    """Radii and half-angles of the space, along the working flank."""
    x, y = whole_side(pair.sections_at([plane]), samples)[1][0].T
    order = np.argsort(np.hypot(x, y))
    return np.hypot(x, y)[order], np.arctan2(y, x)[order]


@EACH_TYPE
def test_the_pitch_planes_and_both_envelopes_match_the_table(case):
    pair = cone_pair(*case[:3], backlash=0)
    assert [float(plane) for plane in pair.pitch_planes()] == pytest.approx(case[3:], abs=1e-5)
    for plane, rows in SPACES[case].items():
        radii, widths = np.array(rows).T
        assert 2 * radii * np.interp(radii, *flank_of(pair, plane)) == pytest.approx(widths, abs=1e-4)
        swept = Sweep(pair.sections_at([plane]), radii[None]).angle[0]
        assert 2 * radii * swept == pytest.approx(widths, abs=5e-4)


@EACH_TYPE
def test_the_step_file_matches_the_table(case, tmp_path):
    keys = pair_keys(*case[:3], backlash=0)
    pair, solid = cone_pair(*case[:3], backlash=0), reimported(drive(**keys).part("cone").shape, tmp_path)
    points = [
        point
        for space, (plane, rows) in enumerate(SPACES[case].items())
        for radius, width in rows
        for point in on_part(pair, plane, radius, width / 2 / radius, 7 * space)
    ]
    assert distance_to(solid, points).max() < 3e-4
    # A tip, a root, two flanks and two fillets for each tooth; two ends; a ring's outside.
    assert len(solid.Faces()) == 6 * pair.cone_teeth + 2 + (pair.type == "II")


@pytest.mark.parametrize(
    "values, more",
    [
        (("III", 24, 40, 20, 20), {"module": 5, "backlash": 0.2}),
        (("I", 70, 40, 15, 30), {"module": 5, "crowning": 0.05}),
        (("II", 40, 41, 3, 8), {"offset": -34.35, "addendum": {"cylinder": 0.7, "cone": 0.7}}),
    ],
)
def test_the_step_file_is_within_two_microns_between_its_sections(values, more, tmp_path):
    pair = cone_pair(*values, **more)
    solid = reimported(drive(**pair_keys(*values, **more)).part("cone").shape, tmp_path)
    points = []
    for across in (-0.97, -0.41, 0.13, 0.93):
        plane = pair.offset + across * pair.width / 2
        relief = (pair.backlash / 2 + pair.crowning * across**2) / pair.reference_radius
        for radius in flank_of(pair, plane, 50)[0][[1, 14, 33, 48]]:
            points += on_part(pair, plane, radius, swept_half_angle(pair, plane, radius) + relief)
    assert distance_to(solid, points).max() < 0.002


@EACH_TYPE
def test_the_papers_interval_method_converges_on_the_refined_envelope(case):
    pair = cone_pair(*case[:3], backlash=0)
    radii, angles = flank_of(pair, pair.offset)

    def error(interval, count):
        x, y = interval_envelope(pair, pair.offset, interval, count, count).T
        on_flank = (np.hypot(x, y) > radii[5]) & (np.hypot(x, y) < radii[-6])
        assert on_flank.sum() > 2 / interval
        found = np.arctan2(y, x) - np.interp(np.hypot(x, y), radii, angles)
        return np.abs(found[on_flank]).max() * pair.reference_radius

    coarse, fine = error(0.1, 200), error(0.01, 800)
    assert fine < 0.005 < coarse


def random_pair(seed):
    random = np.random.default_rng(seed)
    kind, small = ("I", "II", "III")[seed % 3], int(random.integers(18, 60))
    teeth = (small, small + int(random.integers(4, 40)))
    return cone_pair(
        kind,
        *(teeth[::-1] if kind == "I" else teeth),
        round(random.uniform(2, 14), 1),
        round(random.uniform(4, 16), 1),
        backlash=0,
        shift={"cylinder": round(random.uniform(0, 0.3), 2)},
    )


def test_whatever_is_called_clean_is_just_what_the_cylinder_sweeps():
    clean = [pair for seed in range(36) if works(pair := replace(random_pair(seed), end_play=np.inf))]
    assert 12 <= len(clean) < 36
    for pair in clean:
        for plane in generated_teeth(pair).planes[[0, 13, -1]]:
            radii, angles = flank_of(pair, plane, 5)
            swept = [swept_half_angle(pair, plane, radius) for radius in radii]
            assert np.abs(radii * (swept - angles)).max() < 0.002, (pair, plane)
