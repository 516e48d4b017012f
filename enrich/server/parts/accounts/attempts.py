"""Limits the guessing of passwords. Counted in memory, as a run may be holding the catalog."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from flask import Flask, current_app

from enrich.catalog.accounts import name_key
from enrich.limits import Limit

LOGIN_ATTEMPTS = Limit("ENRICH_MAX_LOGIN_ATTEMPTS", 5, "Wrong passwords for a name from an address")
_WINDOW_SECONDS = 15 * 60
# One address trying many names, or many addresses one name, may fail this many times as often.
# So nobody locks a colleague out from a single machine.
_WIDER = 5


class _Attempt(NamedTuple):
    time: float
    name: str
    address: str


class LoginThrottle:
    """Counts failed log-ins."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._most = clock, LOGIN_ATTEMPTS.value
        self._failed: deque[_Attempt] = deque()
        self._lock = threading.Lock()

    def begin(self, name: str, address: str) -> int:
        """Counts an attempt, and returns the seconds to wait, or 0.

        It counts as failed at once, so parallel ones gain nothing.
        """
        with self._lock:
            new = _Attempt(self._clock(), _key(name), address)
            while self._failed and self._failed[0].time <= new.time - _WINDOW_SECONDS:
                self._failed.popleft()
            of_name = [each for each in self._failed if each.name == new.name]
            groups = (
                ([each for each in of_name if each.address == address], self._most),
                (of_name, self._most * _WIDER),
                ([each for each in self._failed if each.address == address], self._most * _WIDER),
            )
            if full := [group[-most].time for group, most in groups if len(group) >= most]:
                return math.ceil(max(full) + _WINDOW_SECONDS - new.time)
            self._failed.append(new)
            return 0

    def succeed(self, name: str, address: str) -> None:
        with self._lock:
            own = (_key(name), address)
            self._failed = deque(each for each in self._failed if each[1:] != own)


def install(app: Flask) -> None:
    app.extensions["enrich.attempts"] = LoginThrottle()


def current() -> LoginThrottle:
    attempts: LoginThrottle = current_app.extensions["enrich.attempts"]
    return attempts


def _key(name: str) -> str:
    return name_key(name)[:200]
