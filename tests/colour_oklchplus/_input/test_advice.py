"""Make a mistake, do as the message says, and check the number.

The advice that is not here is followed beside the test of its message.
"""

import io
import re
import struct
from contextlib import contextmanager
from functools import partial

import array_api_strict as xp
import colour
import numpy as np
import pandas as pd
import pytest
from colour.utilities import ColourUsageWarning
from PIL import Image, ImageCms

import colour_oklchplus as plus
from tests.colour_oklchplus.oracle import (
    D50,
    D65,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    hosts_XYZ,
    sample,
    under_D65,
)
from tests.colour_oklchplus.tensor_cases import tensor, to_NumPy
from tests.support import close

from .images.image_cases import P3, encoded, fixed, in_space, opened, png, profile, tagged, words

CODES = np.uint8([[[200, 120, 40], [30, 144, 255]], [[190, 125, 45], [35, 140, 240]]])
RGB = CODES / 255
LAB = colour.XYZ_to_Lab(colour.sRGB_to_XYZ(RGB))
OKLAB = colour.XYZ_to_Oklab(colour.sRGB_to_XYZ(RGB))
EXPECTED = expected_delta_E(*RGB, "sRGB")
sRGB = {"colourspace": "sRGB"}


@contextmanager
def told(advice):
    """Expect an error or a warning, which the tests' settings make an error, with this advice."""
    with pytest.raises((ValueError, ColourUsageWarning), match=re.escape(advice)) as caught:
        yield caught


def converted(target, **options):
    return colour.convert(RGB, "sRGB", target, **options)


def as_images(codes):
    return [Image.fromarray(np.uint8(side)) for side in codes]


@pytest.mark.parametrize(
    ("mistake", "advice", "correction"),
    [
        ((CODES, {}), 'If it is RGB, pass colourspace="sRGB"', (CODES, sRGB)),
        ((1.0 * CODES, {}), 'pass it as uint8 with colourspace="sRGB"', (CODES, sRGB)),
        ((RGB, {}), 'pass it on 0 to 1 with colourspace="sRGB"', (RGB, sRGB)),
        ((OKLAB, {}), 'colourspace="sRGB", "Oklab+", "Oklab"', (OKLAB, {"colourspace": "Oklab"})),
        (
            (converted("CIE Lab"), {}),
            "convert with to_reference_scale=True",
            (converted("CIE Lab", to_reference_scale=True), {}),
        ),
        ((CODES, {"colourspace": "CIE XYZ"}), 'delta_E with colourspace="sRGB"', (CODES, sRGB)),
        (
            (LAB, {"colourspace": "Oklab"}),
            'pass colourspace="CIE Lab"',
            (LAB, {"colourspace": "CIE Lab"}),
        ),
        (
            (converted("Oklch+", to_reference_scale=True), {"colourspace": "Oklab+"}),
            'pass colourspace="Oklch+"',
            (converted("Oklch+", to_reference_scale=True), {"colourspace": "Oklch+"}),
        ),
        (
            (converted("Oklch"), {"colourspace": "Oklch"}),
            "convert with to_reference_scale=True",
            (converted("Oklch", to_reference_scale=True), {"colourspace": "Oklch"}),
        ),
        ((1.0 * CODES, sRGB), "pass it as uint8", (CODES, sRGB)),
        (
            (np.int32(CODES), sRGB),
            "as integers with bit_depth=",
            (np.int32(CODES), {**sRGB, "bit_depth": 8}),
        ),
        (
            (np.uint16(CODES), sRGB),
            "pass bit_depth=8",
            (np.uint16(CODES), {**sRGB, "bit_depth": 8}),
        ),
        ((CODES, {"bit_depth": 8}), 'as in colourspace="sRGB"', (CODES, {**sRGB, "bit_depth": 8})),
        (
            ([["#c87828", "#1e90ff"], RGB[1]], {}),
            'If it is RGB too, pass colourspace="sRGB"',
            ([["#c87828", "#1e90ff"], RGB[1]], sRGB),
        ),
        (
            (RGB[..., [0, 1, 2, 0]], sRGB),
            "drop it with a[..., :3]",
            (RGB[..., [0, 1, 2, 0]][..., :3], sRGB),
        ),
        (
            (LAB.astype(str), {}),
            "np.asarray(a, float)",
            (np.asarray(LAB.astype(str), float), {}),
        ),
    ],
)
def test_a_difference(mistake, advice, correction):
    with told(advice):
        delta_E(*mistake[0], **mistake[1])
    close(delta_E(*correction[0], **correction[1]), EXPECTED, 1e-9)


def test_scales():
    with colour.domain_range_scale("1"):
        with told("Divide it by 100"):
            delta_E(*LAB)
        close(delta_E(*LAB / 100), EXPECTED, 1e-9)
    LCh = converted("Oklch+", to_reference_scale=True)
    with told("from_reference_scale=True"):
        colour.convert(LCh, "Oklch+", "Oklab")
    close(colour.convert(LCh, "Oklch+", "Oklab", from_reference_scale=True), OKLAB, 1e-9)
    with told("Convert it with Oklchplus_to_Oklabplus"):
        plus.Oklabplus_to_RGB(LCh)
    close(plus.Oklabplus_to_RGB(plus.Oklchplus_to_Oklabplus(LCh)), RGB, 1e-9)


def test_hues_that_are_meant_to_be_under_1():
    LCh = np.array([[0.5, 0.1, 0.2], [0.6, 0.1, 0.7]])
    with told("add 360 to the hues"):
        delta_E(*LCh, colourspace="Oklch")
    result = delta_E(*LCh + np.array([0, 0, 360]), colourspace="Oklch")
    close(result, expected_delta_E(*LCh, "Oklch"))


@pytest.mark.parametrize(("scale", "white"), [("reference", 1), ("100", 100)])
def test_an_image_that_is_centred_on_0(scale, white):
    true = sample((200,), "sRGB")
    expected, image = expected_Oklabplus(true, "sRGB"), white * (2 * true - 1)
    with colour.domain_range_scale(scale):
        with told(f"pass (image + {white}) / 2"):
            plus.RGB_to_Oklabplus(image)
        close(plus.RGB_to_Oklabplus((image + white) / 2) / white, expected, 1e-9)


@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize("luminance", [1, 120])
def test_a_white_in_XYZ(scale, luminance):
    white = luminance * colour.xy_to_XYZ(D65)
    XYZ = luminance * colour.sRGB_to_XYZ(RGB)
    with colour.domain_range_scale(scale):
        with told("use colour.XYZ_to_xyY(") as caught:
            delta_E(*XYZ, colourspace="CIE XYZ", illuminant=white)
        advised = eval(str(caught.value).rpartition("use ")[2][:-1], globals(), {"XYZ": white})
        close(delta_E(*XYZ, colourspace="CIE XYZ", illuminant=advised), EXPECTED, 1e-9)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Lab", "CIE Lab"),
        ("CIELAB", "CIE Lab"),
        ("CIE L*a*b*", "CIE Lab"),
        ("xyz", "CIE XYZ"),
        ("Linear sRGB", "Linear Rec.709 (sRGB)"),
        ("srgb-linear", "Linear Rec.709 (sRGB)"),
        ("rec2020", "ITU-R BT.2020"),
        ("Ok Lab+", "Oklab+"),
        *((text, None) for text in ("ITU-R BT.2100 PQ", "Display P4", "CIE Luv", "LCh", "scRGB")),
    ],
)
def test_only_a_name_of_the_same_space_is_offered(text, name):
    with pytest.raises(ValueError, match="but it is") as caught:
        delta_E(*LAB, colourspace=text)
    advice = str(caught.value).partition(f"{text!r}.")[2]
    assert advice == (f' That space is named "{name}".' if name else "")


@pytest.mark.parametrize("text", ["Lab", "CIE LCHab"])
def test_a_conversion_is_offered_only_RGB(text):
    with pytest.raises(ValueError, match=f"but it is '{text}'.$"):
        plus.RGB_to_Oklabplus(RGB, text)


def test_linear_sRGB():
    linear = colour.models.eotf_sRGB(RGB)
    # The host derives the matrix of this space, and rounds that of sRGB to four digits.
    close(delta_E(*linear, colourspace="Linear Rec.709 (sRGB)"), EXPECTED, 1e-4)


@pytest.mark.parametrize("space", ["CIE LCHab", "CIE xyY"])
def test_a_space_that_the_host_converts(space):
    values = converted(space, to_reference_scale=True)
    with told("Convert the colours with") as caught:
        delta_E(*values, colourspace=space)
    function, name = re.search(
        r'colour.(\w+), and pass colourspace="(.*)"', str(caught.value)
    ).groups()
    close(delta_E(*getattr(colour, function)(values), colourspace=name), EXPECTED, 1e-9)


@pytest.mark.parametrize(("colours", "step"), [(LAB, 0), (CODES[..., ::-1], 1)], ids=["Lab", "BGR"])
def test_the_four_values_of_cv2_mean(colours, step):
    a, b = ((*map(float, side[0]), 0.0) for side in colours)
    for options in ({}, sRGB):
        with told("cv2.mean. Drop it with") as caught:
            delta_E(a, b, **options)
    remedy = re.findall(r"np.asarray\(a\)\[.*?\](?: / 255)?", str(caught.value))[step]
    a, b = (eval(remedy, {"np": np, "a": side}) for side in (a, b))
    close(delta_E(a, b, **(sRGB if step else {})), EXPECTED[0], 1e-9)


def test_alpha_is_composited_over_the_advised_background():
    half = np.uint8([[[0, 0, 0, 51]]])
    expected = expected_delta_E([[[0.8] * 3]], [1, 1, 1], "sRGB")
    for value, advice in [(half, "pass background="), (Image.fromarray(half), "=[1, 1, 1]")]:
        with told(advice):
            delta_E(value, "#fff")
        close(delta_E(value, "#fff", background=[1, 1, 1]), expected)


@pytest.mark.parametrize("row", ["50,5;20,5;-30,0", "50,5;20;-30"], ids=["all", "one"])
def test_a_frame_with_decimal_commas(row):
    def read(**options):
        return pd.read_csv(io.StringIO(f"L;a;b\n{row}"), sep=";", **options)

    with pytest.raises(ValueError, match=r'holds text.*read_csv\(..., decimal=","\)'):
        delta_E(read(), [50, 0, 0])
    numbers = [float(cell) for cell in row.replace(",", ".").split(";")]
    close(delta_E(read(decimal=","), [50, 0, 0]), expected_delta_E([numbers], [50, 0, 0]))


def test_a_frame_with_a_column_of_text():
    frame = pd.DataFrame(LAB[0], columns=["L", "a", "b"])
    with told("Pass a.drop(columns=['name']), if those are labels"):
        delta_E(frame.assign(name="sky"), LAB[1])
    close(delta_E(frame.assign(name="sky").drop(columns=["name"]), LAB[1]), EXPECTED, 1e-9)
    with told("If they are numbers, convert them with pandas.to_numeric"):
        delta_E(frame.astype({"L": str}), LAB[1])
    close(delta_E(frame.astype({"L": str}).apply(pd.to_numeric), LAB[1]), EXPECTED, 1e-9)


HEX = ["#c87828", "#1e90ff"], ["#be7d2d", "#238cf0"]


@pytest.mark.parametrize("form", [list, np.array, pd.Series, lambda texts: texts[0]])
def test_hex_without_its_sign(form):
    a, b = (form([text[1:] for text in side]) for side in HEX)
    with told('looks like hex. Hex strings must start with "#"') as caught:
        delta_E(a, b)
    assert "decimal" not in str(caught.value)
    close(delta_E(*HEX), EXPECTED, 1e-9)


@pytest.mark.parametrize(
    ("texts", "is_hex"),
    [
        ("336699", True),
        (["123", " FFF"], True),
        (pd.Series(["8866aa", None]), True),
        ("#8866aa", True),
        (["255", "128", "100"], False),
        (["50", "1e3", "0"], False),
    ],
)
def test_which_text_looks_like_hex(texts, is_hex):
    with told("looks like hex" if is_hex else "text. Convert numbers"):
        plus.XYZ_to_Oklabplus(texts)


@pytest.mark.parametrize("dtype", [None, object, "string", "category"])
@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, ""])
def test_a_column_of_hex_with_a_gap(gap, dtype):
    (a0, a1), (b0, b1) = HEX
    frame = pd.DataFrame({"a": [a0, gap, a1], "b": [b0, "#fff", b1]}, [7, 8, 9], dtype=dtype)
    with told("position [1], counting from 0. Missing values are read as NaN only among numbers"):
        delta_E(frame["a"], frame["b"])
    frame = frame.drop(frame.index[1])
    close(delta_E(frame["a"], frame["b"]), EXPECTED, 1e-9)


@pytest.mark.parametrize(
    ("texts", "ending"),
    [
        ("#12345", '"#1e90ff".'),
        (["#fff", "#fff", "0fff"], "position [2], counting from 0."),
        ([["#fff", "#fff"], ["red", "#fff"]], "position [1, 0], counting from 0."),
        (["#fff", np.nan], "drop those rows from all the colours first."),
        (["#fff", None], "drop those rows from all the colours first."),
        (["#fff", pd.NA], "drop those rows from all the colours first."),
    ],
)
def test_where_a_value_is_not_hex(texts, ending):
    with pytest.raises(ValueError, match=re.escape(ending) + "$"):
        plus.RGB_to_Oklabplus(texts)


def test_hex_against_a_reading_from_print():
    reading, units = [24.5, 21, -62], {"parameters": "balanced", "scalar": "CIEDE2000"}
    with told("for print") as caught:
        delta_E(reading, "#0033A0", **units)
    options = dict(re.findall(r'(\w+)="(.*?)"', str(caught.value).partition("for print")[0]))
    blue = colour.sRGB_to_XYZ(np.array([0x00, 0x33, 0xA0]) / 255)
    expected = 87 * expected_delta_E(under_D65(reading, D50), blue, "CIE XYZ", "balanced")
    close(expected, 1.58, 0.005)
    close(delta_E(reading, "#0033A0", **options, **units), expected, 1e-9)


def test_a_grey_array():
    grey = np.uint8([[0, 51], [102, 255]])
    with told("use np.dstack([RGB] * 3)"):
        plus.RGB_to_Oklabplus(grey)
    expected = expected_Oklabplus(grey[..., None] / [255, 255, 255], "sRGB")
    close(plus.RGB_to_Oklabplus(np.dstack([grey] * 3)), expected)


def test_NaN_in_code_values():
    Lab = [[np.nan, 0, 0], [1, 0, 0]]
    with told("np.nan_to_num"):
        plus.Oklabplus_to_RGB(Lab, dtype=np.uint8)
    assert plus.Oklabplus_to_RGB(np.nan_to_num(Lab), dtype=np.uint8).tolist() == [
        [0] * 3,
        [255] * 3,
    ]


def test_a_path_and_images_of_two_sizes(tmp_path):
    Image.new("RGB", (4, 2), "#c87828").save(path := tmp_path / "a.png")
    b = Image.new("RGB", (6, 3), "#be7d2d")
    with told("PIL.Image.open(path)"):
        delta_E(path, b, **sRGB)
    with Image.open(path) as a:
        with told("pass b.resize(a.size)"):
            delta_E(a, b)
        close(delta_E(a, b.resize(a.size)), np.full((2, 4), EXPECTED[0]))


def as_told_of_Lab(message, image):
    """The difference from black, by the advice on an image in Pillow's Lab."""
    code = re.search(r"pass (\(np.dstack.*\]) to delta_E", message)[1]
    options = dict(re.findall(r'(\w+)="(.*?)"', message))
    return delta_E(eval(code, {"np": np, "image": image}), [0, 0, 0], **options)


def test_an_image_in_Pillows_Lab():
    image = Image.new("LAB", (1, 1), (153, 88, 78))  # CIE Lab (60, −40, −50), outside sRGB
    with told("np.dstack") as caught:
        plus.RGB_to_Oklabplus(image)
    expected = expected_delta_E(under_D65([60, -40, -50], D50), [0, 0, 0], "CIE XYZ")
    close(as_told_of_Lab(str(caught.value), image), [[expected]], 1e-9)


def test_the_cyan_of_print_goes_through_Lab():
    cyan = [140 / 2.55, -37, -50]  # Every ink of this press is cyan.
    table = b"mft2" + struct.pack(">4x3Bx", 4, 3, 2) + fixed(np.eye(3)) + words([2, 2])
    table += words([0, 65535]) * 4 + words([140 * 256, 91 * 256, 78 * 256]) * 16
    press = profile(b"CMYK", b"Lab ", A2B0=table + words([0, 65535]) * 3)
    image = opened(encoded(Image.new("CMYK", (1, 1), (255, 0, 0, 0)), "TIFF", icc_profile=press))
    with told("take it to Lab") as caught:
        delta_E(image, image)
    code = re.search(r"with image = (.*\)), or", str(caught.value))[1]
    in_Lab = eval(code, {"ImageCms": ImageCms, "io": io, "image": image})
    expected = expected_delta_E(under_D65(cyan, D50), [0, 0, 0], "CIE XYZ")
    close(as_told_of_Lab(str(caught.value), in_Lab), [[expected]], 1e-9)


@pytest.mark.parametrize(
    ("mode", "stored", "advice", "follow", "true"),
    [
        ("HSV", (0, 255, 51), 'convert("RGB")', lambda x: x.convert("RGB"), [0.2, 0, 0]),
        ("YCbCr", (51, 128, 128), 'convert("RGB")', lambda x: x.convert("RGB"), [0.2] * 3),
        ("RGBa", (51, 0, 0, 51), 'convert("RGBA")', lambda x: x.convert("RGBA"), [0.2, 0, 0]),
        ("La", (51, 51), 'convert("LA")', lambda x: x.convert("LA"), [0.2] * 3),
        ("F", 0.25, "(..., 3), on 0 to 1", lambda x: np.dstack([x] * 3), [0.25] * 3),
    ],
)
def test_an_image_of_another_mode(mode, stored, advice, follow, true):
    image = Image.new(mode, (1, 1), stored)
    with told(advice):
        plus.RGB_to_Oklabplus(image)
    result = plus.RGB_to_Oklabplus(follow(image), background="#000")
    close(result, expected_Oklabplus([[true]], "sRGB"), 1e-9)


def test_deep_images():
    image, expected = Image.new("I", (1, 1), 819), expected_Oklabplus([[[0.2] * 3]], "sRGB")
    with told("(..., 3), with bit_depth="):
        plus.RGB_to_Oklabplus(image)
    close(plus.RGB_to_Oklabplus(np.dstack([image] * 3), bit_depth=12), expected)


def test_a_profile_that_is_given_as_the_colourspace():
    with told('in info["icc_profile"]'):
        plus.RGB_to_Oklabplus(CODES, P3)
    expected = expected_Oklabplus(hosts_XYZ(RGB, "Display P3"), "CIE XYZ")
    close(plus.RGB_to_Oklabplus(tagged(P3, CODES)), expected, 1e-9)


def test_a_profile_that_cannot_be_used():
    image = tagged(b"damaged", CODES)
    with told('Put the right profile in its info["icc_profile"], or name its colourspace'):
        plus.RGB_to_Oklabplus(image)
    close(plus.RGB_to_Oklabplus(image, "Display P3"), in_space(RGB, "Display P3"))
    image.info["icc_profile"] = P3
    close(plus.RGB_to_Oklabplus(image), in_space(RGB, "Display P3"))


def test_the_loss_on_a_wide_image():
    image, wide = opened(png(CODES, 8, 2, cICP=bytes([12, 13, 0, 1]))), "Linear Rec.2020"
    with told("pass Oklabplus_to_RGB(RGB_to_Oklabplus(image), colourspace)"):
        plus.loss_Oklchplus(image, RGB, colourspace=wide)
    target = plus.Oklabplus_to_RGB(plus.RGB_to_Oklabplus(image), wide)
    same = colour.XYZ_to_RGB(hosts_XYZ(RGB, "Display P3"), wide)
    close(plus.loss_Oklchplus(same, target, colourspace=wide), np.zeros((2, 2)), 1e-6)


def test_integer_tensors_and_tensors_with_alpha():
    with told("Convert it to uint8"):
        delta_E(tensor(CODES[0], xp.int64), CODES[1], **sRGB)
    close(to_NumPy(delta_E(tensor(CODES[0], xp.uint8), CODES[1], **sRGB)), EXPECTED, 1e-9)
    RGBA = tensor(RGB[0][:, [0, 1, 2, 0]])
    with told("drop it with a[..., :3]"):
        delta_E(RGBA, RGB[1], **sRGB)
    close(to_NumPy(delta_E(RGBA[..., :3], RGB[1], **sRGB)), EXPECTED, 1e-9)


def test_a_tensor_with_its_channels_first():
    planes = tensor(RGB[0].T)
    with told("moveaxis(a, 0, -1)"):
        delta_E(planes, RGB[1], **sRGB)
    close(to_NumPy(delta_E(xp.moveaxis(planes, 0, -1), RGB[1], **sRGB)), EXPECTED, 1e-9)


def test_a_call_on_tensors_for_each_white():
    with told("Make a call for each white"):
        delta_E(tensor(LAB[0]), LAB[1], illuminant=[D65, D50])
    close(to_NumPy(delta_E(tensor(LAB[0, 0]), LAB[1, 0], illuminant=D65)), EXPECTED[0], 1e-9)


def test_the_way_from_PyTorch_to_NumPy_keeps_code_values():
    torch = pytest.importorskip("torch", reason="PyTorch is not installed")
    codes, other = torch.tensor(CODES[0]), torch.tensor(RGB[1], requires_grad=True)
    with told("pass NumPy arrays, such as") as caught:
        delta_E(codes, other, background="#fff", **sRGB)
    remedy = re.search(r"such as (tensor\S*),", str(caught.value))[1]
    arrays = (eval(remedy, {"tensor": side}) for side in (codes, other))
    close(delta_E(*arrays, background="#fff", **sRGB), EXPECTED, 1e-9)


@pytest.mark.parametrize(
    ("call", "tolerance"),
    [
        (partial(delta_E, parameters="balanced", scalar="CIEDE2000"), 1e-9),
        (plus.loss_Oklchplus, 0.01),
    ],
)
def test_a_curve_that_tensors_lack(call, tolerance):
    space = colour.RGB_COLOURSPACES["ProPhoto RGB"]
    with told("such as a copy of this one whose cctf_decoding is None"):
        call(tensor(RGB[0]), RGB[1], colourspace=space)
    linear, (a, b) = space.copy(), space.cctf_decoding(RGB)
    linear.cctf_decoding = None
    expected = 87 * expected_delta_E(*hosts_XYZ(RGB, space), "CIE XYZ", "balanced")
    np.testing.assert_allclose(
        to_NumPy(call(tensor(a), b, colourspace=linear)), expected, tolerance
    )


def test_the_loss():
    expected = 87 * expected_delta_E(*RGB[:, None], "sRGB", "balanced")
    images = as_images(CODES[:, None])
    with told("pass np.asarray(image)"):
        plus.loss_Oklchplus(*images)
    close(plus.loss_Oklchplus(*map(np.asarray, images)), expected, 0.04)  # the manual's bound
    planes = np.moveaxis(RGB[:, None], -1, 1)
    with told("pass channel_axis=0"):
        plus.loss_Oklchplus(*planes)
    close(plus.loss_Oklchplus(*planes, channel_axis=0), expected, 0.04)
    with pytest.raises(ValueError, match=r"cctf_decoding is None\.$"):  # NumPy is no way out.
        plus.loss_Oklchplus(*RGB, colourspace="BT.2020")


@pytest.mark.parametrize("mode", ["HSV", "YCbCr"])
def test_the_advised_conversion_keeps_a_profile(mode):
    image = tagged(P3, [[[255, 0, 0]]], mode)
    with told('convert("RGB")'):
        plus.RGB_to_Oklabplus(image)
    codes = np.asarray(image.convert("RGB"))
    close(plus.RGB_to_Oklabplus(image.convert("RGB")), in_space(codes / 255, "Display P3"))
