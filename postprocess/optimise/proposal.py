"""The next designs: by expected improvement, times the chance of keeping the bounds and of being solved."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.spatial import KDTree
from scipy.special import ndtr

from finbank.cases.plan.model import Search
from finbank.geometry.curves import Floats
from finbank.postprocess.optimise.surrogate import Surrogate
from finbank.postprocess.optimise.trials import Trial, excess, merit

_ANYWHERE, _NEARBY = 2000, 600
_STEPS = (0.3, 0.1, 0.03, 0.01)  # from the best designs, in fractions of the ranges
_MOST_REFUSALS = 200
LEAST_IMPROVEMENT = 0.002  # of the objective; two meshes of nearly one design differ by more


def propose(search: Search, trials: Sequence[Trial], count: int, take: Callable[[Floats], bool]) -> None:
    """Offers places to `take`, the most promising first, until it has taken `count` or none is left."""
    solved, failed = ([trial for trial in trials if bool(trial.outcome) == kind] for kind in (True, False))
    candidates = _candidates(search, solved, np.random.default_rng([search["seed"], len(trials)]))
    possible = KDTree([trial.place for trial in solved]).query(candidates)[0]
    chance = np.ones(len(candidates))
    if failed:
        chance = 1 / (
            1 + (possible / (KDTree([trial.place for trial in failed]).query(candidates)[0] + 1e-9)) ** 4
        )
    models = {column: Surrogate.of(solved, column) for column in solved[0].figures}
    within = [trial.place for trial in solved if not excess(search, trial.figures)]
    left, refusals = np.ones(len(candidates), bool), 0
    for _ in range(count):
        scores = _promise(search, models, candidates, within, chance * left)
        while True:
            if not left.any() or refusals > _MOST_REFUSALS:
                return
            index = int(np.argmax(np.where(left, scores, -1)))
            place, left[index] = candidates[index], False
            if take(place):
                break
            # Somewhere between here and the nearest solved design lies the edge of what can be built.
            left &= np.linalg.norm(candidates - place, axis=1) > possible[index] / 3
            refusals += 1
        believed = {column: float(model.values(place[None])[0]) for column, model in models.items()}
        within += [] if excess(search, believed) else [place]
        for model in models.values():
            model.believe(place)


def _candidates(search: Search, solved: Sequence[Trial], random: np.random.Generator) -> Floats:
    keys = len(search["ranges"])
    best = np.array([trial.place for trial in sorted(solved, key=lambda t: merit(search, t.figures))[-3:]])
    near = [random.normal(random.choice(best, _NEARBY), step) for step in _STEPS]
    # Optima often lie on a range's end, so a share of the candidates does too.
    return np.clip(np.vstack([random.uniform(-0.1, 1.1, (_ANYWHERE, keys)), *near]), 0, 1)


def _promise(
    search: Search, models: dict[str, Surrogate], candidates: Floats, within: list[Floats], chance: Floats
) -> Floats:
    """Until a design is `within` the bounds, the chance of that alone counts.

    Where no improvement worth a solve is expected, the least known place comes first.
    """
    promise = chance.copy()
    for column, side, bound in search["bounds"]:
        mean, deviation = models[column].predict(candidates)
        score = side * (models[column].scaled(np.array(bound)) - mean) / deviation
        # Far outside a bound the chance is zero in floating point, and would no longer point the way.
        promise *= ndtr(score) + 1e-12 / (1 + np.abs(score))
    if not within:
        return promise
    model, sense = models[search["objective"]], search["sense"]
    mean, deviation = model.predict(candidates)
    # The fitted best, since the best that was measured owes some of it to noise.
    score = (sense * mean - np.max(sense * model.predict(np.array(within))[0])) / deviation
    improvement = promise * deviation * (score * ndtr(score) + np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi))
    return improvement if model.as_fraction(improvement.max()) >= LEAST_IMPROVEMENT else promise * deviation
