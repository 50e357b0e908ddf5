"""Large-eddy simulation of a periodic cell: the plane mesh in layers along the tubes, with the WALE model."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from finbank.cases.foam.foam_files import read_cells, read_field
from finbank.cases.foam.march import March
from finbank.cases.pace import BASE_TIME_STEP
from finbank.cases.records import HeatRecord, Heats, SolveRecord
from finbank.cases.solve.batches import Averaged, Fields
from finbank.cases.solve.cell_flow import Periodic, period
from finbank.cases.solve.flow import solve_flow
from finbank.cases.solve.unsteady_cell import Unsteady, solve_unsteady_cell
from finbank.cases.solve.wall_heat import Walls
from finbank.cases.solve.ways import Way
from finbank.cases.specs import FlowSpec, HeatSpec
from finbank.geometry.meshing.mesh import Mesh

STIR = 0.25  # the start's random waves, over the local speed
_WAVES = 12
_C_K = 0.094  # relates the subgrid viscosity to the subgrid energy


def solve_start(spec: FlowSpec, meshes: list[Path], folder: Path, *, ranks: int, safe: bool) -> SolveRecord:
    """A rough steady flow in the plane."""
    return solve_flow(replace(spec, turbulence="kOmegaSST"), meshes, folder, safe=safe, drive=Periodic())


def _stirred(walls: Walls, flow_fields: Path) -> Fields:
    """Long waves that fit the cell grow into turbulence much sooner than noise, which the mesh damps."""
    flow, poly = walls.spec.flow, walls.fluid
    u, p = (poly.layered(read_cells(flow_fields / name, poly.cell_count)) for name in ("U", "p"))
    height = flow.mesh.share * flow.mesh.bank.transverse_pitch * flow.diameter
    plane = poly.layered(walls.mesh.centres[poly.cells] / [period(flow), height])
    places = np.column_stack([plane, np.tile((np.arange(poly.layers) + 0.5) / poly.layers, poly.cell_count)])
    random = np.random.default_rng(0)
    phases = 2 * np.pi * (places @ random.integers(-2, 3, (3, _WAVES)) + random.random(_WAVES))
    waves = np.sin(phases) @ random.standard_normal((_WAVES, 3)) * np.sqrt(2 / _WAVES)
    return {"U": u + STIR * np.linalg.norm(u, axis=1, keepdims=True) * waves, "p": p, "nut": np.zeros(len(p))}


def _sample(walls: Walls, march: March) -> Fields:
    poly = walls.fluid
    stresses = np.asarray(read_field(march.fields / "UPrime2Mean")["internalField"])
    squares = stresses[:, [0, 3, 5]].sum(axis=1).reshape(-1, poly.layers)
    squares += np.sum(poly.read_layers(march.fields / "UMean") ** 2, axis=2)
    return {"squares": squares.mean(axis=1), "nut": poly.read_mean(march.fields / "nutMean")}


def _assess(walls: Walls, averaged: Averaged, means: Fields, heats: Heats) -> None:
    poly, viscosity = walls.fluid, walls.spec.flow.kinematic_viscosity
    step, areas = poly.depth / poly.layers, poly.cell_areas
    names = poly.walls
    speeds = np.linalg.norm(means["U"], axis=1)
    shear = np.concatenate([speeds[poly.patch_cells(name)] / poly.wall_distances(name) for name in names])
    per_metre = np.sqrt(shear / viscosity)
    resolved = float(areas @ (means["squares"] - speeds**2)) / 2
    subgrid = float(areas @ (means["nut"] / (_C_K * np.cbrt(areas * step))) ** 2)
    with averaged.march.log.open("rb") as log:
        log.seek(max(0, averaged.march.log.stat().st_size - 200_000))
        courant = re.findall(rb"Courant Number mean: \S+ max: (\S+)", log.read())
    heats["resolution"] = {
        "x_plus_max": float(np.max(per_metre * np.concatenate([poly.face_lengths(name) for name in names]))),
        "z_plus_max": float(per_metre.max() * step),
        "subgrid_viscosity_ratio": float(np.average(means["nut"], weights=areas) / viscosity),
        "resolved_energy_fraction": max(resolved, 0.0) / (max(resolved, 0.0) + subgrid),
        "courant_max": max(map(float, courant)),
    }


def solve_les(
    spec: HeatSpec, mesh: Mesh, flow_fields: Path, folder: Path, *, ranks: int = 1, safe: bool = False
) -> HeatRecord:
    model = Unsteady(BASE_TIME_STEP / spec.flow.mesh.parts, _stirred, ("nut",), ("U",), _sample, _assess)
    return solve_unsteady_cell(model, Walls(spec, mesh), flow_fields, folder, ranks, safe)


WAY = Way(solve_start, solve_les)
