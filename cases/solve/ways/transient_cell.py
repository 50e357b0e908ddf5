"""URANS in a plane periodic cell, from the steady field."""

from functools import partial
from pathlib import Path

from finbank.cases.pace import BASE_TIME_STEP
from finbank.cases.records import HeatRecord
from finbank.cases.solve.batches import Fields
from finbank.cases.solve.cell_flow import Periodic
from finbank.cases.solve.flow import solve_flow
from finbank.cases.solve.unsteady_cell import Unsteady, solve_unsteady_cell
from finbank.cases.solve.wall_heat import Walls
from finbank.cases.solve.ways import Way
from finbank.cases.solve.ways.transient import kicked_flow
from finbank.cases.specs import HeatSpec
from finbank.geometry.meshing.mesh import Mesh


def _start(walls: Walls, flow_fields: Path) -> Fields:
    return {name: cells for name, cells in kicked_flow(walls, flow_fields).items() if name != "theta"}


def solve_transient_cell(
    spec: HeatSpec, mesh: Mesh, flow_fields: Path, folder: Path, *, ranks: int = 1, safe: bool = False
) -> HeatRecord:
    model = Unsteady(BASE_TIME_STEP / spec.flow.mesh.parts, _start)
    return solve_unsteady_cell(model, Walls(spec, mesh), flow_fields, folder, ranks, safe)


WAY = Way(partial(solve_flow, drive=Periodic()), solve_transient_cell)
