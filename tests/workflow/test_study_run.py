"""One turbulent study through the command, in a folder and under a name that break careless pipelines."""

import json
import math
import os
import re
import shutil
import subprocess
import sys

import pytest
from studies import AIR, ROOT, finbank, rows, solved_stages, write_study

from finbank.cases.foam import openfoam

NAME = "<script>document.title='x'</script> $(touch pwned) {0} [bold]"
SETTINGS = {
    "name": NAME,
    "fin__arrangement": ["none", "periodic", "symmetric"],
    "flow__inlet_velocity": 3,
    "solver__turbulence": "realizableKE",
    "output__pictures": 1,
}
CONTRACT = (
    "case, arrangement, rows, inlet_velocity_m_s, mesh_level, cells, "
    "Re, dp_Pa, T_out_K, Q_W_m, UA_W_mK, Nu, j, f, "
    "area_ratio, fin_efficiency, u_max_m_s, y_plus_max, energy_imbalance, status"
)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study") / 'Ann\'s {big} "runs" ü'
    file = write_study(folder / "study.yaml", **SETTINGS)
    done = finbank("run", file, "--out", folder / "out", env=os.environ | {"DISPLAY": ":77"})
    assert done.returncode == 0, done.stdout + done.stderr
    return done, file, folder / "out"


@pytest.fixture
def summary(run):
    return {row["arrangement"]: row for row in rows(run[2] / "summary.csv")}


@pytest.fixture
def copy(run, tmp_path):
    return shutil.copytree(run[2], tmp_path / "out", symlinks=True)


def test_each_case_has_a_converged_row_and_the_terminal_shows_it(run, summary):
    done, _, out = run
    assert list(summary) == ["none", "periodic", "symmetric"]
    for row in summary.values():
        assert list(row)[:20] == CONTRACT.split(", ")
        assert row["status"] == "converged"
        assert f"{row['arrangement'].replace('none', 'bare')}, 3 m/s, coarse: done" in done.stdout
    assert done.stdout.rstrip().endswith(str(out / "report.html"))
    assert NAME in done.stdout
    assert not list(out.parent.rglob("pwned"))


def test_terminal_report_and_file_give_one_verdict(run, summary):
    done, _, out = run
    verdict = json.loads((out / "verdict.json").read_text())
    best = next(row for row in summary.values() if row["case"] == verdict["best"])
    assert verdict["decision"] == "undecided"
    assert [verdict["gain"], *verdict["band"]] == pytest.approx(
        [best["gain_equal_power"], best["gain_low"], best["gain_high"]]
    )
    assert done.stdout.index(verdict["sentence"]) < done.stdout.index("auto") < done.stdout.index("dp, Pa")
    assert verdict["sentence"] in (out / "report.html").read_text()
    assert (best["domain"], best["turbulence"]) == ("bank", "realizableKE")
    assert min(best["UA_model_error"], best["dp_model_error"]) > 0.3


def test_columns_follow_their_definitions(summary):
    rho, mu, cp, k = AIR.values()
    gap = 3 * 1.9 / 0.9
    for row in summary.values():
        heat = rho * 3 * 0.019 * cp * (row["T_out_K"] - 293)
        lmtd = (row["T_out_K"] - 293) / math.log(40 / (333 - row["T_out_K"]))
        nusselt = heat / lmtd / (2 * math.pi * k)
        reynolds = rho * gap * 0.01 / mu
        expected = {"Re": reynolds, "Q_W_m": heat, "UA_W_mK": heat / lmtd, "Nu": nusselt}
        expected |= {"j": nusselt / reynolds / (mu * cp / k) ** (1 / 3), "f": row["dp_Pa"] / (rho * gap**2)}
        assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-6)
        assert gap < row["u_max_m_s"] < 1.5 * gap
        assert row["energy_imbalance"] < 0.005
        assert 0.5 < row["y_plus_max"] < 1.2
        assert row["UA_ratio"] == (
            None if row is summary["none"] else pytest.approx(row["Nu"] / summary["none"]["Nu"])
        )


def last_reading(case, monitor):
    file = max(case.glob(f"postProcessing/{monitor}/*/*.dat"), key=lambda file: float(file.parent.name))
    return float(file.read_text().split()[-1])


def test_pyvista_agrees_with_openfoams_own_integrals(run, summary):
    for row in summary.values():
        case = run[2] / row["case"]
        assert row["dp_Pa"] == pytest.approx(1.2 * last_reading(case / "flow", "inletPressure"), rel=1e-3)
        assert row["T_out_K"] - 293 == pytest.approx(last_reading(case, "outletT") - 293, rel=1e-3)


def test_area_ratio_is_that_of_the_tangent(summary):
    thin_sheet = 1 + math.sqrt(1.9**2 - 1) / math.pi
    assert summary["none"]["area_ratio"] == 1
    assert summary["periodic"]["area_ratio"] == pytest.approx(thin_sheet, rel=0.02)
    # Each of two cusps hides sqrt(2 r w) of tube and as much of sheet, less the fill's own arc.
    hidden = 2 * (2 * math.sqrt(0.04) - math.pi * 0.02) / (2 * math.pi)
    assert summary["periodic"]["wetted_area_ratio"] == pytest.approx(thin_sheet - hidden, rel=0.02)


def test_rows_add_up(run, summary):
    for case in summary.values():
        own = [row for row in rows(run[2] / "rows.csv") if row["case"] == case["case"]]
        assert sum(row["Q_W_m"] for row in own) == pytest.approx(case["Q_W_m"], rel=0.005)
        assert sum(row["Nu"] for row in own) / 2 == pytest.approx(case["Nu"], rel=0.005)


def test_a_case_reruns_by_hand_and_twice_as_long_changes_nothing(copy, summary):
    for row in (summary["none"], summary["periodic"]):
        case = copy / row["case"]
        before = last_reading(case / "flow", "outletTheta")
        for folder in (case / "flow", case):
            subprocess.run([folder.resolve() / "Allrun"], check=True, env=openfoam.environment())
        assert (case / "flow" / str(2 * int(row["iterations"]))).is_dir()
        assert 1.2 * last_reading(case / "flow", "inletPressure") == pytest.approx(row["dp_Pa"], rel=0.005)
        assert last_reading(case / "flow", "outletTheta") == pytest.approx(before, rel=0.005)
        assert last_reading(case, "outletT") - 293 == pytest.approx(row["T_out_K"] - 293, rel=0.005)


def test_report_shows_in_chromium(run, tmp_path):
    page = (run[2] / "report.html").read_text()
    assert not re.search(r'(src|href)="(?!data:)', page)
    probe = (
        "<script>onload = () => document.body.dataset.widths = "
        "[...document.images].map(i => i.naturalWidth)</script>"
    )
    (tmp_path / "page.html").write_text(page + probe)
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))))
    flags = (
        "headless disable-gpu disable-quic no-first-run "
        "disable-background-networking disable-component-update"
    )
    flags += " disable-sync dump-dom" + " no-sandbox" * (os.geteuid() == 0)
    line = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path / 'profile'}"]
    dom = subprocess.run(
        [*line, (tmp_path / "page.html").as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    widths = re.search(r'data-widths="([\d,]+)"', dom)[1].split(",")
    assert len(widths) == 13
    assert min(map(int, widths)) > 600
    assert "<title>&lt;script&gt;" in dom
    assert (
        dom.index("This run cannot tell")
        < dom.index("Gain of each fin")
        < dom.index("flatters the fin")
        < dom.index("<table")
    )
    for title in ("Temperature, K", "Pressure, Pa", "|U|, m/s", "Ux, m/s", "Uy, m/s", "Streamlines", "Mesh"):
        assert f'alt="{title}"' in dom
    assert "Zukauskas" in dom
    assert f"OpenFOAM {openfoam.version()}" in dom


def snakemake(*arguments):
    line = [sys.executable, "-Pm", "snakemake", *map(str, arguments)]
    return subprocess.run(line, cwd=ROOT, capture_output=True, text=True)


def test_a_second_run_does_nothing_by_either_command(run):
    _, file, out = run
    before = solved_stages(out), (out / "report.html").stat().st_mtime_ns
    assert finbank("run", file, "--out", out).returncode == 0
    plain = snakemake("--cores", "1", "--configfile", file, "--config", f"out={out}")
    assert plain.returncode == 0, plain.stderr
    assert "Nothing to be done" in plain.stderr + plain.stdout
    assert (solved_stages(out), (out / "report.html").stat().st_mtime_ns) == before


def test_a_new_velocity_needs_only_its_own_cases(copy, tmp_path):
    file = write_study(tmp_path / "study.yaml", **SETTINGS | {"flow__inlet_velocity": [3, 4]})
    planned = finbank("run", file, "--out", copy, "--", "-n").stdout
    solves = re.findall(r"output: (\S+/(?:flow|heat)\.json)", planned)
    assert len(solves) == 6
    assert all("-4mps-" in name for name in solves)
    assert (copy / "summary.csv").exists()


def test_a_new_material_redoes_only_heat_and_leaves_no_stale_row(copy, tmp_path, summary):
    changes = {"fin__arrangement": "periodic", "fin__material": "plastic", "output__pictures": 0}
    file, before = write_study(tmp_path / "study.yaml", **SETTINGS | changes), solved_stages(copy)
    done = snakemake("--cores", "1", "--configfile", file, "--config", f"out={copy}")
    assert done.returncode == 0, done.stderr
    assert str(copy / "report.html") in done.stdout
    assert [path.name for path, _ in solved_stages(copy).items() - before.items()] == ["heat.json"]
    (row,) = rows(copy / "summary.csv")
    assert row["dp_Pa"] == summary["periodic"]["dp_Pa"]
    assert row["UA_W_mK"] < summary["periodic"]["UA_W_mK"]
    assert not (copy / "ranking.csv").exists()


def test_clean_keeps_results_and_the_users_files(run, copy, summary):
    case = copy / summary["periodic"]["case"]
    time = json.loads((case / "heat.json").read_text())["time"]
    (case / time / "mine.txt").write_text("keep")
    assert finbank("clean", copy).returncode == 0
    assert [path.name for path in (case / time).iterdir()] == ["mine.txt"]
    assert not list(copy.rglob("*.vtu"))
    (copy / "summary.csv").unlink()
    assert finbank("run", run[1], "--out", copy).returncode == 0
    assert not solved_stages(copy)
    assert (copy / "summary.csv").read_text() == (run[2] / "summary.csv").read_text()


def scheduled(tmp_path, *flags, **changes):
    file = write_study(tmp_path / "study.yaml", **changes)
    done = finbank("run", file, "--out", tmp_path / "out", "--cores", 1, "--", "--verbose", *flags)
    assert done.returncode == 0, done.stdout + done.stderr
    return (tmp_path / "out/logs/snakemake.log").read_text()


def test_the_largest_case_starts_first_and_the_scheduler_wakes_only_when_a_job_ends(tmp_path):
    log = scheduled(tmp_path, bank__rows=[1, 4, 2])
    by_size = sorted(rows(tmp_path / "out/summary.csv"), key=lambda row: -row["cells"])
    assert re.findall(r"output: (\S+)/heat.json", log) == [row["case"] for row in by_size]
    assert log.count("Ready jobs") == log.count("Finished jobid") == 14


def test_a_users_limit_on_jobs_is_kept(tmp_path):
    assert "Job rate limit reached" in scheduled(tmp_path, "--max-jobs-per-timespan", "1/2s")


def test_workflow_is_clean_under_lint(run, tmp_path):
    done = snakemake("--lint", "--configfile", run[1], "--config", f"out={tmp_path}")
    assert done.returncode == 0, done.stdout + done.stderr
