import os
from collections import Counter

import matplotlib
from hypothesis import settings

matplotlib.use("Agg")
# Once a test has loaded Numba, it would serve all later ones. Those that want it ask for it.
os.environ["OKLCHPLUS_NUMBA"] = "0"

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=80)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """Identify bytes by the name of their argument, where pytest would spell them out.

    Every worker of pytest-xdist must collect the same IDs, but the bytes of a file can differ
    between workers: an ICC profile, for one, holds the second at which it was made.
    """
    if isinstance(val, bytes):
        return argname
    return None


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip, where pytest's own summary has one for each test."""
    skipped = terminalreporter.stats.get("skipped", [])
    for reason, count in Counter(report.longrepr[2] for report in skipped).items():
        terminalreporter.write_line(f"{count} skipped: {reason.removeprefix('Skipped: ')}")
