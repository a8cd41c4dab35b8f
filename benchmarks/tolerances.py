"""Times `gearcad tolerance`, and holds its linear model to the solids, to other seeds and to an exact solver.

Run it as `python benchmarks/tolerances.py [speed] [solids] [seeds] [floats]`; by default it does all four.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

import gearcad
from gearcad.designs.parsing import design_tables, parse_design
from gearcad.tolerances.builds import with_binding_chance
from gearcad.tolerances.confirmation import confirmation
from gearcad.tolerances.draws import Draws, draws_of
from gearcad.tolerances.limits import limits_of

EXAMPLES = Path(__file__).parents[1] / "examples"
BOXES = sorted(path.stem for path in EXAMPLES.glob("gearbox-*.toml"))
BARE = "pair planetary stepped wolfrom train cycloid wave precession-pair precession-khv precession-james"
CONES = {"kind": "precession-pair", "module": 2, "face_width": 6, "process": "sla"}
OTHERS = {
    "type I, 4°": CONES | {"type": "I", "nutation": 4, "teeth": {"cylinder": 48, "cone": 36}},
    "type II, 25°": CONES | {"type": "II", "nutation": 25, "teeth": {"cylinder": 20, "cone": 60}},
    "type III, 15°": CONES | {"type": "III", "nutation": 15, "teeth": {"cylinder": 24, "cone": 40}},
    "ring of 40 round 34": {
        "kind": "pair",
        "module": 1.5,
        "face_width": 8,
        "internal": True,
        "process": "sla",
        "teeth": {"pinion": 34, "wheel": 40},
    },
}


def designs() -> dict[str, gearcad.Design]:
    """Returns the gearboxes as they are, and bare drives made in resin."""
    found = {name: gearcad.load(EXAMPLES / f"{name}.toml") for name in BOXES}
    for name in BARE.split():
        found[name] = parse_design(
            design_tables(gearcad.load(EXAMPLES / f"{name}.toml")) | {"process": "sla"}
        )
    return found | {name: parse_design(keys) for name, keys in OTHERS.items()}


def drawn(design: gearcad.Design, seed: int = 0) -> Draws:
    limits = {each.key: each.limit for each in limits_of(design)}
    return draws_of(design, gearcad.analyze(design).drive, limits, seed)


def speed() -> None:
    print("design: wall and CPU seconds of the command; CPU seconds that the chance adds to a build")
    for name in BOXES:
        path = EXAMPLES / f"{name}.toml"
        before, start = os.times(), time.perf_counter()
        subprocess.run([sys.executable, "-m", "gearcad", "tolerance", path], capture_output=True, check=True)
        wall, after = time.perf_counter() - start, os.times()
        cpu = after.children_user + after.children_system - before.children_user - before.children_system
        result = gearcad.analyze(path)
        start = time.process_time()
        chance = with_binding_chance(result.design, result.drive).details["binding_chance"]
        print(f"  {name:20} {wall:.1f} {cpu:.1f}  {time.process_time() - start:.2f}  (chance {chance:.1%})")


def solids() -> None:
    print("design: measured less predicted gap in µm, for 8 draws nearest to binding and for the 2 worst")
    for name, design in designs().items():
        draws = drawn(design)
        spare = draws.spare.min(axis=0)
        misses = []
        for chosen in (np.abs(spare).argsort()[:8], spare.argsort()[:2]):
            checks = [confirmation(draws, int(index), "") for index in chosen]
            misses.append([1000 * (each.measured_gap - each.predicted_gap) for each in checks])
        ranges = "   ".join(f"{min(each):+5.1f} to {max(each):+5.1f}" for each in misses)
        print(f"  {name:20} {ranges}  (chance {draws.chance:.1%})")


def seeds() -> None:
    print("design: chance in % with the suggested backlash, for five other seeds")
    for name in BOXES:
        design = gearcad.load(EXAMPLES / f"{name}.toml")
        backlash = gearcad.tolerance(design).suggested_backlash
        if backlash is not None:
            changed = parse_design(design_tables(design) | {"backlash": backlash})
            print(
                f"  {name:20} {backlash} mm",
                *(f"{100 * drawn(changed, seed).chance:.2f}" for seed in range(1, 6)),
            )


def is_freed(draws: Draws, index: int) -> bool:
    """Tells whether any turns and floats free a draw at its tightest angle, by linear programming."""
    model = draws.model
    angle = model.angles[[draws.tightest[draws.spare[:, index].argmin(), index]]]
    turning = list(dict.fromkeys(key for each in model.contacts for key in (each.planet.name, each.central)))
    rows, gaps = [], []
    for station, contacts in model.contacts.items():
        errors, floats = (
            np.array([each.displacement(station, contacts.opening, angle)[0] for each in sources]).T
            for sources in (model.sources, model.float_sources)
        )
        turns = np.zeros(len(turning))
        turns[[turning.index(station.planet.name), turning.index(station.central)]] = 1, -1
        rows.append(np.hstack([contacts.responses @ floats, np.outer(contacts.moment_arms, turns)]))
        gaps.append(contacts.gaps + contacts.responses @ errors @ draws.errors[:, index])
    # A square round each journal's circle errs towards freeing.
    reaches = [each.reach for each in model.floats for _ in each.sources] + [np.inf] * len(turning)
    bounds = [(-reach, reach) for reach in reaches]
    return bool(linprog(np.zeros(len(bounds)), -np.vstack(rows), np.concatenate(gaps), bounds=bounds).success)


def floats() -> None:
    print("design: draws that bind with the floats placed by least squares; those that a better place frees")
    for name, design in designs().items():
        draws = drawn(design)
        if draws.model.floats:
            binding = np.flatnonzero(draws.binds)
            print(f"  {name:20} {len(binding):4} {sum(is_freed(draws, int(each)) for each in binding):4}")


if __name__ == "__main__":
    for job in (speed, solids, seeds, floats):
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            job()
