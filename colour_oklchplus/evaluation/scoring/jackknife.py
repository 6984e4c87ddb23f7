"""Intervals for fitted parameters, by the jackknife over whole colour centres.

The model is fitted again without each centre in turn. The spread of those fits gives a standard
error, and Student's t an interval. It is taken on logarithms, as the parameters are positive. A
bootstrap would need hundreds of fits.
"""

from collections.abc import Collection
from math import sqrt

import numpy as np

from oklchplus import Parameters

from .centres import FEWEST_TO_JUDGE, effective_centres, split_by_centre
from .fitting import BOUNDS, fit_model
from .report import Progress
from .trials import Trials

# More centres are left out in this many groups, so that the time stays near that of the fit itself.
MOST_GROUPS = 15


def parameter_intervals(
    trials: Trials, best: Parameters, undetermined: Collection[str], say: Progress
) -> dict[str, list[float]] | None:
    """A 95% interval for each of α, n and σ, or None if there are too few centres.

    An `undetermined` parameter would not move between fits, so it gets its whole range.
    """
    from scipy.special import stdtrit

    centres = effective_centres(trials)
    if centres < FEWEST_TO_JUDGE:
        return None
    groups = split_by_centre(trials, MOST_GROUPS)
    count, fits = len(groups), []
    for number, left_out in enumerate(groups, 1):
        say(f"Estimating the parameters' intervals, step {number} of {count}")
        fits.append(fit_model(trials.select(~left_out), preset=best).values)
    standard_errors = sqrt(count - 1) * np.log(fits).std(axis=0)
    factors = np.exp(stdtrit(min(count, centres) - 1, 0.975) * standard_errors)

    intervals = {}
    for (name, (low, high)), factor in zip(BOUNDS.items(), factors.tolist(), strict=True):
        if name not in undetermined:
            value = getattr(best, name)
            low, high = max(low, value / factor), min(high, value * factor)
        intervals[name] = [low, high]
    return intervals
