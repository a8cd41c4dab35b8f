"""Every drive has tables of gear geometry, inspection sizes and meshes."""

from dataclasses import replace
from typing import Any

from gearcad.evaluation import Evaluation
from gearcad.model.drive import Drive
from gearcad.model.tables import Table
from gearcad.teeth.inspection import inspection_sizes
from gearcad.teeth.involute import Gear
from gearcad.teeth.root import generated_root

_GEARS = {
    "name": "Gear",
    "teeth": "Teeth",
    "module": "Module",
    "helix_angle": "Helix °",
    "shift": "Shift",
    "reference_diameter": "Reference Ø",
    "base_diameter": "Base Ø",
    "tip_diameter": "Tip Ø",
    "root_diameter": "Root Ø",
    "tip_thickness": "Tip thickness",
}
_MODIFICATIONS = {"tip_relief": "Tip relief", "relief_diameter": "Relief from Ø", "lead_crowning": "Crowning"}
_INSPECTION = {
    "name": "Gear",
    "span_teeth": "Span teeth",
    "span": "Span",
    "pin": "Pin or ball Ø",
    "over_pins": "Over pins or balls",
    "chordal_thickness": "Chord",
    "chordal_height": "Chord height",
}
_MESHES = {
    "name": "Mesh",
    "module": "Module",
    "centre_distance": "Centre distance",
    "contact_ratio": "Contact ratio",
    "backlash": "Backlash",
    "measured_backlash": "Measured",
    "clearance": "Least gap",
}


def tables_of(result: Evaluation) -> tuple[Table, ...]:
    """Return every table of a result that has rows."""
    tables = (*gear_tables(result.drive), _mesh_table(result), *result.drive.tables)
    return tuple(table for table in tables if table.rows)


def gear_tables(drive: Drive) -> tuple[Table, Table]:
    """Tabulate the geometry and the inspection sizes of each row of involute teeth."""
    gears = [
        (
            {"name": part.name if len(part.rows) == 1 else f"{part.name} row {number}", "part": part.name},
            row.gear,
            row.helix_width,
        )
        for part in drive.parts
        for number, row in enumerate(part.rows, 1)
        if row.gear
    ]
    note = (
        "Backlash is included. Measure a ring over its spaces or between pins, and helical teeth with balls. "
        "A span that does not fit on the face is left out."
    )
    rows = tuple(name | _geometry(gear) for name, gear, _ in gears)
    geometry = Table("gears", "Gear geometry (mm)", _GEARS, rows)
    if any(gear.is_modified for _, gear, _ in gears):
        remark = (
            "Relief and crowning are parabolas, off each flank. The tip thickness is the least on the face."
        )
        geometry = replace(geometry, columns=_GEARS | _MODIFICATIONS, note=remark)
        note += " The sizes hold at mid-face, and spans and pins keep off the tip relief."
    return (
        geometry,
        Table(
            "inspection",
            "Inspection sizes (mm)",
            _INSPECTION,
            tuple(name | inspection_sizes(gear, width) for name, gear, width in gears),
            note,
        ),
    )


def _geometry(gear: Gear) -> dict[str, Any]:
    root = generated_root(gear)
    return {
        "teeth": gear.teeth,
        "internal": gear.internal,
        "module": gear.module,
        "pressure_angle": gear.rack.pressure_angle,
        "helix_angle": gear.helix_angle + 0.0,
        "shift": gear.shift + 0.0,
        "reference_diameter": 2 * gear.reference_radius,
        "base_diameter": 2 * gear.base_radius,
        "tip_diameter": 2 * gear.tip_radius,
        "root_diameter": 2 * root.root_radius,
        "form_diameter": 2 * root.form_radius,
        "tip_thickness": gear.tip_thickness,
        "tip_shortening": gear.tip_shortening,
        "tip_relief": gear.tip_relief,
        "relief_diameter": 2 * gear.relief_radius if gear.tip_relief else None,
        "lead_crowning": gear.lead_crowning,
    }


def mesh_entries(result: Evaluation) -> list[dict[str, Any]]:
    """Describe each mesh as designed and, after a check, as measured."""
    swept = {pair.between: pair for pair in result.sweep.pairs} if result.sweep else {}
    entries = []
    for mesh in result.drive.meshes:
        entry = {
            "between": list(mesh.between),
            "teeth": list(mesh.teeth),
            "module": mesh.module,
            "backlash": mesh.backlash,
            "centre_distance": mesh.centre_distance,
            "contact_ratio": mesh.contact_ratio,
        }
        if pair := swept.get(mesh.between):
            entry |= {"measured_backlash": pair.backlash, "clearance": pair.clearance}
        entries.append(entry | mesh.details)
    return entries


def _mesh_table(result: Evaluation) -> Table:
    rows = tuple(entry | {"name": " / ".join(entry["between"])} for entry in mesh_entries(result))
    columns = {key: title for key, title in _MESHES.items() if any(row.get(key) is not None for row in rows)}
    return Table("meshes", "Meshes (mm)", columns, rows)
