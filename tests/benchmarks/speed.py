"""Print the tables of docs/performance.md. Needs the extras `fast` and `test`.

Each ratio is the peer's best time over ours, from turns taken alternately in this run.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from functools import partial
from importlib.metadata import version

import colour
import numpy as np
from scipy.spatial import KDTree
from skimage.color import deltaE_ciede2000, rgb2lab

from coloraide_oklchplus import Color
from colour_oklchplus import XYZ_to_Oklabplus
from oklchplus import FLARE, PAPER

BACKENDS = {
    "NumPy": {"OKLCHPLUS_NUMBA": "0"},
    "`fast`, 1 thread": {"OKLCHPLUS_NUMBA": "1", "OKLCHPLUS_THREADS": "1"},
    "`fast`, 2 threads": {"OKLCHPLUS_NUMBA": "1", "OKLCHPLUS_THREADS": "2"},
}
ours = partial(colour.delta_E, method="Oklch+")


def best_times(functions, rounds, calls=1):
    turns = [[timeit.timeit(f, number=calls) / calls for f in functions] for _ in range(rounds)]
    return np.min(turns, axis=0)


def table(*header):
    print()
    row(*header)
    row(*["---"] * len(header))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def speed(codes, Lab, rounds):
    def compare(work, peer_name, peer, function, calls=1):
        both = [partial(function, parameters=parameters) for parameters in (PAPER, FLARE)]
        times = best_times([peer, *both], rounds * (1 if calls == 1 else 8), calls)
        row(work, peer_name, *(f"{times[0] / time:.1f}×" for time in times[1:]))

    table("Work", "Peer", "Paper", "Flare")
    for name, settings in BACKENDS.items():
        os.environ.update(settings)
        compare(
            f"Lab frames, {name}", '"CIE 2000"', partial(colour.delta_E, *Lab), partial(ours, *Lab)
        )
    for name, settings in BACKENDS.items():
        os.environ.update(settings)
        compare(
            f"uint8 sRGB frames, {name}",
            "scikit-image",
            lambda: deltaE_ciede2000(*map(rgb2lab, codes)),
            partial(ours, *codes, colourspace="sRGB"),
        )
    XYZ = colour.Lab_to_XYZ(Lab[0])
    compare(
        "`XYZ_to_Oklabplus`, `fast`, 2 threads",
        "`XYZ_to_Oklab`",
        partial(colour.XYZ_to_Oklab, XYZ),
        partial(XYZ_to_Oklabplus, XYZ),
    )
    pair = Lab[:, 0, 0]
    compare(
        "One pair, colour-science",
        '"CIE 2000"',
        partial(colour.delta_E, *pair),
        partial(ours, *pair),
        200,
    )
    for space, peer in [("srgb", "2000"), ("srgb", "ok"), ("oklch", "2000"), ("lab-d65", "2000")]:
        first, second = (Color(text).convert(space) for text in ("#cc8833", "#4488dd"))
        distance = partial(first.delta_e, second)
        compare(
            f"One pair, ColorAide, held in `{space}`",
            f'"{peer}"',
            partial(distance, method=peer),
            partial(distance, method="oklchplus"),
            500,
        )

    colours, swatches = np.split(Lab.reshape(-1, 3)[:11_000], [10_000])

    def search(parameters):
        x, y = (XYZ_to_Oklabplus(colour.Lab_to_XYZ(Lab), parameters) for Lab in (colours, swatches))
        return KDTree(y).query(x)

    compare(
        "Nearest of 1,000 swatches for 10,000 colours, KD-tree",
        '"CIE 2000", all pairs',
        lambda: [
            colour.delta_E(part[:, None], swatches).argmin(1) for part in np.split(colours, 100)
        ],
        search,
    )


def extra_megabytes(function):
    tracemalloc.start()
    result = function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - result.nbytes) / 1e6


def memory(codes, Lab, rounds):
    table(
        "Memory beyond the result, MB",
        *(f"{name}: 1 frame, 10 frames" for name in list(BACKENDS)[::2]),
    )
    cases = {
        "float64": (*Lab, None),
        "float32": (*Lab.astype(np.float32), None),
        "uint8 sRGB": (*codes, "sRGB"),
        "one colour against an image": (Lab[0], Lab[1, 0, 0], None),
    }
    growth = {}
    for case, (a, b, colourspace) in cases.items():
        large = [np.tile(x, (10, 1, 1)) if x.ndim > 1 else x for x in (a, b)]
        calls = [partial(ours, *pair, colourspace=colourspace) for pair in ((a, b), large)]
        cells = []
        for name in list(BACKENDS)[::2]:
            os.environ.update(BACKENDS[name])
            cells.append(", ".join(f"{extra_megabytes(call):.1f}" for call in calls))
            if case == "float64":
                small_time, large_time = best_times(calls, rounds)
                growth[name] = large_time / small_time
        row(case, *cells)
    print(f'\n"CIE 2000" on 1 frame: {extra_megabytes(partial(colour.delta_E, *Lab)):.0f} MB.')
    print(
        "Time for 10 frames over 1:",
        "; ".join(f"{x:.1f} with {n}" for n, x in growth.items()) + ".",
    )


def first_call():
    code = (
        "import time, numpy as np, colour_oklchplus as p; a = np.full((1080, 1920, 3), 50.0);"
        "t = time.perf_counter(); p.delta_E_Oklchplus(a, a); print(time.perf_counter() - t)"
    )
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        cold, warm = (
            float(subprocess.check_output([sys.executable, "-c", code], env=environment))
            for _ in range(2)
        )
    print(f"First call with `fast`: {cold:.1f} s to compile, {warm:.1f} s from the cache.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1080, help="height of the 1920-wide frame")
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    packages = ["numpy", "numba", "colour-science", "coloraide", "scikit-image"]
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},")
    print(", ".join(f"{name} {version(name)}" for name in packages))

    codes = np.random.default_rng(0).integers(0, 256, (2, arguments.rows, 1920, 3), np.uint8)
    Lab = np.ascontiguousarray(colour.XYZ_to_Lab(colour.sRGB_to_XYZ(codes / 255)))
    speed(codes, Lab, arguments.rounds)
    memory(codes, Lab, arguments.rounds)
    first_call()


if __name__ == "__main__":
    main()
