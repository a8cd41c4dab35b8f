"""These changes of keys make a faulty precession reducer sound."""

from typing import Any

from gearcad.errors import InputError
from gearcad.kinds.precession.design import PrecessionDesign, ReducerAddendum, ReducerFace, ReducerShift
from gearcad.kinds.precession.gearing import keys_of, sound_gearings
from gearcad.kinds.precession.schemes import reducer_of


def sound_keys(design: PrecessionDesign) -> dict[str, Any] | None:
    """Return keys that make the reducer sound, keeping as much of it as will do."""
    moved: dict[str, Any] = {"offset": None}
    reshaped = moved | {"shift": ReducerShift(), "addendum": ReducerAddendum()}
    tilted = reshaped | {"nutation": None}
    narrower: dict[str, Any] = {"face_width": round(design.face_width / 2, 1) + 0.1}
    if design.face != ReducerFace():
        narrower["face"] = ReducerFace()
    for changes in (moved, reshaped, tilted, tilted | narrower):
        trial = design.model_copy(update=changes)
        for gearing in sound_gearings(trial):
            try:
                reducer_of(trial, gearing)
            except InputError:
                continue
            widths = {"face_width": trial.face_width, "face": {}}
            return {key: value for key, value in widths.items() if key in changes} | keys_of(trial, gearing)
    return None
