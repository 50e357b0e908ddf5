"""The piece of a deep bank that a periodic cell solves."""

from typing import NoReturn

from finbank.cases.plan.model import Case
from finbank.geometry.bank import Bank, GeometryError
from finbank.geometry.body import Wave
from finbank.geometry.meshing.spec import Cell
from finbank.geometry.shapes import SHAPES, fins_across, lanes_are_joined

START_INTENSITY = 0.1
DEEP_ROWS = 10
MOST_COIL_ROWS = 6
LES_SPAN = 1.5  # in diameters
LES_BASE_LAYERS = 6
THIN_LAYERS_REYNOLDS = 10_000  # above it the usual layers near 200 wall units, and are halved
# An in-line LES has more rows below these longitudinal pitches, in diameters.
CLOSE_PITCH, CLOSE_ROWS = 2.5, 4
TIGHT_PITCH, TIGHT_ROWS = 1.85, 8
MOST_WAVY_ROWS = 4
WAVE_MISFIT = 0.002  # as a typed length is rounded; the mesh takes the wavelength that fits


def cell_of(bank: Bank, *, mirrored: bool, steady: bool, les: bool, reynolds: float = 0.0) -> Cell:
    """The smallest that holds the flow. `mirrored` sheets differ from their neighbours."""
    rows = len(bank.columns) * (SHAPES[bank.fin.shape].tubes_a_period if bank.fin else 1)
    if (fins := fins_across(bank)) and fins.wave:
        rows = _rows_of_whole_waves(bank, fins.wave) or _refuse_wave(bank, fins.wave)
    if steady:
        return Cell(rows)
    # Successive rows shed in turn, and a mirror line would hold back the eddies that cross it.
    rows, columns = max(rows, 2), 2 if mirrored else 1
    if not les:
        return Cell(rows, columns, mirrored)
    # The jets between the columns meander. A cell shorter than one wave holds them straight.
    if bank.layout == "inline" and bank.longitudinal_pitch < TIGHT_PITCH:
        rows = TIGHT_ROWS
    elif bank.layout == "inline" and bank.longitudinal_pitch < CLOSE_PITCH and lanes_are_joined(bank):
        rows = CLOSE_ROWS
    layers = LES_BASE_LAYERS * (2 if reynolds > THIN_LAYERS_REYNOLDS else 1)
    return Cell(rows, columns, mirrored, LES_SPAN, layers)


def repeats_deep(bank: Bank) -> bool:
    """Whether a cell may stand for fins across the tubes. A shallow coil needs its leading edge."""
    fins = fins_across(bank)
    return bank.rows > MOST_COIL_ROWS and not (
        fins and fins.wave and not _rows_of_whole_waves(bank, fins.wave)
    )


def _rows_of_whole_waves(bank: Bank, wave: Wave) -> int | None:
    period, pitch = len(bank.columns), bank.longitudinal_pitch
    for rows in range(period, MOST_WAVY_ROWS + 1, period):
        waves = rows * pitch / wave.length
        if abs(waves - round(waves)) < WAVE_MISFIT * waves:
            return rows
    return None


def _refuse_wave(bank: Bank, wave: Wave) -> NoReturn:
    period, pitch = len(bank.columns), bank.longitudinal_pitch
    fitting = period * pitch / max(1, round(period * pitch / wave.length))
    cause = (
        f"waves of {bank.show(wave.length)} do not repeat with rows {bank.show(pitch)} apart, as a cell "
        f"needs; {bank.show(fitting)} would, or use `solver.domain: bank`"
    )
    raise GeometryError(cause, key="fin.wavelength")


def cell_notes(cases: list[Case]) -> list[str]:
    notes, flows = [], [case.heat.flow for case in cases if case.mesh.cell]
    if (rows := min((flow.mesh.bank.rows for flow in flows), default=DEEP_ROWS)) < DEEP_ROWS:
        notes.append(
            f"A cell counts every row as one deep in a bank, and a bank of {rows} is shallow: its first rows "
            "differ, which widens the model error. `solver.domain: bank` solves them."
        )
    # Graetz's entry length: the rows that laminar heat takes to fill the lanes between the tubes.
    if any(flow.laminar and 0.05 * flow.reynolds * flow.prandtl > flow.mesh.bank.rows for flow in flows):
        notes.append(
            "At this Re Pr the heat may still be developing at the last row; a cell then understates UA."
        )
    return notes
