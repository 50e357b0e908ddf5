"""The optimiser against a full grid, on laminar cells of straight webs. About seven minutes of one core.

python benchmarks/optimiser.py [FOLDER]

It maximises UA within a pressure drop, over both pitches and the tubes' aspect ratio.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from stages_in_turn import solve

from finbank.cases.plan.planning import plan_study
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.optimise.optimum import Standings
from finbank.workflow.rounds import next_plan

RANGES = {
    "transverse_pitch": [0.013, 0.025],
    "longitudinal_pitch": [0.016, 0.028],
    "tube_aspect_ratio": [0.8, 1.4],
}
MOST_DP, BUDGET, SEEDS, CORES = 0.03, 25, range(5), 2
STUDY = {
    "bank": {"tube_diameter": 0.01, "rows": 10},
    "fin": {"arrangement": "periodic", "shape": "straight", "thickness": 0.0002},
    "flow": {
        "fluid": {"density": 1.2, "viscosity": 1.8e-5, "specific_heat": 1005, "conductivity": 0.026},
        "inlet_velocity": 0.03,
        "inlet_temperature": 293,
        "tube_temperature": 333,
    },
    "solver": {"turbulence": "laminar", "domain": "cell"},
    "mesh": {"level": "coarse"},
}


def best_of_grid(folder: Path) -> float:
    axes = {key: np.linspace(*ends, 5).round(6).tolist() for key, ends in RANGES.items()}
    cases = plan_study(STUDY | {"bank": STUDY["bank"] | axes}).cases
    found = [solve(case, folder) for case in cases]
    within = [one["UA_W_mK"] for one in found if one["status"] == "converged" and one["dp_Pa"] <= MOST_DP]
    print(f"grid: {len(within)} of {len(cases)} within the limit; best UA {max(within):.4f}", flush=True)
    return max(within)


def best_of_search(folder: Path, seed: int) -> float:
    """The named winner's UA on the grid's mesh."""
    aim = {
        "maximise": "UA_W_mK",
        "ranges": RANGES,
        "limits": {"dp_Pa": MOST_DP},
        "budget": BUDGET,
        "seed": seed,
    }
    plan = plan_study(STUDY | {"optimise": aim})
    while True:
        for case in plan.cases:
            solve(case, folder)
        if (plan := next_plan(plan, folder, CORES)).final:
            break
    standings = Standings(Analysis(plan, folder), plan.search)
    if not standings.winner:
        return 0.0
    named = standings.first_run(standings.winner).figures
    print(
        f"its dp is {named['dp_Pa'] / MOST_DP:.3f} times the limit there, in {len(standings.trials)} designs"
    )
    return named["UA_W_mK"]


def main(folder: Path) -> None:
    best = best_of_grid(folder)
    ratios = []
    for seed in SEEDS:
        ratios.append(best_of_search(folder, seed) / best)
        print(f"seed {seed}: {100 * (ratios[-1] - 1):+.2f} % from the grid's best", flush=True)
    print(f"{sum(ratio >= 0.99 for ratio in ratios)} of {len(ratios)} seeds within 1 %, in {BUDGET} designs")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve())
