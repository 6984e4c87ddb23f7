"""The model for any `Parameters`: the paper's formula, alone or with one of our two steps.

`forward` and `inverse` trust their arguments and serve the adapters; the public functions check
theirs first.
"""

from collections.abc import Iterable
from math import dist

from . import _flare, _formula, _toe
from ._formula import Colour
from ._parameters import PAPER, Parameters, check_colour, check_parameters


def forward(L: float, a: float, b: float, p: Parameters) -> Colour:
    """Oklab to Oklab+."""
    convert = _toe.forward if p.toe else _flare.forward if p.flare else _formula.forward
    return convert(L, a, b, p)


def inverse(L: float, a: float, b: float, p: Parameters) -> Colour:
    """Oklab+ to Oklab."""
    convert = _toe.inverse if p.toe else _flare.inverse if p.flare else _formula.inverse
    return convert(L, a, b, p)


def oklab_to_oklabplus(lab: Iterable[float], parameters: Parameters | str = PAPER) -> Colour:
    """Convert one Oklab colour (L, a, b) to Oklab+ (L', a', b')."""
    return forward(*check_colour("lab", lab), check_parameters(parameters))


def oklabplus_to_oklab(lab: Iterable[float], parameters: Parameters | str = PAPER) -> Colour:
    """Convert one Oklab+ colour (L', a', b') to Oklab (L, a, b)."""
    return inverse(*check_colour("lab", lab), check_parameters(parameters))


def delta_e(
    lab1: Iterable[float], lab2: Iterable[float], parameters: Parameters | str = PAPER
) -> float:
    """The Oklch+ difference between two **Oklab** colours: their distance in Oklab+."""
    p = check_parameters(parameters)
    return dist(forward(*check_colour("lab1", lab1), p), forward(*check_colour("lab2", lab2), p))
