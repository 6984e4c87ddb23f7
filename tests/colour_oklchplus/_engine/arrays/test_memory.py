"""How much memory a thread takes, and that it is not mapped afresh for each block."""

import platform
import threading
from functools import partial

import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine.arrays import blockwise
from colour_oklchplus._engine.arrays.kernels import numpy_kernel
from colour_oklchplus._engine.arrays.threads import run
from tests.colour_oklchplus.oracle import delta_E, sample
from tests.support import python

from ..support import each_kernel, traced


def outside_the_gamut(RGB):
    return RGB * [1, 0, 0] + [0, 0.45, 0.2]


def with_alpha(RGB):
    return RGB[..., [0, 1, 2, 0]]


def to_uint8(Lab, **options):
    return plus.Oklabplus_to_RGB(Lab, **options | {"dtype": "u1"})


def difference(a, **options):
    return delta_E(a, a, **{"colourspace": "sRGB", **options})


@each_kernel
@pytest.mark.parametrize("parameters", ["balanced", "flare"])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    ("prepare", "call", "megabytes"),
    [
        (np.copy, difference, 8),
        (partial(np.multiply, np.nan), difference, 8),
        (partial(np.multiply, 1e-5), difference, 8),
        (np.copy, lambda a, **o: difference(a, additional_data=True, **o).dE.base, 8),
        (with_alpha, partial(difference, colourspace="BT.2020", background="#fff"), 8),
        (outside_the_gamut, partial(plus.Oklabplus_to_RGB, gamut="chroma"), 8),
        (outside_the_gamut, partial(to_uint8, gamut="chroma"), 8),
        (outside_the_gamut, to_uint8, 16),
        (outside_the_gamut, partial(plus.Oklabplus_to_RGB, colourspace="BT.2020"), 8),
        (outside_the_gamut, partial(plus.Oklabplus_to_RGB, gamut="nearest"), 16),
    ],
)
def test_the_memory_of_one_thread(
    path, prepare, call, megabytes, dtype, order, parameters, monkeypatch
):
    """The blocks are those for two threads. Flare has the most temporaries, and smaller blocks."""
    monkeypatch.setattr(blockwise, "run", lambda work, indexes, _: run(work, indexes, 1))
    values = np.asarray(prepare(sample((256, 1024), "sRGB")), order=order)
    call = partial(call, parameters=parameters, dtype=dtype)
    call(values[0])  # This loads Numba.
    assert traced(partial(call, values))[0] < megabytes * 1e6


def test_a_workspace_belongs_to_one_thread_of_one_call(monkeypatch):
    owners, distance = {}, numpy_kernel.distance

    def spy(*arguments):
        owners.setdefault(arguments[-1], set()).add((call, threading.get_ident()))
        return distance(*arguments)

    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    monkeypatch.setattr(numpy_kernel, "distance", spy)
    for call in (1, 2):
        delta_E(*np.full((2, 600, 800, 3), 50.0), scalar=call)
    assert [len(each) for each in owners.values()] == [1] * len(set.union(*owners.values()))


on_glibc = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="this concerns only glibc")

# `mapped` gives the megabytes that a call touches for the first time, beyond its result.
COUNTING = """
import resource, numpy as np, colour_oklchplus as plus
def mapped(function, *arguments, **options):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    result = function(*arguments, **options)
    pages = resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before
    return (pages * resource.getpagesize() - result.nbytes) / 1e6
"""


@on_glibc
def test_a_difference_reuses_its_memory_with_the_setting_of_Dasks_workers():
    """With a new array for each step, these calls map 300 to 800 MB."""
    code = """
codes = np.random.default_rng(0).integers(0, 256, (2, 1_000_000, 3), np.uint8)
inputs = [("sRGB", codes), ("sRGB", codes / 255), ("CIE XYZ", codes / 255), ("CIE Lab", codes / 3)]
for space, (a, b) in inputs:
    for parameters in ("paper", "balanced"):
        for dtype in (np.float64, np.float32):
            options = {"colourspace": space, "parameters": parameters, "dtype": dtype}
            print(mapped(plus.delta_E_Oklchplus, a, b, **options))
"""
    printed = python(COUNTING + code, MALLOC_TRIM_THRESHOLD_="65536", OKLCHPLUS_THREADS="1")
    megabytes = [float(line) for line in printed.split()]
    assert len(megabytes) == 16
    assert max(megabytes) < 8


@on_glibc
def test_a_transfer_function_of_the_host_reuses_its_memory_in_a_new_process():
    code = """
RGB = np.broadcast_to([0.5, 0.6, 0.2], (2_000_000, 3))
print(mapped(plus.delta_E_Oklchplus, RGB, RGB, colourspace="BT.709"))
"""
    assert float(python(COUNTING + code, OKLCHPLUS_THREADS="1")) < 8
