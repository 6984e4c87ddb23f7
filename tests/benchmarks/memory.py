"""Memory beyond the result, and how time grows."""

import os
import tracemalloc
from functools import partial

import colour
import numpy as np
from timing import BACKENDS, best_times, ours, row, table

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus


def extra_megabytes(function):
    tracemalloc.start()
    result = function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - result.nbytes) / 1e6


def memory(codes, Lab, rounds):
    backends = [name for name in BACKENDS if "2 threads" in name]
    table(
        "MB beyond the result", *(f"{x}: {n}" for x in backends for n in ("1 frame", "10 frames"))
    )
    sRGB = partial(ours, colourspace="sRGB")
    to_uint8 = partial(Oklabplus_to_RGB, dtype=np.uint8)
    vivid = RGB_to_Oklabplus(codes[0]) * [1, 1.03, 1.03]
    cases = {
        "float64": (ours, *Lab),
        "uint8 sRGB": (sRGB, *codes),
        "uint8 RGBA": (partial(sRGB, background=[1, 1, 1]), *codes[..., [0, 1, 2, 0]]),
        "one colour against an image": (ours, Lab[0], Lab[1, 0, 0]),
        "`RGB_to_Oklabplus`": (RGB_to_Oklabplus, codes[0]),
        "`Oklabplus_to_RGB`": (Oklabplus_to_RGB, RGB_to_Oklabplus(codes[0])),
        'the same, to uint8 by "chroma"': (partial(to_uint8, gamut="chroma"), vivid),
        'the same, to uint8 by "nearest"': (partial(to_uint8, gamut="nearest"), vivid),
    }
    growth = {}
    for case, (function, *small) in cases.items():
        large = [np.tile(x, (10, 1, 1)) if x.ndim > 1 else x for x in small]
        calls = [partial(function, *arrays) for arrays in (small, large)]
        cells = []
        for name in backends:
            os.environ.update(BACKENDS[name])
            cells += [f"{extra_megabytes(call):.1f}" for call in calls]
            if case == "float64":
                small_time, large_time = best_times(calls, rounds)
                growth[name] = large_time / small_time
        row(case, *cells)
    print(f'\n"CIE 2000" on 1 frame: {extra_megabytes(partial(colour.delta_E, *Lab)):.0f} MB.')
    print(
        "Time for 10 frames over 1:",
        "; ".join(f"{x:.1f} with {n}" for n, x in growth.items()) + ".",
    )
