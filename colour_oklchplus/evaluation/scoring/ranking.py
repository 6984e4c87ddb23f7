"""Rank the formulas on a user's pairs."""

from functools import partial
from typing import Any

import colour

from oklchplus import Parameters
from oklchplus._parameters import check_parameters

from . import power_and_rank
from .centres import count_centres
from .formulas import FORMULAS, Formula, oklchplus
from .pairs import Pairs
from .preparation import add_scalar, differences, pool, rows_of, start_report
from .report import Report, Rows
from .significance import METHOD, Predictions, compare
from .trials import Trials

FEWEST_TO_SCORE = 3
REFITTED_NAME = "Oklch+ refitted"


def score(pairs: Pairs, *, parameters: Parameters | str | None = None) -> Report:
    """Rank the formulas by their STRESS on `pairs`, best first, and in each group if it has any.

    `parameters`, such as a refit's on other pairs, are ranked too, as "Oklch+ refitted".
    """
    given = None if parameters is None else check_parameters(parameters)
    formulas = dict(FORMULAS)
    if given:
        formulas[REFITTED_NAME] = partial(oklchplus, parameters=given)
    with colour.domain_range_scale("reference"):
        rows = rows_of(pairs)
        trials, predictions = _predicted(rows, formulas, "score")
        report = start_report(pairs, trials)
        report.update(
            _show_scores(report, "STRESS, best first", trials, predictions, explains=True)
        )
        if given:
            line = f"{REFITTED_NAME} is {given}. "
            line += "If it was fitted to these pairs, its score flatters it."
            report.add_line("given", line)
            add_scalar(report, trials, predictions[REFITTED_NAME], predictions["CIEDE2000"])
        if pairs.groups is None:
            return report

        names, labels = pairs.groups
        groups = {
            name: _predicted(rows.select(labels == label), formulas, f"score the group {name!r}")
            for label, name in enumerate(names)
        }
        report["groups"] = {}
        for name, (trials, predictions) in groups.items():
            sizes = {"pairs": len(trials), "centres": count_centres(trials)}
            title = "Group {}: pairs {pairs}, centres {centres}".format(name, **sizes)
            report["groups"][name] = sizes | _show_scores(report, title, trials, predictions)
        measures = power_and_rank.mean_of([group["scores"] for group in report["groups"].values()])
        ranked = _ranked(*groups.values())
        title = f"Mean STRESS over the {len(groups)} groups, each with its own scale of dV"
        report.show(title, ranked)
        _show_measures(report, "as the mean over the groups that have them", ranked, measures)
        report["mean_over_groups"] = _joined(ranked, measures)
    return report


def _show_scores(
    report: Report, title: str, trials: Trials, predictions: Predictions, explains: bool = False
) -> dict[str, Any]:
    """Show both tables for one set of pairs, and return the entries to store for it."""
    ranked = _ranked((trials, predictions))
    measures = power_and_rank.measure(trials, predictions)
    report.show(title, ranked, f"Lower is better. {METHOD}" if explains else "")
    note = power_and_rank.EXPLANATION if explains else ""
    _show_measures(report, "for the same pairs", ranked, measures, note)
    entries: dict[str, Any] = {"scores": _joined(ranked, measures)}
    if caveat := power_and_rank.caveat(trials, measures):
        report.show_line(caveat)
        entries["power_and_rank_note"] = caveat
    return entries


def _show_measures(
    report: Report, scope: str, ranked: Rows, measures: Rows, note: str = ""
) -> None:
    """Show the second table in the order of the first, unless it would be empty."""
    if all(row["tau"] is None for row in measures.values()):
        return
    rows = {name: measures[name] for name in ranked}
    note = f"{note} A * marks a figure whose exponent was fitted to these pairs.".strip()
    fitted = [(name, "power STRESS") for name in rows]
    report.show(f"Power correction and rank order, {scope}", rows, note, digits=3, fitted=fitted)


def _joined(ranked: Rows, measures: Rows) -> Rows:
    return {name: row | measures[name] for name, row in ranked.items()}


def _predicted(
    rows: Trials, formulas: dict[str, Formula], action: str
) -> tuple[Trials, Predictions]:
    """The pooled pairs, and each formula's differences for them."""
    trials = pool(rows, FEWEST_TO_SCORE, action)
    return trials, {name: differences(trials, name, formula) for name, formula in formulas.items()}


def _ranked(*sets: tuple[Trials, Predictions]) -> Rows:
    """The table of scores, with the least STRESS first."""
    return dict(sorted(compare(sets, "CIEDE2000").items(), key=lambda row: row[1]["STRESS"]))
