"""Which cases the report draws side by side."""

from collections import defaultdict

from finbank.cases.digests import digest
from finbank.cases.plan.model import Case, Plan
from finbank.postprocess.measure.outcomes import FIN_SETTINGS, LEVEL, VELOCITY, label

MOST_SIDE_BY_SIDE = 6


def picture_groups(plan: Plan) -> dict[str, dict[str, Case]]:
    """By file name, one bank's cases by label: at its first velocity, on their finest mesh."""
    banks: dict[tuple, dict[tuple, Case]] = defaultdict(dict)
    # Of a search, the last finalist, which in the end is the winner.
    finals = [design["cases"] for design in plan.search["designs"] if design["finer"]] if plan.search else []
    for case in [case for case in plan.listed if not finals or case.name in finals[-1]]:
        bank = banks[case.identity(*FIN_SETTINGS, LEVEL, VELOCITY)]
        if bank and next(iter(bank.values())).settings[VELOCITY] != case.settings[VELOCITY]:
            continue
        bank[case.series] = max(bank.get(case.series, case), case, key=lambda level: level.mesh.parts)
    of_fin = [name for name in plan.swept if name in FIN_SETTINGS]
    groups = [
        {label(case, of_fin): case for case in list(bank.values())[:MOST_SIDE_BY_SIDE]}
        for bank in list(banks.values())[: plan.pictures]
    ]
    return {digest([[name, case.name] for name, case in group.items()]): group for group in groups}
