"""Find the header of a sheet: one row or two, under any titles."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

from ..._input.headings import bare
from .cells import CellRows, is_value, text_of
from .escapes import has_escapes
from .mentions import mentions
from .names import LABELS, NO_COLUMN, Columns, Heading, choose, meaning, role_of

MOST_TITLE_ROWS = 100

# A cell that was meant as a number: a spreadsheet's error, or a typing mistake. This leaves out a
# range such as 0-100, which belongs in a row of units.
_MALFORMED_NUMBER = re.compile(
    r"#N/A|#.*[!?]|-?(nan|inf)|[<>~≈'+−-]*[.,]?\d(?!\d*\s*([-–…]|\.\.|to)).*", re.IGNORECASE
)


class Header(NamedTuple):
    """The header's last row, numbered from 1, and what stands in it and above it."""

    row: int
    width: int
    columns: Columns
    unknown: list[str]
    """The headings that the user named, and that are not there."""
    units: int = 0
    """The row of units under it, if there is one."""
    above: frozenset[tuple[str, ...]] = frozenset()
    """These rows may come again further down, as at the top of each printed page."""
    illuminants: Mapping[str, int] = {}
    """Each illuminant that a title or heading mentions but no column gives, with its row."""
    titles: Mapping[int, str] = {}
    """The text of each row above it, and of any row of units, by number."""
    has_other_encoding: bool = False
    """Whether an incomplete header may be due to that."""

    def is_complete(self) -> bool:
        """Whether every needed column is there."""
        return not (self.columns.missing or self.unknown)

    def completeness(self) -> tuple[bool, int]:
        """The key to rank candidates for the header: complete ones first, then by columns found."""
        return self.is_complete(), len(self.columns.places)


def normalised(cells: Sequence[Any]) -> tuple[str, ...]:
    """A row's texts without punctuation or empty cells at the end, to recognise a repeat."""
    texts = [bare(text_of(cell)) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def find_header(rows: CellRows, option: Mapping[str, str]) -> Header:
    """The first row, or pair of rows, that has every needed column, or else the nearest miss.

    `option` has the columns that the user named.
    """
    texts = (list(map(text_of, cells)) for cells in rows)
    numbered_rows = enumerate(texts, 1)
    by_number = _interpret(0, 0, [], [], option)
    if by_number.is_complete():
        header, seen = _row_above_data(numbered_rows, by_number, option)
    else:
        header, seen = _most_complete_row(numbered_rows, option)
        if header.is_complete():
            number, cells = next((row for row in numbered_rows if any(row[1])), (0, []))
            if _is_units(cells, header) and normalised(cells) not in map(normalised, seen.values()):
                seen[number] = cells
                header = header._replace(units=number)
    if not header.is_complete():
        near = [seen.get(header.row - 1, []), seen.get(header.row, [])]
        text = "".join(map("".join, near if header.columns.places else seen.values()))
        # UTF-16 or UTF-32 that no byte order mark announces is full of zeros.
        return header._replace(has_other_encoding=has_escapes(text) or "\0" in text)
    above = frozenset(map(normalised, seen.values()))
    titles = {
        number: " ".join(filter(None, cells))
        for number, cells in seen.items()
        if number != header.row and any(cells)
    }
    return header._replace(above=above, illuminants=mentions(seen, header.row), titles=titles)


def _most_complete_row(
    rows: Iterator[tuple[int, list[str]]], option: Mapping[str, str]
) -> tuple[Header, dict[int, list[str]]]:
    """Search for a header by its headings. Return it, and the rows that were read, by number."""
    best, seen = _no_header(option), {}
    upper: list[str] = []
    for number, lower in islice(rows, MOST_TITLE_ROWS + 1):
        if len(best.columns.places) > 3 and _is_data(lower, best):
            break  # The nearest miss was the header.
        seen[number] = lower
        for headings in _possible_headings(upper, lower):
            candidate = _interpret(number, len(headings), headings, lower, option)
            best = max(best, candidate, key=Header.completeness)
        if best.is_complete():
            break
        if any(lower):
            upper = lower
    return best, seen


def _row_above_data(
    rows: Iterator[tuple[int, list[str]]], by_number: Header, option: Mapping[str, str]
) -> tuple[Header, dict[int, list[str]]]:
    """The same, if the user gave every column by number, so that any row would do as a header."""
    seen: dict[int, list[str]] = {}
    upper: list[str] = []
    for number, cells in islice(rows, MOST_TITLE_ROWS + 1):
        if _is_data(cells, by_number):
            is_wide_enough = len(upper) > max(by_number.columns.places.values())
            headings = upper if is_wide_enough else []
            return _interpret(number - 1, len(headings or cells), headings, headings, option), seen
        seen[number] = cells
        if any(cells):
            upper = cells
    return _no_header(option), seen


def _no_header(option: Mapping[str, str]) -> Header:
    return Header(0, 0, choose([], {}), list(option.values()))


def _is_units(cells: Sequence[str], header: Header) -> bool:
    """Whether there are words or signs where the numbers belong, and no number."""
    places = (at for name, at in header.columns.places.items() if name not in LABELS)
    texts = [cells[place] for place in places if place < len(cells)]
    return any(texts) and not any(
        is_value(text) or _MALFORMED_NUMBER.fullmatch(text) for text in texts
    )


def _is_data(cells: Sequence[str], header: Header) -> bool:
    """Whether most of the header's columns have a value in this row."""
    places = header.columns.places.values()
    return 2 * sum(is_value(cells[place]) for place in places if place < len(cells)) > len(places)


def _possible_headings(upper: list[str], lower: list[str]) -> Iterator[list[str]]:
    """The headings if `lower` is the whole header, and then if `upper` is part of it."""
    yield lower
    roles = [key for key, _ in groupby(cell for cell in upper if role_of(cell))]
    if len(roles) < 2 and not any(role_of(cell) for cell in lower):
        return
    width = max(len(upper), len(lower))
    upper = upper + [""] * (width - len(upper))
    lower = lower + [""] * (width - len(lower))

    # A merged cell is saved in the first of its columns.
    merged = [""] * width
    for place, cell in enumerate(upper):
        merged[place] = cell or merged[place - 1]
    yield _joined(merged, lower)

    # Centred over their columns or split by spaces, the upper words keep only their order.
    channels = []
    for place, heading in enumerate(map(meaning, lower)):
        if isinstance(heading, Heading) and not heading.role:
            channels.append(place)
    if len(channels) == 3 * len(roles):
        in_order = [""] * width
        for count, place in enumerate(channels):
            in_order[place] = roles[count // 3]
        yield _joined(in_order, lower)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """One heading for each column of two rows. One such as "dV" stands without the upper word."""
    headings = []
    for top, cell in zip(upper, lower, strict=True):
        if not cell:
            headings.append(top)
        elif isinstance(meaning(cell), str):
            headings.append(cell)
        else:
            headings.append(f"{top} {cell}")
    return headings


def _interpret(
    row: int, width: int, headings: Sequence[str], lower: Sequence[str], option: Mapping[str, str]
) -> Header:
    """The header that these headings make, with the columns that the user named in `option`."""
    named, unknown, ambiguous = {}, [], []
    for name, wanted in option.items():
        places = [int(wanted) - 1] if wanted.isdecimal() else _find(wanted, headings, lower)
        named[name] = places[0] if places else NO_COLUMN
        if wanted and named[name] == NO_COLUMN:
            unknown.append(wanted)
        if len(places) > 1:
            ambiguous.append(wanted)
    # A column that groups the pairs may have a meaning of its own too.
    group = named.pop("group", NO_COLUMN)
    columns = choose(list(map(meaning, headings)), named)
    if group != NO_COLUMN:
        columns.places["group"] = group
    columns.twice.extend(ambiguous)
    return Header(row, width, columns, unknown)


def _find(wanted: str, headings: Sequence[str], lower: Sequence[str]) -> list[int]:
    """The columns with this heading: as it is typed, or failing that, more loosely."""
    if not wanted:
        return []
    for form in (str, bare, lambda text: bare(text).lower()):
        for texts in (headings, lower):
            places = [place for place, text in enumerate(texts) if form(text) == form(wanted)]
            if places:
                return places
    return []
