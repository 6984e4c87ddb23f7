"""The manual's recipes, on inputs unlike their own examples."""

import os
import re
import runpy
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import colour
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageCms
from scipy.optimize import least_squares
from skimage.data import astronaut, cat, coffee, data_dir

from coloraide_oklchplus import Color
from colour_oklchplus import RGB_to_Oklabplus
from colour_oklchplus._engine.arrays.kernels import numpy_kernel
from oklchplus import BALANCED

from .colour_oklchplus._input.images.image_cases import P3, avif, exif_with, heic, png
from .colour_oklchplus.oracle import (
    CIEDE2000,
    D50,
    D65,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    hosts_XYZ,
    under_D65,
)
from .colour_oklchplus.support import UNITS
from .support import PAGES, ROOT, close, has_figures, python

PHOTO = coffee()[::8, ::8]


@pytest.fixture
def example(tmp_path, monkeypatch):
    """Run the example that has some words, in a scratch folder, and return what it defines."""
    monkeypatch.chdir(tmp_path)

    def run(words, replacing=("", "")):
        blocks = re.findall(r"(?s)```python\n(.*?)```", "".join(PAGES.values()))
        exec(next(block for block in blocks if words in block).replace(*replacing), names := {})
        return names

    return run


@pytest.fixture
def recipe(example):
    """Run the example that defines a function, and return the function."""
    return lambda name: example(f"def {name}(")[name]


def edited_Lab(original, colourspace="sRGB"):
    L, a, b = np.moveaxis(RGB_to_Oklabplus(original, colourspace, "balanced"), -1, 0)
    return np.stack([1.3 * L - 0.3 * L**2, 1.1 * a, 1.1 * b], axis=-1)


def assert_edited(file, original, colourspace="sRGB"):
    """The file is the original, brighter and more vivid, to about 2 CIEDE2000 units on average."""
    expected = edited_Lab(original, colourspace)
    with Image.open(file) as image:
        Lab = RGB_to_Oklabplus(image.convert("RGB"), parameters="balanced")
    assert Lab.shape == expected.shape
    assert np.linalg.norm(Lab - expected, axis=-1).mean() < 0.025


def pixels_of(file):
    with Image.open(file) as image:
        return np.asarray(image)


each_edit = pytest.mark.parametrize("name", ["edit", "edit_by_table"])


def turned():
    exif = Image.Exif()
    exif[274] = 6
    return exif


@each_edit
@pytest.mark.parametrize("result", ["out.png", "out.jpg"])
def test_a_phones_JPEG_comes_out_upright_with_its_EXIF_and_DPI(recipe, name, result):
    exif, photo = turned(), coffee()[:200]
    exif[271] = "A maker"
    Image.fromarray(photo).save("phone.jpg", exif=exif, dpi=(300, 300), quality=100, subsampling=0)
    recipe(name)("phone.jpg", result)
    assert_edited(result, np.rot90(photo, -1))
    with Image.open(result) as image:
        assert dict(image.getexif()) == {271: "A maker"}
        close(image.info["dpi"], (300, 300), 0.01)


@each_edit
def test_black_white_and_the_highlights_are_kept(recipe, name):
    Image.linear_gradient("L").convert("RGB").save("ramp.png")
    recipe(name)("ramp.png", "out.png")
    ramp = pixels_of("out.png")[:, 0].astype(int)
    assert ramp[[0, -1]].tolist() == [[0, 0, 0], [255, 255, 255]]
    assert (ramp[:254] < 255).all()
    assert (np.arange(10, 240) < ramp[10:240].T).all()


@pytest.mark.parametrize("mode", ["L", "LA", "I;16"])
def test_grey_stays_grey(recipe, mode):
    Image.new(mode, (4, 4), {"L": 99, "LA": (99, 99), "I;16": 9999}[mode]).save("grey.png")
    recipe("edit")("grey.png", "out.png", "Display P3")
    with Image.open("out.png") as image:
        assert image.mode == mode.replace("I;16", "L")


def test_16_bit_grey_keeps_its_tones(recipe):
    grey = np.linspace(0, 65535, 600).astype(np.uint16).reshape(20, 30)
    Image.fromarray(grey).save("grey.png")
    recipe("edit")("grey.png", "out.jpg")
    assert_edited("out.jpg", np.dstack([grey] * 3))


@pytest.mark.parametrize("channels", [3, 4])
def test_16_bit_colour_keeps_its_tags(recipe, tmp_path, channels):
    codes = np.full((2, 3, channels), [0x5A5A, 0x9696, 0x5A5A, 0x8080][:channels])
    chunks = {"eXIf": turned().tobytes()[6:], "cICP": bytes([12, 13, 0, 1])}
    (tmp_path / "deep.png").write_bytes(png(codes, 16, 2 if channels == 3 else 6, **chunks))
    recipe("edit")("deep.png", "out.png")
    assert_edited("out.png", np.rot90(codes[..., :3]) / 65535, "Display P3")


@each_edit
@pytest.mark.parametrize("result", ["out.png", "out.jpg"])
def test_a_cameras_mark_for_Adobe_RGB_is_heeded_and_not_passed_on(recipe, name, result):
    codes = np.full((16, 8, 3), [170, 110, 80], np.uint8)
    Image.fromarray(codes).save("camera.jpg", exif=exif_with(6, 65535), quality=100)
    recipe(name)("camera.jpg", result)
    assert_edited(result, np.rot90(codes), "Adobe RGB")
    with Image.open(result) as image:
        close(RGB_to_Oklabplus(image), RGB_to_Oklabplus(np.asarray(image)), 0)


@pytest.mark.parametrize("mode", ["RGBA", "LA", "P", "RGB"])
def test_transparency_is_kept_and_changes_no_colour(recipe, mode):
    image, options = Image.fromarray(PHOTO).convert(mode), {}
    if mode.endswith("A"):
        image.putalpha(Image.linear_gradient("L").resize(image.size))
    else:
        options["transparency"] = image.getpixel((0, 0))
    image.save("clear.png", **options)
    recipe("edit")("clear.png", "out.png")
    assert_edited("out.png", np.asarray(image.convert("RGB")))
    with Image.open("clear.png") as before, Image.open("out.png") as after:
        close(np.asarray(after)[..., -1], np.asarray(before.convert("RGBA"))[..., 3], 0)


@each_edit
def test_a_failed_save_leaves_the_destination_whole(recipe, name, tmp_path):
    edit, old = recipe(name), tmp_path / "old" / "private.jpg"
    old.parent.mkdir()
    old.write_bytes(b"a picture")
    old.chmod(0o600)
    mode = old.stat().st_mode
    Image.new("RGBA", (8, 8), "#a658").save("clear.png")
    with pytest.raises(OSError, match="cannot write mode RGBA"):
        edit("clear.png", old)
    assert old.read_bytes() == b"a picture"
    Image.new("RGB", (8, 8), "#a65").save("opaque.png")
    edit("opaque.png", old)
    assert_edited(old, [["#a65"] * 8] * 8)
    assert (old.stat().st_mode, [*old.parent.iterdir()]) == (mode, [old])


@pytest.fixture
def edit_into(recipe, name):
    """A function that edits a photograph into a given file."""
    Image.fromarray(PHOTO).save("source.png")
    return partial(recipe(name), "source.png")


@each_edit
@pytest.mark.parametrize("suffix", [".jpg", ".png", ".tif"])
@pytest.mark.parametrize("missing_bytes", [1, 1000])
def test_a_full_disk_raises_and_leaves_the_old_file_whole(edit_into, suffix, missing_bytes):
    resource = pytest.importorskip("resource", reason="this system has no limit on a file's size")
    edit_into(whole := Path(f"whole{suffix}"))
    (old := Path(f"old{suffix}")).write_bytes(b"a picture")
    files, limits = set(Path().iterdir()), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (whole.stat().st_size - missing_bytes, limits[1]))
    try:
        for destination in (old, f"new{suffix}"):
            with pytest.raises(OSError, match="too large"):
                edit_into(destination)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (old.read_bytes(), set(Path().iterdir())) == (b"a picture", files)


posix_only = pytest.mark.skipif(os.name != "posix", reason="links and owners need POSIX")
NOBODY = 65534


@posix_only
@each_edit
@pytest.mark.parametrize("make_link", [Path.symlink_to, Path.hardlink_to])
def test_links_and_the_owner_stay(edit_into, make_link):
    original, link = Path("elsewhere", "original.png"), Path("link.png")
    original.parent.mkdir()
    original.write_bytes(b"a longer picture" * 10_000)
    if os.geteuid() == 0:
        os.chown(original, NOBODY, NOBODY)
    make_link(link, original)
    owner = original.stat().st_uid
    edit_into(link)
    edit_into("plain.png")
    assert link.samefile(original)
    assert original.read_bytes() == Path("plain.png").read_bytes()
    assert original.stat().st_uid == owner


@contextmanager
def without_privilege():
    """Root may write to any file, so it becomes another user."""
    is_root = os.name == "posix" and os.geteuid() == 0
    if is_root:
        os.seteuid(NOBODY)
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)


@posix_only
@each_edit
def test_permissions_are_those_of_the_file_that_a_link_leads_to(recipe, name):
    edit = recipe(name)
    with TemporaryDirectory() as shared:  # Another user cannot reach `tmp_path`.
        source, original = Path(shared, "source.png"), Path(shared, "original.png")
        Image.fromarray(PHOTO).save(source)
        original.write_bytes(b"a picture")
        link = Path(shared, "locked", "link.png")
        link.parent.mkdir()
        link.symlink_to(original)
        for path, mode in {shared: 0o777, link.parent: 0o555, source: 0o444}.items():
            os.chmod(path, mode)

        original.chmod(0o444)
        for destination in (original, link):
            with without_privilege(), pytest.raises(PermissionError, match=destination.name):
                edit(source, destination)
        assert original.read_bytes() == b"a picture"
        original.chmod(0o666)
        with without_privilege():
            edit(source, link)
        assert_edited(original, PHOTO)


@each_edit
def test_a_file_is_edited_in_place(edit_into):
    edit_into("source.png")
    assert_edited("source.png", PHOTO)


def test_the_short_edit_of_an_array_is_that_of_a_file(example, recipe):
    edited = example("a stand-in for your array", replacing=("astronaut", "coffee"))["edited"]
    Image.fromarray(coffee()).save("in.png")
    recipe("edit")("in.png", "out.png")
    assert_edited("out.png", coffee())
    close(edited, pixels_of("out.png"), 0)


@pytest.mark.parametrize("result", ["out.jpg", "out.png", "out.heic"])
def test_a_HEIC_with_no_EXIF(recipe, tmp_path, result):
    codes = np.full((16, 16, 3), [90, 150, 90], np.uint8)
    (tmp_path / "phone.heic").write_bytes(heic(codes, 12))
    recipe("edit")("phone.heic", result)
    assert_edited(result, codes, "Display P3")
    with Image.open("phone.heic") as photo, recipe("compress")(photo, "copy.jpg") as copy:
        assert copy.size == photo.size


def test_opaque_RGBA_can_be_saved_as_JPEG(recipe):
    Image.new("RGBA", (8, 8), "#a65").save("opaque.png")
    recipe("edit")("opaque.png", "out.jpg")
    assert_edited("out.jpg", [["#a65"] * 8] * 8)


def test_Display_P3_stays_in_Display_P3(recipe):
    vivid = np.full((8, 8, 3), [90, 200, 90], np.uint8)  # outside sRGB
    Image.fromarray(vivid).save("wide.png", icc_profile=P3)
    recipe("edit")("wide.png", "out.jpg", "Display P3")
    assert_edited("out.jpg", vivid, "Display P3")
    with Image.open("out.jpg") as image:
        assert image.info["icc_profile"] == P3


def test_Display_P3_is_not_claimed_for_a_file_that_is_in_another_space(recipe):
    edit = recipe("edit")
    Image.fromarray(PHOTO).save("untagged.png")
    edit("untagged.png", "out.png", "Display P3")
    assert_edited("out.png", PHOTO)
    expected = pixels_of("out.png")
    sRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    Image.fromarray(PHOTO).save("tagged.png", icc_profile=sRGB)
    edit("tagged.png", "out.png", "Display P3")
    close(pixels_of("out.png"), expected, 0)


@pytest.mark.parametrize(
    ("photo", "profile"), [(astronaut, None), (coffee, None), (cat, None), (astronaut, P3)]
)
def test_the_table_agrees_with_the_exact_edit(recipe, photo, profile):
    Image.fromarray(photo()).save("in.png", icc_profile=profile)
    recipe("edit")("in.png", "exact.png")
    recipe("edit_by_table")("in.png", "table.png")
    difference = CIEDE2000(pixels_of("exact.png") / 255, pixels_of("table.png") / 255)
    assert np.percentile(difference, 99) < 0.8
    assert difference.max() < 1.5
    with Image.open("table.png") as image:
        assert "icc_profile" not in image.info


def test_the_table_keeps_alpha_and_refuses_other_modes(recipe):
    edit_by_table, RGBA = recipe("edit_by_table"), np.dstack([PHOTO, PHOTO[..., 0]])
    Image.fromarray(RGBA).save("clear.png")
    edit_by_table("clear.png", "out.png")
    assert_edited("out.png", PHOTO)
    close(pixels_of("out.png")[..., 3], RGBA[..., 3], 0)
    Image.new("CMYK", (4, 4)).save("print.jpg")
    with pytest.raises(ValueError, match="use the exact edit"):
        edit_by_table("print.jpg", "out.jpg")


def test_the_cube_file_reads_back_the_same(recipe):
    table = recipe("make_table")({})
    cube = colour.read_LUT("brighter.cube")
    close(cube.table, table, 1e-7)
    inside = np.array([[150, 100, 60], [60, 90, 140]]) / 255  # This checks the order of the axes.
    close(RGB_to_Oklabplus(cube.apply(inside), parameters="balanced"), edited_Lab(inside), 1e-4)


@pytest.mark.parametrize("background", [np.linspace(0, 255, 640)[:, None], 128])
def test_the_palette_has_the_colour_of_a_narrow_stripe(recipe, background):
    image = np.zeros((480, 640, 3), np.uint8)
    image[:] = background
    image[:, 19:29] = [255, 0, 0]  # between two columns of every 16
    palette = recipe("choose_palette")(RGB_to_Oklabplus(image, parameters="balanced"))
    assert [255, 0, 0] in palette.tolist()


@pytest.mark.parametrize(
    "headings",
    [
        ["L", "a", "b"],
        ["L*", "a*", "b*"],
        [" L*", " a*", " b*"],
        ["L*(D65)", "a*(D65)", "b*(D65)"],
        ["LAB_L", "LAB_A", "LAB_B"],
        ["L*(A)", "a*(A)", "b*(A)"],
        ["CIEL", "CIEa", "CIEb"],
    ],
)
def test_pass_or_fail_for_many_batches_of_each_standard(recipe, headings):
    standards = pd.DataFrame(
        [[0, 30, 50, "red"], [-30, 0, 70, "blue"], [5, 5, 30, "unused"]], columns=[*"baL", "name"]
    )
    cases = [
        ("-", "blue", 70.2, 0, -30),
        ("lighter", "red", 53, 30.5, 0),
        ("darker", "blue", 66, 0, -30),
        ("more vivid", "red", 50, 37, 0),
        ("less vivid", "blue", 70, 0, -23),
        ("hue", "red", 50, 29.6, 5),
        ("missing data", "red", 50, np.nan, 0),
        ("missing data", "green", 50, 30, 0),
    ]
    batches = pd.DataFrame(cases, [9] * len(cases), ["expected", "name", *headings])
    batches = batches[[*batches][::-1]].assign(Lab="north")
    batches[["dL*", "Delta L*", "L_tol", "R", "G", "B", "LCH_L", "C*(A)", "batch"]] = 9
    standards = standards.rename(columns=dict(zip("Lab", headings, strict=True)))
    check = partial(recipe("check"), channels=headings)
    result = check(batches, standards, "name")
    assert result["why"].tolist() == batches["expected"].tolist()
    assert result["passes"].tolist() == [True] + [False] * 7
    with pytest.raises(ValueError, match="duplicate"):
        check(batches, pd.concat([standards] * 2), "name")


def test_pass_or_fail_heeds_a_white_in_the_headings(recipe):
    Lab, columns = [[52, 41.5, 18], [53, 40, 21]], ["L*(D50)", "a*(D50)", "b*(D50)"]
    tables = [pd.DataFrame([x], columns=columns).assign(standard="brick") for x in Lab]
    check = partial(recipe("check"), channels=columns)
    with pytest.raises(ValueError, match='Pass illuminant="D50"'):
        check(*tables)
    expected = 87 * expected_delta_E(*under_D65(Lab, D50), "CIE XYZ", "balanced")
    close(check(*tables, illuminant="D50")["dE"], [expected], 1e-9)


def test_pass_or_fail_refuses_a_misspelt_option():
    RGB = np.array([[1, 0, 0], [0, 128 / 255, 0]])
    ours, theirs = expected_delta_E(*RGB, "sRGB", "balanced"), CIEDE2000(*RGB)
    assert has_figures("tolerances.md", f"{ours:.2f}", f"{theirs:.0f}")
    blocks = re.findall(r"(?s)```python\n(.*?)```", PAGES[os.path.join("docs", "tolerances.md")])
    assert len(blocks) == 3
    for block in blocks:
        with pytest.raises(TypeError, match="scaler"):
            exec(block.replace("scalar", "scaler"), {})


def test_the_warning_on_screenshots_near_black():
    RGB = np.array([[0, 0, 0], [0, 1 / 255, 0]])
    ours, theirs = 87 * expected_delta_E(*RGB, "sRGB", "balanced"), CIEDE2000(*RGB)
    assert has_figures("tolerances.md", f"{ours:.2f}", f"{theirs:.2f}")


def steps_of(colors):
    return [x.delta_e(y, method="oklchplus-balanced") for x, y in pairwise(colors)]


@pytest.mark.parametrize("brand", ["#0a1128", "#ffd6e0", "#ffd400", "#39ff14", "#808080"])
def test_a_tonal_scale_is_even_and_holds_the_brand(recipe, brand):
    tones = recipe("tonal_scale")(brand)
    steps = steps_of([Color("white"), *tones, Color("black")])
    assert len(tones) == 10
    assert max(steps) <= 1.5 * min(steps)
    assert brand in [tone.to_string(hex=True) for tone in tones]


BRANDS = runpy.run_path(str(ROOT / "docs" / "examples" / "tonal_scales.py"))["BRANDS"]


def test_the_manuals_figures_for_the_two_scales(recipe):
    own, shared = ([*map(recipe(name), BRANDS)] for name in ("tonal_scale", "tokens"))
    assert max(max(steps) / min(steps) for steps in map(steps_of, own)) < 1.2
    assert has_figures("gradients.md", 1.2)

    def contrasts(scales):
        found = [1.05 / (tones[5].luminance() + 0.05) for tones in scales]
        return f"{min(found):.1f}", f"{max(found):.1f}"

    assert has_figures("gradients.md", *contrasts(shared), *contrasts(own))


@pytest.mark.parametrize("brand", ["#0a1128", "blue", "yellow", "gray", "color(rec2020 0 1 0)"])
def test_tokens_have_the_ladders_lightness_and_the_brands_hue(recipe, brand):
    tones = recipe("tokens")(brand, ladder := [0.97, 0.75, 0.4, 0.05])
    close([tone.get("oklchplus-balanced.l") for tone in tones], ladder, 1e-3)
    close([tone.get("oklch.h") for tone in tones], [Color(brand).get("oklch.h")] * 4, 0.5)
    assert all(tone.in_gamut("srgb") for tone in tones)


@pytest.mark.parametrize(
    "colors", [("navy", "white", "orange"), ("cyan", "black", "#a00"), ("#053", "#eee", "#f0f")]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_diverging_colormap_is_centred_and_even_throughout(recipe, colors, order):
    colormap = recipe("diverging")(*colors[::order])
    close(colormap(0.5)[:3], Color(colors[1]).coords(), 1e-9)
    drawn = ["#" + bytes(colormap(at, bytes=True)[:3]).hex() for at in (0.0, 0.5, 1.0)]
    are_reached = np.equal(drawn, [Color(x).to_string(hex=True) for x in colors[::order]])
    assert are_reached.tolist() in ([True, True, False], [False, True, True])
    steps = steps_of([Color("srgb", RGB) for RGB in colormap.colors])
    assert max(steps) < 1.05 * min(steps)
    assert np.std(steps) / np.mean(steps) < 0.01


@pytest.mark.parametrize(
    "colors",
    [
        ["#00204d", "#b3261e", "#ffb000", "#fffbe6"],
        ["white", "navy"],
        ["#fff", "#fee", "#900", "#000"],
        ["black", "red", "yellow", "white"],
        ["black", "color(display-p3 0 0.7 0.3)", "white"],
    ],
)
def test_a_sequential_colormap_is_even_from_end_to_end(recipe, colors):
    colormap = recipe("sequential")(colors)
    drawn = ["#" + bytes(colormap(at, bytes=True)[:3]).hex() for at in (0.0, 1.0)]
    assert drawn == [Color(colors[end]).to_string(hex=True) for end in (0, -1)]
    shown = [Color("srgb", RGB) for RGB in colormap.colors]
    steps = steps_of(shown)
    assert np.std(steps) / np.mean(steps) < 0.01
    assert len({np.sign(y.luminance() - x.luminance()) for x, y in pairwise(shown)}) == 1


def test_the_switch_from_CIEDE2000_against_a_separate_derivation(example):
    names = example("CCS_COLOURCHECKERS")
    Lab, white = [names["a"], names["b"]], names["white"]
    right = 87 * expected_delta_E(*under_D65(Lab, white), "CIE XYZ", "balanced")
    close(names["after"], right, 1e-9)
    error = 87 * expected_delta_E(*Lab, parameters="balanced") / right - 1
    assert has_figures("colour-science.md", round(-100 * error.min()), round(100 * error.max()))


def test_a_class_in_CIEDE2000s_units_keeps_colors_apart_and_leaves_ours_alone(example):
    MyColor = example("overwrite=True")["MyColor"]
    close(MyColor("black").delta_e("white"), 87, 1e-6)
    close(Color("black").delta_e("white", method="oklchplus-balanced"), 1, 1e-6)
    assert len(MyColor.steps(["black", "white"], max_delta_e=2)) > 87 / 2


@pytest.mark.parametrize("texts", [["#000000", "#01ff0a"], [["#ffffff"], ["#2563eb"]]])
def test_the_way_back_to_hex_takes_any_shape(example, texts, capsys):
    example("codes.reshape", replacing=('"#2563eb"', repr(texts)))
    assert capsys.readouterr().out.split() == np.ravel(texts).tolist()


def test_the_heat_map_of_a_lossless_copy_is_blank(recipe):
    Image.fromarray(PHOTO).save("phone.jpg", icc_profile=P3, exif=turned())
    with Image.open("phone.jpg") as photo, recipe("compress")(photo, "copy.png") as copy:
        assert not colour.delta_E(photo, copy, method="Oklch+ balanced").any()


def test_a_lossless_file_without_its_profile_differs():
    with Image.open(Path(data_dir, "rocket.jpg")) as rocket:
        save = partial(rocket.save, format="WEBP", lossless=True)
        save(bare := BytesIO())
        save(kept := BytesIO(), icc_profile=rocket.info.get("icc_profile"))
        means = [delta_E(rocket, Image.open(file), **UNITS).mean() for file in (bare, kept)]
        RGB = np.asarray(rocket)[::7, ::7] / 255
    XYZ = [hosts_XYZ(RGB, colour.RGB_COLOURSPACES[name]) for name in ("Adobe RGB (1998)", "sRGB")]
    close(means, [87 * expected_delta_E(*XYZ, "CIE XYZ", "balanced").mean(), 0], 0.05)
    assert has_figures("images.md", f"{means[0]:.1f}")


def test_least_squares_on_coordinates_needs_few_evaluations(example):
    names = example("def fit_matrix(")
    raw, XYZ = names["raw"], names["XYZ"]
    Lab, means, counts = colour.XYZ_to_Lab(XYZ), [], []
    for residuals in (
        lambda x: np.subtract(*expected_Oklabplus([x, XYZ], "CIE XYZ", BALANCED)).ravel(),
        lambda x: (colour.XYZ_to_Lab(x) - Lab).ravel(),
        lambda x: colour.delta_E(colour.XYZ_to_Lab(x), Lab),
    ):
        start = np.linalg.lstsq(raw, XYZ)[0].ravel()
        fit = least_squares(lambda m, f=residuals: f(raw @ m.reshape(3, 3)), start, max_nfev=101)
        means.append(colour.delta_E(colour.XYZ_to_Lab(raw @ fit.x.reshape(3, 3)), Lab).mean())
        counts.append(fit.nfev)
    assert max(counts[:2]) < 10
    assert counts[2] > 100
    assert has_figures("recipes.md", *(f"{mean:.2f}" for mean in means))
    close(colour.delta_E(colour.XYZ_to_Lab(names["fitted"]), Lab).mean(), means[0], 1e-4)


def test_the_fit_finds_a_known_matrix_for_another_camera(recipe):
    XYZ = colour.sRGB_to_XYZ(np.vstack([np.zeros(3), PHOTO[::9, ::9].reshape(-1, 3) / 255]))
    matrix = np.array([[2.1, -0.9, 0.1], [0.3, 1.2, -0.4], [0.1, -0.6, 2.4]]) / 4095
    noise = np.random.default_rng(0).normal(1, 0.001, XYZ.shape)
    raw = XYZ @ np.linalg.inv(matrix).T * noise
    close(4095 * recipe("fit_matrix")(raw, XYZ), 4095 * matrix, 0.02)


def test_the_plots_draw_the_preset_that_is_in_convert_kwargs(monkeypatch):
    seen, forward = [], numpy_kernel.forward
    monkeypatch.setattr(numpy_kernel, "forward", lambda *x: seen.append(x[1]) or forward(*x))
    (line,) = re.findall(r".*convert_kwargs\":.*", PAGES[os.path.join("docs", "colour-science.md")])
    exec(line, names := {})
    colour.plotting.plot_RGB_colourspaces_gamuts(["sRGB"], show=False, **names["options"])
    plt.close("all")
    assert set(seen) == {BALANCED}


def test_the_displays_example_against_a_separate_derivation():
    white, ramp = np.array([113.2, 120, 131.5]), [[0.6, 0.64, 0.75], [1.7, 1.78, 1.98]]
    whites = white / 120, colour.xy_to_XYZ(D65)
    XYZ = colour.adaptation.chromatic_adaptation_VonKries(np.divide(ramp, 120), *whites, "Bradford")
    wanted = colour.sRGB_to_XYZ(np.array([[0x10] * 3, [0x20] * 3]) / 255)
    expected = 87 * expected_delta_E(wanted, XYZ, "CIE XYZ", "balanced")
    assert f"{expected.round(1).tolist()}\n```" in PAGES[os.path.join("docs", "tolerances.md")]


@pytest.mark.parametrize("kind", ["PNG", "AVIF"])
def test_the_table_leaves_cICP_and_nclx_to_the_exact_edit(recipe, tmp_path, kind):
    codes = np.full((8, 8, 3), [90, 150, 90], np.uint8)
    data = avif(codes, 12, 13) if kind == "AVIF" else png(codes, 8, 2, cICP=bytes([12, 13, 0, 1]))
    (tmp_path / "frame").write_bytes(data)
    with pytest.raises(ValueError, match="use the exact edit"):
        recipe("edit_by_table")("frame", "table.png")
    recipe("edit")("frame", "exact.png")
    assert_edited("exact.png", codes, "Display P3")


@pytest.mark.slow
def test_the_Dask_recipe_takes_the_allocators_setting_from_real_workers(tmp_path, monkeypatch):
    monkeypatch.delenv("MALLOC_TRIM_THRESHOLD_", raising=False)
    lines = re.findall(r".*MALLOC_TRIM.*", PAGES[os.path.join("docs", "recipes.md")])
    code = f"""
        import os, dask
        from dask.distributed import Client

        def show_a_workers_setting():
            with Client(n_workers=1, host="127.0.0.1", dashboard_address=None) as client:
                print(client.submit(os.getenv, "MALLOC_TRIM_THRESHOLD_").result())

        show_a_workers_setting()  # as earlier in a notebook
        for line in {lines}:
            exec(line.strip())
        show_a_workers_setting()
    """
    assert python(code, cwd=tmp_path).split() == ["65536", "None"]


@pytest.mark.slow
def test_the_way_back_to_all_threads_after_a_Dask_client(tmp_path, monkeypatch):
    for name in ("OMP_NUM_THREADS", "OKLCHPLUS_THREADS"):
        monkeypatch.delenv(name, raising=False)
    (remedy,) = re.findall(
        r"`(os.environ.*OMP_NUM_THREADS.*?)`", PAGES[os.path.join("docs", "recipes.md")]
    )
    code = f"""
        import os
        from dask.distributed import Client
        from colour_oklchplus._engine.arrays import threads
        from oklchplus import PAPER

        threads._usable_cores = lambda: 4
        Client(n_workers=1, host="127.0.0.1", dashboard_address=None).close()
        print(threads.allowed_threads(10**7, [], PAPER))
        {remedy}
        print(threads.allowed_threads(10**7, [], PAPER))
    """
    assert python(code, cwd=tmp_path).split() == ["1", "4"]
