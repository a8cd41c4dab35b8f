"""The pieces of the contact, against closed forms and against each other."""

from math import pi

import numpy as np
import pytest

from gearcad.loaded.half_space import Patches, dents
from gearcad.loaded.sharing import least_energy, shared_forces
from gearcad.teeth.stress import Springs

FAR_ENDS = (-1e6, 1e6)


def test_a_square_sinks_as_love_found():
    square = Patches(*(np.array([value]) for value in (0.0, 0.0, 2.0, 2.0)))
    # Timoshenko and Goodier: the middle of a square of side a sinks by 1.122·F·(1 − ν²)/(E·a).
    assert dents(square, FAR_ENDS).item() == pytest.approx(1.122 / 2, rel=1e-3)


def test_a_ball_on_a_plane_has_hertzs_pressure_and_approach():
    radius, modulus, force = 10.0, 1e5, 100.0
    reach = (3 * force * radius / (4 * modulus)) ** (1 / 3)
    steps = np.linspace(-1.3, 1.3, 21) * reach
    x, y = (axis.ravel() for axis in np.meshgrid(steps, steps))
    side = np.full(x.size, steps[1] - steps[0])
    compliance = dents(Patches(x, y, side, side), FAR_ENDS) / modulus
    forces, approach = shared_forces(compliance, (x**2 + y**2) / (2 * radius), np.ones(x.size), force)
    assert forces.max() / side[0] ** 2 == pytest.approx(3 * force / (2 * pi * reach**2), rel=0.01)
    assert approach == pytest.approx(reach**2 / radius, rel=0.01)


@pytest.mark.parametrize("band", [2, 60])
@pytest.mark.parametrize("seed", range(5))
def test_exchanging_contacts_agrees_with_least_squares(seed, band):
    draw = np.random.default_rng(seed)
    factor = np.tril(np.triu(draw.random((60, 60)), -band)) + np.eye(60)
    problem = (factor @ factor.T, 30 * draw.random(60), 1 + draw.random(60), 40.0)
    forces, turn = shared_forces(*problem)
    expected, expected_turn = least_energy(*problem)
    assert 0 < np.count_nonzero(forces) < 60
    assert forces == pytest.approx(expected, abs=2e-3 * expected.max())
    assert turn == pytest.approx(expected_turn, rel=1e-3)


def test_a_second_spring_joins_when_the_first_has_given_by_its_gap():
    ones = np.ones(1)
    springs = Springs(
        gaps=np.array([[[0.0], [0.01]]]),
        levers=10 * ones,
        lengths=5 * ones,
        curvatures=ones,
        bending=(ones, 0 * ones),
        spread=np.eye(1),
        stiffness=0.1,
        module=1.0,
    )
    closing = 0.1 * 0.01 * 5 * 10
    loads = springs.line_loads(np.array([closing, 3 * closing]))[:, 0, :, 0]
    assert loads == pytest.approx(np.array([[0.001, 0.0], [0.002, 0.001]]))
    stress = springs.unit_stress("Made up.")
    assert stress.root[0] * stress.factor(1, 1e-9) == pytest.approx(1000 / 50)
    assert stress.root == pytest.approx((1000 / 100, 0.0), rel=0.05)
