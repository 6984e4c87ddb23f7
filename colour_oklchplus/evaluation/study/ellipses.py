"""The picture of MacAdam's 1942 ellipses, which a uniform space would show as equal circles."""

from pathlib import Path

import colour
import numpy as np

from oklchplus import BALANCED, FLARE, PAPER

from ..._models import Oklab_to_Oklabplus
from ..scoring.report import Rows
from . import datasets

MAGNIFICATION, POINTS = 10, 72
PANELS = {"Oklab": None, "Oklch+": PAPER, "Oklch+ balanced": BALANCED, "Oklch+ flare": FLARE}


def draw_ellipses(folder: Path, unseen: Rows) -> None:
    """Write one PNG file, with a panel for Oklab and for each preset."""
    from matplotlib.figure import Figure

    trials = datasets.macadam_1942(POINTS)
    RGB = np.maximum(colour.XYZ_to_RGB(trials.XYZ[0, ::POINTS], "sRGB"), 0)
    fills = colour.cctf_encoding(0.8 * RGB / RGB.max(axis=-1, keepdims=True))
    figure = Figure(figsize=(8, 8.4), layout="constrained")
    for axes, (name, parameters) in zip(figure.subplots(2, 2).flat, PANELS.items(), strict=True):
        Lab = Oklab_to_Oklabplus(trials.Oklab, parameters) if parameters else trials.Oklab
        # Magnified after the conversion, so that each keeps the shape that it has at its true size.
        edges = (Lab[0] + MAGNIFICATION * (Lab[1] - Lab[0])).reshape(-1, POINTS, 3)
        for edge, fill in zip(edges, fills, strict=True):
            axes.fill(edge[:, 1], edge[:, 2], facecolor=fill, edgecolor="black", linewidth=0.6)
        prime = "'" if parameters else ""
        axes.set(xlabel=f"a{prime}", ylabel=f"b{prime}")
        axes.set_title(f"{name.replace('lch', 'lab')} (STRESS {unseen[name]['ellipses']:.1f})")
        axes.set_aspect("equal", "datalim")
    figure.suptitle(
        f"MacAdam's 1942 ellipses, {MAGNIFICATION} times their size. Ideal: equal circles"
    )
    figure.savefig(folder / "macadam-ellipses.png", dpi=100)
