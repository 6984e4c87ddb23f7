"""Delta E OkLCh+."""

import math
from typing import Any

from coloraide import Color
from coloraide.distance import DeltaE

from oklchplus import BALANCED, FLARE, PAPER, Parameters
from oklchplus._model import forward
from oklchplus._parameters import check_number, check_parameters

from ._host import oklab


class DEOkLChPlus(DeltaE):
    """Distance in Oklab+. For other parameters, subclass it and set `NAME` and `PARAMETERS`."""

    NAME = "oklchplus"
    PARAMETERS: Parameters = PAPER

    def __init__(self, scalar: float = 1, parameters: Parameters | None = None) -> None:
        """Set the defaults, which a call can override."""
        self.scalar = check_number("scalar", scalar)
        self.parameters = check_parameters(self.PARAMETERS if parameters is None else parameters)

    def distance(
        self,
        color: Color,
        sample: Color,
        scalar: float | None = None,
        parameters: Parameters | None = None,
        **kwargs: Any,
    ) -> float:
        """Delta E, where black to white is 1. Alpha is ignored."""
        scalar = self.scalar if scalar is None else check_number("scalar", scalar)
        parameters = self.parameters if parameters is None else check_parameters(parameters)

        # Always from Oklab: a color held in Oklab+ may have other parameters, or C' of 1 or more.
        l1, a1, b1 = oklab(color)
        l2, a2, b2 = oklab(sample)
        return scalar * math.dist(forward(l1, a1, b1, parameters), forward(l2, a2, b2, parameters))


class DEOkLChPlusBalanced(DEOkLChPlus):
    """Distance in Oklab+ with this project's balanced preset."""

    NAME = "oklchplus-balanced"
    PARAMETERS = BALANCED


class DEOkLChPlusFlare(DEOkLChPlus):
    """Distance in Oklab+ with this project's flare preset."""

    NAME = "oklchplus-flare"
    PARAMETERS = FLARE
