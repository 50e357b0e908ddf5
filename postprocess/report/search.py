"""The report's part on a search: its progress, its response surface, and which keys and designs matter."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from finbank.design.core.outcome import Plot, Section, Table
from finbank.design.core.sheet import COLOURS
from finbank.geometry.curves import Floats
from finbank.postprocess.optimise.optimum import Standings, unit_of
from finbank.postprocess.optimise.trials import Trial, excess, merit
from finbank.postprocess.report.cells import limited_table, percent

_GRID = 60
_STAR: dict[str, Any] = {"marker": "*", "ms": 15, "ls": "none", "color": "#d55e00", "mec": "k", "zorder": 5}


def _progress(standings: Standings, figure: Figure) -> None:
    axes, search = figure.subplots(), standings.search
    numbers = {trial: number for number, trial in enumerate(standings.trials, start=1)}
    within = [trial for trial in standings.solved if not excess(search, trial.figures)]
    outside = [trial for trial in standings.solved if trial not in within]
    for trials, name, face in ((within, "designs", COLOURS[0]), (outside, "outside the bounds", "none")):
        if trials:
            values = np.array([standings.value(trial) for trial in trials])
            bars = np.abs(values) * [trial.noise[search["objective"]] for trial in trials]
            axes.errorbar(
                [numbers[t] for t in trials], values, bars, fmt="o", color=COLOURS[0], mfc=face, label=name
            )
    if within:
        best = search["sense"] * np.maximum.accumulate([search["sense"] * standings.value(t) for t in within])
        ends = [*(numbers[trial] for trial in within), len(numbers)]
        axes.step(ends, [*best, best[-1]], where="post", color="0.5", lw=1, label="best so far")
    if failed := [number for trial, number in numbers.items() if not trial.outcome]:
        axes.plot(failed, [0.03] * len(failed), "kx", transform=axes.get_xaxis_transform(), label="no result")
    if winner := standings.winner:
        axes.plot(
            numbers[standings.first_run(winner)], standings.value(winner), label="on the finer mesh", **_STAR
        )
    axes.set(xlabel="design", ylabel=search["objective"])
    axes.locator_params(axis="x", integer=True)
    figure.legend(loc="outside right upper")


def _shown(standings: Standings, key: int, fractions: Any) -> Floats:
    name, (low, high) = list(standings.search["ranges"].items())[key]
    counted = isinstance(low, int)
    return unit_of(name)[0] * (low - 0.5 * counted + np.asarray(fractions) * (high - low + counted))


def _title(standings: Standings, key: int) -> str:
    unit = unit_of(list(standings.search["ranges"])[key])[1]
    return standings.search["names"][key] + f", {unit}" * bool(unit)


def _surface(standings: Standings, best: Trial, figure: Figure) -> None:
    search, axes, steps = standings.search, figure.subplots(), np.linspace(0, 1, _GRID)
    keys = sorted(np.argsort(list(standings.importances.values()))[-2:].tolist())
    grids = np.meshgrid(*[steps] * len(keys))
    places = np.tile(best.place, (grids[0].size, 1))
    places[:, keys] = np.column_stack([grid.ravel() for grid in grids])
    fitted = {name: model.values(places) for name, model in standings.models.items()}
    outside = np.reshape(
        [excess(search, dict(zip(fitted, row, strict=True))) for row in zip(*fitted.values(), strict=True)],
        grids[0].shape,
    )
    values, x = fitted[search["objective"]].reshape(grids[0].shape), _shown(standings, keys[0], steps)

    def where(trial: Trial) -> list[Any]:
        return [*(_shown(standings, key, trial.place[key]) for key in keys), standings.value(trial)][:2]

    if len(keys) == 1:
        axes.plot(x, values, color=COLOURS[0])
        axes.fill_between(
            x, 0, 1, where=outside > 0, transform=axes.get_xaxis_transform(), fc="none", hatch="//", ec="0.6"
        )
        axes.set_ylabel(search["objective"])
    else:
        y = _shown(standings, keys[1], steps)
        figure.colorbar(axes.contourf(x, y, values, 14), label=search["objective"])
        if outside.any():
            axes.contourf(x, y, outside, [1e-9, np.inf], colors="none", hatches=["//"])
        axes.set_ylabel(_title(standings, keys[1]))
    axes.plot(*zip(*map(where, standings.solved), strict=True), "o", mfc="w", mec="k", clip_on=False)
    axes.plot(*where(best), clip_on=False, **_STAR)
    axes.set_xlabel(_title(standings, keys[0]))


def _designs(standings: Standings) -> Table:
    search, rows = standings.search, []
    columns = list(standings.solved[0].figures)
    ranked = sorted(standings.solved, key=lambda trial: merit(search, trial.figures), reverse=True)
    fallen = [final for final in standings.finals if final not in standings.confirmed]
    finalists = {standings.first_run(final): "not confirmed on the finer mesh" for final in fallen}
    remarks = dict.fromkeys(standings.ties, "cannot be told from the best") | finalists
    remarks |= {standings.first_run(standings.winner): "the best"} if standings.winner else {}
    for trial in ranked + [trial for trial in standings.trials if not trial.outcome]:
        plain = (
            "no result" if not trial.outcome else "outside the bounds" * bool(excess(search, trial.figures))
        )
        keys = [value * unit_of(key)[0] for key, value in trial.design["point"].items()]
        figures = [trial.figures.get(name) for name in columns]
        rows.append([standings.trials.index(trial) + 1, *keys, *figures, remarks.get(trial, plain)])
    titles = [_title(standings, key) for key in range(len(search["names"]))]
    note = (
        "On the search's mesh. Two designs cannot be told apart within their runs' errors and the winner's "
        "change with the mesh. The model error comes on top, and may favour some designs."
    )
    return limited_table("Designs", ["design", *titles, *columns, ""], rows, note)


def search_sections(standings: Standings) -> list[Section]:
    if not standings.solved:
        return []
    sections: list[Section] = [Plot("Progress", partial(_progress, standings), "", (9.5, 3.0))]
    if len(standings.solved) > len(standings.search["names"]) + 1:
        best = max(standings.solved, key=lambda trial: merit(standings.search, trial.figures))
        best = standings.first_run(standings.winner) if standings.winner else best
        note = (
            "A fit, through the star, over the keys that matter most. Hatching is outside the bounds. Far "
            "from the dots it is a guess, and may cover designs that cannot be built."
        )
        shares: list[list] = [[name, percent(share)] for name, share in standings.importances.items()]
        meaning = (
            "Each key's share of the fitted objective's variance over the ranges, with its interactions."
        )
        sections.append(Plot("Response surface", partial(_surface, standings, best), note, (9.5, 4.4)))
        sections.append(Table("Which keys matter", ["key", "share"], shares, meaning))
    return [*sections, _designs(standings)]
