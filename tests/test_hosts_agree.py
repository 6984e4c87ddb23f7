"""The hosts' Oklab matrices differ, so they agree exactly only when given the same Oklab."""

import colour
import numpy as np
import pytest
from hypothesis import given

import colour_oklchplus
from coloraide_oklchplus import Color

from .support import PRESETS, close, oklab_colours, srgb_codes


@pytest.mark.parametrize("parameters", PRESETS)
@given(x=oklab_colours, y=oklab_colours)
def test_from_Oklab(parameters, x, y):
    close(
        colour_oklchplus.delta_E_Oklchplus(x, y, colourspace="Oklab", parameters=parameters),
        Color("oklab", x).delta_e(Color("oklab", y), method="oklchplus", parameters=parameters),
    )


@given(x=srgb_codes, y=srgb_codes)
def test_from_sRGB(x, y):
    """Coordinates differ by up to about 1e-3, and a distance involves two colours."""
    first, second = (Color("srgb", [code / 255 for code in codes]) for codes in (x, y))
    close(
        colour.delta_E(np.uint8(x), np.uint8(y), method="Oklch+", colourspace="sRGB"),
        first.delta_e(second, method="oklchplus"),
        2e-3,
    )
