"""Draw a bank or its mesh on matplotlib axes. Coordinates are in tube diameters."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection

from finbank.geometry.bank import Bank
from finbank.geometry.meshing.mesh import Mesh
from finbank.geometry.sketch import FACE, SHEET, sketch_of


def draw_cells(axes: Any, mesh: Mesh, diameter: float, window: tuple[float, float, float, float]) -> None:
    """`window` is left, bottom, right, top."""
    corners = mesh.points[mesh.cells] / diameter
    seen = np.all((corners.max(axis=1) > window[:2]) & (corners.min(axis=1) < window[2:]), axis=1)
    solid = np.arange(len(corners)) >= mesh.fluid_cells
    for chosen, fill, line in ((seen & ~solid, "none", "#1c2430"), (seen & solid, FACE, SHEET)):
        axes.add_collection(
            PolyCollection(corners[chosen], facecolors=fill, edgecolors=line, linewidths=0.25)
        )
    axes.set(xlim=window[::2], ylim=window[1::2], aspect=1)
    axes.set_axis_off()


def draw_bank(axes: Any, bank: Bank, *, mirrored: bool) -> None:
    for layer in sketch_of(bank, mirrored=mirrored):
        shapes = PolyCollection(layer.outlines, closed=layer.fill != "none", snap=False)
        shapes.set(facecolor=layer.fill, edgecolor=layer.line, linewidth=layer.line_width)
        axes.add_collection(shapes)
    axes.autoscale_view()
    axes.set_aspect(1)
    axes.set_axis_off()
