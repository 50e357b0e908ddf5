"""What the pipeline costs around OpenFOAM, as ratios from one run.

python benchmarks/pipeline.py share [STUDY]    the share that is not OpenFOAM, and the estimates' errors
python benchmarks/pipeline.py matrix           the estimates' errors on the validation matrix (35 CPU min)
python benchmarks/pipeline.py cores [STUDY]    one core against two
python benchmarks/pipeline.py start [COMMIT]   `check` and `design`, against the first release
python benchmarks/pipeline.py rows             meshing and post-processing of 5 and 50 rows
python benchmarks/pipeline.py dry-run          100 and 1,000 cases
"""

import compileall
import csv
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from finbank.cases.plan.model import Case, Plan
from finbank.cases.plan.planning import plan_study
from finbank.inputs.sweeps import with_values
from finbank.inputs.yaml_input import read_yaml
from finbank.postprocess.validation.matrix_points import study_of
from finbank.workflow import estimate
from finbank.workflow.folder import disk_use, load_plan
from finbank.workflow.launch import run_plan

ROOT = Path(__file__).parents[1]
DEFAULT_STUDY = ROOT / "config/study.yaml"
FIRST_RELEASE = "08cfa2d"


def children_cpu() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def run(*arguments: object, check: bool = True) -> tuple[float, float]:
    """Wall and CPU seconds."""
    wall, before = time.perf_counter(), children_cpu()
    subprocess.run(
        [sys.executable, "-Pm", "finbank", "run", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        check=check,
    )
    return time.perf_counter() - wall, children_cpu() - before


def costs(results: Path) -> dict[str, dict[str, float]]:
    records = {path for case in load_plan(results).cases for path in case.records.values()}
    return {path: json.loads((results / path).read_text())["cost"] for path in records}


def cpu_of(case: Case, spent: dict[str, dict[str, float]]) -> float:
    return sum(spent[path]["python_cpu"] + spent[path]["openfoam_cpu"] for path in case.records.values())


def variant(folder: Path, changes: dict) -> Path:
    (folder / "study.yaml").write_text(json.dumps(with_values(read_yaml(DEFAULT_STUDY), changes)))
    return folder / "study.yaml"


def summary(results: Path, cpu: float) -> str:
    spent = costs(results).values()
    outside = cpu - sum(cost["openfoam_cpu"] for cost in spent)
    megabytes = disk_use(results) / 1e6 / len(load_plan(results).cases)
    return (
        f"{cpu:.0f} s of CPU, {outside:.1f} s or {outside / cpu:.1%} of it not OpenFOAM; largest job "
        f"{max(cost['peak_mb'] for cost in spent):.0f} MB; {megabytes:.0f} MB of disk a case"
    )


def share(folder: Path, study: str = str(DEFAULT_STUDY)) -> None:
    _, cpu = run(
        study, "--out", folder, "--cores", 1, check=False
    )  # a case that does not converge counts too
    print(summary(folder, cpu))
    plan, spent = load_plan(folder), costs(folder)

    def compare(name: str, need: estimate.Need, seconds: float, size: int) -> None:
        print(
            f"{name}: {seconds:.1f} s and {size / 1e6:.1f} MB; the estimates are "
            f"{need.cpu_seconds / seconds:.2f} and {need.disk_bytes / size:.2f} times that"
        )

    for case in plan.cases:
        size = sum(map(disk_use, {(folder / path).parent for path in case.records.values()}))
        compare(case.name, estimate.of_cases([case]), cpu_of(case, spent), size)
    compare("in all", estimate.of_plan(plan), cpu, disk_use(folder))


def matrix(folder: Path) -> None:
    """The plane cases are solved here. LES would take hours, so its times are the stored ones."""
    cases, seconds = [], {}
    with (ROOT / "finbank/evidence/matrix.csv").open() as stream:
        for row in csv.DictReader(stream):
            point = row["layout"], *(float(row[name]) for name in ("transverse_d", "longitudinal_d", "Re"))
            method = tuple(row[name] for name in ("turbulence", "time", "domain", "mesh_level"))
            (case,) = plan_study(study_of(point, method)).cases
            cases.append(case)
            if row["turbulence"] == "LES":
                seconds[case.name] = float(row["cpu_s"])
    plane = [case for case in cases if case.name not in seconds]
    run_plan(Plan("matrix", "", plane, pictures=0), folder, summarise=False)
    spent = costs(folder)
    seconds |= {case.name: cpu_of(case, spent) for case in plane}
    ratios: dict[str, list[float]] = {}
    for case in cases:
        ratios.setdefault(case.heat.way, []).append(
            estimate.of_cases([case]).cpu_seconds / seconds[case.name]
        )
    for way, found in ratios.items():
        print(
            f"{way}: estimates are {min(found):.2f} to {max(found):.2f} times the time, median "
            f"{statistics.median(found):.2f}; {sum(0.5 <= r <= 2 for r in found)} of {len(found)} within two"
        )


def start(folder: Path, commit: str = FIRST_RELEASE) -> None:
    """Both trees are laid out as installed, with their byte code, and take turns on the same libraries."""
    trees = {name: folder / name for name in (commit, "HEAD")}
    for name, tree in trees.items():
        tree.mkdir()
        archive = subprocess.run(["git", "-C", ROOT, "archive", name], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)
        for part in ("cases", "config", "design", "geometry", "postprocess", "workflow"):
            (tree / part).rename(tree / "finbank" / part)
        compileall.compile_dir(tree / "finbank", quiet=1)

    def seconds(tree: Path, line: str) -> float:
        before, environment = children_cpu(), os.environ | {"PYTHONPATH": str(tree)}
        command = [sys.executable, "-Pm", "finbank", *line.split()]
        subprocess.run(command, cwd=tree, env=environment, stdout=subprocess.DEVNULL, check=True)
        return children_cpu() - before

    for line in ("check examples/quick.yaml", "design examples/preheater.yaml"):
        turns = [[seconds(tree, line) for tree in trees.values()] for _ in range(5)]
        old, new = map(statistics.median, zip(*turns, strict=True))
        ratio = statistics.median(
            now / then for then, now in turns
        )  # the machine's speed drifts between turns
        print(f"finbank {line}: {new:.2f} s of CPU against {commit}'s {old:.2f} s; the ratio is {ratio:.2f}")


def cores(folder: Path, study: str = str(DEFAULT_STUDY)) -> None:
    walls = []
    for count in (2, 1):
        results = folder / f"cores-{count}"
        wall, cpu = run(study, "--out", results, "--cores", count)
        print(f"{count} cores: {wall:.0f} s, {summary(results, cpu)}", flush=True)
        walls.append(wall)
    print(f"two cores are {walls[1] / walls[0]:.2f} times as fast as one")


def rows(folder: Path) -> None:
    found = []
    for count in (5, 50):
        changes = {("bank", "rows"): count, ("fin", "arrangement"): "periodic", ("flow", "inlet_velocity"): 3}
        changes |= {("mesh", "level"): "coarse", ("solver", "max_iterations"): 10, ("output", "pictures"): 0}
        run(
            variant(folder, changes), "--out", folder / str(count), check=False
        )  # cut short, so not converged
        found.append({Path(path).stem: cost for path, cost in costs(folder / str(count)).items()})
    for stage in ("mesh", "result"):
        seconds, memory = (found[1][stage][name] / found[0][stage][name] for name in ("seconds", "peak_mb"))
        print(
            f"{stage}: ten times the rows takes {seconds:.1f} times the "
            f"time and {memory:.1f} times the memory"
        )


def dry_run(folder: Path) -> None:
    walls = []
    for count in (100, 1000):
        changes = {
            ("fin", "arrangement"): "periodic",
            ("flow", "inlet_velocity"): [3 + i / 200 for i in range(count)],
        }
        walls.append(run(variant(folder, changes), "--out", folder / str(count), "--", "--dry-run")[0])
    print(
        f"dry run: {walls[0]:.1f} s for 100 cases, {walls[1]:.1f} s "
        f"for 1,000: {walls[1] / walls[0]:.1f} times"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        parts = {"share": share, "cores": cores, "start": start, "rows": rows, "dry-run": dry_run}
        parts["matrix"] = matrix
        parts[sys.argv[1]](Path(name), *sys.argv[2:])
