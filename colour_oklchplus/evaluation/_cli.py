"""The command `oklchplus-eval`."""

import argparse
import errno
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from oklchplus import __version__
from oklchplus._parameters import PRESETS

from . import Report, fit, paper, read_pairs, score
from .reading.parameters import read_parameters
from .reading.sheets import MOST_BYTES
from .reading.table import MOST_PAIRS


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        return _report(_parser().parse_args(argv))
    except BrokenPipeError:  # The reader, such as `head`, has what it wants.
        # Python flushes both streams once more as it exits.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return 0


def _report(arguments: argparse.Namespace) -> int:
    """Print the report or the error, and return the exit status."""
    try:
        report = _run(arguments)
    except BrokenPipeError:
        raise
    except (ImportError, OSError, ValueError) as error:
        _print(" ".join(["oklchplus-eval: error:", *str(error).splitlines()]), sys.stderr)
        return 1
    text = json.dumps(report, indent=2, allow_nan=False) if arguments.json else str(report)
    # A group's name may be beyond the console's code page.
    encoding = sys.stdout.encoding or "utf-8"
    _print(text.encode(encoding, "backslashreplace").decode(encoding), sys.stdout)
    return 0


def _run(arguments: argparse.Namespace) -> Report:
    if arguments.command == "paper":
        return paper(arguments.figures, _progress)
    parameters = None
    if (saved := getattr(arguments, "parameters", None)) is not None:
        with _errors_of(saved):
            parameters = read_parameters(saved)
    with _errors_of(arguments.file):
        pairs = read_pairs(
            arguments.file,
            illuminant=arguments.illuminant,
            xyz_scale=arguments.xyz_scale,
            sheet=arguments.sheet,
            columns=",".join(arguments.columns) if arguments.columns else None,
            by=getattr(arguments, "by", None),
        )
        if arguments.command == "score":
            return score(pairs, parameters=parameters)
        return fit(pairs, _progress, preset=arguments.preset)


@contextmanager
def _errors_of(file: str) -> Iterator[None]:
    """Put the name of a file before the message of any ValueError."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from error


def _progress(step: str) -> None:
    _print(f"{step}...", sys.stderr)


def _print(text: str, stream: TextIO) -> None:
    """Print at once. A closed pipe raises BrokenPipeError, on Windows too, which reports EINVAL."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        raise


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="oklchplus-eval", description="Check Oklch+ against its paper, or on your own data."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in {
        "paper": "compute the paper's results again, and what it leaves out",
        "score": "rank colour difference formulas on your pairs",
        "fit": "refit alpha, n and sigma on your pairs",
    }.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--json", action="store_true", help="print unrounded numbers as JSON")
        if name == "paper":
            command.add_argument("--figures", metavar="DIR", help="draw the figures in DIR")
            continue
        command.add_argument(
            "file",
            metavar="FILE",
            help="CSV, TSV or xlsx with the columns L1,a1,b1,L2,a2,b2,dV or the like in XYZ, xyY, "
            "LCh, RGB or hex, and optionally X0,Y0,Z0 or illuminant, weight and centre; "
            f"up to {MOST_PAIRS:,} pairs and {MOST_BYTES // 10**6} MB",
        )
        command.add_argument(
            "--illuminant",
            metavar="WHITE",
            help="the white, if the file has none: D50, D65/10, x,y or X,Y,Z (default: D65)",
        )
        command.add_argument(
            "--xyz-scale", type=int, choices=(1, 100), help="the Y of white in the XYZ columns"
        )
        command.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
        command.add_argument(
            "--columns",
            action="append",
            metavar="NAME=COLUMN,...",
            help="which column is which, by heading or number, as in L1=Lstd,a1=3,dV=rating",
        )
        if name == "score":
            command.add_argument(
                "--by", metavar="COLUMN", help="score each group in this column apart"
            )
            command.add_argument(
                "--parameters", metavar="FILE", help="also score the refit that fit --json wrote"
            )
        else:
            command.add_argument(
                "--preset",
                choices=PRESETS,
                default="paper",
                help="the preset to refit, keeping its toe or flare (default: paper)",
            )
    return parser
