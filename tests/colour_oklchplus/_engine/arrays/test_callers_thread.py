"""No program can notice our threads: its own code runs in its own thread, and no call hangs."""

import importlib.util
import sqlite3
import threading
from contextlib import closing
from contextvars import ContextVar, copy_context

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from oklchplus import Parameters
from tests.colour_oklchplus.oracle import delta_E, expected_Oklabplus, sample
from tests.support import close, python

from ..support import each_kernel

ROW = 0.1 + 0.8 * sample((800,), "sRGB")
IMAGE = np.tile(ROW, (600, 1, 1))


@pytest.fixture(autouse=True)
def started(monkeypatch):
    """The threads that are started, of the two that a call may use."""
    threads, start = [], threading.Thread.start
    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    monkeypatch.setattr(threading.Thread, "start", lambda x: threads.append(x) or start(x))
    return threads


def with_gamma(gamma):
    """sRGB's primaries, and curves that call `gamma` for their exponent."""
    space = colour.RGB_COLOURSPACES["sRGB"].copy()
    space.cctf_decoding = lambda values: values ** gamma()
    space.cctf_encoding = lambda values: values ** (1 / gamma())
    return space


def check_every_operation(space):
    """Check an image in a space of `with_gamma`, whose exponent should be 2."""
    XYZ = ROW**2 @ space.matrix_RGB_to_XYZ.T
    Lab = np.tile(expected_Oklabplus(XYZ, "CIE XYZ"), (600, 1, 1))
    from_black = np.linalg.norm(Lab, axis=-1)
    close(plus.RGB_to_Oklabplus(IMAGE, space), Lab, 1e-11)
    close(delta_E("#000", IMAGE, colourspace=space), from_black, 1e-11)
    close(delta_E(IMAGE, "#000", colourspace=space, additional_data=True).dE, from_black, 1e-11)
    for gamut in (None, "chroma", "nearest"):
        close(plus.Oklabplus_to_RGB(Lab, space, gamut=gamut), IMAGE, 1e-9)


@each_kernel
def test_a_curve_that_reads_a_context_variable(path):
    gamma = ContextVar("gamma", default=1)
    context = copy_context()
    context.run(gamma.set, 2)
    context.run(check_every_operation, with_gamma(gamma.get))


@each_kernel
def test_a_curve_that_uses_an_SQLite_connection(path):
    with closing(sqlite3.connect(":memory:")) as database:
        check_every_operation(with_gamma(lambda: database.execute("SELECT 2").fetchone()[0]))


@each_kernel
def test_a_curve_that_is_tabulated_first_leaves_the_call_its_threads(path, started):
    callers = set()
    space = with_gamma(lambda: callers.add(threading.current_thread()) or 2)
    plus.RGB_to_Oklabplus(np.uint8(255 * IMAGE), space)
    assert callers == {threading.current_thread()}
    assert len(started) == 1


def test_the_hosts_curves_leave_the_call_its_threads(started):
    plus.Oklabplus_to_RGB(plus.RGB_to_Oklabplus(IMAGE, "BT.709"), "Adobe RGB")
    assert len(started) == 2


@each_kernel
def test_subclasses_and_NumPys_error_callback(path):
    callers = set()

    def record(*_):
        callers.add(threading.current_thread())

    class OwnArray(np.ndarray):
        __array_finalize__ = record

    class OwnParameters(Parameters):
        def __getattribute__(self, name):
            record()
            return super().__getattribute__(name)

    with_black = IMAGE * (np.arange(800) > 0)[:, None]  # Its logarithm is a division by zero.
    masked = np.ma.array(with_black.view(OwnArray), mask=with_black > 0.89)
    with np.errstate(all="call", call=record):
        for parameters in (Parameters(), OwnParameters()):
            delta_E(with_black.view(OwnArray), masked, colourspace="sRGB", parameters=parameters)
            plus.Oklabplus_to_RGB((with_black / 3).view(OwnArray), parameters=parameters)
    assert callers == {threading.current_thread()}


def in_a_new_process(code):
    """A fault in these programs is a hang, which would take the tests' own process with it."""
    return python(code, OKLCHPLUS_THREADS="2")


def test_a_curve_that_calls_us():
    code = """
        import colour, numpy as np
        from colour_oklchplus import RGB_to_Oklabplus

        white, lightness = np.ones((600, 800, 3)), []
        def decode(values):
            if not lightness:
                lightness.append(RGB_to_Oklabplus(white, "BT.709")[..., 0].mean())
            return values * lightness[0]

        space = colour.RGB_COLOURSPACES["sRGB"].copy()
        space.cctf_decoding = decode
        print(f"{RGB_to_Oklabplus(white, space)[..., 0].mean():.3f}")
    """
    assert in_a_new_process(code) == "1.000"


# The extra "test" leaves gevent out, as on some systems it has no wheel and needs a compiler.
@pytest.mark.skipif(not importlib.util.find_spec("gevent"), reason="gevent is not installed")
@pytest.mark.parametrize("imports_first", ["", "import colour_oklchplus"])
def test_greenlets_leave_the_hosts_scale_as_it_was(imports_first):
    code = f"""
        {imports_first}
        from gevent import joinall, monkey, spawn
        monkey.patch_all()
        import colour, colour_oklchplus, numpy as np

        XYZ = np.full((500, 500, 3), 0.2)
        joinall([spawn(colour.convert, XYZ, "CIE XYZ", "Oklab+") for _ in "ab"], raise_error=True)
        print(colour.get_domain_range_scale())
    """
    assert in_a_new_process(code) == "reference"


def test_a_call_from_a_finaliser_at_exit():
    code = """
        import numpy as np
        from colour_oklchplus import delta_E_Oklchplus

        class Report:
            def __init__(self):
                self.white = np.full((600, 800, 3), [100.0, 0, 0])
                self.show()

            def show(self, delta_E=delta_E_Oklchplus):
                print(f"{delta_E(self.white, 0 * self.white).mean():.3f}")

            __del__ = show

        report = Report()
    """
    assert in_a_new_process(code).split() == ["1.000", "1.000"]
