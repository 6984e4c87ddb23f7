"""The user's colour pairs with their visual differences, checked and prepared."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

import colour
import numpy as np
from numpy.typing import ArrayLike

from ..._engine.hints import Floats
from ..._engine.libraries import PyTorch_classes, is_of_PyTorch
from ..._input.arrays import as_array, as_colours, as_numbers, holds
from ..._input.data_frames import labels_of
from ..._input.headings import in_order_of_channels, white_named
from .trials import WHITE, Labels, Trials

# Brighter than this many whites, a sample is not a surface colour but a mistake of scale.
BRIGHTEST = 5.0


class Pairs:
    """Pairs of colours, and how different each pair looked.

    Parameters
    ----------
    XYZ_1, XYZ_2
        *CIE XYZ* of the two samples, of shape (n, 3), on the scale of ``white``.
    dV
        Visual differences, of shape (n,), in any unit.
    white
        *CIE XYZ* of the white, of shape (3,) or (n, 3). By default *D65* on 0 to 1.
    source
        Where the pairs came from, for the report's title.
    weight
        Relative weight of each pair, of shape (n,).
    centre
        Label of each pair's colour centre. By default the pairs are clustered.
    group
        Label of each pair's group, for :func:`score` to score each group apart.
    """

    # `read_pairs` sets these two, which are not public. Older pickles find their defaults here.
    rows: Sequence[int] = ()  # each pair's row in the file
    unused_titles: Mapping[int, str] = MappingProxyType({})  # by row, if the white is the default

    def __init__(
        self,
        XYZ_1: ArrayLike,
        XYZ_2: ArrayLike,
        dV: ArrayLike,
        white: ArrayLike = WHITE,
        source: str = "",
        *,
        weight: ArrayLike | None = None,
        centre: ArrayLike | None = None,
        group: ArrayLike | None = None,
    ) -> None:
        dV = _amounts("dV", dV)
        shape = (len(dV), 3)
        whites = _as_XYZ("white", white).astype(float)
        if whites.shape not in ((3,), shape) or not (np.isfinite(whites) & (whites > 0)).all():
            raise ValueError('"white" must be one positive XYZ, or one for each pair.')

        _check_stated_whites(XYZ_1, XYZ_2, has_default_white=white is WHITE)
        samples = []
        for name, value in (("XYZ_1", XYZ_1), ("XYZ_2", XYZ_2)):
            XYZ = _as_XYZ(name, value)
            if XYZ.shape != shape or not np.isfinite(XYZ).all():
                raise ValueError(f'"{name}" must hold finite numbers in the shape {shape}.')
            if (XYZ / whites > BRIGHTEST).any():
                raise ValueError(f'"{name}" is far brighter than "white"; put both on one scale.')
            samples.append(XYZ)
        with colour.domain_range_scale("reference"):
            trials = Trials.of(samples, dV, whites)

        if weight is not None:
            weight = _amounts("weight", weight)
            if weight.shape != dV.shape or not weight.any():
                raise ValueError('"weight" must have a number for each pair, and not all 0.')
            trials = replace(trials, weight=weight / weight.max())
        if centre is not None:
            trials = replace(trials, centre=_labels("centre", centre, len(dV))[1])
        # These serve the reports, and are not part of the public interface.
        self.trials, self.source = trials, source
        self.whites: Floats = np.unique((100 * whites / whites[..., 1:2]).reshape(-1, 3), axis=0)
        self.groups = None if group is None else _labels("group", group, len(dV))

    def __len__(self) -> int:
        return len(self.trials)


def _as_XYZ(name: str, value: ArrayLike) -> Floats:
    columns = labels_of(value).channels
    return in_order_of_channels(name, as_colours(name, value, columns), columns, "CIE XYZ")


def _check_stated_whites(XYZ_1: ArrayLike, XYZ_2: ArrayLike, has_default_white: bool) -> None:
    first, second = (white_named(labels_of(XYZ).channels) for XYZ in (XYZ_1, XYZ_2))
    if first and second and first != second:
        raise ValueError(
            f'"XYZ_1" has {first} in its headings, but "XYZ_2" has {second}; adapt one to the '
            'white of the other, with colour.chromatic_adaptation(..., transform="Bradford").'
        )
    for name, white in (("XYZ_1", first), ("XYZ_2", second)):
        if has_default_white and white not in ("", "D65"):
            raise ValueError(f'"{name}" has {white} in its headings; give its XYZ as "white".')


def _amounts(name: str, value: ArrayLike) -> Floats:
    array = as_numbers(name, value).astype(float)
    if array.ndim != 1 or not (np.isfinite(array) & (array >= 0)).all():
        raise ValueError(f'"{name}" must be a list of finite numbers, none of them negative.')
    return array


def _labels(name: str, value: ArrayLike, count: int) -> tuple[list[str], Labels]:
    """The distinct labels in order of appearance, and each pair's place among them."""
    if is_of_PyTorch(value) or holds(value, PyTorch_classes()):
        value = as_array(name, value)
    array = np.asarray(value, object)
    if array.shape != (count,) or any(x is None or str(x) in ("nan", "<NA>") for x in array):
        raise ValueError(f'"{name}" must have a label for each pair.')
    places: dict[str, int] = {}
    labels = np.array([places.setdefault(str(x), len(places)) for x in array], np.intp)
    return list(places), labels
