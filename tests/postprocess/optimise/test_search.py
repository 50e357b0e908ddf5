"""Searches on made-up results, whose optimum is known."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from studies import study

from finbank.cases.plan.model import Plan
from finbank.cases.plan.planning import plan_study
from finbank.errors import InputError
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.optimise.optimum import Standings
from finbank.postprocess.report.page import publish
from finbank.postprocess.report.picture_groups import picture_groups
from finbank.workflow.rounds import next_plan

RANGES = {"transverse_pitch": ["8 mm", "30 mm"], "bank.longitudinal_pitch": ["12 mm", "30 mm"]}
AIM = {"maximise": "UA_W_mK", "ranges": RANGES, "limits": {"dp_Pa": "0.25 kPa"}, "budget": 16}


def law(across, along, case):
    """Within 250 Pa, the best is 5 at pitches of 2 and 2.4 diameters."""
    return {"UA_W_mK": 10 / across * math.exp(-((along - 2.4) ** 2) / 20), "dp_Pa": 1000 / across**2}


def search(folder, figures=law, aim=AIM, cores=2, **changes):
    plan = plan_study(study(optimise=aim, **changes))
    while True:
        for case in plan.cases:
            path, bank = folder / case.records["result"], case.mesh.bank
            if not path.exists():
                found = figures(bank.transverse_pitch, bank.longitudinal_pitch, case)
                record = {"status": "failed", "cause": "diverged", "log": None}
                if found:
                    numbers = dict.fromkeys(("Nu", "j", "f", "y_plus_max", "Q_W_m"), 1.0) | {
                        "T_out_K": 300,
                        "cells": 9,
                    }
                    record = {"status": "converged", "numbers": numbers | found, "notes": [], "rows": []}
                path.parent.mkdir(parents=True)
                path.write_text(json.dumps(record))
        plan = Plan.from_dict(json.loads(json.dumps(next_plan(plan, folder, cores).to_dict())))
        if plan.final:
            return plan, Standings(Analysis(plan, folder), plan.search)


def test_it_finds_an_optimum_on_a_limit_beside_impossible_banks(tmp_path):
    plan, found = search(tmp_path)
    publish(plan, tmp_path)
    optimum = json.loads((tmp_path / "optimum.json").read_text())
    assert 0.99 * 5 <= optimum["value"] <= 5
    assert optimum["parameters"] == pytest.approx(
        {"transverse_pitch": 0.02, "bank.longitudinal_pitch": 0.024}, rel=0.15
    )
    assert (optimum["evaluations"], "-medium-" in optimum["case"]) == (16, True)
    assert found.importances["transverse_pitch"] > 0.9 > 0.1 > found.importances["bank.longitudinal_pitch"]
    assert np.bincount([design["round"] for design in plan.search["designs"]]).tolist() == [4, *[2] * 5, 1, 2]
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in (optimum["sentence"][:24], "Response surface", "Which keys matter"))


def test_a_seed_repeats_its_search_and_another_differs(tmp_path):
    aims = [AIM | {"budget": 6, "seed": seed, "batch": 2} for seed in (0, 0, 1)]
    first, again, other = (search(tmp_path / str(n), aim=aim, cores=n + 1)[0] for n, aim in enumerate(aims))
    assert first.search == again.search != other.search
    assert replace(first.first_round(), origin="").key == plan_study(study(optimise=aims[0])).key


def test_a_best_in_a_corner_is_not_solved_again_and_again(tmp_path):
    def rising(across, along, case):
        mesh_noise = 1 + 0.003 * math.sin(1e4 * across + 7e3 * along)
        return {"UA_W_mK": along**0.3 / across**0.1 * mesh_noise, "dp_Pa": 100}

    ranges = {"transverse_pitch": ["15 mm", "30 mm"], "longitudinal_pitch": ["15 mm", "30 mm"]}
    _, found = search(tmp_path, rising, AIM | {"ranges": ranges, "budget": 12})
    from_corner = np.array([np.hypot(*(trial.place - [0, 1])) for trial in found.trials])
    assert 1 <= np.sum(from_corner < 0.05) <= 2
    assert "end of the range of transverse_pitch and longitudinal_pitch" in found.sentence


def test_the_answer_names_the_best_of_a_list(tmp_path):
    def by_shape(across, along, case):
        return {"UA_W_mK": (2 if case.settings["shape"] == "straight" else 1) - (along - 2) ** 2, "dp_Pa": 1}

    aim = AIM | {"ranges": {"longitudinal_pitch": ["15 mm", "25 mm"]}, "budget": 5}
    _, found = search(tmp_path, by_shape, aim, fin__arrangement="periodic", fin__shape=["woven", "straight"])
    assert "mm (periodic, straight): UA_W_mK" in found.sentence
    assert "end of the range" not in found.sentence


def test_it_steps_round_failures(tmp_path):
    def failing(across, along, case):
        return along < 2 and law(across, along, case)

    _, found = search(tmp_path, failing, AIM | {"budget": 20})
    assert found.value(found.winner) == pytest.approx(5 * math.exp(-0.16 / 20), rel=0.03)


@pytest.mark.parametrize(("shift", "seed"), [(1.015, 0), (1.015, 1), (1.05, 2), (1.2, 3), (0.95, 4)])
def test_the_winner_is_the_best_within_the_limit_on_the_finer_mesh(tmp_path, shift, seed):
    def rougher(across, along, case):
        found = law(across, along, case)
        return found | {"dp_Pa": found["dp_Pa"] * (shift if case.level == "medium" else 1)}

    plan, found = search(tmp_path, rougher, AIM | {"seed": seed}, output__pictures=1)
    assert (len(found.trials), len(found.finals), found.winner.figures["dp_Pa"] <= 250) == (16, 2, True)
    assert found.value(found.winner) == pytest.approx(5 / shift**0.5, rel=0.03 if shift > 1.1 else 0.01)
    assert ("better breaks a bound by" in found.sentence) == (shift > 1)
    assert [case.name for group in picture_groups(plan).values() for case in group.values()] == [
        found.case.case.name
    ]


def test_an_earlier_finalist_stays_the_winner_if_the_later_ones_fail(tmp_path):
    finals = []

    def first_alone_holds(across, along, case):
        finals.extend([case.name] * (case.level == "medium"))
        found = law(across, along, case)
        if case.level == "medium":
            return len(finals) == 1 and found | {"dp_Pa": 0.9 * found["dp_Pa"]}
        return found

    plan, found = search(tmp_path, first_alone_holds, output__pictures=1)
    assert len(finals) > 1
    pictured = [case.name for group in picture_groups(plan).values() for case in group.values()]
    assert pictured == [found.record()["case"]] == finals[:1]


def test_no_design_within_the_limits_names_no_optimum(tmp_path):
    _, found = search(tmp_path, aim=AIM | {"limits": {"dp_Pa": 50}, "budget": 8})
    assert (found.record()["case"], found.finals) == (None, [])
    assert "none of 8 designs keeps the bounds; the nearest is 122.2% out" in found.sentence


def test_a_count_is_minimised_above_a_lower_bound(tmp_path):
    aim = {"minimise": "dp_Pa", "ranges": {"rows": [1, 12]}, "at_least": {"UA_W_mK": 6.5}, "budget": 30}
    _, found = search(
        tmp_path, lambda a, b, case: dict.fromkeys(("UA_W_mK", "dp_Pa"), case.mesh.bank.rows), aim
    )
    assert found.record()["parameters"] == {"rows": 7}
    assert len(found.trials) <= 12


def test_a_transients_noise_does_not_pick_the_winner(tmp_path):
    random = np.random.default_rng(0)

    def noisy(across, along, case):
        ua = 5 * math.exp(-((along - 2.4) ** 2) / 4 + 0.03 * random.standard_normal())
        return {"UA_W_mK": ua, "dp_Pa": 1, "Q_confidence": 0.06, "dp_confidence": 0.06}

    aim = {"maximise": "UA_W_mK", "ranges": {"longitudinal_pitch": [0.012, 0.04]}, "budget": 16}
    _, found = search(tmp_path, noisy, aim, solver__time="transient", solver__domain="cell")
    assert found.record()["parameters"]["longitudinal_pitch"] == pytest.approx(0.024, abs=0.002)
    assert len(found.ties) >= 5


def test_a_gain_brings_its_bare_bank():
    plan = plan_study(study(optimise=AIM | {"maximise": "Gain equal power"}, fin__arrangement="periodic"))
    assert sum(case.finned for case in plan.cases) * 2 == len(plan.cases)


@pytest.mark.parametrize(
    ("aim", "changes", "key", "words"),
    [
        ({"maximise": "UA"}, {}, "optimise.maximise", "not a numeric column"),
        ({"minimise": "dp_Pa"}, {}, "optimise", "one of `maximise` and `minimise`"),
        ({"limits": {"dp_Pa": "3 m"}}, {}, "optimise.limits", "dp_Pa"),
        ({"limits": {"dp": 3}}, {}, "optimise.limits", "did you mean `dp_Pa`"),
        ({"ranges": {"layout": ["inline", "staggered"]}}, {}, "optimise.ranges.layout", "not a number"),
        ({"ranges": {"transverse_pitch": [0.03, 0.02]}}, {}, "optimise.ranges.transverse_pitch", "low end"),
        ({"ranges": {"transverse_pitch": [0.005, 0.009]}}, {}, "optimise.ranges", "do not fit"),
        ({"ranges": {"thickness": [1e-4, 2e-4]}}, {}, "optimise.ranges", "change nothing"),
        ({"maximise": "gain_equal_power"}, {}, "optimise", "needs a fin"),
        ({"budget": 5000}, {}, "optimise.budget", "1000"),
        ({}, {"bank__transverse_pitch": [0.02, 0.03]}, "bank.transverse_pitch", "swept twice"),
        ({}, {"mesh__level": ["coarse", "fine"]}, "mesh.level", "one level"),
    ],
)
def test_a_search_that_cannot_run_is_refused(aim, changes, key, words):
    with pytest.raises(InputError) as caught:
        plan_study(study(optimise=AIM | aim, **changes))
    assert (caught.value.key, words in str(caught.value).replace(",", "")) == (key, True), caught.value
