"""A search's next round."""

import math
from pathlib import Path

from finbank.cases.plan.model import Case, Design, Plan
from finbank.cases.plan.search import DIGITS, design_of, plan_design
from finbank.errors import InputError
from finbank.geometry.curves import Floats
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.optimise.optimum import Standings
from finbank.postprocess.optimise.proposal import propose
from finbank.postprocess.optimise.trials import Trial
from finbank.study.ranges import point_in

LEAST_ROUNDS = 5  # however many cores there are, or the search would learn nothing on its way
HELD_BACK = 2  # designs, until the finer mesh has shown how it moves a leader that is near a bound


def next_designs(plan: Plan, results: Path, cores: int) -> Plan:
    assert plan.search
    search, number = plan.search, len(plan.earlier_rounds) + 1
    standings = Standings(Analysis(plan, results), search)
    designs: list[Design] = list(search["designs"])
    cases: list[Case] = []

    def take(place: Floats) -> bool:
        point = point_in(search["ranges"], place.tolist(), DIGITS)
        try:
            planned = plan_design(search, point).cases
        except InputError:
            return False
        design = design_of(point, planned, number)
        if any(design["cases"] == other["cases"] for other in designs):
            return False
        designs.append(design)
        cases.extend(planned)
        return True

    finalist = standings.next_finalist
    finer = _finer_cases(plan, finalist) if finalist else []
    left = search["budget"] - len(standings.trials)
    left -= HELD_BACK * (not standings.finals and bool(finer) and standings.leader_is_near_a_bound)
    if standings.solved and left > 0:
        filling = min(math.ceil(cores / plan.ranks), math.ceil(search["budget"] / LEAST_ROUNDS))
        propose(standings.corrected_search, standings.trials, min(left, search["batch"] or filling), take)
    if not cases and finalist and finer:
        designs.append(design_of(finalist.design["point"], finer, number, finer=True))
        cases += finer
    if not cases and (winner := standings.winner):  # the report pictures the last design
        designs.sort(key=lambda design: design == winner.design)
    return plan.extended(cases).with_designs(designs)


def _finer_cases(plan: Plan, finalist: Trial) -> list[Case]:
    """Its best case and the bare bank beside it, or none if they would pass the cell budget."""
    assert finalist.outcome
    own = finalist.outcome.case
    beside = [case for case in plan.cases if case.name in finalist.design["cases"] and not case.finned]
    finer = [case.refined() for case in [*beside * own.finned, own]]
    return finer if max(case.mesh.estimated_cells() for case in finer) <= plan.max_cells else []
