"""Find the header of a sheet: one row or two, under any titles."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, groupby, islice
from typing import Any, NamedTuple

from .cells import bare, is_value, text_of
from .mentions import mentions
from .names import LABELS, Columns, Heading, choose, meaning, role_of
from .sheets import Rows

MOST_TITLE_ROWS = 100

# A number gone wrong, as a spreadsheet or a typist leaves it. A range such as 0-100 is a unit.
_SPOILT = re.compile(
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

    def is_complete(self) -> bool:
        """Whether every needed column is there."""
        return not (self.columns.missing or self.unknown)

    def merit(self) -> tuple[bool, int]:
        """The higher, the likelier that this is the header."""
        return self.is_complete(), len(self.columns.places)


def fingerprint(cells: Sequence[Any]) -> tuple[str, ...]:
    """What two rows share if they are the same title or header."""
    texts = [bare(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def find_header(rows: Rows, option: Mapping[str, str]) -> Header:
    """The first row, or pair of rows, that has every needed column, or else the nearest miss."""
    best = Header(0, 0, choose([], {}), list(option.values()))
    upper: list[str] = []
    seen: dict[int, list[str]] = {}
    # If numbers name every column, any row would pass for the header: it is the one above the data.
    numbered = _read(0, 0, [], [], option)
    for number, cells in enumerate(islice(rows, MOST_TITLE_ROWS + 1), 1):
        lower = [text_of(cell) for cell in cells]
        if numbered.is_complete() and _is_data(lower, numbered):
            headings = upper if len(upper) > max(numbered.columns.places.values()) else []
            best = _read(number - 1, len(headings or lower), headings, headings, option)
            break
        if len(best.columns.places) > 3 and _is_data(lower, best):
            break  # the nearest miss was the header
        seen[number] = lower
        for headings in () if numbered.is_complete() else _readings(upper, lower):
            best = max(
                best, _read(number, len(headings), headings, lower, option), key=Header.merit
            )
        upper = lower if any(lower) else upper
        if best.is_complete():
            break
    if best.is_complete() and not numbered.is_complete():
        below = enumerate(([*map(text_of, cells)] for cells in rows), best.row + 1)
        number, lower = next(((number, cells) for number, cells in below if any(cells)), (0, []))
        if _is_units(lower, best) and fingerprint(lower) not in map(fingerprint, seen.values()):
            seen[number], best = lower, best._replace(units=number)
    above = frozenset(map(fingerprint, seen.values()))
    return best._replace(above=above, illuminants=mentions(seen, best.row))


def _is_units(cells: Sequence[str], header: Header) -> bool:
    """Whether there are words or signs where the numbers belong, and no number."""
    places = (at for name, at in header.columns.places.items() if name not in LABELS)
    texts = [cells[place] for place in places if place < len(cells)]
    return any(texts) and not any(is_value(text) or _SPOILT.fullmatch(text) for text in texts)


def _is_data(cells: Sequence[str], header: Header) -> bool:
    places = header.columns.places.values()
    return 2 * sum(is_value(cells[place]) for place in places if place < len(cells)) > len(places)


def _readings(upper: list[str], lower: list[str]) -> Iterator[list[str]]:
    """The headings if `lower` is the whole header, and then if `upper` is part of it."""
    yield lower
    roles = [key for key, _ in groupby(cell for cell in upper if role_of(cell))]
    if len(roles) < 2 and not any(role_of(cell) for cell in lower):
        return
    width = max(len(upper), len(lower))
    upper, lower = ([*row, *[""] * (width - len(row))] for row in (upper, lower))

    def joined(tops: Sequence[str]) -> list[str]:
        both = (f"{top} {cell}" for top, cell in zip(tops, lower, strict=True))
        return [
            text if cell and not isinstance(meaning(cell), str) else cell or top
            for text, top, cell in zip(both, upper, lower, strict=True)
        ]

    # A merged cell is saved in the first of its columns.
    merged = [""] * width
    for place, cell in enumerate(upper):
        merged[place] = cell or merged[place - 1]
    yield joined(merged)

    # Centred over their columns or split by spaces, the upper words keep only their order.
    channels = [
        i for i, x in enumerate(map(meaning, lower)) if isinstance(x, Heading) and not x.role
    ]
    if len(channels) == 3 * len(roles):
        tops = dict(zip(channels, chain.from_iterable([role] * 3 for role in roles), strict=True))
        yield joined([tops.get(place, "") for place in range(width)])


def _read(
    row: int, width: int, headings: Sequence[str], lower: Sequence[str], option: Mapping[str, str]
) -> Header:
    named, unknown, twice = {}, [], []
    for name, wanted in option.items():
        places = [int(wanted) - 1] if wanted.isdecimal() else _find(wanted, headings, lower)
        if wanted and (not places or places[0] < 0):
            unknown.append(wanted)
        twice += [wanted] * (len(places) > 1)
        named[name] = places[0] if places else -1
    # A column that groups the pairs may have a meaning of its own too.
    group = named.pop("group", -1)
    columns = choose([meaning(text) if len(text) < 40 else None for text in headings], named)
    if group >= 0:
        columns.places["group"] = group
    columns.twice.extend(twice)
    return Header(row, width, columns, unknown)


def _find(wanted: str, headings: Sequence[str], lower: Sequence[str]) -> list[int]:
    """The columns with this heading: as it is typed, or failing that, more loosely."""
    for form in (str, bare, lambda text: bare(text).lower()):
        for texts in (headings, lower):
            if wanted and (places := [i for i, x in enumerate(texts) if form(x) == form(wanted)]):
                return places
    return []
