"""Whether the fins pay: one sentence, the next step if it cannot tell, and then the evidence."""

from collections.abc import Sequence
from typing import Any

from finbank.design.shell_and_tube.comparison import Gain, Option
from finbank.design.shell_and_tube.inputs import Design
from finbank.design.shell_and_tube.limits import Limit, broken, limits_of
from finbank.design.shell_and_tube.rating import Rating
from finbank.evidence.choice import FINNED_COST, duration

DECISIONS = {"pays": "pay", "does_not_pay": "do not pay", "undecided": "cannot be shown to pay"}
BASIS_NAMES = {"ratio": "finned-to-bare ratios", "absolute": "absolute j and f"}
STEADY_RATIO = (
    "A ratio to a steady bare bank flatters the fin: steady CFD of bare in-line tubes misses the vortices "
    "that they shed, and lies far below experiments, while sheets block that shedding."
)
STEADY_STAGGERED = "The ratio is to a steady bare bank, which sheds no vortices; that may flatter the fin."


def decision(design: Design, gain: Gain) -> str:
    assert design.fins
    low, high = gain.at_equal_power_range
    if not gain.believed:
        return "undecided"
    if low > design.fins.worthwhile_gain + 1e-6:
        return "pays"
    return "does_not_pay" if high <= design.fins.worthwhile_gain + 1e-6 else "undecided"


def best_option(options: Sequence[Option], basis: str) -> Option:
    return max((o for o in options if basis in o.gains), key=lambda o: o.gains[basis].at_equal_power)


def steady_caveats(options: Sequence[Option]) -> list[str]:
    """For every place that shows a finned-to-bare ratio."""
    runs = [o.bank.bare.first for o in options if o.bank.bare and o.bank.thickness and "ratio" in o.gains]
    steady = [run.layout for run in runs if run.time == "steady"]
    return [STEADY_RATIO if steady[0] == "inline" else STEADY_STAGGERED] if steady else []


def unstated_model_errors(options: Sequence[Option]) -> list[str]:
    return [
        f"`{option.bank.name}` is from {option.bank.fit.first.method}, which does not match experiments "
        "here, and the band lacks that error. Running its study again adds it, and solves nothing."
        for option in options
        if not option.bank.states_model_error and option.bank.better_method()
    ]


def newly_broken(design: Design, bare: Rating, finned: Rating) -> list[Limit]:
    limits = limits_of(design)
    return [limit for limit in broken(limits, finned) if limit not in broken(limits, bare)]


def next_step(design: Design, options: Sequence[Option]) -> str | None:
    assert design.fins
    best = best_option(options, design.fins.basis)
    if decision(design, best.gains[design.fins.basis]) != "undecided":
        return None
    better = best.bank.better_method()
    if better is None:
        return "The CFD's errors set this band: only finer meshes or a measurement can narrow it."
    if not better.adequate:
        return "No CFD method matches experiments at this pitch and Re: measure the bank, or stagger it."
    seconds = better.cpu_seconds * (1 + FINNED_COST) * len(best.bank.fit.surface.points)
    return f"Set the CFD's `solver: {{turbulence: auto}}`: {better.method}, in about {duration(seconds)}."


def opening(design: Design, bare: Rating, options: Sequence[Option]) -> str:
    """At most 35 words."""
    assert design.fins
    basis = design.fins.basis
    best = best_option(options, basis)
    gain = best.gains[basis]
    decided = decision(design, gain)
    answer = (
        "This run cannot tell whether the fins pay"
        if decided == "undecided"
        else f"The fins {DECISIONS[decided]}"
    )
    resizing_helps = best.resized and not newly_broken(design, bare, best.resized)
    if decided == "pays" and newly_broken(design, bare, gain.rating) and not resizing_helps:
        answer += " only if a limit is relaxed"
    low, high = gain.at_equal_power_range
    known = best.bank.uncertainty_is_stated(basis) or best.bank.states_model_error
    band = f"band {low:+.1%} to {high:+.1%}" if known else "uncertainty unknown"
    other = next((name for name in BASIS_NAMES if name != basis and name in best.gains), None)
    second = other and decision(design, best_option(options, other).gains[other])
    if other and second and {decided, second} == {"pays", "does_not_pay"}:
        return (
            f"The two bases disagree: the fins {DECISIONS[decided]} on {BASIS_NAMES[basis]}, and "
            f"{DECISIONS[second]} on {BASIS_NAMES[other]}; the first gives "
            f"{gain.at_equal_power:+.1%} of duty ({band})."
        )
    return (
        f"{answer}: {'at best, ' * (len(options) > 1)}duty at equal fan power changes by "
        f"{gain.at_equal_power:+.1%} ({band}), where {design.fins.worthwhile_gain * 100:g}% is worthwhile."
    )


def verdict(design: Design, bare: Rating, options: Sequence[Option]) -> str:
    assert design.fins
    basis = design.fins.basis
    best = best_option(options, basis)
    gain = best.gains[basis]
    change = (
        f"changes the duty by {gain.rating.duty / bare.duty - 1:+.1%} and the shell-side "
        f"pressure drop by {gain.rating.shell.dp / bare.shell.dp - 1:+.0%}"
    )
    if best.bank.thickness is None:
        return f"No fin was given. On {BASIS_NAMES[basis]}, the bare surface `{best.bank.name}` {change}."
    evidence = f"On {BASIS_NAMES[basis]}, `{best.bank.name}` {change}"
    if failed := newly_broken(design, bare, gain.rating):
        evidence += (
            f"; in the same shell it breaks {' and '.join(limit.describe(gain.rating) for limit in failed)}"
        )
        if best.resized and not newly_broken(design, bare, best.resized):
            evidence += ", though not when resized"
    sentences = [opening(design, bare, options), next_step(design, options), f"{evidence}."]
    if basis == "ratio" and steady_caveats([best]):
        sentences.append("The ratio is to a steady bare bank, which flatters the fin.")
    return " ".join(filter(None, sentences))


def verdict_record(design: Design, bare: Rating, options: Sequence[Option]) -> dict[str, Any]:
    """With the keys of a study's verdict.json. The gain is a ratio of duties."""
    assert design.fins
    best = best_option(options, design.fins.basis)
    gain = best.gains[design.fins.basis]
    return {
        "best": best.bank.name,
        "decision": decision(design, gain),
        "gain": 1 + gain.at_equal_power,
        "band": [1 + end for end in gain.at_equal_power_range],
        "sentence": opening(design, bare, options),
        "next_step": next_step(design, options),
    }
