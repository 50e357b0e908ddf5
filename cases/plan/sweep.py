"""The cases of a study's lists, table or sample, each known to be valid."""

from collections import defaultdict
from itertools import starmap
from pathlib import Path
from typing import Any

from finbank.cases.plan.domain import START_INTENSITY, cell_notes, cell_of
from finbank.cases.plan.fluid import REYNOLDS_LIMITS, fluid_of, refuse_outside, wall_factor, with_velocity
from finbank.cases.plan.method import with_methods
from finbank.cases.plan.model import Case, Plan
from finbank.cases.plan.notes import notes_on, notes_on_input
from finbank.cases.plan.settings import settings_of
from finbank.cases.specs import Averaging, FlowSpec, HeatSpec
from finbank.errors import InputError
from finbank.geometry.bank import Bank, Fin
from finbank.geometry.checks import check_bank
from finbank.geometry.meshing.spec import LEVELS, MeshSpec, wall_cell_height
from finbank.geometry.shape import Key
from finbank.geometry.shapes import SHAPE_KEYS, SHAPES, body_of, shapes_with
from finbank.properties.materials import resolve_material
from finbank.study.model import MeshSettings, Study
from finbank.study.sweeps import read_study


def plan_sweep(raw: dict[str, Any], folder: Path = Path()) -> Plan:
    studies, readings = read_study(raw, folder)
    _refuse_idle_keys([study for study, _ in studies])
    first = studies[0][0]
    refining = first.mesh.tolerance is not None
    cases: dict[str, Case] = {}

    def case_of(index: int, study: Study) -> Case:
        try:
            return _case(with_velocity(study, _bank(study)))
        except InputError as error:
            raise InputError(error.cause + studies[index][1], key=error.key) from None

    settled, reasons = with_methods(
        [study for study, _ in studies], lambda index: case_of(index, studies[index][0])
    )
    for case in starmap(case_of, settled):
        for variant in [case.at_level(level) for level in list(LEVELS)[:3]] if refining else [case]:
            cases.setdefault(variant.name, variant)
    for case in cases.values():
        if (cells := case.mesh.estimated_cells()) > first.mesh.max_cells:
            cause = f"{case.name} needs about {cells:,} cells, and the budget is {first.mesh.max_cells:,}"
            raise InputError(cause, key="mesh.max_cells")
    listed = list(cases.values())
    return Plan(
        title=first.name or "",
        source="",
        cases=listed + (_wall_checks(listed) if first.mesh.wall_check else []),
        notes=[
            *notes_on_input(readings.warnings, (study for _, study in settled)),
            *reasons,
            *cell_notes(listed),
            *notes_on(listed),
        ],
        ranks=first.solver.ranks,
        keep_fields=first.output.keep_fields,
        pictures=first.output.pictures,
        gci_tolerance=first.mesh.tolerance,
        max_cells=first.mesh.max_cells,
        final=not refining,
    )


def _refuse_idle_keys(studies: list[Study]) -> None:
    shapes = {study.fin.shape for study in studies}
    given = set().union(*(study.fin.model_fields_set for study in studies))
    for key in SHAPE_KEYS:
        if key in given and shapes.isdisjoint(owners := shapes_with(key)):
            raise InputError(f"belongs to the `{owners[0]}` shape, which no case has", key=f"fin.{key}")
    if given and not all("arrangement" in study.fin.model_fields_set for study in studies):
        raise InputError("is required: none, periodic or symmetric", key="fin.arrangement")


def _rounded(number: float) -> float:
    """Digests must not follow the last bits of a library's arithmetic."""
    return float(f"{number:.10g}")


def _in_diameters(key: Key, value: Any, diameter: float) -> Any:
    if key.kind == "points":
        return [(fraction, _rounded(height / diameter)) for fraction, height in value]
    return value if key.kind == "number" else _rounded(value / diameter)


def _fin(study: Study) -> Fin | None:
    fin, values = study.fin, {}
    if fin.arrangement == "none":
        return None
    for key in (Key("thickness", "length", "", required=True), *SHAPES[fin.shape].keys):
        value = getattr(fin, key.name)
        if value is None and key.required:
            raise InputError(f"is required for {SHAPES[fin.shape].words}", key=f"fin.{key.name}")
        values[key.name] = value and _in_diameters(key, value, study.bank.tube_diameter)
    return Fin.of(shape=fin.shape, **values)


def _bank(study: Study) -> Bank:
    bank = study.bank
    return Bank(
        diameter=bank.tube_diameter,
        layout=bank.layout,
        transverse_pitch=_rounded(bank.transverse_pitch / bank.tube_diameter),
        longitudinal_pitch=_rounded(bank.longitudinal_pitch / bank.tube_diameter),
        rows=bank.rows,
        aspect_ratio=bank.tube_aspect_ratio,
        fin=_fin(study),
        cusp_fill=Bank.cusp_fill if study.fin.arrangement == "none" else study.mesh.cusp_fill,
    )


def _case(study: Study) -> Case:
    bank, fluid, solver = _bank(study), fluid_of(study), study.solver
    arrangement, steady, laminar = (
        study.fin.arrangement,
        solver.time == "steady",
        solver.turbulence == "laminar",
    )
    mirror_symmetric = check_bank(bank).mirror_symmetric
    if arrangement == "symmetric" and bank.layout == "staggered" and not mirror_symmetric:
        cause = (
            f"staggered columns are offset, so {study.fin.shape} sheets "
            "cannot mirror each other; use `periodic`"
        )
        raise InputError(cause, key="fin.arrangement")
    if body_of(bank) and not steady:
        cause = f"{SHAPES[study.fin.shape].words} are solved steady only, between planes of symmetry"
        raise InputError(cause, key="solver.turbulence" if solver.turbulence == "LES" else "solver.time")
    velocity = study.flow.inlet_velocity
    assert velocity
    reynolds = velocity * bank.gap_velocity_ratio * bank.diameter / fluid.kinematic_viscosity
    refuse_outside("Re", reynolds, REYNOLDS_LIMITS, "flow.inlet_velocity")
    wall_cell = wall_cell_height(reynolds=reynolds, prandtl=fluid.prandtl, y_plus=study.mesh.y_plus)
    cell, runs, intensity = None, study.mesh, study.flow.turbulence_intensity
    if solver.domain == "cell":
        runs, intensity = MeshSettings(), START_INTENSITY  # a cell has no inlet or outlet
        mirrored = arrangement == "symmetric" and not mirror_symmetric
        les = solver.turbulence == "LES"
        cell = cell_of(bank, mirrored=mirrored, steady=steady, les=les, reynolds=round(reynolds))
    mesh = MeshSpec(
        bank=bank,
        half=mirror_symmetric and steady,
        parts=LEVELS[study.mesh.level],
        wall_cell=float(f"{wall_cell:.3g}"),
        hold_wall_cell=not laminar and body_of(bank) is None,
        inlet_length=runs.inlet_length,
        outlet_length=runs.outlet_length,
        cell=cell,
    )
    flow = FlowSpec(
        mesh=mesh,
        cyclic=not mesh.half
        and (mirror_symmetric or arrangement == "periodic" or bool(cell and cell.mirrored)),
        velocity=velocity,
        kinematic_viscosity=_rounded(fluid.kinematic_viscosity),
        prandtl=_rounded(fluid.prandtl),
        turbulence=solver.turbulence,
        intensity=0.0 if laminar else intensity,
        # A transient only starts from the steady field, which need not exist.
        tolerance=solver.tolerance if steady else 0.01,
        max_iterations=solver.max_iterations if steady else 150,
        relaxation=solver.relaxation,
    )
    material = resolve_material(study.fin.material) if bank.fin else None
    heat = HeatSpec(
        flow=flow,
        arrangement=arrangement,
        density=_rounded(fluid.density),
        specific_heat=_rounded(fluid.specific_heat),
        inlet_temperature=study.flow.inlet_temperature,
        tube_temperature=study.flow.tube_temperature,
        fin_conductivity=material.conductivity if material else None,
        contact_resistance=study.fin.contact_resistance if material else 0.0,
        averaging=None if steady else Averaging(solver.confidence, solver.max_passes),
    )
    return Case(
        heat, settings_of(study), material.density if material else None, wall_factor=wall_factor(study)
    )


def _wall_checks(cases: list[Case]) -> list[Case]:
    """Turbulent levels share one first cell, so its effect needs a case of its own."""
    series = defaultdict(list)
    for case in sorted(cases, key=lambda case: case.mesh.parts):
        series[case.series].append(case)
    return [
        levels[1].wall_check()
        for levels in series.values()
        if len(levels) > 2 and levels[0].mesh.hold_wall_cell
    ]
