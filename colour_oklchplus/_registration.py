"""Enter Oklch+ in colour-science's tables."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

import colour
from colour.hints import ArrayLike, Domain1, NDArrayFloat, Range1

from . import _host
from ._difference import delta_E_Oklchplus
from ._engine.compiler import never_compiled
from ._engine.operations import select_operations
from ._hints import ArrayOrImage100
from ._input.operands import read_values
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


@never_compiled
def Oklabplus_alias(Lab: Domain1) -> Range1:
    """Copy *Oklab+* values between the two spellings of their node."""
    array = read_values("Lab", Lab, "Oklab+")
    return select_operations(array).copy(array)


@never_compiled
def Oklchplus_alias(
    LCh: Annotated[ArrayLike, (1, 1, 360)],
) -> Annotated[NDArrayFloat, (1, 1, 360)]:
    """Copy *Oklch+* values between the two spellings of their node."""
    array = read_values("LCh", LCh, "Oklch+")
    return select_operations(array).copy(array)


def _with_preset(preset: str) -> Callable[..., Any]:
    """`delta_E_Oklchplus` with another default for `parameters`, and help that says so."""

    def method(
        a: ArrayOrImage100, b: ArrayOrImage100, *, parameters: Any = preset, **options: Any
    ) -> Any:
        return delta_E_Oklchplus(a, b, parameters=parameters, **options)

    method.__name__ = method.__qualname__ = f"delta_E_Oklchplus_{preset}"
    summary = f"This is *Oklch+* with this project's {preset} preset, and not the paper's formula."
    method.__doc__ = f"{summary}\n\n{inspect.getdoc(delta_E_Oklchplus)}"
    # The host passes on only the options that it finds in the signature.
    signature = inspect.signature(partial(delta_E_Oklchplus, parameters=preset))
    method.__signature__ = signature  # type: ignore[attr-defined]
    return method


# Pickle finds a function by its name in its module.
delta_E_Oklchplus_balanced = _with_preset("balanced")
delta_E_Oklchplus_flare = _with_preset("flare")

METHODS = {
    "Oklch+": delta_E_Oklchplus,
    "oklchplus": delta_E_Oklchplus,
    "Oklch+ balanced": delta_E_Oklchplus_balanced,
    "oklchplus-balanced": delta_E_Oklchplus_balanced,
    "Oklch+ flare": delta_E_Oklchplus_flare,
    "oklchplus-flare": delta_E_Oklchplus_flare,
}


def _link(source: str, target: str, there: Any, back: Any) -> None:
    """Add the conversions between two nodes, in both directions."""
    _host.add_conversion(source, target, there)
    _host.add_conversion(target, source, back)


def register() -> None:
    """Register everything. A second call changes nothing.

    Between Oklab or Oklch and a uv space or mireds, the options `L=` and `V=` of `colour.convert`
    may be heeded before this and ignored after it, or the reverse. The host has two routes there,
    only one of which uses them, and adding any space can change its choice.
    """
    colour.DELTA_E_METHODS.update(METHODS)

    # Our nodes touch the host's at Oklab alone, so no path between two of its nodes crosses them.
    # A detour through CIE XYZ would cost Oklab input its exact greys and round trips.
    for cartesian in CARTESIAN:
        _link("Oklab", cartesian, Oklab_to_Oklabplus, Oklabplus_to_Oklab)
        for polar in POLAR:
            _link(cartesian, polar, Oklabplus_to_Oklchplus, Oklchplus_to_Oklabplus)
    _link(*CARTESIAN, Oklabplus_alias, Oklabplus_alias)
    _link(*POLAR, Oklchplus_alias, Oklchplus_alias)

    _host.add_plot_model("Oklabplus", like="Oklab", labels=("$L'$", "$a'$", "$b'$"))
