"""The command `oklchplus-eval`."""

import argparse
import errno
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

from oklchplus import __version__
from oklchplus._parameters import PRESETS

from . import Report, fit, read_pairs, score
from .reading.limits import MOST_BYTES, MOST_PAIRS
from .reading.parameters import read_parameters
from .study.paper import reproduce

INTERRUPTED = 130  # the status that shells give for Ctrl-C


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        _run(_parser().parse_args(argv))
    except KeyboardInterrupt:
        _tell("oklchplus-eval: interrupted")
        return INTERRUPTED
    except (ImportError, OSError, ValueError) as error:
        _tell(" ".join(["oklchplus-eval: error:", *str(error).splitlines()]))
        return 1
    return 0


def _run(arguments: argparse.Namespace) -> None:
    if arguments.command != "paper":
        _print_report(_report_on_file(arguments), arguments.json)
        return
    report, draw_figures = reproduce(arguments.figures, _progress)
    _print_report(report, arguments.json)
    draw_figures()  # This comes last, so that its failure loses no report.


def _report_on_file(arguments: argparse.Namespace) -> Report:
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


def _print_report(report: Report, as_JSON: bool) -> None:
    if sys.stdout is None:
        raise OSError("the report cannot be written, as standard output is closed")
    text = json.dumps(report, indent=2, allow_nan=False) if as_JSON else str(report)
    # A group's name may be beyond the console's code page.
    encoding = sys.stdout.encoding or "utf-8"
    try:
        _print(text.encode(encoding, "backslashreplace").decode(encoding), sys.stdout)
    except OSError as error:
        # A reader such as `head` has closed the pipe, and has what it wants. Windows says EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OSError(f"the report cannot be written: {error}") from error


def _progress(step: str) -> None:
    _tell(f"{step}...")


def _tell(line: str) -> None:
    """Print to standard error. If nobody reads that, it is no reason to stop."""
    if sys.stderr is not None:  # Given None, `print` would write into the report.
        with suppress(OSError):
            _print(line, sys.stderr)


def _print(text: str, stream: TextIO) -> None:
    """Print at once. A stream that fails is sent nowhere, as Python flushes it again at exit."""
    try:
        print(text, file=stream, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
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
