"""The calls that the tests of tensors make in each library, and their colours."""

from functools import partial

import array_api_strict as xp
import colour
import numpy as np

import colour_oklchplus as plugin

from .oracle import D50, sample

RGB_SPACES = ["sRGB", "Display P3", "Adobe RGB (1998)", "DCI-P3", "ACEScg"]

# Black, white, a grey, a primary, both sides of sRGB's knee, and values outside 0 to 1.
EDGES = np.array(
    [[0, 0, 0], [1, 1, 1], [0.5] * 3, [0, 0, 1], [0.03, 0.05, 0], [-0.2, 0.4, 1.3], [-0.1] * 3]
)


def colours(space, seed=0, count=12):
    """Seeded colours in general position, on the reference scale of `space`."""
    if space in RGB_SPACES:
        return sample((count,), "sRGB", seed) * 1.2 - 0.1
    return sample((count,), space, seed)


def edges(space):
    """`EDGES` in a space, and for one with axes of chroma, exact greys too."""
    if space in RGB_SPACES:
        return EDGES
    converted = colour.convert(EDGES, "sRGB", space, to_reference_scale=True)
    return np.concatenate([converted, converted * [1, 0, 0], np.zeros((1, 3))])


def near_zero():
    """Colours with one, two or three channels of every size down to the least of float32."""
    patterns = [[1, 1, 1], [1, 0, 0], [0, 1, 0], [0, -1, 1]]
    small = np.multiply.outer(10.0 ** np.arange(-45, -2), patterns).reshape(-1, 3)
    return np.concatenate([small, small + np.array([0.5, 0, 0]), small + np.array([0, 0.1, 0])])


def against(other, a, **options):
    return colour.delta_E(a, other, "Oklch+", **options)


def part(name, other, a, **options):
    return getattr(against(other, a, additional_data=True, **options), name)


def calls(parameters):
    """By name, the colourspace of the argument, and a function of that one argument."""
    cases = {}
    for space in ["CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+", *RGB_SPACES]:
        cases[f"delta_E {space}"] = space, partial(against, edges(space)[3], colourspace=space)
    for space in ["CIE Lab", "CIE XYZ"]:
        options = {"colourspace": space, "illuminant": D50, "scalar": 3}
        cases[f"delta_E {space} D50"] = space, partial(against, edges(space)[3], **options)
    for name in ("dE", "dL", "dC", "dH"):
        cases[name] = "Oklab", partial(part, name, [0.6, 0.1, 0.05], colourspace="Oklab", scalar=3)
    for space in RGB_SPACES:
        cases[f"from {space}"] = space, partial(plugin.RGB_to_Oklabplus, colourspace=space)
        cases[f"to {space}"] = "Oklab+", partial(plugin.Oklabplus_to_RGB, colourspace=space)
    cases |= {
        "from XYZ": ("CIE XYZ", partial(plugin.XYZ_to_Oklabplus, illuminant="A")),
        "to XYZ": ("Oklab+", partial(plugin.Oklabplus_to_XYZ, illuminant="A")),
        "from Oklab": ("Oklab", plugin.Oklab_to_Oklabplus),
        "to Oklab": ("Oklab+", plugin.Oklabplus_to_Oklab),
    }
    cases = {name: (x, partial(call, parameters=parameters)) for name, (x, call) in cases.items()}
    return cases | {
        "to polar": ("Oklab+", plugin.Oklabplus_to_Oklchplus),
        "from polar": ("Oklch+", plugin.Oklchplus_to_Oklabplus),
    }


NAMES = list(calls("paper"))

DEVICE = xp.Device("device1")  # NumPy cannot read it.


def tensor(values, dtype=xp.float64):
    return xp.asarray(values, dtype=dtype, device=DEVICE)


def to_NumPy(result, dtype=xp.float64):
    assert (result.device, result.dtype) == (DEVICE, dtype)
    return np.from_dlpack(result.to_device(xp.Device("CPU_DEVICE")))
