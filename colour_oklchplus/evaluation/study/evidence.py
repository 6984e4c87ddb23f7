"""The presets on data that none of them was fitted to, and the source of the balanced one."""

from oklchplus import BALANCED

from ..scoring import power_and_rank
from ..scoring.centres import with_centres
from ..scoring.fitting import BOUNDS, STARTS, fit_model
from ..scoring.formulas import FORMULAS
from ..scoring.report import Report, Rows, beside
from ..scoring.significance import METHOD, compare
from ..scoring.trials import Trials
from . import datasets, training

MAIN_FORMULAS = (
    "Oklch+ balanced",
    "Oklch+",
    "Oklch+ flare",
    "CIEDE2000",
    "CAM16-UCS",
    "sUCS",
    "Oklab",
)
UNSEEN_METHOD = (
    "Munsell: steps between neighbours in the renotation (vsl-ial's version 3.3) that both lie in "
    "Pointer's gamut. Steps of value are all equal, as are those of chroma; a step of hue is in "
    "proportion to its Munsell chroma. Ellipses: each of MacAdam's 25 of 1942 is fitted to his "
    f"matches, and gives {datasets.DIRECTIONS} equal steps from its centre to its edge, at Y = "
    f"{datasets.ELLIPSE_LUMINANCE}. Both are adapted from illuminant C."
)


def add_tables(report: Report, combvd: Trials, weighted: Trials, macadam: Trials) -> None:
    """Add the unseen data, measures other than STRESS, and the balanced preset's own tables."""
    unseen = {**datasets.munsell(), "ellipses": datasets.macadam_1942()}
    rows: Rows = {"pairs": {name: len(pairs) for name, pairs in unseen.items()}}
    for name, formula in FORMULAS.items():
        rows[name] = {data: pairs.stress(formula(pairs)) for data, pairs in unseen.items()}
    title = "STRESS on data that no preset was fitted to"
    report.add("unseen", title, rows, UNSEEN_METHOD, fitted=training.by_row(rows))

    ours, rows = "Oklch+ balanced", {}
    for data, pairs in {
        "COMBVD": combvd,
        "weighted": weighted,
        "MacAdam 1974": macadam,
        **unseen,
    }.items():
        predictions = {name: FORMULAS[name](pairs) for name in (ours, "CIEDE2000")}
        row = compare([(with_centres(pairs), predictions)], "CIEDE2000")[ours]
        rows[data] = {
            key: row[key] for key in ("less CIEDE2000", "its interval", "F-test", "verdict")
        }
    fitted = [(data, "less CIEDE2000") for data in training.data_of(ours)]
    title = "The balanced preset's STRESS minus CIEDE2000's"
    report.add("balanced_intervals", title, rows, METHOD, fitted=fitted)

    predictions = {name: FORMULAS[name](combvd) for name in MAIN_FORMULAS}
    rows = power_and_rank.measure(combvd, predictions)
    fitted = [(name, "power STRESS") for name in rows]
    fitted += [(name, "tau") for name in rows if "COMBVD" in training.data_of(name)]
    title = "Power correction and rank order on COMBVD"
    note = f"{power_and_rank.EXPLANATION} Every power STRESS is marked, for its fitted exponent."
    report.add("power_and_rank", title, rows, note, digits=3, fitted=fitted)

    fit = fit_model(weighted, macadam, start=STARTS[0], preset=BALANCED)
    row = {
        name: beside(x, getattr(BALANCED, name)) for name, x in zip(BOUNDS, fit.values, strict=True)
    }
    note = (
        f"With the toe fixed at {BALANCED.toe}, they minimise the mean STRESS of weighted COMBVD "
        "and MacAdam 1974. The published figures are the preset's."
    )
    rows = {"balanced": {"mean STRESS": fit.stress, **row}}
    title = "The balanced preset's constants, fitted again"
    report.add("balanced_fit", title, rows, note, digits=3, fitted=[("balanced", "mean STRESS")])
