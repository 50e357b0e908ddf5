"""The method that `solver.turbulence: auto` picks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from finbank.evidence.matrix import Method, Situation, shipped, shipped_coils
from finbank.evidence.model_error import AS_GOOD, adequate_methods, nearby_coils, nearby_methods

FINNED_COST = 1.7  # a woven sheet's CPU time over its bare bank's
_NEARLY_BEST = 1.5  # where the verdict will refuse anyway, little is worth spending


@dataclass(frozen=True)
class Choice:
    method: Method
    mesh_level: str
    adequate: bool
    miss: float  # the largest at the matrix's points nearby, as a fraction
    cpu_seconds: float  # for one bare case


def choose(situations: Sequence[Situation], fixed: Mapping[str, str] | None = None) -> Choice:
    """One method for all of a bank's situations, among those that have the `fixed` time and domain.

    It is the cheapest adequate one, or else the cheapest plane one that is nearly as good as their best.
    """
    found = [nearby_methods(situation, shipped()) for situation in situations]
    choices = []
    for solved in found[0]:
        method = solved._replace(**(fixed or {}))
        # A transient of a whole bank is not in the matrix, and borrows the figures of its cell.
        borrows = solved.time == method.time == "transient" and solved.turbulence != "LES"
        if method == solved or borrows:
            adequate = all(method in adequate_methods(situation, shipped()) for situation in situations)
            miss = -math.expm1(-max(near[solved].miss for near in found))
            seconds = max(near[solved].cpu_seconds for near in found)
            choices.append(Choice(method, found[0][solved].points[0].mesh_level, adequate, miss, seconds))
    plane = [choice for choice in choices if choice.method.turbulence != "LES"]
    best = min(choice.miss for choice in plane)
    fit = [c for c in choices if c.adequate] or [c for c in plane if c.miss <= _NEARLY_BEST * best]
    return min(fit, key=lambda choice: choice.cpu_seconds)


def choose_for_coils(situations: Sequence[Situation], domain: str) -> Choice:
    """For fins across the tubes: kOmegaSST, unless laminar flow between plates is clearly nearer experiments.

    The bare bank gets the same model, and realizableKE misses that by up to a factor of two.
    """
    models = ["kOmegaSST", *["laminar"] * all("plate" in situation.fin for situation in situations)]
    # A model must not look better for having failed where the flow is hardest.
    solved = [{p.situation for p in shipped_coils() if p.method.turbulence == model} for model in models]
    points = [point for point in shipped_coils() if all(point.situation in by_one for by_one in solved)]
    found = [nearby_coils(situation, domain, points) for situation in situations]
    choices = [
        Choice(
            method,
            first.points[0].mesh_level,
            all(near[method].is_adequate for near in found),
            -math.expm1(-max(near[method].miss for near in found)),
            max(near[method].cpu_seconds for near in found),
        )
        for method, first in found[0].items()
        if method.turbulence in models
    ]
    return min(choices, key=lambda choice: choice.miss - AS_GOOD * (choice.method.turbulence == "kOmegaSST"))


def duration(cpu_seconds: float) -> str:
    minutes = max(1, round(cpu_seconds / 2 / 60))
    amount = f"{minutes / 60:.2g} hours" if minutes > 90 else f"{minutes} minute{'s' * (minutes > 1)}"
    return f"{amount} on two cores"
