"""Successive positions are written as a table, as JSON, or as a plot."""

import io
import json
from collections.abc import Iterator
from pathlib import Path

from gearcad.errors import InputError
from gearcad.export.folder import require_replaceable, save_bytes
from gearcad.export.spreadsheet import csv_bytes
from gearcad.model.positions import SuccessivePositions
from gearcad.model.tables import Cell

ENDINGS = (".csv", ".json", ".png", ".svg")


def require_writable(path: Path) -> None:
    """Refuse a file of an unknown type, or one of the user's own."""
    if path.suffix.lower() not in ENDINGS:
        raise InputError(
            "--output", f"'{path.name}' has no known ending", f"end it in one of {', '.join(ENDINGS)}"
        )
    require_replaceable(path)


def write_positions(found: SuccessivePositions, path: Path) -> None:
    """Write one file, of the type that its ending names."""
    ending = path.suffix.lower()
    if ending == ".csv":
        data = csv_bytes(_rows(found))
    elif ending == ".json":
        data = (json.dumps(found.as_dict(), allow_nan=False) + "\n").encode()
    else:
        from gearcad.report.plots import figure

        picture = io.BytesIO()
        figure(found.plot).savefig(picture, format=ending[1:], dpi=150)
        data = picture.getvalue()
    save_bytes(path, data)


def _rows(found: SuccessivePositions) -> Iterator[list[Cell]]:
    yield ["x", "y", "z", "curve", "angle"]
    for x, y in found.envelope.round(7).tolist():
        yield [x, y, found.plane, "envelope", None]
    for angle, points in zip(found.angles.tolist(), found.positions.round(7).tolist(), strict=True):
        yield from ([x, y, found.plane, "position", angle] for x, y in points)
