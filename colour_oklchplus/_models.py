"""Conversions to and from the *Oklab+* and *Oklch+* colourspaces."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

from typing import Annotated, Any

import numpy as np
from colour.hints import ArrayLike, Domain1, NDArrayFloat, Range1

from oklchplus import PAPER, Parameters
from oklchplus._parameters import check_parameters

from ._engine.colourspaces.colorimetry import adaptation_from_D65
from ._engine.colourspaces.encoding import Encoding, Space, on_scale
from ._engine.colourspaces.scale import active_scale, full_turn, unit
from ._engine.compiler import never_compiled
from ._engine.hints import ResultType
from ._engine.operations import select_operations
from ._input import operands, tensors
from ._input.arrays import check_shapes
from ._input.illuminants import as_whites


@never_compiled
def XYZ_to_Oklabplus(
    XYZ: Domain1, parameters: Parameters | str = PAPER, *, illuminant: ArrayLike | None = None
) -> Range1:
    """
    Convert from *CIE XYZ* to *Oklab+*.

    Parameters
    ----------
    XYZ
        Array of shape (..., 3).
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".
    illuminant
        The white, as a name such as "D50" or as *CIE xy* or *CIE xyY*. The default is *D65*, and
        any other is adapted to it with the *Bradford* transform.

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklab+* array.

    Notes
    -----
    +------------+-----------------------+---------------+
    | **Domain** | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``XYZ``    | 1                     | 1             |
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
    >>> XYZ_to_Oklabplus([0.2, 0.12, 0.05]).round(4).tolist()
    [0.6142, 0.3166, 0.1342]
    """
    return forward({"XYZ": XYZ}, "CIE XYZ", parameters, illuminant=illuminant)


@never_compiled
def Oklabplus_to_XYZ(
    Lab: Domain1, parameters: Parameters | str = PAPER, *, illuminant: ArrayLike | None = None
) -> Range1:
    """
    Convert from *Oklab+* to *CIE XYZ*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".
    illuminant
        Name, *CIE xy* or *CIE xyY* of the white to adapt the result to, *D65* by default.

    Returns
    -------
    :class:`numpy.ndarray`
        *CIE XYZ* array.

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
    | ``XYZ``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> Oklabplus_to_XYZ([0.6, 0.3, 0.1]).round(4).tolist()
    [0.1746, 0.1102, 0.0641]
    """
    scale = active_scale()
    if illuminant is None:
        return _inverse(Lab, parameters, on_scale("CIE XYZ", scale))
    whites = as_whites("illuminant", illuminant)
    if whites.ndim == 1:
        return _inverse(Lab, parameters, on_scale("CIE XYZ", scale, tuple(whites.tolist())))
    XYZ = _inverse(Lab, parameters, on_scale("CIE XYZ", scale))
    tensors.check_one_white([XYZ], whites)
    check_shapes(Lab=XYZ.shape[:-1], illuminant=whites.shape[:-1])
    return np.asarray(np.einsum("...ij,...j->...i", adaptation_from_D65(whites), XYZ), XYZ.dtype)


@never_compiled
def Oklab_to_Oklabplus(Lab: Domain1, parameters: Parameters | str = PAPER) -> Range1:
    """
    Convert from *Oklab* to *Oklab+*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklab+* array.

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
    | ``Lab``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> Oklab_to_Oklabplus([0.6, 0.34, 0.0]).round(4).tolist()
    [0.6887, 0.5, 0.0]
    """
    return forward({"Lab": Lab}, "Oklab", parameters)


@never_compiled
def Oklabplus_to_Oklab(Lab: Domain1, parameters: Parameters | str = PAPER) -> Range1:
    """
    Convert from *Oklab+* to *Oklab*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model, or a preset's name: "paper", "balanced" or "flare".

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklab* array.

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
    | ``Lab``    | 1                     | 1             |
    +------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> Oklabplus_to_Oklab([1.0, 0.5, 0.0]).round(4).tolist()
    [1.0, 0.34, 0.0]
    """
    return _inverse(Lab, parameters, on_scale("Oklab", active_scale()))


@never_compiled
def Oklabplus_to_Oklchplus(Lab: Domain1) -> Annotated[NDArrayFloat, (1, 1, 360)]:
    """
    Convert from *Oklab+* to *Oklch+*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklch+* array.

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
    | ``LCh``    | 1, 1, 360             | 1             |
    +------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> Oklabplus_to_Oklchplus([0.5, 0.0, 0.25]).round(4).tolist()
    [0.5, 0.25, 90.0]
    """
    array = operands.read_values("Lab", Lab, "Oklab+")
    return select_operations(array).to_polar(array, full_turn(active_scale()))


@never_compiled
def Oklchplus_to_Oklabplus(LCh: Annotated[ArrayLike, (1, 1, 360)]) -> Range1:
    """
    Convert from *Oklch+* to *Oklab+*.

    Parameters
    ----------
    LCh
        Array of shape (..., 3).

    Returns
    -------
    :class:`numpy.ndarray`
        *Oklab+* array.

    Notes
    -----
    +------------+-----------------------+---------------+
    | **Domain** | **Scale - Reference** | **Scale - 1** |
    +============+=======================+===============+
    | ``LCh``    | 1, 1, 360             | 1             |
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
    >>> Oklchplus_to_Oklabplus([0.5, 0.25, 90]).round(4).tolist()
    [0.5, 0.0, 0.25]
    """
    (operand,) = operands.read({"LCh": LCh}, "Oklch+")
    return select_operations(operand.array).to_cartesian(operand)


def forward(
    value: dict[str, Any],
    space: Space | None,
    parameters: Parameters | str,
    dtype: ResultType = None,
    **options: Any,
) -> NDArrayFloat:
    """Convert one argument, given by name, to Oklab+."""
    parameters = check_parameters(parameters)
    (operand,) = operands.read(value, space, **options)
    operations = select_operations(operand.array)
    return operations.forward(operand, parameters, unit(active_scale()), dtype)


def _inverse(Lab: ArrayLike, parameters: Parameters | str, result: Encoding) -> NDArrayFloat:
    """Convert Oklab+ to `result`."""
    parameters = check_parameters(parameters)
    (operand,) = operands.read({"Lab": Lab}, "Oklab+")
    return select_operations(operand.array).inverse(operand, parameters, result, None, None)
