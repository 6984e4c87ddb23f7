import dataclasses
import math
import pickle

import pytest

from oklchplus import BALANCED, FLARE, PAPER, Parameters, oklab_to_oklabplus


def test_presets():
    assert dataclasses.astuple(PAPER) == (0.73, 0.87, 0.34, 0, 0)
    assert dataclasses.astuple(FLARE) == (0.73, 0.87, 0.34, 0.01, 0)
    assert dataclasses.astuple(BALANCED) == (0.78, 0.92, 0.29, 0, 0.01)


def test_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        PAPER.alpha = 1


@pytest.mark.parametrize("field", ["alpha", "n", "sigma", "flare", "toe"])
@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "0.5", None, True, 1j])
def test_bad_value_names_the_field(field, bad):
    with pytest.raises(ValueError, match=f"^{field} must"):
        Parameters(**{field: bad})


@pytest.mark.parametrize("field", ["alpha", "n", "sigma"])
def test_only_flare_and_toe_may_be_zero(field):
    with pytest.raises(ValueError, match=f"^{field} must"):
        Parameters(**{field: 0})


def test_toe_and_flare_exclude_each_other():
    with pytest.raises(ValueError, match="toe and flare"):
        dataclasses.replace(BALANCED, flare=0.01)


def test_a_tuple_is_not_parameters():
    with pytest.raises(TypeError, match="parameters must be"):
        oklab_to_oklabplus((1, 0, 0), (0.73, 0.87, 0.34))


def test_saved_parameters_open():
    """Both forms are as release 0.1 wrote them, before there was a toe."""
    assert eval("Parameters(alpha=0.73, n=0.87, sigma=0.34, flare=0.01)") == FLARE
    assert eval(repr(BALANCED)) == pickle.loads(pickle.dumps(BALANCED)) == BALANCED
    saved = (
        b"ccopy_reg\n_reconstructor\n(coklchplus._parameters\nParameters\nc__builtin__\nobject\n"
        b"NtR(dValpha\nF0.73\nsVn\nF0.87\nsVsigma\nF0.34\nsVflare\nF0.01\nsb."
    )
    assert pickle.loads(saved) == FLARE
