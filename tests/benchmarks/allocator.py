"""What the setting of glibc's allocator in Dask's workers costs.

glibc reads it when a process starts. So this file is run twice as a script, and each of the two
processes times the calls that it is asked for.
"""

import os
import subprocess
import sys
import timeit
from functools import partial

import colour
import numpy as np
from timing import BACKENDS, on, ours, row, table

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus

DASKS_SETTING = {"MALLOC_TRIM_THRESHOLD_": "65536"}
ON_NUMPY = [name for name in BACKENDS if name.startswith("NumPy")]


def works(rows):
    """The calls by name. About half of the colours for the way back are out of gamut."""
    codes = np.random.default_rng(0).integers(0, 256, (2, rows, 1920, 3), np.uint8)
    Lab = np.ascontiguousarray(colour.XYZ_to_Lab(colour.sRGB_to_XYZ(codes / 255)))
    vivid = RGB_to_Oklabplus(codes[0], parameters="balanced") * [1, 1.1, 1.1]
    back = partial(Oklabplus_to_RGB, vivid, parameters="balanced")
    return {
        "Lab, float64": partial(ours, *Lab),
        "Lab, float32": partial(ours, *np.float32(Lab), dtype=np.float32),
        "uint8 sRGB": partial(ours, *codes, colourspace="sRGB"),
        "float BT.709": partial(ours, *codes / 255, colourspace="BT.709"),
        "`Oklabplus_to_RGB`": back,
        'the same, to uint8 by "chroma"': partial(back, gamut="chroma", dtype=np.uint8),
        'the same, to uint8 by "nearest"': partial(back, gamut="nearest", dtype=np.uint8),
    }


def serve(rows):
    calls = works(rows)
    for line in sys.stdin:
        work, backend = line.strip().split(";")
        print(timeit.timeit(on(backend, calls[work]), number=1), flush=True)


def start(rows, setting):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("MALLOC_")} | setting
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, __file__, str(rows)], env=environment, **pipes)


def seconds(process, work, backend):
    print(f"{work};{backend}", file=process.stdin, flush=True)
    return float(process.stdout.readline())


def allocator(rows, rounds):
    table("Time with Dask's setting over that without", *ON_NUMPY)
    with start(rows, {}) as plain, start(rows, DASKS_SETTING) as worker:
        for work in works(1):
            cells = []
            for backend in ON_NUMPY:
                turns = [
                    [seconds(x, work, backend) for x in (plain, worker)] for _ in range(rounds)
                ]
                without, with_setting = np.min(turns, axis=0)
                cells.append(f"{with_setting / without:.1f}")
            row(work, *cells)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
