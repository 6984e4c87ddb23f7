"""Refuse or warn of values that seem to be in another colourspace, or on another scale."""

from collections.abc import Mapping
from functools import cache
from math import isnan

import numpy as np

from ..._engine.colourspaces.rgb_spaces import RGBSpace
from ..._engine.colourspaces.scale import full_turn, unit
from ..._engine.extrema import maximum_of
from ..._engine.hints import Array, Tensor
from ..._engine.libraries import is_tensor
from ..items import Item
from ..tensors import white_code_of_dtype
from ..usage_warning import warn
from .mistakes import ERRORS, RULES, Rule
from .ranges import COLOURS_IN_A_PIECE
from .symptoms import Evidence


def check(
    arrays: Mapping[str, Array | Tensor],
    colourspace: str | None,
    scale: str,
    has_white_Y: bool,
    is_alone: bool,
) -> None:
    """Check values that are not RGB, or with no `colourspace`, CIE Lab.

    An argument `is_alone` in a conversion, but not beside hex or an image.
    """
    reading = colourspace or "unnamed"
    if reading == "CIE XYZ" and has_white_Y:
        reading = "CIE XYZ with its white's Y"
    enough = Evidence.NEEDS_ALL if is_alone else Evidence.STRONG
    _apply_rules([*arrays.items()], reading, colourspace or "CIE Lab", scale, enough)


def check_RGB(items: list[Item], scale: str, is_alone: bool) -> None:
    """Check RGB whose depth was taken from its dtype."""
    remedies = (
        "pass it as uint8, or as integers with bit_depth=. If it is CIE Lab, use delta_E with "
        'colourspace="CIE Lab".'
    )
    _check_RGB(items, scale, Evidence.NEEDS_ALL if is_alone else Evidence.STRONG, remedies)


def check_target(item: Item, scale: str) -> None:
    """Check the RGB that the loss aims at. That is data, and never an optimiser's step."""
    _check_RGB([item], scale, Evidence.NEEDS_BOTH, "pass it as uint8.")


def _check_RGB(items: list[Item], scale: str, enough: Evidence, remedies: str) -> None:
    """`remedies` are those for values that are too large."""
    unstated = [item for item in items if item.white_code != 255 and not item.has_stated_depth]
    if not unstated:
        return
    space = unstated[0].space  # All numbers have the same, and no rule for images depends on it.
    assert isinstance(space, RGBSpace)
    floats = [(item.name, item.array) for item in unstated if item.white_code is None]
    reading = "linear RGB" if space.decode is None else "RGB"
    _apply_rules(floats, reading, space.name, scale, enough, remedies)
    codes = [(item.name, item.array) for item in unstated if item.white_code == 65535]
    _apply_rules(codes, "16-bit RGB", space.name, scale, enough)


def _apply_rules(
    arrays: list[tuple[str, Array]],
    reading: str,
    space: str,
    scale: str,
    enough: Evidence,
    remedies: str = "",
) -> None:
    """Raise or warn for the first mistake for which the named arrays give enough evidence.

    `enough` is the least that counts from one array, whatever the others say.
    """
    if not arrays:
        return
    rules = _rules_for(reading)
    # The limits of RGB all follow the scale, but those of other spaces do not.
    bound = _upper_bound(arrays) if scale == "reference" or "RGB" in reading else None
    if bound is not None:
        bound /= unit(scale)
        rules = [rule for rule in rules if bound > rule.needs_value_over]
    if not rules:
        return
    mistake = _first_mistake(rules, arrays, scale, enough)
    if mistake is None:
        return
    rule, name, array = mistake
    facts = _facts(array, scale)
    message = f'"{name}" ' + rule.message.format(space=space, remedies=remedies, **facts)
    if rule in ERRORS:
        raise ValueError(message)
    warn(message)


# A value may be a signalling NaN, or overflow in a test. That must not reach the user's warnings or
# error state. Our own warning is given outside, as its handler may be the user's code.
@np.errstate(all="ignore")
def _first_mistake(
    rules: list[Rule], arrays: list[tuple[str, Array]], scale: str, enough: Evidence
) -> tuple[Rule, str, Array] | None:
    """The first rule that applies, with the name and the array that it applies to."""
    for rule in rules:
        findings = [_evidence(rule, array, scale) for _, array in arrays]
        if max(findings) <= Evidence.NONE:  # Most rules end here.
            continue
        # The items of a list share its name.
        suspects = {
            name
            for (name, _), found in zip(arrays, findings, strict=True)
            if found >= Evidence.NEEDS_BOTH
        }
        least = Evidence.NEEDS_BOTH if len(suspects) == 2 else enough
        for (name, array), found in zip(arrays, findings, strict=True):
            if found >= least or (found is Evidence.WEAK and Evidence.AGAINST not in findings):
                return rule, name, array
    return None


def _facts(array: Array | Tensor, scale: str) -> dict[str, object]:
    """What a message may say of the argument, and the numbers that depend on the scale."""
    return {
        "dtype": str(array.dtype).rpartition(".")[2],  # without the name of its library
        "white": unit(scale),
        "turn": full_turn(scale),
        "code_unit": 255 / unit(scale),
        "luminance_120": 120 / unit(scale),  # A white's Y is always on the reference scale.
    }


def _upper_bound(arrays: list[tuple[str, Array]]) -> float | None:
    """A bound on all values, or None unless they are in small arrays that hold no NaN."""
    bound = 0.0
    for _, array in arrays:
        if not isinstance(array, np.ndarray) or not 0 < array.size <= COLOURS_IN_A_PIECE:
            return None
        largest = maximum_of(array)
        if isnan(largest):
            return None
        bound = max(bound, largest)
    return bound


def _evidence(rule: Rule, array: Array | Tensor, scale: str) -> Evidence:
    """What one argument says of a mistake. Of a tensor, only the dtype is known."""
    if not is_tensor(array):
        finding = rule.test(array, scale)
    elif white_code_of_dtype(array) is None:
        return Evidence.NONE
    else:
        finding = rule.is_shown_by_code_dtype
    if isinstance(finding, Evidence):
        return finding
    return Evidence.STRONG if finding else Evidence.AGAINST


@cache
def _rules_for(reading: str) -> list[Rule]:
    return [rule for rule in RULES if reading in rule.readings]
