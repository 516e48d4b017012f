"""Standard output and error: in UTF-8, and no cause to fail once a change is saved."""

import errno
import io
import sys
from typing import Any, TextIO

from enrich import commits


class _Outlet(io.RawIOBase):
    """Passes bytes on. After a commit, it drops those that cannot be written."""

    def __init__(self, raw: io.RawIOBase, name: str) -> None:
        self._raw, self.name = raw, name
        self.is_given_up = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._raw.isatty()

    def write(self, data: Any) -> int | None:
        if self.is_given_up:
            return len(data)
        try:
            return self._raw.write(data)
        except OSError as error:
            # Windows reports a pipe that was closed as an invalid argument.
            is_closed = isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL
            if not commits.count():
                if is_closed:
                    raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error
                raise
            self.is_given_up = True
            if self.name == "<stdout>" and sys.stderr and not is_closed:
                cause = f"the output cannot be written: {error.strerror}"
                print(f"Warning: {commits.SAVED}, but {cause}", file=sys.stderr)
            return len(data)


def prepare() -> None:
    """Replaces both streams. UTF-8 whatever the locale, as the next program in a pipe expects."""
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def drop_unwritable() -> None:
    """After a failure. Else Python tries again as it ends, and changes the exit status to 120."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            if isinstance(outlet := getattr(stream.buffer, "raw", None), _Outlet):
                outlet.is_given_up = True


def _prepared(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    raw = getattr(stream.buffer, "raw", stream.buffer)
    if not isinstance(raw, io.FileIO):
        return stream  # a Windows console
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(raw, stream.name)),
        encoding=stream.encoding,
        errors=stream.errors,
        line_buffering=stream.line_buffering or stream.write_through,
    )
