"""This project's environment variables. They are read at each call."""

import os


def own_setting(name: str, least: int) -> int | None:
    """One of our variables as a whole number, or None if it is not set."""
    text = os.environ.get(name, "").strip()
    if not text:
        return None
    if not text.isdecimal() or int(text) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but it is {text!r}.")
    return int(text)
