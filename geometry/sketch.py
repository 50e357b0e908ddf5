"""A bank as coloured outlines, in tube diameters."""

import math
from dataclasses import dataclass

import numpy as np

from finbank.geometry.bank import Bank
from finbank.geometry.body import Across, Holes
from finbank.geometry.curves import Floats
from finbank.geometry.shapes import body_of, fins_across, strips_of

SHEET, FACE, _TUBE = "#d55e00", "#f2b385", "#9e9e9e"
_WIDTH, _HEIGHT, _MARGIN = 560, 130, 3  # in points


@dataclass(frozen=True)
class Layer:
    outlines: list[Floats]
    fill: str  # "none" leaves the outlines open
    line: str
    line_width: float  # in points


def sketch_of(bank: Bank, *, mirrored: bool) -> list[Layer]:
    """Two pitches across. A 3-D fin is shown from the side too."""
    outline, tubes, sheets = bank.tube.at(np.linspace(0, math.tau, 80)).points, [], []
    for index, column in enumerate(bank.columns):
        pieces = [piece for strip in strips_of(bank, column) for piece in strip.pieces()]
        for copy in range(2):
            shift = np.array([0, (copy + index / 2) * bank.transverse_pitch])
            tubes += [outline + shift + [x, 0] for x in column.centres]
            sheets += [piece * [1, -1 if mirrored and copy else 1] + shift for piece in pieces]
    fins, body = fins_across(bank), body_of(bank)
    layers = [
        Layer(_fin_faces(bank, fins) if fins else [], FACE, SHEET, 0.5),
        Layer(tubes, _TUBE, "none", 0),
        Layer(sheets, "none", SHEET, 1.4),
        *(_side(bank, body) if body else []),
    ]
    return [layer for layer in layers if layer.outlines]


def as_svg(layers: list[Layer]) -> str:
    """Without matplotlib, whose start would be a third of `finbank check`."""
    points = np.vstack([outline for layer in layers for outline in layer.outlines])
    corner, size = np.array([points[:, 0].min(), points[:, 1].max()]), np.ptp(points, axis=0)
    scale = min(_WIDTH / size[0], _HEIGHT / size[1])
    width, height = size * scale + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}pt" height="{height:.0f}pt" '
        f'viewBox="0 0 {width:.1f} {height:.1f}" stroke-linejoin="round">'
    ]
    for layer in layers:
        parts.append(f'<g fill="{layer.fill}" stroke="{layer.line}" stroke-width="{layer.line_width}">')
        for outline in layer.outlines:
            placed = (outline - corner) * [scale, -scale] + _MARGIN
            pairs = " ".join(f"{x:.2f},{y:.2f}" for x, y in placed.tolist())
            parts.append(f'<{"polyline" if layer.fill == "none" else "polygon"} points="{pairs}"/>')
        parts.append("</g>")
    return "".join([*parts, "</svg>"])


def _box(left: float, right: float, low: float, high: float) -> Floats:
    return np.array([[left, low], [right, low], [right, high], [left, high]])


def _fin_faces(bank: Bank, fins: Across) -> list[Floats]:
    along, across = bank.longitudinal_pitch, bank.transverse_pitch
    if fins.rim is None:
        return [
            _box(-along / 2, (bank.rows - 0.5) * along, -across / 2, (1 + len(bank.columns) / 2) * across)
        ]
    angles, radii = np.linspace(0, math.tau, 120), np.full(120, fins.rim)
    if cuts := fins.segments:
        tip = cuts.root / fins.rim / 2
        angles = math.tau / cuts.count * np.add.outer(np.arange(cuts.count), [-tip, tip, 0.5]).ravel()
        radii = np.tile([fins.rim, fins.rim, cuts.root], cuts.count)
    outline = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return [
        outline + np.array([x, (copy + index / 2) * across])
        for index, column in enumerate(bank.columns)
        for x in column.centres
        for copy in range(2)
    ]


def _side(bank: Bank, body: Across | Holes) -> list[Layer]:
    """The first two tubes of a column, to the right of the plan and to its scale."""
    column, along, high = bank.columns[0], bank.longitudinal_pitch, 2 * bank.transverse_pitch
    start, centres = (bank.rows + 1) * along, column.centres[:2]
    levels, half = np.arange(body.pitch / 2, high, body.pitch)[:200], bank.tube.half_length
    metal, holes = [], []
    if isinstance(body, Holes):
        metal = [_box(centres[0], centres[1], 0, high)]
        angles = np.linspace(0, math.tau, 40)
        circle = body.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
        holes = [circle + np.array([centres.mean(), z]) for z in levels]
    else:
        reach = body.rim or along / 2
        for left, right in (
            [(x - reach, x + reach) for x in centres] if body.rim else [(-reach, centres[-1] + reach)]
        ):
            x = np.linspace(left, right, 200 if body.wave else 2)
            line = np.column_stack([x, body.wave.height(x + reach) if body.wave else 0 * x])
            metal += [
                np.vstack([line, line[::-1] + np.array([0, body.thickness])]) + np.array([0, z])
                for z in levels
            ]
    tubes = [_box(x - half, x + half, 0, high) for x in centres]
    shift = np.array([start, -bank.transverse_pitch / 2])
    return [
        Layer([polygon + shift for polygon in polygons], colour, colour, 0.3)
        for polygons, colour in ((metal, SHEET), (holes, "white"), (tubes, _TUBE))
    ]
