"""The `profile` key names the cylinder's tooth, or a file of its points, or lists them."""

from math import isfinite
from typing import Annotated, Any

from pydantic import BeforeValidator

from gearcad.designs.mistakes import shown
from gearcad.designs.point_files import is_point_file
from gearcad.errors import InputError, unknown_name
from gearcad.values import Rows

INVOLUTE = "involute"
PINS = "pins"
Points = tuple[tuple[float, float], ...]


def _profile(value: Any) -> str | Points:
    if hasattr(value, "__fspath__"):
        value = str(value)
    if isinstance(value, str):
        if is_point_file(value):
            return value.strip()
        if (word := value.strip().lower()) in (INVOLUTE, PINS):
            return word
        unknown = unknown_name("profile", "profile", word[:60], (INVOLUTE, PINS))
        fix = f'{unknown.fix}, or a file with its ending, such as "tooth.csv"'
        raise InputError("profile", unknown.cause, fix, unknown.values)
    points = value.tolist() if hasattr(value, "tolist") else value
    wrong = next((each for each in points if not _is_point(each)), None) if _is_list(points) else points
    if wrong is not None or not points:
        fix = 'write "pins", a file such as "tooth.csv", or points as in [[19.5, -2.1], [19.6, -2.0], ...]'
        raise InputError("profile", f"{shown(points if wrong is None else wrong)} is no point [x, y]", fix)
    return tuple((float(x), float(y)) for x, y in points)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple)


def _is_point(value: Any) -> bool:
    numbers = _is_list(value) and all(
        isinstance(each, int | float) and not isinstance(each, bool) for each in value
    )
    return numbers and len(value) == 2 and all(abs(each) < 1e9 and isfinite(each) for each in value)


def _one_for_each_row(value: Any) -> Any:
    """A list of points is one profile, and not a list of rows."""
    first = value[0] if _is_list(value) and value else None
    of_rows = isinstance(first, str) or (_is_list(first) and first and _is_list(first[0]))
    return value if of_rows else (value,)


Profile = Annotated[str | Points, BeforeValidator(_profile)]
RowProfiles = Annotated[Rows[Profile], BeforeValidator(_one_for_each_row)]
