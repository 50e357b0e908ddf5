"""An unsteady run, averaged in batches until dp and the wall heat are known well enough."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from finbank.cases.foam.march import March
from finbank.cases.pace import BATCH_TIME, pass_time
from finbank.cases.records import checksums
from finbank.cases.solve import numerics
from finbank.cases.solve.settling import judge_average, stopped_half_width
from finbank.cases.specs import HeatSpec
from finbank.geometry.curves import Floats

JUDGED = ("dp", "wall_heat")

Fields = dict[str, Floats]


def field_means(names: list[str], *, every: int = 1, variances: tuple[str, ...] = ()) -> dict[str, Any]:
    """The function object that averages fields over one batch."""
    fields = [(name, {"mean": True, "prime2Mean": name in variances, "base": "time"}) for name in names]
    return numerics.function(
        "fieldAverage", "fieldFunctionObjects", every=every, fields=fields, restartOnRestart=True
    )


@dataclass(frozen=True)
class Averaged:
    """The batches after the start-up."""

    march: March
    start_up: int
    half_width: float

    def mean(self, reading: str) -> float:
        return float(np.mean(self.march.state["history"][reading][self.start_up :]))

    def half_widths(self) -> dict[str, float]:
        return {
            name: stopped_half_width(self.march.state["history"][name][self.start_up :]) for name in JUDGED
        }

    def fields(self) -> Fields:
        files = list(self.march.state["kept"])[self.start_up :]
        sums: Fields = {}
        for name in files:
            with np.load(self.march.folder / name) as batch:
                sums = {key: sums.get(key, 0) + batch[key] for key in batch}
        return {key: total / len(files) for key, total in sums.items()}


def average(spec: HeatSpec, march: March, solve_batch: Callable[[], Fields]) -> Averaged:
    """`solve_batch` advances the march, notes the JUDGED readings, and returns the batch's mean fields."""
    assert spec.averaging
    batches_a_pass = pass_time(spec.flow.mesh) / BATCH_TIME
    limit = max(2, spec.averaging.max_passes * batches_a_pass)
    while True:
        series = [march.state["history"].get(name, []) for name in JUDGED]
        found = judge_average(series, round(2 * batches_a_pass))
        if found.half_width <= spec.averaging.confidence or len(march.state["kept"]) >= limit:
            return Averaged(march, found.start_up, found.half_width)
        means, name = solve_batch(), f"batches/{len(march.state['kept'])}.npz"
        (march.folder / "batches").mkdir(exist_ok=True)
        np.savez(march.folder / name, allow_pickle=False, **means)
        march.state["kept"] |= checksums(march.folder, name)
        march.save()
