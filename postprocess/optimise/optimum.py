"""A search's answer."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from finbank.cases.plan.model import Search
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.measure.outcomes import Outcome, label
from finbank.postprocess.optimise.proposal import LEAST_IMPROVEMENT
from finbank.postprocess.optimise.surrogate import Surrogate
from finbank.postprocess.optimise.trials import Trial, excess, merit, trials_of
from finbank.study.model import CASE_SECTIONS

MOST_FINALISTS = 4
NEAR_A_BOUND = 0.1  # of the bound: as far as a finer mesh may well move a figure
_MOST_CLEARANCE = 0.005  # of a bound
NEAR_AN_END = 0.01  # of a range


class Standings:
    def __init__(self, analysis: Analysis, search: Search) -> None:
        self.search, everything = search, trials_of(analysis, search)
        self.trials = [trial for trial in everything if not trial.design["finer"]]
        self.finals = [trial for trial in everything if trial.design["finer"]]
        self.solved = [trial for trial in self.trials if trial.outcome]
        self._plan = analysis.plan

    @cached_property
    def models(self) -> dict[str, Surrogate]:
        return {column: Surrogate.of(self.solved, column) for column in self.solved[0].figures}

    def value(self, trial: Trial) -> float:
        return trial.figures[self.search["objective"]]

    def first_run(self, final: Trial) -> Trial:
        return next(trial for trial in self.trials if trial.design["point"] == final.design["point"])

    def _expected(self, trial: Trial) -> dict[str, float]:
        """On the finer mesh, by what that did to the last finalist. A transient's noise is fitted away."""
        figures = dict(trial.figures)
        if trial.outcome and trial.outcome.case.heat.averaging:
            figures = {name: float(model.values(trial.place[None])[0]) for name, model in self.models.items()}
        return {name: value + self._mesh_shift(name) for name, value in figures.items()}

    def _mesh_shift(self, column: str) -> float:
        last = next((final for final in reversed(self.finals) if final.outcome), None)
        return last.figures[column] - self.first_run(last).figures[column] if last else 0.0

    @property
    def corrected_search(self) -> Search:
        """With the bounds to keep on the search's mesh, so as to keep the real ones on the finer."""
        bounds = []
        for column, side, bound in self.search["bounds"]:
            shift = self._mesh_shift(column)
            # A finer mesh moves no two designs quite alike.
            clearance = min(abs(shift) / 3, _MOST_CLEARANCE * abs(bound))
            bounds.append((column, side, bound - shift - side * clearance))
        return {**self.search, "bounds": bounds}

    @property
    def leader_is_near_a_bound(self) -> bool:
        leader = self.next_finalist
        return leader is not None and any(
            abs(leader.figures[column] - bound) <= NEAR_A_BOUND * abs(bound)
            for column, _, bound in self.search["bounds"]
        )

    @property
    def confirmed(self) -> list[Trial]:
        """The finals that keep the bounds on the finer mesh. Only one of these is named."""
        return [final for final in self.finals if final.outcome and not excess(self.search, final.figures)]

    @property
    def winner(self) -> Trial | None:
        return max(self.confirmed, key=lambda final: merit(self.search, final.figures), default=None)

    def _lead(self, figures: dict[str, float]) -> float:
        """Over the winner, as a fraction of its objective."""
        assert self.winner
        best = self.value(self.winner)
        return self.search["sense"] * (figures[self.search["objective"]] - best) / (abs(best) or 1)

    @cached_property
    def next_finalist(self) -> Trial | None:
        if len(self.finals) >= MOST_FINALISTS:
            return None
        tried = [self.first_run(final) for final in self.finals]
        left = [t for t in self.solved if t not in tried and not excess(self.search, self._expected(t))]
        if winner := self.winner:
            # Held against the winner's own expected figure, so that no noise sends one design after another.
            least = self._lead(self._expected(self.first_run(winner))) + LEAST_IMPROVEMENT
            left = [trial for trial in left if self._lead(self._expected(trial)) > least]
        return max(left, key=lambda trial: merit(self.search, self._expected(trial)), default=None)

    @property
    def mesh_change(self) -> float:
        """Of the winner's objective, from the search's mesh to the finer one."""
        assert self.winner
        return self.value(self.winner) / (self.value(self.first_run(self.winner)) or 1) - 1

    @cached_property
    def ties(self) -> list[Trial]:
        """The designs within the bounds that noise and the mesh's error cannot tell from the winner."""
        if not self.winner:
            return []
        best, name = self.first_run(self.winner), self.search["objective"]
        return [
            trial
            for trial in self.solved
            if trial is not best
            and not excess(self.search, trial.figures)
            and abs(self.value(trial) - self.value(best))
            <= abs(self.value(best)) * math.hypot(trial.noise[name], best.noise[name], self.mesh_change)
        ]

    @cached_property
    def importances(self) -> dict[str, float]:
        """Each key's share of the fitted objective's variance: Sobol's total index."""
        from scipy.stats import sobol_indices, uniform

        model, names = self.models[self.search["objective"]], self.search["names"]
        if len(names) == 1:
            return {names[0]: 1.0}
        found = sobol_indices(func=lambda x: model.values(x.T), n=1024, dists=[uniform()] * len(names), rng=0)
        shares = np.clip(found.total_order, 0, 1)
        return dict(zip(names, shares.tolist(), strict=True))

    @property
    def case(self) -> Outcome | None:
        return self.winner.outcome if self.winner else None

    def record(self) -> dict[str, Any]:
        """optimum.json."""
        winner, names = self.winner, self.search["names"]
        return {
            "case": self.case and self.case.case.name,
            "value": winner and self.value(winner),
            "parameters": winner and dict(zip(names, winner.design["point"].values(), strict=True)),
            "evaluations": len(self.trials),
            "objective": self.search["objective"],
            "mesh_change": winner and self.mesh_change,
            "ties": [trial.outcome.case.name for trial in self.ties if trial.outcome],
            "sentence": self.sentence,
        }

    def _listed_choice(self, winner: Trial) -> str:
        """Which of its design's finned cases won, if the study lists several."""
        assert winner.outcome
        names = self.first_run(winner).design["cases"]
        rivals = [case for case in self._plan.cases if case.name in names and case.finned]
        differing = [name for name in self._plan.swept if len({case.settings[name] for case in rivals}) > 1]
        return f" ({label(winner.outcome.case, differing)})" * bool(differing)

    def _at_the_ends(self, winner: Trial) -> str:
        keys = zip(self.search["names"], self.search["ranges"].items(), strict=True)
        ends = [
            name
            for name, (key, (low, high)) in keys
            if abs((winner.design["point"][key] - low) / (high - low) - 0.5) > 0.5 - NEAR_AN_END
        ]
        return f" It lies at the end of the range of {' and '.join(ends)}; beyond may be better." * bool(ends)

    def _near_miss(self) -> str:
        better = [final for final in self.finals if final.outcome and self._lead(final.figures) > 0]
        if not better:
            return ""
        nearest = min(better, key=lambda final: excess(self.search, final.figures))
        lead, past = self._lead(nearest.figures), excess(self.search, nearest.figures)
        return f" A design that is {lead:.1%} better breaks a bound by {past:.1%}."

    @property
    def sentence(self) -> str:
        count, objective = len(self.trials), self.search["objective"]
        if self.winner and self.case:
            point = zip(self.search["names"], self.winner.design["point"].items(), strict=True)
            keys = ", ".join(
                f"{name} {value * scale:.4g} {unit}".strip()
                for name, (key, value) in point
                for scale, unit in [unit_of(key)]
            )
            keys += self._listed_choice(self.winner)
            tied = f" {len(self.ties)} more cannot be told from it." * bool(self.ties)
            return (
                f"The best of {count} designs has {keys}: {objective} is {self.value(self.winner):.4g} on "
                f"the {self.case.case.level} mesh, which moved it by {self.mesh_change:+.1%}.{tied}"
                + self._near_miss()
                + self._at_the_ends(self.winner)
            )
        if not self.solved:
            return f"No optimum: none of {count} designs gave all its figures; see summary.csv."
        if not self.finals and not self.next_finalist:
            least = min(excess(self.search, trial.figures) for trial in self.solved)
            return f"No optimum: none of {count} designs keeps the bounds; the nearest is {least:.1%} out."
        return f"No optimum: none of the best of {count} designs held on a finer mesh; see summary.csv."


def unit_of(key: str) -> tuple[float, str]:
    """The factor from SI, and the unit, in which a dotted key is shown."""
    section, name = key.split(".")
    column = CASE_SECTIONS[section].model_fields[name].serialization_alias or name
    endings = {
        "_m": (1000.0, "mm"),
        "_m_s": (1.0, "m/s"),
        "_K": (1.0, "K"),
        "_Pa": (1.0, "Pa"),
        "_m2K_W": (1.0, "m2 K/W"),
    }
    return next((shown for ending, shown in endings.items() if column.endswith(ending)), (1.0, ""))
