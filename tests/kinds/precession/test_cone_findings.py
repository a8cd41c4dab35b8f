"""What is said of a cone's teeth, for generated teeth that are made up here."""

from math import pi
from types import SimpleNamespace

import numpy as np
import pytest
from cones import cone_pair

from gearcad.kinds.precession import findings, rating
from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.envelopes import Fault, GeneratedTeeth
from gearcad.model.findings import Finding


@pytest.fixture
def said(monkeypatch):
    """Give the findings on a face of 8 mm, from l2 = 10 to 18, whose tips lie at a radius of 30 mm."""

    def of(total_ratio=1.5, crowning=0.0, **arrays):
        sound = {
            "faults": 0,
            "tip_radius": 30,
            "trim": 0,
            "form_radius": 28,
            "tip_share": 1,
            "tip_thickness": 1,
            "contact_ratio": 1.5,
        }
        arrays = {name: np.broadcast_to(values, 5) for name, values in (sound | arrays).items()}
        teeth = GeneratedTeeth(planes=np.linspace(10, 18, 5), **arrays)
        monkeypatch.setattr(findings, "generated_teeth", lambda _pair: teeth)
        monkeypatch.setattr(findings, "contact_of", lambda _pair: SimpleNamespace(total_ratio=total_ratio))
        mounted = SimpleNamespace(
            pair=SimpleNamespace(
                width=8, module=2, cone_sign=-1, is_crowned=bool(crowning), hobbed=False, tooth=None
            ),
            label="cone",
            cylinder="cylinder",
            between=("cylinder", "cone"),
            place=lambda radius, plane: (radius, 0.0, plane),
        )
        return findings.cone_findings(mounted, lambda: "")

    return of


@pytest.mark.parametrize(
    ("hit", "extent", "words", "plane"),
    [
        ([1, 0, 0, 0, 0], 2, "large end (l2 from 10.00 to 10.00)", 10),
        ([0, 0, 1, 1, 1], 6, "2.0 mm of the face stay whole, from 10.00 to 12.00", 16),
        ([0, 0, 0, 1, 1], 4, "small end (l2 from 16.00 to 18.00)", 18),
        ([0, 1, 0, 0, 0], 2, "inside the face", 12),
        ([1, 0, 0, 0, 1], 4, "at both ends", 18),
        ([1, 1, 1, 1, 1], 8, "over the whole face", 14),
    ],
)
def test_where_the_flank_is_lost(said, hit, extent, words, plane):
    for fault, radius in ((Fault.UNDERCUT, 33), (Fault.TIP_CUT, 30.4)):
        (finding,) = said(faults=fault * np.array(hit))
        assert (finding.severity, finding.value, finding.limit, finding.angle) == ("error", extent, 0, 0)
        assert words in finding.message and finding.place == pytest.approx((radius, 0, plane))
    assert "stay whole" not in said(faults=np.array([0, 1, 1, 1, 1]))[0].message


@pytest.mark.parametrize(
    ("middle", "total", "crowning", "verdict"),
    [
        (1.06, 1.2, 0, None),
        (0.9, 1.2, 0, ("warning", 0.9, 1.05)),
        (0.9, 1.2, 0.02, ("error", 0.9, 1)),
        (1.2, 0.95, 0, ("error", 0.95, 1)),
    ],
)
def test_the_rest_of_an_uncrowned_face_bridges_a_gap_in_the_contact(said, middle, total, crowning, verdict):
    found = said(total, crowning, contact_ratio=[2, 2, middle, 2, 2])
    assert [(each.severity, each.value, each.limit) for each in found] == ([verdict] if verdict else [])
    assert all(("lets go" in each.message) == (each.severity == "error") for each in found)


def test_thin_and_trimmed_tips(said):
    assert said(tip_thickness=0.51, trim=0.0004) == []
    thin, trimmed = said(tip_thickness=[1, 0.49, 1, 1, 1], trim=[0, 0, 0, 0, 0.0006])
    assert (thin.value, thin.limit, thin.angle, thin.place) == (0.49, 0.5, 0, (30, 0, 12))
    assert (trimmed.severity, trimmed.value) == ("info", 0.0006)
    assert findings.need_repair([trimmed, thin]) and not findings.need_repair([Finding("a", "info", "")])


def test_friction_never_takes_all_of_the_power():
    assert rating.mesh_efficiency(contact_of(cone_pair("III", 30, 45, 0.5, 4)), 10 * pi) == 0.01
