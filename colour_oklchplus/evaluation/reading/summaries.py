"""Refuse rows that sum up other rows. They hold numbers, but they are no pairs.

A caption gives most of them away, and their values the rest. None is dropped unasked, because a
wrong guess would lose a real pair.
"""

import re
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from ..scoring.trials import Floats
from .cells import is_value, text_of

_SURE = (
    "mean|average|avg|median|(sub)?total|sum|summary|stdevp?|stddev|standard(deviation|error)"
    "|variance|mittelwert|summe|gesamt|moyenne|somme|promedio|média|gemiddelde|среднее|итого"
    "|平均值?|平均値|合計|合计|평균|합계"
)
# These may also be a sample's name, or an observer's.
_UNSURE = "min(imum)?|max(imum)?|sd|std|sem?|cv|var|range|count|rms"
_CAPTION = re.compile(
    rf"(grand|overall|group|column)?((?P<sure>{_SURE})|{_UNSURE})(s|values?)?(n|(of)?all)?"
)
# Captions are looked for in this many spare columns at the left, and in the last.
CAPTION_COLUMNS = 4
FOOTER = 8
# The chance, in a whole file, that a real pair matches the statistics of the others by accident.
ACCIDENT = 1e-3


class Captions:
    """Watches the columns where a caption such as "Mean" would stand."""

    def __init__(self, width: int, numeric: Sequence[int]) -> None:
        spare = [place for place in range(width) if place not in numeric]
        # For each place: the rows of each caption, and how many cells hold other words.
        self.found: dict[int, dict[str, list[int]]] = {
            place: {} for place in {*spare[:CAPTION_COLUMNS], *spare[-1:]}
        }
        self.words = dict.fromkeys(self.found, 0)

    def note(self, row: int, cells: Sequence[Any]) -> None:
        """Look at one row."""
        for place, found in self.found.items():
            if place < len(cells) and (text := text_of(cells[place])) and not is_value(text):
                if _caption(text):
                    found.setdefault(text, []).append(row)
                else:
                    self.words[place] += 1

    def refuse(self, rows: Sequence[int]) -> None:
        """Raise for the first row with a summary's caption."""
        suspects = []
        for place, found in self.found.items():
            for text, at in found.items():
                if len(at) == len(rows):  # every pair is a mean, as of its observers
                    continue
                is_sure = (match := _caption(text)) and match["sure"]
                is_footer = len(at) == 1 and at[0] in rows[-FOOTER:]
                if is_sure or is_footer or not self.words[place]:
                    suspects.append((at[0], f"is captioned {text!r}"))
        if suspects:
            _refuse(*min(suspects))


def refuse_statistics(columns: Sequence[Floats], rows: Sequence[int]) -> None:
    """Raise for a row that holds the mean, sum, deviation or count of the rows on one side."""
    for side, order in (("above", slice(None)), ("below", slice(None, None, -1))):
        count = np.arange(len(rows), dtype=float)
        chances: dict[str, Any] = {}
        for column in columns:
            x = column[order]
            with np.errstate(all="ignore"):
                shifted = x - x[0]  # so that the variance does not cancel
                total, squares = (np.cumsum(y) - y for y in (shifted, shifted**2))
                spread = np.sqrt(np.maximum(squares - total**2 / count, 0) / (count - 1))
                mean, step = total / count + x[0], _last_digit(x)
                statistics = {
                    "mean": [mean],
                    "sum": [mean * count],
                    "standard deviation": [spread, spread * np.sqrt(1 - 1 / count)],
                    "count": [count],
                }
                for name, forms in statistics.items():
                    fits = np.any([np.abs(x - form) <= 0.5001 * step for form in forms], axis=0)
                    # A value that the other rows all share is no evidence; one far from them is.
                    chance = np.minimum(step / (spread + np.abs(x - mean)), 1)
                    chances[name] = chances.get(name, 1.0) * np.where(fits, chance, np.inf)
        for name, chance in chances.items():
            if (found := (count >= 2) & (chance * len(rows) < ACCIDENT)).any():
                _refuse(rows[order][int(found.argmax())], f"holds the {name} of the rows {side} it")


def _last_digit(values: Floats) -> Floats:
    """The place value of each number's last digit, from 1 down to a millionth."""
    step = np.full(len(values), 1e-6)
    for digits in range(5, -1, -1):
        step[np.abs(values - values.round(digits)) < 1e-9] = 10.0**-digits
    return step


def _caption(text: str) -> re.Match[str] | None:
    return _CAPTION.fullmatch(re.sub(r"[\W\d_]", "", text.lower())) if len(text) < 40 else None


def _refuse(row: int, reason: str) -> NoReturn:
    raise ValueError(f"row {row} {reason}, so it is a summary and no pair; delete the summary rows")
