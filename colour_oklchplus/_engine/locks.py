"""Locks that are safe to hold while another thread forks."""

import os
import threading


def fork_safe_lock() -> threading.RLock:
    """A lock that a fork waits for, so that no child inherits it held."""
    lock = threading.RLock()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(
            before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
        )
    return lock
