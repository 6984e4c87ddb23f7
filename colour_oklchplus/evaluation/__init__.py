"""Reproduce the paper, and score or refit the model on your own colour pairs.

This is the Python side of the command ``oklchplus-eval``, and needs the extra ``eval``.
"""

from .reading.reader import read_pairs
from .scoring.own_data import fit, score
from .scoring.pairs import Pairs
from .scoring.report import Report
from .study.paper import paper

__all__ = ["Pairs", "Report", "fit", "paper", "read_pairs", "score"]
