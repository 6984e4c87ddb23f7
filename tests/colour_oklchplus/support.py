"""What the tests of this adapter's warnings and errors share."""

import pytest
from colour.utilities import ColourUsageWarning


def warns(message):
    return pytest.warns(ColourUsageWarning, match=message)


def refused(message):
    return pytest.raises(ValueError, match=message)
