"""LES to 3 % on Nu: finbank's settings against the tutorials', on one mesh of a measured staggered bank.

python benchmarks/les_baseline.py [FOLDER]      (with a folder, a stopped run resumes)

The baseline has the linear solvers and correctors of pimpleFoam's channel395 tutorial, and a step that keeps
its Courant number near 1. It is given finbank's model, schemes, start and rule for stopping.
"""

import json
import math
import re
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from stages_in_turn import solve

from finbank.cases.foam.foam_files import write_dictionary
from finbank.cases.plan.planning import plan_study
from finbank.cases.solve import batches, numerics
from finbank.cases.solve.settling import stopped_half_width
from finbank.cases.solve.ways import les
from finbank.inputs.sweeps import with_values
from finbank.postprocess.validation.matrix_points import METHODS, POINTS, study_of

NUSSELT_WITHIN = 0.03


def write_tutorial_solution(case: Path, *_: object, **__: object) -> None:
    pressure = {"solver": "GAMG", "smoother": "GaussSeidel", "tolerance": 0, "relTol": 0.1}
    velocity = {"solver": "smoothSolver", "smoother": "symGaussSeidel", "tolerance": 1e-5, "relTol": 0.1}
    solvers = {
        "p": pressure,
        "pFinal": pressure | {"smoother": "DICGaussSeidel", "tolerance": 1e-6, "relTol": 0},
        "U": velocity,
        **dict.fromkeys(("UFinal", "T"), velocity | {"relTol": 0}),
    }
    pimple = {"nOuterCorrectors": 1, "nCorrectors": 2, "pRefCell": 0, "pRefValue": 0}
    write_dictionary(case / "system/fvSolution", {"solvers": solvers, "PIMPLE": pimple})


def timed(name: str, folder: Path) -> dict[str, float]:
    study = with_values(study_of(POINTS[1], METHODS[-1]), {("solver", "confidence"): NUSSELT_WITHIN})
    (case,) = plan_study(study).cases
    with patch.object(batches, "judge_average", _by_heat):
        result = solve(case, folder / name)
    heat = json.loads((folder / name / case.records["heat"]).read_text())
    log = (folder / name / case.name / "log.pimpleFoam").read_text()
    chunks = log.split("\nEnd\n")[:-1]
    seconds = sum(float(re.findall(r"ExecutionTime = ([\d.]+)", chunk)[-1]) for chunk in chunks)
    found = {"seconds": seconds, "steps": heat["steps"], "courant": heat["resolution"]["courant_max"]}
    found |= {"Nu": result["Nu"], "f": result["f"]}
    within = {key: stopped_half_width(heat["history"][key][heat["start_up"] :]) for key in batches.JUDGED}
    print(
        f"{name}: {seconds:.0f} s, {heat['steps']:,} steps at a Courant number up to {found['courant']:.1f}; "
        f"Nu {found['Nu']:.2f} ± {within['wall_heat']:.1%}, f {found['f']:.4f} ± {within['dp']:.1%}",
        flush=True,
    )
    return found


def _by_heat(series, least_start_up, judge=batches.judge_average):
    return judge([series[batches.JUDGED.index("wall_heat")]], least_start_up)


def main(folder: Path) -> None:
    ours = timed("finbank", folder)
    with (
        patch.object(numerics, "write_transient_solution", write_tutorial_solution),
        patch.object(les, "BASE_TIME_STEP", les.BASE_TIME_STEP / math.floor(ours["courant"])),
    ):
        theirs = timed("baseline", folder)
    speed, steps = (theirs[name] / ours[name] for name in ("seconds", "steps"))
    nusselt, friction = (ours[name] / theirs[name] - 1 for name in ("Nu", "f"))
    print(f"finbank is {speed:.1f} times as fast, of which {steps:.1f} is from fewer steps")
    print(f"it differs by {nusselt:+.1%} in Nu and {friction:+.1%} in f")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve())
