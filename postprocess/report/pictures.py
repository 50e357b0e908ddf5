"""Pictures of fields and meshes, with the arrangements side by side on one scale. Needs no display."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from finbank.cases.plan.model import Case
from finbank.cases.records import FAILED, HeatRecord, read_intact, read_record
from finbank.errors import FinbankError
from finbank.geometry.bank import Bank
from finbank.geometry.curves import Floats
from finbank.geometry.drawing import draw_cells
from finbank.geometry.meshing.mesh import Mesh
from finbank.geometry.shapes import fins_across, strips_of
from finbank.postprocess.measure.fields import Solution
from finbank.postprocess.measure.tiling import middle_layer, tiled, with_falling_pressure
from finbank.postprocess.report.encoding import Picture, encoded
from finbank.postprocess.report.fin_pictures import fin_pictures, plane_section

PLACES = ("entry", "middle", "exit")
WIDTH = 380  # of a panel, in pixels
_GUTTER = 10
_BANDS = 20
_WALL_GREY = 158
_CELL_ROW = 4  # a cell is drawn from here, where every period starts
_CELL_NOTE = (
    "A cell gives a pattern, not a level. It is drawn with the inlet's mean temperature at the first tubes, "
    "so parts of it lie beyond the inlet's."
)
_FIELDS = {
    "T": ("Temperature, K", "inferno"),
    "p": ("Pressure, Pa", "viridis"),
    "speed": ("|U|, m/s", "turbo"),
    "Ux": ("Ux, m/s", "RdBu_r"),
    "Uy": ("Uy, m/s", "RdBu_r"),
}


@dataclass(frozen=True)
class Panel:
    """Fields on a raster whose first row is the lowest. Tubes are NaN in all, and the sheet in all but T."""

    fields: dict[str, Floats]
    stream: Floats  # the stream function, over the flow through one pitch
    place: str = ""


def draw_pictures(cases: dict[str, Case], results: Path) -> list[Picture]:
    """`cases` share one bank, and are given by their labels. Those without fields are left out."""
    panels: dict[str, list[Panel]] = {}
    meshes: dict[str, tuple[str, Case]] = {}
    for name, case in cases.items():
        heat, mesh = (read_record(results / case.records[stage], HeatRecord) for stage in ("heat", "mesh"))
        if not heat or not mesh or heat["status"] == FAILED:
            continue
        try:
            read_intact(results / case.records["heat"])
        except FinbankError:
            continue
        panels[name] = (_cell_panels if case.mesh.cell else _bank_panels)(case, heat, results)
        meshes.setdefault(case.records["mesh"], (name, case))
    if not panels:
        return []
    solid = {name: cases[name] for name in panels if cases[name].mesh.body}
    pictures = fin_pictures(solid, results) if solid else []
    pictures += [_contours(kind, field) for field in _FIELDS for kind in _kinds(panels)]
    # A section through a 3-D flow has no stream function; the mean of an LES is plane.
    plane = {
        name: row[:1] if cases[name].mesh.layers > 1 else row
        for name, row in panels.items()
        if name not in solid
    }
    return [*pictures, *map(_streamlines, _kinds(plane)), _close_ups(list(meshes.values()), results)]


def _kinds(panels: dict[str, list[Panel]]) -> list[dict[str, list[Panel]]]:
    """A bank has three panels and a cell one or two, so each kind gets its own picture."""
    kinds = [{name: row for name, row in panels.items() if len(row) == count} for count in (3, 2, 1)]
    return [kind for kind in kinds if kind]


def _in_a_plane(case: Case, heat: HeatRecord, results: Path, *, averaged: bool) -> tuple[Any, Any]:
    """The fluid's cells, and all cells."""
    if case.mesh.body:
        whole = plane_section(case, results)
        return whole.extract_cells(np.flatnonzero(whole.cell_data["solid"] < 0.5)), whole
    solution = Solution(results / case.name, heat["time"], averaged=averaged)
    return middle_layer(solution.fluid, case.mesh.layers), middle_layer(solution.cells, case.mesh.layers)


def _bank_panels(case: Case, heat: HeatRecord, results: Path) -> list[Panel]:
    parts = _in_a_plane(case, heat, results, averaged=case.heat.averaging is not None)
    fluid, whole = (cells.cell_data_to_point_data() for cells in parts)
    return [
        _sample(case, fluid, whole, left, place) for left, place in zip(_windows(case), PLACES, strict=True)
    ]


def _cell_panels(case: Case, heat: HeatRecord, results: Path) -> list[Panel]:
    panels, pitch = [], case.mesh.bank.longitudinal_pitch
    places = {"mean": True, "one instant": False} if case.heat.averaging else {"deep in the bank": False}
    for place, averaged in places.items():
        parts = []
        for cells in _in_a_plane(case, heat, results, averaged=averaged):
            if case.heat.averaging and not averaged:
                cells = with_falling_pressure(case.heat, heat, cells)
            parts.append(
                tiled(case.heat, heat, cells, _CELL_ROW, _width(case) / pitch).cell_data_to_point_data()
            )
        panels.append(_sample(case, parts[0], parts[1], _CELL_ROW * pitch - 0.7, place))
    return panels


def _width(case: Case) -> float:
    return min(max(2.6 * case.mesh.bank.longitudinal_pitch, 4.5), 10.0)


def _windows(case: Case) -> list[float]:
    """The left edges, in diameters."""
    bank, width = case.mesh.bank, _width(case)
    last, half = (bank.rows - 1) * bank.longitudinal_pitch, bank.tube.half_length
    return [-half - 1, (last - width) / 2, last + half + min(2.5, 0.5 * width) - width]


def _sheet_points(bank: Bank) -> Floats:
    lines = [
        piece + np.array([0, side * index * bank.transverse_pitch / 2])
        for index, column in enumerate(bank.columns)
        for strip in strips_of(bank, column)
        for piece in strip.pieces()
        for side in (-1, 1)
    ]
    return np.vstack([np.empty((0, 2)), *lines])


def _with_neighbours(case: Case, cells: Any) -> Any:
    """A staggered strip ends on the next column's sheet. Where that bends, the next strip fills the gap."""
    bank = case.mesh.bank
    pitch = case.mesh.share * bank.transverse_pitch * bank.diameter
    if not case.heat.flow.cyclic or cells.bounds.y_max - cells.bounds.y_min < 1.001 * pitch:
        return cells
    return cells.merge([cells.translate([0, side * pitch, 0]) for side in (-1, 1)], merge_points=False)


def _sample(case: Case, fluid: Any, whole: Any, left: float, place: str) -> Panel:
    bank, flow = case.mesh.bank, case.heat.flow
    two_pitches = bank.transverse_pitch <= 3
    if case.mesh.cell:
        bank = replace(bank, rows=_CELL_ROW + 12)
    meshed = 2 if case.mesh.share == 2 and two_pitches else 1
    half_height = min(bank.transverse_pitch / 2, 2.0)
    count = round(half_height * WIDTH / _width(case))
    step = np.array([_width(case) / WIDTH, half_height / count])
    corner = np.array([left, 0 if case.mesh.half else -half_height]) + step / 2
    grid = pyvista.ImageData(
        dimensions=(WIDTH, count if case.mesh.half else 2 * count * meshed, 1),
        spacing=(*(step * bank.diameter), 1),
        origin=(*(corner * bank.diameter), whole.center[2]),
    )

    def raster(sampled: Any, values: Any) -> Floats:
        return np.where(sampled["vtkValidPointMask"] > 0, values, np.nan).reshape(-1, WIDTH)

    inside, everywhere = (grid.sample(_with_neighbours(case, cells)) for cells in (fluid, whole))
    fields = {"T": raster(everywhere, everywhere["T"]), "p": raster(inside, inside["p"] * case.heat.density)}
    fields |= {"Ux": raster(inside, inside["U"][:, 0]), "Uy": raster(inside, inside["U"][:, 1])}
    fields["speed"] = np.hypot(fields["Ux"], fields["Uy"])
    # A sheet can be thinner than a pixel, so it is marked from its centre line.
    sheet = np.floor((_sheet_points(bank) - corner) / step + 0.5).astype(int)
    columns, rows = sheet[np.all((sheet >= 0) & (sheet < grid.dimensions[:2]), axis=1)].T
    for name, values in fields.items():
        if name != "T":
            values[rows, columns] = np.nan
        sign = -1 if name == "Uy" else 1
        strip = np.vstack([sign * values[::-1], values]) if case.mesh.half else values
        repeated = np.vstack([strip, strip if flow.cyclic else sign * strip[::-1]])
        fields[name] = repeated if two_pitches and meshed == 1 else strip
    along, across = np.nan_to_num(fields["Ux"]), np.nan_to_num(fields["Uy"])
    if two_pitches:  # sampled velocities do not quite conserve mass, which would draw false eddies
        excess = along.sum(axis=0) - flow.velocity * len(along)
        along = along - excess * np.abs(along) / np.abs(along).sum(axis=0)
    stream = (np.cumsum(along, axis=0) - along / 2) * step[1] - np.cumsum(across[0]) * step[0]
    return Panel(
        fields, np.where(np.isnan(fields["Ux"]), np.nan, stream / (flow.velocity * 2 * half_height)), place
    )


def _mosaic(rasters: list[list[Floats]]) -> Floats:
    """One image draws much faster than one set of axes a panel."""
    padding = ((_GUTTER // 2,) * 2,) * 2
    return np.block(
        [[np.pad(raster[::-1], padding, constant_values=np.inf) for raster in row] for row in rasters]
    )


def _canvas(panels: dict[str, list[Panel]], mosaic: Floats) -> tuple[Figure, Any]:
    height, width = mosaic.shape
    left, right, top = 150, 110, 28
    figure = Figure(figsize=((left + width + right) / 100, (height + top) / 100), dpi=100)
    axes = figure.add_axes(
        (left / (left + width + right), 0, width / (left + width + right), height / (height + top))
    )
    axes.set_axis_off()
    first = next(iter(panels.values()))
    for column, panel in enumerate(first):
        axes.text((column + 0.5) * width / len(first), -6, panel.place, ha="center", size=12)
    for row, name in enumerate(panels):
        text = name.replace(", ", "\n")
        axes.text(
            -8, (row + 0.5) * height / len(panels), text, ha="right", va="center", size=12, parse_math=False
        )
    return figure, axes


def _paint(axes: Any, mosaic: Floats, colours: ScalarMappable | None = None) -> None:
    """Walls are grey and gutters white. One image of bytes draws much faster than layers of numbers."""
    pixels = np.full((*mosaic.shape, 4), 255, np.uint8)
    pixels[np.isnan(mosaic), :3] = _WALL_GREY
    if colours:
        known = np.isfinite(mosaic)
        pixels[known] = colours.to_rgba(mosaic[known], bytes=True)
    axes.imshow(pixels, interpolation="none")


def _contours(panels: dict[str, list[Panel]], field: str) -> Picture:
    title, colours = _FIELDS[field]
    mosaic = _mosaic([[panel.fields[field] for panel in row] for row in panels.values()])
    figure, axes = _canvas(panels, mosaic)
    values = np.ma.masked_invalid(mosaic)
    low, high = values.min(), values.max()
    if colours == "RdBu_r":
        low, high = -max(-low, high), max(-low, high)
    scale = ScalarMappable(Normalize(low, high), colormaps[colours].resampled(_BANDS))
    figure.colorbar(scale, cax=axes.inset_axes((1 + 12 / mosaic.shape[1], 0.05, 17 / mosaic.shape[1], 0.9)))
    _paint(axes, mosaic, scale)
    of_cells = len(next(iter(panels.values()))) < len(PLACES)
    return encoded(figure, title) | ({"note": _CELL_NOTE} if of_cells and field == "T" else {})


def _streamlines(panels: dict[str, list[Panel]]) -> Picture:
    mosaic = _mosaic([[panel.stream for panel in row] for row in panels.values()])
    figure, axes = _canvas(panels, mosaic)
    _paint(axes, mosaic)
    # Closer levels around the dividing streamlines show the slow eddies.
    eddies = np.add.outer([0.5, 1.5], [-0.035, -0.015, 0.015, 0.035]).ravel()
    levels = np.sort(np.concatenate([np.arange(-0.4375, 2.5, 0.125), eddies]))
    axes.contour(np.ma.masked_invalid(mosaic), levels, colors="#0b66a8", linewidths=0.6, linestyles="solid")
    return encoded(figure, "Streamlines")


def _close_ups(meshes: list[tuple[str, Case]], results: Path) -> Picture:
    figure = Figure(figsize=(14, 3.1 * len(meshes)), dpi=100)
    rows = figure.subplots(len(meshes), 2, squeeze=False, width_ratios=(2.2, 1))
    figure.subplots_adjust(0.01, 0.02, 0.99, 1 - 0.1 / len(meshes), wspace=0.02, hspace=0.15)
    for (name, case), (wide, near) in zip(meshes, rows, strict=True):
        bank, mesh = case.mesh.bank, Mesh.load((results / case.records["mesh"]).with_name("mesh.vtu"))
        draw_cells(wide, mesh, bank.diameter, (-1.2, -0.95, 5.2, 0.95))
        woven = bank.fin is None or bank.fin.shape == "woven"
        x, y = (0.75 * bank.tube.half_length, 0.35) if woven else (bank.tube.half_length + 0.1, 0.05)
        if fins := fins_across(bank):
            x, y = (0.75 * (fins.rim or 0.5),) * 2
        draw_cells(near, mesh, bank.diameter, (x - 0.3, y - 0.2, x + 0.3, y + 0.2))
        wide.set_title(f"{name}: {len(mesh.cells) * case.mesh.layers:,} cells", loc="left", parse_math=False)
    return encoded(figure, "Mesh")
