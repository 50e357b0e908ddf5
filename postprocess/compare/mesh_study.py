"""Each case's discretisation error, from its three finest meshes."""

import math
from dataclasses import dataclass
from typing import Literal

from finbank.cases.plan.model import Case, Plan
from finbank.cases.solve.settling import stopped_half_width
from finbank.geometry.meshing.spec import LEVELS
from finbank.postprocess.compare.gci import GridConvergence, grid_convergence
from finbank.postprocess.measure.outcomes import Outcome, grouped

QUANTITIES = ("dp_Pa", "T_rise_K", "UA_W_mK")
DEFAULT_GCI_TOLERANCE = 0.03


def value_of(outcome: Outcome, quantity: str) -> float:
    if quantity == "T_rise_K":
        return float(outcome["T_out_K"] - outcome.case.heat.inlet_temperature)
    return float(outcome[quantity])


def run_error(outcome: Outcome, quantity: str) -> float:
    """What stopping the run leaves: a transient's confidence interval, or a steady run's tolerance."""
    if outcome.case.heat.averaging is None:
        left = outcome["swing"] or outcome.case.heat.flow.tolerance
        return left * (1 if quantity != "UA_W_mK" else _ua_sensitivity(outcome))
    if quantity == "dp_Pa":
        return _interval(outcome, "dp_confidence", "dp")
    return _interval(outcome, "Q_confidence", "heat") * (
        _ua_sensitivity(outcome) if quantity == "UA_W_mK" else 1
    )


def _interval(outcome: Outcome, column: str, series: Literal["dp", "heat"]) -> float:
    """Judged anew from the batches, since the first release stored too narrow a one."""
    course = outcome.record.get("history")
    judged = stopped_half_width(course[series][course["start_up"] :]) if course else 0.0
    return max(float(outcome[column]), judged)


def _ua_sensitivity(outcome: Outcome) -> float:
    """The relative change of UA for one of Q; it grows as the outlet nears the tubes' temperature."""
    if outcome.case.mesh.cell:  # which measures UA itself
        return 1.0
    effectiveness = value_of(outcome, "T_rise_K") / outcome.case.heat.driving_difference
    return effectiveness / ((effectiveness - 1) * math.log1p(-effectiveness))


@dataclass(frozen=True)
class MeshStudy:
    levels: list[Outcome]  # coarsest first
    convergence: dict[str, GridConvergence]
    wall_change: dict[str, float]  # relative, when the first cell is halved

    @property
    def finest(self) -> Outcome:
        return self.levels[-1]

    def error(self, level: Outcome, quantity: str) -> float | None:
        """A coarser level's bar is the finest's, plus its distance from the finest."""
        gci = self.convergence[quantity].gci
        return (
            None
            if gci is None
            else gci + abs(value_of(level, quantity) / value_of(self.finest, quantity) - 1)
        )

    def cheapest_adequate(self, tolerance: float) -> Outcome | None:
        def adequate(level: Outcome) -> bool:
            errors = [self.error(level, quantity) for quantity in QUANTITIES]
            return all(error is not None and error <= tolerance for error in errors)

        return next(filter(adequate, self.levels), None)


def mesh_studies(outcomes: list[Outcome]) -> list[MeshStudy]:
    usable = [outcome for outcome in outcomes if outcome.usable]
    halved = {outcome.case.wall_check_of: outcome for outcome in usable if outcome.case.wall_check_of}
    studies = []
    for levels in grouped((o for o in usable if not o.case.wall_check_of), lambda case: case.series).values():
        if len(levels) < 3:
            continue
        levels.sort(key=lambda level: level["cells"])
        last = levels[-3:]
        convergence = {
            quantity: grid_convergence(
                [level["cells"] / level.case.mesh.layers for level in last],
                [value_of(level, quantity) for level in last],
                noise=max(run_error(level, quantity) for level in last),
            )
            for quantity in QUANTITIES
        }
        wall_change = {
            quantity: value_of(halved[level.case.name], quantity) / value_of(level, quantity) - 1
            for level in levels
            for quantity in QUANTITIES
            if level.case.name in halved
        }
        studies.append(MeshStudy(levels, convergence, wall_change))
    return studies


def uncertainty(outcome: Outcome, study: MeshStudy | None, quantity: str) -> float | None:
    """Mesh, wall cell and run length in quadrature, as a fraction. None if the mesh's is unknown."""
    mesh = study.error(outcome, quantity) if study else None
    if study is None or mesh is None:
        return None
    # At first order, halving the wall cell removes half of its error.
    return math.hypot(mesh, 2 * study.wall_change.get(quantity, 0.0), run_error(outcome, quantity))


def refinements(plan: Plan, outcomes: list[Outcome]) -> list[Case]:
    """The next level of each series that misses the plan's GCI tolerance, if the cell budget allows it."""
    assert plan.gci_tolerance
    latest = {case.series: case for case in sorted(plan.listed, key=lambda case: case.mesh.parts)}
    cases = []
    for study in mesh_studies(outcomes):
        case = study.finest.case
        last = case.mesh.parts == max(LEVELS.values())
        if not last and latest[case.series] is case and study.cheapest_adequate(plan.gci_tolerance) is None:
            finer, dimensions = case.refined(), 3 if case.mesh.layers > 1 else 2
            if study.finest["cells"] * (finer.mesh.parts / case.mesh.parts) ** dimensions <= plan.max_cells:
                cases.append(finer)
    return cases
