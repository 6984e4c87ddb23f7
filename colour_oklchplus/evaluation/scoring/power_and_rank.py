"""Two measures that do not punish a formula for how its values grow with the size of a difference.

One is STRESS after the power correction ΔE^b of Huang et al. (2015), and the other is Kendall's
rank correlation. Both only describe: there is no test of significance here.
"""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from ..._engine.hints import Floats
from .report import Rows
from .significance import Predictions
from .trials import Trials

KEYS = ("exponent", "power STRESS", "tau")
EXPONENT_BOUNDS = (0.3, 1.5)
EXPLANATION = (
    "The exponent is the b from {} to {} that gives the least STRESS of dE^b, which is the power "
    "STRESS. tau is Kendall's tau-b, without weights: 1 if all pairs are in the right order."
).format(*EXPONENT_BOUNDS)
# Values that agree to this many digits are equal. Pooling repeats leaves rounding errors in dV.
EQUAL_DIGITS = 12


def measure(trials: Trials, predictions: Predictions) -> Rows:
    """Each formula's values for `KEYS`. They are None if its differences or dV are all equal."""
    from scipy.stats import kendalltau

    rows: Rows = {name: dict.fromkeys(KEYS) for name in predictions}
    if not _is_varied(trials.dV):
        return rows
    dV = np.round(trials.dV / trials.dV.max(), EQUAL_DIGITS)  # so that equal ones are ties
    for name, dE in predictions.items():
        if _is_varied(dE):
            exponent = _best_exponent(trials, dE)
            tau = float(kendalltau(dE, dV, method="asymptotic").statistic)
            rows[name] = dict(zip(KEYS, (exponent, trials.stress(dE**exponent), tau), strict=True))
    return rows


def mean_of(tables: Sequence[Rows]) -> Rows:
    """The mean of each measure, over the tables in which it has a value."""
    rows: Rows = {name: {} for name in tables[0]}
    for name, row in rows.items():
        for key in KEYS:
            values = [table[name][key] for table in tables if table[name][key] is not None]
            row[key] = fmean(values) if values else None
    return rows


def caveat(trials: Trials, rows: Rows) -> str:
    """A sentence on the measures that mean nothing or are cut off, or "" if there is none."""
    if not _is_varied(trials.dV):
        return (
            "All visual differences are equal, so the exponent, power STRESS and tau mean nothing."
        )
    names = [name for name, row in rows.items() if row["exponent"] in EXPONENT_BOUNDS]
    if not names:
        return ""
    return (
        f"The exponent ended at a bound for: {'; '.join(names)}. A small exponent flatters every "
        "formula if the visual differences are nearly equal."
    )


def _best_exponent(trials: Trials, dE: Floats) -> float:
    """The exponent with the least STRESS, by Brent's method."""
    from scipy.optimize import minimize_scalar

    root = np.sqrt(trials.weight)
    weighted_dV = root * trials.dV

    def cost(exponent: float) -> float:
        """This rises with STRESS, and is several times as fast to compute."""
        corrected = root * dE**exponent
        return -float(corrected @ weighted_dV / np.sqrt(corrected @ corrected))

    inner = float(minimize_scalar(cost, bounds=EXPONENT_BOUNDS, method="bounded").x)
    return min(*EXPONENT_BOUNDS, inner, key=cost)  # The method never tries the bounds themselves.


def _is_varied(values: Floats) -> bool:
    return bool(np.ptp(values) > 10.0**-EQUAL_DIGITS * values.max())
