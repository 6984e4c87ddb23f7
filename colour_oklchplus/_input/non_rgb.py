"""Make the operands for numbers in CIE Lab, CIE XYZ, or a form of Oklab."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._engine.colourspaces.colorimetry import D65_xyY, Lab_to_ratios, adaptation, white_XYZ
from .._engine.colourspaces.encoding import Encoding, Operand, on_scale
from .._engine.hints import Array, Tensor
from .arrays import check_shapes
from .checks import plausibility
from .illuminants import as_whites, check_own_white, has_luminance


def operands(
    arrays: Mapping[str, Array | Tensor],
    named: str | None,
    scale: str,
    illuminant: Any,
    is_alone: bool,
) -> list[Operand]:
    """The operands in one of `COLOURSPACES`, which is CIE Lab if none is `named`."""
    colourspace, whites = named or "CIE Lab", None
    if colourspace.startswith("Ok"):
        check_own_white(illuminant, colourspace, D65_xyY[:2])
    elif illuminant is not None:
        whites = as_whites("illuminant", illuminant)
    plausibility.check(arrays, named, scale, has_luminance(illuminant), is_alone)

    if whites is not None and whites.ndim > 1:
        return [_adapted(array, colourspace, scale, whites) for array in arrays.values()]
    encoding = on_scale(colourspace, scale, None if whites is None else tuple(whites.tolist()))
    return [Operand(array, encoding) for array in arrays.values()]


def _adapted(array: Array, colourspace: str, scale: str, whites: Array) -> Operand:
    """Adapt a whole array to D65 at once. With a white for each colour, no one matrix serves."""
    check_shapes(colours=array.shape[:-1], illuminant=whites.shape[:-1])
    with np.errstate(all="ignore"):
        values = np.multiply(array, on_scale(colourspace, scale).gain())
        if colourspace == "CIE Lab":
            XYZ = Lab_to_ratios(values) * white_XYZ(whites)
        else:
            XYZ = values / whites[..., 2:]
        XYZ = np.einsum("...ij,...j->...i", adaptation(whites), XYZ)
    return Operand(XYZ, Encoding("CIE XYZ"))
