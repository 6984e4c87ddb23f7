"""What this adapter's tests share: CIEDE2000's units, and expecting a warning or an error."""

import pytest
from colour.utilities import ColourUsageWarning

UNITS = {"parameters": "balanced", "scalar": "CIEDE2000"}


def warns(message):
    return pytest.warns(ColourUsageWarning, match=message)


def refused(message):
    return pytest.raises(ValueError, match=message)
