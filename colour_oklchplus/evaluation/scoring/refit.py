"""Refit the model on a user's pairs, and judge the refit on colour centres that it never saw."""

from dataclasses import replace
from math import isclose

import colour
import numpy as np

from oklchplus import PAPER, Parameters
from oklchplus._parameters import PRESETS

from ..._engine.hints import Floats
from .centres import count_centres, split_by_centre
from .fitting import BOUNDS, STARTS, fit_model, with_values
from .formulas import oklchplus
from .jackknife import parameter_intervals
from .pairs import Pairs
from .preparation import add_scalar, differences, pool, rows_of, start_report
from .report import Progress, Report, Rows
from .significance import METHOD, UNJUDGED, Predictions, compare
from .trials import Trials

FEWEST_TO_FIT, FOLDS = 10, 5
RESCALING_NOTE = (
    "A preset's STRESS changes under cross-validation too, because each fold is scaled to dV by a "
    "factor that is fitted to the other folds."
)


def fit(pairs: Pairs, progress: Progress | None = None, *, preset: str = "paper") -> Report:
    """Refit α, n and σ on `pairs`, and cross-validate the refit against the preset's values.

    `preset` is "paper", "balanced" or "flare"; the refit keeps its toe or flare. `progress` is
    called with a line of text before each step. `Parameters(**report["parameters"])` is the result.
    """
    if preset not in tuple(PRESETS):
        raise ValueError(f"preset must be one of {tuple(PRESETS)}, got {preset!r}")
    say, base = progress or (lambda _: None), PRESETS[preset]
    with colour.domain_range_scale("reference"):
        trials = pool(rows_of(pairs), FEWEST_TO_FIT, "fit")
        report = start_report(pairs, trials)
        fits = []
        for number, start in enumerate(STARTS, 1):
            say(f"Fitting from start {number} of {len(STARTS)}")
            fits.append(fit_model(trials, start=start, preset=base))
        # Five digits are far more than any data support, and keep the printed line exact.
        best = with_values([float(f"{value:.5g}") for value in min(fits).values], base)
        models = {"paper": PAPER, preset: base, "refitted": best}
        predictions = {name: oklchplus(trials, p) for name, p in models.items()}
        predictions["CIEDE2000"] = differences(trials, "CIEDE2000")
        held_out = _cross_validate(trials, predictions, base, say)

        scores = compare([(trials, predictions)], "CIEDE2000")
        rows: Rows = {
            name: {
                **{key: getattr(parameters, key) for key in BOUNDS},
                "STRESS": scores[name]["STRESS"],
                "interval": scores[name]["interval"],
                "cross-validated": trials.stress(held_out[name]) if held_out else None,
            }
            for name, parameters in models.items()
        }
        title = "The preset's parameters and the refit"
        note = RESCALING_NOTE if held_out else ""
        report.add("fit", title, rows, note, digits=3, fitted=[("refitted", "STRESS")])
        _judge(report, trials, held_out, preset)
        loose = _undetermined(trials, best, scores["refitted"]["STRESS"])
        _add_intervals(report, best, parameter_intervals(trials, best, loose, say))
        add_scalar(report, trials, predictions["refitted"], predictions["CIEDE2000"])

    if loose:
        report.add_line("warning", f"Warning: these pairs do not pin down {', '.join(loose)}.")
    report["parameters"] = {name: value for name, value in vars(best).items() if value}
    arguments = ", ".join(f"{name}={value!r}" for name, value in report["parameters"].items())
    report.add_line("code", f"Parameters({arguments})")
    return report


def _judge(report: Report, trials: Trials, held_out: Predictions, preset: str) -> None:
    """Add the cross-validated tables, and the verdict on the refit against the preset."""
    theirs = "the paper's parameters" if preset == "paper" else f"the {preset} preset"
    verdict = UNJUDGED
    if held_out:
        note = (
            f"Each of {min(FOLDS, count_centres(trials))} folds holds out whole centres. {METHOD}"
        )
        rows = compare([(trials, held_out)], "CIEDE2000")
        report.add("held_out", "Cross-validated STRESS, against CIEDE2000", rows, note)
        row = compare([(trials, held_out)], preset)["refitted"]
        report.add("gain", f"The same, against {theirs}", {"refitted": row})
        verdict = row["verdict"]
    report["verdict"] = verdict
    sentences = {
        "better": f"On held-out centres, the refit beats {theirs}.",
        "tie": f"On held-out centres, the refit does not beat {theirs}.",
        "worse": f"On held-out centres, the refit does not beat {theirs}: it is worse.",
        UNJUDGED: f"There are too few centres to judge the refit against {theirs}.",
    }
    advice = "" if verdict == "better" else f" Keep {theirs}."
    report.add_line("conclusion", sentences[verdict] + advice)


def _add_intervals(
    report: Report, best: Parameters, intervals: dict[str, list[float]] | None
) -> None:
    """Add the parameters' intervals, or say why there are none."""
    report["parameter_intervals"] = intervals
    if intervals is None:
        report.show_line("There are too few centres to give the refitted parameters intervals.")
        return
    rows = {name: {"value": getattr(best, name), "interval": x} for name, x in intervals.items()}
    note = "Intervals are 95%, from a jackknife over whole centres. Quote them with the values."
    report.show("The refitted parameters", rows, note, digits=3)


def _cross_validate(
    trials: Trials, predictions: Predictions, preset: Parameters, say: Progress
) -> Predictions:
    """Each pair as predicted without its centre; nothing, if there is only one centre.

    Each fold's fit has its own unit, so its predictions are first put in the unit of dV, by the
    factor F of STRESS on the training pairs. The fixed formulas get the same treatment.
    """
    folds = split_by_centre(trials, FOLDS)
    if len(folds) == 1:
        return {}
    held_out: dict[str, Floats] = {name: np.empty(len(trials)) for name in predictions}
    for number, test in enumerate(folds, 1):
        say(f"Cross-validating fold {number} of {len(folds)}")
        training = pool(trials.select(~test), 0, "cross-validate")
        refitted = with_values(fit_model(training, preset=preset).values, preset)
        for name, dE in {**predictions, "refitted": oklchplus(trials, refitted)}.items():
            known = np.where(test, 0, trials.weight * dE)
            held_out[name][test] = dE[test] * (known @ trials.dV) / (known @ dE)
    return held_out


def _undetermined(trials: Trials, best: Parameters, stress: float) -> list[str]:
    """The parameters that ended on a bound, or that can grow by half at no cost in `stress`."""
    return [
        name
        for name, bounds in BOUNDS.items()
        if any(isclose(getattr(best, name), bound, rel_tol=1e-2) for bound in bounds)
        or trials.stress(oklchplus(trials, replace(best, **{name: 1.5 * getattr(best, name)})))
        < stress + 0.01
    ]
