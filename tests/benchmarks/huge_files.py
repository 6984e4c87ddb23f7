"""How long `oklchplus-eval` takes to refuse a huge file, and its peak memory. For Linux.

The peer is the same command on the manual's sample, most of whose time goes into imports.
"""

import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import openpyxl
from timing import ratio, row, table

MAIN = "import sys; from colour_oklchplus.evaluation._cli import main; sys.exit(main())"
SAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "synthetic-pairs.csv"
TEXT = SAMPLE.read_text()


def write_workbook(path):
    book = openpyxl.Workbook()
    for line in [*TEXT.splitlines(), "1"]:
        book.active.append(line.split(","))
    book.save(plain := path.with_name("plain.xlsx"))
    last = f'<row r="{book.active.max_row}"'.encode()
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(last, b'<row r="2000000000"'))


def in_pieces(start, piece, count):
    """A writer that holds little at a time, as a child's peak memory starts at its parent's."""

    def write(path):
        with path.open("w") as file:
            file.writelines([start, *[piece] * count])

    return write


FILES = {
    "a cell in row 2,000,000,000": write_workbook,
    "a cell of 30,000 digits": in_pieces(TEXT, "1" * 30_000 + "x", 1),
    "200 rows of 20,000 numbers": in_pieces("", "12.5," * 20_000 + "\n", 200),
    "one line of 48 MB": in_pieces("", "1," * 24_000, 1000),
    "45 million empty lines": in_pieces(TEXT, "\n" * 45_000, 1000),
    "200 rows of 2,000 numbers": in_pieces("", "".join(f"{i}.5," for i in range(2000)) + "\n", 200),
}


def cost_of(path):
    """The seconds, the peak megabytes and the error output of one run."""
    start = time.perf_counter()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", MAIN, "score", path], **streams) as process:
        error = process.stderr.read().decode()
        usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - start, usage.ru_maxrss / 1000, error


def main():
    usual_seconds, usual_megabytes, _ = min(cost_of(SAMPLE) for _ in range(2))
    table("File", "Seconds", "Time over the sample's", "Peak MB", "Memory over the sample's")
    with tempfile.TemporaryDirectory() as folder:
        for name, write in FILES.items():
            write(path := Path(folder, "pairs"))
            seconds, megabytes, error = cost_of(path)
            assert error.count("\n") == 1, error
            times, sizes = ratio(seconds / usual_seconds), ratio(megabytes / usual_megabytes)
            row(name, f"{seconds:.1f}", times, f"{megabytes:.0f}", sizes)


if __name__ == "__main__":
    main()
