"""Registration, and a ready `Color` class."""

from typing import TypeVar

import coloraide

from . import _distance, _even, _fit, _host, _spaces

ColorClass = TypeVar("ColorClass", bound=type[coloraide.Color])


def register(cls: ColorClass) -> ColorClass:
    """Add every OkLCh+ plugin to a `Color` class, and return the class.

    `register(coloraide.Color)` serves code that already imports ColorAide's own class.
    Plugins of ours that the class already has stay as they are, so a second call does nothing.
    """
    if not (isinstance(cls, type) and issubclass(cls, coloraide.Color)):
        raise TypeError(f"register() takes coloraide.Color or a subclass of it, got {cls!r}")
    missing = []
    for plugin in (
        _spaces.OklabPlus(),
        _spaces.OkLChPlus(),
        _distance.DEOkLChPlus(),
        _fit.OkLChPlusChroma(),
        _spaces.OklabPlusBalanced(),
        _spaces.OkLChPlusBalanced(),
        _distance.DEOkLChPlusBalanced(),
        _spaces.OklabPlusFlare(),
        _spaces.OkLChPlusFlare(),
        _distance.DEOkLChPlusFlare(),
        _even.Even(),
    ):
        present = _host.registered(cls, plugin)
        if present is None:
            missing.append(plugin)
        elif not isinstance(present, type(plugin)):
            raise ValueError(f"{cls.__name__} has another plugin named '{plugin.NAME}' already")
    cls.register(missing)
    return cls


@register
class Color(coloraide.Color):
    """ColorAide's `Color` with every OkLCh+ plugin.

    - Spaces: "oklabplus" and "oklchplus", each also with "-balanced" and "-flare".
    - Delta E methods: "oklchplus", "oklchplus-balanced" and "oklchplus-flare".
    - Gamut mapping method: "oklchplus-chroma".
    - Interpolation method: "oklchplus-even", which spaces the colors of any gradient evenly.

    >>> Color("red").convert("oklchplus")
    color(--oklchplus 0.71201 0.44 29.234deg / 1)
    """
