"""Enter Oklch+ in colour-science's tables."""

import inspect
from functools import partial
from typing import Annotated, Any

import colour
from colour.hints import ArrayLike, Domain1, NDArrayFloat, Range1

from . import _host
from ._difference import delta_E_Oklchplus
from ._input.arrays import as_colours
from ._models import (
    Oklab_to_Oklabplus,
    Oklabplus_to_Oklab,
    Oklabplus_to_Oklchplus,
    Oklchplus_to_Oklabplus,
)

# The plots' tables drop "+" from their keys, where "Oklab+" would collide with "Oklab". So each
# node has a second spelling, and the plots know that one.
CARTESIAN = ("Oklab+", "Oklabplus")
POLAR = ("Oklch+", "Oklchplus")


def Oklabplus_alias(Lab: Domain1) -> Range1:
    """Copy *Oklab+* values between the two spellings of their node."""
    return as_colours("Lab", Lab).astype(_host.float_dtype())


def Oklchplus_alias(
    LCh: Annotated[ArrayLike, (1, 1, 360)],
) -> Annotated[NDArrayFloat, (1, 1, 360)]:
    """Copy *Oklch+* values between the two spellings of their node."""
    return as_colours("LCh", LCh).astype(_host.float_dtype())


def _with_preset(name: str) -> Any:
    """The method with another default. The host picks the options to pass by its signature."""
    method: Any = partial(delta_E_Oklchplus, parameters=name)
    method.__signature__ = inspect.signature(method)
    return method


def _link(source: str, target: str, there: Any, back: Any) -> None:
    _host.add_conversion(source, target, there)
    _host.add_conversion(target, source, back)


def register() -> None:
    """Register everything. A second call changes nothing."""
    colour.DELTA_E_METHODS["Oklch+"] = colour.DELTA_E_METHODS["oklchplus"] = delta_E_Oklchplus
    for name in ("balanced", "flare"):
        method = _with_preset(name)
        colour.DELTA_E_METHODS[f"Oklch+ {name}"] = colour.DELTA_E_METHODS[f"oklchplus-{name}"] = (
            method
        )

    # Our nodes touch the host's at Oklab alone, so no path between two of its nodes crosses them.
    # A detour through CIE XYZ would cost Oklab input its exact greys and round trips.
    for cartesian in CARTESIAN:
        _link("Oklab", cartesian, Oklab_to_Oklabplus, Oklabplus_to_Oklab)
        for polar in POLAR:
            _link(cartesian, polar, Oklabplus_to_Oklchplus, Oklchplus_to_Oklabplus)
    _link(*CARTESIAN, Oklabplus_alias, Oklabplus_alias)
    _link(*POLAR, Oklchplus_alias, Oklchplus_alias)

    _host.add_plot_model("Oklabplus", like="Oklab", labels=("$L'$", "$a'$", "$b'$"))
