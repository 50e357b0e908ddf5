"""What to run when a study cannot tell, and about how long that takes."""

import math
from dataclasses import replace

from finbank.evidence.choice import FINNED_COST, choose, duration
from finbank.evidence.matrix import MATRIX_CONFIDENCE
from finbank.evidence.sheets import largest_shift
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.compare.errors import error_of, ratio_bars, shifts_of
from finbank.postprocess.compare.mesh_study import run_error
from finbank.postprocess.measure.outcomes import Outcome

_WORTH_NARROWING = 0.85  # of the band, that a further run must get below


def next_step(analysis: Analysis, finned: Outcome) -> str:
    if finned.case.situation.fin or error_of(finned.case).adequate:
        return _narrower_band(analysis, finned)
    return _without_holes(finned) if finned.case.mesh.body else _better_method(finned)


def _without_holes(finned: Outcome) -> str:
    seconds = choose([finned.case.situation]).cpu_seconds * (1 + FINNED_COST)
    return (
        "Webs with holes are solved steady only, which cannot decide here. Run `fin.shape: straight` with "
        f"`auto`, in about {duration(seconds)}, and take only the holes' effect from steady runs."
    )


def _better_method(finned: Outcome) -> str:
    choice = choose([finned.case.situation])
    if not choice.adequate:
        staggered = replace(finned.case.situation, layout="staggered")
        seconds = choose([staggered]).cpu_seconds * (1 + FINNED_COST)
        return (
            "No method matches experiments here, as far as validated, so no longer run will decide. Measure "
            f"this bank, or run a staggered one with `auto`, in about {duration(seconds)}."
        )
    averaged = f", confidence: {100 * MATRIX_CONFIDENCE:g} %" * (choice.method.time == "transient")
    return (
        f"Set `solver: {{turbulence: auto{averaged}}}` and remove `mesh.level`. That runs {choice.method}, "
        f"in about {duration(choice.cpu_seconds * (1 + FINNED_COST))} for one fin at one velocity."
    )


def _narrower_band(analysis: Analysis, finned: Outcome) -> str:
    case, pair = finned.case, (finned, analysis.bare_of[finned])
    gain, seconds = analysis.gains[finned].equal_power, sum(outcome.cpu_seconds for outcome in pair)
    goal = _WORTH_NARROWING * gain.least_error
    modelled = math.hypot(largest_shift(shifts_of(case)), *(ratio_bars(outcome.case).ua for outcome in pair))
    noise = math.hypot(*(run_error(outcome, "UA_W_mK") for outcome in pair))
    if case.heat.averaging and gain.least_error**2 - 0.75 * noise**2 < goal**2:
        bound = max(0.1, 50 * max(run_error(outcome, "dp_Pa") for outcome in pair))
        return f"Set `solver.confidence: {bound:.2g} %`; that takes about {duration(4 * seconds)}."
    if gain.error is not None:
        if modelled < goal:
            return f"Set `mesh.tolerance: 1 %`; the next mesh takes about {duration(4 * seconds)}."
        return "The model error sets this band, so no longer run will narrow it; only a measurement can."
    power = 4 if case.mesh.layers > 1 else 3  # cells times steps
    work = sum((parts / case.mesh.parts) ** power for parts in (2, 3, 4) if parts != case.mesh.parts)
    step = f"`mesh.level: [coarse, medium, fine]`; that takes about {duration(work * seconds)}."
    if modelled < goal:
        return f"Set {step}"
    return f"The model error sets this band, and only a measurement narrows it. To check the gain, set {step}"
