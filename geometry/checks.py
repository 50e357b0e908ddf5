"""Whether a bank can be built, and its measures."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from finbank.geometry.bank import RADIUS, Bank, Column, GeometryError
from finbank.geometry.body import Across
from finbank.geometry.curves import SAMPLE_STEP, Floats
from finbank.geometry.outline import trace_walls
from finbank.geometry.shapes import body_of, strips_of

LEAST_CLEARANCE = 0.04
BENT = 0.2  # the curvature from which a wall is meshed finely
LEAST_FIN_GAP, MOST_FIN_PITCH = 0.01, 5.0


@dataclass(frozen=True)
class Measures:
    """For one transverse pitch, in tube diameters."""

    mirror_symmetric: bool
    sheet_length: float  # the fin's volume, over its thickness and the length of tube
    wetted_length: float
    bent_length: float = 0.0  # of one span of sheet
    gaps: float = 0.0  # in one span


@lru_cache(maxsize=4096)
def check_bank(bank: Bank) -> Measures:
    """Raise a GeometryError with the numbers that clash, or return the bank's measures."""
    _check_tubes(bank)
    wetted = bank.rows * bank.tube.perimeter
    if bank.fin is None:
        return Measures(True, 0.0, wetted)
    body = body_of(bank)
    if body and body.pitch > MOST_FIN_PITCH:
        cause = f"{bank.show(body.pitch)} is above the limit of {bank.show(MOST_FIN_PITCH)}; check the unit"
        raise GeometryError(cause, key="fin.pitch")
    if isinstance(body, Across):
        _check_across(bank, body)
        return Measures(True, bank.rows * body.face_area(bank) / body.pitch, wetted)
    if bank.columns[0].count < 2:
        least = 2 if bank.layout == "inline" else 3
        cause = f"a sheet spans two tubes of a column, so it needs {least} rows, and there are {bank.rows}"
        raise GeometryError(cause, key="bank.rows")
    # Longer banks only repeat what six rows show.
    short = replace(bank, rows=min(bank.rows, 6))
    sides = [_sides(short, column) for column in short.columns]
    _check_neighbours(short, sides)
    strips = strips_of(short, short.columns[0])
    spans = sum(max(column.count - 1, 0) for column in bank.columns)
    span_length = sum(strip.sheet_length for strip in strips) / (short.columns[0].count - 1)
    if body:  # its outline is the section through the holes
        span_length += body.diameter * (1 - math.pi / 4 * body.diameter / body.pitch)
    flat = all(np.abs(strip.centre.points[:, 1]).max() < 1e-12 for strip in strips)
    bent = np.mean([np.mean(np.abs(strip.centre.curvature) > BENT) for strip in strips]) * span_length
    gaps = sum(bool(strip.gap) for strip in strips) / (short.columns[0].count - 1)
    return Measures(
        flat, spans * span_length, wetted + 2 * spans * short.columns[0].free_span, float(bent), gaps
    )


def _check_tubes(bank: Bank) -> None:
    need = f"they need a clearance of {bank.show(LEAST_CLEARANCE)}"
    if bank.transverse_pitch - 1 < LEAST_CLEARANCE:
        cause = (
            f"tubes {bank.show(1)} wide do not fit at a pitch of {bank.show(bank.transverse_pitch)}; {need}"
        )
        raise GeometryError(cause, key="bank.transverse_pitch")
    if bank.columns[0].free_span < LEAST_CLEARANCE:
        pitch = bank.show(bank.longitudinal_pitch)
        cause = f"tubes {bank.show(bank.aspect_ratio)} long do not fit at a pitch of {pitch}; {need}"
        raise GeometryError(cause, key="bank.longitudinal_pitch")
    if bank.layout == "staggered" and bank.diagonal_gap < LEAST_CLEARANCE:
        cause = (
            f"at pitches of {bank.show(bank.transverse_pitch)} and {bank.show(bank.longitudinal_pitch)}, "
            f"tubes of neighbouring rows are {bank.show(bank.diagonal_gap)} apart; {need}"
        )
        raise GeometryError(cause, key="bank.longitudinal_pitch")


def _check_across(bank: Bank, fins: Across) -> None:
    if bank.aspect_ratio != 1:
        raise GeometryError("must be 1 for fins across the tubes", key="bank.tube_aspect_ratio")
    if fins.gap < LEAST_FIN_GAP:
        cause = (
            f"fins {bank.show(fins.thickness)} thick at a pitch of {bank.show(fins.pitch)} leave "
            f"{bank.show(max(fins.gap, 0))} between them, and need {bank.show(LEAST_FIN_GAP)}"
        )
        raise GeometryError(cause, key="fin.pitch")
    if fins.rim is None:
        if bank.longitudinal_pitch / 2 - RADIUS < LEAST_CLEARANCE:
            cause = (
                f"a plate ends half a pitch, {bank.show(bank.longitudinal_pitch / 2)}, before the first "
                f"tubes' centres, and needs {bank.show(RADIUS + LEAST_CLEARANCE)}"
            )
            raise GeometryError(cause, key="bank.longitudinal_pitch")
        return
    diameter, (clearance, key) = 2 * fins.rim, fins.clearance(bank)
    if fins.rim - RADIUS < LEAST_CLEARANCE:
        cause = (
            f"{bank.show(diameter)} barely reaches past tubes of {bank.show(1)}; "
            f"it must be at least {bank.show(1 + 2 * LEAST_CLEARANCE)}"
        )
        raise GeometryError(cause, key="fin.diameter")
    if clearance < LEAST_CLEARANCE:
        cause = (
            f"fins of {bank.show(diameter)} diameter touch on tubes {bank.show(diameter + clearance)} apart; "
            f"they need a clearance of {bank.show(LEAST_CLEARANCE)}"
        )
        raise GeometryError(cause, key=key)


def _sides(bank: Bank, column: Column) -> list[Floats]:
    """The upper outline, and the lower one flipped."""
    strips = strips_of(bank, column)
    return [
        np.vstack([wall.curve.points for wall in trace_walls(bank, column, side)])
        for side in (strips, [strip.flipped() for strip in strips])
    ]


def _check_neighbours(bank: Bank, sides: list[list[Floats]]) -> None:
    if bank.layout == "inline":
        clearance = bank.transverse_pitch - 2 * max(side[:, 1].max() for side in sides[0])
    else:
        step = 4 * SAMPLE_STEP
        bins = int((bank.rows * bank.longitudinal_pitch + 2 * bank.aspect_ratio) / step) + 1

        def envelope(points: Floats) -> Floats:
            heights = np.full(bins, -np.inf)
            np.maximum.at(heights, ((points[:, 0] + bank.aspect_ratio) / step).astype(int), points[:, 1])
            return np.where(np.isfinite(heights), heights, 0.0)

        reach = max((envelope(sides[0][side]) + envelope(sides[1][1 - side])).max() for side in (0, 1))
        clearance = bank.transverse_pitch / 2 - reach
    if clearance < LEAST_CLEARANCE:
        cause = (
            f"at a pitch of {bank.show(bank.transverse_pitch)} the sheet leaves {bank.show(clearance)} to "
            f"the next column, and needs {bank.show(LEAST_CLEARANCE)}"
        )
        raise GeometryError(cause, key="bank.transverse_pitch")
