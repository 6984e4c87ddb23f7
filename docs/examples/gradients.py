"""Print how even gradients are in each space, and with a file name, draw them there too."""

import random
import sys
from itertools import pairwise
from statistics import fmean, pstdev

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
SPACES = {
    "srgb": "sRGB",
    "lab-d65": "CIELAB",
    "oklab": "Oklab",
    "oklch": "Oklch",
    "cam16-ucs": "CAM16-UCS",
    "din99o": "DIN99o",
    "oklabplus": "Oklab+",
    "oklchplus": "Oklch+",
    "oklabplus-balanced": "Oklab+ balanced",
    "oklabplus-flare": "Oklab+ flare",
}
DRAWN = ["srgb", "oklab", "oklabplus", "oklabplus-balanced"]


@register
class Color(ColorAll):
    pass


def unevenness(ends, space):
    colors = Color.steps(ends, steps=33, space=space, out_space="lab-d65")
    steps = [first.delta_e(second, method="2000") for first, second in pairwise(colors)]
    return pstdev(steps) / fmean(steps)


def print_table():
    rng = random.Random(0)
    pairs = [[Color("srgb", [rng.random() for _ in "rgb"]) for _ in "12"] for _ in range(300)]
    print("| Space | 300 random pairs |", *(f"{start} to {end} |" for start, end in RAMPS))
    print("|" + " --- |" * (2 + len(RAMPS)))
    for space, name in SPACES.items():
        mean = fmean(unevenness(pair, space) for pair in pairs)
        values = [mean, *(unevenness(ends, space) for ends in RAMPS)]
        print(f"| {name} |", *(f"{value:.2f} |" for value in values))


def draw(path):
    figure = Figure(figsize=(8, 5.6), layout="constrained")
    for axes, ends in zip(figure.subplots(len(RAMPS)), RAMPS, strict=True):
        rows = [Color.steps(ends, steps=512, space=space, out_space="srgb") for space in DRAWN]
        pixels = [[color.clip().coords() for color in row] for row in rows]
        axes.imshow(pixels, aspect="auto", interpolation="nearest")
        axes.hlines([0.5, 1.5, 2.5], -0.5, 511.5, color="white", linewidth=1.5)
        axes.set_title(" to ".join(ends), loc="left", fontsize=10, pad=3)
        axes.set_yticks(range(len(DRAWN)), [SPACES[space] for space in DRAWN], fontsize=9)
        axes.set_xticks([])
        axes.tick_params(length=0)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    print_table()
    if len(sys.argv) > 1:
        draw(sys.argv[1])
