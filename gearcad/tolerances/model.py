"""The linear model of a drive turns drawn errors into the displacement and the play of each mesh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcad.designs.base import Design
from gearcad.interference.relative_motion import period_of
from gearcad.kinematics.transforms import Array
from gearcad.model.drive import Drive
from gearcad.tolerances import loops
from gearcad.tolerances.contacts import FREEDOMS, GROWTH, Contacts, with_exact_flanks
from gearcad.tolerances.settling import Settling
from gearcad.tolerances.sources import Float, Source, draw, error_sources, floats_of
from gearcad.tolerances.stages import Stage, Station, stages_of
from gearcad.tolerances.surfaces import surface_contacts

Displacements = Mapping[Station, Array]
"""Each station has displacements (..., 6, draw)."""
_ANGLES = 160
_CANDIDATE_ANGLES = 2048
_CLOSE_DIFFERENCE = 10
"""The tips of a pinion and a ring that differ by fewer teeth pass closely, so their surfaces are used."""
_TRIALS = 400
_BISECTIONS = 18


@dataclass(frozen=True, eq=False, kw_only=True)
class PlayModel:
    """Holds what is known of a drive before its errors are drawn."""

    drive: Drive
    stages: tuple[Stage, ...]
    contacts: dict[Station, Contacts]
    sources: tuple[Source, ...]
    floats: tuple[Float, ...]
    angles: Array
    """These input angles, in degrees, set the runouts against each other. The first few do so coarsely."""

    @property
    def float_sources(self) -> list[Source]:
        """Lists each direction of each float."""
        return [source for each in self.floats for source in each.sources]

    def centred(self) -> "PlayModel":
        """Returns the model with every planet in the middle of its journal."""
        return replace(self, floats=tuple(each for each in self.floats if not each.on_journal))

    @cached_property
    def _responses(self) -> dict[Station, Array]:
        """Gives each station's displacement (angle, 6, source) for the errors, and then for the floats."""
        sources = (*self.sources, *self.float_sources)
        return {
            station: np.stack(
                [each.displacement(station, contacts.opening, self.angles) for each in sources], 2
            )
            for station, contacts in self.contacts.items()
        }

    @cached_property
    def _settling(self) -> Settling:
        return Settling(self.contacts, self._responses, self.floats)

    def settled(self, errors: Array, angles: slice) -> Array:
        """Returns the errors (source, draw) at some of the angles, followed by the floats that they cause."""
        values = np.broadcast_to(errors, (len(self.angles[angles]), *errors.shape))
        if not self.floats:
            return values
        values = np.concatenate([values, self._settling.evened(errors, angles)], axis=1)
        room = self._least_room(values, angles)
        binding = np.flatnonzero((room < 0).any(axis=0))
        if binding.size:
            freed = values[..., binding]
            freed[:, len(errors) :] = self._settling.freed(errors[:, binding], angles)
            is_better = (room[:, binding] < 0) & (self._least_room(freed, angles) > room[:, binding])
            values[..., binding] = np.where(is_better[:, None], freed, values[..., binding])
        return values

    def _least_room(self, values: Array, angles: slice) -> Array:
        displacements = self._displaced(values, angles)
        rooms = [loops.room(self.free_turns(each, displacements)) * each.first.radius for each in self.stages]
        return np.minimum.reduce(rooms)

    def _displaced(self, values: Array, angles: slice) -> Displacements:
        return {
            station: each[angles].astype(values.dtype) @ values for station, each in self._responses.items()
        }

    def displacements(self, errors: Array, angles: slice) -> Displacements:
        """Returns each station's displacements (angle, 6, draw) for errors (source, draw)."""
        return self._displaced(self.settled(errors, angles), angles)

    def free_turns(self, stage: Stage, displacements: Displacements) -> Array:
        """Returns how far each planet turns each way against each central wheel, as `loops` takes it."""
        turns = [
            [self.contacts[each].free_turns(displacements[each]) for each in row] for row in stage.stations
        ]
        return loops.with_pins(np.moveaxis(np.array(turns), 2, 0), stage.pin_play)

    def tightened(self, stage: Stage, displacements: Displacements, backlash: Array | float) -> Displacements:
        """Returns the displacements with this much less backlash in every mesh of a stage."""
        tight = {station: displacements[station].copy() for station in stage.all_stations}
        for station, displacement in tight.items():
            displacement[..., GROWTH, :] += backlash * self.contacts[station].opening
        return tight

    def spare_backlash(self, stage: Stage, displacements: Displacements) -> Array:
        """Returns the backlash that each mesh could lose before the stage binds, for displacements (6, draw).

        It is negative where the stage binds, and then tells how much more would free it.
        """
        reach = max(each.mesh.backlash + 4 * np.abs(displacements[each]).max() for each in stage.all_stations)
        step = float(reach) + stage.first.mesh.module
        spare = np.zeros(displacements[stage.first].shape[-1])
        for _ in range(_BISECTIONS):
            step /= 2
            turns = self.free_turns(stage, self.tightened(stage, displacements, spare))
            spare += np.where(loops.room(turns) >= 0, step, -step)
        return spare


def model_of(design: Design, drive: Drive, limits: Mapping[str, float]) -> PlayModel:
    """Builds the model of a drive, for errors of about these limits."""
    stages = stages_of(drive)
    contacts: dict[Station, Contacts] = {}
    for stage in stages:
        for row in stage.stations:
            contacts |= dict.fromkeys(row, _contacts(drive, row[0]))
    sources = error_sources(stages)
    rough = PlayModel(
        drive=drive, stages=stages, contacts=contacts, sources=sources, floats=(), angles=np.zeros(1)
    )
    trials = rough.displacements(draw(sources, limits, _TRIALS, seed=1), slice(1))
    thinned: dict[Station, Contacts] = {}
    for stage in stages:
        for row in stage.stations:
            thinned |= dict.fromkeys(row, _thinned(row[0], contacts[row[0]], trials[row[0]][0]))
    angles = _angles(drive, stages) if limits["runout"] else np.zeros(1)
    return replace(rough, contacts=thinned, floats=floats_of(design, drive, stages), angles=angles)


def _contacts(drive: Drive, station: Station) -> Contacts:
    found = surface_contacts(drive, station)
    pair = station.mesh.pair
    if not pair or (pair.wheel.internal and pair.wheel.teeth - pair.pinion.teeth < _CLOSE_DIFFERENCE):
        return found
    return with_exact_flanks(station, found)


def _thinned(station: Station, contacts: Contacts, trials: Array) -> Contacts:
    """Thins the places found on surfaces, for errors up to twice those drawn and any backlash up to twice."""
    trials = trials * np.linspace(0.0, 2.0, _TRIALS)
    growth = station.mesh.backlash * contacts.opening * np.sin(np.arange(_TRIALS))
    return contacts.thinned(trials + np.outer(np.eye(FREEDOMS)[GROWTH], growth))


def _angles(drive: Drive, stages: Sequence[Stage]) -> Array:
    """Picks angles from the whole period, each with the wheels as unlike those before it as can be."""
    rates = {
        abs(drive.speeds.get(wheel.instance.member, 0) - station.carrier_speed)
        for stage in stages
        for station in stage.all_stations
        for wheel in (station.planet, station.central)
    }
    # A far longer period would cost the angles their precision, and add no position.
    period = min(period_of(rates), 1e9)
    candidates = period * np.random.default_rng(0).random(_CANDIDATE_ANGLES)
    phases = np.exp(1j * np.radians(np.outer([float(rate) for rate in sorted(rates)], candidates)))
    chosen = [0]
    likeness = np.full(_CANDIDATE_ANGLES, -np.inf)
    while len(chosen) < _ANGLES:
        likeness = np.maximum(likeness, (phases[:, chosen[-1]].conj() @ phases).real)
        chosen.append(int(likeness.argmin()))
    return candidates[chosen]
