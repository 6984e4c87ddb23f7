"""Results: nested dictionaries of unrounded numbers that print as tables."""

import textwrap
from collections.abc import Callable, Collection
from typing import Any

Rows = dict[str, dict[str, Any]]
Cells = Collection[tuple[str, str]]
Progress = Callable[[str], object]

FITTED_NOTE = "A * marks a figure on data that the formula was fitted to, wholly or in part."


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

    def add(
        self, name: str, title: str, rows: Rows, note: str = "", digits: int = 2, fitted: Cells = ()
    ) -> None:
        """Store and show a table. `fitted` has the row and column of figures on training data."""
        self[name] = rows
        fitted = [(row, column) for row, column in fitted if rows.get(row, {}).get(column)]
        if fitted:
            self.setdefault("on_training_data", {})[name] = [list(cell) for cell in fitted]
            note = f"{note} {FITTED_NOTE}".strip()
        self.show(title, rows, note, digits, fitted)

    def show(
        self, title: str, rows: Rows, note: str = "", digits: int = 2, fitted: Cells = ()
    ) -> None:
        """Show a table that is stored elsewhere."""
        self._text += [title, _table(rows, digits, fitted), _wrap(note)]

    def add_line(self, name: str, line: str) -> None:
        """Store and show a sentence."""
        self[name] = line
        self.show_line(line)

    def show_line(self, line: str) -> None:
        """Show a sentence that is stored elsewhere."""
        self._text.append(_wrap(line))

    def add_list(self, name: str, title: str, lines: list[str]) -> None:
        """Store and show lines that are not to be wrapped."""
        self[name] = lines
        self._text.append("\n  ".join([_wrap(title), *lines]))

    def __str__(self) -> str:
        return "\n\n".join(filter(None, self._text))


def _wrap(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def _table(rows: Rows, digits: int, fitted: Cells) -> str:
    """A table that reads well in a terminal and is also Markdown.

    Any published figures of a row are in a second row below it.
    """
    columns = list({column: None for row in rows.values() for column in row})
    lines = [["", *map(_heading, columns)]]
    for name, row in rows.items():
        line = [name]
        for column in columns:
            mark = "*" if (name, column) in fitted else ""
            line.append(_cell(row.get(column), digits, mark))
        lines.append(line)
        published = [_published(row.get(column), digits) for column in columns]
        if any(published):
            lines.append([f"{name}, published", *published])
    widths = [max(3, *map(len, cells)) for cells in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def _heading(column: str) -> str:
    """A column's key in plain words. The keys themselves are released, and cannot change."""
    if column.startswith("less "):
        return f"STRESS minus {column.removeprefix('less ')}'s"
    return "interval of the difference" if column == "its interval" else column


def _cell(value: Any, digits: int, mark: str = "") -> str:
    """The text for an interval, our figure `beside` the paper's, a number, or anything else."""
    if isinstance(value, list):
        return " to ".join(_cell(end, digits) for end in value)
    if isinstance(value, dict):
        return _cell(value["computed"], digits, mark)
    if isinstance(value, float):
        return f"{value:z.{digits}f}{mark}"
    return "" if value is None else str(value)


def _published(value: Any, digits: int) -> str:
    """The text for the paper's figure in a cell, or "" if it has none."""
    if not isinstance(value, dict) or value["published"] is None:
        return ""
    figure = value["published"]
    if round(figure, 2) != figure:  # The paper's C_th has three decimal places.
        return str(figure)
    return _cell(figure, min(digits, 2))  # This restores the paper's trailing zeros.
