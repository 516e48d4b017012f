"""Counts this process's commits, so that no failure is reported as if nothing had changed."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

SAVED = "the change is saved in the catalog"

_count = 0


def count() -> int:
    return _count


def note() -> None:
    global _count
    _count += 1


@contextmanager
def uncounted() -> Iterator[None]:
    """For commits to a scratch catalog, which change nothing of the user's."""
    global _count
    before = _count
    try:
        yield
    finally:
        _count = before


@contextmanager
def holding_interrupt() -> Iterator[None]:
    """Puts Ctrl-C off until the block has ended, so that it cannot cut a commit in two."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    before, pressed = _count, threading.Event()
    signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed.is_set():
        raise KeyboardInterrupt(SAVED) if _count > before else KeyboardInterrupt
