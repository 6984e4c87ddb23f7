"""When Numba loads, and how it behaves with threads, forks and an unwritable install."""

import importlib.util
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from colour_oklchplus._encoding import Encoding
from colour_oklchplus._engine import backend
from oklchplus import FLARE, PAPER
from tests.support import ROOT, close, python

from .oracle import delta_E, sample

needs_numba = pytest.mark.skipif(
    not importlib.util.find_spec("numba"), reason="the extra 'fast' is not installed"
)

# Oklab (1, σ, 0) is Oklab+ (1, 0.5, 0), so its distance from white is one half.
PRELUDE = """
import sys, numpy as np, colour_oklchplus
def check(count=1_000_000):
    a = np.tile([1, 0.34, 0], (count, 1))
    result = colour_oklchplus.delta_E_Oklchplus(a, [1, 0, 0], colourspace="Oklab")
    assert np.abs(result - 0.5).max() < 1e-12
def kernel():
    return sys.modules.get("colour_oklchplus._engine.numba_kernel")
"""


@needs_numba
def test_loads_only_for_large_arrays_and_caches():
    code = PRELUDE + "check(100_000); assert 'numba' not in sys.modules; check()\n"
    python(code)
    assert python(code + "print(len(kernel()._distance.stats.cache_hits))") == "1"


def test_can_be_switched_off():
    code = PRELUDE + "check(); print('numba' in sys.modules)"
    assert python(code, OKLCHPLUS_NUMBA="0") == "False"


def test_without_numba():
    code = "import warnings; warnings.simplefilter('error'); sys.modules['numba'] = None\n"
    assert python(PRELUDE + code + "check(); print(kernel())") == "None"


@needs_numba
def test_unusable_numba_warns_and_falls_back():
    code = "import pytest\nwith pytest.warns(match='uses NumPy'): check()\nprint(kernel())"
    assert python(PRELUDE + code, NUMBA_DISABLE_JIT="1") == "None"


@needs_numba
def test_nowhere_to_write_a_cache(tmp_path):
    """Files stand where the cache folders would go, which stops root too."""
    package = tmp_path / "colour_oklchplus"
    shutil.copytree(ROOT / package.name, package, ignore=shutil.ignore_patterns("__pycache__"))
    blocker = package / "_engine" / "__pycache__"
    blocker.touch()
    names = ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR")
    code = PRELUDE + "check(); print(kernel()._distance.stats.cache_path)"
    assert python(code, cwd=tmp_path, **dict.fromkeys(names, str(blocker))) == "None"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_fork_during_and_after_use():
    code = """
import multiprocessing, threading, time
def child():
    process = multiprocessing.get_context("fork").Process(target=check, daemon=True)
    process.start()
    process.join(60)
    print(process.exitcode)
thread = threading.Thread(target=check)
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
    from colour_oklchplus._engine import numba_kernel

    monkeypatch.setattr(numba_kernel, "CORES", 4)
    monkeypatch.setenv("OKLCHPLUS_THREADS", limit)
    assert backend.choose(10**7, Encoding()) == (numba_kernel, numba_kernel.BLOCK, expected)


@pytest.mark.parametrize(
    ("name", "value"),
    [("OKLCHPLUS_THREADS", "0"), ("OKLCHPLUS_THREADS", "two"), ("OKLCHPLUS_NUMBA", "off")],
)
def test_bad_setting(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ValueError, match=name):
        delta_E(*sample((2, 99)))


@needs_numba
def test_elementary_functions():
    import numba

    from colour_oklchplus._engine.numba_math import cbrt, exp2, log2

    table = numba.njit(lambda xs, ys: [(cbrt(-x), log2(x), exp2(y)) for x, y in zip(xs, ys)])  # noqa: B905
    powers = np.random.default_rng(0).uniform(-1020, 1020, 20000)
    x = np.exp2(powers)
    expected = np.transpose([np.cbrt(-x), np.log2(x), x])
    np.testing.assert_allclose(table(x, powers), expected, rtol=2e-15)
