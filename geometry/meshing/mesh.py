"""A plane mesh of quadrilaterals and triangles, and its file."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from finbank.geometry.curves import Floats, Ints

PATCHES = ("inlet", "outlet", "bottom", "top", "tubes", "fin_root")


@dataclass
class Block:
    """Cells with their own points. Blocks are joined where their points coincide."""

    points: Floats
    cells: Ints  # a triangle repeats its last corner
    solid: NDArray[np.bool_] | bool = False
    tube_edges: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))
    root_edges: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))
    root_gaps: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def from_grid(cls, grid: Floats) -> "Block":
        """From points indexed [..., i, j]; leading axes hold separate grids."""
        ids = np.arange(grid.size // 2).reshape(grid.shape[:-1])
        corners = [ids[..., :-1, :-1], ids[..., 1:, :-1], ids[..., 1:, 1:], ids[..., :-1, 1:]]
        return cls(grid.reshape(-1, 2), np.stack(corners, axis=-1).reshape(-1, 4))

    def placed(self, y: float, direction: int) -> "Block":
        """Moved to height `y`, and flipped if `direction` is -1."""
        return self.moved((1, direction), (0, y))

    def moved(self, scale: tuple[float, float], shift: tuple[float, float]) -> "Block":
        moved = {name: getattr(self, name) * scale + shift for name in ("points", "tube_edges", "root_edges")}
        return replace(self, **moved)


def signed_areas(corners: Floats) -> Floats:
    first, second = corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2


@dataclass(frozen=True)
class Edges:
    """Every edge once. Its owner, the lower-numbered cell, lies on its left."""

    points: Ints
    owner: Ints
    neighbour: Ints  # -1 on the boundary
    keys: Ints
    point_count: int

    @classmethod
    def of(cls, cells: Ints, point_count: int) -> "Edges":
        pairs = np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2)
        real = pairs[:, 0] != pairs[:, 1]
        pairs, cell = pairs[real], np.repeat(np.arange(len(cells)), 4)[real]
        keys, first, inverse = np.unique(_keys(pairs, point_count), return_index=True, return_inverse=True)
        neighbour = np.full(len(keys), -1)
        second = np.flatnonzero(first[inverse] != np.arange(len(pairs)))
        neighbour[inverse[second]] = cell[second]
        return cls(pairs[first], cell[first], neighbour, keys, point_count)

    def find(self, pairs: Ints) -> Ints:
        return np.searchsorted(self.keys, _keys(pairs, self.point_count))


def _keys(pairs: Ints, point_count: int) -> Ints:
    return np.minimum(*pairs.T) * point_count + np.maximum(*pairs.T)


@dataclass(frozen=True)
class Mesh:
    """In metres. Cells run anticlockwise, and the fluid's come first."""

    points: Floats
    cells: Ints
    fluid_cells: int
    patches: dict[str, Ints]  # point pairs; `top` and `bottom` are in matching order
    root_gaps: Floats  # width of still fluid between each `fin_root` edge and its tube
    parts: int = 0  # the level of a 3-D fin's section, which its layers follow

    @cached_property
    def edges(self) -> Edges:
        return Edges.of(self.cells, len(self.points))

    @cached_property
    def centres(self) -> Floats:
        corners = self.points[self.cells]
        halves = [corners[:, order] for order in ([0, 1, 2, 2], [0, 2, 3, 3])]
        moments = sum(signed_areas(half)[:, None] * half[:, :3].mean(axis=1) for half in halves)
        return moments / signed_areas(corners)[:, None]

    @property
    def is_triangle(self) -> NDArray[np.bool_]:
        return self.cells[:, 2] == self.cells[:, 3]

    @property
    def fin_surface(self) -> Ints:
        """The edges between fluid and sheet."""
        return np.flatnonzero(
            (self.edges.owner < self.fluid_cells) & (self.edges.neighbour >= self.fluid_cells)
        )

    def lengths(self, pairs: Ints) -> Floats:
        return np.linalg.norm(self.points[pairs[:, 1]] - self.points[pairs[:, 0]], axis=1)

    def area_vectors(self, edges: Ints) -> Floats:
        """As long as each edge, and pointing out of its owner."""
        start, end = self.points[self.edges.points[edges]].transpose(1, 0, 2)
        return (end - start)[:, ::-1] * [1, -1]

    def normal_distances(self, edges: Ints, cells: Ints) -> Floats:
        """From each edge to the centre of a cell, along the edge's normal."""
        pairs = self.edges.points[edges]
        start, end = self.points[pairs].transpose(1, 0, 2)
        along, to_cell = end - start, self.centres[cells] - start
        return np.abs(along[:, 0] * to_cell[:, 1] - along[:, 1] * to_cell[:, 0]) / self.lengths(pairs)

    def save(self, path: Path) -> None:
        """As VTU, with the cell arrays `solid`, `patch` (an index of PATCHES), `gap` and `number`."""
        import meshio

        quads, triangles = np.flatnonzero(~self.is_triangle), np.flatnonzero(self.is_triangle)
        lines = np.concatenate([self.patches[name] for name in PATCHES])
        patch = np.repeat(np.arange(len(PATCHES)), [len(self.patches[name]) for name in PATCHES])
        gap = np.concatenate([np.zeros(len(lines) - len(self.root_gaps)), self.root_gaps])
        blocks = [("quad", self.cells[quads], quads), ("triangle", self.cells[triangles, :3], triangles)]
        blocks = [block for block in blocks if len(block[2])]
        numbers = [block[2] for block in blocks]
        unset = np.full(len(lines), -1)
        data: dict[str, list[np.ndarray]] = {
            "number": [*numbers, unset],
            "solid": [*((number >= self.fluid_cells).astype(np.int64) for number in numbers), unset],
            "patch": [*(np.full(len(number), -1) for number in numbers), patch],
            "gap": [*(np.zeros(len(number)) for number in numbers), gap],
        }
        if self.parts:
            data["parts"] = [np.full(len(number), self.parts) for number in data["number"]]
        points = np.column_stack([self.points, np.zeros(len(self.points))])
        cells = [*((kind, corners) for kind, corners, _ in blocks), ("line", lines)]
        meshio.vtu.write(path, meshio.Mesh(points, cells, cell_data=data), compression=None)

    @classmethod
    def load(cls, path: Path) -> "Mesh":
        import meshio

        stored = meshio.vtu.read(path)
        *areas, lines = (block.data.astype(np.int64) for block in stored.cells)
        cells = np.concatenate([corners[:, [0, 1, 2, -1]] for corners in areas])
        cells = cells[np.argsort(np.concatenate(stored.cell_data["number"][:-1]))]
        patch = stored.cell_data["patch"][-1]
        return cls(
            points=stored.points[:, :2],
            cells=cells,
            fluid_cells=sum(int(np.sum(solid == 0)) for solid in stored.cell_data["solid"][:-1]),
            patches={name: lines[patch == index] for index, name in enumerate(PATCHES)},
            root_gaps=stored.cell_data["gap"][-1][patch == PATCHES.index("fin_root")],
            parts=int(stored.cell_data["parts"][0][0]) if "parts" in stored.cell_data else 0,
        )
