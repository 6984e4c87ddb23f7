"""The checks of values: `plausibility.py` applies the table of rules in `mistakes.py`."""
