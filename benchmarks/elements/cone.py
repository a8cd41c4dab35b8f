"""CalculiX loads a cone's solid, in gmsh's tetrahedra, with the forces that `stress` found on its teeth.

Nothing but the forces and the depth at which the rim is held comes from gearcad's own finite elements.
"""

import tempfile
from pathlib import Path

import cadquery
import gmsh
import numpy as np
from scipy.spatial import KDTree

from elements.solver import node_set, rows, solve
from gearcad.loaded.bricks import REACH
from gearcad.solids.modelling import solid_of

_TEETH = 7
_EDGES = ([0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3])
_SIDE = 1
"""The cone is the mesh's second wheel."""


def _on_part(row, tooth, points):
    plane = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * row.pitch * tooth)
    return np.stack([plane.real, plane.imag, points[..., 2]], axis=-1) @ row.mirror[:3, :3]


def _held_radii(row):
    return np.abs(row.flank.points[[0, -1], 0]) + (row.rim if row.flank.internal else -row.rim)


def _sector(shape, row, middle):
    """Cut some teeth out of the solid, with the rim as deep as it is held."""
    bottom, top = row.face
    held = cadquery.Solid.makeCone(*_held_radii(row), top - bottom, (0, 0, bottom))
    reach = 4 * _held_radii(row).max() * np.exp(1j * (middle + _TEETH / 2 * row.pitch * np.array([-1, 0, 1])))
    corners = [(0, 0), *((point.real, point.imag) for point in reach)]
    wedge = cadquery.Workplane().workplane(offset=bottom).polyline(corners).close().extrude(top - bottom)
    piece = solid_of(shape).intersect(wedge.val())
    return piece.intersect(held) if row.flank.internal else piece.cut(held)


def _tetrahedra(solid, module, peak):
    """Return nodes and quadratic tetrahedra, finest round the peak of the stress."""

    def size(_dimension, _tag, x, y, z, _size):
        across = np.hypot(x - peak[0], y - peak[1])
        return module * min(0.07 + 0.2 * np.hypot(across, z - peak[2]) / module, 0.18 + 0.1 * across / module)

    with tempfile.TemporaryDirectory() as folder:
        solid.exportBrep(str(Path(folder, "sector.brep")))
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(Path(folder, "sector.brep")))
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 8)
    gmsh.option.setNumber("Mesh.MeshSizeMin", 0.07 * module)
    gmsh.model.mesh.setSizeCallback(size)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    tags, places, _ = gmsh.model.mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 3))
    nodes[tags] = places.reshape(-1, 3)
    elements = gmsh.model.mesh.getElementsByType(11)[1].reshape(-1, 10)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]]
    skin = np.unique(gmsh.model.mesh.getElementsByType(9)[1])
    # A few large tetrahedra fold over where they are bent round a fillet, and get straight edges.
    for _ in range(5):
        tags = gmsh.model.mesh.getElementsByType(11)[0]
        for element in elements[gmsh.model.mesh.getElementQualities(tags, "minSJ") < 0.15]:
            for middle, ends in zip(element[4:], _EDGES, strict=True):
                nodes[middle] = nodes[element[ends]].mean(axis=0)
                gmsh.model.mesh.setNode(middle, nodes[middle], [])
    gmsh.finalize()
    return nodes, elements.astype(int), skin.astype(int)


def _nodal_forces(position, nodes, skin):
    """Spread each cell's force along its slice, and give it to the nearest nodes of the surface."""
    row, contact = position.mesh.engagement.rows[_SIDE], position.contact
    loaded = contact.forces > 0
    tooth, share, z, length, force = (
        values[loaded][:, None]
        for values in (
            contact.cells.teeth[_SIDE],
            contact.cells.shares[_SIDE],
            contact.cells.heights[_SIDE],
            contact.lengths,
            contact.forces,
        )
    )
    along = np.linspace(-0.45, 0.45, 10)
    points, normals = (_on_part(row, tooth, v) for v in row.flank.at(share, z + length * along))
    forces = np.zeros_like(nodes)
    np.add.at(forces, skin[KDTree(nodes[skin]).query(points)[1]], -normals * force[..., None] / len(along))
    return forces


def _surface_tension(stresses, elements, nodes):
    """Extrapolate from the four integration points to the corners, and average at each node."""
    at_points = stresses[:, 2:].reshape(-1, 4, 6)
    corners = np.sqrt(5) * (at_points - at_points.mean(axis=1, keepdims=True)) + at_points.mean(
        1, keepdims=True
    )
    total = np.zeros((len(nodes), 6))
    np.add.at(total, elements[:, :4], corners)
    mean = total / np.maximum(np.bincount(elements[:, :4].ravel(), minlength=len(nodes)), 1)[:, None]
    return np.linalg.eigvalsh(mean[:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]])[:, -1]


def compared(shape, cycle):
    """Return the cone's root stress in MPa and a tip's deflection in µm: each as ours, and as CalculiX's."""
    position = max(cycle.positions, key=lambda position: position.root_stress[_SIDE])
    compliance, material = cycle.mesh.compliances[_SIDE], cycle.mesh.materials[_SIDE]
    row, tension = compliance.teeth, position.root_tension(_SIDE)
    tooth, point = np.unravel_index(tension.argmax(), tension.shape)
    peak = _on_part(row, tooth, compliance.root_points[point])
    # The far corner of the tip, at mid-face, lies clear of the dent under the load.
    corner = row.back.at(np.array(1.0), np.mean(row.face))[0]
    own = np.linalg.norm(compliance.bricks.nodes - corner, axis=1).argmin()
    corner = _on_part(row, tooth, compliance.bricks.nodes[own])
    loads = cycle.mesh.gathered(_SIDE, position.contact)[(tooth - np.arange(-REACH, REACH + 1)) % row.count]
    moved = np.einsum("tac,tc->a", compliance.displacements[:, :, own], loads) / material.elastic_modulus

    tip = _on_part(row, tooth, np.array([row.tips[0].real, row.tips[0].imag, 0.0]))
    nodes, elements, skin = _tetrahedra(_sector(shape, row, np.arctan2(tip[1], tip[0])), row.module, peak)
    radii = np.hypot(nodes[:, 0], nodes[:, 1])
    held = skin[np.abs(radii - np.interp(nodes[:, 2], row.face, _held_radii(row)))[skin] < 1e-3]
    forces = _nodal_forces(position, nodes, skin)
    near = np.linalg.norm(nodes - peak, axis=1) < 0.6 * row.module
    rooted = np.flatnonzero(near[elements].any(axis=1))
    displacement, stresses = solve(
        rows("*NODE", ([int(n), *map(float, nodes[n])] for n in np.unique(elements))),
        rows("*ELEMENT, TYPE=C3D10, ELSET=ALL", ([n, *e] for n, e in enumerate(elements.tolist(), 1))),
        rows("*ELSET, ELSET=ROOT", ([int(n) + 1] for n in rooted)),
        node_set("HELD", held),
        node_set("TIP", [skin[np.linalg.norm(nodes[skin] - corner, axis=1).argmin()]]),
        f"*MATERIAL, NAME=GEAR\n*ELASTIC\n{material.elastic_modulus}, {material.poisson_ratio}",
        "*SOLID SECTION, ELSET=ALL, MATERIAL=GEAR\n*STEP\n*STATIC\n*BOUNDARY\nHELD, 1, 3",
        rows("*CLOAD", ([int(n), int(a) + 1, float(forces[n, a])] for n, a in np.argwhere(forces))),
        "*NODE PRINT, NSET=TIP\nU\n*EL PRINT, ELSET=ROOT\nS\n*END STEP",
    )
    theirs = _surface_tension(stresses, elements[rooted], nodes)[near].max()
    return (tension.max(), theirs), (1000 * np.linalg.norm(moved), 1000 * np.linalg.norm(displacement[0, 1:]))
