"""When Numba loads, and how it behaves with threads, forks and an unwritable install."""

import importlib.util
import os
import shutil
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus
from colour_oklchplus._engine import backend
from colour_oklchplus._engine.encoding import Encoding, Operand
from oklchplus import FLARE, PAPER
from tests.support import ROOT, close, python

from .oracle import delta_E, sample

needs_numba = pytest.mark.skipif(
    not importlib.util.find_spec("numba"), reason="the extra 'fast' is not installed"
)


@pytest.fixture(autouse=True)
def _allowed(monkeypatch):
    monkeypatch.delenv("OKLCHPLUS_NUMBA")


# Oklab (1, σ, 0) is Oklab+ (1, 0.5, 0), so its distance from white is one half.
PRELUDE = """
import sys, numpy as np, colour_oklchplus
from colour_oklchplus._engine import backend
def check(count=300_000):
    a = np.tile([1, 0.34, 0], (count, 1))
    result = colour_oklchplus.delta_E_Oklchplus(a, [1, 0, 0], colourspace="Oklab")
    assert np.abs(result - 0.5).max() < 1e-12
def load():
    backend.LOADING = backend.COMPILING = 0
    check()
def entries():
    return getattr(sys.modules.get("colour_oklchplus._engine.numba.kernel"), "_entries", {})
def stats(direction="forward"):
    return entries()[direction, np.float64].stats
"""


@pytest.fixture
def loads(monkeypatch):
    """The tasks that would have been compiled, in a process where that costs a little."""
    found = []
    state = {
        "LOADING": 1000,
        "COMPILING": 10_000,
        "_work": Counter(),
        "_kernels": {},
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


@needs_numba
def test_a_cold_cache_is_seen_without_Numba_and_a_warm_one_is_loaded(tmp_path):
    loop = PRELUDE + "for _ in range(40): check(1_000_000)\n"
    assert python(loop + "print('numba' in sys.modules)", NUMBA_CACHE_DIR=str(tmp_path)) == "False"
    code = "print(colour_oklchplus.warm_up(), len(entries())); check(99); print(len(backend._work))"
    assert python(PRELUDE + code).split() == ["True", "5", "0"]
    assert python(loop + "print(len(entries()), len(stats().cache_hits))") == "2 1"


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
    print(colour_oklchplus.warm_up(), len(caught), all("uses NumPy" in str(x) for x in caught))
"""
    assert python(PRELUDE + code, cwd=tmp_path) == f"False {count} True"


@needs_numba
def test_Numba_with_its_compiler_off():
    code = "import pytest\nwith pytest.warns(match='uses NumPy'): load()\nprint(entries())"
    assert python(PRELUDE + code, NUMBA_DISABLE_JIT="1") == "{}"


@needs_numba
def test_a_thread_that_outlives_the_main_thread():
    code = """
import threading
def late():
    threading.main_thread().join()
    load()
    print(bool(entries()))
threading.Thread(target=late).start()
"""
    assert python(PRELUDE + code) == "True"


@pytest.fixture
def install(tmp_path):
    """A copy of the packages, which a process started in it imports."""
    for name in ("oklchplus", "colour_oklchplus"):
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, tmp_path / "site" / name, ignore=ignore)
    return tmp_path / "site"


@needs_numba
def test_nowhere_to_write_a_cache(install, tmp_path):
    """A file stands where the cache folder would go, which stops root too."""
    (blocker := tmp_path / "blocker").touch()
    code = PRELUDE + "load(); print(stats().cache_path)"
    assert python(code, cwd=install, NUMBA_CACHE_DIR=str(blocker)) == "None"
    assert not list(install.rglob("*.nb?"))


@needs_numba
@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is Linux's")
def test_an_upgrade_or_damage_never_runs_old_machine_code(install, tmp_path):
    code = """
was_warm = backend.is_warm("inverse", np.float64)
backend.LOADING = backend.COMPILING = 0
beyond = colour_oklchplus.Oklabplus_to_Oklab([[0.5, 2, 0]] * 99)[0]
print(int(was_warm), len(stats("inverse").cache_hits), *beyond[:2])
"""

    def run():
        cache = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / "cache")}
        return [float(word) for word in python(PRELUDE + code, cwd=install, **cache).split()]

    def edit(name, old, new):
        text = (install / name).read_text(encoding="utf-8")
        assert old in text
        (install / name).write_text(text.replace(old, new), encoding="utf-8")

    L = 0.5 ** (1 / 0.73)
    close(run(), [0, 0, L, 100])
    edit("oklchplus/_formula.py", "CHROMA_CEILING = 100.0", "CHROMA_CEILING = 50.0")
    close(run(), [0, 0, L, 50])
    edit("colour_oklchplus/_engine/numba/series.py", "rest * scale + scale", "scale + scale")
    close(run(), [0, 0, 1, 50])
    for file in (tmp_path / "cache" / "oklchplus").rglob("*.nbc"):
        file.write_bytes(b"damaged")
    close(run(), [0, 0, 1, 50])
    close(run(), [1, 1, 1, 50])
    assert not list(install.rglob("*.nb?"))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_fork_during_and_after_use():
    code = """
import multiprocessing, threading, time
def child():
    process = multiprocessing.get_context("fork").Process(target=load, daemon=True)
    process.start()
    process.join(60)
    print(process.exitcode)
thread = threading.Thread(target=load)
thread.start()
while thread.is_alive() and "numba" not in sys.modules:
    time.sleep(0.001)
child()
thread.join()
child()
"""
    assert python(PRELUDE + code).split() == ["0", "0"]


@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
def test_calls_from_several_threads(path):
    a = np.tile(sample((1000,)), (210, 1))
    jobs = [(np.roll(a, shift, 0), p) for shift in (1, 2, 3) for p in (PAPER, FLARE)]
    expected = [delta_E(a, b, parameters=p) for b, p in jobs]
    with ThreadPoolExecutor(6) as pool:
        close(list(pool.map(lambda job: delta_E(a, job[0], parameters=job[1]), jobs)), expected, 0)


@pytest.mark.parametrize("path", ["numba"], indirect=True)
@pytest.mark.parametrize(("limit", "expected"), [("1", 1), ("3", 3), ("", 4), ("64", 4)])
def test_thread_limit(path, monkeypatch, limit, expected):
    from colour_oklchplus._engine.numba import kernel

    monkeypatch.setattr(kernel, "CORES", 4)
    monkeypatch.setenv("OKLCHPLUS_THREADS", limit)
    large, small = (
        backend.choose("forward", n, [Operand(np.zeros(3), Encoding())], None) for n in (10**7, 99)
    )
    assert (large.kernel, large.threads, small.threads) == (kernel, expected, 1)


@pytest.mark.parametrize(
    ("name", "value"),
    [("OKLCHPLUS_THREADS", "0"), ("OKLCHPLUS_THREADS", "two"), ("OKLCHPLUS_NUMBA", "off")],
)
def test_bad_setting(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ValueError, match=name):
        delta_E(*sample((2, 99)))


@needs_numba
@pytest.mark.parametrize(
    ("F", "reach", "rtol"), [(np.float64, 1020, 2e-15), (np.float32, 124, 1e-6)]
)
def test_elementary_functions(F, reach, rtol):
    import numba

    from colour_oklchplus._engine.numba.series import cbrt, exp2, exp2m1, log2, log2p1

    table = numba.njit(lambda xs, ys: [(cbrt(-x), log2(x), exp2(y)) for x, y in zip(xs, ys)])  # noqa: B905
    powers = np.random.default_rng(0).uniform(-reach, reach, 20000).astype(F)
    exact = np.exp2(powers, dtype=float)
    x = exact.astype(F)
    expected = np.transpose([np.cbrt(-x, dtype=float), np.log2(x, dtype=float), exact])
    np.testing.assert_allclose(table(x, powers), expected, rtol=rtol)

    near_zero = numba.njit(lambda xs: [(log2p1(x), exp2m1(x)) for x in xs])
    x = np.logspace(-reach / 5, 0.5, 20000).astype(F).astype(float)
    expected = np.transpose([np.log1p(x) / np.log(2), np.expm1(x * np.log(2))])
    np.testing.assert_allclose(near_zero(x.astype(F)), expected, rtol=rtol)
