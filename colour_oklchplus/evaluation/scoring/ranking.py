"""Rank the formulas on a user's pairs."""

import colour

from .centres import count_centres
from .formulas import FORMULAS
from .pairs import Pairs
from .preparation import differences, pool, rows_of, start_report
from .report import Report, Rows
from .significance import METHOD, Predictions, compare
from .trials import Trials

FEWEST_TO_SCORE = 3


def score(pairs: Pairs) -> Report:
    """Rank the formulas by their STRESS on `pairs`, best first, and in each group if it has any."""
    with colour.domain_range_scale("reference"):
        rows = rows_of(pairs)
        whole = _predicted(rows, "score")
        report = start_report(pairs, whole[0])
        report.add("scores", "STRESS, best first", _ranked(whole), f"Lower is better. {METHOD}")
        if pairs.groups is None:
            return report

        names, labels = pairs.groups
        groups = {
            name: _predicted(rows.select(labels == label), f"score the group {name!r}")
            for label, name in enumerate(names)
        }
        report["groups"] = {}
        for name, group in groups.items():
            sizes = {"pairs": len(group[0]), "centres": count_centres(group[0])}
            scores = _ranked(group)
            report["groups"][name] = {**sizes, "scores": scores}
            report.show("Group {}: pairs {pairs}, centres {centres}".format(name, **sizes), scores)
        title = f"Mean STRESS over the {len(groups)} groups, each with its own scale of dV"
        report.add("mean_over_groups", title, _ranked(*groups.values()))
    return report


def _predicted(rows: Trials, action: str) -> tuple[Trials, Predictions]:
    trials = pool(rows, FEWEST_TO_SCORE, action)
    return trials, {name: differences(trials, name) for name in FORMULAS}


def _ranked(*sets: tuple[Trials, Predictions]) -> Rows:
    return dict(sorted(compare(sets, "CIEDE2000").items(), key=lambda row: row[1]["STRESS"]))
