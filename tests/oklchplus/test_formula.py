import math
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from oklchplus import (
    BALANCED,
    FLARE,
    PAPER,
    Parameters,
    delta_e,
    oklab_to_oklabplus,
    oklabplus_to_oklab,
)
from tests.exact import M2, exact_Oklabplus
from tests.support import GOLD, GOLD_OKLAB, PRESETS, close, oklab_colours, python

each_preset = pytest.mark.parametrize("parameters", PRESETS)


def cones(lab):
    return np.linalg.solve(M2, lab) ** 3


@pytest.mark.parametrize(("parameters", "expected", "tolerance"), GOLD)
def test_gold(parameters, expected, tolerance):
    close([oklab_to_oklabplus(lab, parameters) for lab in GOLD_OKLAB], expected, tolerance)
    for (x, x_plus), (y, y_plus) in pairwise(zip(GOLD_OKLAB, expected, strict=True)):
        close(delta_e(x, y, parameters), math.dist(x_plus, y_plus), tolerance)


@pytest.mark.parametrize(("parameters", "gold", "tolerance"), GOLD)
def test_the_gold_file_follows_from_the_equations(parameters, gold, tolerance):
    close([exact_Oklabplus(lab, **vars(parameters)) for lab in GOLD_OKLAB], gold, tolerance)


@given(st.floats(0, 2), st.floats(0, 1), st.floats(-math.pi, math.pi))
def test_default_is_the_papers_formula(L, C, h):
    C_p = C**0.87 / (C**0.87 + 0.34**0.87)
    result = oklab_to_oklabplus((L, C * math.cos(h), C * math.sin(h)))
    assert result[0] == L**0.73
    close(result[1:], (C_p * math.cos(h), C_p * math.sin(h)), 1e-15)


@given(st.floats(-1, 3), st.floats(0, 10), st.floats(-math.pi, math.pi))
def test_round_trip(L, C, h):
    lab = (L, C * math.cos(h), C * math.sin(h))
    close(oklabplus_to_oklab(oklab_to_oklabplus(lab)), lab)


@each_preset
@given(lab=oklab_colours)
def test_round_trip_in_linear_light(parameters, lab):
    assume(not parameters.toe or abs(lab[0]) > 1e-100)  # with a toe, L = 0 is black
    back = oklabplus_to_oklab(oklab_to_oklabplus(lab, parameters), parameters)
    close(cones(back), cones(lab))


@each_preset
def test_round_trip_at_chroma_ten(parameters):
    for h in np.linspace(0, math.tau, 37):
        lab = (0.5, 10 * math.cos(h), 10 * math.sin(h))
        close(oklabplus_to_oklab(oklab_to_oklabplus(lab, parameters), parameters), lab, 1e-11)


@each_preset
def test_black_and_greys_are_exact(parameters):
    assert oklab_to_oklabplus((0, 0, 0), parameters) == (0, 0, 0)
    assert oklabplus_to_oklab((0, 0, 0), parameters) == (0, 0, 0)
    for L, convert in product([-0.3, 1e-9, 0.5, 1, 40], [oklab_to_oklabplus, oklabplus_to_oklab]):
        assert convert((L, 0, 0), parameters)[1:] == (0, 0)


@each_preset
def test_inverse_saturates(parameters):
    steps = [0.5, 0.9, 0.99, 0.999, 1 - 1e-16, 1, 1.2, 50, 1e300]
    results = [oklabplus_to_oklab((0.5, 0.6 * C, 0.8 * C), parameters) for C in steps]
    chromas = [math.hypot(a, b) for _, a, b in results]
    assert all(later >= earlier - 1e-12 for earlier, later in pairwise(chromas))
    close(chromas[4:], [100 * math.cbrt(1 + parameters.flare)] * 5, 1e-3)
    hues = [math.atan2(b, a) for _, a, b in results[4:]]
    close(hues, [math.atan2(0.8, 0.6)] * 5, 1e-5 if parameters.flare else 1e-15)


@each_preset
@pytest.mark.parametrize("convert", [oklab_to_oklabplus, oklabplus_to_oklab])
def test_extremes(parameters, convert):
    for lab in product([0, 5e-324, -1e-200, 0.3, -7, 1e150], repeat=3):
        assert all(map(math.isfinite, convert(lab, parameters)))
    for bad, index in product([math.nan, math.inf, -math.inf], range(3)):
        lab = [0.5, 0.1, 0.1]
        lab[index] = bad
        assert all(map(math.isnan, convert(lab, parameters)))


def test_overflow_is_nan():
    assert all(map(math.isnan, oklabplus_to_oklab((1e300, 0, 0))))
    assert all(map(math.isnan, oklab_to_oklabplus((1e300, 0, 0), Parameters(alpha=2))))


@each_preset
@given(x=oklab_colours, y=oklab_colours, z=oklab_colours)
def test_metric_axioms(parameters, x, y, z):
    assert delta_e(x, x, parameters) == 0
    assert delta_e(x, y, parameters) == delta_e(y, x, parameters)
    assert (
        delta_e(x, z, parameters) <= delta_e(x, y, parameters) + delta_e(y, z, parameters) + 1e-14
    )


@each_preset
@given(low=st.floats(0, 2), step=st.floats(1e-3, 1))
def test_curves_rise(parameters, low, step):
    def convert(*lab):
        return oklab_to_oklabplus(lab, parameters)

    assert convert(low + step - 1, 0, 0)[0] > convert(low - 1, 0, 0)[0]
    assert convert(0.7, low + step, 0)[1] > convert(0.7, low, 0)[1]


@pytest.mark.parametrize("parameters", [BALANCED, Parameters(1.2, 1.3, 0.2, toe=0.5)])
@pytest.mark.parametrize("L", [1e-20, 1e-6, 0.01, 0.2, 1, 7, 1e120])
@pytest.mark.parametrize("C", [1e-9, 0.1, 10])
def test_the_toe_keeps_its_digits_both_ways(parameters, L, C):
    L_p, C_p, _ = exact_Oklabplus((L, C, 0), **vars(parameters))
    for sign in (1, -1):
        lab, plus = (sign * L, 0.6 * C, -0.8 * C), (sign * L_p, 0.6 * C_p, -0.8 * C_p)
        np.testing.assert_allclose(oklab_to_oklabplus(lab, parameters), plus, rtol=1e-12)
        np.testing.assert_allclose(oklabplus_to_oklab(plus, parameters), lab, rtol=1e-12)


def test_the_toes_edges():
    assert oklab_to_oklabplus((1, 0, 0), BALANCED) == (1, 0, 0)
    for C in (0.1, 1, 50):
        assert oklab_to_oklabplus((0, C, -C), BALANCED) == (0, 0, 0)
        assert oklabplus_to_oklab((0, C, -C), BALANCED) == (0, 0, 0)
    # The ceiling is on the final chroma, whether the toe has raised or lowered it.
    for L_p, C_p in [(1e-15, 0.3), (0.01, 1), (5, 1)]:
        assert oklabplus_to_oklab((L_p, C_p, 0), BALANCED)[1:] == (100, 0)


@given(lab=oklab_colours)
def test_a_vanishing_toe_is_the_paper(lab):
    assume(abs(lab[0]) > 1e-20)
    close(oklab_to_oklabplus(lab, Parameters(toe=1e-200)), oklab_to_oklabplus(lab))


def test_flare_mends_the_first_step_from_black():
    first_grey = (math.cbrt(1 / 255 / 12.92), 0, 0)
    close(delta_e((0, 0, 0), first_grey, PAPER), 0.139, 5e-4)
    assert 0 < delta_e((0, 0, 0), first_grey, FLARE) < 0.003


@pytest.mark.parametrize("bad", [(1, 2), (1, 2, 3, 4), "123", 5, (1, 2, 3j), (1, 2, None)])
def test_bad_colour(bad):
    with pytest.raises(ValueError, match="lab2 must be three real numbers"):
        delta_e((0, 0, 0), bad)


def test_needs_only_the_standard_library():
    loaded = python("""
        import sys
        before = set(sys.modules)
        import oklchplus
        print({name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
    """)
    assert loaded == "{'oklchplus'}"


def test_black_with_a_toe_has_no_hue():
    """An a' of −0 would have a hue of 180°."""
    _, a, b = oklab_to_oklabplus((0, -0.1, -0.1), BALANCED)
    assert math.atan2(b, a) == 0
