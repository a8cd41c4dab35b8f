"""Plane points are read as people save them: from CSV, a SolidWorks curve file, or a DXF drawing."""

import csv
import re
from collections.abc import Iterator
from math import ceil, isfinite
from pathlib import Path
from typing import Any

import numpy as np

from gearcad import limits
from gearcad.designs.syntax import read_text
from gearcad.errors import InputError
from gearcad.kinematics.transforms import Array

_WANTED = "a CSV, .sldcrv or DXF file of points"
_UNITS = {"": 1.0, "mm": 1.0, "in": 25.4}
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(mm|in|)", re.IGNORECASE)
_FLATNESS = 1e-3
"""Points lie in one plane if their heights differ by less than this, in mm."""
_JOINT = 2e-3
"""Two entities of a drawing are joined if their ends lie this close, in mm."""
_SAGITTA = 2e-5
"""Arcs and splines become chords that stray this far from them, in mm."""
_INCHES = 1
"""This is the value of a DXF file's $INSUNITS. Other units are mostly a program's default, and not meant."""


def is_point_file(name: str) -> bool:
    """Tell a file's name, which has an ending, from the name of a built-in tooth."""
    return "." in name


def read_points(path: Path, longest_chord: float) -> Array:
    """Return a file's points (n, xy) in mm, in their order along the curve.

    A drawing's straight line that is longer than `longest_chord` is meant as one, and gets points along it.
    """
    text = read_text(path, _WANTED, limits.MOST_PROFILE_BYTES)
    if path.suffix.lower() == ".dxf":
        return _drawn_outline(path, longest_chord)
    return _listed_points(path, text)


def _listed_points(path: Path, text: str) -> Array:
    rows: list[list[float]] = []
    heading: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = _cells(line.partition("#")[0])
        values = [_number(cell) for cell in cells]
        if not cells:
            continue
        if not rows and all(value is None for value in values):
            heading = [cell.lower().lstrip("(")[:1] for cell in cells]
            continue
        named = {"x", "y"} <= set(heading) and len(heading) == len(values)
        if named:
            values = [values[heading.index(axis)] for axis in "xyz" if axis in heading]
        if None in values or len(values) not in (2, 3) or (rows and len(values) != len(rows[0])):
            cause = f"'{line.strip()[:40]}' is not a point like the others"
            fix = "write x and y in mm, as in 21.5,-0.75 or 21,5;-0,75"
            raise InputError(f"{path}, line {number}", cause, fix)
        rows.append([value for value in values if value is not None])
    if not rows:
        raise InputError(str(path), "the file holds no points", "write x and y in mm, one point on each line")
    points = np.array(rows)
    if points.shape[1] == 3 and np.ptp(points[:, 2]) > _FLATNESS:
        cause = "the third column changes, so the points do not lie in one plane across the axis"
        raise InputError(str(path), cause, "keep only x and y, or name the columns in a first line")
    return points[:, :2]


def _cells(line: str) -> list[str]:
    """Split a line at semicolons, else at blanks that no comma adjoins, and else at commas."""
    line = re.sub(r"(?<=\d)\s+(?=(mm|in)\b)", "", line.strip().replace("\u2212", "-"))
    if ";" in line:
        cells = line.split(";")
    elif "\t" in line or (" " in line and not re.search(r',\s|\s,|"|[^\d\s],', line)):
        cells = [cell.rstrip(",") for cell in line.split("\t" if "\t" in line else None)]
    else:
        cells = next(csv.reader([line[: csv.field_size_limit()]], skipinitialspace=True), [])
    return [cell for cell in (cell.strip().strip('"').strip() for cell in cells) if cell]


def _number(cell: str) -> float | None:
    found = _NUMBER.fullmatch(cell)
    if not found:
        return None
    value = float(found[1].replace(",", ".")) * _UNITS[found[2].lower()]
    return value if isfinite(value) else None


def _drawn_outline(path: Path, longest_chord: float) -> Array:
    """Return the longest chain of a drawing's entities, which leaves out a bore and centre lines."""
    from ezdxf import recover
    from ezdxf.lldxf.const import DXFError

    try:
        drawing, _ = recover.readfile(path)
        scale = _UNITS["in"] if drawing.units == _INCHES else 1.0
        strokes = [
            scale * np.array([(point.x, point.y) for point in points])
            for entity in drawing.modelspace()
            for points in _strokes(entity, _SAGITTA / scale, longest_chord / scale)
        ]
    except (DXFError, ValueError, IndexError, ArithmeticError, StopIteration) as failure:
        cause = f"the file cannot be read as DXF ({str(failure)[:60]})"
        raise InputError(str(path), cause, "save it again as an ASCII DXF") from None
    chains = _chained([stroke for stroke in strokes if len(stroke) > 1 and np.isfinite(stroke).all()])
    if not chains:
        cause = "the drawing holds no lines, arcs, polylines or splines"
        raise InputError(str(path), cause, "draw the tooth in the model space")
    return max(chains, key=len)


def _strokes(entity: Any, sagitta: float, longest_chord: float) -> Iterator[list[Any]]:
    kind = entity.dxftype()
    if kind in ("LWPOLYLINE", "POLYLINE", "INSERT"):
        for piece in entity.virtual_entities():
            yield from _strokes(piece, sagitta, longest_chord)
    elif kind == "LINE":
        start, end = entity.dxf.start, entity.dxf.end
        steps = 8 * min(ceil(start.distance(end) / longest_chord), 8)
        yield [start.lerp(end, share) for share in np.linspace(0, 1, steps + 1 if steps > 8 else 2)]
    elif kind in ("ARC", "ELLIPSE", "SPLINE"):
        yield list(entity.flattening(sagitta))


def _chained(strokes: list[Array]) -> list[Array]:
    """Join strokes whose ends meet, whichever way each was drawn."""
    ends = np.array([(stroke[0], stroke[-1]) for stroke in strokes]).reshape(-1, 2, 2)
    free = np.ones(len(strokes), dtype=bool)
    chains = []
    while free.any():
        first = int(np.argmax(free))
        free[first] = False
        chain = [strokes[first]]
        for _ in range(2):
            while True:
                distances = np.where(free[:, None], np.linalg.norm(ends - chain[-1][-1], axis=2), np.inf)
                index, end = np.unravel_index(np.argmin(distances), distances.shape)
                if distances[index, end] > _JOINT:
                    break
                free[index] = False
                chain.append(strokes[index][:: -1 if end else 1][1:])
            chain = [np.concatenate(chain)[::-1]]
        chains.append(chain[0])
    return chains
