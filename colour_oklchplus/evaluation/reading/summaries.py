"""Refuse rows that sum up other rows. They hold numbers, but they are no pairs.

Most are recognised by a caption such as Mean or Total. The rest hold the mean, sum, standard
deviation or count of the rows above or below them. A word such as Max, SD or Std is read as a name
if it has a number, as in "Std 1", or if it is in a column of names, unless only the last row has
it. A caption over its own value, in a column with no other numbers, is a note beside the pairs. No
row is dropped unasked, because a wrong guess would lose a real pair.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np

from ..._engine.hints import Floats
from .cells import is_value, text_of

_SUMMARY_WORDS = (
    "mean|average|avg|median|(sub)?total|sum|summary|stdevp?|stddev|standard(deviation|error)"
    "|variance|mittelwert|summe|gesamt|moyenne|somme|promedio|média|gemiddelde|среднее|итого"
    "|平均值?|平均値|合計|合计|평균|합계"
)
# These may also be a sample's name, or an observer's.
_AMBIGUOUS_WORDS = "min(imum)?|max(imum)?|sd|std|sem?|cv|var|range|count|rms"
_CAPTION = re.compile(
    rf"(grand|overall|group|column)?((?P<sure>{_SUMMARY_WORDS})|{_AMBIGUOUS_WORDS})(s|values?)?(n|(of)?all)?"
)
_NUMBERED_NAME = re.compile(rf"({_AMBIGUOUS_WORDS})[\W_]*\d[\W\d_]*", re.IGNORECASE)  # as "Std 1"
# Captions are looked for in this many spare columns at the left, and in the last.
CAPTION_COLUMNS = 4
# The chance, in a whole file, that a real pair matches the statistics of the others by accident.
FALSE_ALARM_RATE = 1e-3


@dataclass
class _SpareColumn:
    """What a column holds that gives no number of a pair."""

    captions: dict[str, list[int]] = field(default_factory=dict)
    """The rows of each caption."""
    has_other_words: bool = False
    over_numbers: set[int] = field(default_factory=set)
    """The rows of words that have a number under them, as "Mean" has its value."""
    has_other_numbers: bool = False


class Captions:
    """Watches the columns where a caption such as "Mean" would stand."""

    def __init__(self, width: int, numeric: Sequence[int]) -> None:
        spare = [place for place in range(width) if place not in numeric]
        self.columns = {place: _SpareColumn() for place in {*spare[:CAPTION_COLUMNS], *spare[-1:]}}
        self.previous_row = 0
        self.previous_cells: Sequence[Any] | None = None

    def is_rest_of_note(self, cells: Sequence[Any], used: Iterable[int]) -> bool:
        """Whether a row holds nothing but the values of captions in the row above."""
        filled = {place for place, cell in enumerate(cells) if text_of(cell)}
        are_values = all(is_value(cells[x]) and _caption(self._above(x)) for x in filled)
        return are_values and filled.isdisjoint(used)

    def _above(self, place: int) -> str:
        cells = self.previous_cells or ()
        return text_of(cells[place]) if place < len(cells) else ""

    def note(self, row: int, cells: Sequence[Any]) -> None:
        """Look at one row."""
        for place, column in self.columns.items():
            text = text_of(cells[place]) if place < len(cells) else ""
            if not text:
                continue
            if not is_value(text):
                if _caption(text):
                    column.captions.setdefault(text, []).append(row)
                else:
                    column.has_other_words = True
            elif not column.has_other_numbers:
                above = self._above(place)
                if above and not is_value(above):
                    column.over_numbers.add(self.previous_row)
                elif self.previous_cells is not None:  # The first may be its heading's value.
                    column.has_other_numbers = True
        self.previous_row, self.previous_cells = row, cells

    def refuse(self, rows: Sequence[int]) -> None:
        """Raise for the first row with a summary's caption.

        In a column of names, an ambiguous word is a name too, unless only the last row has it.
        """
        suspects = []
        for column in self.columns.values():
            are_all_captioned = sum(map(len, column.captions.values())) == len(rows)
            has_names = column.has_other_words or are_all_captioned
            notes = set() if column.has_other_numbers else column.over_numbers
            for text, captioned in column.captions.items():
                at = [row for row in captioned if row not in notes]
                if not at or len(at) == len(rows):  # or every pair is a mean, as of its observers
                    continue
                match = _caption(text)
                if (match and match["sure"]) or not has_names or at == [rows[-1]]:
                    suspects.append((at[0], f"is captioned {text!r}"))
        if suspects:
            _refuse(*min(suspects), remedy="clear that caption")


def refuse_statistics(columns: Sequence[Floats], rows: Sequence[int]) -> None:
    """Raise for a row that holds the mean, sum, deviation or count of the rows on one side.

    A row must hold the same statistic in every column. The chances that it does so by accident are
    multiplied over the columns, and it is refused if their product is small enough.
    """
    has_two_before = np.arange(len(rows)) >= 2
    for side, order in (("above", slice(None)), ("below", slice(None, None, -1))):
        chances: dict[str, Any] = {}
        for column in columns:
            with np.errstate(all="ignore"):
                for name, chance in _chances_of_accident(column[order]).items():
                    chances[name] = chances.get(name, 1.0) * chance
        for name, chance in chances.items():
            found = has_two_before & (chance * len(rows) < FALSE_ALARM_RATE)
            if found.any():
                row = rows[order][int(found.argmax())]
                remedy = "move it and any repeats of it to just under the first of the other pairs"
                _refuse(row, f"holds the {name} of the rows {side} it", remedy)


def _chances_of_accident(values: Floats) -> dict[str, Floats]:
    """For each statistic, the chance that a value matches that of all before it by accident.

    It is infinite where the value does not match, to its last digit.
    """
    count = np.arange(len(values), dtype=float)
    shifted = values - values[0]  # so that the variance does not cancel
    total = np.cumsum(shifted) - shifted
    squares = np.cumsum(shifted**2) - shifted**2
    mean = total / count + values[0]
    deviation = np.sqrt(np.maximum(squares - total**2 / count, 0) / (count - 1))
    statistics = {
        "mean": [mean],
        "sum": [mean * count],
        "standard deviation": [deviation, deviation * np.sqrt(1 - 1 / count)],
        "count": [count],
    }
    step = _last_digit(values)
    # A value that the other rows all share is no evidence; one far from them is.
    chance = np.minimum(step / (deviation + np.abs(values - mean)), 1)
    chances = {}
    for name, forms in statistics.items():
        matches = np.any([np.abs(values - form) <= 0.5001 * step for form in forms], axis=0)
        chances[name] = np.where(matches, chance, np.inf)
    return chances


def _last_digit(values: Floats) -> Floats:
    """The place value of each number's last digit, from 1 down to a millionth."""
    step = np.full(len(values), 1e-6)
    for digits in range(5, -1, -1):
        step[np.abs(values - values.round(digits)) < 1e-9] = 10.0**-digits
    return step


def _caption(text: str) -> re.Match[str] | None:
    if len(text) >= 40 or _NUMBERED_NAME.fullmatch(text):
        return None
    return _CAPTION.fullmatch(re.sub(r"[\W\d_]", "", text.lower()))


def _refuse(row: int, reason: str, remedy: str) -> NoReturn:
    """`remedy` is the way to keep the row."""
    raise ValueError(
        f"row {row} {reason}, so it seems to be a summary; delete the summary rows, or if it is a "
        f"pair, {remedy}"
    )
