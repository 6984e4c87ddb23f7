"""Warn about values that are legal but most likely in another colourspace or on another scale."""

import sys
import warnings
from collections.abc import Mapping
from functools import cache
from types import FrameType

from colour.utilities import ColourUsageWarning

from .._engine.hints import Array
from .._engine.scale import full_turn, unit
from .items import Item
from .mistakes import RULES, Evidence, Rule

_LIBRARIES = ("colour", "colour_oklchplus")


def check(arrays: Mapping[str, Array], colourspace: str | None, scale: str) -> None:
    """Check values that are not RGB. With no `colourspace` they are read as CIE Lab."""
    _apply_rules([*arrays.items()], colourspace or "unnamed", colourspace or "CIE Lab", scale)


def check_RGB(items: list[Item], colourspace: str, is_linear: bool, scale: str) -> None:
    """Check RGB whose depth was taken from its dtype."""
    unstated = [item for item in items if not item.has_stated_depth]
    floats = [(item.name, item.array) for item in unstated if not item.white_code]
    _apply_rules(floats, "linear RGB" if is_linear else "RGB", colourspace, scale)
    codes = [(item.name, item.array) for item in unstated if item.white_code == 65535]
    _apply_rules(codes, "16-bit RGB", colourspace, scale)


def warn(message: str) -> None:
    """Warn at the user's own line, so that Python shows each mistaken call once."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)


def _apply_rules(arrays: list[tuple[str, Array]], reading: str, space: str, scale: str) -> None:
    """Warn of the first mistake for which the named arrays give enough evidence."""
    if not arrays:
        return
    for rule in _rules_for(reading):
        findings = [rule.test(array, scale) for _, array in arrays]
        if Evidence.AGAINST not in findings:
            enough = [Evidence.STRONG, Evidence.WEAK]
        elif Evidence.STRONG in findings:
            enough = [Evidence.STRONG]
        else:
            continue
        for (name, array), evidence in zip(arrays, findings, strict=True):
            if evidence in enough:
                facts = {"dtype": array.dtype, "white": unit(scale), "turn": full_turn(scale)}
                warn(f'"{name}" ' + rule.message.format(space=space, **facts))
                return


@cache
def _rules_for(reading: str) -> list[Rule]:
    return [rule for rule in RULES if reading in rule.readings]
