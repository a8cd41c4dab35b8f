"""The successive positions of a precession pair's tooth in one plane, their matrices, and their envelope.

examples:
  gearcad envelope pair.toml --plane -157 --json
  gearcad envelope pair.toml --positions 121 --interval 0.02 -o envelope.csv -o envelope.png
"""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from gearcad.api import USUAL_POSITIONS, envelope
from gearcad.cli.console import say, say_json
from gearcad.export.positions import ENDINGS, require_writable, write_positions
from gearcad.model.positions import SuccessivePositions

_SHOWN_POINTS = 9


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    parser.add_argument("file", metavar="FILE", help="the design file of a precession pair or reducer")
    parser.add_argument(
        "--plane", type=float, metavar="L2", help="mm from where the axes cross; default mid-face"
    )
    parser.add_argument(
        "--positions",
        type=int,
        default=USUAL_POSITIONS,
        metavar="N",
        help=f"how many; default {USUAL_POSITIONS}",
    )
    parser.add_argument(
        "--interval", type=float, metavar="DX", help="use the paper's method, with this Δx in mm"
    )
    parser.add_argument("--cone", metavar="NAME", help="which cone of a reducer; default the first")
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help=f"write {', '.join(ENDINGS)}; may repeat",
    )
    # Otherwise argparse takes "-1.5e2" for an option.
    parser._negative_number_matcher = re.compile(r"-[\d.]")


def run(arguments: Namespace) -> int:
    """Writes the files, and prints the data or a few points of it."""
    paths = [Path(name) for name in arguments.output]
    for path in paths:
        require_writable(path)
    found = envelope(
        arguments.file, arguments.plane, arguments.positions, arguments.interval, cone=arguments.cone
    )
    for path in paths:
        write_positions(found, path)
    if arguments.json:
        say_json(found.as_dict())
    else:
        ending = [f"Wrote {path}." for path in paths] or ["For all the data, add --json or -o FILE.csv."]
        say("\n".join([*_summary(found), *ending]))
    return 0


def _summary(found: SuccessivePositions) -> list[str]:
    method = (
        f"the paper's method, in intervals of {found.interval:g} mm"
        if found.interval
        else "the refined method"
    )
    lines = [
        f"{found.cone} in the plane l2 = {found.plane:.4f}, by {method}",
        f"{len(found.angles)} positions from {found.angles[0]:.2f}° to {found.angles[-1]:.2f}°; "
        f"{len(found.envelope)} points of the envelope, without backlash or root clearance",
        f"{'x':>12}{'y':>12}{'radius':>12}",
    ]
    side = found.envelope[len(found.envelope) // 2 :]
    for index in np.unique(np.linspace(0, len(side) - 1, _SHOWN_POINTS if len(side) else 0).astype(int)):
        x, y = side[index]
        lines.append(f"{x:12.4f}{y:12.4f}{np.hypot(x, y):12.4f}")
    return lines + [
        f"{finding.severity}: {finding.message} {finding.fix}".rstrip() for finding in found.findings
    ]
