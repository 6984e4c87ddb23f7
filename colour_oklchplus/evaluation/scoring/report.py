"""Results: nested dictionaries of unrounded numbers that print as tables."""

import textwrap
from collections.abc import Callable
from typing import Any

Rows = dict[str, dict[str, Any]]
Progress = Callable[[str], object]


def beside(computed: float, published: float | None) -> dict[str, float | None]:
    """A cell that holds a computed figure and the paper's."""
    return {"computed": computed, "published": published}


class Report(dict[str, Any]):
    """Tables by name, each as `report[table][row][column]`. It is what `--json` prints.

    `str(report)` gives the readable tables.
    """

    def __init__(self) -> None:
        super().__init__()
        self._text: list[str] = []

    def add(self, name: str, title: str, rows: Rows, note: str = "", digits: int = 2) -> None:
        self[name] = rows
        self._text += [
            title,
            _table(rows, digits),
            textwrap.fill(note, 100, break_on_hyphens=False),
        ]

    def add_line(self, name: str, line: str) -> None:
        self[name] = line
        self._text.append(line)

    def __str__(self) -> str:
        return "\n\n".join(filter(None, self._text))


def _table(rows: Rows, digits: int) -> str:
    """A table that reads well in a terminal and is also Markdown."""
    columns = list({column: None for row in rows.values() for column in row})
    lines = [["", *columns]]
    lines += [[name, *(_cell(row.get(c), digits) for c in columns)] for name, row in rows.items()]
    widths = [max(3, *map(len, cells)) for cells in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def _cell(value: Any, digits: int) -> str:
    if isinstance(value, dict):
        computed, published = _cell(value["computed"], digits), value["published"]
        if published is None:
            return computed
        # Two places restore the paper's trailing zeros; its C_th has three.
        shown = _cell(published, min(digits, 2)) if round(published, 2) == published else published
        return f"{computed} [{shown}]"
    if isinstance(value, float):
        return f"{value:.{digits}f}"
    return "" if value is None else str(value)
