"""Load the teeth by finite elements: stresses, edge contact, stiffness and transmission error.

examples:
  gearcad stress precession-khv.toml
  gearcad stress pair.toml -o pair-stress.html
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gearcad.api import stress
from gearcad.cli.console import ProgressLine, clear_progress, command, say, say_json


def add_arguments(parser: ArgumentParser) -> None:
    """Declares the command's options."""
    parser.add_argument("file", metavar="FILE", help="the design file")
    parser.add_argument("-o", "--output", metavar="FILE.html", help="write a report with pictures")


def run(arguments: Namespace) -> int:
    """Prints the figures, and writes the report if one is asked for."""
    from gearcad.report.stress_text import stress_text

    result = stress(arguments.file, arguments.output, progress=ProgressLine())
    clear_progress()
    if arguments.json:
        say_json(result.as_dict())
    else:
        with_pictures = command("stress", arguments.file, "-o", f"{Path(arguments.file).stem}-stress.html")
        say(stress_text(result, f"open {result.report}" if result.report else with_pictures))
    return 0 if result.ok else 1
