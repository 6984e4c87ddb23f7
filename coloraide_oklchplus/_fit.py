"""Gamut mapping by chroma reduction in OkLCh+."""

from coloraide.gamut.fit_minde_chroma import MINDEChroma

from oklchplus import PAPER


class OkLChPlusChroma(MINDEChroma):
    """Reduce OkLCh+ chroma until clipping is no longer noticeable."""

    NAME = "oklchplus-chroma"
    PSPACE = "oklchplus"
    # The host's JND is 2 CIEDE2000 units, and on COMBVD one of those is 0.0102 here.
    JND = 0.02
    # The JND is in the paper's units, whatever defaults the registered method was given.
    DE_OPTIONS = {"method": "oklchplus", "scalar": 1, "parameters": PAPER}  # noqa: RUF012
