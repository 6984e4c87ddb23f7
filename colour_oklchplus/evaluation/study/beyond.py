"""What the paper leaves out: more rivals, weights and significance."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters

from ..scoring.fitting import BOUNDS, Fit
from ..scoring.formulas import FORMULAS, helmlab_in_coloraide, helmlab_package, oklchplus
from ..scoring.report import Report, Rows
from ..scoring.significance import critical_F, f_test
from ..scoring.trials import Trials
from . import datasets, published, training

HELMLAB = {"HELMLAB, ColorAide": helmlab_in_coloraide, "HELMLAB, helmlab package": helmlab_package}


def add_tables(
    report: Report,
    pairs: Trials,
    subsets: NDArray[np.str_],
    macadam: Trials,
    held_out: dict[str, Fit],
) -> None:
    """Add the tables. `held_out` has, for each subset, the fit made without it."""
    weighted = datasets.weighted(pairs, subsets)
    baseline = pairs.stress(FORMULAS["CIEDE2000"](pairs))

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
            "weighted": weighted.stress(dE),
            "MacAdam 1974": macadam.stress(unseen),
        }
    rows["HELMLAB, quoted by the paper"] = {"COMBVD": published.HELMLAB}
    note = (
        "The F-test is against CIEDE2000 on COMBVD, two-tailed at 95%. The weights are BFD-P 1, "
        "Leeds 9, RIT-DuPont 9 and Witt 7. The quoted figure is HELMLAB's author's, not computed."
    )
    title = "Beyond the paper: STRESS of the released presets and their rivals"
    report.add("rivals", title, rows, note, fitted=training.by_row(rows))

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
    title = "The F-test of Oklch+ against CIEDE2000"
    report.add("f_test", title, tests, fitted=[(name, "F") for name in (*parts, "COMBVD")])

    rows = {
        name: {
            **dict(zip(BOUNDS, fit.values, strict=True)),
            "training": fit.stress,
            "held out": parts[name].stress(oklchplus(parts[name], Parameters(*fit.values))),
        }
        for name, fit in held_out.items()
    }
    title = "Fitted without one subset, and tested on it"
    report.add("leave_one_out", title, rows, fitted=[(name, "training") for name in rows])
