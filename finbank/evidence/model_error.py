"""A method's model error in one situation, from its misses at the matrix's points nearby."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from finbank.evidence.matrix import Figure, Method, Point, Situation, shipped, shipped_coils
from finbank.evidence.sheets import Shift, largest_shift, sheet_shifts

STEADY_REYNOLDS = 100  # up to here a real bank's flow is steady, and the laminar equations are exact
# A method is adequate within the first miss. Where none is, one as good as the best is, up to the second.
GOOD_MISS, WORST_MISS, AS_GOOD = 0.10, 0.25, 0.03
# In line below this pitch LES depends on the size of its cell, and is held to narrower limits.
TIGHT_PITCH, WORST_TIGHT_MISS, FARTHEST_TIGHT = 1.8, 0.20, 1.0
FARTHEST = 2.0  # from the nearest point, beyond which nothing is shown to be adequate
# A bar is this many times the misses nearby. Each unit of distance adds a share of them, and a fixed part.
COVERAGE, GROWING_SHARE, GROWTH = 1.25, 0.4, 0.08
UNKNOWN = math.log(2)  # where the matrix has nothing to say


@dataclass(frozen=True)
class Bars:
    """The truth lies between value / (1 + bar) and value * (1 + bar)."""

    ua: float
    dp: float

    def widened(self, ua: float, dp: float) -> "Bars":
        return Bars(math.hypot(self.ua, ua), math.hypot(self.dp, dp))


@dataclass(frozen=True)
class ModelError:
    whole: Bars  # of a bare bank's figures
    own: Bars  # the part of that which two banks do not share, and which so stays in their ratio
    adequate: bool
    shifts: tuple[Shift, ...] = ()  # of the method's fin-to-bare ratios, from the finest LES's

    @property
    def sheet(self) -> Bars:
        return Bars(largest_shift(self.shifts, 1, 0), largest_shift(self.shifts, 0, 1))


class Nearby:
    """One method's points, weighted by how near they are. One in another `domain` is a unit further."""

    def __init__(self, situation: Situation, points: Sequence[Point], domain: str | None = None) -> None:
        self.points = points
        distances = [
            math.hypot(situation.distance(point.situation), domain not in (None, point.method.domain))
            for point in points
        ]
        self.distance = min(distances)
        self._weights = [(distance**2 + 0.1) ** -2 for distance in distances]

    def mean(self, values: Sequence[float]) -> float:
        return sum(w * value for w, value in zip(self._weights, values, strict=True)) / sum(self._weights)

    def size(self, values: Sequence[float]) -> float:
        return math.sqrt(self.mean([value**2 for value in values]))

    def figures(self) -> list[list[Figure]]:
        return [[point.nusselt for point in self.points], [point.friction for point in self.points]]

    @property
    def miss(self) -> float:
        """The larger of Nu's and f's, as a logarithm."""
        return max(self.size([figure.miss for figure in figures]) for figures in self.figures())

    @property
    def is_adequate(self) -> bool:
        return self.miss <= -math.log1p(-WORST_MISS) and self.distance <= FARTHEST

    @property
    def cpu_seconds(self) -> float:
        return self.mean([point.cpu_seconds for point in self.points])


def nearby_methods(situation: Situation, points: Sequence[Point]) -> dict[Method, Nearby]:
    alike = [point for point in points if point.situation.layout == situation.layout]
    methods = dict.fromkeys(point.method for point in alike)
    return {method: Nearby(situation, [p for p in alike if p.method == method]) for method in methods}


def nearby_coils(situation: Situation, domain: str, points: Sequence[Point]) -> dict[Method, Nearby]:
    """So few are measured that every shape has a say. The faults of in-line runs are their own."""
    points = [point for point in points if point.situation.layout in (situation.layout, "staggered")]
    return {
        Method(model, "steady", domain): Nearby(
            situation, [p for p in points if p.method.turbulence == model], domain
        )
        for model in dict.fromkeys(point.method.turbulence for point in points)
    }


def _limits(situation: Situation) -> tuple[float, float]:
    """On an adequate method's miss, and on the distance to its nearest point."""
    tight = min(situation.transverse_pitch, situation.longitudinal_pitch) < TIGHT_PITCH
    return (
        (WORST_TIGHT_MISS, FARTHEST_TIGHT)
        if tight and situation.layout == "inline"
        else (WORST_MISS, FARTHEST)
    )


@lru_cache(maxsize=4096)
def adequate_methods(situation: Situation, points: tuple[Point, ...]) -> list[Method]:
    """They match experiments on bare banks nearby, and the gain of LES on woven sheets."""
    methods = {
        method: found
        for method, found in nearby_methods(situation, points).items()
        if method.turbulence == "LES" or largest_shift(sheet_shifts(method, situation.layout)) <= GOOD_MISS
    }
    best = min((found.miss for found in methods.values()), default=0.0)
    worst, farthest = _limits(situation)
    allowed = min(max(best + AS_GOOD, -math.log1p(-GOOD_MISS)), -math.log1p(-worst))
    return [
        method for method, found in methods.items() if found.miss <= allowed and found.distance <= farthest
    ]


def _whole(nearby: Nearby, figures: list[Figure]) -> float:
    """The true miss may differ from the one seen by the run's own interval and by the references' spread."""
    sizes = [math.hypot(figure.miss, figure.confidence, figure.spread) for figure in figures]
    return (COVERAGE + GROWING_SHARE * nearby.distance) * nearby.size(sizes)


def _own(figures: list[Figure]) -> float:
    """Twice the scatter of a method's misses about their mean, where it is adequate."""
    if len(figures) < 3:
        return UNKNOWN
    mean = sum(figure.miss for figure in figures) / len(figures)
    return 2 * math.sqrt(sum((figure.miss - mean) ** 2 for figure in figures) / (len(figures) - 1))


def _coil_error(nearby: Nearby) -> ModelError:
    """These fins change the flow too much for any error to be shared with the bare bank."""
    bars = Bars(
        *(math.expm1(_whole(nearby, figures) + GROWTH * nearby.distance) for figures in nearby.figures())
    )
    return ModelError(bars, bars, nearby.is_adequate)


def error_from(points: tuple[Point, ...], method: Method, situation: Situation) -> ModelError:
    if situation.fin and not (method.turbulence == "laminar" and situation.reynolds <= STEADY_REYNOLDS):
        return _coil_error(nearby_coils(situation, method.domain, points)[method])
    if method.turbulence == "laminar":
        exact = situation.reynolds <= STEADY_REYNOLDS
        bar = 0.0 if exact else math.expm1(min(UNKNOWN, 0.3 * math.log(situation.reynolds / STEADY_REYNOLDS)))
        return ModelError(Bars(bar, bar), Bars(bar, bar), exact)
    methods = nearby_methods(situation, points)
    # The matrix has transients in cells only. A whole bank borrows theirs, as from one unit away.
    solved = method if method in methods else method._replace(domain="cell")
    if solved not in methods:
        return ModelError(Bars(1.0, 1.0), Bars(1.0, 1.0), False)
    nearby = methods[solved]
    beyond = GROWTH * (nearby.distance + (solved != method))
    whole = own = [_whole(nearby, figures) + beyond for figures in nearby.figures()]
    shifts = sheet_shifts(solved, situation.layout)
    adequate = method in adequate_methods(situation, points)
    if adequate:
        sound = [p for p in nearby.points if method in adequate_methods(p.situation, points)]
        scatter = [_own([p.nusselt for p in sound]), _own([p.friction for p in sound])]
        own = [min(bar, part + beyond) for bar, part in zip(whole, scatter, strict=True)]
    return ModelError(Bars(*map(math.expm1, whole)), Bars(*map(math.expm1, own)), adequate, shifts)


@lru_cache(maxsize=4096)
def model_error(method: Method, situation: Situation) -> ModelError:
    return error_from(shipped_coils() if situation.fin else shipped(), method, situation)


def figure_error(error: ModelError, *, finned: bool) -> Bars:
    """No sheet has been measured, so a finned bank adds what it does not share with the bare one."""
    if not finned:
        return error.whole
    unshared = error.own.widened(error.sheet.ua, error.sheet.dp) if error.adequate else error.sheet
    return error.whole.widened(unshared.ua, unshared.dp)
