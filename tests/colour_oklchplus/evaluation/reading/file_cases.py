"""A small file of pairs, its variations, and the scores that each must give."""

import colour
import numpy as np

from colour_oklchplus.evaluation import Pairs, score

CLEAN = """\
L1,a1,b1,L2,a2,b2,dV
50.5,10.25,-20,51.5,11,-21.5,1.25
70,-30.5,15,69,-28,15.5,1.5
30.25,5,40.5,32,4.5,38,2.125
85,0.5,1,85.5,1.5,-1,1.75
"""
HEADER, BODY = CLEAN.split("\n", 1)
VALUES = np.loadtxt(BODY.splitlines(), delimiter=",")
D65, D50 = np.array([0.95047, 1, 1.08883]), np.array([0.96422, 1, 0.82521])


def samples(white):
    return [colour.Lab_to_XYZ(VALUES[:, i : i + 3], colour.XYZ_to_xy(white)) for i in (0, 3)]


def scores(report):
    return [row["STRESS"] for _, row in sorted(report["scores"].items())]


def expected(white=D65):
    return scores(score(Pairs(*samples(white), VALUES[:, 6], white)))


def each_line(change):
    return "\n".join(map(change, CLEAN.splitlines()))


def with_column(heading, cell):
    return each_line(lambda line: f"{line},{heading if line == HEADER else cell}")
