"""What the paper leaves out: more rivals, weights, significance and unseen data."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from ..scoring.fitting import BOUNDS, Fit
from ..scoring.formulas import (
    FORMULAS,
    critical_F,
    f_test,
    helmlab_in_coloraide,
    helmlab_package,
    oklchplus,
)
from ..scoring.pairs import Pairs
from ..scoring.report import Report, Rows
from . import datasets, published

HELMLAB = {"HELMLAB, ColorAide": helmlab_in_coloraide, "HELMLAB, helmlab package": helmlab_package}


def add_tables(
    report: Report, pairs: Pairs, subsets: NDArray[np.str_], held_out: dict[str, Fit]
) -> None:
    """Add the tables. `held_out` has, for each subset, the fit made without it."""
    macadam = datasets.macadam_1974()
    # Weights are whole numbers, so weighting is repeating, and the host's STRESS serves.
    repeats = np.repeat(np.arange(len(pairs)), [datasets.WEIGHTS[name] for name in subsets])
    weighted, baseline = pairs.select(repeats), pairs.stress(FORMULAS["CIEDE2000"](pairs))

    rows: Rows = {}
    for name, formula in {**FORMULAS, **HELMLAB}.items():
        dE, unseen = formula(pairs), formula(macadam)
        if dE is None or unseen is None:
            rows[name] = {"COMBVD": None, "F-test": "not installed"}
            continue
        stress = pairs.stress(dE)
        rows[name] = {
            "COMBVD": stress,
            "F-test": f_test(stress, baseline, len(pairs)),
            "weighted": weighted.stress(dE[repeats]),
            "MacAdam 1974": macadam.stress(unseen),
        }
    rows["HELMLAB, quoted by the paper"] = {"COMBVD": published.HELMLAB}
    note = (
        "The F-test is against CIEDE2000 on COMBVD, two-tailed at 95%. The weights are BFD-P 1, "
        "Leeds 9, RIT-DuPont 9 and Witt 7. The quoted figure is HELMLAB's author's, not computed."
    )
    report.add(
        "rivals", "Beyond the paper: STRESS of the released presets and their rivals", rows, note
    )

    tests: Rows = {}
    parts = {name: pairs.select(subsets == name) for name in held_out}
    for name, part in {**parts, "COMBVD": pairs, "MacAdam 1974": macadam}.items():
        ours, theirs = (part.stress(FORMULAS[formula](part)) for formula in ("Oklch+", "CIEDE2000"))
        tests[name] = {
            "pairs": len(part),
            "F": (ours / theirs) ** 2,
            "STRESS for a lead": theirs * sqrt(critical_F(len(part))),
            "Oklch+ is": f_test(ours, theirs, len(part)),
        }
    report.add("f_test", "The F-test of Oklch+ against CIEDE2000", tests)

    rows = {
        name: {
            **dict(zip(BOUNDS, fit.values, strict=True)),
            "training": fit.stress,
            "held out": parts[name].stress(oklchplus(parts[name], Parameters(*fit.values))),
        }
        for name, fit in held_out.items()
    }
    report.add("leave_one_out", "Fitted without one subset, and tested on it", rows)
