"""A bare color for measuring gradients. A `Color` spends most of its time cloning and checking."""

from .. import _conversions, _host
from .._conversions import Coords


class Swatch:
    """A color in "oklab" or "srgb" with its alpha, which remembers what was computed from it."""

    __slots__ = ("_labs", "_linear", "alpha", "coords", "in_gamut", "space")

    def __init__(self, space: str, coords: Coords, alpha: float) -> None:
        self.space, self.coords, self.alpha = space, coords, alpha
        if space == "oklab":
            self._linear = _conversions.oklab_to_linear(coords)
        else:
            self._linear = _conversions.srgb_to_linear(coords)
        self.in_gamut = min(self._linear) > -1e-10 and max(self._linear) < 1 + 1e-9
        self._labs: dict[tuple[bool, float | None], _host.Lab] = {}

    def to(self, space: str) -> Coords:
        """The coordinates in "oklab" or "srgb"."""
        if space == self.space:
            return self.coords
        if space == "oklab":
            return _conversions.linear_to_oklab(self._linear)
        return _conversions.linear_to_srgb(self._linear)

    def clipped(self) -> "Swatch":
        """The color clipped to sRGB."""
        if self.in_gamut:
            return self
        return Swatch("srgb", _clip(self.to("srgb")), self.alpha)

    def lab(self, clip: bool = False, backdrop: float | None = None) -> _host.Lab:
        """CIE Lab, perhaps after clipping, and perhaps over a gray backdrop."""
        needs_clipping = clip and not self.in_gamut
        key = (needs_clipping, backdrop)
        if key not in self._labs:
            linear = _clip(self._linear) if needs_clipping else self._linear
            if backdrop is not None:
                rgb = _conversions.linear_to_srgb(linear)
                blended = [backdrop + (x - backdrop) * self.alpha for x in rgb]
                linear = _conversions.srgb_to_linear(blended)
            self._labs[key] = _host.Lab(_conversions.linear_to_lab(linear))
        return self._labs[key]


def difference(first: Swatch, second: Swatch) -> float:
    """The largest CIEDE2000 difference that two colors can show.

    They are compared as they are and clipped to sRGB, for wide and for ordinary displays, and if
    either is translucent, over black and over white.
    """
    clippings = (False,) if first.in_gamut and second.in_gamut else (False, True)
    backdrops = (None,) if first.alpha == second.alpha == 1 else (0.0, 1.0)
    largest = 0.0
    for clip in clippings:
        for backdrop in backdrops:
            found = _host.ciede2000(first.lab(clip, backdrop), second.lab(clip, backdrop))
            largest = max(largest, found)
    return largest


def _clip(coords: Coords) -> Coords:
    return [min(max(value, 0.0), 1.0) for value in coords]
