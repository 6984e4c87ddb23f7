"""The difference that the export holds to its tolerance, against the host's own compositing."""

import pytest

from coloraide_oklchplus import Color
from coloraide_oklchplus._css.swatch import Swatch, difference
from tests.support import close

from .gradient_cases import on_screen


@pytest.mark.parametrize(
    "pair",
    [
        ("rgb(20 0 60 / 0.5)", "rgb(20 0 60 / 0.6)"),  # This shows most over white,
        ("rgb(250 240 220 / 0.5)", "rgb(250 240 220 / 0.6)"),  # and this over black.
        ("rgb(200 0 60 / 0.3)", "rgb(180 40 60 / 0.3)"),
        ("rgb(200 0 60 / 0.8)", "rgb(200 0 60)"),
    ],
)
def test_translucent_colors_are_compared_over_black_and_over_white(pair):
    first, second = map(Color, pair)
    expected = max(
        on_screen(first, backdrop).delta_e(on_screen(second, backdrop), method="2000")
        for backdrop in ("black", "white")
    )
    swatches = [Swatch("srgb", color.coords(), color.alpha()) for color in (first, second)]
    close(difference(*swatches), expected, 1e-9)
