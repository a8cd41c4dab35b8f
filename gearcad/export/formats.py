"""A build writes its formats in a fixed order, with the report last."""

import json
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from gearcad.errors import InputError, unknown_name
from gearcad.evaluation import with_check
from gearcad.export.design_file import write_design_file
from gearcad.export.folder import files_in, staged
from gearcad.export.step import writing_step
from gearcad.progress import Progress
from gearcad.result import Result

# Each has write(result, folder). They are named, not imported, because some take a second to load.
_WRITERS = {
    "stl": "gearcad.export.stl",
    "3mf": "gearcad.export.threemf",
    "dxf": "gearcad.export.dxf",
    "svg": "gearcad.export.svg",
    "bom": "gearcad.export.bom",
    "instructions": "gearcad.export.instructions",
    "solidworks": "gearcad.export.solidworks",
    "flanks": "gearcad.export.flanks",
    "plots": "gearcad.report.plots",
}
FORMATS = ("step", *_WRITERS, "html")
DEFAULT_FORMATS = tuple(name for name in FORMATS if name != "plots")
_OTHER_NAMES = {"stp": "step", "csv": "bom", "sldcrv": "solidworks", "png": "plots", "report": "html"}


def chosen_formats(names: str | Iterable[str] | None) -> tuple[str, ...]:
    """Read format names from a list or a comma-separated text. report.json is always written."""
    if names is None:
        return DEFAULT_FORMATS
    listed = [name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)]
    listed = [_OTHER_NAMES.get(name, name) for name in listed if name]
    if not listed:
        raise InputError("--formats", "the list is empty", f"name some of {', '.join(FORMATS)}")
    for name in listed:
        if name not in (*FORMATS, "json", "all"):
            raise unknown_name("--formats", "format", name, (*FORMATS, "json", "all"))
    return tuple(name for name in FORMATS if name in listed or "all" in listed)


def write_build(
    result: Result, folder: Path, formats: Sequence[str], check: bool, pcurves: bool, progress: Progress
) -> Result:
    """Checks the drive if asked and writes its files; the result then lists them."""
    drive = result.drive
    with staged(folder) as draft:
        step = (
            writing_step(drive, result.design.title, draft, pcurves, check)
            if "step" in formats
            else nullcontext()
        )
        progress("modelling the parts")
        with step:
            if check:
                result = with_check(result, progress=progress)
            if result.ok and (result.design.process or result.design.tolerance):
                from gearcad.tolerances.builds import with_binding_chance

                progress("drawing the errors of manufacture")
                result = replace(result, drive=with_binding_chance(result.design, result.drive))
            for name in (name for name in _WRITERS if name in formats):
                progress(f"writing {name}")
                import_module(_WRITERS[name]).write(result, draft)
            progress("writing step" if "step" in formats else "writing the report")
        design_file = write_design_file(result.design, draft, folder)
        files = sorted({*files_in(draft), design_file})
        result = _with_files(result, folder, [*files, "report.html"] if "html" in formats else files)
        if "html" in formats:
            progress("writing the report")
            import_module("gearcad.report.html").write(result, draft)
        text = json.dumps(result.as_dict(), indent=1, allow_nan=False)
        (draft / "report.json").write_text(text + "\n", encoding="utf-8")
    return result


def _with_files(result: Result, folder: Path, files: list[str]) -> Result:
    split = [(name, *name.rpartition(".")[::2]) for name in files]
    part_files = {
        part.name: {ending: name for name, stem, ending in split if stem == f"parts/{part.name}"}
        for part in result.drive.parts
    }
    return replace(result, folder=folder, files=(*files, "report.json"), part_files=part_files)
