"""What a worker gives up before it reads a query, as far as the system lets it."""

import ctypes
import os
import platform
import struct
import sys
from contextlib import suppress

_SOCKET_CALL = {"x86_64": 41, "aarch64": 198}
_PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS, _MODE_FILTER = 22, 38, 2
_LOAD_CALL_NUMBER, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_FAIL_WITH_EACCES, _ALLOW = 0x0005_000D, 0x7FFF_0000


def limit_resources(memory_bytes: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    os.nice(5)  # pages come first
    for kind, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, memory_bytes)):
        with suppress(OSError, ValueError):  # a stricter limit is in force already
            resource.setrlimit(kind, (value, value))


def deny_network() -> bool:
    """Forbids network access.

    A second line behind the guard: on Linux, this process can open no socket from now on.
    """
    call = _SOCKET_CALL.get(platform.machine())
    if sys.platform != "linux" or call is None or sys.maxsize < 2**32:
        return False
    steps = [
        (_LOAD_CALL_NUMBER, 0, 0, 0),
        (_JUMP_IF_EQUAL, 0, 1, call),
        (_RETURN, 0, 0, _FAIL_WITH_EACCES),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    return not (
        prctl(_PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
        or prctl(_PR_SET_SECCOMP, _MODE_FILTER, ctypes.addressof(program), 0, 0)
    )
