"""Conversions to and from the *Oklab+* and *Oklch+* colourspaces."""

from typing import Annotated

import colour
from colour.hints import ArrayLike, Domain1, NDArrayFloat, Range1
from colour.models import Jab_to_JCh, JCh_to_Jab

from oklchplus import PAPER, Parameters
from oklchplus._parameters import check_parameters

from . import _engine, _plausibility
from ._encoding import encoding, unit
from ._input import as_colours


def XYZ_to_Oklabplus(XYZ: Domain1, parameters: Parameters = PAPER) -> Range1:
    """
    Convert from *CIE XYZ* to *Oklab+*.

    Parameters
    ----------
    XYZ
        Array of shape (..., 3). It must be adapted to *D65*.
    parameters
        Constants of the model.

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

    Examples
    --------
    >>> XYZ_to_Oklabplus([0.2, 0.12, 0.05]).round(4).tolist()
    [0.6142, 0.3166, 0.1342]
    """
    return _forward("XYZ", XYZ, "CIE XYZ", parameters)


def Oklabplus_to_XYZ(Lab: Domain1, parameters: Parameters = PAPER) -> Range1:
    """
    Convert from *Oklab+* to *CIE XYZ*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model.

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

    Examples
    --------
    >>> Oklabplus_to_XYZ([0.6, 0.3, 0.1]).round(4).tolist()
    [0.1746, 0.1102, 0.0641]
    """
    return _inverse(Lab, parameters, to_XYZ=True)


def Oklab_to_Oklabplus(Lab: Domain1, parameters: Parameters = PAPER) -> Range1:
    """
    Convert from *Oklab* to *Oklab+*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model.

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

    Examples
    --------
    >>> Oklab_to_Oklabplus([0.6, 0.34, 0.0]).round(4).tolist()
    [0.6887, 0.5, 0.0]
    """
    return _forward("Lab", Lab, "Oklab", parameters)


def Oklabplus_to_Oklab(Lab: Domain1, parameters: Parameters = PAPER) -> Range1:
    """
    Convert from *Oklab+* to *Oklab*.

    Parameters
    ----------
    Lab
        Array of shape (..., 3).
    parameters
        Constants of the model.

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

    Examples
    --------
    >>> Oklabplus_to_Oklab([1.0, 0.5, 0.0]).round(4).tolist()
    [1.0, 0.34, 0.0]
    """
    return _inverse(Lab, parameters, to_XYZ=False)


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

    Examples
    --------
    >>> Oklabplus_to_Oklchplus([0.5, 0.0, 0.25]).round(4).tolist()
    [0.5, 0.25, 90.0]
    """
    return _engine.apply(Jab_to_JCh, as_colours("Lab", Lab))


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

    Examples
    --------
    >>> Oklchplus_to_Oklabplus([0.5, 0.25, 90]).round(4).tolist()
    [0.5, 0.0, 0.25]
    """
    return _engine.apply(JCh_to_Jab, as_colours("LCh", LCh))


def _forward(name: str, value: ArrayLike, colourspace: str, parameters: Parameters) -> NDArrayFloat:
    array, parameters = as_colours(name, value), check_parameters(parameters)
    scale = colour.get_domain_range_scale()
    _plausibility.check_named({name: array}, colourspace, scale)
    operand = _engine.Operand(array, encoding(colourspace, scale))
    return _engine.forward(operand, parameters, unit(scale))


def _inverse(value: ArrayLike, parameters: Parameters, *, to_XYZ: bool) -> NDArrayFloat:
    array, parameters = as_colours("Lab", value), check_parameters(parameters)
    return _engine.inverse(array, parameters, unit(colour.get_domain_range_scale()), to_XYZ)
