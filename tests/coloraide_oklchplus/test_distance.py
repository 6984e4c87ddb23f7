import math

import numpy as np
import pytest
from coloraide.everything import ColorAll
from hypothesis import given

from coloraide_oklchplus import Color, DEOkLChPlus
from oklchplus import PAPER, delta_e
from tests.support import CUSTOM, GOLD, GOLD_OKLAB, PAPER_STRESS, SUFFIXES, close, stress

from .support import SPACES, Everything, colors, combvd

METHODS = {f"oklchplus{suffix}": preset for suffix, preset in SUFFIXES.items()}
each_method = pytest.mark.parametrize("method", METHODS)


def expected(first, second, parameters):
    return delta_e(first.convert("oklab").coords(), second.convert("oklab").coords(), parameters)


@pytest.mark.parametrize(("method", "gold"), list(zip(METHODS, GOLD, strict=True)))
def test_gold(method, gold):
    results = [Color("oklab", lab).delta_e("black", method=method) for lab in GOLD_OKLAB]
    close(results, [math.hypot(*row) for row in gold[1]], gold[2])


@each_method
@given(x=colors, y=colors, z=colors)
def test_reference_and_axioms(method, x, y, z):
    """The colors are sRGB, so this also holds the one-step conversion to the host's."""
    distance = x.delta_e(y, method=method)
    close(distance, expected(x, y, METHODS[method]))
    assert x.delta_e(x.clone(), method=method) == 0
    assert y.delta_e(x, method=method) == distance
    assert distance <= x.delta_e(z, method=method) + z.delta_e(y, method=method) + 1e-14


@each_method
@pytest.mark.parametrize("space", [*ColorAll.CS_MAP, *SPACES])
def test_same_in_any_space(method, space):
    x, y = Everything("orange").convert(space), Everything("teal")
    close(
        [x.delta_e(y, method=method), y.delta_e(x, method=method)],
        [expected(x, y, METHODS[method])] * 2,
    )


@each_method
@pytest.mark.parametrize("text", ["0.5 1.2 30", "0.5 0.2 none", "none 0.1 30", "0.5 -0.2 30"])
def test_held_in_our_space_with_odd_coordinates(method, text):
    color = Color(f"color(--oklchplus {text})")
    close(color.delta_e("red", method=method), expected(color, Color("red"), METHODS[method]))


def test_options():
    red, teal = Color("red"), Color("teal")
    close(red.delta_e(teal, method="oklchplus", scalar=100), 100 * expected(red, teal, PAPER))
    close(red.delta_e(teal, method="oklchplus", parameters=CUSTOM), expected(red, teal, CUSTOM))
    plugin = DEOkLChPlus(scalar=2, parameters=CUSTOM)
    close(plugin.distance(red, teal), 2 * expected(red, teal, CUSTOM))
    close(plugin.distance(red, teal, scalar=1, parameters=PAPER), expected(red, teal, PAPER))
    assert type(DEOkLChPlus(scalar=np.float32(2)).distance(red, teal)) is float
    with pytest.raises(ValueError, match="scalar must"):
        red.delta_e(teal, method="oklchplus", scalar=math.nan)
    with pytest.raises(ValueError, match="parameters must"):
        red.delta_e(teal, method="oklchplus", parameters="flair")


def test_alpha_is_ignored():
    assert Color("red").delta_e("rgb(255 0 0 / 0.1)", method="oklchplus") == 0


def test_first_step_from_black():
    close(Color("#000").delta_e("#010101", method="oklchplus"), 0.139, 5e-4)
    assert 0 < Color("#000").delta_e("#010101", method="oklchplus-flare") < 0.003
    close(Color("#000").delta_e("#010101", method="oklchplus-balanced"), 0.29 * 0.0115, 1e-4)


@pytest.mark.parametrize("space", ["oklabplus", "oklchplus"])
def test_distance(space):
    close(Color("red").distance("teal", space=space), expected(Color("red"), Color("teal"), PAPER))


def test_closest():
    """Oklab's own middle grey is #636363, and ours is #444444."""
    assert Color("#555").closest(["black", "white"], method="ok") == Color("black")
    assert Color("#555").closest(["black", "white"], method="oklchplus") == Color("white")


def test_COMBVD():
    results, dV = {method: [] for method in METHODS}, []
    for subset, pairs in combvd():
        for method, found in results.items():
            found += [x.delta_e(y, method=method) for x, y in pairs]
        close(stress(results["oklchplus"][len(dV) :], subset.dv), PAPER_STRESS[subset.name], 0.05)
        dV += list(subset.dv)
    close(stress(results["oklchplus"], dV), 29.09, 0.02)
    close(stress(results["oklchplus-balanced"], dV), 31.09, 0.02)
    assert stress(results["oklchplus-flare"], dV) <= stress(results["oklchplus"], dV)


@pytest.mark.parametrize("name", ["oklab", "srgb-linear", "srgb"])
def test_a_class_with_its_own_plugins_gets_no_shortcut(name):
    class Skewed(type(Color.CS_MAP[name])):
        def to_base(self, coords):
            return [value * 0.9 for value in super().to_base(coords)]

        def from_base(self, coords):
            return super().from_base([value / 0.9 for value in coords])

    class Mine(Color):
        pass

    Mine.register(Skewed(), overwrite=True)
    white, teal = Mine("white"), Mine("teal")
    close(white.delta_e(white.convert("hsl"), method="oklchplus"), 0)
    close(white.delta_e(teal, method="oklchplus"), expected(white, teal, PAPER))
    assert abs(expected(white, teal, PAPER) - expected(Color("white"), Color("teal"), PAPER)) > 1e-3


def test_max_delta_e_in_the_units_of_CIEDE2000():
    options = {"space": "oklab", "max_delta_e": 5, "delta_e": "oklchplus-balanced"}
    assert len(Color.steps(["black", "white"], **options)) == 2
    steps = Color.steps(["black", "white"], delta_e_args={"scalar": "CIEDE2000"}, **options)
    assert len(steps) > 87 / 5  # Black to white is 87 units.
