"""The chance that the drive binds when it is made with errors, and the backlash that prevents it.

example:
  gearcad tolerance planetary.toml
"""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from gearcad.api import tolerance
from gearcad.cli.console import ProgressLine, clear_progress, say, say_json
from gearcad.report.cells import printable
from gearcad.report.terminal import finding_lines
from gearcad.report.text import aligned, joined, labelled, wrapped

if TYPE_CHECKING:
    from gearcad.tolerances.results import ToleranceStudy

_LEFT_OUT = (
    "The parts are rigid, and only their teeth can bind here. Errors of pitch and profile, warping, and the "
    "play of keys and bearings are left out. Ranges hold for 99 % of the drives."
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the design file, with a process or a [tolerance] table")


def run(arguments: Namespace) -> int:
    study = tolerance(arguments.file, ProgressLine())
    clear_progress()
    if arguments.json:
        say_json(study.as_dict())
    else:
        blocks = [_summary(study), finding_lines(study.findings), *_tables(study), wrapped(_LEFT_OUT)]
        say(joined(blocks, ""))
    return 0 if study.ok else 1


def _summary(study: "ToleranceStudy") -> list[str]:
    from gearcad.tolerances.results import ACCEPTED_CHANCE, chance_text

    word = "TURNS" if study.binding_chance < ACCEPTED_CHANCE else "MAY BIND"
    chance = chance_text(study.binding_chance)
    name = printable(study.name)
    lines = [f"{word if study.ok else 'FAULTY'}: {name} ({chance} of {study.draws} drawn drives bind)"]
    if study.chance_at_suggested is not None and study.contributors:
        again = chance_text(study.chance_at_suggested)
        text = (
            f"{study.suggested_backlash:g} mm keeps the chance under 1 %: drawn again with it, {again} bind"
        )
        lines += labelled("backlash", text)
    play = study.output_play
    spread = "" if play.least is None else f", and {play.least:.3g}° to {play.most:.3g}° as made"
    return lines + labelled("play", f"{play.nominal:.3g}° at the output as designed{spread}")


def _tables(study: "ToleranceStudy") -> list[list[str]]:
    shares = {each.key: each.share for each in study.contributors}
    errors = [
        [each.key, each.limit, each.unit, each.source, f"{shares.get(each.key, 0.0):.0%}"]
        for each in sorted(study.errors, key=lambda each: -shares.get(each.key, 0.0))
    ]
    tables = [["Errors", *aligned(["key", "± limit", "unit", "from", "share"], errors)]]
    if study.shims:
        shims = [
            [
                " / ".join(each.between),
                each.cone,
                round(each.least, 2),
                round(each.most, 2),
                each.backlash_per_shim,
            ]
            for each in study.shims
        ]
        title = "Shims that restore the backlash (mm; positive takes the cone out of mesh)"
        tables.append([title, *aligned(["mesh", "cone", "least", "most", "backlash per mm"], shims)])
    gaps = [
        [each.draw, " / ".join(each.between), round(each.predicted_gap, 3), round(each.measured_gap, 3)]
        for each in study.confirmations
    ]
    title = "Gaps of the displaced solids (mm; negative is overlap)"
    return [*tables, [title, *aligned(["draw", "mesh", "predicted", "measured"], gaps)]]
