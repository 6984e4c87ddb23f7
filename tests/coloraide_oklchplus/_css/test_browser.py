"""Render the exported CSS in real Chromium, and compare its pixels with the true gradient."""

import numpy as np
import pytest
from coloraide import stop

from coloraide_oklchplus import Color, css_gradient
from tests.browser import render

from .gradient_cases import CASES, on_screen, true_gradient

WIDTH, HEIGHT = 800, 16
ROWS = [(case, output) for case in CASES for output in ("oklab", "hex")]
CONTROL = "linear-gradient(to right in oklab, blue, yellow)"


@pytest.fixture(scope="module")
def screenshot(tmp_path_factory):
    """One strip per row, averaged over its height to take out Chromium's dithering."""
    styles = [
        css_gradient(CASES[case][0], output=output, **CASES[case][1]) for case, output in ROWS
    ]
    folder = tmp_path_factory.mktemp("browser")
    return render(folder, [*styles, CONTROL], WIDTH, HEIGHT).mean(axis=1)


def worst_error(pixels, true, positions=None):
    """The CIEDE2000 error left after allowing each channel one 8-bit step, for the screen."""
    errors = []
    positions = (np.arange(WIDTH) + 0.5) / WIDTH if positions is None else positions
    for position, pixel in zip(positions.tolist(), pixels, strict=True):
        expected = on_screen(true(position), "white")
        nearest = np.clip(expected.coords(), pixel - 1 / 255, pixel + 1 / 255)
        errors.append(expected.delta_e(Color("srgb", nearest.tolist()), method="2000"))
    return max(errors)


@pytest.mark.parametrize(("case", "output"), ROWS)
def test_pixels(screenshot, case, output):
    colors, options = CASES[case]
    assert (
        worst_error(screenshot[ROWS.index((case, output))], true_gradient(colors, **options)) <= 0.5
    )


def test_the_browsers_own_oklab_gradient_would_fail(screenshot):
    assert worst_error(screenshot[-1], true_gradient(["blue", "yellow"])) > 5


SIZE = 200
Y, X = np.mgrid[:SIZE, :SIZE] + 0.5
# Each prelude, and the position on the gradient that CSS gives every pixel.
SHAPES = [
    ("radial", "auto", np.hypot(X - 100, Y - 100) / np.hypot(100, 100)),
    ("radial", "circle at 30% 40%", np.hypot(X - 60, Y - 80) / np.hypot(140, 120)),
    ("radial", "closest-side", np.hypot(X - 100, Y - 100) / 100),
    ("conic", "auto", np.arctan2(X - 100, 100 - Y) / (2 * np.pi) % 1),
    ("conic", "from 90deg at 30% 40%", (np.arctan2(X - 60, 80 - Y) / (2 * np.pi) - 0.25) % 1),
]


@pytest.mark.parametrize("output", ["oklab", "hex"])
def test_radial_and_conic(tmp_path, output):
    colors, options = (
        ["blue", stop("gold", 0.6), stop("teal", 1.3)],
        {"space": "oklabplus-balanced"},
    )
    styles = [
        css_gradient(colors, kind=kind, direction=direction, output=output, **options)
        for kind, direction, _ in SHAPES
    ]
    true = true_gradient(colors, **options)
    for box, (_, _, positions) in zip(render(tmp_path, styles, SIZE, SIZE), SHAPES, strict=True):
        # As for the strips, the pixels at one position are averaged to take out the dithering.
        bins = (positions * 400).astype(int)
        rings = [ring for i in np.unique(bins) if (ring := bins == i).sum() >= HEIGHT]
        assert len(rings) > 350
        pixels = [box[ring].mean(axis=0) for ring in rings]
        assert worst_error(pixels, true, np.array([positions[r].mean() for r in rings])) <= 0.5


def test_every_form_of_prelude_is_valid_CSS(tmp_path):
    positions = ["center", "left", "top", "10px", "30% 4em", "left top", "top left", "center left"]
    positions += ["left 10%", "0 bottom", "right 10px bottom 5%", "top 1vw left -1e1px"]
    shapes = ["circle", "ellipse", "closest-side", "farthest-corner circle", "circle 2.5rem"]
    shapes += ["5cqmin", "ellipse 20% 30px", "20% 30% ellipse", "ellipse farthest-side", "0"]
    preludes = {
        "linear": ["0", "1e2deg", "-.5turn", "to left top", np.int64(90)],
        "radial": [*shapes, *(f"{x} at left" for x in shapes), *(f"at {x}" for x in positions)],
        "conic": ["from 0", "from 1rad at 0 0", -45, *(f"at {x}" for x in positions)],
    }
    styles = [
        css_gradient(["black", "black"], kind=kind, direction=direction)
        for kind, directions in preludes.items()
        for direction in directions
    ]
    *boxes, invalid = render(tmp_path, [*styles, "radial-gradient(circle 50%, black, black)"], 8, 8)
    assert [css for css, box in zip(styles, boxes, strict=True) if box.max() > 0.01] == []
    assert invalid.min() == 1


def test_stops_are_read_as_the_browser_reads_them(tmp_path):
    lists = [
        "red 20% 40%, blue",
        "red, 30%, lime, blue",
        "red, lime, 70%, blue",
        "red 10%, 0%, lime 60%, 90%, blue 80%",
        "red 50%, white, lime 20%, black, blue",
        "red -50%, white, blue 150%",
    ]
    styles = [f"linear-gradient(to right, {text})" for text in lists]
    styles += [css_gradient(text.split(", "), "srgb", 0.1) for text in lists]
    theirs, ours = np.split(render(tmp_path, styles, WIDTH, HEIGHT).mean(axis=1), 2)
    # Chromium follows a hint with only nine stops of its own, so the two are not the same.
    assert np.abs(theirs - ours).mean(axis=(1, 2)).max() < 0.01
