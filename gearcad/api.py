"""Offers what the commands do, as functions. Units are mm, degrees, N·m, rpm, MPa, hours and kg."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearcad.designs.base import Design
from gearcad.designs.files import design_keys, design_text
from gearcad.designs.parsing import design_tables, parse_design
from gearcad.designs.sections import parse_section
from gearcad.errors import InputError, unknown_name
from gearcad.evaluation import with_check
from gearcad.export.folder import require_replaceable, safe_name, save_text
from gearcad.kinds import KINDS
from gearcad.kinematics.transforms import Array
from gearcad.model.positions import EnvelopeJob, SuccessivePositions
from gearcad.pipeline import drive_of
from gearcad.progress import Progress, silent
from gearcad.repairs.search import offering_repairs
from gearcad.result import Result
from gearcad.shapes import Shape
from gearcad.synthesis.candidate import Candidate
from gearcad.synthesis.request import Request
from gearcad.synthesis.search import find_designs

if TYPE_CHECKING:
    import cadquery
    import trimesh
    from matplotlib.figure import Figure

    from gearcad.loaded.result import StressResult
    from gearcad.tolerances.results import ToleranceStudy

FilePath = str | PathLike[str]
Source = Design | Candidate | FilePath
USUAL_POSITIONS = 61
_HTML_COMMENT = "<!-- {} -->"


def load(path: FilePath) -> Design:
    """Reads a design file.

    Args:
        path: The TOML file. A design without a `name` takes the file's.

    Raises:
        InputError: The file cannot be read, or a key is wrong. Its `repairs` are changes that work.
    """
    keys = design_keys(Path(path))
    with offering_repairs(keys):
        return parse_design(keys)


def save(source: Source, path: FilePath) -> None:
    """Writes a design file.

    Args:
        source: A design, a candidate, or the path of a design file.
        path: The file to write. It replaces only one that gearcad wrote and nobody changed since.

    Raises:
        GearcadError: Another file is in the way, or the file cannot be written.
    """
    save_text(Path(path), design_text(_design(source), Path(path).parent), "# {}")


def design(kind: str, ratio: float | str | Fraction, **options: Any) -> list[Candidate]:
    """Returns the designs that meet a request, best first. None has an error.

    Args:
        kind: "pair", "planetary", "stepped", "wolfrom", "train", "precession", "wave" or "cycloid"; or
            "auto" for the best of each.
        ratio: The input's speed over the output's, without its sign, such as 25, "25:1" or "9/2".
        **options: Any of the following. One that the kind has no use for is refused.

    Keyword Args:
        tolerance: The allowed error of the ratio, in per cent; 1 by default.
        direction: "same" or "reverse", for the way that the output turns; either by default.
        torque: The output torque that every link carries continuously, in N·m; none by default.
        peak_torque: The output torque that every link survives once, in N·m; none by default.
        speed: The input's speed, in rpm; 1000 by default.
        material: The gears' material. By default it is steel, or pla for a printing process.
        process: "fdm", "sla", "sls", "machined", or the path of a profile; by default no allowances.
        motor: A motor's name, such as "nema17", or "shaft", for a whole gearbox; by default bare gears.
        max_outside_diameter: The limit on the housing's diameter, in mm; none by default.
        max_length: The limit on the length of the box without its motor, or of the gears, in mm; none
            by default.
        max_diameter: The limit on the diameter over the teeth, in mm; none by default.
        module: The module, in mm; by default the search chooses.
        face_width: The width of each row of teeth, in mm; by default the search chooses.
        backlash: The play of each mesh, in mm; by default the process's, or 0.05 modules.
        planets: The number of planets or satellites; by default the search chooses.
        min_teeth: The fewest teeth on any gear; by default the kind's usual bound.
        max_teeth: The most teeth on any gear; by default the kind's usual bound.
        unshifted: Whether profile shifts are ruled out; False by default.
        method: "yakovlev", "abdulin" or "abramov", to follow a paper; by default gearcad's own search.
        scheme: "james", "khv" or "2kh", for a precession reducer; by default all three are compared.
        stages: The number of stages of a train; by default the fewest that will do.
        objective: "diameter", "mass", "efficiency" or "error", to rank by; "diameter" by default.
        pareto: Whether to list the designs that no other beats on every objective; False by default.
        top: The most designs to return; 10 by default, or 5 for one kind with a motor.

    Raises:
        NoDesignError: Nothing meets the request. It names the limit, and nearby requests that can be met.
        InputError: An option is wrong.
    """
    return find_designs(kind, parse_section(Request, {"ratio": ratio} | options))


def analyze(source: Source) -> Result:
    """Returns the geometry, speeds, torques, efficiency, strength and findings, without modelling a solid.

    A faulty design raises nothing: look at the result's `ok`, `findings` and `repairs`.

    Args:
        source: A design, a candidate, or the path of a design file.

    Raises:
        InputError: The design cannot be modelled at all. Its `repairs` are changes that work.
    """
    chosen = _design(source)
    with offering_repairs(design_tables(chosen)):
        return Result(chosen, drive_of(chosen))


def check(source: Source, parts: Mapping[str, FilePath] | None = None, progress: Progress = silent) -> Result:
    """Returns the analysis, with the check for overlap, play and assembly through the whole motion.

    Args:
        source: A design, a candidate, or the path of a design file.
        parts: Your own STEP or STL files, by the names of the parts that they replace; none by default.
            Each is in its part's own frame, and an STL file is in mm.
        progress: This is called with a few words at each step; by default nothing is printed.
    """
    return with_check(analyze(source), parts, progress)


def tolerance(source: Source, progress: Progress = silent) -> "ToleranceStudy":
    """Returns the chance that the drive binds when it is made with errors, and the backlash that prevents it.

    The errors are those of the design's [tolerance] table, or else of its process. The draws are seeded, so
    a design always gives the same figures.

    Args:
        source: A design, a candidate, or the path of a design file.
        progress: This is called with a few words at each step; by default nothing is printed.

    Raises:
        InputError: The design cannot be modelled, or has no teeth in mesh.
    """
    from gearcad.tolerances.study import study_of

    result = analyze(source)
    return study_of(result.design, result.drive, progress)


def build(
    source: Source,
    out_dir: FilePath | None = None,
    formats: str | Iterable[str] | None = None,
    check: bool = True,
    *,
    mesh_tolerance: float = 0.01,
    pcurves: bool = False,
    progress: Progress = silent,
) -> Result:
    """Checks a design and writes its files, even if it is faulty. The result lists them.

    Args:
        source: A design, a candidate, or the path of a design file.
        out_dir: The folder to write; output/<name> by default.
        formats: The formats to write, as a list or with commas, such as "step,stl". By default they are
            all but "plots". report.json and design.toml are always written.
        check: Whether to run the check; True by default.
        mesh_tolerance: How far STL and 3MF may lie from the solids: 0.001 to 0.5 mm; 0.01 by default.
        pcurves: Whether STEP gets surface curves, which some readers need; False by default.
        progress: This is called with a few words at each step; by default nothing is printed.

    Raises:
        GearcadError: The files cannot be written, or one of yours is in the way. Earlier output stays.
    """
    from gearcad.export.formats import chosen_formats, write_build

    names = chosen_formats(formats)
    _require_mesh_tolerance("--mesh-tolerance", mesh_tolerance)
    if pcurves and "step" not in names:
        raise InputError("--pcurves", "no STEP file is to be written", "add step to --formats")
    result = replace(analyze(source), mesh_tolerance=mesh_tolerance)
    folder = Path("output", safe_name(result.design.title)) if out_dir is None else Path(out_dir)
    return write_build(result, folder, names, check, pcurves, progress)


def stress(source: Source, report: FilePath | None = None, *, progress: Progress = silent) -> "StressResult":
    """Returns the teeth's stresses, edge contact and stiffness under load, by finite elements.

    It works at the torque under [load], or else at the rated torque, and takes some seconds for each mesh.

    Args:
        source: A design, a candidate, or the path of a design file.
        report: An HTML file to write, with pictures of the contact and the stress; none by default.
        progress: This is called with a few words at each step; by default nothing is printed.

    Raises:
        InputError: Nothing meshes, the teeth interfere, or the torque is far more than they can carry.
        GearcadError: The report cannot be written, or a file of yours is in the way.
    """
    from gearcad.loaded.analysis import stress_of

    path = None if report is None else Path(report)
    if path:
        if path.suffix.lower() not in (".html", ".htm"):
            raise InputError("--output", f"the report is a web page, not '{path}'", "end its name in .html")
        require_replaceable(path, _HTML_COMMENT)
    analysed = analyze(source)
    if analysed.interference:
        cause = "they interfere, so they have no contact to load"
        raise InputError("teeth", cause, "apply one of the repairs that 'gearcad analyze' offers")
    result = stress_of(analysed.design, analysed.drive, progress)
    if path:
        from gearcad.report.stress_page import stress_html

        progress("drawing the report")
        save_text(path, stress_html(result), _HTML_COMMENT)
    return replace(result, report=path)


def motion(source: Source, angle: float) -> dict[str, Array]:
    """Returns each instance's 4×4 placement, from its part's frame to the world, in mm, by its name.

    Args:
        source: A design, a candidate, or the path of a design file.
        angle: The angle of the input, in degrees.
    """
    _require_angle(angle)
    return {instance.name: instance.motion.at(angle) for instance in analyze(source).drive.instances}


def envelope(
    source: Source,
    plane: float | None = None,
    positions: int = USUAL_POSITIONS,
    interval: float | None = None,
    *,
    cone: str | None = None,
) -> SuccessivePositions:
    """Returns the successive positions of a precession pair's tooth in one plane, and their envelope.

    Args:
        source: A precession pair or reducer, as a design, a candidate, or the path of a design file.
        plane: The plane l2 across the cone, in mm from where the axes cross; by default its mid-face.
        positions: The number of evenly spaced positions, from 1 to 2000; 61 by default.
        interval: The interval Δx of the paper's method, in mm; by default the refined method is used.
        cone: The name of a reducer's cone, as the report gives it; by default the first.
    """
    chosen = _design(source)
    if not KINDS[chosen.kind].does("envelope"):
        kinds = " or ".join(name for name, kind in KINDS.items() if kind.does("envelope"))
        raise InputError(
            "kind", f"a '{chosen.kind}' has no cone to generate", f"use a design of kind {kinds}"
        )
    job: EnvelopeJob = KINDS[chosen.kind].job("envelope")
    return job.envelope(chosen, plane=plane, positions=positions, interval=interval, cone=cone)


def solid(source: Source, part: str) -> "cadquery.Solid":
    """Returns one part as a cadquery solid in its own frame, in mm, for further modelling.

    Args:
        source: A design, a candidate, or the path of a design file.
        part: The part's name, as report.json lists it.
    """
    shape = _shape(source, part)
    from gearcad.solids.modelling import solid_of

    return solid_of(shape)


def mesh(source: Source, part: str, *, mesh_tolerance: float = 0.01) -> "trimesh.Trimesh":
    """Returns one part as a closed trimesh mesh in its own frame, with the triangles of its STL file.

    Args:
        source: A design, a candidate, or the path of a design file.
        part: The part's name, as report.json lists it.
        mesh_tolerance: How far the triangles may lie from the solid: 0.001 to 0.5 mm; 0.01 by default.
    """
    _require_mesh_tolerance("mesh_tolerance", mesh_tolerance)
    from gearcad.tessellation import tessellate

    return tessellate(_shape(source, part), mesh_tolerance)


def scene(source: Source, angle: float = 0.0, *, mesh_tolerance: float = 0.01) -> "trimesh.Scene":
    """Returns the whole drive as a trimesh scene in mm, with a node for each instance.

    Args:
        source: A design, a candidate, or the path of a design file.
        angle: The angle of the input, in degrees; 0 by default. A flexspline is bent as it is at that angle.
        mesh_tolerance: How far the triangles may lie from the solids: 0.001 to 0.5 mm; 0.01 by default.
    """
    _require_angle(angle)
    _require_mesh_tolerance("mesh_tolerance", mesh_tolerance)
    from gearcad.export.scene import scene_of

    return scene_of(analyze(source).drive, angle, mesh_tolerance)


def figures(source: Source | Result) -> "dict[str, Figure]":
    """Returns the report's plots as matplotlib figures, by name.

    Args:
        source: A design, a candidate, the path of a design file, or a result. Only a checked result
            gives the plots of the check.
    """
    from gearcad.report import plots

    return plots.figures(source if isinstance(source, Result) else analyze(source))


def schema(kind: str | None = None) -> dict[str, Any]:
    """Returns the JSON Schema of a design file, with every key's description, bounds and default.

    Args:
        kind: The one kind that the schema accepts; by default it accepts all.
    """
    from gearcad.designs.schema import design_schema

    return design_schema(kind)


def _shape(source: Source, part: str) -> Shape:
    drive = analyze(source).drive
    names = [each.name for each in drive.parts]
    part = drive.present_name(part)
    if part not in names:
        raise unknown_name("part", "part", part, names)
    return drive.part(part).shape


def _require_angle(angle: float) -> None:
    if not isfinite(angle):
        raise InputError("angle", f"{angle} is no angle", "give a number of degrees")


def _require_mesh_tolerance(key: str, tolerance: float) -> None:
    if not 0.001 <= tolerance <= 0.5:
        raise InputError(key, f"{tolerance:g} is out of range", "use 0.001 to 0.5 mm")


def _design(source: Source) -> Design:
    if isinstance(source, Candidate):
        return source.design
    return source if isinstance(source, Design) else load(source)
