"""What decides a mesh."""

import math
from dataclasses import dataclass, replace
from typing import Any

from finbank.geometry.bank import Bank
from finbank.geometry.body import Across, Body
from finbank.geometry.checks import check_bank
from finbank.geometry.meshing.layers import layers_of
from finbank.geometry.meshing.ring import Ring
from finbank.geometry.shapes import body_of

# Each level splits every edge of one base mesh into this many parts, so refinement is exactly uniform.
LEVELS = {"coarse": 2, "medium": 3, "fine": 4, "finer": 6, "finest": 8}

# Base sizes, in tube diameters.
WALL_SPACING = 0.14
SHOULDER_SPACING = 0.06
LAYER_DEPTH = 0.075
CORE_SIZE = 0.17
MEDIUM_LAYER_GROWTH = 1.3
_STATIONS_A_BEND, _STATIONS_A_GAP = 32, 80  # the further wall edges of a sheet, fitted to 60 cells' meshes


@dataclass(frozen=True)
class Cell:
    """A repeating piece of a deep bank."""

    rows: int
    columns: int = 1  # transverse pitches
    mirrored: bool = False  # every second of those is the mirror image of the first
    span: float = 0.0  # along the tubes, in diameters; none in a plane cell
    base_layers: int = 0  # across the span, before a level splits them


@dataclass(frozen=True)
class MeshSpec:
    bank: Bank
    half: bool  # only the part between two symmetry lines
    parts: int  # a value of LEVELS
    wall_cell: float  # first cell height in diameters, at the medium level
    hold_wall_cell: bool  # keep that height at every level
    inlet_length: float
    outlet_length: float
    cell: Cell | None = None  # unset for the whole bank, from inlet to outlet

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "MeshSpec":
        cell = Cell(**data["cell"]) if data.get("cell") else None
        return cls(**{**data, "bank": Bank.from_dict(data["bank"]), "cell": cell})

    @property
    def base_layers(self) -> int:
        growth = MEDIUM_LAYER_GROWTH
        layers = math.log(1 + LAYER_DEPTH * (growth - 1) / self.wall_cell) / math.log(growth)
        return max(2, math.ceil(layers / LEVELS["medium"]))

    @property
    def share(self) -> float:
        """The meshed part of one transverse pitch."""
        return 0.5 if self.half else float(self.cell.columns if self.cell else 1)

    @property
    def rows(self) -> int:
        """The rows that are meshed."""
        return self.cell.rows if self.cell else self.bank.rows

    @property
    def body(self) -> Body | None:
        return body_of(self.bank)

    @property
    def layers(self) -> int:
        """Cells along the tubes."""
        if body := self.body:
            return len(layers_of(body, self.wall_cell, self.parts))
        return self.cell.base_layers * self.parts if self.cell and self.cell.span else 1

    @property
    def depth(self) -> float:
        """Along the tubes, in metres."""
        if body := self.body:
            return self.bank.diameter * body.depth
        return (
            self.bank.diameter * self.cell.span if self.cell and self.cell.span else self.bank.diameter / 10
        )

    def estimated_cells(self) -> int:
        if isinstance(body := self.body, Across):
            return round(self._tiled_base_cells(body) * self.parts**2 * self.layers)
        return self._plane_cells() * self.layers

    def _tiled_base_cells(self, fins: Across) -> float:
        ring, height = Ring(self.bank, fins, self.wall_cell), self.bank.transverse_pitch / 2
        core = height * self.bank.longitudinal_pitch - math.pi / 2 * ring.outer**2
        per_row = 2 * ring.base_cells() + 1.3 * core / ring.largest**2 + 2 * ring.columns
        return self.rows * per_row + (0 if self.cell else 24 * height / ring.largest)

    def _plane_cells(self) -> int:
        if self.cell:
            short, long = (replace(self, bank=replace(self.bank, rows=n), cell=None) for n in (4, 6))
            per_row = (long._plane_cells() - short._plane_cells()) / 2
            sheet = check_bank(short.bank)
            stations = _STATIONS_A_BEND * sheet.bent_length + _STATIONS_A_GAP * sheet.gaps
            per_row += short.share * self.parts**2 * stations * (self.base_layers + 3)
            return round(per_row * self.cell.rows * self.cell.columns)
        bank = self.bank
        corners = 0 if bank.fin is None else bank.rows * 26
        shoulders = bank.rows * bank.tube.perimeter * 0.6 * (1 / SHOULDER_SPACING - 1 / WALL_SPACING)
        wall_edges = check_bank(bank).wetted_length / WALL_SPACING + shoulders + corners
        # Cells grow beyond a diameter or so from the walls.
        across, along = (
            min(p, 2 + 1.6 * math.log(max(p, 2) - 1))
            for p in (bank.transverse_pitch, bank.longitudinal_pitch)
        )
        core = (across * (bank.rows * along + 3.5) - bank.rows * 1.1 * bank.aspect_ratio) / CORE_SIZE**2
        return round(self.share * self.parts**2 * (wall_edges * self.base_layers + core + 3 * shoulders))


def wall_cell_height(*, reynolds: float, prandtl: float, y_plus: float) -> float:
    """The first cell's height, in diameters, that puts its centre at `y_plus` where the shear peaks.

    The peak is on the first tube's shoulder, in a laminar layer, so the shear goes as Re^-1/2.
    Above Pr = 1 the thermal layer is the thinner one, and sets the height.
    """
    friction_velocity = math.sqrt(1.9 / math.sqrt(reynolds))  # over the gap velocity
    height = 2 * y_plus / (reynolds * friction_velocity) / max(1.0, prandtl) ** (1 / 3)
    return min(height, y_plus * LAYER_DEPTH / 9)
