"""Warn of visual differences that cannot mean what they say."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .formulas import FORMULAS, predict
from .pairs import Pairs
from .trials import Floats

# A dV is far off at this many times the usual one, both as it is and for its colours.
FAR = 10
# How seldom ratings with no trend at all would seem to fall.
ACCIDENT = 0.005


def doubts(pairs: Pairs) -> Iterator[str]:
    """Sentences for the report. Each group is judged apart, as it has its own scale of dV."""
    trials = pairs.trials
    with np.errstate(all="ignore"):
        dE = predict(trials, FORMULAS["CIEDE2000"])
    names, labels = pairs.groups or ([""], np.zeros(len(trials), int))
    for label, name in enumerate(names):
        at = np.flatnonzero((labels == label) & (trials.weight > 0))
        dV, where = trials.dV[at], f" in the group {name!r}" if name else ""
        if len(far := at[_are_far(dV, dE[at])]):
            place = f"row {pairs.rows[far[0]]}" if pairs.rows else f"pair {far[0] + 1}"
            yield (
                f"Warning: {place} has dV {trials.dV[far[0]]:g}, where the median"
                f"{where} is {np.median(dV):g}, and its colours do not explain that."
                + (f" The same goes for {len(far) - 1} more." if len(far) > 1 else "")
                + " If it marks a missing value, delete it: it outweighs the other pairs."
            )
        if _falls(dV, dE[at]):
            yield (
                f"Warning: dV falls as the colour difference grows{where}, so these results mean "
                "nothing. If it rates similarity, as grey-scale grades do, make it a difference."
            )


def _are_far(dV: Floats, dE: Floats) -> NDArray[np.bool_]:
    if not (told := (dV > 0) & (dE > 0)).any():
        return told
    return (dV > FAR * np.median(dV[told])) & (dV > FAR * np.median(dV[told] / dE[told]) * dE)


def _falls(dV: Floats, dE: Floats) -> bool:
    from scipy.stats import kendalltau

    is_varied = len(dV) > 2 and np.ptp(dV) > 0 and np.ptp(dE) > 0
    return bool(is_varied and kendalltau(dV, dE, alternative="less").pvalue < ACCIDENT)
