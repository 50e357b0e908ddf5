from dataclasses import replace

import pytest
from studies import one_case, study

from finbank.cases.plan.planning import plan_study
from finbank.errors import InputError
from finbank.evidence.choice import choose
from finbank.evidence.matrix import Figure, Method, Point, Situation, shipped
from finbank.evidence.model_error import adequate_methods, error_from, model_error
from finbank.postprocess.validation.matrix import references
from finbank.postprocess.validation.matrix_checks import held_when_left_out, ratios_held

LES, STEADY = Method("LES", "transient", "cell"), Method("realizableKE", "steady", "bank")
DEFAULT_BANK = Situation("inline", 1.9, 1.9, 4400)
AUTO = {"solver__turbulence": "auto", "flow__inlet_velocity": 3, "bank__rows": 10, "mesh__level": None}


def made_up(method, factors):
    """Points at rising Re, whose Nu and f are these factors on their references."""
    figures = [Figure(factor, 0, 1, 0) for factor in factors]
    return tuple(
        Point(replace(DEFAULT_BANK, reynolds=2000 * 1.5**step), method, "coarse", figure, figure, "", 1)
        for step, figure in enumerate(figures)
    )


def test_a_common_bias_cancels_in_a_ratio_only_for_an_adequate_method():
    points = made_up(LES, [0.85, 0.86, 0.84, 0.85]) + made_up(STEADY, [0.5] * 4)
    good, bad = (error_from(points, method, DEFAULT_BANK) for method in (LES, STEADY))
    assert adequate_methods(DEFAULT_BANK, points) == [LES]
    assert good.whole.ua > 1 / 0.85 - 1 and good.own.ua < 0.04
    assert bad.own == bad.whole and bad.whole.ua > 1


@pytest.mark.parametrize(
    ("pitch", "factor", "adequate"),
    [(1.9, 0.77, True), (1.9, 0.73, False), (1.6, 0.77, False), (1.6, 0.82, True)],
)
def test_a_tight_inline_bank_must_be_matched_more_nearly(pitch, factor, adequate):
    bank = replace(DEFAULT_BANK, longitudinal_pitch=pitch)
    assert adequate_methods(bank, made_up(LES, [factor] * 4)) == [LES] * adequate


def test_the_check_of_the_bars_can_fail():
    assert not all(held_when_left_out(made_up(LES, [1, 1, 1, 1.8])))


@pytest.mark.parametrize(
    "outside",
    [{"reynolds": 2e5}, {"reynolds": 200}, {"prandtl": 70}, {"aspect_ratio": 2}, {"transverse_pitch": 12}],
)
def test_the_error_is_wider_outside_the_matrix(outside):
    within, beyond = (model_error(LES, where) for where in (DEFAULT_BANK, replace(DEFAULT_BANK, **outside)))
    assert beyond.whole.dp > within.whole.dp and beyond.own.ua > within.own.ua


def test_the_shipped_matrix_has_twelve_points_a_method_and_the_references_of_today():
    for method in {point.method for point in shipped()}:
        assert sum(point.method == method for point in shipped()) >= 12
    for point in shipped():
        where = point.situation
        nusselt, friction, _ = references(
            (where.layout, where.transverse_pitch, where.longitudinal_pitch, where.reynolds)
        )
        assert (point.nusselt.reference, point.friction.reference) == pytest.approx(
            (nusselt.value, friction.value), rel=1e-3
        )


@pytest.mark.parametrize("check", [held_when_left_out, ratios_held])
def test_the_shipped_bars_hold_nine_in_ten(check):
    held = check(shipped())
    assert sum(held) >= 0.9 * len(held) > 20


def test_auto_gives_a_bank_one_method_and_says_why():
    plan = plan_study(
        study(**AUTO | {"fin__arrangement": ["none", "periodic"], "flow__inlet_velocity": [3, 6]})
    )
    assert {(case.method, case.level) for case in plan.cases} == {(LES, "coarse")}
    assert plan.notes[0].startswith("`auto` chose LES") and "no cheaper method" in plan.notes[0]
    assert (
        plan.cases[0].name == one_case(**AUTO | {"solver__turbulence": "LES", "mesh__level": "coarse"}).name
    )


def test_auto_keeps_what_the_file_gives():
    plan = plan_study(study(**AUTO | {"solver__time": "steady", "mesh__level": "fine"}))
    assert (plan.cases[0].method.time, plan.cases[0].level) == ("steady", "fine")
    assert "not adequate" in plan.notes[0]


def test_auto_spends_no_les_on_a_tight_bank_far_from_its_points():
    near, far = (choose([Situation("inline", 1.5, 1.25, reynolds)]) for reynolds in (12_000, 50_000))
    assert (near.method, near.adequate) == (LES, True)
    assert not far.adequate and far.cpu_seconds < near.cpu_seconds / 10


def test_auto_is_laminar_where_that_is_exact():
    assert one_case(solver__turbulence="auto").method == ("laminar", "steady", "bank")


@pytest.mark.parametrize(("key", "value"), [("time", "steady"), ("domain", "bank")])
def test_les_is_a_transient_cell(key, value):
    with pytest.raises(InputError, match=f"solver.{key}: must be"):
        one_case(solver__turbulence="LES", **{f"solver__{key}": value})


def test_a_shallow_bank_in_a_cell_is_warned_of():
    assert "shallow" in plan_study(study(solver__domain="cell")).notes[0]
    assert not plan_study(study(solver__domain="cell", bank__rows=10)).notes
