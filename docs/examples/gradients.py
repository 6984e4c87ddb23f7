"""Print how even and how vivid each way to a gradient is, and with a file name, draw some."""

import sys
from itertools import pairwise
from math import dist
from statistics import fmean, pstdev

import numpy as np
from coloraide.everything import ColorAll
from matplotlib.figure import Figure

from coloraide_oklchplus import register

RAMPS = [
    ("blue", "white"),
    ("blue", "yellow"),
    ("red", "green"),
    ("black", "white"),
    ("black", "red"),
]
PACED = {"method": "oklchplus-even", "gamut": "srgb"}
WAYS = {
    "Oklab": {"space": "oklab"},
    "Oklab, paced": {"space": "oklab", **PACED},
    "Oklch": {"space": "oklch"},
    "Oklch, paced": {"space": "oklch", **PACED},
    "straight in balanced Oklab+": {"space": "oklabplus-balanced"},
    "straight in the paper's Oklab+": {"space": "oklabplus"},
    "sRGB": {"space": "srgb"},
    "CAM16-UCS": {"space": "cam16-ucs"},
    "DIN99o": {"space": "din99o"},
}
DRAWN = list(WAYS)[:5]


@register
class Color(ColorAll):
    pass


def ramp(ends, way, steps):
    return [color.fit() for color in Color.steps(ends, steps=steps, out_space="srgb", **WAYS[way])]


def judge(ends, way):
    """Unevenness in CIEDE2000 and in CAM16-UCS, and the mean Oklab chroma."""
    colors = ramp(ends, way, 33)
    lab = [color.convert("lab-d65") for color in colors]
    ucs = [color.convert("cam16-ucs").coords() for color in colors]
    by_2000 = [x.delta_e(y, method="2000") for x, y in pairwise(lab)]
    by_ucs = [dist(x, y) for x, y in pairwise(ucs)]
    chroma = fmean(color.get("oklch.c") for color in colors)
    return *(pstdev(steps) / fmean(steps) for steps in (by_2000, by_ucs)), chroma


def print_table():
    numbers = np.random.default_rng(0).random((100, 2, 3)).tolist()
    pairs = [[Color("srgb", rgb) for rgb in pair] for pair in numbers]
    print("| Gradient | 100 random pairs | their chroma |", *(f"{a} to {b} |" for a, b in RAMPS))
    print("|" + " --- |" * (3 + len(RAMPS)))
    for way in WAYS:
        *means, chroma = map(fmean, zip(*(judge(pair, way) for pair in pairs), strict=True))
        rows = [means, *(judge(ends, way) for ends in RAMPS)]
        first, *cells = (f"{x[0]:.2f}, {x[1]:.2f} |" for x in rows)
        print(f"| {way} |", first, f"{chroma:.3f} |", *cells)


def draw(path):
    """Each ramp whole, and in nine steps, where unevenness is easier to see."""
    figure = Figure(figsize=(10, 7.4), layout="constrained")
    for panels, ends in zip(figure.subplots(len(RAMPS), 2), RAMPS, strict=True):
        for axes, steps in zip(panels, (512, 9), strict=True):
            pixels = [[color.coords() for color in ramp(ends, way, steps)] for way in DRAWN]
            axes.imshow(pixels, aspect="auto", interpolation="nearest")
            axes.hlines([i + 0.5 for i in range(4)], -0.5, steps - 0.5, color="white", linewidth=2)
            axes.set(xticks=[], yticks=[])
            axes.spines[:].set_color("0.85")
        panels[0].set_title(" to ".join(ends), loc="left", fontsize=10, pad=3)
        panels[0].set_yticks(range(len(DRAWN)), DRAWN, fontsize=9)
        panels[0].tick_params(length=0)
        for label in panels[0].get_yticklabels():
            label.set_fontweight("bold" if "paced" in label.get_text() else "normal")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    print_table()
    if len(sys.argv) > 1:
        draw(sys.argv[1])
