"""What a column's heading means, and which columns of a header make up the pairs."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..._input.headings import bare
from .cells import is_value
from .escapes import without_escapes


def _both(*channels: str) -> tuple[str, ...]:
    """The names of these channels for the first colour, and then for the second."""
    return tuple(channel + side for side in "12" for channel in channels)


# In order of preference, for a file that has several.
LAYOUTS = {
    "CIE Lab": _both("L", "a", "b"),
    "XYZ": _both("X", "Y", "Z"),
    "xyY": _both("x", "y", "Y"),
    "CIE LCh": _both("L", "C", "h"),
    "8-bit sRGB": _both("R", "G", "B"),
    "hex sRGB": _both("hex"),
}
WHITE_XYZ, WHITE_xy = ("X0", "Y0", "Z0"), ("x0", "y0")
LABELS = ("illuminant", "observer", "centre", "group")
ALL = {name for layout in LAYOUTS.values() for name in layout}
ALL |= {*WHITE_XYZ, *WHITE_xy, "dV", "weight", "illuminant", "observer", "centre"}

# A longer cell is a sentence, and is not tried as a heading.
LONGEST_HEADING = 39

NO_COLUMN = -1
"""The place of a name for which the user chose no column, or one that is not there."""

_WORDS = {
    # A code page without Δ gets "?" in its place.
    "dV": "dv|δv|∆v|deltav|[?]v|visualdifference",
    "weight": "weights?",
    "illuminant": "ill(um|uminant)?(name|/obs|/observer)?|lightsource|white(point)?",
    "observer": "(cie|std|standard)?observer(angle)?|obs",
    "centre": "(colou?r)?cent(re|er)(id|no|name)?",
}
# Words that say whose channel a column is. "r" is the first colour, or if that is there, the white.
_ROLES = {
    "1": "(sample|colou?r|stimulus)?1",
    "2": "(sample|colou?r|stimulus)?2",
    "first": "standard|std|target",
    "second": "sample|smp|spl|batch|test|trial",
    "r": "r|ref|reference",
    "0": "0|n|w|wp|(ref|reference)?white(point|ref)?|ill|illum|illuminant",
}
_ROLE = "|".join(_ROLES.values())
_CHANNEL = "hex|[ch](?:ab)?|[labxyzrg]"
_HEADING = re.compile(
    rf"(?P<channel>{_CHANNEL})(?P<role>{_ROLE})?|(?P<role_first>{_ROLE})(?P<channel_last>{_CHANNEL})?",
    re.IGNORECASE,
)
# As in "L*(D65)".
UNDER = re.compile(
    r"\(\s*(?:D\d\d|FL?\d\d?|[AC])\s*+(?:[/,]\s*(?:2|10)\s*+°?)?\s*\)", re.IGNORECASE
)


class Heading(NamedTuple):
    """A channel as it was spelt, and whose it is. Either may be missing."""

    channel: str
    role: str


class Columns(NamedTuple):
    """The nearest layout, the place of each column to read, and what is wrong, if anything."""

    layout: str
    places: dict[str, int]
    missing: list[str]
    twice: list[str]


@lru_cache(maxsize=4096)
def meaning(text: str) -> Heading | str | None:
    """A channel's heading, one of the `_WORDS`, or None."""
    if not _may_be_heading(text):
        return None
    text = bare(UNDER.sub("", without_escapes(text)))
    for name, pattern in _WORDS.items():
        if re.fullmatch(pattern, text.lower()):
            return name
    if not (match := _HEADING.fullmatch(text)):
        return None
    channel = match["channel"] or match["channel_last"] or ""
    channel = "hex" if channel.lower() == "hex" else channel[:1]
    return Heading(channel, role_of(match["role"] or match["role_first"] or ""))


def role_of(text: str) -> str:
    """The role that a word such as "Standard" names, or ""."""
    if not _may_be_heading(text):
        return ""
    text = bare(without_escapes(text)).lower()
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, text)), "")


def _may_be_heading(text: str) -> bool:
    """False for an empty cell, a sentence, and a number that is longer than a role such as "1."."""
    return 0 < len(text) <= LONGEST_HEADING and (len(text) <= 2 or not is_value(text))


def choose(meanings: Sequence[Heading | str | None], named: Mapping[str, int]) -> Columns:
    """Choose the layout that lacks the fewest columns, and find the place of each column to read.

    `meanings` has one entry for each heading. `named` has the places that the user gave.
    """
    found = _spellings([None if i in named.values() else x for i, x in enumerate(meanings)])
    colours = {name for name in named if name[-1] in "12"}
    layouts = {key: names for key, names in LAYOUTS.items() if colours <= set(names)}
    exact = [names for names in layouts.values() if all(name in found for name in names)]

    def places_of(name: str, layout: Sequence[str]) -> list[int]:
        """The columns that have this name."""
        if name in named:
            return [] if named[name] == NO_COLUMN else [named[name]]
        if name in found:
            return found[name]
        # Letter case counts only where it must: between x and X, y and Y, or b and B.
        other_case = name.swapcase()
        if any(other_case in names for names in (layout, *exact)):
            return []
        return found.get(other_case, [])

    def missing(names: Sequence[str]) -> list[str]:
        return [name for name in names if not places_of(name, names)]

    layout = min(layouts, key=lambda key: len(missing(layouts[key])) / len(layouts[key]))
    needed: list[Sequence[str]] = [layouts[layout], ["dV"]]
    white = _white_columns(found.keys() | named.keys())
    if len(missing(white)) < len(white):  # With one of its columns, a white needs all of them.
        needed.append(white)
    optional = [name for name in ("weight", *LABELS) if places_of(name, ())]
    places = {name: places_of(name, names) for names in (*needed, optional) for name in names}
    if len(places.get("observer", ())) > 1:  # a person's, and the CIE's
        del places["observer"]
    return Columns(
        layout,
        {name: at[0] for name, at in places.items() if at},
        [name for name, at in places.items() if not at],
        [name for name, at in places.items() if len(at) > 1],
    )


def _white_columns(present: set[str]) -> Sequence[str]:
    """The columns that would give the white: xyY, xy, or else XYZ in either letter case."""
    if not {"x0", "y0"} <= present or "X0" in present:
        return WHITE_XYZ
    if "Y0" in present:
        return (*WHITE_xy, "Y0")
    return WHITE_XYZ if "z0" in present else WHITE_xy


def _spellings(meanings: Sequence[Heading | str | None]) -> dict[str, list[int]]:
    """The places of each name, with a channel in the letter case that the file gives it."""
    roles = Counter(x.role for x in meanings if isinstance(x, Heading) and x.channel)
    sides = {"0": "0", "1": "1", "2": "2"}  # the digit that each role gives to a name
    if roles["r"] > 1:  # a lone "Yr" is a year
        sides["r"] = "0"
    if not (roles["1"] and roles["2"]) and roles["second"]:
        sides |= {"first": "1", "second": "2"}
        if not roles["first"]:
            sides["r"] = "1"
    found: dict[str, list[int]] = {}
    for place, item in enumerate(meanings):
        if isinstance(item, str):
            found.setdefault(item, []).append(place)
        elif item and item.channel and item.role in sides:
            found.setdefault(item.channel + sides[item.role], []).append(place)
    return found


def parse_option(columns: str | Mapping[str, str | int] | None) -> dict[str, str]:
    """The option `--columns`, as the heading or number of the column for each of our names."""
    if columns is None or isinstance(columns, Mapping):
        items = [(str(name), "=", str(column)) for name, column in (columns or {}).items()]
    else:
        items = [item.partition("=") for item in re.split(r",(?=\s*\w+\s*=)", columns)]
    option = {}
    for name, sign, column in items:
        name = name.strip().replace("center", "centre")
        alike = [name] if name in ALL else [x for x in ALL if x.lower() == name.lower()]
        if not sign or len(alike) != 1 or alike[0] in option:
            raise ValueError(
                "--columns must be like L1=Lstd,a1=3,dV=rating: each of our names once, with a "
                f"heading or a column's number; got {name + sign + column!r}"
            )
        option[alike[0]] = column.strip()
    colours = {name for name in option if name[-1] in "12"}
    if not any(colours <= set(names) for names in LAYOUTS.values()):
        raise ValueError(f"--columns mixes kinds of colour: {', '.join(sorted(colours))}")
    return option
