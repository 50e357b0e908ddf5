"""A plane mesh, or its fluid part, as an OpenFOAM mesh: one cell deep, or in layers along the tubes."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from finbank.cases.foam.foam_files import read_cells
from finbank.cases.foam.foam_mesh import FoamMesh, Kinds, Part, cyclic_kinds
from finbank.geometry.curves import Floats, Ints
from finbank.geometry.meshing.mesh import Mesh, signed_areas

SPLITTER = ("splitter", "splitter_back")  # the same edges, from their owners and from their neighbours


class PolyMesh(FoamMesh):
    """Faces are the plane mesh's edges: `internal` and `patches` hold their edge numbers in file order.

    Counts and arrays are those of the plane. In the files, each cell and face is repeated `layers` times.
    """

    def __init__(
        self,
        mesh: Mesh,
        part: Part,
        *,
        cyclic: bool,
        depth: float,
        splitter_from: float = math.inf,
        periodic: bool = False,
        layers: int = 1,
    ) -> None:
        """Behind `splitter_from`, the line y = 0 becomes a frictionless plate of no thickness.

        `cyclic` joins the top to the bottom, and `periodic` the outlet to the inlet.
        """
        self.mesh, self.cyclic, self.depth = mesh, cyclic, depth
        self.periodic, self.layers = periodic, layers
        self.cell_count = mesh.fluid_cells if part == "fluid" else len(mesh.cells)
        self.cells = slice(self.cell_count)
        edges = mesh.edges
        owned = edges.owner < self.cell_count
        inside = (edges.neighbour >= 0) & (edges.neighbour < self.cell_count)
        x, y = mesh.points[edges.points].transpose(2, 0, 1)
        split = inside & (np.abs(y).max(axis=1) < 1e-9 * np.ptp(y)) & (x.mean(axis=1) > splitter_from)
        internal = np.flatnonzero(inside & ~split)
        self.internal = internal[np.lexsort((edges.neighbour[internal], edges.owner[internal]))]
        found = {name: edges.find(pairs) for name, pairs in mesh.patches.items()} | {"fin": mesh.fin_surface}
        found = {name: faces[(owned & ~inside)[faces]] for name, faces in found.items()}
        found |= dict.fromkeys(SPLITTER, np.flatnonzero(split))
        self.patches = {name: faces for name, faces in found.items() if len(faces)}

    def face_lengths(self, patch: str) -> Floats:
        return self.mesh.lengths(self.mesh.edges.points[self.patches[patch]])

    def wall_distances(self, patch: str) -> Floats:
        return self.mesh.normal_distances(self.patches[patch], self.patch_cells(patch))

    def patch_cells(self, patch: str) -> Ints:
        return self.mesh.edges.owner[self.patches[patch]]

    @property
    def cell_areas(self) -> Floats:
        return signed_areas(self.mesh.points[self.mesh.cells[self.cells]])

    @property
    def centres(self) -> Floats:
        return self.mesh.centres[self.cells]

    @property
    def volumes(self) -> Floats:
        return self.cell_areas * self.depth

    @property
    def joined(self) -> list[tuple[str, str]]:
        return [("bottom", "top")] * self.cyclic + [("inlet", "outlet")] * self.periodic

    def layered(self, values: Any) -> Any:
        """Values of the plane's cells or faces, for all layers. One value stands for all as it is."""
        return np.repeat(values, self.layers, axis=0) if np.ndim(values) else values

    def read_layers(self, path: Path) -> Floats:
        """A field, indexed by cell of the plane and then by layer."""
        values = read_cells(path, self.cell_count * self.layers)
        return values.reshape(self.cell_count, self.layers, *values.shape[1:])

    def read_mean(self, path: Path) -> Floats:
        """A field, averaged along the tubes."""
        return self.read_layers(path).mean(axis=1)

    def by_edge(self, field: dict[Any, Any]) -> Floats:
        """A surface field of one layer, on every edge of the plane mesh."""
        values = np.zeros(len(self.mesh.edges.owner))
        values[self.internal] = field["internalField"]
        for name, faces in self.patches.items():
            values[faces] = field["boundaryField"][name].get("value", 0.0)
        return values

    def shift(self, first: str, second: str) -> Floats:
        """From a cyclic patch to its partner."""
        start, end = (self.mesh.points[self.mesh.patches[name][0]].mean(axis=0) for name in (first, second))
        return (end - start) * ([1, 0] if first == "inlet" else [0, 1])

    def write(self, folder: Path) -> None:
        used = np.flatnonzero(np.bincount(self.mesh.cells[self.cells].ravel()))
        sides, owners, neighbours = self._side_faces(used)
        rings = np.searchsorted(used, self.mesh.cells[self.cells])
        firsts, count = np.arange(self.cell_count) * self.layers, len(self.internal) * self.layers
        between = (firsts[:, None] + np.arange(self.layers - 1)).ravel()
        lids = (rings[:, None] + len(used) * np.arange(1, self.layers)[:, None]).reshape(-1, 4)
        owner, neighbour = (
            np.concatenate([owners[:count], between]),
            np.concatenate([neighbours, between + 1]),
        )
        order = np.lexsort((neighbour, owner))
        # Cyclic partners must start at matching corners.
        back = rings[:, ::-1] if self.layers == 1 else rings[:, [0, 3, 2, 1]]
        front = rings + len(used) * self.layers
        corners = np.vstack([np.vstack([sides[:count], lids])[order], sides[count:], back, front])
        owner = np.concatenate([owner[order], owners[count:], firsts, firsts + self.layers - 1])
        heights = np.linspace(0, self.depth, self.layers + 1)
        points = np.vstack(
            [np.column_stack([self.mesh.points[used], np.full(len(used), z)]) for z in heights]
        )
        self._write_files(folder, points, corners, owner, neighbour[order])

    def _side_faces(self, used: Ints) -> tuple[Ints, Ints, Ints]:
        """The corners and owners of the faces that stand on edges, and the internal ones' neighbours."""
        edges, layer = self.mesh.edges, np.arange(self.layers)
        faces = np.concatenate([self.internal, *self.patches.values()])
        pairs = np.searchsorted(used, edges.points[faces])
        from_behind = np.arange(len(faces)) >= len(faces) - len(self.patches.get(SPLITTER[1], []))
        start, end = np.where(from_behind[:, None], pairs[:, ::-1], pairs).T
        sides = np.column_stack([start, end, end + len(used), start + len(used)])
        seconds: list[Any] = [self.patches.get(name, []) for name in ("top", *["outlet"] * self.periodic)]
        second = np.isin(faces, np.concatenate(seconds))
        sides[second] = np.roll(sides[second], -1, axis=1)  # cyclic partners must start at matching corners
        owner = np.where(from_behind, edges.neighbour[faces], edges.owner[faces])
        return (
            (sides[:, None] + len(used) * layer[:, None]).reshape(-1, 4),
            (owner[:, None] * self.layers + layer).ravel(),
            (edges.neighbour[self.internal, None] * self.layers + layer).ravel(),
        )

    def _sizes(self) -> dict[str, int]:
        sizes = {name: len(faces) * self.layers for name, faces in self.patches.items()}
        if self.layers == 1:
            return sizes | {"frontAndBack": 2 * self.cell_count}
        return sizes | dict.fromkeys(("back", "front"), self.cell_count)

    def _constraints(self) -> Kinds:
        kinds: Kinds = {name: {"type": "symmetry"} for name in SPLITTER}
        kinds |= {name: {"type": "symmetryPlane"} for name in ("bottom", "top")}
        kinds["frontAndBack"] = {"type": "empty"}
        shifts = {pair: np.append(self.shift(*pair), 0) for pair in self.joined}
        return kinds | cyclic_kinds({("back", "front"): np.array([0, 0, self.depth]), **shifts})
