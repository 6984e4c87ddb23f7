"""What `help()` and the packages tell a user."""

import inspect
import pickle
import pydoc
import re
from importlib.metadata import version

import colour
import pytest
from colour.utilities import get_domain_range_scale_metadata

import coloraide_oklchplus
import colour_oklchplus
import oklchplus

from .support import PRESETS_BY_NAME, close

FORMULA_FUNCTIONS = [
    getattr(package, name)
    for package in (oklchplus, colour_oklchplus)
    for name in package.__all__
    if "_to_" in name or name.startswith("delta_")
]


@pytest.mark.parametrize("function", FORMULA_FUNCTIONS)
def test_help_is_short_and_cites_the_paper(function):
    assert (
        len(str(inspect.signature(function)))
        < 60 * len(inspect.signature(function).parameters) + 60
    )
    assert "arXiv:2606.05255" in function.__doc__.partition("References")[2]


@pytest.mark.parametrize("preset", [name for name in PRESETS_BY_NAME if name != "paper"])
def test_the_method_of_a_preset(preset):
    method = colour.DELTA_E_METHODS[f"Oklch+ {preset}"]
    text = pydoc.plain(pydoc.render_doc(method))
    assert f"= '{preset}'" in text
    assert f"this project's {preset} preset" in text
    assert "partial" not in text
    assert pickle.loads(pickle.dumps(method)) is method


@pytest.mark.parametrize(
    "name", ["delta_E_Oklchplus", "RGB_to_Oklabplus", "Oklabplus_to_RGB", "loss_Oklchplus"]
)
def test_the_help_names_a_space_for_linear_sRGB(name):
    text = " ".join(getattr(colour_oklchplus, name).__doc__.split())
    space = colour.RGB_COLOURSPACES[re.search(r'for linear ones, name "(.*?)"', text)[1]]
    assert space.cctf_decoding(0.02) == 0.02
    close(space.primaries, colour.RGB_COLOURSPACES["sRGB"].primaries)


def test_the_help_of_the_flare_gives_its_black_to_white():
    white = 1 - (0.01 / 1.01) ** (0.73 / 3)  # The manual's offset, taken from 1.
    for method in (colour.DELTA_E_METHODS["Oklch+ flare"], coloraide_oklchplus.DEOkLChPlusFlare):
        assert f"{white:.3f} times with the flare" in pydoc.plain(pydoc.render_doc(method))


@pytest.mark.parametrize("method", ["Oklch+", "Oklch+ balanced"])
def test_the_host_reads_the_scale_of_a_method(method):
    metadata = get_domain_range_scale_metadata(colour.DELTA_E_METHODS[method])
    assert metadata["domain"] == {"a": 100, "b": 100}


def test_the_host_reads_the_scale_of_the_RGB_conversions():
    to_Oklabplus = get_domain_range_scale_metadata(colour_oklchplus.RGB_to_Oklabplus)
    to_RGB = get_domain_range_scale_metadata(colour_oklchplus.Oklabplus_to_RGB)
    assert to_Oklabplus == {"domain": {"RGB": 1}, "range": 1}
    assert to_RGB == {"domain": {"Lab": 1}, "range": 1}


def test_Color_names_its_methods():
    for name in ("oklchplus-even", "oklchplus-chroma", "oklchplus-balanced"):
        assert f'"{name}"' in coloraide_oklchplus.Color.__doc__


@pytest.mark.parametrize("package", [oklchplus, colour_oklchplus, coloraide_oklchplus])
def test_version(package):
    assert package.__version__ == version("oklchplus")
