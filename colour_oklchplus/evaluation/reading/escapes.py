r"""Text in which each byte that is not UTF-8 stands as an escape, such as \xe4.

We guess no code page, as a wrong guess garbles names in silence. Numbers and headings are ASCII, so
a file in any code page is still read, and its escapes keep names that differ apart.
"""

import re

NO_BREAK_SPACE = r"\xa0"
"""As Windows' code pages of one byte have it."""
SAVE_AS_UTF_8 = "the file's encoding is not UTF-8, so save it as UTF-8"

_ESCAPE = r"\\x[89a-f][0-9a-f]"
# After an observer's number or the h of hue, such bytes are a degree sign. Big5's ends in an X.
_DEGREE_SIGN = re.compile(rf"(\b(?:2|10) ?|\b[hH](?:ab)?)(?:{_ESCAPE}){{1,2}}X?")
# In code pages of two bytes, the second may read as a letter. It must not join a name such as D50.
_UNKNOWN_CHARACTERS = re.compile(rf"(?:{_ESCAPE})++(?:[@-~](?=D\d\d))?")


def has_escapes(text: str) -> bool:
    """Whether some bytes of the text could not be decoded."""
    return re.search(_ESCAPE, text) is not None


def wholly_escaped(name: str) -> str:
    """A name that is not UTF-8 with an escape for every byte, also where some decoded by chance.

    Those may be invisible, or control characters, and dropping them would make two names one.
    """
    if re.search(rf"{_ESCAPE}|[\x80-\x9f]", name):
        return name.encode().decode("ascii", "backslashreplace")
    return name


def without_escapes(text: str) -> str:
    """The text for recognising a heading or a white, to which an escape's digits do not belong."""
    if "\\" not in text:
        return text
    text = _DEGREE_SIGN.sub(r"\1°", text.replace(NO_BREAK_SPACE, " "))
    return _UNKNOWN_CHARACTERS.sub("\ufffd", text)
