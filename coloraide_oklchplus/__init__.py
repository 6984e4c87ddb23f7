"""OkLCh+ for ColorAide: color spaces, delta E, gamut mapping and CSS gradients."""

from ._color import Color, register
from ._css import css_gradient, gradient_stops
from ._distance import DEOkLChPlus, DEOkLChPlusFlare
from ._fit import OkLChPlusChroma
from ._spaces import OklabPlus, OklabPlusFlare, OkLChPlus, OkLChPlusFlare

__all__ = [
    "Color",
    "DEOkLChPlus",
    "DEOkLChPlusFlare",
    "OkLChPlus",
    "OkLChPlusChroma",
    "OkLChPlusFlare",
    "OklabPlus",
    "OklabPlusFlare",
    "css_gradient",
    "gradient_stops",
    "register",
]
