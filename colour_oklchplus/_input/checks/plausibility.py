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
from .mistakes import RULES, Rule
from .ranges import COLOURS_IN_A_PIECE
from .symptoms import Evidence


def check(
    arrays: Mapping[str, Array | Tensor], colourspace: str | None, scale: str, has_white_Y: bool
) -> None:
    """Check values that are not RGB. With no `colourspace` they are read as CIE Lab."""
    reading = colourspace or "unnamed"
    if reading == "CIE XYZ" and has_white_Y:
        reading = "CIE XYZ with its white's Y"
    _apply_rules([*arrays.items()], reading, colourspace or "CIE Lab", scale)


def check_RGB(items: list[Item], scale: str) -> None:
    """Check RGB whose depth was taken from its dtype."""
    unstated = [item for item in items if item.white_code != 255 and not item.has_stated_depth]
    if not unstated:
        return
    space = unstated[0].space  # All numbers have the same, and no rule for images depends on it.
    assert isinstance(space, RGBSpace)
    floats = [(item.name, item.array) for item in unstated if item.white_code is None]
    remedies = (
        "pass it as uint8, or as integers with bit_depth=. If it is CIE Lab, use delta_E with "
        'colourspace="CIE Lab".'
    )
    check_RGB_values(floats, space, scale, remedies)
    codes = [(item.name, item.array) for item in unstated if item.white_code == 65535]
    _apply_rules(codes, "16-bit RGB", space.name, scale)


def check_RGB_values(
    arrays: list[tuple[str, Array]], space: RGBSpace, scale: str, remedies: str
) -> None:
    """Check RGB on the domain-range scale. `remedies` are those for values that are too large."""
    reading = "linear RGB" if space.decode is None else "RGB"
    _apply_rules(arrays, reading, space.name, scale, remedies)


def _apply_rules(
    arrays: list[tuple[str, Array]], reading: str, space: str, scale: str, remedies: str = ""
) -> None:
    """Raise or warn for the first mistake for which the named arrays give enough evidence."""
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
    mistake = _first_mistake(rules, arrays, scale)
    if mistake is None:
        return
    rule, name, array = mistake
    facts = _facts(array, scale)
    message = f'"{name}" ' + rule.message.format(space=space, remedies=remedies, **facts)
    if rule.is_error:
        raise ValueError(message)
    warn(message)


# A value may be a signalling NaN, or overflow in a test. That must not reach the user's warnings or
# error state. Our own warning is given outside, as its handler may be the user's code.
@np.errstate(all="ignore")
def _first_mistake(
    rules: list[Rule], arrays: list[tuple[str, Array]], scale: str
) -> tuple[Rule, str, Array] | None:
    """The first rule that applies, with the name and the array that it applies to."""
    for rule in rules:
        findings = [_evidence(rule, array, scale) for _, array in arrays]
        if Evidence.AGAINST not in findings:
            enough = [Evidence.STRONG, Evidence.WEAK]
        elif Evidence.STRONG in findings:
            enough = [Evidence.STRONG]
        else:
            continue
        for (name, array), evidence in zip(arrays, findings, strict=True):
            if evidence in enough:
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
