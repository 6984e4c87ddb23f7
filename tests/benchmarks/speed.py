"""Print the tables of docs/performance.md. Needs the extras `fast` and `test`.

Each speed is the peer's best time over ours, from turns taken alternately in this run. Ours is the
balanced preset, unless a table names another.
"""

import argparse
import os
import platform
import subprocess
import sys
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from itertools import product

import colour
import numpy as np
from allocator import allocator
from memory import memory
from photograph import photograph
from scipy.spatial import KDTree
from sixteen_bits import sixteen_bits
from skimage.color import deltaE_ciede2000, rgb2lab
from startup import startup
from timing import BACKENDS, best_times, on, ours, ratio, row, table

from coloraide_oklchplus import Color, css_gradient
from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus, XYZ_to_Oklabplus, warm_up

if find_spec("torch") and find_spec("adv_lib"):
    import pytorch
else:
    pytorch = None

to_Oklabplus = partial(RGB_to_Oklabplus, parameters="balanced")
to_RGB = partial(Oklabplus_to_RGB, parameters="balanced")


def compare(rounds, peer_name, peer, works, calls=1):
    """Print a row for each of `works`, which are functions by name."""
    theirs, *times = best_times([peer, *works.values()], rounds * (1 if calls == 1 else 8), calls)
    for work, time in zip(works, times, strict=True):
        row(work, peer_name, ratio(theirs / time))


def on_each(work, function, backends=BACKENDS):
    return {f"{work}, {backend}": on(backend, function) for backend in backends}


def frames(codes, Lab, rounds):
    def compare(peer_name, peer, works):
        cases = product(works.values(), (np.float64, np.float32))
        theirs, *times = best_times([peer, *(partial(f, dtype=x) for f, x in cases)], rounds)
        for work, pair in zip(works, np.reshape(times, (-1, 2)), strict=True):
            row(work, peer_name, *(ratio(theirs / time) for time in pair))

    table("Work", "Peer", "Speed in float64", "Speed in float32")
    compare('"CIE 2000"', partial(colour.delta_E, *Lab), on_each("Lab", partial(ours, *Lab)))

    sRGB = partial(ours, colourspace="sRGB")
    scattered = np.where(np.random.default_rng(1).random((*codes.shape[1:3], 1)) < 0.05, *codes)
    RGBA = np.ascontiguousarray(np.concatenate([codes, codes[::-1, ..., :1]], axis=-1))
    others = {
        "uint8 Display P3": partial(ours, *codes, colourspace="Display P3"),
        "uint8 sRGB, 95% identical": partial(sRGB, scattered, codes[1]),
        "uint8 RGBA": partial(sRGB, *RGBA, background=[1, 1, 1]),
    }
    works = on_each("uint8 sRGB", partial(sRGB, *codes))
    for work, function in others.items():
        works |= on_each(work, function, list(BACKENDS)[-1:])
    compare("scikit-image", lambda: deltaE_ciede2000(*map(rgb2lab, codes)), works)

    there = partial(colour.convert, codes[0] / 255, "sRGB", "Oklab")
    works = on_each("`RGB_to_Oklabplus`", partial(to_Oklabplus, codes[0]))
    compare("`convert`, sRGB to Oklab", there, works)
    plus = {dtype: to_Oklabplus(codes[0], dtype=dtype) for dtype in (np.float64, np.float32)}

    def back(dtype):
        return to_RGB(plus[dtype], dtype=dtype)

    peer = partial(colour.convert, there(), "Oklab", "sRGB")
    compare("`convert`, Oklab to sRGB", peer, on_each("`Oklabplus_to_RGB`", back))


def presets(codes, Lab, rounds):
    names = ("balanced", "paper", "flare")
    plus = {name: to_Oklabplus(codes[0], parameters=name) for name in names}

    def back(parameters):
        return to_RGB(plus[parameters], parameters=parameters)

    table("Time over that of balanced", *names[1:])
    works = on_each("Lab", partial(ours, *Lab)) | on_each("`Oklabplus_to_RGB`", back)
    for work, function in works.items():
        first, *times = best_times([partial(function, parameters=x) for x in names], rounds)
        row(work, *(f"{time / first:.1f}" for time in times))


def mapping(codes, rounds):
    """A scattered quarter of the pixels is pushed out of the gamut."""
    Lab = to_Oklabplus(codes[0])
    vivid = Lab * [1, 1.2, 1.2]
    outside = (np.abs(to_RGB(vivid) - 0.5) > 0.5).any(axis=-1)
    outside &= np.random.default_rng(2).random(outside.shape) < 0.25 / outside.mean()
    Lab[outside] = vivid[outside]

    unmapped = on("NumPy, 1 thread", partial(to_RGB, Lab))
    methods = (None, "chroma", "nearest")
    table(
        "Time over that of the unmapped call on one NumPy thread",
        "unmapped",
        '"chroma"',
        '"nearest"',
    )
    for backend in BACKENDS:
        calls = [on(backend, partial(to_RGB, Lab, gamut=method)) for method in methods]
        first, *times = best_times([unmapped, *calls], rounds)
        row(backend, *(f"{time / first:.1f}" for time in times))


def single_colours(Lab, compare):
    pair = Lab[:, 0, 0]
    works = {"One pair, colour-science": partial(ours, *pair)}
    compare('"CIE 2000"', partial(colour.delta_E, *pair), works, 200)
    for space, peer in [("srgb", "2000"), ("srgb", "ok"), ("oklch", "2000"), ("lab-d65", "2000")]:
        first, second = (Color(text).convert(space) for text in ("#cc8833", "#4488dd"))
        distance = partial(first.delta_e, second)
        balanced = partial(distance, method="oklchplus-balanced")
        works = {f"One pair, ColorAide, held in `{space}`": balanced}
        compare(f'"{peer}"', partial(distance, method=peer), works, 500)


def gradients(compare):
    ramps = [["blue", "white"], ["blue", "yellow"], ["red", "green"], ["black", "red"]]
    space = "oklabplus-balanced"

    def sample():
        steps = (Color.steps(ramp, steps=256, space=space, out_space="srgb") for ramp in ramps)
        return [[step.to_string(hex=True, fit="clip") for step in ramp] for ramp in steps]

    def export(output):
        return [css_gradient(ramp, space, output=output) for ramp in ramps]

    works = {f"`css_gradient`, {x} stops": partial(export, x) for x in ("oklab", "hex")}
    compare("`Color.steps`, 256 as hex", sample, works)
    even_spacing(ramps, compare, "Oklab", space="oklab")
    even_spacing(ramps, compare, "Oklch in sRGB", space="oklch", gamut="srgb")


def even_spacing(ramps, compare, name, space, gamut=None):
    def hosts():
        steps = [step for ramp in ramps for step in Color.steps(ramp, steps=256, space=space)]
        return [step.fit(gamut) for step in steps] if gamut else steps

    def build():
        options = {"method": "oklchplus-even", "gamut": gamut}
        return [Color.interpolate(ramp, space=space, **options) for ramp in ramps]

    built = build()
    works = {
        f"Even {name}, building": build,
        f"Even {name}, 256 steps": lambda: [x.steps(256) for x in built],
    }
    compare("`Color.steps`, 256" + ", and `fit`" * bool(gamut), hosts, works)


def search(Lab, compare):
    colours, swatches = np.split(Lab.reshape(-1, 3)[:11_000], [10_000])

    def by_tree():
        x, y = (XYZ_to_Oklabplus(colour.Lab_to_XYZ(Lab), "balanced") for Lab in (colours, swatches))
        return KDTree(y).query(x)

    def by_all_pairs():
        return [
            colour.delta_E(part[:, None], swatches).argmin(1) for part in np.split(colours, 100)
        ]

    works = {"Nearest of 1,000 swatches for 10,000 colours, KD-tree": by_tree}
    compare('"CIE 2000", all pairs', by_all_pairs, works)


def AVX512_features():
    """The names of those that NumPy is using."""
    found = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    return [name for name in found if name.startswith(("AVX512", "X86_V4"))]


def repeat_without_AVX512():
    """NumPy reads this setting only when it is imported, so it takes a new process."""
    environment = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(AVX512_features())}
    print(flush=True)
    subprocess.run([sys.executable, *sys.argv, "--numpy-only"], env=environment, check=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1080, help="height of the 1920-wide frame")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--numpy-only", action="store_true", help="only NumPy's rows for images")
    arguments = parser.parse_args()
    packages = ["numpy", "numba", "colour-science", "coloraide", "scikit-image"]
    processor = f"{platform.machine()} {'with' if AVX512_features() else 'without'} AVX-512"
    print(f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()},")
    print(", ".join(f"{name} {version(name)}" for name in packages))

    codes = np.random.default_rng(0).integers(0, 256, (2, arguments.rows, 1920, 3), np.uint8)
    Lab = np.ascontiguousarray(colour.XYZ_to_Lab(colour.sRGB_to_XYZ(codes / 255)))
    os.environ.update(OKLCHPLUS_NUMBA="1")
    if arguments.numpy_only:
        for name in list(BACKENDS)[2:]:
            del BACKENDS[name]
    elif not warm_up():
        parser.error("the extra 'fast' is not installed")

    frames(codes, Lab, arguments.rounds)
    mapping(codes, arguments.rounds)
    photograph(arguments.rows / 1080, min(arguments.rounds, 3))
    allocator(arguments.rows, arguments.rounds)
    if pytorch:
        pytorch.fastest_peer(Lab, arguments.rounds)
    if arguments.numpy_only:
        return

    presets(codes, Lab, arguments.rounds)
    table("Work", "Peer", "Speed")
    timed = partial(compare, arguments.rounds)
    single_colours(Lab, timed)
    gradients(timed)
    search(Lab, timed)
    memory(codes, Lab, arguments.rounds)
    sixteen_bits(arguments.rows / 1080, arguments.rounds)
    startup(arguments.rows / 1080, arguments.rounds)
    if pytorch:
        pytorch.loss(min(arguments.rows, 256), arguments.rounds)
    else:
        print("\nInstall PyTorch and adv-lib for the tables that compare with adv-lib.")
    if AVX512_features():
        repeat_without_AVX512()


if __name__ == "__main__":
    main()
