"""These tables give the forces that a drive's shafts and bearings take."""

from collections.abc import Sequence
from dataclasses import asdict
from math import pi

from gearcad.model.drive import Drive
from gearcad.model.tables import DeferredRows, Table
from gearcad.rating.meshes import RatedMesh


def force_table(meshes: Sequence[RatedMesh], torque: float) -> Table | None:
    """List each mesh's forces on both of its wheels, at an output torque in N·m."""
    rows = tuple(
        {"mesh": " / ".join(rated.mesh.between), "wheel": wheel}
        | {key: value * rated.load * torque for key, value in asdict(force).items()}
        for rated in meshes
        for wheel, force in zip(rated.mesh.between, rated.mesh.forces, strict=False)
    )
    columns = {
        "mesh": "Mesh",
        "wheel": "On",
        "tangential": "Tangential, N",
        "radial": "Radial, N",
        "axial": "Axial, N",
        "tilting": "Tilting moment, N·m",
    }
    note = (
        "Means over a pitch, in each wheel's own axes, without friction or load factors. The radial force "
        "lies in the plane of the two axes; the moment is about the middle of the face. A coupling's forces "
        "act on opposite sides, and leave only the moment."
    )
    return (
        Table("mesh_forces", f"Forces of the meshes at {torque:.3g} N·m", columns, rows, note)
        if rows
        else None
    )


def shaking_table(drive: Drive, input_speed: float) -> Table | None:
    """List the force and the couple that go round with each crank, at an input speed in rpm."""

    def rows() -> list[dict[str, str | float]]:
        found: list[dict[str, str | float]] = []
        for each in (each for make in drive.shaking for each in make()):
            speed = abs(float(drive.speeds[each.member])) * input_speed
            square = (speed * pi / 30) ** 2
            force = round(abs(each.unbalance), 9) * square / 1e3
            found.append(
                {
                    "of": each.name,
                    "speed": speed,
                    "force": force,
                    "couple": round(abs(each.couple), 9) * square / 1e6,
                }
            )
        return found

    columns = {"of": "Of", "speed": "Crank, rpm", "force": "Force, N", "couple": "Couple, N·m"}
    note = (
        "Both go round with the crank, and grow with the square of its speed. The couple is about the "
        "satellite's centre of mass. Parts are taken as solid rings, so weights leave up to about a tenth "
        "more than is shown; printed infill changes the masses too."
    )
    return Table("shaking", "Shaking", columns, DeferredRows(rows), note) if drive.shaking else None
