"""Illuminants that a file mentions outside its columns: in titles, headings or a row of units.

No set of patterns can know every wording, so do not add to these. For all other wordings, the
report quotes the titles whenever the white is the default.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

from .escapes import without_escapes
from .names import UNDER, Heading, meaning

_OBSERVER = r"\s*[/,]\s*(?:2|10)(?![0-9])"
_LABEL = (
    r"(?<![a-z])(?:ill(?:um(?:inants?)?)?|light\W?(?:source|box|booth)|lamp|lichtart"
    r"|white\W?point|reference white)(?![a-z])"
)
# No other word of a heading looks like these.
_ANYWHERE = re.compile(
    rf"(?<![a-z0-9])(D65\s*[/,]\s*10|I?D[5-9][035]|TL\W?8[34]|CWF|(?:[AC]|FL?\d\d?){_OBSERVER})(?!\d)"
    rf"|(?:{_LABEL}|illumination)\W+(?:CIE\s*)?([ABCE]|FL?\d\d?)\b",
    re.IGNORECASE,
)
# These may also head a column of something else, so they count in titles only.
_IN_TITLES = re.compile(
    r"(?<![a-z0-9])(FL?[ -]?(?:0?[1-9]|1[0-2])|U3[05]|HP[1-5]|LED-(?:B|BH|RGB|V)\d"
    r"|(?!650)\d{4} ?K|tungsten|incandescent|^[AC]$)(?![a-z0-9])",
    re.IGNORECASE,
)
_LABELLED = re.compile(rf"{_LABEL}(?:\W*obs\w*)?\W*(.*)", re.IGNORECASE)
_WHITE_WORD = re.compile("white(?!ness)|illum(?!inance)", re.IGNORECASE)


def mentions(rows: Mapping[int, Sequence[str]], header: int) -> dict[str, int]:
    """Each illuminant with its row. All of `rows` are titles, but the one numbered `header`."""
    found: dict[str, int] = {}
    rows = {number: list(map(without_escapes, cells)) for number, cells in rows.items()}
    titles = {number: " ".join(cells).strip() for number, cells in rows.items() if number != header}
    for number, cells in rows.items():
        matches = [
            *_ANYWHERE.finditer(" ".join(cells)),
            *_IN_TITLES.finditer(titles.get(number, "")),
        ]
        names = [match[match.lastindex or 0] for match in matches]
        for name in (*names, *_in_headings(cells)):
            found.setdefault("".join(name.upper().split()).replace(",", "/"), number)
    if not found:  # Whatever follows a word such as "Illuminant" counts as a name.
        for number, title in titles.items():
            match = _LABELLED.search(title)
            if match and match[1]:
                found[repr(match[1][:40])] = number
    # Several headings that speak of white in a way we do not know are likely its X, Y and Z.
    unknown = [
        text for text in rows.get(header, ()) if _WHITE_WORD.search(text) and not meaning(text)
    ]
    if len(unknown) > 1:
        found[repr(unknown[0])] = header
    return found


def _in_headings(cells: Sequence[str]) -> Iterator[str]:
    """The illuminants in headings such as "L*(D65)"."""
    for cell in cells:
        if (match := UNDER.search(cell)) and ("*" in cell or isinstance(meaning(cell), Heading)):
            yield match[0].strip("() °")
