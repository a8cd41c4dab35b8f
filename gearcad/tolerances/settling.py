"""Parts that float settle where the teeth have room.

Least squares even out the gaps of every draw. Where that leaves an overlap, Douglas and Rachford's
reflections seek a place without one. Either place is within the floats' reach, so a drive is never called
free that is not.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.tolerances.contacts import Contacts
from gearcad.tolerances.sources import Float
from gearcad.tolerances.stages import Station

_REFLECTIONS = 30
_WANTED_GAP = 0.001
"""Aiming at this gap, in mm, passes touching in a finite number of steps."""
_FLOAT_WEIGHT = 0.5
"""A float's distance counts for this much beside a gap's, which only sets how fast the search ends."""


class Settling:
    """Holds every gap of a drive as linear in the errors, the floats and the wheels' turns, at each angle."""

    def __init__(
        self,
        contacts: Mapping[Station, Contacts],
        responses: Mapping[Station, Array],
        floats: Sequence[Float],
    ) -> None:
        """`responses` are each station's displacement (angle, 6, source), with the floats' sources last."""
        self._floats = floats
        self._count = sum(len(each.sources) for each in floats)
        turning = list(dict.fromkeys(key for each in contacts for key in (each.planet.name, each.central)))
        rows = []
        for station, own in contacts.items():
            turns = np.zeros(len(turning))
            turns[[turning.index(station.planet.name), turning.index(station.central)]] = 1, -1
            by_sources = own.responses @ responses[station]
            by_turns = np.tile(np.outer(own.moment_arms, turns), (len(by_sources), 1, 1))
            rows.append(np.concatenate([by_sources, by_turns], axis=2))
        self._by_errors, by_free = np.split(
            np.concatenate(rows, axis=1), [-self._count - len(turning)], axis=2
        )
        self._gaps = np.concatenate([own.gaps for own in contacts.values()])[:, None]
        weights = np.concatenate([own.working / own.working.sum() for own in contacts.values()])
        weighted = by_free.swapaxes(1, 2) * weights
        # The small diagonal leaves a float where it is if moving it gains nothing.
        squares = weighted @ by_free + 1e-4 * np.eye(by_free.shape[2])
        self._evening = -np.linalg.solve(squares, weighted @ self._by_errors)
        own_place = _FLOAT_WEIGHT * np.eye(self._count, by_free.shape[2])
        self._moves = np.concatenate([by_free, np.tile(own_place, (len(by_free), 1, 1))], axis=1)
        self._inverse = np.linalg.pinv(self._moves, rcond=1e-8)

    def evened(self, errors: Array, angles: slice) -> Array:
        """Returns the floats (angle, float, draw) that even out the working flanks' gaps."""
        return self._within_reach(self._evening[angles, : self._count].astype(errors.dtype) @ errors)

    def freed(self, errors: Array, angles: slice) -> Array:
        """Returns floats (angle, float, draw) that leave no overlap if any do, or else nearly the least."""
        by_errors, evening, moves, inverse = (
            each[angles].astype(errors.dtype)
            for each in (self._by_errors, self._evening, self._moves, self._inverse)
        )
        rows = len(self._gaps)
        state = moves @ (evening @ errors)
        unmoved = np.zeros_like(state)
        unmoved[:, :rows] = self._gaps - _WANTED_GAP + by_errors @ errors
        state += unmoved
        for _ in range(_REFLECTIONS):
            allowed = np.maximum(state, 0)
            allowed[:, rows:] = _FLOAT_WEIGHT * self._within_reach(state[:, rows:] / _FLOAT_WEIGHT)
            state -= allowed
            free = inverse @ (allowed - state - unmoved)
            state += moves @ free
            state += unmoved
        return self._within_reach(free[:, : self._count])

    def _within_reach(self, shifts: Array) -> Array:
        return np.concatenate(list(self._each_within_reach(shifts)), axis=1)

    def _each_within_reach(self, shifts: Array) -> Iterator[Array]:
        start = 0
        for each in self._floats:
            shift = shifts[:, start : start + len(each.sources)]
            yield shift / np.maximum(np.sqrt(np.square(shift).sum(axis=1, keepdims=True)) / each.reach, 1)
            start += len(each.sources)
