"""Mesh a bank.

The strip is cut along each column's centre line into channels. A channel lies between two edges: the upper
side of one column, and the lower side of the next (in-line, the straight line half way to it).
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from finbank.geometry.bank import Column
from finbank.geometry.curves import SAMPLE_STEP, Floats, graded, space_nodes, subdivide
from finbank.geometry.meshing.assembly import assemble
from finbank.geometry.meshing.cell import cut_cell, surrounding_bank
from finbank.geometry.meshing.column_grid import ColumnGrid
from finbank.geometry.meshing.core import mesh_polygons, split_cells
from finbank.geometry.meshing.mesh import Block, Mesh
from finbank.geometry.meshing.sizing import SPACING_GROWTH, SizedWall, size_wall
from finbank.geometry.meshing.spec import CORE_SIZE, MeshSpec
from finbank.geometry.meshing.tiles import TiledMesh
from finbank.geometry.outline import Wall, trace_walls
from finbank.geometry.shapes import fins_across, strips_of

_FAR_GROWTH = 0.15
_RUN_GROWTH = 1.4


@dataclass(frozen=True)
class _Side:
    """One side of a column, and where it lies in the strip."""

    column: int
    side: int
    y: float

    def place(self, points: Floats) -> Floats:
        return points * [1, 1 - 2 * self.side] + [0, self.y]


def mesh_bank(spec: MeshSpec) -> Mesh:
    return base_mesh(spec).split(spec.parts)


def base_mesh(spec: MeshSpec) -> "BaseMesh | TiledMesh":
    fins = fins_across(spec.bank)
    return TiledMesh(spec, fins) if fins else BaseMesh(spec)


class BaseMesh:
    """All that the levels of a mesh share."""

    def __init__(self, spec: MeshSpec) -> None:
        if spec.cell:
            spec = replace(spec, bank=surrounding_bank(spec.bank, spec.cell))
        self.spec, bank = spec, spec.bank
        self.height = bank.transverse_pitch / 2
        # In-line, the line half way to the next column serves as a column without tubes.
        columns = [*bank.columns, Column(bank.tube, 0.0, bank.longitudinal_pitch, 0)][:2]
        self.channels = [(_Side(0, 0, 0.0), _Side(1, 1, self.height))]
        if not spec.half:
            self.channels.append((_Side(1, 0, -self.height), _Side(0, 1, 0.0)))

        nose = -bank.tube.half_length
        tail = (bank.rows - 1) * bank.longitudinal_pitch - nose
        self.inlet, self.outlet = nose - spec.inlet_length, tail + spec.outlet_length
        self.left = nose - min(max(1.0, self.height), 0.6 * spec.inlet_length)
        self.right = tail + min(max(1.5, self.height), 0.6 * spec.outlet_length)

        self.grids = self._size_columns(columns)
        self.rims = [
            [[grid.layer_rim(side, sized) for sized in grid.walls[side]] for side in (0, 1)]
            for grid in self.grids
        ]
        placed = [side.place(rim) for side in self._sides() for rim in self.rims[side.column][side.side]]
        self.rim_nodes = KDTree(np.vstack([(rim[1:] + rim[:-1]) / 2 for rim in placed]))
        self.rim_sizes = np.concatenate([np.linalg.norm(np.diff(rim, axis=0), axis=1) for rim in placed])
        self.lines = [self._open_lines(column) for column in (0, 1)]

        cuts = [self._cut_channel(*channel) for channel in self.channels]
        rows = [polygon for polygons, _, _ in cuts for polygon in polygons]
        self.core = mesh_polygons(rows, must_repeat=spec.cell is not None)
        self.ends = [(first, last) for _, first, last in cuts]

    def split(self, parts: int) -> Mesh:
        blocks = split_cells(self.core, parts)
        for side in self._sides():
            own = self.grids[side.column].blocks(side.side, parts)
            blocks += [block.placed(side.y, 1 - 2 * side.side) for block in own]
        for end, (start, stop) in enumerate([(self.left, self.inlet), (self.right, self.outlet)]):
            x = subdivide(self._run_stations(start, stop), parts)
            for cuts in self.ends:
                y = subdivide(cuts[end][:, 1], parts)
                blocks.append(Block.from_grid(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)))
        bank, cell, cyclic = self.spec.bank, self.spec.cell, not self.spec.half
        pitch, columns = 2 * self.height, cell.columns if cell else 1
        blocks += [
            block.placed(column * pitch, -1 if cell and cell.mirrored and column % 2 else 1)
            for column in range(1, columns)
            for block in blocks
        ]
        mesh = assemble(blocks, diameter=bank.diameter, cyclic_pitch=columns * pitch if cyclic else None)
        mesh = cut_cell(mesh, bank, cell, cyclic=cyclic) if cell else mesh
        return replace(mesh, parts=parts) if self.spec.body else mesh

    def _sides(self) -> list[_Side]:
        return [side for channel in self.channels for side in channel]

    def _size_columns(self, columns: list[Column]) -> list[ColumnGrid]:
        bank = self.spec.bank
        strips = [(own, [strip.flipped() for strip in own]) for own in (strips_of(bank, c) for c in columns)]
        walls = [
            [trace_walls(bank, c, side) for side in sides] for c, sides in zip(columns, strips, strict=True)
        ]
        grids = []
        for index, column in enumerate(columns):
            sized: list[list[SizedWall]] = []
            for side in (0, 1):
                if (side and self.spec.half) or not column.count:
                    sized.append([replace(wall) for wall in sized[0]] if side else [])
                    continue
                own = np.vstack([wall.curve.points for wall in walls[index][side]])
                if columns[1 - index].count:
                    facing = self._with_centre_line(walls[1 - index][1 - side]) * [1, -1] + [0, self.height]
                else:
                    facing = own * [1, -1] + [0, 2 * self.height]
                obstacles = KDTree(np.vstack([own, facing]))
                sized.append([size_wall(wall, obstacles, bank.cusp_fill / 4) for wall in walls[index][side]])
            grids.append(ColumnGrid(self.spec, column, strips[index], (sized[0], sized[1])))
        return grids

    def _with_centre_line(self, walls: list[Wall]) -> Floats:
        """A side's walls, and the open centre line between them, which layers must not cross either."""
        stops = [self.left, *(x for wall in walls for x in wall.curve.points[[0, -1], 0]), self.right]
        x = np.concatenate(
            [np.arange(a, b, 4 * SAMPLE_STEP) for a, b in zip(stops[::2], stops[1::2], strict=True)]
        )
        return np.vstack([np.column_stack([x, np.zeros(len(x))]), *(wall.curve.points for wall in walls)])

    def _size_at(self, points: Floats) -> Floats:
        distance, nearest = self.rim_nodes.query(points, k=4)
        near = (self.rim_sizes[nearest] + SPACING_GROWTH * distance).min(axis=1)
        return np.minimum(near, CORE_SIZE + _FAR_GROWTH * np.maximum(distance[:, 0] - 0.5, 0))

    def _nodes_between(self, start: Floats, end: Floats, images: tuple[float, ...] = (0.0,)) -> Floats:
        """Base nodes on a straight line; `images` are the heights at which the same nodes are used."""
        length = float(np.linalg.norm(end - start))
        arc = np.linspace(0, length, int(length / 0.03) + 3)
        points = start + (end - start) * (arc / length)[:, None]
        sizes = np.min([self._size_at(points + np.array([0, y])) for y in images], axis=0)
        nodes = space_nodes(arc, graded(arc, sizes, SPACING_GROWTH), 0.0, length)
        return start + (end - start) * (nodes / length)[:, None]

    def _open_lines(self, column: int) -> list[Floats]:
        """Nodes on a column's centre line, before, between and behind its walls."""
        stops = [self.left, *(x for rim in self.rims[column][0] for x in rim[[0, -1], 0]), self.right]
        images = (-self.height, self.height) if column else (0.0,)
        if not self.rims[column][0]:
            stops[1:1] = np.repeat(self.grids[0].column.centres, 2)
        return [
            self._nodes_between(np.array([start, 0.0]), np.array([end, 0.0]), images)
            for start, end in zip(stops[::2], stops[1::2], strict=True)
        ]

    def _edge(self, side: _Side) -> Floats:
        lines, rims = self.lines[side.column], self.rims[side.column][side.side]
        pieces = [piece for line, rim in zip(lines, rims, strict=False) for piece in (line, rim)]
        pieces += lines[len(rims) :]
        return side.place(np.vstack([pieces[0][:1], *(piece[1:] for piece in pieces)]))

    def _cut_channel(self, lower: _Side, upper: _Side) -> tuple[list[Floats], Floats, Floats]:
        """The channel's core as one polygon per row, and the cuts at its two ends."""
        below, above = self._edge(lower), self._edge(upper)
        centres = self.grids[0].column.centres
        marks = [(0, 0), *((_crown(below, x, 1), _crown(above, x, -1)) for x in centres)]
        marks.append((len(below) - 1, len(above) - 1))
        cuts = [self._nodes_between(below[i], above[j]) for i, j in marks]
        polygons = [
            np.vstack([below[i:next_i], right[:-1], above[next_j:j:-1], left[:0:-1]])
            for ((i, j), (next_i, next_j)), (left, right) in zip(pairwise(marks), pairwise(cuts), strict=True)
        ]
        return polygons, cuts[0], cuts[-1]

    def _run_stations(self, start: float, stop: float) -> Floats:
        """Base stations of the inlet or outlet run, growing away from the bank."""
        first = _RUN_GROWTH * float(self._size_at(np.array([[start, 0.0]]))[0])
        count = max(1, round(np.log1p(abs(stop - start) * (_RUN_GROWTH - 1) / first) / np.log(_RUN_GROWTH)))
        steps = _RUN_GROWTH ** np.arange(count + 1) - 1
        return start + (stop - start) * steps / steps[-1]


def _crown(edge: Floats, x: float, upward: int) -> int:
    """The node of a channel's edge nearest `x`, on the outermost stretch that crosses it."""
    crossing = np.flatnonzero((edge[:-1, 0] <= x) & (edge[1:, 0] > x))
    before = int(crossing[np.argmax(upward * edge[crossing, 1])])
    return before + int(edge[before + 1, 0] - x < x - edge[before, 0] - 1e-6)
