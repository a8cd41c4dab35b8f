"""Each scheme of precession reducer has a class here, which gives its sizes, parts and order of assembly."""

from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.gearing import Gearing, gearing_of
from gearcad.kinds.precession.schemes.james import James
from gearcad.kinds.precession.schemes.khv import Khv
from gearcad.kinds.precession.schemes.reducer import Reducer
from gearcad.kinds.precession.schemes.two_kh import CoupledKhv, TwoKh

_SCHEMES: dict[str, type[Reducer]] = {"james": James, "khv": Khv, "2kh": TwoKh}


def scheme_of(design: PrecessionDesign) -> type[Reducer]:
    """Return the class of a design's scheme."""
    return CoupledKhv if design.coupling == "teeth" else _SCHEMES[design.scheme]


def reducer_of(design: PrecessionDesign, gearing: Gearing | None = None) -> Reducer:
    """Lay out a design round its own gearing or the one given, and refuse it if a part has no room."""
    return scheme_of(design).of(design, gearing or gearing_of(design))
