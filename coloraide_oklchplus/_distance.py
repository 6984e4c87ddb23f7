"""Delta E OkLCh+."""

import math
from typing import Any

from coloraide import Color
from coloraide.distance import DeltaE

from oklchplus import BALANCED, FLARE, PAPER, Parameters
from oklchplus._model import forward
from oklchplus._parameters import check_parameters, check_scalar

from ._host import oklab


class DEOkLChPlus(DeltaE):
    """Distance in Oklab+. For other parameters, subclass it and set `NAME` and `PARAMETERS`.

    References
    ----------
    N. Uchida, arXiv:2606.05255.
    """

    NAME = "oklchplus"
    PARAMETERS: Parameters | str = PAPER

    def __init__(self, scalar: float | str = 1, parameters: Parameters | str | None = None) -> None:
        """Set the defaults, which a call can override."""
        self.parameters = check_parameters(self.PARAMETERS if parameters is None else parameters)
        factor = check_scalar(scalar, self.parameters)
        # The name is kept, as its rate follows the parameters of each call.
        self.scalar = scalar if isinstance(scalar, str) else factor

    def distance(
        self,
        color: Color,
        sample: Color,
        scalar: float | str | None = None,
        parameters: Parameters | str | None = None,
        **kwargs: Any,
    ) -> float:
        """Delta E. Alpha is ignored.

        Black to white is 1 times `scalar`, or 0.675 times with the flare preset.
        """
        if kwargs:  # The host's methods ignore such options, but here one may be the unit.
            raise TypeError(
                f"The method '{self.NAME}' has no option {', '.join(map(repr, kwargs))}; its "
                "options are 'scalar' and 'parameters'"
            )
        parameters = self.parameters if parameters is None else check_parameters(parameters)
        if scalar is not None:
            factor = check_scalar(scalar, parameters)
        elif isinstance(self.scalar, str):
            factor = check_scalar(self.scalar, parameters)
        else:
            factor = self.scalar

        # Always from Oklab: a color held in Oklab+ may have other parameters, or C' of 1 or more.
        l1, a1, b1 = oklab(color)
        l2, a2, b2 = oklab(sample)
        return factor * math.dist(forward(l1, a1, b1, parameters), forward(l2, a2, b2, parameters))


class DEOkLChPlusBalanced(DEOkLChPlus):
    """Distance in Oklab+ with this project's balanced preset."""

    NAME = "oklchplus-balanced"
    PARAMETERS = BALANCED


class DEOkLChPlusFlare(DEOkLChPlus):
    """Distance in Oklab+ with this project's flare preset."""

    NAME = "oklchplus-flare"
    PARAMETERS = FLARE
