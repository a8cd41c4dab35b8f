"""scikit-fem assembles a sector's quadratic bricks, and SciPy solves them as one tooth of a row."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementHex1, ElementHex2, ElementHexS2, MeshHex1, MeshHex2

from gearcad.errors import GearcadError
from gearcad.kinematics.transforms import Array, rotation_z
from gearcad.loaded.sector import Sector

REACH = 2
"""A load moves the teeth up to this many pitches away."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Probe:
    """Matrices that turn values at the bricks' nodes into values and gradients at some points."""

    values: sparse.csr_array
    gradients: tuple[sparse.csr_array, ...]
    tangents: Array
    """The bricks' three directions at each point, as (point, xyz, direction)."""

    def strains(self, displacements: Array) -> Array:
        """Turn displacements (xyz, node, ...) into strains (xyz, xyz, point, ...)."""
        flat = displacements.reshape(*displacements.shape[:2], -1)
        gradient = np.array([[slope @ component for slope in self.gradients] for component in flat])
        return ((gradient + gradient.swapaxes(0, 1)) / 2).reshape(3, 3, -1, *displacements.shape[2:])


@dataclass(frozen=True, eq=False, kw_only=True)
class Bricks:
    """The bricks have 20 nodes, and a modulus of 1 MPa."""

    sector: Sector
    pitch: float
    poisson_ratio: float

    def _nodes_of(self, element: ElementHex1 | ElementHex2 | ElementHexS2) -> Array:
        """Return the sector's number of each of an element's nodes, as (node, brick)."""
        along, into, up = np.rint(2 * element.doflocs.T).astype(int)
        return self.sector.bricks[:, along, into, up].T

    @cached_property
    def _mesh(self) -> MeshHex2:
        corners = self._nodes_of(ElementHex1())
        used, numbers = np.unique(corners, return_inverse=True)
        points = np.ascontiguousarray(self.sector.nodes[used].T)
        mesh = MeshHex2.from_mesh(MeshHex1(points, np.ascontiguousarray(numbers.reshape(corners.shape))))
        places = np.zeros_like(mesh.doflocs)
        places[:, mesh.dofs.element_dofs] = self.sector.nodes.T[:, self._nodes_of(ElementHex2())]
        return MeshHex2(places, mesh.t)

    @cached_property
    def _basis(self) -> Basis:
        return Basis(self._mesh, ElementHexS2(), intorder=5)

    @cached_property
    def numbers(self) -> Array:
        """Return the sector's number of each node that the bricks use."""
        numbers = np.zeros(self._basis.N, dtype=int)
        numbers[self._basis.element_dofs] = self._nodes_of(ElementHexS2())
        return numbers

    @cached_property
    def nodes(self) -> Array:
        """Return the places (node, xyz)."""
        return self.sector.nodes[self.numbers]

    @property
    def lame(self) -> tuple[float, float]:
        """Return Lamé's λ and μ."""
        ratio = self.poisson_ratio
        return ratio / ((1 + ratio) * (1 - 2 * ratio)), 1 / (2 * (1 + ratio))

    def probe(self, bricks: Array, places: Array) -> Probe:
        """Look into some bricks, at the same places (3, n) of each. Points are listed brick by brick."""
        quadrature = (places, np.ones(places.shape[1]))
        basis = Basis(
            self._mesh, ElementHexS2(), elements=bricks, quadrature=quadrature, dofs=self._basis.dofs
        )
        shapes = [functions[0] for functions in basis.basis]
        count = len(bricks) * places.shape[1]
        rows = np.tile(np.arange(count), len(shapes))
        columns = np.repeat(basis.element_dofs, places.shape[1], axis=1).ravel()

        def matrix(entries: list[Array]) -> sparse.csr_array:
            return sparse.csr_array((np.ravel(entries), (rows, columns)), shape=(count, basis.N))

        return Probe(
            values=matrix([np.asarray(shape) for shape in shapes]),
            gradients=tuple(matrix([shape.grad[axis] for shape in shapes]) for axis in range(3)),
            tangents=np.moveaxis(basis.mapping.DF(places, bricks).reshape(3, 3, -1), -1, 0),
        )

    def _stiffness(self) -> sparse.csr_array:
        """Assemble isotropic elasticity from products of gradients, which is nine times less work."""
        volumes = self._basis.mapping.detDF(self._basis.X)
        if (volumes.min(axis=1) * volumes.max(axis=1) <= 0).any():
            raise GearcadError("the teeth are too oddly shaped to be divided into finite elements")
        products = {}
        for i in range(3):
            for j in range(i, 3):
                form = BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j])
                products[i, j] = form.assemble(self._basis)
                products[j, i] = products[i, j].T
        first, shear = self.lame
        trace = products[0, 0] + products[1, 1] + products[2, 2]
        blocks = [
            [first * products[i, j] + shear * (products[j, i] + (i == j) * trace) for j in range(3)]
            for i in range(3)
        ]
        return sparse.block_array(blocks, format="csr")

    def _tied(self, phase: complex) -> sparse.csr_array:
        """Return the map from free unknowns to all, where the next tooth moves as this one times `phase`."""
        count = len(self.numbers)
        index = np.full(len(self.sector.nodes), -1)
        index[self.numbers] = np.arange(count)
        behind, before = (index[cut][index[cut] >= 0] for cut in self.sector.cuts)
        free = np.flatnonzero(~np.isin(self.numbers, np.r_[self.sector.held, self.sector.cuts[1]]))
        follows = sparse.csr_array((np.ones(len(before)), (before, behind)), shape=(count, count))
        own = sparse.eye_array(count, format="csr")[:, free]
        turn = phase * rotation_z(self.pitch)[:3, :3]
        return (sparse.kron(np.eye(3), own) + sparse.kron(turn, follows[:, free])).tocsr()

    def displacements(self, forces: Array) -> Array:
        """Solve for forces (xyz, node, case) on one tooth, and return (tooth, xyz, node, case).

        The teeth are those from −REACH to REACH, each in its own frame. Cyclic symmetry gives the answer
        to a load on every fourth tooth, for the price of three single teeth.
        """
        stiffness = self._stiffness()
        loads = forces.reshape(-1, forces.shape[-1])
        waves = []
        for phase in (1, 1j, -1):
            tied = self._tied(phase)
            matrix = (tied.conj().T @ stiffness @ tied).tocsc()
            factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
            waves.append(tied @ factors.solve(tied.conj().T @ loads))
        alike, quarter, opposed = waves
        teeth = [(alike + 2 * (1j**n * quarter).real + (-1) ** n * opposed) / 4 for n in range(-2, 3)]
        # The tooth between two loaded ones owes half of its movement to each.
        teeth[0], teeth[-1] = teeth[0] / 2, teeth[-1] / 2
        return np.reshape(teeth, (len(teeth), *forces.shape))
