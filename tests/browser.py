"""Take a screenshot in real Chromium."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

WINDOW_WIDTH = 800


def render(folder, styles, width, height):
    """The pixels of one box for each background, on 0 to 1."""
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    browser = os.environ.get("CHROMIUM") or next(found, None)
    if not browser:
        pytest.skip("no Chromium on PATH; install it, or name it in the variable CHROMIUM")

    strips = "".join(
        f'<div style="width:{width}px;height:{height}px;background:{css}"></div>' for css in styles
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
        f"--window-size={WINDOW_WIDTH},{height * len(styles) + 300}",
        f"--screenshot={picture}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without it
    subprocess.run([browser, *flags, page.as_uri()], check=True, capture_output=True, timeout=120)
    with Image.open(picture) as image:
        pixels = np.asarray(image.convert("RGB"))[: height * len(styles), :width]
    return pixels.reshape(len(styles), height, width, 3) / 255
