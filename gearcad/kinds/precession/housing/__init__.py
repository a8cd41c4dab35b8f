"""A precession reducer in a gearbox has its satellites on stock bearings, and steel dowels for its pins."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gearcad.designs.base import friction_of
from gearcad.gearbox.core import Core
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.pieces import Pieces
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.housing.james import fit_james
from gearcad.kinds.precession.housing.khv import fit_khv
from gearcad.kinds.precession.housing.two_kh import fit_two_kh
from gearcad.kinds.precession.schemes import Reducer, reducer_of

_SCHEMES: dict[str, Callable[[Any, Kit, Pieces], tuple[Reducer, Core]]] = {
    "james": fit_james,
    "khv": fit_khv,
    "2kh": fit_two_kh,
}


def fit_out(design: PrecessionDesign, kit: Kit, pieces: Pieces) -> Core:
    """Replace the bare reducer's crank and output with parts that take bearings."""
    bare = pieces.drive
    layout, core = _SCHEMES["2kh" if design.rows == 2 else design.scheme](reducer_of(design), kit, pieces)
    pieces.steps += layout.mounting_steps(bare.instances)
    # Bearings change the journal and the output pins, and with them the losses and the crank's table.
    crank = layout.crank_table()
    pieces.drive = replace(
        pieces.drive,
        meshes=layout.meshes(bare.instances, friction_of(design)),
        tables=tuple(crank if table.key == crank.key else table for table in bare.tables),
    )
    return core
