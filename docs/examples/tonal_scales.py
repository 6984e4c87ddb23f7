"""Draw the manual's two kinds of tonal scale in the file that is named."""

import re
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

from matplotlib.figure import Figure

BRANDS = ["#ffd6e0", "#ffd400", "#39ff14", "#ff6a00", "#0d9488", "#2563eb", "#7f1d1d", "#0a1128"]


def recipe(name):
    """A function from the manual itself, so that the picture shows that code."""
    page = (Path(__file__).parent.parent / "gradients.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?s)```python\n(.*?)```", page)
    names = {}
    with redirect_stdout(StringIO()):
        exec(next(block for block in blocks if f"def {name}(" in block), names)
    return names[name]


def draw(axes, scale):
    for row, brand in enumerate(BRANDS):
        tones = scale(brand)
        colors = [tone.to_string(hex=True) for tone in tones]
        axes.barh(row, 0.94, 0.88, range(len(tones)), color=colors)
        if brand in colors:
            place = colors.index(brand)
            ink = "black" if tones[place].luminance() > 0.2 else "white"
            axes.plot(place + 0.47, row, "o", color=ink, markersize=4)
    axes.set_title(scale.__name__, family="monospace", loc="left")
    axes.set_yticks(range(len(BRANDS)), BRANDS, family="monospace")
    axes.set(xticks=[], xlim=(-0.05, 10), ylim=(len(BRANDS) - 0.5, -0.5))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def main(path):
    figure = Figure(figsize=(10, 3.9), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    draw(left, recipe("tonal_scale"))
    draw(right, recipe("tokens"))
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
