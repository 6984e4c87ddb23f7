"""The spaces, colors and separate derivations that the tests of this adapter share."""

import math
from itertools import pairwise

import numpy as np
from coloraide.everything import ColorAll
from hypothesis import strategies as st
from vsl_ial.datasets.distance import load_combvd

from coloraide_oklchplus import Color, register
from oklchplus import BALANCED
from tests.support import SUFFIXES

LABS = {f"oklabplus{suffix}": preset for suffix, preset in SUFFIXES.items()}
LCHS = [f"oklchplus{suffix}" for suffix in SUFFIXES]
SPACES = [*LABS, *LCHS]


@register
class Everything(ColorAll):
    pass


def xyz(color):
    return color.convert("xyz-d65").coords()


BALANCED_SPACES = ["oklabplus-balanced", "oklchplus-balanced"]
PAST_BLACK = [
    ["white", "navy", "black", "white"],
    ["white", "#200000", "black", "blue"],
    ["yellow", "black", "#100030", "lime"],
]

channel = st.integers(-100, 400).map(lambda code: code / 255) | st.just(math.nan)
colors = st.lists(channel, min_size=3, max_size=3).map(lambda rgb: Color("srgb", rgb))


def combvd():
    """Each subset, with its pairs as colors adapted by the host's Bradford transform."""
    d65 = Color.CS_MAP["xyz-d65"].WHITE
    for subset in load_combvd():
        white = (subset.illuminant / subset.illuminant.sum())[:2].tolist()
        samples = [
            Color("xyz-d65", Color.chromatic_adaptation(white, d65, xyz))
            for xyz in subset.xyz.tolist()
        ]
        yield subset, [(samples[i], samples[j]) for i, j in subset.pairs]


def lengths(colors, parameters=BALANCED):
    return [x.delta_e(y, method="oklchplus", parameters=parameters) for x, y in pairwise(colors)]


def by_brute_force(path, shares, parameters=BALANCED):
    """The path's colors at shares of its length."""
    times = np.linspace(0, 1, 1501) ** 2  # finer at the start, where the tests put black
    covered = np.cumsum([0, *lengths(map(path, times.tolist()), parameters)])
    return [path(t) for t in np.interp(shares, covered / covered[-1], times).tolist()]


def hex_by_brute_force(path, share):
    return by_brute_force(path, [share])[0].convert("srgb").to_string(hex=True)
