"""Score the formulas, or refit the model, on a user's pairs."""

from dataclasses import astuple, replace
from math import isclose

import colour
import numpy as np

from oklchplus import PAPER, Parameters

from . import extra
from .fitting import BOUNDS, STARTS, fit_model
from .formulas import FORMULAS, f_test, oklchplus
from .pairs import Pairs
from .report import Progress, Report, Rows

FEWEST_TO_SCORE, FEWEST_TO_FIT = 3, 10
FOLDS, SEED = 5, 0


def score(pairs: Pairs) -> Report:
    """Rank the formulas by their STRESS on `pairs`, best first."""
    _check(pairs, FEWEST_TO_SCORE, "score")
    scores = {}
    with colour.domain_range_scale("reference"), np.errstate(all="ignore"):
        for name, formula in FORMULAS.items():
            dE = formula(pairs)
            if not np.isfinite(dE).all():
                pair = np.argmin(np.isfinite(dE)) + 1
                raise ValueError(f"pair {pair} is no real colour: {name} has no value for it")
            scores[name] = pairs.stress(dE)
    rows = {
        name: {"STRESS": stress, "F-test": f_test(stress, scores["CIEDE2000"], len(pairs))}
        for name, stress in sorted(scores.items(), key=lambda item: item[1])
    }
    report = _start(pairs)
    note = "Lower is better. The F-test is against CIEDE2000, two-tailed at 95%."
    report.add("scores", "STRESS, best first", rows, note)
    return report


def fit(pairs: Pairs, progress: Progress | None = None) -> Report:
    """Refit α, n and σ on `pairs`, and cross-validate the refit against the paper's values.

    `progress` is called with a line of text before each step. `Parameters(**report["parameters"])`
    is the result.
    """
    _check(pairs, FEWEST_TO_FIT, "fit")
    say = progress or (lambda _: None)
    with colour.domain_range_scale("reference"):
        fits = []
        for number, start in enumerate(STARTS, 1):
            say(f"Fitting from start {number} of {len(STARTS)}")
            fits.append(fit_model(pairs, start))
        # Five digits are far more than any data support, and keep the printed line exact.
        best = Parameters(*(float(f"{value:.5g}") for value in min(fits).values))
        validated = _cross_validate(pairs, say)
        rows: Rows = {
            name: {
                **dict(zip(BOUNDS, astuple(parameters), strict=False)),
                "STRESS": pairs.stress(oklchplus(pairs, parameters)),
                "cross-validated": validated[name],
            }
            for name, parameters in {"paper": PAPER, "refitted": best}.items()
        }
        loose = _undetermined(pairs, best, rows["refitted"]["STRESS"])

    note = f"Cross-validation is {FOLDS}-fold, with seed {SEED}. "
    if f_test(validated["refitted"], validated["paper"], len(pairs)) == "better":
        note += "The refit beats the paper's parameters by the F-test."
    else:
        note += "The refit does not beat the paper's parameters by the F-test."
    report = _start(pairs)
    report.add("fit", "The paper's parameters and the refit", rows, note, digits=3)
    if loose:
        report.add_line("warning", f"Warning: these pairs do not pin down {', '.join(loose)}.")
    report["parameters"] = {name: getattr(best, name) for name in BOUNDS}
    arguments = ", ".join(f"{name}={value!r}" for name, value in report["parameters"].items())
    report.add_line("code", f"Parameters({arguments})")
    return report


def _cross_validate(pairs: Pairs, say: Progress) -> dict[str, float]:
    """The STRESS of all pairs, each predicted by the model that was not fitted on it.

    Each fold's fit has its own unit, so its predictions are first put in the unit of dV, by the
    factor F of STRESS on the training pairs. The paper's parameters get the same treatment.
    """
    folds = np.random.default_rng(SEED).permutation(len(pairs)) % FOLDS
    predicted = {"paper": np.empty(len(pairs)), "refitted": np.empty(len(pairs))}
    for fold in range(FOLDS):
        say(f"Cross-validating fold {fold + 1} of {FOLDS}")
        test = folds == fold
        training = pairs.select(~test)
        _check(training, 0, "cross-validate")
        refitted = Parameters(*fit_model(training).values)
        for name, parameters in {"paper": PAPER, "refitted": refitted}.items():
            dE = oklchplus(pairs, parameters)
            known = dE[~test]
            predicted[name][test] = dE[test] * (known @ training.dV) / (known @ known)
    return {name: pairs.stress(dE) for name, dE in predicted.items()}


def _undetermined(pairs: Pairs, best: Parameters, stress: float) -> list[str]:
    """The parameters that ended on a bound, or that can grow by half at no cost in `stress`."""
    return [
        name
        for name, bounds in BOUNDS.items()
        if any(isclose(getattr(best, name), bound, rel_tol=1e-2) for bound in bounds)
        or pairs.stress(oklchplus(pairs, replace(best, **{name: 1.5 * getattr(best, name)})))
        < stress + 0.01
    ]


def _check(pairs: Pairs, fewest: int, action: str) -> None:
    extra.require("scipy")
    if not isinstance(pairs, Pairs):
        raise TypeError(f"pairs must be a Pairs, such as read_pairs() returns, got {pairs!r}")
    if len(pairs) < fewest:
        raise ValueError(f"too few pairs to {action}: found {len(pairs)}, need at least {fewest}")
    # The host's STRESS would divide by zero here, and report a perfect 0.
    if not ((pairs.XYZ[0] != pairs.XYZ[1]).any(axis=-1) & (pairs.dV > 0)).any():
        raise ValueError(f"too few pairs to {action}: none has two different colours and dV > 0")


def _start(pairs: Pairs) -> Report:
    report = Report()
    report["pairs"] = len(pairs)
    report.add_line("data", f"{len(pairs)} pairs" + (f": {pairs.source}" if pairs.source else ""))
    return report
