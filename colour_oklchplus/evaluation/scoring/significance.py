"""Whether a difference in STRESS is real: the customary F-test, and a bootstrap over centres."""

from collections.abc import Mapping, Sequence
from statistics import fmean

import numpy as np

from ..._engine.hints import Floats
from .centres import FEWEST_TO_JUDGE, SEED, effective_centres
from .report import Rows
from .trials import Trials, effective_count

Predictions = Mapping[str, Floats]

DRAWS = 2000
UNJUDGED = "too few centres"
METHOD = (
    f"Intervals are 95%, from {DRAWS} bootstrap draws of whole colour centres with seed {SEED}. "
    "A verdict needs the interval of the difference to leave out 0, the F-test (two-tailed at 95%) "
    f"to agree, and {FEWEST_TO_JUDGE} centres."
)


def critical_F(count: float) -> float:
    """The lower critical ratio of squared STRESS values, two-tailed at 95%."""
    from scipy.special import fdtri

    return float(fdtri(count - 1, count - 1, 0.025)) if count > 1 else 0.0


def f_test(stress: float, other: float, count: float) -> str:
    """Whether `stress` is significantly "better" or "worse" than `other`, or a "tie"."""
    critical = critical_F(count)
    if stress**2 < critical * other**2:
        return "better"
    return "worse" if other**2 < critical * stress**2 else "tie"


def compare(sets: Sequence[tuple[Trials, Predictions]], baseline: str) -> Rows:
    """Each formula's STRESS, as the mean over `sets`, and how it stands to `baseline`."""
    names = list(sets[0][1])
    stress = {name: fmean(trials.stress(dE[name]) for trials, dE in sets) for name in names}
    draws = dict(zip(names, _bootstrap(sets).T, strict=True))
    # Groups may hold the same pairs, as each observer's do, and those must count only once.
    whole = sets[0][0] if len(sets) == 1 else Trials.joined([x for x, _ in sets]).pooled()
    count, centres = effective_count(whole.weight), effective_centres(whole)

    def interval(values: Floats) -> list[float] | None:
        values = values[np.isfinite(values)]
        return np.percentile(values, [2.5, 97.5]).tolist() if centres > 1 and len(values) else None

    rows: Rows = {}
    for name in names:
        test = f_test(stress[name], stress[baseline], count)
        ends = interval(draws[name] - draws[baseline])
        rows[name] = {
            "STRESS": stress[name],
            "interval": interval(draws[name]),
            f"less {baseline}": stress[name] - stress[baseline],
            "its interval": ends,
            "F-test": test,
            "verdict": _verdict(test, ends, centres),
        }
    return rows


def _verdict(test: str, interval: list[float] | None, centres: int) -> str:
    """The result of the F-test, if the interval of the difference in STRESS agrees with it."""
    if centres < FEWEST_TO_JUDGE:
        return UNJUDGED
    if interval is None:
        return "tie"
    low, high = interval
    if (test == "better" and high < 0) or (test == "worse" and low > 0):
        return test
    return "tie"


def _bootstrap(sets: Sequence[tuple[Trials, Predictions]]) -> Floats:
    """The mean STRESS over `sets`, of shape (draws, formulas). All share each draw of centres.

    STRESS² = 1 − (Σ w dE dV)² / (Σ w dE² · Σ w dV²), so a draw needs only each centre's sums.
    """
    centres = np.unique(np.concatenate([trials.centre for trials, _ in sets]))
    parts = []
    for trials, predictions in sets:
        own, place = np.unique(trials.centre, return_inverse=True)
        sums, dV = [], trials.dV
        for dE in predictions.values():
            terms = trials.weight * dE * dV, trials.weight * dE * dE, trials.weight * dV * dV
            sums.append([np.bincount(place, term) for term in terms])
        parts.append((np.searchsorted(centres, own), np.array(sums)))

    rng, draws = np.random.default_rng(SEED), []
    # The draws are made in batches of about a million picks, to bound the memory.
    size = max(1, min(DRAWS, 1_000_000 // len(centres)))
    for start in range(0, DRAWS, size):
        picks = rng.integers(len(centres), size=(min(size, DRAWS - start), len(centres)))
        counts = np.array([np.bincount(row, minlength=len(centres)) for row in picks], float).T
        total, weight = 0.0, 0.0
        with np.errstate(all="ignore"):
            for own, centre_sums in parts:
                drawn = counts[own]
                cross, dE2, dV2 = np.moveaxis(centre_sums @ drawn, 1, 0)
                stress = 100 * np.sqrt(np.maximum(1 - cross * cross / (dE2 * dV2), 0))
                # A set counts as often as its centres were drawn: not at all, if none was.
                share = drawn.mean(axis=0) * np.isfinite(stress)
                total, weight = total + share * np.nan_to_num(stress), weight + share
            draws.append(np.transpose(total / weight))
    return np.concatenate(draws)
