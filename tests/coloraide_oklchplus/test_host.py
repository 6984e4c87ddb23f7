"""Each use of the host's internals, against its public way of doing the same."""

from coloraide import ease_in_out, hint, stop
from coloraide.cat import WHITES
from coloraide.everything import ColorAll
from coloraide.spaces.oklab.css import Oklab
from coloraide.spaces.xyz_d65 import XYZD65
from hypothesis import given

from coloraide_oklchplus import Color, _conversions, _host, gradient_stops
from tests.support import ROOT, close

from .support import colors


@given(x=colors, y=colors)
def test_conversions_and_CIEDE2000(x, y):
    linear, other = (color.convert("srgb-linear").coords() for color in (x, y))
    close(_conversions.srgb_to_linear(x.coords()), linear)
    close(_conversions.linear_to_srgb(linear), x.coords(nans=False))
    close(_conversions.linear_to_oklab(linear), x.convert("oklab").coords())
    close(_conversions.oklab_to_linear(x.convert("oklab").coords()), linear)
    close(_conversions.linear_to_lab(linear), x.convert("lab-d65").coords(), 1e-11)
    labs = [_host.Lab(_conversions.linear_to_lab(rgb)) for rgb in (linear, other)]
    close(
        _host.ciede2000(*labs),
        Color("lab-d65", labs[0]).delta_e(Color("lab-d65", labs[1]), method="2000"),
    )


def test_interpolation_by_segment():
    for method in ("linear", "natural"):
        whole = Color.interpolate(["red", stop("teal", 0.2), hint(0.3), "gold"], method=method)
        close(_host.interpolate(whole, 0, 0.5)[:], whole(0.1)[:])
        close(_host.interpolate(whole, 1, 0.25)[:], whole(0.4)[:])
        assert _host.positions(whole) == [0, 0.2, 1]


def test_hints_and_tables():
    assert [_host.hint_middle(easing) for easing in (hint(0.3), ease_in_out, abs)] == [
        0.3,
        None,
        None,
    ]
    assert [_host.can_hold(Color, ColorAll("red").convert(s)) for s in ("hsl", "okhsl")] == [
        True,
        False,
    ]
    assert "oklchplus-chroma" in _host.fit_methods(Color)
    assert {"srgb", "hsl", "display-p3", "oklab", "xyz-d65"} - {*_host.gamuts(Color)} == {
        "oklab",
        "xyz-d65",
    }
    readers = [
        path.name
        for path in (ROOT / "coloraide_oklchplus").rglob("*.py")
        if "_MAP" in path.read_text(encoding="utf-8")
    ]
    assert readers == ["_host.py"]


def test_stops_are_in_the_Oklab_of_CSS_whatever_the_class_has():
    class Halved(Oklab):
        def to_base(self, coords):
            return super().to_base([2 * value for value in coords])

        def from_base(self, coords):
            return [value / 2 for value in super().from_base(coords)]

    class Mine(Color):
        pass

    Mine.register(Halved(), overwrite=True)
    assert gradient_stops([Mine("white").convert("oklab"), "black"])[0] == ("oklab(1 0 0)", 0)


def test_a_replaced_XYZ_is_not_skipped():
    """The host calls no method of its root space, but adapts to that space's white and back."""

    class UnderD50(XYZD65):
        WHITE = WHITES["2deg"]["D50"]

    class Mine(Color):
        @classmethod
        def chromatic_adaptation(cls, source, target, xyz, **options):
            return [value / 2 for value in xyz]

    Mine.register(UnderD50(), overwrite=True)
    close(_host.oklab(Mine("white")), [0.25 ** (1 / 3), 0, 0])
