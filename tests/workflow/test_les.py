"""A tiny LES through the command: far too short and coarse to converge, but it runs every part."""

import json
import re
import shutil

import pytest
from studies import finbank, one_case, rows, solve, write_study

from finbank.cases.foam.march import March
from finbank.cases.foam.openfoam import Interrupted
from finbank.cases.solve import unsteady_cell
from finbank.postprocess.measure.fields import Solution

TINY = {
    "bank__layout": "staggered",
    "bank__transverse_pitch": 0.015,
    "bank__longitudinal_pitch": 0.0125,
    "bank__rows": 10,
    "fin__arrangement": "periodic",
    "fin__shape": "straight",
    "fin__material": "stainless_steel",
    "flow__inlet_velocity": 1,
    "solver__turbulence": "LES",
    "solver__max_passes": 1,
    "mesh__y_plus": 3,
    "output__pictures": 1,
}


def test_les_with_a_conducting_fin(tmp_path):
    out = tmp_path / "out"
    done = finbank("run", write_study(tmp_path / "study.yaml", **TINY), "--out", out)
    (row,) = rows(out / "summary.csv")
    assert (done.returncode, row["status"], row["domain"], row["turbulence"]) == (
        1,
        "not_converged",
        "cell",
        "LES",
    )
    assert row["note"] == "The time average did not reach `solver.confidence`; raise `solver.max_passes`."
    # Kays and London's bare bank has Nu 28 and f 0.48 at this Re. A web in the wake changes them little.
    assert (row["Nu"], row["f"]) == pytest.approx((28, 0.48), rel=0.35)
    assert 0.3 < row["fin_efficiency"] < 0.99

    record = json.loads((out / row["case"] / "heat.json").read_text())
    assert 0.5 < record["resolution"]["resolved_energy_fraction"] < 1
    instant, mean = (
        Solution(out / row["case"], record["time"], averaged=kind).fluid["U"] for kind in (False, True)
    )
    assert instant[:, 2].std() > 0.05 > abs(mean[:, 2].mean())
    assert "Resolution of the LES" in (page := (out / "report.html").read_text())
    assert 'alt="Temperature, K"' in page
    assert page.count("A cell gives a pattern") == 1


def test_two_ranks_and_a_resumed_run_repeat_the_serial_one(tmp_path, monkeypatch):
    # Batches of five steps end long before chaos parts the runs.
    monkeypatch.setattr(unsteady_cell, "BATCH_TIME", 0.2)
    monkeypatch.setattr(unsteady_cell, "_SAMPLES_A_BATCH", 5)
    case, save = one_case(**TINY), March.save
    serial = solve(case, tmp_path / "serial")

    def save_and_die(march):
        save(march)
        if march.state["kept"]:
            raise Interrupted("killed")

    for stage in ("meshes", "flows"):
        shutil.copytree(tmp_path / "serial" / stage, tmp_path / "parallel" / stage)
    with monkeypatch.context() as dying, pytest.raises(Interrupted):
        dying.setattr(March, "save", save_and_die)
        solve(case, tmp_path / "parallel", ranks=2)
    parallel = solve(case, tmp_path / "parallel", ranks=2)
    assert (
        len(re.findall(r"nProcs\s*: 2", (tmp_path / "parallel" / case.name / "log.pimpleFoam").read_text()))
        == 2
    )
    assert (parallel["dp_Pa"], parallel["Nu"]) == pytest.approx((serial["dp_Pa"], serial["Nu"]), rel=0.01)
