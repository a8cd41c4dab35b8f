"""The best box that a search gives for each family: its size, mass and peak torque, and the search's time.

python benchmarks/gearbox_sizes.py

It exits with 1 if a box misses its target.
"""

import sys
import time

import gearcad

PRINTED = {"process": "fdm", "motor": "nema17"}
STEEL = {"process": "machined", "motor": "shaft", "torque": 100}
# Each request, with the most diameter and length in mm, the most made mass in kg, and the least peak in N·m.
CASES = [
    ("planetary", 5, PRINTED, (68, 45, 0.14, 2.1)),
    ("precession", 5, PRINTED | {"scheme": "james"}, (75, 50, 0.18, 2.1)),
    ("stepped", 16, PRINTED, (105, 58, 0.40, 4)),
    ("train", 25, PRINTED, (68, 68, 0.22, 4)),
    ("wolfrom", 100, PRINTED, (82, 58, 0.27, 5)),
    ("cycloid", 21, PRINTED, (68, 45, 0.15, 4)),
    ("precession", 30, PRINTED | {"scheme": "khv"}, (70, 58, 0.19, 2)),
    ("precession", 100, PRINTED | {"scheme": "2kh"}, (72, 90, 0.30, 2)),
    ("wave", 50, PRINTED, (120, 70, 0.50, 5)),
    ("planetary", 5, STEEL, (100, 1000, 1000, 150)),
]


def main():
    print(
        "| Request | Size, mm | Made parts, kg | Continuous, N·m | Peak, N·m | Weakest at the peak | CPU s |"
    )
    missed = False
    for kind, ratio, options, (diameter, length, mass, peak) in CASES:
        start = time.process_time()
        best = gearcad.design(kind, ratio, **options)[0]
        seconds = time.process_time() - start
        drive = gearcad.analyze(best).drive
        box, rating = drive.housing, drive.rating
        met = box.diameter <= diameter and box.length <= length and round(box.made_mass, 2) <= mass
        met = met and rating.peak_torque >= peak
        missed |= not met
        print(
            f"| {options.get('scheme', kind)} {ratio} | Ø{box.diameter:g} × {box.length:.1f} | "
            f"{box.made_mass:.3g} | {rating.torque_capacity:.3g} | {rating.peak_torque:.3g} | "
            f"{rating.weakest_at_peak} | {seconds:.1f} |{'' if met else ' MISSED'}",
            flush=True,
        )
    return missed


if __name__ == "__main__":
    sys.exit(main())
