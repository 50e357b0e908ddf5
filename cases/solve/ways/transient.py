"""URANS of a whole bank, from the steady field.

A sheet takes seconds to warm and a vortex passes in milliseconds. So the sheet's temperature is frozen during
a batch, and between batches is set to the steady state for the mean heat that it lost.
"""

from pathlib import Path
from typing import Any

import numpy as np

from finbank.cases.foam.foam_files import read_cells, read_field, write_field
from finbank.cases.foam.march import MESH, Control, March
from finbank.cases.pace import BASE_TIME_STEP, BATCH_TIME
from finbank.cases.records import HeatRecord, Heats
from finbank.cases.solve import numerics
from finbank.cases.solve.batches import Averaged, Fields, average, field_means
from finbank.cases.solve.flow import solve_flow
from finbank.cases.solve.flow_fields import (
    ZERO_GRADIENT,
    calculated,
    fixed,
    inlet_values,
    write_flow_fields,
    write_model,
)
from finbank.cases.solve.wall_heat import Sheet, Walls
from finbank.cases.solve.ways import Way
from finbank.cases.specs import HeatSpec
from finbank.geometry.curves import Floats
from finbank.geometry.meshing.mesh import Mesh

KICK = 0.2  # of the gap velocity


def solve_transient(
    spec: HeatSpec, mesh: Mesh, flow_fields: Path, folder: Path, *, ranks: int = 1, safe: bool = False
) -> HeatRecord:
    assert spec.averaging
    walls, flow = Walls(spec, mesh), spec.flow
    march = March(folder, _control(walls, safe), ranks)
    walls.fluid.write(folder / MESH)
    write_model(folder, flow)
    numerics.write_schemes(folder, model=flow.turbulence, transient=True)
    numerics.write_transient_solution(folder, flow.turbulence, safe)
    if not march.resume(safe):
        _write_start(walls, flow_fields, folder / "0")
        march.begin(safe, stored=walls.stored_heat(folder / "0"))
    averaged = average(spec, march, lambda: _solve_batch(walls, march))
    means = averaged.fields()
    heats = _write_means(walls, averaged, means)
    record = march.finish(averaged.half_width, spec.averaging.confidence)
    return {**record, **heats, "y_plus_max": walls.fluid.y_plus(means["U"], flow.kinematic_viscosity)}


def _control(walls: Walls, safe: bool) -> Control:
    flow = walls.spec.flow
    step = BASE_TIME_STEP / flow.mesh.parts / (2 if safe else 1)
    functions = {name: numerics.scalar_transport(name, flow) for name in walls.scalars}
    functions |= {
        "inletPressure": numerics.inlet_pressure(1),
        "outletT": numerics.outlet_mean("T", 1),
        "means": field_means(["U", "p", *walls.scalars]),
    }
    seconds = float(f"{step * flow.diameter / flow.gap_velocity:.2g}")
    return Control("pimpleFoam", round(BATCH_TIME / step), functions, seconds)


def kicked_flow(walls: Walls, flow_fields: Path) -> Fields:
    """A symmetric field is an equilibrium, though an unstable one, so it gets a sideways kick."""
    flow, poly, bank = walls.spec.flow, walls.fluid, walls.spec.flow.mesh.bank
    cells = {name: read_cells(flow_fields / name, poly.cell_count) for name in inlet_values(flow)}
    rows = walls.mesh.centres[poly.cells, 0] / (bank.longitudinal_pitch * bank.diameter)
    within = (rows > 0) & (rows < flow.mesh.rows) & (np.linalg.norm(cells["U"], axis=1) > 0.1 * flow.velocity)
    cells["U"][:, 1] += KICK * flow.gap_velocity * np.sin(np.pi * rows) * within
    return cells


def _write_start(walls: Walls, flow_fields: Path, folder: Path) -> None:
    spec, cells = walls.spec, kicked_flow(walls, flow_fields)
    temperatures = spec.inlet_temperature + spec.driving_difference * cells.pop("theta")
    write_flow_fields(folder, walls.fluid, spec.flow, cells)
    for name in walls.scalars:
        _write_temperature(walls, folder / name, temperatures, spec.tube_temperature)


def _write_temperature(walls: Walls, path: Path, cells: Floats, sheet: Any) -> None:
    spec = walls.spec
    boundary = {"inlet": fixed(spec.inlet_temperature), "outlet": ZERO_GRADIENT, "fin": fixed(sheet)}
    write_field(path, cells, walls.fluid.conditions(tubes=fixed(spec.tube_temperature), **boundary))


def _solve_batch(walls: Walls, march: March) -> Fields:
    count = walls.fluid.cell_count
    readings = march.advance()
    means = {name: read_cells(march.fields / f"{name}Mean", count) for name in ("U", "p", *walls.scalars)}
    heats = {"tubes": walls.heat("tubes", means["T"])}
    if walls.finned:
        sheet = np.asarray(read_field(march.fields / "T")["boundaryField"]["fin"]["value"])
        heats["fin"] = walls.heat("fin", means["T"], sheet)
        march.note(ideal_fin=[float(walls.heat("fin", means.pop("Tideal")).sum())])
        settled = Sheet(walls).settled(sheet, heats, walls.spec.driving_difference)
        _write_temperature(walls, march.fields / "T", read_cells(march.fields / "T", count), settled)
    stored = walls.stored_heat(march.fields)
    march.note(
        dp=[float(np.mean(readings["inletPressure"]))],
        outletT=[float(np.mean(readings["outletT"]))],
        wall_heat=[float(sum(heat.sum() for heat in heats.values()))],
        storage=[(stored - march.state["stored"]) / (march.control.chunk * march.control.time_step)],
    )
    march.state["stored"] = stored
    return means | heats


def _write_means(walls: Walls, averaged: Averaged, means: Fields) -> Heats:
    """Replace the last batch's means by those of all batches after the start-up."""
    spec, poly, fields = walls.spec, walls.fluid, averaged.march.fields
    # The outlet's mean is weighted by the flux of each moment, which the mean fields alone do not give.
    outlet = averaged.mean("outletT")
    ends = {"inlet": fixed([spec.flow.velocity, 0.0, 0.0]), "outlet": ZERO_GRADIENT}
    write_field(fields / "UMean", means["U"], poly.conditions(walls=fixed(np.zeros(3)), **ends))
    ends = {"inlet": ZERO_GRADIENT, "outlet": fixed(0.0)}
    write_field(fields / "pMean", means["p"], poly.conditions(walls=ZERO_GRADIENT, **ends))
    ends = {"inlet": fixed(spec.inlet_temperature), "outlet": calculated(outlet)}
    write_field(fields / "TMean", means["T"], poly.conditions(walls=ZERO_GRADIENT, **ends))
    heats: Fields = {name: means[name] for name in ("tubes", "fin") if name in means}
    walls.write_flux(fields, poly, heats)
    return {
        "row_heats": walls.by_row(heats),
        "start_up": averaged.start_up,
        "inlet_pressure": averaged.mean("dp"),
        "outlet_temperature": outlet,
        "storage": averaged.mean("storage"),
        "half_widths": averaged.half_widths(),
        "ideal_fin_heat": averaged.mean("ideal_fin") if walls.finned else None,
    }


WAY = Way(solve_flow, solve_transient)
