"""The *Oklch+* colour difference."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

import inspect
from dataclasses import dataclass
from typing import Literal, overload

from colour import RGB_Colourspace
from colour.hints import ArrayLike, NDArrayFloat
from colour.utilities import MixinDataclassArithmetic
from numpy.typing import DTypeLike

from oklchplus import PAPER, Parameters
from oklchplus._parameters import check_parameters, check_scalar

from ._engine.compiler import never_compiled
from ._engine.operations import select_operations
from ._hints import ArrayOrImage100
from ._input import operands
from ._input.options import as_dtype, find_space


@dataclass
class DeltaE_Specification_Oklchplus(MixinDataclassArithmetic):
    """
    An *Oklch+* colour difference and its signed components, each the first colour less the second.

    Parameters
    ----------
    dE
        Colour difference. Its square is the sum of the squares of the other three.
    dL
        Lightness difference.
    dC
        Chroma difference.
    dH
        Hue difference, as a length: :math:`2 \\sqrt{C'_1 C'_2} \\sin(\\Delta h / 2)`.
    """

    dE: NDArrayFloat
    dL: NDArrayFloat
    dC: NDArrayFloat
    dH: NDArrayFloat


@overload
def delta_E_Oklchplus(
    a: ArrayOrImage100,
    b: ArrayOrImage100,
    *,
    illuminant: ArrayLike | None = ...,
    colourspace: RGB_Colourspace | str | None = ...,
    scalar: float | str = ...,
    parameters: Parameters | str = ...,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    additional_data: Literal[False] = ...,
    dtype: DTypeLike | None = ...,
) -> NDArrayFloat: ...


@overload
def delta_E_Oklchplus(
    a: ArrayOrImage100,
    b: ArrayOrImage100,
    *,
    illuminant: ArrayLike | None = ...,
    colourspace: RGB_Colourspace | str | None = ...,
    scalar: float | str = ...,
    parameters: Parameters | str = ...,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    additional_data: Literal[True],
    dtype: DTypeLike | None = ...,
) -> DeltaE_Specification_Oklchplus: ...


@overload
def delta_E_Oklchplus(
    a: ArrayOrImage100,
    b: ArrayOrImage100,
    *,
    illuminant: ArrayLike | None = ...,
    colourspace: RGB_Colourspace | str | None = ...,
    scalar: float | str = ...,
    parameters: Parameters | str = ...,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    additional_data: bool,
    dtype: DTypeLike | None = ...,
) -> NDArrayFloat | DeltaE_Specification_Oklchplus: ...


@never_compiled
def delta_E_Oklchplus(
    a: ArrayOrImage100,
    b: ArrayOrImage100,
    *,
    illuminant: ArrayLike | None = None,
    colourspace: RGB_Colourspace | str | None = None,
    scalar: float | str = 1,
    parameters: Parameters | str = PAPER,
    bit_depth: int | None = None,
    background: ArrayLike | None = None,
    colorspace: RGB_Colourspace | str | None = None,
    additional_data: bool = False,
    dtype: DTypeLike | None = None,
) -> NDArrayFloat | DeltaE_Specification_Oklchplus:
    """
    Compute the *Oklch+* colour difference between two *CIE L\\*a\\*b\\** arrays.

    Parameters
    ----------
    a, b
        Colours, of shapes (..., 3) that broadcast together. *RGB* may also be *Pillow* images or
        hex strings. A tensor that *NumPy* cannot read, such as one that needs a gradient, gives a
        tensor as the result.
    illuminant
        The white of *CIE L\\*a\\*b\\** or *CIE XYZ* input: a name such as "D50" or "D65/10",
        *CIE xy* or *CIE xyY*. The default is *D65*, and any other is adapted to it with the
        *Bradford* transform.
    colourspace, colorspace
        Colourspace of ``a`` and ``b``: "CIE Lab" (the default), "CIE XYZ", "Oklab", "Oklch",
        "Oklab+", "Oklch+", or any *RGB* colourspace or its name. Hex is *sRGB*, unless all the
        colours are hex. A *Pillow* image is in the colourspace that it declares, which *RGB*
        numbers must share. With no numbers, a name overrides that. "sRGB" means encoded values, and
        ``apply_cctf_decoding`` is not an option: for linear ones, name "Linear Rec.709 (sRGB)".
    scalar
        Factor on the result, or "CIEDE2000" for about that formula's units, with any preset.
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".
    bit_depth, background
        For *RGB* input, as in :func:`RGB_to_Oklabplus`.
    additional_data
        Whether to return the signed components too.
    dtype
        *float32* to compute and return single precision, which is faster. The default is
        *float64*, whatever the input.

    Returns
    -------
    :class:`numpy.ndarray` or :class:`DeltaE_Specification_Oklchplus`
        Colour difference, which is the same under every domain-range scale. Black to white is 1
        times ``scalar``, or 0.675 times with the flare preset.

    Notes
    -----
    +--------------+-----------------------+---------------+
    | **Domain**   | **Scale - Reference** | **Scale - 1** |
    +==============+=======================+===============+
    | ``a``, ``b`` | 100                   | 1             |
    +--------------+-----------------------+---------------+

    -   Any other ``colourspace`` has that colourspace's usual scale.

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> print(f"{delta_E_Oklchplus([50, 20, -30], [52, 18, -27]):.4f}")
    0.0215
    """
    parameters = check_parameters(parameters)
    scalar = check_scalar(scalar, parameters)
    precision = as_dtype(dtype)
    first, second = operands.read(
        {"a": a, "b": b},
        find_space(colourspace, colorspace),
        illuminant=illuminant,
        bit_depth=bit_depth,
        background=background,
    )
    operations = select_operations(first.array, second.array)
    if additional_data:
        parts = operations.components(first, second, parameters, scalar, precision)
        return DeltaE_Specification_Oklchplus(*parts)
    return operations.distance(first, second, parameters, scalar, precision)


# colour.delta_E inspects the signature on every call, which takes longer than one pair does.
delta_E_Oklchplus.__signature__ = inspect.signature(delta_E_Oklchplus)  # type: ignore[attr-defined]
