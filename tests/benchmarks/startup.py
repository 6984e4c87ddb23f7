"""What having `fast` costs a short script, and how soon a loop gains from it."""

import json
import os
import subprocess
import sys
import tempfile

import numpy as np
from timing import row, table

SCRIPT = """
import sys, time, numpy as np, colour_oklchplus
rows, frames = map(int, sys.argv[1:])
a, b = np.random.default_rng(0).integers(0, 256, (2, rows, 1920, 3), np.uint8)
times = [time.perf_counter()]
for _ in range(frames):
    colour_oklchplus.delta_E_Oklchplus(a, b, colourspace="sRGB")
    times.append(time.perf_counter())
print(np.diff(times).tolist())
"""
FRAMES = 5


def startup(rows, rounds):
    def run(frames, **settings):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("OKLCHPLUS_")}
        command = [sys.executable, "-c", SCRIPT, str(rows), str(frames)]
        return json.loads(subprocess.check_output(command, env=environment | settings))

    with tempfile.TemporaryDirectory() as used, tempfile.TemporaryDirectory() as unused:
        loops = [run(FRAMES, NUMBA_CACHE_DIR=used) for _ in range(2)]
        cases = [{"OKLCHPLUS_NUMBA": "0"}, {"NUMBA_CACHE_DIR": unused}, {"NUMBA_CACHE_DIR": used}]
        alone, *single = np.min([[run(1, **x)[0] for x in cases] for _ in range(rounds)], axis=0)

    table(
        "Time with `fast`, over NumPy's for one pair of frames",
        "one pair, then exit",
        *(f"loop, pair {number}" for number in range(1, FRAMES + 1)),
    )
    for name, once, loop in zip(["cold cache", "warm cache"], single, loops, strict=True):
        row(name, *(f"{time / alone:.2f}" for time in [once, *loop]))
