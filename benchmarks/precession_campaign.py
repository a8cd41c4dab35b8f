"""Random precession drives with other teeth, beveloids, couplings and widths are built, checked and audited.

python benchmarks/precession_campaign.py               # seeds 0 to 199
python benchmarks/precession_campaign.py --seeds 17    # this one again

A drive may be refused or called faulty for its flanks. It fails if the solids collide or the files are wrong.
"""

import sys
from argparse import ArgumentParser
from collections import Counter
from functools import partial
from random import Random

import numpy as np
from soundness.audit import built, errors_of, timed
from soundness.designs import precession, precession_pair, sometimes

import gearcad
from gearcad.batch import Failure, run_each
from gearcad.designs.parsing import parse_design

OF_THE_FLANKS = ("flank-undercut", "tip-cut-away", "pointed-tooth", "low-contact-ratio")
OUTCOMES = ("clean", "faulty", "refused", "FAILED")


def tooth_points(random, teeth, module, sign):
    """One pitch of a cosine, which may lean, or of a trapezoid."""
    phases = np.linspace(-np.pi, np.pi, 241)
    height = random.uniform(0.6, 1.2) * module
    if random.random() < 0.5:
        rises = np.cos(phases)
        phases = phases + random.choice([0, 0, 0.2, -0.15]) * (1 - np.cos(phases))
    else:
        land = np.pi / 120 * random.randint(22, 36)
        rises = np.interp(np.abs(phases), (land, np.pi - land), (1.0, -1.0))
    radii = teeth * module / 2 + sign * height * rises
    points = np.column_stack([radii * np.cos(phases / teeth), radii * np.sin(phases / teeth)])
    return points.round(random.choice([4, 6])).tolist()


def random_pair(random):
    keys = {"kind": "precession-pair"} | precession_pair(random, False)
    keys.pop("shift", None)
    teeth, module, kind = keys["teeth"], keys["module"], keys["type"]
    feature = random.choice(
        ["points", "points", "pins", "coupling" if kind == "II" else "beveloid", "coupling"]
    )
    if feature == "points":
        keys["profile"] = tooth_points(random, teeth["cylinder"], module, -1 if kind == "I" else 1)
        keys["addendum"] = {"cone": round(random.uniform(0.6, 1), 2)}
    elif feature == "pins":
        keys |= {"profile": "pins", "pin_diameter": round(module * random.uniform(1, 2), 2)}
    elif feature == "coupling" and kind != "III":
        keys["teeth"] = dict.fromkeys(teeth, teeth["cone"])
        keys["addendum"] = {"cone": 0.8}
        keys |= sometimes(random, 0.3, offset=round(random.uniform(-1, 1) * module, 2))
    else:
        feature = "beveloid"
        keys |= {"cone_form": "beveloid"} | sometimes(random, 0.5, helix_angle=random.randint(-25, 25))
    wheel = random.choice(list(teeth))
    keys |= sometimes(random, 0.3, face={wheel: round(keys["face_width"] * random.uniform(0.6, 1.4), 1)})
    return f"pair, {feature}", keys


def random_reducer(random):
    keys = {"kind": "precession"} | precession(random, False)
    scheme, teeth = keys["scheme"], keys["teeth"]
    boxed = random.random() < 0.5
    if boxed:
        keys.pop("backlash", None)
        keys |= {"face_width": round(keys["face_width"] * 1.5 / keys["module"] + 2, 1), "module": 1.5}
        box = {"motor": random.choice(["nema17", "shaft"])} | sometimes(
            random, 0.4 * (scheme != "james"), balance=True
        )
        keys |= {"gearbox": box, "process": random.choice(["fdm", "sls", "machined"])}
    if scheme == "khv":
        keys |= sometimes(random, 0.6, coupling="teeth")
    if scheme == "2kh":
        keys["cone"] = [random.choice(["ring", "satellite"]) for _ in range(2)]
        if random.random() < 0.4:
            row = random.randrange(2)
            teeth["ring"][row] = teeth["satellite"][row]
    keys |= sometimes(random, 0.25, profile="pins")
    keys |= sometimes(random, 0.4 * (scheme == "james" and "profile" not in keys), cone_form="beveloid")
    wheel = random.choice(list(teeth))
    keys |= sometimes(random, 0.4, face={wheel: round(keys["face_width"] * random.uniform(0.7, 1.4), 1)})
    return f"{scheme}{', boxed' * boxed}", keys


def random_design(seed):
    return (random_reducer if seed % 2 else random_pair)(Random(seed))


def trial(seed):
    try:
        result, faults = built(parse_design(random_design(seed)[1]), seed, "step,stl,flanks,solidworks")
    except gearcad.InputError as error:
        return "refused", str(error)
    errors = errors_of(result)
    if not result.drive.flank_cut_away:
        faults += [error for error in errors if not error.startswith(OF_THE_FLANKS)]
    if result.ok:
        unsound = ("rubbing", "excess-backlash", "assembly-reordered")
        faults += [each.message for each in result.findings if each.code in unsound]
    if faults:
        return "FAILED", faults[0]
    return ("faulty", errors[0]) if errors else ("clean", "")


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seeds", type=int, nargs="+")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    seeds = options.seeds or range(options.first, options.first + options.count)
    counts = Counter()
    for index, found in run_each(partial(timed, trial), seeds, options.jobs):
        outcome, reason, seconds = ("FAILED", found.message, 0) if isinstance(found, Failure) else found
        family = random_design(seeds[index])[0]
        counts[family, outcome] += 1
        if outcome != "clean" or seconds > 30:
            print(f"seed {seeds[index]} ({family}, {seconds:.0f} s), {outcome}: {reason[:200]}", flush=True)
    print(f"{'':18}" + "".join(f"{outcome:>9}" for outcome in OUTCOMES))
    for family in sorted({family for family, _ in counts}):
        print(f"{family:18}" + "".join(f"{counts[family, outcome]:9}" for outcome in OUTCOMES))
    return any(outcome == "FAILED" for _, outcome in counts)


if __name__ == "__main__":
    sys.exit(main())
