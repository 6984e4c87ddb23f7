"""
Oklch+ for colour-science
=========================

Importing this package adds the methods "Oklch+", "Oklch+ balanced" and "Oklch+ flare" to
:func:`colour.delta_E`, the "Oklab+" and "Oklch+" nodes to :func:`colour.convert`, and the
"Oklabplus" model to the plots.
"""

from oklchplus import __version__ as __version__

from ._difference import DeltaE_Specification_Oklchplus, delta_E_Oklchplus
from ._engine.arrays.backend import warm_up
from ._loss import loss_Oklchplus
from ._models import (
    Oklab_to_Oklabplus,
    Oklabplus_to_Oklab,
    Oklabplus_to_Oklchplus,
    Oklabplus_to_XYZ,
    Oklchplus_to_Oklabplus,
    XYZ_to_Oklabplus,
)
from ._models_rgb import Oklabplus_to_RGB, RGB_to_Oklabplus
from ._registration import register as _register

__all__ = [
    "DeltaE_Specification_Oklchplus",
    "Oklab_to_Oklabplus",
    "Oklabplus_to_Oklab",
    "Oklabplus_to_Oklchplus",
    "Oklabplus_to_RGB",
    "Oklabplus_to_XYZ",
    "Oklchplus_to_Oklabplus",
    "RGB_to_Oklabplus",
    "XYZ_to_Oklabplus",
    "delta_E_Oklchplus",
    "loss_Oklchplus",
    "warm_up",
]

_register()
