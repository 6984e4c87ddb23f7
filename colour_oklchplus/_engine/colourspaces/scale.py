"""colour-science's domain-range scale, and the values of white and of a hue under it."""

from colour.utilities import get_domain_range_scale

from ..compiler import constant_when_compiled
from ..locks import fork_safe_lock

# The domain-range scale is one global, and a few of the host's curves switch it while they run.
scale_lock = fork_safe_lock()


@constant_when_compiled
def active_scale() -> str:
    """The user's domain-range scale, never one that a curve has set in another thread."""
    with scale_lock:
        return get_domain_range_scale()


def unit(scale: str) -> float:
    """The value under a domain-range scale of a quantity that is 1 on the reference scale."""
    return 100.0 if scale == "100" else 1.0


def full_turn(scale: str) -> float:
    """The value under a domain-range scale of a hue of 360 degrees."""
    return {"1": 1, "100": 100}.get(scale, 360)
