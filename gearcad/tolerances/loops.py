"""Planets that share central wheels close loops, so a stage can bind although each of its meshes has play.

Each mesh bounds the difference of two turns, the planet's and the central wheel's, both in radians of the
planet. Such bounds can all be met unless they add up to less than nothing round some loop. Arrays of free
turns are (way, central wheel, planet, ...), with the anticlockwise way first.
"""

from itertools import permutations

import numpy as np

from gearcad.kinematics.transforms import Array


def with_pins(turns: Array, play: float | None) -> Array:
    """Adds a flange, whose pins have this play in each planet, as one more central wheel."""
    if play is None:
        return turns
    return np.concatenate([turns, np.full_like(turns[:, :1], play / 2)], axis=1)


def _leads(turns: Array) -> Array:
    """Returns how far (a, b, ...) central wheel b can turn ahead of a, by the tightest planet."""
    return (turns[0][:, None] + turns[1][None]).min(axis=2)


def room(turns: Array) -> Array:
    """Returns the mean play of the meshes in the tightest loop. The stage binds where it is negative."""
    leads = _leads(turns)
    count = len(leads)
    loops = (
        loop
        for length in range(1, count + 1)
        for loop in permutations(range(count), length)
        if loop[0] == min(loop)
    )
    means = (
        sum(leads[a, b] for a, b in zip(loop, np.roll(loop, -1), strict=True)) / len(loop) for loop in loops
    )
    return np.minimum.reduce(list(means))


def _shortest_leads(turns: Array) -> Array:
    """Lets the other central wheels limit each lead too, after Floyd and Warshall."""
    leads = _leads(turns)
    leads[np.diag_indices(len(leads))] = 0.0
    for between in range(len(leads)):
        leads = np.minimum(leads, leads[:, between, None] + leads[None, between])
    return leads


def output_turns(turns: Array, torques: Array) -> Array:
    """Returns how far the output turns each way (2, ...), in radians, by virtual work.

    `torques` are those that each central wheel puts on the planets for a unit torque at the output. The
    largest opposes the others, since a planet is in balance.
    """
    if len(torques) == 1:
        return torques[0] * turns[:, 0].min(axis=1)
    leads = _shortest_leads(turns)
    pivot = int(torques.argmax())
    others = np.where(np.arange(len(torques)) == pivot, 0.0, torques)
    return np.stack([np.tensordot(others, leads[pivot], 1), np.tensordot(others, leads[:, pivot], 1)])


def best_turns(turns: Array) -> Array:
    """Returns each planet's turn against each central wheel (central, planet), in the middle of its play."""
    leads = _shortest_leads(turns)
    centrals = (leads[0] - leads[:, 0])[:, None] / 2
    planets = ((turns[0] + centrals).min(axis=0) - (turns[1] - centrals).min(axis=0)) / 2
    return planets - centrals
