"""The tooth contact analysis: against spur gears where the axes are nearly parallel, and the solids."""

from math import pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from cones import cone_pair, pair_keys, rows_of
from support import drive, with_instance

from gearcad.interference.check import check_drive
from gearcad.kinds.precession.rating import mesh_efficiency, unit_stress
from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.model.motion import Motion

SINE, BASE_PITCH = sin(radians(20)), 2 * pi * sqrt(1 - sin(radians(20)) ** 2)


def recess(teeth):
    """From the pitch point to the tip of a standard gear of module 2, along the line of action."""
    return sqrt((teeth + 2) ** 2 - teeth**2 * (1 - SINE**2)) - teeth * SINE


@pytest.fixture(scope="module")
def nearly_spur():
    return contact_of(cone_pair("III", 30, 45, 0.5, 4))


def test_nearly_parallel_axes_give_the_contact_of_spur_gears(nearly_spur):
    ratio = (recess(30) + recess(45)) / BASE_PITCH
    assert generated_teeth(nearly_spur.pair).contact_ratio == pytest.approx(ratio, abs=0.01)
    assert nearly_spur.total_ratio == pytest.approx(ratio, abs=0.02)
    assert nearly_spur.pairs_in_contact == (1, 2)
    assert nearly_spur.sliding.max() == pytest.approx(recess(45) * (1 + 30 / 45), rel=0.02)
    assert nearly_spur.sliding.min() < 0.15


def test_the_estimates_become_those_of_spur_gears(nearly_spur):
    first, second = recess(30) / BASE_PITCH, recess(45) / BASE_PITCH
    loss = 0.05 * pi * (1 / 30 + 1 / 45) * (1 - first - second + first**2 + second**2)  # Ohlendorf
    assert 1 - mesh_efficiency(nearly_spur, 0.05) == pytest.approx(loss, rel=0.05)
    stress, force = unit_stress(nearly_spur), 1000 / 45
    curvature = (1 / 30 + 1 / 45) / SINE
    # At a light load one pair carries it all. The estimates keep a margin of about a fifth in stress.
    hertz = force / sqrt(1 - SINE**2) * curvature / 4
    assert 1.0 < sqrt(stress.contact * stress.factor(0, 0.0) / hertz) < 1.35
    # ISO 6336's tip load factor Y_FS is about 4.1 for these teeth, and Y_ε is 0.69.
    roots = [stress.root[side] * stress.factor(1 + side, 0.0) for side in (0, 1)]
    assert roots == pytest.approx([force / (4 * 2) * 4.1 * 0.69] * 2, rel=0.2)


def test_tilted_axes_slant_the_contact_lines():
    contact = contact_of(cone_pair("II", 30, 60))
    assert contact.total_ratio > generated_teeth(contact.pair).contact_ratio.max() + 0.1


@pytest.mark.parametrize("teeth", [("I", 60, 30), ("II", 30, 60), ("III", 20, 30)])
def test_true_flanks_turn_evenly_and_a_shim_acts_as_a_change_of_centre_distance(teeth):
    (row,) = rows_of(drive(**pair_keys(*teeth)), "tooth_contact")
    assert row["transmission_error"] <= 0.1
    assert row["backlash_per_shim"] == pytest.approx(2 * tan(radians(10)) * tan(radians(20)), rel=0.1)


@pytest.mark.parametrize("teeth", [("I", 60, 30), ("III", 20, 30)])
def test_the_stated_sensitivities_are_measured_on_the_solids(teeth):
    model = drive(**pair_keys(*teeth, width=6, backlash=0.15))
    (row,), pair = rows_of(model, "tooth_contact"), cone_pair(*teeth, width=6)
    rise = 0.4 * np.sign(pair.offset) * (1 if row["loosens"] == "away from O" else -1)
    shimmed = with_instance(model, "cone", Motion().move(z=rise).then)
    assert check_drive(shimmed).pairs[0].backlash == pytest.approx(
        0.15 + 0.4 * row["backlash_per_shim"], abs=0.008
    )
    stated = next(row for row in rows_of(model, "sensitivity") if row["error"] == "nutation +0.01°")
    tilted = with_instance(model, "cylinder", Motion().tilt(-radians(0.01)).then)
    assert abs(stated["backlash"] - 0.15) > 0.015
    assert check_drive(tilted).pairs[0].backlash == pytest.approx(stated["backlash"], abs=0.005)


def test_crowning_keeps_the_contact_off_the_ends_of_the_face():
    def farthest(crowning):
        rows = rows_of(drive(**pair_keys("III", 20, 30, crowning=crowning)), "sensitivity")
        return max(abs(row["bears_at"]) for row in rows)

    assert farthest(0) > 3.5 and farthest(0.02) < 1.5
