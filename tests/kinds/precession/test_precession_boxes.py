"""Precession reducers in their gearboxes."""

import pytest
from boxes import solids_at_rest
from cones import codes, reducer_keys
from support import assert_meshes, drive, reimported

from gearcad.errors import InputError

BOXED = {"process": "fdm", "gearbox": {"motor": "nema17"}}
BOXES = {
    "james": (reducer_keys("james", 17, 48, 12, **BOXED), "tie-ring"),
    "khv": (reducer_keys("khv", 30, 31, face_width=12, **BOXED), "pin-plate"),
    "2kh": (reducer_keys("2kh", [27, 22], [28, 23], cone="satellite", **BOXED), "wedge"),
}


@pytest.mark.parametrize("scheme", BOXES)
def test_the_box_assembles_and_turns(scheme, tmp_path):
    keys, own_part = BOXES[scheme]
    model = drive(**keys)
    assert not codes(model)
    assert_meshes(model)
    for name in ("crank", own_part):
        assert reimported(model.part(name).shape, tmp_path).BoundingBox().zmin == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("scheme", BOXES)
def test_the_satellite_bearings_cannot_slide_either_way(scheme):
    model = drive(**BOXES[scheme][0])
    solids = solids_at_rest(model, 0.05)
    bearings = [each for each in model.instances if each.part == "satellite-bearing"]
    bearings = bearings[:1] if scheme == "james" else bearings
    names = ("satellite-shim-1", "satellite-upper-shim-1") if scheme == "james" else ("crank", "wedge")
    stops = [solids[name] for name in names]
    # A james satellite floats between its shims by the process's axial play.
    push = 0.5 if scheme == "james" else 0.2
    for bearing, way in ((bearings[0], -push), (bearings[-1], push)):
        moved = solids[bearing.name].translate(tuple(way * bearing.motion.at(0.0)[:3, 2]))
        assert sum((moved ^ stop).volume() for stop in stops) > 0.5


def test_at_a_slight_tilt_the_shims_of_a_james_clear_its_tie_ring():
    model = drive(**reducer_keys("james", 18, 54, 21, nutation=1, process="sls", gearbox={}))
    solids = solids_at_rest(model, 0.01)
    assert (solids["tie-ring"] ^ solids["satellite-shim-1"]).volume() < 1e-3


def test_a_boxed_reducer_states_the_journal_that_it_has():
    model = drive(**BOXES["khv"][0])
    journal = next(table for table in model.tables if table.key == "crank").rows[0]["value"]
    assert f"({journal:g} x" in model.part("satellite-bearing").stock


def test_a_bearing_that_does_not_fit_the_satellite_is_refused():
    with pytest.raises(InputError, match="does not fit the satellite"):
        drive(**BOXES["james"][0] | {"gearbox": {"planet_bearing": "6004"}})
