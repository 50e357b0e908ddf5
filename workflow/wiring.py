"""What the Snakefile needs to know: the plan, each job's inputs, and its resources."""

import os
import sys
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from finbank.cases.foam.candidates import anchor_launcher
from finbank.cases.foam.mpi import ALLOCATION
from finbank.cases.plan.model import VERDICT, Case, Plan
from finbank.errors import FinbankError, InputError
from finbank.files import read_json
from finbank.postprocess.report.picture_groups import picture_groups
from finbank.workflow import estimate, folder, jobs, resources
from finbank.workflow.rounds import CFD_FOLDER, plan_design

DEFAULT_STUDY = files("finbank.config") / "study.yaml"
JOB_ENVIRONMENT = jobs.ENVIRONMENT
_DEFAULT_JOB_RATE = (100, 1)  # jobs, seconds


class Wiring:
    def __init__(self, workflow: Any, config: dict[str, Any]) -> None:
        os.environ.update(JOB_ENVIRONMENT, FINBANK_PYTHON=sys.executable)
        # Not a rule's parameter, whose change would make a resumed search choose its rounds anew.
        os.environ["FINBANK_CORES"] = str(workflow.resource_settings.cores or 1)
        self._launched = bool(config.get("prepared"))  # by the `finbank` command, which holds the lock
        self._nodes = int(config.get("nodes", 1)) if self._launched else 1
        # A run that was only started inside an allocation keeps its jobs on its own node.
        if workflow.remote_exec and "SLURM_JOB_ID" in os.environ:
            os.environ[ALLOCATION] = os.environ["SLURM_JOB_ID"]
        try:
            anchor_launcher()
            self.results, self.plan = self._open(workflow, config)
        except FinbankError as error:
            _leave(error.exit_status, f"error: {error}")
        self._cases: dict[tuple[str, str], Case] = {}
        self._pictures: dict[str, dict[str, Case]] = {}
        self._chains: dict[str, float] = {}
        self._register(self.plan)

    def _open(self, workflow: Any, config: dict[str, Any]) -> tuple[Path, Plan]:
        out = Path(str(config.get("out", "results"))).resolve()
        if self._launched:
            return Path.cwd(), folder.load_plan(Path())
        given = [Path(file) for file in workflow.overwrite_configfiles or []]
        if unknown := set(workflow.config_settings.config) - {"out", "study"}:
            raise InputError(
                "only `out` and `study` can be set here; edit the study file", key=f"--config {min(unknown)}"
            )
        if len(given) + ("study" in config) > 1:
            raise InputError("give one study file", key="--configfile")
        # Snakemake's own reading of the file takes `010` for 8 and drops repeated keys, so it is read anew.
        file = given[0] if given else Path(str(config.get("study", DEFAULT_STUDY)))
        is_design = _is_design(file)
        results = out / CFD_FOLDER if is_design else out
        if not workflow.is_main_process:
            return results, folder.load_plan(results)
        from finbank.cases.plan.planning import plan_file

        plan = plan_design(file) if is_design else plan_file(file)
        if not workflow.output_settings.dryrun:
            self._lock = folder.lock(results)
            folder.adopt(plan, results)
        return results, plan

    def _register(self, plan: Plan) -> None:
        for case in plan.cases:
            self._cases |= {(stage, Path(path).parent.name): case for stage, path in case.records.items()}
        self._pictures |= picture_groups(plan)
        self._chains |= estimate.chain_seconds(plan)
        self._longest_chain = max(self._chains.values(), default=0.0)

    @property
    def targets(self) -> list[str]:
        return [
            "summary.csv",
            "report.html",
            VERDICT,
            *([folder.DATA_SHEET] if self.plan.design_file else []),
        ]

    def needs(self, stage: str, earlier: str) -> Callable[[Any], Any]:
        # A name is a digest of all that decides its result, so file times say nothing.
        return lambda wildcards: ancient(self._cases[stage, wildcards.name].records[earlier])

    def priority(self, stage: str) -> Callable[[Any], float]:
        """The longest chains start first, so that no core idles at the end. A solved case is read at once."""
        if stage in ("result", "pictures"):
            return lambda wildcards: self._longest_chain
        return lambda wildcards: self._chains[self._cases[stage, wildcards.name].records[stage]]

    def memory(self, stage: str) -> Callable[..., int]:
        def megabytes(wildcards: Any, attempt: int) -> int:
            return resources.memory_mb(
                self._cases[stage, wildcards.name].mesh.estimated_cells(), self.plan.ranks, attempt
            )

        return megabytes

    def runtime(self, stage: str) -> Callable[..., str]:
        def minutes(wildcards: Any, attempt: int) -> str:
            return (
                f"{resources.minutes(stage, self._cases[stage, wildcards.name], self.plan.ranks, attempt)}m"
            )

        return minutes

    @property
    def study_memory(self) -> Callable[..., int]:
        largest = max(case.mesh.estimated_cells() for case in self.plan.cases)
        return lambda wildcards, attempt: resources.memory_mb(largest, 1, attempt)

    def ranks(self, wildcards: Any) -> int:
        """Of a flow or a heat job."""
        stage = "flow" if ("flow", wildcards.name) in self._cases else "heat"
        return estimate.ranks_of(stage, self._cases[stage, wildcards.name], self.plan.ranks)

    @property
    def mpi_resources(self) -> dict[str, Any]:
        if self.plan.ranks == 1:
            return {}

        def if_parallel(value: Any) -> Callable[[Any], Any]:
            return lambda wildcards: value if self.ranks(wildcards) > 1 else None

        wanted = {"tasks": self.plan.ranks, "nodes": self._nodes, "mpi": "mpirun"}
        return {"cpus_per_task": 1} | {name: if_parallel(value) for name, value in wanted.items()}

    def picture_inputs(self, wildcards: Any) -> list[str]:
        return [case.records["result"] for case in self._pictures[wildcards.name].values()]

    def _round(self, checkpoints: Any, number: int) -> Plan:
        if number == 0:
            return self.plan.first_round()
        path = Path(checkpoints.next_round.get(round=number).output[0])
        plan = Plan.from_dict(read_json(path))
        self._register(plan)
        return plan

    def round_inputs(self, checkpoints: Any, number: int) -> list[str]:
        earlier = [f".finbank/rounds/{self.plan.key}-{number - 1}.json"] if number > 1 else []
        return earlier + [case.records["result"] for case in self._round(checkpoints, number - 1).cases]

    def report_inputs(self, checkpoints: Any) -> list[str]:
        number = 0
        while not (plan := self._round(checkpoints, number)).final:
            number += 1
        rounds = [f".finbank/rounds/{self.plan.key}-{number}.json"] if number else []
        pictures = [f"pictures/{name}.json" for name in picture_groups(plan)]
        return [*rounds, *pictures, *(case.records["result"] for case in plan.cases)]

    def start(self, workflow: Any) -> None:
        """Drop Snakemake's default limit on jobs a second, which no flag does; a user's own limit stays.

        With a limit, each finished job leaves a timer that reruns the scheduler every second, for good.
        """
        limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
        if limiter and (limiter.max_jobs, limiter.timespan) == _DEFAULT_JOB_RATE:
            workflow.scheduler.job_rate_limiter = None

    def finish(self, *, complete: bool) -> None:
        if not self._launched:
            from finbank.workflow.closing import close_run

            if status := close_run(self.results, complete=complete):
                _leave(status, "Some cases gave no result.")


def _is_design(file: Path) -> bool:
    from finbank.inputs.kinds import design_type_key
    from finbank.inputs.yaml_input import read_yaml

    return design_type_key(read_yaml(file)) is not None


def _leave(status: int, message: str) -> Any:
    """Snakemake would bury the message in a traceback, and change the status."""
    sys.stdout.flush()
    print(message, file=sys.stderr, flush=True)
    os._exit(status)
