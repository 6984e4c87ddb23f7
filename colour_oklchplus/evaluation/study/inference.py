"""A distance that gives figures like those of the paper's CAM16 tables, beside true CAM16-UCS."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import colour
import numpy as np

from ..scoring.formulas import ADAPTING_LUMINANCE, BACKGROUND, FORMULAS, strata
from ..scoring.report import Report, Rows
from ..scoring.trials import WHITE, Trials
from . import published
from .appearance import PAIRS_PER_GAMUT, decoded

# The STRESS of the lightness stratum varies by about 3 between seeds.
SEEDS = 30
GAMUTS = ("sRGB", "Display P3", "Rec. 2020")
# In the order of `published.CAM16`.
COMPARED = ("Oklab", "Oklch+")
NOTE = (
    "The inferred distance is Euclidean in CAM16's (J / 100, M cos h, M sin h). It was found by "
    "trying several hundred variants with the published figures in view, and says nothing of what "
    f"the author did. Each figure is the mean of {SEEDS} seeds, with {PAIRS_PER_GAMUT} pairs of "
    "independent colours, uniform in the encoded RGB cube. Attributes are the sRGB pairs' strata "
    "in J, M and h."
)


def add_table(report: Report) -> None:
    """Add the published figures, and those against each of the two distances."""
    scores: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    for seed in range(SEEDS):
        for reference, formula, column, stress in _scores(seed):
            scores[reference, formula, column].append(stress)

    columns = (*GAMUTS, *published.STRATA)
    rows: Rows = {}
    for index, formula in enumerate(COMPARED):
        quoted = {column: published.CAM16[column][index] for column in columns}
        rows[f"{formula}, published"] = quoted
        for reference in ("inferred", "CAM16-UCS"):
            row = {column: fmean(scores[reference, formula, column]) for column in columns}
            miss = fmean(abs(row[column] - quoted[column]) for column in columns)
            rows[f"{formula}, {reference}"] = row | {"mean miss": miss}
    report.add("cam16_inference", "STRESS against an inferred distance and CAM16-UCS", rows, NOTE)


def _scores(seed: int) -> Iterator[tuple[str, str, str, float]]:
    """For one draw of pairs, each reference distance, formula, gamut or stratum, and STRESS."""
    for gamut in GAMUTS:
        XYZ = decoded(np.random.default_rng(seed).random((2, PAIRS_PER_GAMUT, 3)), gamut)
        seen = colour.XYZ_to_CAM16(
            100 * XYZ, 100 * WHITE, ADAPTING_LUMINANCE, BACKGROUND, compute_H=False
        )
        JMh = np.stack([np.asarray(x) for x in (seen.J, seen.M, seen.h)], axis=-1)
        coordinates = {
            "inferred": colour.models.JCh_to_Jab(JMh) / [100, 1, 1],
            "CAM16-UCS": colour.JMh_CAM16_to_CAM16UCS(JMh),
        }
        parts = {gamut: np.ones(PAIRS_PER_GAMUT, bool)}
        if gamut == "sRGB":
            parts |= strata(coordinates["inferred"])

        drawn = Trials.of(XYZ, np.ones(PAIRS_PER_GAMUT))  # Each reference gives its own dV below.
        predictions = {formula: FORMULAS[formula](drawn) for formula in COMPARED}
        for reference, (first, second) in coordinates.items():
            pairs = replace(drawn, dV=np.linalg.norm(first - second, axis=-1))
            for column, part in parts.items():
                some = pairs.select(part)
                for formula, dE in predictions.items():
                    yield reference, formula, column, some.stress(dE[part])
