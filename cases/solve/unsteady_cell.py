"""A periodic cell marched in time, for URANS and LES alike.

Fluid that leaves the cell comes back in with the cell's heat taken off it: a jump, in proportion to the mean
difference from the tubes at each face, so that the difference shrinks by one factor from period to period.
Between batches the jump follows the heat, and the sheet is set to the steady state for what it lost.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from finbank.cases.foam.foam_files import read_field, write_field
from finbank.cases.foam.march import MESH, Control, March
from finbank.cases.pace import BATCH_TIME
from finbank.cases.records import HeatRecord, Heats
from finbank.cases.solve import numerics
from finbank.cases.solve.batches import Averaged, Fields, average, field_means
from finbank.cases.solve.cell_fields import mean_difference, steady_decay, write_flow
from finbank.cases.solve.cell_flow import advance_cell, cell_monitors, jump
from finbank.cases.solve.flow_fields import ZERO_GRADIENT, fixed, write_flow_fields, write_model
from finbank.cases.solve.wall_heat import Sheet, Walls
from finbank.geometry.curves import Floats

_SAMPLES_A_BATCH = 50
_REMEMBERED_BATCHES = 4


@dataclass(frozen=True)
class Unsteady:
    """What a model adds."""

    time_step: float  # in diameters over the gap velocity
    start: Callable[[Walls, Path], Fields]  # the flow's first fields, from the steady ones
    averaged: tuple[str, ...] = ()  # further fields
    variances: tuple[str, ...] = ()
    sample: Callable[[Walls, March], Fields] = lambda walls, march: {}  # further means of a batch
    assess: Callable[[Walls, Averaged, Fields, Heats], None] = lambda walls, averaged, means, heats: None


def solve_unsteady_cell(
    model: Unsteady, walls: Walls, flow_fields: Path, folder: Path, ranks: int, safe: bool
) -> HeatRecord:
    spec, flow, poly = walls.spec, walls.spec.flow, walls.fluid
    assert spec.averaging
    every = math.ceil(BATCH_TIME / model.time_step / _SAMPLES_A_BATCH) * (2 if safe else 1)
    functions = {name: numerics.scalar_transport(name, flow) for name in walls.scalars}
    for name in walls.scalars:
        functions |= {end + name: numerics.flow_mean(end, name, 1) for end in ("inlet", "outlet")}
    names = ["U", "p", *walls.scalars, *model.averaged]
    functions |= {"means": field_means(names, every=every, variances=model.variances)}
    steps = every * _SAMPLES_A_BATCH
    functions |= cell_monitors(poly, every)
    seconds = float(f"{BATCH_TIME / steps * flow.diameter / flow.gap_velocity:.2g}")
    march = March(folder, Control("pimpleFoam", steps, functions, seconds, poly), ranks)
    poly.write(folder / MESH)
    write_model(folder, flow)
    numerics.write_schemes(folder, model=flow.turbulence, transient=True)
    numerics.write_transient_solution(folder, flow.turbulence, safe, periodic=True)
    if not march.resume(safe):
        write_flow_fields(folder / "0", poly, flow, model.start(walls, flow_fields))
        _write_start_temperatures(walls, flow_fields, folder / "0")
        march.begin(safe, stored=walls.stored_heat(folder / "0"))
    averaged = average(spec, march, lambda: _solve_batch(walls, march) | model.sample(walls, march))
    means = averaged.fields()
    heats = _write_means(walls, averaged, means)
    model.assess(walls, averaged, means, heats)
    record = march.finish(averaged.half_width, spec.averaging.confidence)
    return {**record, **heats, "y_plus_max": poly.y_plus(means["U"], flow.kinematic_viscosity)}


def _write_start_temperatures(walls: Walls, flow_fields: Path, fields: Path) -> None:
    spec, decay = walls.spec, steady_decay(walls, flow_fields)
    whole = spec.tube_temperature - spec.driving_difference * decay.difference
    fluid = whole[walls.fluid.cells]
    for name in walls.scalars:
        sheet: Any = spec.tube_temperature
        if name == "T" and walls.finned:
            sheet = whole[walls.mesh.edges.neighbour[walls.fluid.patches["fin"]]]
        _write_temperature(
            walls, fields / name, walls.fluid.layered(fluid), fluid, decay.transfer_units, sheet
        )


def _write_temperature(
    walls: Walls, path: Path, cells: Floats, mean: Floats, units: float, sheet: Any
) -> None:
    """The jump holds the entering stream at the study's inlet temperature."""
    spec, poly = walls.spec, walls.fluid
    differences = spec.tube_temperature - mean[poly.patch_cells("outlet")]
    ends = jump(poly.layered(differences * math.expm1(units)), spec.inlet_temperature)
    boundary = poly.conditions(tubes=fixed(spec.tube_temperature), fin=fixed(poly.layered(sheet)), **ends)
    write_field(path, cells, boundary)


def _solve_batch(walls: Walls, march: March) -> Fields:
    spec, poly = walls.spec, walls.fluid
    readings = {name: float(np.mean(found)) for name, found in advance_cell(spec.flow, poly, march).items()}
    means = {name: poly.read_mean(march.fields / f"{name}Mean") for name in ("U", "p", *walls.scalars)}
    stored = walls.stored_heat(march.fields)
    storage = (stored - march.state["stored"]) / (march.control.chunk * march.control.time_step)
    march.state["stored"] = stored
    capacity_rate, kept = spec.capacity_rate * readings["flow"], {}
    for name in walls.scalars:
        sheet: Any = spec.tube_temperature
        if name == "T" and walls.finned:
            faces = read_field(march.fields / name)["boundaryField"]["fin"]["value"]
            sheet = np.broadcast_to(faces, len(poly.patches["fin"]) * poly.layers)[:: poly.layers]
        heats = {"tubes": walls.heat("tubes", means[name])}
        heats |= {"fin": walls.heat("fin", means[name], sheet)} if walls.finned else {}
        entering, leaving = (spec.tube_temperature - readings[end + name] for end in ("inlet", "outlet"))
        total, difference = sum(heat.sum() for heat in heats.values()), mean_difference(entering, leaving)
        march.note(**{f"units{name}": [float(total / difference / spec.capacity_rate)]})
        units = float(np.mean(march.state["history"][f"units{name}"][-_REMEMBERED_BATCHES:]))
        # The level of the difference may wander, so each batch's heats are scaled to one level.
        level = spec.driving_difference / difference
        if name == "T":
            gained = capacity_rate * (entering - leaving) + storage
            march.note(wall_heat=[float(total * level)], gained=[gained * level])
            kept = {patch: heat * level for patch, heat in heats.items()}
            kept["T"] = spec.tube_temperature + (means["T"] - spec.tube_temperature) * level
            if walls.finned:
                sheet = Sheet(walls, math.exp(-units)).settled(sheet, heats, difference)
        else:
            march.note(ideal_fin=[float(heats["fin"].sum() * level)])
        cells = poly.read_layers(march.fields / name).ravel()
        held = (
            spec.tube_temperature + (means[name] - spec.tube_temperature) * spec.driving_difference / entering
        )
        _write_temperature(walls, march.fields / name, cells, held, units, sheet)
    march.note(dp=[readings["dp"]], flow=[readings["flow"]])
    return {"U": means["U"], "p": means["p"], **kept}


def _write_means(walls: Walls, averaged: Averaged, means: Fields) -> Heats:
    """Replace the last batch's means by those of all batches after the start-up, for the study's inlet."""
    spec, poly, fields = walls.spec, walls.fluid, averaged.march.fields
    units = averaged.mean("unitsT")
    level = mean_difference(1, math.exp(-units))
    write_flow(fields, poly, spec.flow, means["U"], means["p"], averaged.mean("dp"), "Mean")
    temperatures = spec.tube_temperature + (means["T"] - spec.tube_temperature) * level
    write_field(fields / "TMean", poly.layered(temperatures), poly.conditions(walls=ZERO_GRADIENT))
    heats: Fields = {name: means[name] * level for name in ("tubes", "fin") if name in means}
    walls.write_flux(fields, poly, heats)
    return {
        "row_heats": {name: [float(heat.sum())] for name, heat in heats.items()},
        "ideal_fin_heat": averaged.mean("ideal_fin") * level if walls.finned else None,
        "outlet_temperature": spec.tube_temperature - spec.driving_difference * math.exp(-units),
        "inlet_pressure": averaged.mean("dp"),
        "transfer_units": units,
        "energy_imbalance": abs(averaged.mean("wall_heat") / averaged.mean("gained") - 1),
        "flow_error": averaged.mean("flow") - 1,
        "start_up": averaged.start_up,
        "half_widths": averaged.half_widths(),
    }
