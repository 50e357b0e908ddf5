"""The study's report: one self-contained page that leads with the answer."""

import platform
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import TYPE_CHECKING

from finbank import __version__
from finbank.cases.plan.model import ANSWER, OPTIMUM, VERDICT, Plan
from finbank.design.core.outcome import Section, Table
from finbank.design.core.sheet import render_page, shown
from finbank.files import read_json, write_atomic, write_json
from finbank.postprocess.compare import verdict
from finbank.postprocess.compare.analysis import Analysis
from finbank.postprocess.compare.decision import decide
from finbank.postprocess.measure.outcomes import FIN_SETTINGS, LEVEL, VELOCITY, label
from finbank.postprocess.report import charts, tables
from finbank.postprocess.report.cells import limited_table, percent
from finbank.postprocess.report.film_charts import film_sections
from finbank.postprocess.report.gain_chart import gain_chart
from finbank.postprocess.report.picture_groups import picture_groups
from finbank.postprocess.report.trust import (
    beside_experiments,
    case_checks,
    mesh_study,
    model_errors,
    model_spread,
    resolution,
)
from finbank.postprocess.report.wall_correction import wall_correction

if TYPE_CHECKING:
    from finbank.postprocess.optimise.optimum import Standings

_LIBRARIES = (
    "snakemake",
    "gmsh",
    "meshio",
    "foamlib",
    "pyvista",
    "vtk",
    "numpy",
    "scipy",
    "pandas",
    "CoolProp",
)


def publish(plan: Plan, results: Path) -> None:
    analysis = Analysis(plan, results)
    write_json(results / ANSWER, verdict.answer(analysis))
    standings = _standings(analysis)
    write_json(results / VERDICT, asdict(decide(analysis, standings.case if standings else None)))
    if standings:
        write_json(results / OPTIMUM, standings.record())
    _write_page(analysis, standings, results)
    tables.write_tables(analysis, results)


def _standings(analysis: Analysis) -> "Standings | None":
    if not analysis.plan.search:
        return None
    from finbank.postprocess.optimise.optimum import Standings  # scikit-learn takes a second to import

    return Standings(analysis, analysis.plan.search)


def write_report(analysis: Analysis, results: Path) -> None:
    _write_page(analysis, _standings(analysis), results)


def _write_page(analysis: Analysis, standings: "Standings | None", results: Path) -> None:
    search: list[Section] = []
    if standings:
        from finbank.postprocess.report.search import search_sections

        search = search_sections(standings)
    parts = {
        "Results": [
            _results(analysis),
            *_ranking(analysis),
            *charts.result_charts(analysis),
            *film_sections(analysis),
            *_fits(analysis),
        ],
        "How far to trust it": [
            *model_errors(analysis),
            *resolution(analysis),
            *beside_experiments(analysis),
            *wall_correction(analysis),
            *model_spread(analysis),
            *mesh_study(analysis),
            case_checks(analysis),
            *charts.history_charts(analysis),
        ],
    }
    page = render_page(
        Path(__file__).with_name("templates") / "report.html.j2",
        title=analysis.plan.title,
        generator="finbank run",
        verdict=decide(analysis, standings.case if standings else None),
        optimum=standings and standings.sentence,
        search=search,
        gain_chart=gain_chart(analysis),
        answer=verdict.answer(analysis),
        caveats=verdict.caveats(analysis),
        parts=parts,
        galleries=_galleries(analysis, results),
        inputs=_inputs(analysis),
        source=analysis.plan.source,
        versions=_versions(analysis),
    )
    write_atomic(results / "report.html", page)


def _results(analysis: Analysis) -> Table:
    columns = {
        "dp_Pa": "dp, Pa",
        "T_out_K": "outlet, K",
        "Q_W_m": "Q, W/m",
        "UA_W_mK": "UA, W/(m K)",
        "Nu": "Nu",
    }
    columns |= {"f": "f", "fin_efficiency": "fin efficiency"}
    rows = []
    for outcome in analysis.listed:
        numbers = {name: outcome[name] for name in columns}
        numbers["T_out_K"] = numbers["T_out_K"] and f"{numbers['T_out_K']:.2f}"
        rows.append(
            [analysis.label(outcome.case), outcome.case.heat.flow.reynolds, *numbers.values(), outcome.status]
        )
    note = "Only converged rows are results. Nu is on the bare tubes' area."
    return limited_table("Cases", ["case", "Re", *columns.values(), "status"], rows, note)


def _ranking(analysis: Analysis) -> list[Section]:
    rows = []
    for outcome in analysis.ranking:
        gain, mass, realistic = (
            analysis.gains[outcome],
            outcome.case.fin_mass,
            analysis.realistic.get(outcome),
        )
        ratios = map(str, (gain.ua, gain.dp, gain.equal_power, gain.equal_dp))
        over_realistic = realistic and f"{realistic.gain.equal_power} ({realistic.source})"
        rows.append(
            [analysis.label(outcome.case, LEVEL), *ratios, mass and gain.added_ua / mass, over_realistic]
        )
    columns = [
        "case",
        "UA",
        "dp",
        "UA at equal power",
        "UA at equal dp",
        "added W/K per kg",
        "over realistic bare",
    ]
    note = (
        "Against the bare bank of the same pitches and method, with the band in brackets. Cases are ranked "
        "at each velocity apart. The last two columns are at equal pumping power."
    )
    return [limited_table("Ranking", columns, rows, note)] if rows else []


def _fits(analysis: Analysis) -> list[Section]:
    rows = [
        [
            fit["surface"],
            f"{fit['quantity']} = {fit['coefficient']:.4g} Re^{fit['exponent']:.4f}",
            f"{shown(fit['Re_min'])} to {shown(fit['Re_max'])}",
            percent(fit["largest_error"]),
        ]
        for fit in tables.correlation_table(analysis).to_dict("records")
        if fit["quantity"] != "j"
    ]
    note = "For this fluid and these ranges only. `finbank design` reads their points from surface.csv."
    return (
        [limited_table("Fitted correlations", ["surface", "fit", "Re", "largest misfit"], rows, note)]
        if rows
        else []
    )


def _galleries(analysis: Analysis, results: Path) -> list[tuple[str, list[dict[str, str]]]]:
    galleries = []
    for name, cases in picture_groups(analysis.plan).items():
        path = results / f"pictures/{name}.json"
        if pictures := path.exists() and read_json(path):
            settings = [*dict.fromkeys([VELOCITY, *analysis.plan.swept])]
            case = next(iter(cases.values()))
            galleries.append((label(case, settings, *FIN_SETTINGS, LEVEL).partition(", ")[2], pictures))
    return galleries


def _inputs(analysis: Analysis) -> list[tuple[str, str]]:
    """Every setting as it was understood, defaults included, and the fluid's properties."""
    rows = [
        case.settings
        | {"density_kg_m3": case.heat.density, "specific_heat_J_kgK": case.heat.specific_heat}
        | {"kinematic_viscosity_m2_s": case.heat.flow.kinematic_viscosity, "Pr": case.heat.flow.prandtl}
        for case in analysis.plan.listed
    ]
    values = {
        name: list(dict.fromkeys(row[name] for row in rows if row[name] is not None)) for name in rows[0]
    }
    return [
        (
            name,
            ", ".join(f"{v:.6g}" if isinstance(v, float) else shown(v) for v in found[:8])
            + ", ..." * (len(found) > 8),
        )
        for name, found in values.items()
        if found
    ]


def _versions(analysis: Analysis) -> str:
    solvers = sorted(
        {outcome.record["openfoam"] for outcome in analysis.listed if "openfoam" in outcome.record}
    )
    found = [
        f"finbank {__version__}",
        *(f"OpenFOAM {name}" for name in solvers),
        f"Python {platform.python_version()}",
    ]
    for name in _LIBRARIES:
        try:
            found.append(f"{name} {version(name)}")
        except PackageNotFoundError:
            found.append(f"{name} from the system")
    return ", ".join(found)
