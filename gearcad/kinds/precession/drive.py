"""This module turns the design of a precession reducer into the plain model of a drive."""

from functools import cache, partial
from typing import Any

from gearcad.designs.base import friction_of
from gearcad.errors import InputError
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.findings import cone_findings, cylinder_findings, hobbing_findings, need_repair
from gearcad.kinds.precession.gearing import keys_of, left_out
from gearcad.kinds.precession.layout import Layout
from gearcad.kinds.precession.meshes import MountedPair
from gearcad.kinds.precession.pair_cures import keys_text
from gearcad.kinds.precession.plots import cone_plots
from gearcad.kinds.precession.reducer_cures import sound_keys
from gearcad.kinds.precession.schemes import Reducer, reducer_of, scheme_of
from gearcad.kinds.precession.tables import cone_tables
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.region import offset_region
from gearcad.kinematics.willis import Linkage, Speeds, solve_speeds
from gearcad.model.drive import Drive
from gearcad.model.findings import Finding
from gearcad.model.tables import DeferredRows


def linkage(design: PrecessionDesign) -> Linkage:
    """Return the scheme's Willis equations, with its usual input, output and fixed members."""
    for satellite, ring in zip(design.teeth.satellite, design.teeth.ring, strict=True):
        # One row of a 2kh may be a coupling, but with two the output would stand still.
        if ring < satellite or (ring == satellite and all(map(design.is_coupling, range(design.rows)))):
            cause = f"a ring of {ring} teeth cannot hold a satellite of {satellite}"
            if ring == satellite:
                cause = f"a ring and a satellite of {ring} teeth are a coupling, which reduces nothing"
            raise InputError("teeth.ring", cause, f"use {satellite + 1} teeth or more")
    return scheme_of(design).linkage(design)


def assemble(design: PrecessionDesign, linkage: Linkage, speeds: Speeds) -> Drive:
    """Return the bare reducer, moving at the given speeds."""
    reducer = _reducer(design)
    instances = reducer.instances(speeds)
    pairs = reducer.mounted_pairs(instances)
    repair = cache(lambda: sound_keys(design))
    findings = [finding for mounted in pairs for finding in cone_findings(mounted, lambda: _advice(repair()))]
    mended = repair() if need_repair(findings) else None
    findings += [finding for mounted in pairs for finding in hobbing_findings(mounted)]
    sound = not any(finding.severity == "error" for finding in findings)
    return Drive(
        linkage=linkage,
        speeds=speeds,
        parts=reducer.parts(),
        instances=instances,
        meshes=reducer.meshes(instances, friction_of(design)),
        diameter=reducer.gearing.diameter,
        length=reducer.top - reducer.bottom,
        findings=(*findings, *_cylinder_findings(reducer), *_chosen(design, reducer, sound)),
        flank_cut_away=not all(generated_teeth(pair).clean for pair in reducer.gearing.pairs),
        details={
            "scheme": design.scheme,
            "nutation": reducer.rows[0].pair.nutation,
            "precession_centre": reducer.centre,
            "repairs": [{"text": keys_text(mended), "keys": mended}] if mended else [],
            "clean_regions": DeferredRows(
                lambda: ({"cone": mounted.label} | offset_region(mounted.pair).as_dict() for mounted in pairs)
            ),
        },
        tables=(*cone_tables(pairs), reducer.crank_table()),
        plots=tuple(plot for each in pairs for plot in cone_plots(each, [partial(offset_region, each.pair)])),
        steps=(*reducer.steps(), *reducer.mounting_steps(instances)) if sound else (),
        couplings=reducer.couplings(),
        link_makers=reducer.link_makers(),
        shaking=(partial(reducer.shaking, speeds),) if speeds["crank"] else (),
    )


def mounted_pairs(design: PrecessionDesign) -> list[MountedPair]:
    """Return the reducer's pairs, without working out the rest of it."""
    speeds = solve_speeds(linkage(design))
    reducer = _reducer(design)
    return reducer.mounted_pairs(reducer.instances(speeds))


def _reducer(design: PrecessionDesign) -> Reducer:
    """Where the faces have no place at all, the error gives a placement that was tried and works."""
    try:
        return reducer_of(design)
    except InputError as error:
        if error.key not in ("offset", "nutation") or not (keys := sound_keys(design)):
            raise
        key = error.key if design.offset else "nutation"
        raise InputError(key, error.cause, f"set {keys_text(keys)}") from None


def _cylinder_findings(layout: Layout) -> list[Finding]:
    names = (row.ring if row.cone_is_satellite else "satellite" for row in layout.rows)
    return [
        finding
        for name, row in zip(names, layout.rows, strict=True)
        for finding in cylinder_findings(name, row.pair)
    ]


def _chosen(design: PrecessionDesign, layout: Layout, sound: bool) -> list[Finding]:
    if not (missing := left_out(design)):
        return []
    outcome = (
        "chosen for whole flanks and the least size" if sound else "set as usual, since no choice was sound"
    )
    message = f"{', '.join(missing)}: {outcome}. In full: {keys_text(keys_of(design, layout.gearing))}."
    return [Finding("placement-chosen", "info", message, "Give these keys to choose your own.")]


def _advice(keys: dict[str, Any] | None) -> str:
    if keys:
        return f"Set {keys_text(keys)}."
    return "No placement of these teeth is sound: `gearcad design` finds others."
