"""The host's domain-range scale is one global. Switching it would disturb other threads."""

from concurrent.futures import ThreadPoolExecutor

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine.colourspaces.transfer_functions import unscaled
from tests.colour_oklchplus._input.images.image_cases import curv, matrix_profile, tagged
from tests.colour_oklchplus.oracle import D50, delta_E, sample
from tests.support import close

SPACES = {space.name: space for space in colour.RGB_COLOURSPACES.values()}
# The manual names these: the host's own functions switch the scale as they decode.
SWITCHING = {"ITU-R BT.709", "ITU-R BT.2020", "RIMM RGB", "S-Gamut", "SMPTE 240M"}
RGB = 0.1 + 0.8 * sample((20,), "sRGB")


@pytest.fixture
def switches(monkeypatch):
    found, switch = [], colour.utilities.array.set_domain_range_scale
    monkeypatch.setattr(
        colour.utilities.array, "set_domain_range_scale", lambda x: found.append(x) or switch(x)
    )
    return found


def own_space(decode, encode):
    space = SPACES["sRGB"].copy()
    space.cctf_decoding, space.cctf_encoding = decode, encode
    return space


@pytest.mark.parametrize(("scale", "white"), [("reference", 1), ("1", 1), ("100", 100)])
def test_no_RGB_space_switches_it_but_those_named(scale, white, switches):
    encode = colour.models.cctf_encoding_ROMMRGB
    own = {
        "plain": own_space(np.square, np.sqrt),
        "wrapped": own_space(lambda x: colour.models.cctf_decoding_ROMMRGB(x), lambda x: encode(x)),
    }
    switched = set()
    for name, space in (SPACES | own).items():
        Lab = plus.RGB_to_Oklabplus(RGB, space)
        back = plus.Oklabplus_to_RGB(Lab, space)
        with colour.domain_range_scale(scale):
            switches.clear()
            close(plus.RGB_to_Oklabplus(white * RGB, space) / white, Lab, 1e-11)
            close(plus.Oklabplus_to_RGB(white * Lab, space) / white, back, 1e-11)
            switched |= {name} if switches else set()
    assert switched == SWITCHING | ({"ECI RGB v2"} if scale == "1" else set())


@pytest.mark.parametrize("scale", ["1", "100"])
def test_every_curve_of_the_host_and_one_that_gives_no_clue(scale):
    curves = [*colour.CCTF_DECODINGS.values(), *colour.CCTF_ENCODINGS.values()]
    curves += [*colour.EOTFS.values(), *colour.OETFS.values()]
    curves += [lambda x: 9 * colour.models.eotf_sRGB(x)]
    with np.errstate(all="ignore"):
        expected = [curve(RGB.copy()) for curve in curves]
    with colour.domain_range_scale(scale):
        np.testing.assert_allclose([unscaled(x, RGB) for x in curves], expected, 1e-11)


def test_nothing_else_switches_it(switches):
    Lab, image = sample((2, 20)), tagged(matrix_profile("sRGB", curv(0, 40000)))
    with colour.domain_range_scale("1"):
        switches.clear()
        delta_E(*Lab / 100, illuminant=[D50] * 20)
        delta_E(np.uint8([[1, 2, 3, 4]]), "#123", background=[0.11, 0.22, 0.33])
        plus.RGB_to_Oklabplus(image)
        plus.Oklabplus_to_RGB([0.5, 0.4, 0], "Display P3", dtype=np.uint8)
        close(plus.Oklabplus_to_Oklchplus([0.5, 0, 0.25]), [0.5, 0.25, 0.25])
        assert switches == []


def test_our_calls_do_not_see_a_curve_switch_it_in_another_thread():
    def hue(_):
        plus.RGB_to_Oklabplus(np.tile(RGB, (200, 1)), "ITU-R BT.2020")
        return {plus.Oklabplus_to_Oklchplus([0.5, 0, 0.25])[2] for _ in range(20)}

    with colour.domain_range_scale("1"), ThreadPoolExecutor(4) as pool:
        assert set().union(*pool.map(hue, range(100))) == {0.25}
        assert colour.get_domain_range_scale() == "1"
