"""Every use of the internals of ColorAide's plugin tables, colors and interpolators.

Its matrices and other constants of conversion are used in `_conversions` alone.
"""

from collections.abc import Callable, Mapping
from copy import copy
from functools import partial
from typing import Any, cast

from coloraide import Color, convert
from coloraide.distance import DeltaE
from coloraide.distance.delta_e_2000 import DE2000
from coloraide.gamut import Fit
from coloraide.interpolate import Interpolate, Interpolator, midpoint
from coloraide.spaces import Space
from coloraide.spaces.lab_d65 import LabD65
from coloraide.spaces.oklab.css import Oklab
from coloraide.spaces.oklch import OkLCh
from coloraide.spaces.srgb.css import sRGB
from coloraide.spaces.srgb_linear import sRGBLinear
from coloraide.spaces.xyz_d65 import XYZD65

from ._conversions import Coords, Triple, linear_to_oklab, srgb_to_linear

_OKLAB, _LAB, _DE2000 = Oklab(), LabD65(), DE2000()

ACHROMATIC_CHROMA: float = OkLCh().achromatic_threshold


def oklab(color: Color) -> Coords:
    """The color's coordinates in its own class's Oklab, with `none` resolved.

    `Color.convert` takes several times as long as the whole distance formula. This skips its clone,
    and for sRGB, where most colors are held, its chain of plugins, if they are all the stock ones.
    """
    spaces = color.CS_MAP
    if (
        type(color._space) is sRGB
        and type(spaces.get("oklab")) is Oklab
        and type(spaces.get("srgb-linear")) is sRGBLinear
        and type(spaces.get("xyz-d65")) is XYZD65
    ):
        return linear_to_oklab(srgb_to_linear(color._coords))
    return convert.convert(color, "oklab")[1]


def css_oklab(color: Color) -> Coords:
    """The color in the Oklab of CSS, even if its class has another under that name."""
    if type(color.CS_MAP.get("oklab")) is Oklab:
        return oklab(color)
    return _OKLAB.from_base(convert.convert(color, "xyz-d65")[1])


def registered(cls: type[Color], plugin: Space | DeltaE | Fit | Interpolate) -> object:
    """The plugin of the same kind and name that `cls` already has, or None."""
    if isinstance(plugin, Space):
        return space(cls, plugin.NAME)
    if isinstance(plugin, Interpolate):
        return interpolations(cls).get(plugin.NAME)
    return (cls.DE_MAP if isinstance(plugin, DeltaE) else cls.FIT_MAP).get(plugin.NAME)


def space(cls: type[Color], name: str) -> Space | None:
    """The class's space of that name."""
    return cls.CS_MAP.get(name)


def fit_methods(cls: type[Color]) -> tuple[str, ...]:
    """The names of the class's gamut mapping plugins."""
    return tuple(cls.FIT_MAP)


def interpolations(cls: type[Color]) -> Mapping[str, Interpolate]:
    """The class's interpolation plugins by name."""
    return cls.INTERPOLATE_MAP


def gamuts(cls: type[Color]) -> tuple[str, ...]:
    """The names that the class can map a color into. Not every ColorAide has gamut plugins."""
    spaces = cls.CS_MAP.items()
    bounded = (name for name, cs in spaces if cs.GAMUT_CHECK or any(x.bound for x in cs.CHANNELS))
    return *bounded, *getattr(cls, "GAMUT_MAP", ())


def can_hold(cls: type[Color], color: Color) -> bool:
    """Whether `cls` has the color's space, and every space from there to XYZ, as it has them."""
    chain = convert.calc_path_to_xyz(type(color), color.space())[0]
    return all(type(space(cls, plugin.NAME)) is type(plugin) for plugin in chain)


def interpolate(interpolator: Interpolator[Any], index: int, t: float) -> Color:
    """The color at `t` of the way from the color `index` to the next, whatever their positions."""
    return cast(Color, interpolator.begin(t, 0.0, 1.0, index + 1))


def begin_unconverted(interpolator: Interpolator[Any], *arguments: Any) -> tuple[Color, str]:
    """The color of the host's `begin` before its last conversion, and that conversion's space."""
    unconverted = copy(interpolator)  # so that other threads see no change
    unconverted._out_space = interpolator.space
    return Interpolator.begin(unconverted, *arguments), interpolator._out_space


def positions(interpolator: Interpolator[Any]) -> list[float]:
    """Where the interpolator has each of its colors."""
    return [interpolator.stops[index] for index in range(interpolator.length)]


def has_end_condition(interpolator: Interpolator[Any]) -> bool:
    """Whether the interpolator reads the option `end_cond`, as splines do in later versions."""
    return hasattr(interpolator, "end_cond")


def hint_middle(easing: Callable[..., float]) -> float | None:
    """The argument of the `hint` call that made `easing`, if one did."""
    return easing.keywords["h"] if isinstance(easing, partial) and easing.func is midpoint else None


class Lab(Triple):
    """CIE Lab under D65, with just as much of `Color` as the host's CIEDE2000 asks of it."""

    __slots__ = ()
    CS_MAP = {_LAB.NAME: _LAB}  # noqa: RUF012

    def convert(self, space: str) -> "Lab":
        return self

    def coords(self, nans: bool = True) -> "Lab":
        return self


ciede2000 = cast(Callable[[Lab, Lab], float], _DE2000.distance)
