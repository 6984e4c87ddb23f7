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


def is_held_by_this_thread(lock: threading.RLock) -> bool:
    """Whether the calling thread holds the lock. Only a `Condition` has a public way to tell."""
    try:
        threading.Condition(lock).notify()
    except RuntimeError:
        return False
    return True
