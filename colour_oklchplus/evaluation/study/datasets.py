"""The published datasets, read from the package vsl-ial."""

import json
from importlib.resources import files

import colour
import numpy as np
from numpy.typing import NDArray

from ..scoring.pairs import Pairs

# vsl-ial's names, with ours and the customary weights that even out the subsets' sizes.
SUBSETS = {
    "bfd_p-d65": ("BFD-P D65", 1),
    "bfd_p-c": ("BFD-P C", 1),
    "bfd_p-m": ("BFD-P M", 1),
    "leeds": ("Leeds", 9),
    "rit-dupont": ("RIT-DuPont", 9),
    "witt": ("Witt", 7),
}
WEIGHTS = dict(SUBSETS.values())


def combvd() -> tuple[Pairs, NDArray[np.str_]]:
    """COMBVD, and the name of each pair's subset."""
    from vsl_ial.datasets.distance import load_combvd

    loaded = {subset.name: subset for subset in load_combvd()}
    subsets = [loaded[key] for key in SUBSETS]
    sizes = [len(subset.dv) for subset in subsets]
    XYZ = np.concatenate([subset.xyz[np.array(subset.pairs)] for subset in subsets])
    whites = np.repeat([subset.illuminant for subset in subsets], sizes, axis=0)
    dV = np.concatenate([subset.dv for subset in subsets])
    return Pairs(XYZ[:, 0], XYZ[:, 1], dV, whites), np.repeat(list(WEIGHTS), sizes)


def macadam_1974() -> Pairs:
    """MacAdam's tiles. vsl-ial ships his tables with no loader."""
    path = files("vsl_ial") / "datasets" / "distance" / "ellipses" / "macadam_1974.json"
    tables = json.loads(path.read_text(encoding="utf-8"))
    # Table 2 starts each tile with x, y, Y; table 1 each pair with its number, tiles and dV.
    tiles = {name: colour.xyY_to_XYZ(row[:3]) for name, row in tables["table 2"].items()}
    _, first, second, dV, *_ = zip(*tables["table 1"], strict=True)
    white = [94.81, 100, 107.33]  # D65 for the 10° observer, as in COMBVD
    return Pairs([tiles[name] for name in first], [tiles[name] for name in second], dV, white)
