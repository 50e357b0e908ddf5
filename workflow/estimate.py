"""The CPU time and disk that cases will take, from their estimated cells. docs/speed.md has the errors."""

from collections.abc import Iterable
from dataclasses import dataclass

from finbank.cases.pace import BASE_TIME_STEP, BATCH_TIME, pass_time
from finbank.cases.plan.model import Case, Plan
from finbank.geometry.meshing.spec import LEVELS
from finbank.postprocess.report.picture_groups import picture_groups


@dataclass(frozen=True)
class Rates:
    """Of one way of solving, on one core of an AMD EPYC."""

    flow: float  # CPU milliseconds a cell, on the medium mesh
    heat: float  # CPU milliseconds a cell; of an unsteady way, microseconds a cell and time step
    disk: float  # kB a cell: the mesh, the flow and the heat together
    passes: float = 0  # that an unsteady way usually takes, at the default `solver.confidence`
    plane_flow: bool = False  # its flow stage solves one layer, on one rank


# By `HeatSpec.way`.
RATES = {
    "steady": Rates(flow=0.6, heat=0.05, disk=1.0),
    "steady_cell": Rates(flow=1.4, heat=0.1, disk=1.0),
    "steady_volume": Rates(flow=1.0, heat=0.12, disk=0.4),
    "transient": Rates(flow=0.6, heat=2.4, disk=1.4, passes=15),
    "transient_cell": Rates(flow=1.4, heat=4.0, disk=4, passes=10),
    "les": Rates(flow=1.4, heat=2.1, disk=0.75, passes=12, plane_flow=True),
}

_JOB_SECONDS = {"mesh": 0.3, "flow": 1.2, "heat": 0.6, "result": 0.1}  # whatever the cells
_MESH_MS, _RESULT_MS = 0.02, 0.005
_LOG_BYTES = 4e5
_DISK_SHARES = {"mesh": 0.25, "flow": 0.33, "heat": 0.42, "result": 0.0}
_RUN_SECONDS, _PICTURE_SECONDS = 5.0, 3.5
_FLOW_STEPS = 400
_USUAL_CONFIDENCE = 0.05


@dataclass(frozen=True)
class Need:
    cpu_seconds: float
    disk_bytes: float


def ranks_of(stage: str, case: Case, ranks: int) -> int:
    """How many of the study's ranks the stage keeps busy."""
    return ranks if stage == "heat" or (stage == "flow" and not RATES[case.heat.way].plane_flow) else 1


def usual_steps(stage: str, case: Case) -> float | None:
    """None for a stage whose steps say little of how far it is."""
    if stage == "flow":
        return min(_FLOW_STEPS, case.heat.flow.max_iterations)
    if stage != "heat" or not (averaging := case.heat.averaging):
        return None
    # Half of a usual run is its start-up; the rest grows as the interval's inverse square.
    passes = RATES[case.heat.way].passes * (1 + max(_USUAL_CONFIDENCE / averaging.confidence, 1) ** 2) / 2
    time = max(min(passes, averaging.max_passes) * pass_time(case.mesh), 2 * BATCH_TIME)
    return time / BASE_TIME_STEP * case.mesh.parts


def of_stage(stage: str, case: Case) -> Need:
    rates, cells = RATES[case.heat.way], case.mesh.estimated_cells()
    milliseconds = {"mesh": _MESH_MS, "flow": rates.flow, "heat": rates.heat, "result": _RESULT_MS}[stage]
    if stage == "flow":  # a finer mesh takes more iterations
        milliseconds *= case.mesh.parts / LEVELS["medium"] / (case.mesh.layers if rates.plane_flow else 1)
    elif stage == "heat" and (steps := usual_steps(stage, case)):
        milliseconds *= steps / 1e3
    return Need(
        _JOB_SECONDS[stage] + cells * milliseconds / 1e3,
        (_LOG_BYTES + cells * rates.disk * 1e3) * _DISK_SHARES[stage],
    )


def of_cases(cases: Iterable[Case]) -> Need:
    """A mesh or a flow that cases share counts once."""
    jobs = {path: (stage, case) for case in cases for stage, path in case.records.items()}
    needs = [of_stage(*job) for job in jobs.values()]
    return Need(sum(need.cpu_seconds for need in needs), sum(need.disk_bytes for need in needs))


def chain_seconds(plan: Plan) -> dict[str, float]:
    """By a job's record, the time of that job and of the longest chain of jobs that waits for it."""
    pictured = {case.name for group in picture_groups(plan).values() for case in group.values()}
    longest: dict[str, float] = {}
    for case in plan.cases:
        seconds = _PICTURE_SECONDS * (case.name in pictured)
        for stage, path in reversed(case.records.items()):
            seconds += of_stage(stage, case).cpu_seconds
            longest[path] = max(seconds, longest.get(path, 0.0))
    return longest


def closing_seconds(plan: Plan) -> float:
    """For the pictures and the report."""
    return _RUN_SECONDS / 2 + _PICTURE_SECONDS * len(picture_groups(plan))


def of_designs_to_come(plan: Plan) -> Need:
    """A search's, taken to be like those so far, and its winner's finer mesh."""
    if not plan.search or plan.search["designs"][-1]["finer"]:
        return Need(0.0, 0.0)
    designs, so_far = plan.search["designs"], of_cases(plan.cases)
    finer = of_cases(case.refined() for case in plan.cases if case.name in designs[0]["cases"])
    more = plan.search["budget"] / len(designs) - 1
    return Need(more * so_far.cpu_seconds + finer.cpu_seconds, more * so_far.disk_bytes + finer.disk_bytes)


def of_plan(plan: Plan) -> Need:
    cases, coming = of_cases(plan.cases), of_designs_to_come(plan)
    seconds = cases.cpu_seconds + coming.cpu_seconds + _RUN_SECONDS / 2 + closing_seconds(plan)
    return Need(seconds, cases.disk_bytes + coming.disk_bytes)


def as_time(seconds: float) -> str:
    size, unit = (1, "s") if seconds < 100 else (60, "min") if seconds < 6000 else (3600, "h")
    return f"{_rounded(max(round(seconds), 1) / size)} {unit}"


def as_size(size: float) -> str:
    scale, unit = (1e6, "MB") if size < 1e9 else (1e9, "GB") if size < 1e12 else (1e12, "TB")
    return f"{_rounded(size / scale)} {unit}"


def _rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,g}"
