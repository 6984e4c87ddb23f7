"""Reproduce the paper, and score or refit the model on your own colour pairs.

This is the Python side of the command ``oklchplus-eval``, and needs the extra ``eval``.
"""

from ._own_data import fit, score
from ._pairs import Pairs
from ._paper import paper
from ._reader import read_pairs
from ._report import Report

__all__ = ["Pairs", "Report", "fit", "paper", "read_pairs", "score"]
