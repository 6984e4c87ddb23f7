"""When Numba loads, and how it behaves with threads, forks and an unwritable install."""

import json
import os
import textwrap
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus
from colour_oklchplus._engine.arrays import backend
from oklchplus import FLARE, PAPER
from tests.colour_oklchplus.oracle import delta_E, sample
from tests.support import close, python

from ..support import PRELUDE, needs_numba


@pytest.fixture(autouse=True)
def _allowed(monkeypatch):
    monkeypatch.delenv("OKLCHPLUS_NUMBA")


@pytest.fixture
def loads(monkeypatch):
    """The tasks that would have been compiled, in a process where that costs a little."""
    found = []
    state = {
        "LOADING_COST": 1000,
        "COMPILING_COST": 10_000,
        "_work": Counter(),
        "_loaded": {},
        "_failures": [],
    }
    for name, value in {**state, "_load": found.append, "_is_warm": lambda *_: True}.items():
        monkeypatch.setattr(backend, name, value)
    return found


@pytest.mark.parametrize(
    ("is_warm", "dtype", "calls"),
    [(True, np.float64, 5), (False, np.float64, 50), (True, np.float32, 10)],
)
def test_NumPy_serves_until_its_work_would_have_paid(loads, monkeypatch, is_warm, dtype, calls):
    monkeypatch.setattr(backend, "_is_warm", lambda *_: is_warm)
    a, b = sample((2, 100))
    for _ in range(calls):
        assert loads == []
        delta_E(a, b, dtype=dtype)
    assert loads == [("forward", dtype)]


@pytest.mark.parametrize(("threads", "calls"), [("1", 2), ("2", 4)])
def test_work_on_two_threads_counts_as_half(loads, monkeypatch, threads, calls):
    monkeypatch.setenv("OKLCHPLUS_THREADS", threads)
    monkeypatch.setattr("colour_oklchplus._engine.arrays.threads.COLOURS_PER_THREAD", 100)
    a, b = sample((2, 250))
    for _ in range(calls):
        assert loads == []
        delta_E(a, b)
    assert loads == [("forward", np.float64)]


def test_each_kind_of_work_pays_for_itself(loads):
    Lab = RGB_to_Oklabplus(sample((900,), "sRGB"))
    Oklabplus_to_RGB(Lab)
    assert loads == []
    Oklabplus_to_RGB(Lab)
    assert loads == [("inverse", np.float64)]


def test_work_that_Numba_would_not_speed_up_does_not_count(loads):
    frame, polar = np.zeros((400, 3), np.uint8), sample((400,), "Oklch")
    for _ in range(9):
        delta_E(frame, frame, colourspace="sRGB")
        delta_E(polar, polar, colourspace="Oklch")
    assert loads == []


def test_other_threads_do_not_wait_for_the_compiler(loads):
    with ThreadPoolExecutor(1) as pool, backend._loading:
        assert pool.submit(delta_E, *sample((2, 999))).result(30).shape == (999,)
    assert loads == []


def test_switched_off(loads, monkeypatch):
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "0")
    delta_E(*sample((2, 9999)))
    assert backend.warm_up() is False
    assert loads == []


def facts(code, **options):
    """Run code after the prelude, and return the values that it passed to `report`, by name."""
    return json.loads(python(PRELUDE + textwrap.dedent(code), **options))


LONG_LOOP = "for _ in range(60): check(1_000_000)\n"  # enough to load Numba, but not to compile


@needs_numba
def test_a_cold_cache_is_seen_without_Numba_and_a_warm_one_is_loaded(tmp_path):
    code = LONG_LOOP + "report(imported_Numba='numba' in sys.modules)"
    assert facts(code, NUMBA_CACHE_DIR=str(tmp_path)) == {"imported_Numba": False}

    warmed = facts("""
        uses_Numba = colour_oklchplus.warm_up()
        check(99)
        report(uses_Numba=uses_Numba, loaded=names(), tasks_on_NumPy=len(backend._work))
    """)
    tasks = ["forward float32", "forward float64", "inverse float32", "inverse float64"]
    assert warmed == {"uses_Numba": True, "loaded": ["differ uint8", *tasks], "tasks_on_NumPy": 0}

    looped = facts(LONG_LOOP + "report(loaded=names(), cache_hits=len(stats().cache_hits))")
    assert looped == {"loaded": ["differ uint8", "forward float64"], "cache_hits": 1}


@pytest.mark.parametrize(
    ("error", "count"),
    [("ModuleNotFoundError(name='numba')", 0), ("OSError('Could not load libllvmlite.so')", 1)],
)
def test_a_missing_Numba_is_silent_and_a_broken_one_warns_once(error, count, tmp_path):
    (tmp_path / "numba.py").write_text(f"raise {error}")
    code = """
import warnings
with warnings.catch_warnings(record=True, action="always") as caught:
    load(), load()
    report(uses_Numba=colour_oklchplus.warm_up(), warnings=[str(x.message) for x in caught])
"""
    found = facts(code, cwd=tmp_path)
    assert (found["uses_Numba"], len(found["warnings"])) == (False, count)
    assert all("uses NumPy" in warning for warning in found["warnings"])


@needs_numba
def test_Numba_with_its_compiler_off():
    code = "import pytest\nwith pytest.warns(match='uses NumPy'): load()\nreport(loaded=names())"
    assert facts(code, NUMBA_DISABLE_JIT="1") == {"loaded": []}


@needs_numba
def test_a_thread_that_outlives_the_main_thread():
    code = """
import threading
def late():
    threading.main_thread().join()
    load()
    report(has_loaded=bool(entries()))
threading.Thread(target=late).start()
"""
    assert facts(code) == {"has_loaded": True}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_fork_during_and_after_use():
    code = """
import multiprocessing, threading, time
def child():
    process = multiprocessing.get_context("fork").Process(target=load, daemon=True)
    process.start()
    process.join(60)
    return process.exitcode
thread = threading.Thread(target=load)
thread.start()
while thread.is_alive() and "numba" not in sys.modules:
    time.sleep(0.001)
during = child()
thread.join()
report(status_while_loading=during, status_afterwards=child())
"""
    assert facts(code) == {"status_while_loading": 0, "status_afterwards": 0}


@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
def test_calls_from_several_threads(path):
    a = np.tile(sample((1000,)), (210, 1))
    jobs = [(np.roll(a, shift, 0), p) for shift in (1, 2, 3) for p in (PAPER, FLARE)]
    expected = [delta_E(a, b, parameters=p) for b, p in jobs]
    with ThreadPoolExecutor(6) as pool:
        close(list(pool.map(lambda job: delta_E(a, job[0], parameters=job[1]), jobs)), expected, 0)


@pytest.mark.parametrize(
    ("name", "value"),
    [("OKLCHPLUS_THREADS", "0"), ("OKLCHPLUS_THREADS", "two"), ("OKLCHPLUS_NUMBA", "off")],
)
def test_bad_setting(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ValueError, match=name):
        delta_E(*sample((2, 99)))
