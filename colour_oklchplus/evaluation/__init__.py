"""Reproduce the paper, and score or refit the model on your own colour pairs.

This is the Python side of the command ``oklchplus-eval``, and needs the extra ``eval``.
"""

from .reading.reader import read_pairs
from .scoring.pairs import Pairs
from .scoring.ranking import score
from .scoring.refit import fit
from .scoring.report import Report
from .study.paper import paper

__all__ = ["Pairs", "Report", "fit", "paper", "read_pairs", "score"]
