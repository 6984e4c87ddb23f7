"""What having `fast` costs or gains a whole script, with Numba's cache cold and warm."""

import json
import os
import subprocess
import sys
import tempfile

import numpy as np
from timing import row, table

SCRIPT = """
import sys, time, numpy as np, colour_oklchplus
height, width, pairs = map(int, sys.argv[1:])
a, b = np.random.default_rng(0).integers(0, 256, (2, height, width, 3), np.uint8)
start, times = time.perf_counter(), []
for _ in range(pairs):
    colour_oklchplus.delta_E_Oklchplus(a, b, colourspace="sRGB")
    times.append(time.perf_counter() - start)
print(times)
"""
# For each size of frame, the length of a loop that goes on well past the switch to Numba.
LOOPS = {(1080, 1920): 100, (480, 640): 600}


def elapsed(height, width, pairs, **settings):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OKLCHPLUS_")}
    command = [sys.executable, "-c", SCRIPT, str(height), str(width), str(pairs)]
    return json.loads(subprocess.check_output(command, env=environment | settings))


def startup(share, rounds):
    """`share` shrinks the frames."""
    table("Pairs of frames", "Empty cache", "Filled cache")
    for (height, width), length in LOOPS.items():
        loop, runs = (max(1, int(height * share)), width, length), []
        for _ in range(min(rounds, 2)):
            with tempfile.TemporaryDirectory() as folder:
                cases = [{"OKLCHPLUS_NUMBA": "0"}, *[{"NUMBA_CACHE_DIR": folder}] * 2]
                runs.append([elapsed(*loop, **case) for case in cases])
        alone, *others = np.min(runs, axis=0)
        ratios = others / alone
        row(f"{length} at {width}×{height}", *(f"{x:.1f}" for x in ratios[:, -1]))
        row(f"the worst number at {width}×{height}", *(f"{x:.1f}" for x in ratios.max(axis=1)))
