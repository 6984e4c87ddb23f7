"""How many threads a call uses, and that their number changes nothing but its speed."""

import os
import sys
import threading
import time
from functools import partial

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine.arrays import backend
from colour_oklchplus._engine.arrays.kernels import numpy_kernel
from colour_oklchplus._engine.arrays.kernels.protocol import ArrayOperand, ForwardSteps
from colour_oklchplus._engine.arrays.threads import run
from oklchplus import PAPER
from tests.colour_oklchplus.oracle import delta_E, expected_Oklabplus, sample
from tests.support import PRESETS_BY_NAME, close, python

from ..support import each_kernel

COUNT = 210_000  # enough for two threads


def chosen_threads(count=10**7):
    operand = ArrayOperand(np.zeros(3), ForwardSteps())
    return backend.choose(count, [operand], PAPER, None).threads


@each_kernel
@pytest.mark.parametrize(
    ("ours", "OpenMP", "cores", "on_NumPy", "on_Numba"),
    [
        ("", "", 3, 3, 3),
        ("", "", 64, 4, 6),
        ("", "1", 3, 1, 1),
        ("", " 2,1", 3, 2, 2),
        *(("", unreadable, 3, 3, 3) for unreadable in ("0", "-1", "two", "1.5", "²")),
        ("1", "2", 3, 1, 1),
        ("5", "1", 2, 4, 5),
    ],
)
def test_one_rule_for_both_kernels(path, monkeypatch, ours, OpenMP, cores, on_NumPy, on_Numba):
    if path == "numba":
        monkeypatch.setattr("colour_oklchplus._engine.arrays.kernels.numba.kernel.CORES", 6)
        monkeypatch.setattr(backend, "_loaded", {})
    monkeypatch.setenv("OKLCHPLUS_THREADS", ours)
    monkeypatch.setenv("OMP_NUM_THREADS", OpenMP)
    monkeypatch.setattr(os, "process_cpu_count", lambda: cores, raising=False)
    assert chosen_threads() == (on_Numba if path == "numba" else on_NumPy)
    assert chosen_threads(99) == 1


@pytest.mark.parametrize(
    ("functions", "expected"),
    [
        ({"process_cpu_count": 2, "sched_getaffinity": {0, 4, 5}, "cpu_count": 9}, 2),
        ({"process_cpu_count": None}, 1),
        ({"sched_getaffinity": {0, 4, 5}, "cpu_count": 9}, 3),
        ({"cpu_count": 3}, 3),
        ({"cpu_count": None}, 1),
    ],
)
def test_the_cores_on_each_system_and_Python(monkeypatch, functions, expected):
    for name in ("OKLCHPLUS_THREADS", "OMP_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)
    for name in ("process_cpu_count", "sched_getaffinity", "cpu_count"):
        monkeypatch.delattr(os, name, raising=False)
    for name, answer in functions.items():
        monkeypatch.setattr(os, name, lambda *_, answer=answer: answer, raising=False)
    assert chosen_threads() == expected


@pytest.mark.skipif(sys.version_info < (3, 13), reason="PYTHON_CPU_COUNT needs Python 3.13")
def test_Pythons_own_limit_is_heeded():
    code = """
        from colour_oklchplus._engine.arrays.threads import allowed_threads
        from oklchplus import PAPER
        print(allowed_threads(10**7, [], PAPER))
    """
    assert python(code, PYTHON_CPU_COUNT="37", OKLCHPLUS_THREADS="", OMP_NUM_THREADS="") == "37"


def test_NumPy_works_in_two_threads_at_once(monkeypatch):
    meeting, seen, distance = threading.Barrier(2, timeout=30), set(), numpy_kernel.distance

    def after_meeting(*arguments):
        if threading.get_ident() not in seen:
            seen.add(threading.get_ident())
            meeting.wait()
        return distance(*arguments)

    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    monkeypatch.setattr(numpy_kernel, "distance", after_meeting)
    assert not delta_E(*np.full((2, COUNT, 3), 50.0)).any()
    assert len(seen) == 2


def each(work):
    """A worker that calls `work` on each of its indexes."""
    return lambda indexes: [work(index) for index in indexes]


def test_an_error_in_any_thread_reaches_the_caller():
    for bad in range(4):
        with pytest.raises(ZeroDivisionError):
            run(each(lambda index, bad=bad: 1 / (index - bad)), iter(range(4)), 3)


def test_threads_share_the_blocks():
    meeting, done = threading.Barrier(3, timeout=30), []
    run(each(lambda index: (meeting.wait(), done.append(index))), iter(range(6)), 3)
    assert sorted(done) == [*range(6)]


def test_the_caller_works_alone_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    run((done := []).extend, iter(range(5)), 3)
    assert sorted(done) == [*range(5)]


@pytest.mark.parametrize("moment", ["starting", "working"])
def test_Ctrl_C_stops_every_thread(moment, monkeypatch):
    start, done, before = threading.Thread.start, [], threading.active_count()
    caller = threading.current_thread()

    def start_only_one(thread):
        if moment == "starting" and threading.active_count() > before:
            raise KeyboardInterrupt
        start(thread)

    def work(index):
        if threading.current_thread() is caller:
            raise KeyboardInterrupt
        done.append(index)
        time.sleep(0.01)

    monkeypatch.setattr(threading.Thread, "start", start_only_one)
    with pytest.raises(KeyboardInterrupt):
        run(each(work), iter(range(1000)), 3)
    assert threading.active_count() == before
    assert len(done) < 1000


def awkward(count):
    """sRGB with runs and single pixels of black, near black, grey, NaN and imaginary colours."""
    RGB = sample((count,), "sRGB")
    RGB[: count // 5] = RGB[::1001] = 0
    RGB[::1002] *= 1e-4
    RGB[::1003], RGB[count // 2], RGB[-9:] = 0.5, np.nan, [-0.2, 0.1, 0.9]
    return RGB


def vivid(RGB):
    return np.nan_to_num(RGB - [0, 0.5, 0.5]) * [1, 0.6, 0.6]


WORK = {
    "delta_E": lambda RGB, **o: delta_E(RGB, np.sqrt(RGB**2 / 2), colourspace="sRGB", **o),
    "parts": lambda RGB, **o: delta_E(100 * RGB, [50, 9, 9], additional_data=True, **o).dH,
    "forward": lambda RGB, **o: plus.RGB_to_Oklabplus(RGB, "Adobe RGB", **o),
    "chroma": lambda RGB, **o: plus.Oklabplus_to_RGB(vivid(RGB), gamut="chroma", **o),
    "nearest": lambda RGB, **o: plus.Oklabplus_to_RGB(vivid(RGB), gamut="nearest", **o),
}


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("parameters", PRESETS_BY_NAME)
@pytest.mark.parametrize("name", WORK)
def test_a_result_depends_neither_on_threads_nor_on_other_colours(
    name, parameters, dtype, monkeypatch
):
    monkeypatch.setattr("colour_oklchplus._engine.arrays.threads.COLOURS_PER_THREAD", 20_000)
    work, RGB = partial(WORK[name], parameters=parameters, dtype=dtype), awkward(70_000)
    monkeypatch.setenv("OKLCHPLUS_THREADS", "1")
    alone = work(RGB)
    monkeypatch.setenv("OKLCHPLUS_THREADS", "3")
    assert work(RGB).tobytes() == alone.tobytes()
    monkeypatch.setattr(backend, "MOST_COLOURS_FOR_REFERENCE", 0)
    ones_and_twos = [slice(start, start + 1 + start % 2) for start in range(20_100, 20_110)]
    for part in (*ones_and_twos, slice(20_100, 20_113), slice(None, None, 997), slice(-30, None)):
        assert work(RGB[part]).tobytes() == alone[part].tobytes()


@pytest.mark.parametrize(("scale", "white"), [("reference", 1), ("1", 1), ("100", 100)])
@pytest.mark.parametrize("space", ["ITU-R BT.2020", "RIMM RGB", "S-Gamut", "ECI RGB v2"])
def test_curves_that_switch_the_scale(space, scale, white, monkeypatch):
    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    RGB = 0.3 + 0.4 * sample((30,), "sRGB")
    XYZ = colour.RGB_to_XYZ(RGB, space, [0.3127, 0.329], "Bradford", apply_cctf_decoding=True)
    RGB, expected = np.tile([RGB, expected_Oklabplus(XYZ, "CIE XYZ")], (COUNT // 30, 1))
    with colour.domain_range_scale(scale):
        Lab = plus.RGB_to_Oklabplus(white * RGB, space)
        back = plus.Oklabplus_to_RGB(Lab, space)
        assert colour.get_domain_range_scale() == scale
    close(Lab / white, expected, 1e-11)
    close(back / white, RGB, 1e-9)
