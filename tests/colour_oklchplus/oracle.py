"""The reference applied to the host's own Oklab: what every path of the adapter must give."""

import colour
import numpy as np

import colour_oklchplus  # noqa: F401
from oklchplus import PAPER, oklab_to_oklabplus

D65 = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D65"]
D50 = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D50"]

TO_OKLAB = {
    "CIE Lab": lambda Lab: colour.XYZ_to_Oklab(colour.Lab_to_XYZ(Lab)),
    "CIE XYZ": colour.XYZ_to_Oklab,
    "sRGB": lambda RGB: colour.XYZ_to_Oklab(colour.sRGB_to_XYZ(RGB)),
    "Oklab": np.asarray,
    "Oklch": colour.models.Oklch_to_Oklab,
}


def delta_E(a, b, **options):
    return colour.delta_E(a, b, method="Oklch+", **options)


def expected_Oklabplus(values, colourspace="CIE Lab", parameters=PAPER):
    with np.errstate(all="ignore"):
        Oklab = TO_OKLAB[colourspace](np.asarray(values, float))
    rows = [oklab_to_oklabplus(row, parameters) for row in Oklab.reshape(-1, 3).tolist()]
    return np.reshape(rows, Oklab.shape)


def expected_delta_E(a, b, colourspace="CIE Lab", parameters=PAPER):
    x, y = (expected_Oklabplus(values, colourspace, parameters) for values in (a, b))
    return np.hypot.reduce(x - y, axis=-1)


def sample(shape, colourspace="CIE Lab", seed=0):
    """Seeded colours in sRGB, on the reference scale of `colourspace`."""
    RGB = np.random.default_rng(seed).random((*shape, 3))
    if colourspace == "sRGB":
        return RGB
    return colour.convert(RGB, "sRGB", colourspace, to_reference_scale=True)


def CIEDE2000(first, second):
    return colour.delta_E(*(colour.XYZ_to_Lab(colour.sRGB_to_XYZ(x)) for x in (first, second)))


def hosts_XYZ(RGB, space):
    return colour.RGB_to_XYZ(RGB, space, D65, "Bradford", apply_cctf_decoding=True)


def under_D65(Lab, white):
    XYZ, whites = colour.Lab_to_XYZ(Lab, white), colour.xy_to_XYZ([white, D65])
    return colour.adaptation.chromatic_adaptation_VonKries(XYZ, *whites, "Bradford")
