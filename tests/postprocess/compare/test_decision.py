"""The verdict, on results that follow known laws."""

import random
import re

import pytest
from known_laws import analyse
from studies import rows

from finbank.postprocess.compare.decision import decide

LAMINAR = {"solver__turbulence": "laminar", "flow__inlet_velocity": [0.03, 0.06], "mesh__level": "fine"}
LES = {"solver__turbulence": "auto", "flow__inlet_velocity": 3, "fin__arrangement": ["none", "periodic"]}
EVEN = 1.3 ** (0.6 / 2.8)  # the UA ratio that pays for 30 % more dp


@pytest.mark.parametrize(
    ("gains", "decision", "best"),
    [
        ((1.3, 0.8), "pays", "periodic"),
        ((0.7, 0.8), "does_not_pay", "symmetric"),
        ((1.005, 0.8), "no_difference", "periodic"),
    ],
)
def test_the_best_fin_decides(tmp_path, gains, decision, best):
    verdict = decide(analyse(tmp_path, gains=[EVEN * gain for gain in gains], **LAMINAR))
    assert (verdict.decision, verdict.best.split("-")[0], verdict.next_step) == (decision, best, None)
    assert verdict.gain == pytest.approx(max(gains))
    assert verdict.band[0] < verdict.gain < verdict.band[1] < 1.03 * verdict.gain


def test_a_model_that_misses_experiments_cannot_tell_and_names_the_next_run(tmp_path):
    verdict = decide(analyse(tmp_path, gains=(1.3, 1.3)))
    assert verdict.decision == "undecided"
    assert verdict.band[0] < 0.8 and verdict.band[1] > 1.8
    assert re.search(r"turbulence: auto.*LES, in about \d+ minutes", verdict.next_step)


def test_an_adequate_model_keeps_less_than_its_whole_error_in_the_ratio(tmp_path):
    verdict = decide(analyse(tmp_path, gains=(1.5, 1.5), **LES))
    bare, finned = rows(tmp_path / "summary.csv")
    assert (verdict.decision, bare["turbulence"], finned["turbulence"]) == ("pays", "LES", "LES")
    assert 0.03 < verdict.band[1] / verdict.gain - 1 < bare["UA_model_error"] < finned["UA_model_error"]
    assert rows(tmp_path / "surface.csv")[0]["j_model_error"] == bare["UA_model_error"]


@pytest.mark.parametrize("pitch", [0.015, 0.03])
def test_an_inline_bank_that_les_misses_is_refused_whatever_the_gain(tmp_path, pitch):
    square = {"bank__transverse_pitch": pitch, "bank__longitudinal_pitch": pitch}
    verdict = decide(analyse(tmp_path, gains=(5, 5), **LES | square))
    assert (verdict.decision, "No method matches" in verdict.next_step) == ("undecided", True)


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({"fin__arrangement": "none"}, "fin.arrangement"),
        ({"spoiled": ("none", 3), "flow__inlet_velocity": 3}, "note"),
    ],
)
def test_without_a_pair_there_is_no_gain(tmp_path, changes, step):
    verdict = decide(analyse(tmp_path, **changes))
    assert (verdict.decision, verdict.gain, step in verdict.next_step) == ("undecided", None, True)


def test_the_sentence_is_one_of_at_most_35_words(tmp_path):
    draw = random.Random(0)
    sweeps = {
        "bank__longitudinal_pitch": [0.019, 0.025],
        "bank__transverse_pitch": [0.019, 0.021],
        "fin__material": ["copper", {"conductivity": 100, "density": 3000}],
        "fin__thickness": [1e-4, 2e-4],
    }
    for number in range(6):
        chosen = dict(draw.sample(sorted(sweeps.items()), number % 5))
        gains = [draw.uniform(0.6, 1.6)] * 2
        changes = (LAMINAR if number % 2 else {}) | chosen | {"fin__arrangement": ["none", "periodic"]}
        sentence = decide(analyse(tmp_path / str(number), gains=gains, **changes)).sentence
        assert len(sentence.split()) <= 35 and ". " not in sentence and "band" in sentence
