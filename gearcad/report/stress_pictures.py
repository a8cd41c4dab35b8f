"""The pictures of a mesh under load: its contact pattern, its section, and its cycle."""

from base64 import b64encode
from dataclasses import dataclass
from io import BytesIO
from itertools import cycle as in_turn

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from gearcad.loaded.cycle import Cycle
from gearcad.loaded.fields import pattern_of, sections_of
from gearcad.loaded.result import MeshStress
from gearcad.model.plots import Plot, Series, Tone

_SIZE = (5.4, 3.9)
_TONES: tuple[Tone, ...] = ("first", "second", "good", "accent")


@dataclass(frozen=True, kw_only=True)
class Picture:
    """A field of colours is too fine for the page's own plots, and goes in as a PNG."""

    title: str
    note: str
    figure: Figure

    @property
    def address(self) -> str:
        """Return the picture as a data address."""
        data = BytesIO()
        self.figure.savefig(data, format="png", dpi=170, metadata={"Software": None})
        return f"data:image/png;base64,{b64encode(data.getvalue()).decode('ascii')}"


def pictures_of(mesh: MeshStress) -> list[Picture]:
    """Draw the contact pattern, the same with any suggested relief, and the section."""
    cycles = [mesh.cycle, *([mesh.cure.cycle] if mesh.cure else [])]
    most = 1.25 * max(cycle.contact_stress for cycle in cycles)
    note = "The greatest pressure at each place through the cycle. Grey never touches; red is edge contact."
    pictures = [Picture(title=f"Contact on {mesh.between[0]}", note=note, figure=_pattern(mesh.cycle, most))]
    if mesh.cure:
        keys = ", ".join(f"{key} = {amount:g}" for key, amount in mesh.suggested_keys.items())
        figure = _pattern(mesh.cure.cycle, most)
        pictures.append(
            Picture(title="Contact with the suggested relief", note=f"With {keys}.", figure=figure)
        )
    return [*pictures, _section(mesh)]


def _pattern(cycle: Cycle, most: float) -> Figure:
    pattern = pattern_of(cycle)
    figure = Figure(figsize=_SIZE, layout="constrained")
    axes = figure.subplots()
    colours = colormaps["viridis"].with_extremes(over="#d81e1e", bad="#e4e8ec")
    drawn = axes.pcolormesh(*pattern, cmap=colours, vmin=0.0, vmax=most)
    axes.invert_yaxis()
    axes.set(xlabel="along the face (mm)", ylabel="along the profile, from the tip (mm)")
    figure.colorbar(drawn, label="pressure (MPa)", extend="max")
    return figure


def _section(mesh: MeshStress) -> Picture:
    position, sections = sections_of(mesh.cycle)
    most = max(position.root_stress)
    figure = Figure(figsize=_SIZE, layout="constrained")
    axes = figure.subplots()
    corners = np.arange(9).reshape(3, 3)
    cells = np.stack([corners[:-1, :-1], corners[1:, :-1], corners[1:, 1:], corners[:-1, 1:]], axis=-1)
    halves = cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    for points, stresses in sections:
        triangles = (halves + 9 * np.arange(len(points))[:, None, None]).reshape(-1, 3)
        grid = Triangulation(points.real.ravel(), points.imag.ravel(), triangles)
        # A wide stroke under the colours leaves only the outline of the teeth.
        axes.triplot(grid, color="#1b232c", linewidth=1.2, zorder=0)
        drawn = axes.tripcolor(
            grid, stresses.ravel(), shading="gouraud", cmap="coolwarm", vmin=-most, vmax=most
        )
    axes.plot(0.0, 0.0, "o", color="#1b232c", markerfacecolor="none", markersize=9)
    reach = 6.0 * mesh.model.mesh.module
    axes.set(xlim=(-reach, reach), ylim=(-0.8 * reach, 0.8 * reach), aspect="equal", xlabel="mm", ylabel="mm")
    figure.colorbar(drawn, label="principal stress (MPa)", extend="both")
    note = (
        f"At an input angle of {position.contact.angle:.3g}°, through the greatest root stress, which is "
        f"ringed: {most:.3g} MPa in {mesh.between[int(np.argmax(position.root_stress))]}. Red is tension. "
        "The peak under a contact is smoothed, and the teeth are drawn unloaded."
    )
    return Picture(title="Stress in the section", note=note, figure=figure)


def plots_of(mesh: MeshStress) -> list[Plot]:
    """Plot the load's share among the pairs, and the transmission error."""
    cycle = mesh.cycle
    along = "through the cycle (pitches)"
    forces = [position.contact.pair_forces for position in cycle.positions]
    waves = cycle.mesh.engagement.waves
    shares = []
    for tooth, tone in zip(sorted(set().union(*forces)), in_turn(_TONES), strict=False):
        percent = [100 * pairs.get(tooth, 0.0) / sum(pairs.values()) / waves for pairs in forces]
        shares.append(Series(np.column_stack([_phases(cycle), percent]), tone=tone))
    errors = [Series(np.column_stack([_phases(cycle), cycle.errors]), "as designed")]
    if mesh.cure:
        relieved = np.column_stack([_phases(mesh.cure.cycle), mesh.cure.cycle.errors])
        errors.append(Series(relieved, "with the suggested relief", "dashed", "good"))
    each = f"Each line is one pair of teeth. A pitch is {cycle.period:.4g}° of the input."
    lag = f"How far {mesh.between[1]} departs from its place along the line of action, from its least."
    return [
        Plot(
            "load-share",
            "Share of the load",
            along,
            "share of the normal force (%)",
            tuple(shares),
            note=each,
        ),
        Plot("transmission-error", "Transmission error", along, "error (µm)", tuple(errors), note=lag),
    ]


def _phases(cycle: Cycle) -> list[float]:
    return [position.contact.angle / cycle.period for position in cycle.positions]
