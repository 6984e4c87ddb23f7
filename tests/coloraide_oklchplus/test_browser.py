"""Render the exported CSS in real Chromium, and compare its pixels with the true gradient."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from coloraide_oklchplus import Color, css_gradient

from .test_css import CASES, on_screen, true_gradient

WIDTH, HEIGHT = 800, 16
ROWS = [(case, output) for case in CASES for output in ("oklab", "hex")]
CONTROL = "linear-gradient(to right in oklab, blue, yellow)"


@pytest.fixture(scope="module")
def screenshot(tmp_path_factory):
    """One strip per row, averaged over its height to take out Chromium's dithering."""
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    browser = os.environ.get("CHROMIUM") or next(found, None)
    if not browser:
        pytest.skip("no Chromium on PATH; install it, or name it in the variable CHROMIUM")

    folder = tmp_path_factory.mktemp("browser")
    styles = [
        css_gradient(CASES[case][0], output=output, **CASES[case][1]) for case, output in ROWS
    ]
    styles.append(CONTROL)
    strips = "".join(
        f'<div style="width:{WIDTH}px;height:{HEIGHT}px;background:{css}"></div>' for css in styles
    )
    page, picture = folder / "page.html", folder / "page.png"
    page.write_text(f'<!doctype html><body style="margin:0;background:white">{strips}')
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        "--force-color-profile=srgb",
        "--force-device-scale-factor=1",
        f"--user-data-dir={folder / 'profile'}",
        f"--window-size={WIDTH},{HEIGHT * len(styles) + 300}",
        f"--screenshot={picture}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without it
    subprocess.run([browser, *flags, page.as_uri()], check=True, capture_output=True, timeout=120)
    with Image.open(picture) as image:
        pixels = np.asarray(image.convert("RGB"))[: HEIGHT * len(styles), :WIDTH]
    return pixels.reshape(len(styles), HEIGHT, WIDTH, 3).mean(axis=1) / 255


def worst_error(strip, true):
    """The CIEDE2000 error left after allowing each channel one 8-bit step, for the screen."""
    errors = []
    for x, pixel in enumerate(strip):
        expected = on_screen(true((x + 0.5) / WIDTH), "white")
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
