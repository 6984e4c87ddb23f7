"""Conversions between *Oklab+* and encoded *RGB*, as images hold it."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

from typing import Annotated, Any, overload

import numpy as np
from colour import RGB_Colourspace
from colour.hints import ArrayLike, Domain1, Range1
from numpy.typing import DTypeLike, NDArray

from oklchplus import PAPER, Parameters
from oklchplus._parameters import check_parameters

from ._engine.colourspaces.encoding import Encoding
from ._engine.colourspaces.rgb_spaces import host_space
from ._engine.colourspaces.scale import active_scale, unit
from ._engine.compiler import never_compiled
from ._engine.operations import select_operations
from ._hints import ArrayOrImage1, DTypeUInt8, DTypeUInt16, GamutMapping
from ._input import operands, options
from ._input.backgrounds import as_background
from ._models import forward


@never_compiled
def RGB_to_Oklabplus(
    RGB: ArrayOrImage1,
    colourspace: RGB_Colourspace | str | None = None,
    parameters: Parameters | str = PAPER,
    *,
    bit_depth: int | None = None,
    background: ArrayLike | None = None,
    colorspace: RGB_Colourspace | str | None = None,
    dtype: DTypeLike | None = None,
) -> Range1:
    """
    Convert from encoded *RGB* to *Oklab+*.

    Parameters
    ----------
    RGB
        Array of shape (..., 3), *Pillow* image, or hex strings. The dtypes *uint8* and *uint16*
        are code values.
    colourspace, colorspace
        *RGB* colourspace or its name. Its transfer function is undone, and its white is adapted
        to *D65* with the *Bradford* transform. If none is named, an image is read in the
        colourspace that it declares, and all else as *sRGB*. "sRGB" means encoded values, and
        ``apply_cctf_decoding`` is not an option: for linear ones, name "Linear Rec.709 (sRGB)".
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".
    bit_depth
        Number of bits, up to 16, of code values held in any integer dtype.
    background
        Colour in ``colourspace``, always on 0 to 1, or in hex, which is *sRGB* unless ``RGB`` is
        hex too. It admits arrays of shape (..., 4), which are composited over it in encoded values,
        as browsers do. Alpha that is opaque throughout needs none.
    dtype
        *float32* to compute and return single precision, which is faster.

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklab+* array.

    Notes
    -----
    +------------+-----------------------+---------------+
    | **Domain** | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``RGB``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    +------------+-----------------------+---------------+
    | **Range**  | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``Lab``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> RGB_to_Oklabplus("#ff0000").round(3).tolist()
    [0.712, 0.384, 0.215]
    """
    return forward(
        {"RGB": RGB},
        options.find_RGB_space(colourspace, colorspace),
        parameters,
        options.as_dtype(dtype),
        bit_depth=bit_depth,
        background=background,
        default="sRGB",
    )


# DTypeLike includes the integer types, so the first overload that matches decides.
@overload
def Oklabplus_to_RGB(  # type: ignore[overload-overlap]
    Lab: Domain1,
    colourspace: RGB_Colourspace | str | None = ...,
    parameters: Parameters | str = ...,
    *,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    gamut: GamutMapping | None = ...,
    dtype: DTypeUInt8,
) -> NDArray[np.uint8]: ...


@overload
def Oklabplus_to_RGB(  # type: ignore[overload-overlap]
    Lab: Domain1,
    colourspace: RGB_Colourspace | str | None = ...,
    parameters: Parameters | str = ...,
    *,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    gamut: GamutMapping | None = ...,
    dtype: DTypeUInt16,
) -> NDArray[np.uint16]: ...


@overload
def Oklabplus_to_RGB(
    Lab: Domain1,
    colourspace: RGB_Colourspace | str | None = ...,
    parameters: Parameters | str = ...,
    *,
    bit_depth: int | None = ...,
    background: ArrayLike | None = ...,
    colorspace: RGB_Colourspace | str | None = ...,
    gamut: GamutMapping | None = ...,
    dtype: DTypeLike | None = ...,
) -> Range1: ...


@never_compiled
def Oklabplus_to_RGB(
    Lab: Domain1,
    colourspace: RGB_Colourspace | str | None = None,
    parameters: Parameters | str = PAPER,
    *,
    bit_depth: int | None = None,
    background: ArrayLike | None = None,
    colorspace: RGB_Colourspace | str | None = None,
    gamut: GamutMapping | None = None,
    dtype: DTypeLike | None = None,
) -> Annotated[NDArray[Any], 1]:
    """
    Convert from *Oklab+* to encoded *RGB*: by default as floats, unclipped.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    colourspace, colorspace
        *RGB* colourspace or its name, by default *sRGB*. "sRGB" means encoded values, and
        ``apply_cctf_encoding`` is not an option: for linear ones, name "Linear Rec.709 (sRGB)".
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".
    bit_depth
        Scale the result to code values of this many bits. Floats are not rounded.
    background
        Taken so that one set of options serves both ways. The result is opaque, so nothing shows
        through it.
    gamut
        How to bring a colour into the colourspace: "nearest" gives the colour with the least
        *Oklch+* difference from it, "chroma" keeps its lightness and hue, and "clip" clips each
        channel. In shadows "nearest" turns into "chroma", so that lightness 0 is black.
    dtype
        *uint8* or *uint16* for rounded code values, and then ``gamut`` is "nearest" by default.
        *float32* to compute and return single precision.

    Returns
    -------
    :class:`numpy.ndarray`
        *RGB* array.

    Notes
    -----
    +------------+-----------------------+---------------+
    | **Domain** | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``Lab``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    +------------+-----------------------+---------------+
    | **Range**  | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``RGB``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    -   This inverts the colourspace's matrix from *RGB* to *CIE XYZ*. Its own matrix for the way
        back is rounded separately, and is not used.

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> Oklabplus_to_RGB(RGB_to_Oklabplus("#1e90ff"), dtype="uint8").tolist()
    [30, 144, 255]
    """
    space = options.find_RGB_space(colourspace, colorspace) or host_space("sRGB")
    if background is not None:
        as_background(background, space, space)
    if gamut not in (None, "chroma", "clip", "nearest"):
        raise ValueError(f'"gamut" must be "chroma" or "clip" or "nearest", but it is {gamut!r}.')
    result_type = options.as_dtype(dtype, with_codes=True)
    white_code = options.white_code_of_depth(bit_depth)
    if result_type is not None and issubclass(result_type, np.integer):
        largest = np.iinfo(result_type).max
        if white_code is not None and white_code > largest:
            name = result_type.__name__
            raise ValueError(f"With bit_depth={bit_depth}, {name} cannot hold the result.")
        white_code = white_code or largest
        gamut = gamut or "nearest"
    if space.decode is not None and space.encode is None:
        raise ValueError(f'"colourspace" {space.name} has a cctf_decoding but no cctf_encoding.')
    parameters = check_parameters(parameters)
    (operand,) = operands.read({"Lab": Lab}, "Oklab+")
    result = Encoding(space, white_code or unit(active_scale()))
    return select_operations(operand.array).inverse(operand, parameters, result, gamut, result_type)
