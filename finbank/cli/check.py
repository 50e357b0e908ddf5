"""`finbank check`."""

from itertools import groupby
from pathlib import Path

from rich import box
from rich.table import Table

from finbank.cases.plan.model import Case, Plan
from finbank.cases.plan.planning import plan_file
from finbank.errors import InputError
from finbank.files import write_atomic
from finbank.geometry.shapes import SHAPE_KEYS
from finbank.geometry.sketch import as_svg, sketch_of
from finbank.inputs.kinds import design_type_key
from finbank.inputs.readings import Readings
from finbank.inputs.yaml_input import read_yaml
from finbank.postprocess.measure.outcomes import LEVEL, VELOCITY, label
from finbank.study.sweeps import read_study
from finbank.workflow import estimate
from finbank.workflow.closing import plain_console

MOST_DRAWINGS = 60
MOST_VALUES_A_KEY = 50
_MARK = "finbank check"
_GEOMETRY = ("layout", "rows", "shape", "tube_aspect_ratio", *(key.column for key in SHAPE_KEYS.values()))


def check_study(file: Path, drawing: Path | None) -> None:
    raw, console = read_yaml(file), plain_console()
    if design_type_key(raw):
        _check_design(file)
        return
    plan = plan_file(file)
    console.print(_readings_table(read_study(raw, file.parent)[1]), soft_wrap=False)
    table = Table(
        "case", "Re", "cells, about", "CPU time", "disk", "settings", box=box.SIMPLE_HEAD, pad_edge=False
    )
    table.columns[0].overflow = "fold"
    for case in plan.listed:
        cells = int(float(f"{case.mesh.estimated_cells():.2g}"))
        need = estimate.of_cases([case])
        costs = estimate.as_time(need.cpu_seconds), estimate.as_size(need.disk_bytes)
        table.add_row(
            case.name, f"{case.heat.flow.reynolds:.5g}", f"{cells:,}", *costs, label(case, plan.swept)
        )
    console.print(table, soft_wrap=False)
    for note in plan.notes:
        console.print(f"note: {note}")
    checks = len(plan.cases) - len(plan.listed)
    extra = f", and {checks} more to check the first cell's height" if checks else ""
    console.print(f"The study is valid: {len(plan.listed)} case{'s' * (len(plan.listed) > 1)}{extra}.")
    console.print(_total(plan))
    if drawing:
        console.print(_write_drawings(plan, drawing))


def _total(plan: Plan) -> str:
    need = estimate.of_plan(plan)
    later = "" if plan.final or plan.search else " Later rounds add to that."
    return (
        f"In all, about {estimate.as_time(need.cpu_seconds)} of CPU time and "
        f"{estimate.as_size(need.disk_bytes)} of disk; either may be half or twice that.{later}"
    )


def _check_design(file: Path) -> None:
    from finbank.design.loading import load_cases

    (module, cases), console = load_cases(file), plain_console()
    try:
        readings = Readings.joined(case.readings(module, file.parent) for case in cases)
    except InputError as error:
        raise error.in_file(file) from None
    console.print(_readings_table(readings), soft_wrap=False)
    for warning in readings.warnings:
        console.print(f"warning: {warning}")
    console.print(
        f"The design file reads as {len(cases)} case{'s' * (len(cases) > 1)}; `finbank design` solves it."
    )


def _readings_table(readings: Readings) -> Table:
    table = Table("key", "as typed", "read as", box=box.SIMPLE_HEAD, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for key, group in groupby(readings.values, key=lambda reading: reading.key):
        values = list(group)
        for reading in values[:MOST_VALUES_A_KEY]:
            table.add_row(key, reading.typed, reading.shown)
        if len(values) > MOST_VALUES_A_KEY:
            table.add_row(key, f"and {len(values) - MOST_VALUES_A_KEY} more", "")
    return table


def _write_drawings(plan: Plan, path: Path) -> str:
    from finbank.design.core.outcome import Drawing
    from finbank.design.core.sheet import render

    if path.exists() and f'content="{_MARK}"'.encode() not in path.read_bytes()[:400]:
        return f"No drawing: {path} is not finbank's; choose another with --drawing."
    distinct: dict[tuple, Case] = {}
    for case in plan.listed:
        distinct.setdefault((case.mesh.bank, case.heat.arrangement), case)
    names = [name for name in plan.swept if name in _GEOMETRY or name.endswith("_m")]
    plots = [
        Drawing(label(case, names, VELOCITY, LEVEL), _svg(case))
        for case in list(distinct.values())[:MOST_DRAWINGS]
    ]
    some = f"; the first {MOST_DRAWINGS} are drawn" if len(distinct) > len(plots) else ""
    headline = f"{len(distinct)} distinct geometries{some}. The flow runs from left to right."
    try:
        write_atomic(
            path,
            render(title=plan.title, headline=headline, warnings=plan.notes, sections=plots, generator=_MARK),
        )
    except OSError as error:
        return f"No drawing: {path} cannot be written ({error.strerror})."
    return f"Geometries: {path}"


def _svg(case: Case) -> str:
    return as_svg(sketch_of(case.mesh.bank, mirrored=case.heat.arrangement == "symmetric"))
