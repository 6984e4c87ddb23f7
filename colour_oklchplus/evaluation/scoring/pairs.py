"""Colour pairs with their visual differences, prepared as the paper's protocol needs."""

from collections.abc import Sequence
from copy import copy
from typing import Any

import colour
import numpy as np
from colour.adaptation import chromatic_adaptation_VonKries
from numpy.typing import ArrayLike, NDArray

from ..._input import as_colours, as_numbers

Floats = NDArray[np.floating[Any]]

WHITE = np.array([0.95047, 1.0, 1.08883])
"""The D65 that every sample is adapted to. The paper's tables come out with this one."""
WHITE_xy = WHITE[:2] / WHITE.sum()
# Brighter than this many whites, a sample is not a surface colour but a mistake of scale.
BRIGHTEST = 5.0


def adapt(XYZ: ArrayLike, source: ArrayLike, target: ArrayLike) -> Floats:
    """From one white to another with Bradford, the transform that the paper's tables need."""
    return np.asarray(chromatic_adaptation_VonKries(XYZ, source, target, "Bradford"))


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
    """

    def __init__(
        self,
        XYZ_1: ArrayLike,
        XYZ_2: ArrayLike,
        dV: ArrayLike,
        white: ArrayLike = WHITE,
        source: str = "",
    ) -> None:
        self.source = source
        self.dV: Floats = as_numbers("dV", dV).astype(float)
        if self.dV.ndim != 1 or not (np.isfinite(self.dV) & (self.dV >= 0)).all():
            raise ValueError('"dV" must be a list of finite numbers, none of them negative.')
        shape = (len(self.dV), 3)
        whites = as_colours("white", white).astype(float)
        if whites.shape not in ((3,), shape) or not (np.isfinite(whites) & (whites > 0)).all():
            raise ValueError('"white" must be one positive XYZ, or one for each pair.')

        samples = []
        for name, value in (("XYZ_1", XYZ_1), ("XYZ_2", XYZ_2)):
            XYZ = as_colours(name, value)
            if XYZ.shape != shape or not np.isfinite(XYZ).all():
                raise ValueError(f'"{name}" must hold finite numbers in the shape {shape}.')
            if (XYZ / whites > BRIGHTEST).any():
                raise ValueError(f'"{name}" is far brighter than "white"; put both on one scale.')
            samples.append(XYZ / whites[..., 1:2])
        with colour.domain_range_scale("reference"):
            self.XYZ: Floats = adapt(samples, whites / whites[..., 1:2], WHITE)
            self.Lab: Floats = np.asarray(colour.XYZ_to_Lab(self.XYZ, WHITE_xy))
            self.Oklab: Floats = np.asarray(colour.XYZ_to_Oklab(self.XYZ))

    def __len__(self) -> int:
        return len(self.dV)

    def select(self, index: NDArray[Any] | Sequence[int]) -> "Pairs":
        part = copy(self)
        part.dV = self.dV[index]
        part.XYZ, part.Lab, part.Oklab = (x[:, index] for x in (self.XYZ, self.Lab, self.Oklab))
        return part

    def stress(self, dE: ArrayLike) -> float:
        """The STRESS of predicted differences, from 0 to 100."""
        return 100 * float(colour.index_stress(dE, self.dV))
