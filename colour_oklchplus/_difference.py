"""The *Oklch+* colour difference."""

import inspect

import colour
import numpy as np
from colour.hints import ArrayLike, Domain100, NDArrayFloat

from oklchplus import PAPER, Parameters
from oklchplus._parameters import check_number, check_parameters

from . import _engine, _plausibility
from ._encoding import D65, code_peak, colourspace_name, encoding
from ._input import as_chromaticity, as_colours


def delta_E_Oklchplus(
    a: Domain100,
    b: Domain100,
    *,
    illuminant: ArrayLike | None = None,
    colourspace: str | None = None,
    scalar: float = 1,
    parameters: Parameters = PAPER,
) -> NDArrayFloat:
    """
    Compute the *Oklch+* colour difference between two *CIE L\\*a\\*b\\** arrays.

    Parameters
    ----------
    a, b
        Colours, of shapes (..., 3) that broadcast together.
    illuminant
        *CIE xy* chromaticity of the white of *CIE L\\*a\\*b\\** or *CIE XYZ* input, *D65* by
        default. Any other is adapted to *D65* with the *Bradford* transform.
    colourspace
        Colourspace of ``a`` and ``b``: "CIE Lab" (the default), "CIE XYZ", "sRGB", "Oklab",
        "Oklch", "Oklab+" or "Oklch+". *sRGB* of dtype *uint8* or *uint16* is read as code values.
    scalar
        Factor on the result; 100 gives roughly the units of *CIE 2000*.
    parameters
        Constants of the model.

    Returns
    -------
    :class:`numpy.ndarray`
        Colour difference. Black to white is 1 under every domain-range scale.

    Notes
    -----
    +--------------+-----------------------+---------------+
    | **Domain**   | **Scale - Reference** | **Scale - 1** |
    +==============+=======================+===============+
    | ``a``, ``b`` | 100                   | 1             |
    +--------------+-----------------------+---------------+

    -   Any other ``colourspace`` has that colourspace's usual scale.

    Examples
    --------
    >>> print(f"{delta_E_Oklchplus([50, 20, -30], [52, 18, -27]):.4f}")
    0.0215
    """
    arrays = {"a": as_colours("a", a), "b": as_colours("b", b)}
    shapes = [array.shape for array in arrays.values()]
    try:
        shape = shapes[0] if shapes[0] == shapes[1] else np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            f'"a" and "b" must broadcast together, but have shapes {shapes[0]} and {shapes[1]}.'
        ) from None
    name = "CIE Lab" if colourspace is None else colourspace_name(colourspace)
    white = D65 if illuminant is None else as_chromaticity("illuminant", illuminant)
    scalar, parameters = check_number("scalar", scalar), check_parameters(parameters)

    scale = colour.get_domain_range_scale()
    first, second = (
        _engine.Operand(array, encoding(name, scale, white, code_peak(name, array)))
        for array in arrays.values()
    )
    if colourspace is None:
        _plausibility.check_default_Lab(arrays, scale)
    else:
        _plausibility.check_named(arrays, name, scale)
    return _engine.distance(first, second, shape[:-1], parameters, scalar)[()]


# colour.delta_E inspects the signature on every call, which takes longer than one pair does.
delta_E_Oklchplus.__signature__ = inspect.signature(delta_E_Oklchplus)  # type: ignore[attr-defined]
