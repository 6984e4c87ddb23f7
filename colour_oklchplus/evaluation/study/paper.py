"""The paper's results on COMBVD, computed again."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

import colour
import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from ..scoring import extra
from ..scoring.fitting import BOUNDS, RIVAL_CURVES, STARTS, Fit, fit_curve, fit_model
from ..scoring.formulas import FORMULAS, oklchplus, polar, strata, with_curve
from ..scoring.report import Progress, Report, Rows, beside
from ..scoring.significance import Predictions
from ..scoring.trials import Trials
from . import appearance, beyond, datasets, evidence, inference, published, training
from .ellipses import draw_ellipses
from .figures import draw


def paper(figures: str | PathLike[str] | None = None, progress: Progress | None = None) -> Report:
    """Compute every table of the paper, and the comparisons that it leaves out.

    Parameters
    ----------
    figures
        A folder to draw the paper's three figures and MacAdam's ellipses in.
    progress
        Called with a line of text before each long step.
    """
    report, draw_figures = reproduce(figures, progress)
    draw_figures()
    return report


def reproduce(
    figures: str | PathLike[str] | None, progress: Progress | None
) -> tuple[Report, Callable[[], None]]:
    """The report, and the step that draws any figures."""
    if figures is None:
        extra.require("scipy", "vsl_ial")
    else:
        extra.require("scipy", "vsl_ial", "matplotlib")
        Path(figures).mkdir(parents=True, exist_ok=True)
    say = progress or (lambda _: None)
    report = Report()

    with colour.domain_range_scale("reference"):
        pairs, subsets = datasets.combvd()
        say("Fitting the chroma curves")
        starts = [fit_model(pairs, start=start) for start in STARTS]
        fits = {"Naka-Rushton": min(starts)}
        fits |= {name: fit_curve(pairs, curve) for name, curve in RIVAL_CURVES.items()}
        alpha, gamma = fits["power"].values
        predictions = {
            "Oklab": FORMULAS["Oklab"](pairs),
            "Power-LC": with_curve(pairs, alpha, lambda C: C**gamma),
            "Oklch+": FORMULAS["Oklch+"](pairs),
            "CIEDE2000": FORMULAS["CIEDE2000"](pairs),
        }
        _by_subset(report, pairs, subsets, predictions)
        _curves(report, fits, starts)
        _by_stratum(report, pairs, predictions)
        say("Cross-validating")
        held_out = {name: fit_model(pairs.select(subsets != name)) for name in datasets.WEIGHTS}
        _cross_validation(report, pairs, subsets == "BFD-P D65", held_out["BFD-P D65"], predictions)
        chroma = polar(pairs.Oklab)[1].ravel()
        under = beside(100 * float(np.mean(chroma < 0.2)), published.PERCENT_UNDER_CHROMA)
        rows: Rows = {"C < 0.20": {"% of samples": under}}
        report.add("chroma", "Oklab chroma in COMBVD", rows, digits=1)

        say("Comparing with CAM16-UCS")
        appearance.add_tables(report)
        inference.add_table(report)
        say("Scoring the rivals")
        macadam = datasets.macadam_1974()
        beyond.add_tables(report, pairs, subsets, macadam, held_out)
        say("Scoring unseen data, and fitting the balanced preset")
        evidence.add_tables(report, pairs, datasets.weighted(pairs, subsets), macadam)

    def draw_figures() -> None:
        if figures is None:
            return
        say("Drawing the figures")
        with colour.domain_range_scale("reference"):
            draw(Path(figures), fits, report["subsets"], chroma)
            draw_ellipses(Path(figures), report["unseen"])

    return report, draw_figures


def _scores(pairs: Trials, part: NDArray[np.bool_], predictions: Predictions) -> dict[str, float]:
    """The number of pairs in a part of the data, and each formula's STRESS on it."""
    some = pairs.select(part)
    return {
        "pairs": len(some),
        **{name: some.stress(dE[part]) for name, dE in predictions.items()},
    }


def _by_subset(
    report: Report, pairs: Trials, subsets: NDArray[np.str_], predictions: Predictions
) -> None:
    """Add the table of STRESS on each subset of COMBVD."""
    parts = {name: subsets == name for name in datasets.WEIGHTS}
    parts["all"] = np.ones(len(pairs), bool)
    rows = {
        subset: {
            name: beside(value, published.SUBSETS[name][index])
            for name, value in _scores(pairs, part, predictions).items()
        }
        for index, (subset, part) in enumerate(parts.items())
    }
    note = (
        "Lower is better. The published figures are the paper's. Oklch+ has the published, rounded "
        "parameters. Power-LC has its fitted ones here, and the rounded ones among the rivals."
    )
    title = "STRESS on COMBVD"
    report.add("subsets", title, rows, note, fitted=training.on_COMBVD(rows, predictions))


def _curves(report: Report, fits: dict[str, Fit], starts: list[Fit]) -> None:
    """Add the tables of the fitted chroma curves, and of the fits from each start."""

    def cells(curve: str, fit: Fit) -> dict[str, object]:
        names = ["alpha", *RIVAL_CURVES[curve].start] if curve in RIVAL_CURVES else list(BOUNDS)
        quoted = published.CURVE_PARAMETERS[curve]
        return {
            "STRESS": beside(fit.stress, published.CURVES[curve]),
            **{n: beside(x, quoted.get(n)) for n, x in zip(names, fit.values, strict=True)},
        }

    def add(name: str, title: str, rows: Rows) -> None:
        report.add(name, title, rows, digits=3, fitted=[(row, "STRESS") for row in rows])

    rows = {curve: cells(curve, fit) for curve, fit in fits.items()}
    add("curves", "Chroma curves, each fitted together with alpha", rows)
    rows = {
        str(start): cells("Naka-Rushton", fit) for start, fit in zip(STARTS, starts, strict=True)
    }
    add("starts", "Nelder-Mead from five starts (alpha, n, sigma)", rows)


def _by_stratum(report: Report, pairs: Trials, predictions: Predictions) -> None:
    """Add the table of STRESS on pairs that differ mainly in lightness, chroma or hue."""
    rows = {}
    for stratum, part in strata(pairs.Oklab).items():
        scores = _scores(pairs, part, predictions)
        rows[stratum] = {
            name: beside(scores[name], x) for name, x in published.STRATA[stratum].items()
        }
    title = "STRESS on the pairs that differ mainly in one attribute"
    report.add("strata", title, rows, fitted=training.on_COMBVD(rows, predictions))


def _cross_validation(
    report: Report, pairs: Trials, test: NDArray[np.bool_], fit: Fit, predictions: Predictions
) -> None:
    """Add the table of the fit that was made without the pairs in `test`."""
    predictions = {**predictions, "Oklch+": oklchplus(pairs, Parameters(*fit.values))}
    rows = {}
    for index, (label, part) in enumerate({"training": ~test, "test": test}.items()):
        scores = _scores(pairs, part, predictions)
        rows[label] = {
            name: beside(scores[name], quoted[index])
            for name, quoted in published.CROSS_VALIDATION.items()
        }
    fitted = [("training", "Oklch+"), *training.on_COMBVD(rows, ["CIEDE2000"])]
    title = "Fitted without BFD-P D65, and tested on it"
    report.add("cross_validation", title, rows, fitted=fitted)
