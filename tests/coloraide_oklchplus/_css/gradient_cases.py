"""The gradients that are exported, and what a screen should show of each."""

from coloraide import ease_in_out, hint, stop

from coloraide_oklchplus import Color
from oklchplus import FLARE

EVEN = {"method": "oklchplus-even"}
CASES = {
    "blue to white": (["blue", "white"], {}),
    "blue to yellow": (["blue", "yellow"], {}),
    "red to green": (["red", "green"], {}),
    "black to white": (["black", "white"], {}),
    "black to red": (["black", "red"], {"space": "oklabplus-flare"}),
    "balanced": (["black", "blue", "gold"], {"space": "oklabplus-balanced"}),
    "balanced polar": (["teal", "black", "transparent"], {"space": "oklchplus-balanced"}),
    "longer hue": (["red", "blue"], {"space": "oklchplus", "hue": "longer"}),
    "stops and a hint": ([stop("teal", 0.1), hint(0.3), stop("gold", 0.6), "purple"], {}),
    "hard stop": (["red", stop("gold", 0.4), stop("blue", 0.4), "white"], {}),
    "alpha": (["red", "rgb(0 0 255 / 0.3)", "transparent"], {}),
    "straight alpha": (["teal", "rgb(255 0 0 / 0.2)"], {"premultiplied": False}),
    "spline": (["navy", "orange", "teal", "pink"], {"method": "natural"}),
    "easing": (["navy", "orange"], {"progress": ease_in_out}),
    "gamut mapped": (["color(display-p3 0 1 0)", "blue"], {"fit": "raytrace"}),
    "clipped": (["color(display-p3 0 1 0)", "blue"], {"fit": "clip"}),
    "even": (["black", "red"], {"space": "oklab", **EVEN}),
    "even in sRGB": (["teal", "gold"], {"space": "oklch", "gamut": "srgb", **EVEN}),
    "spread": (
        ["navy", "teal", hint(0.3), "gold", "transparent"],
        {"space": "oklab", "spread": True, "path": "continuous", "parameters": FLARE, **EVEN},
    ),
}


def true_gradient(colors, space="oklabplus", fit=None, **options):
    gradient = Color.interpolate(colors, space=space, out_space="srgb", **options)
    return lambda at: gradient(at).fit(method=fit) if fit else gradient(at)


def on_screen(color, backdrop):
    return Color.layer([color.clone().clip(), backdrop], space="srgb")
