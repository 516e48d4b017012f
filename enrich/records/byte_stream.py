"""A file's bytes in chunks, and their splitting into segments within the size limit."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from enrich.errors import InputError
from enrich.limits import RECORD_BYTES
from enrich.records.charsets import utf16_codec
from enrich.records.fields import excerpt
from enrich.records.source import Source

CUT_OFF = "the file ends in the middle of this record"
BREAKS_OFF = "the record breaks off where the next one begins"
KEPT_OF_OVERSIZE = 4096
BOM = codecs.BOM_UTF8


class Segment(NamedTuple):
    """The bytes of one record. An XML splitter also tells which of its formats it found."""

    data: bytes
    damage: str | None = None
    format: str | None = None


class ByteStream:
    """A source's bytes, with UTF-16 turned into UTF-8 so that one splitter serves both.

    If the source breaks off, the chunks simply end and `broken` holds the error.
    """

    def __init__(self, source: Source, encoding: str | None, warn: Callable[[str], None]):
        self.source = source
        self.limit = RECORD_BYTES.value
        self.utf16 = utf16_codec(source.head, encoding)
        self.broken: InputError | None = None
        self.head = source.head
        if self.utf16:
            self.head = self.head.decode(self.utf16, "ignore").encode()
        self._warn = warn
        self._warned: set[str] = set()

    def warn_once(self, topic: str, message: str) -> None:
        """Warns, unless this file has had a warning on that topic."""
        if topic not in self._warned:
            self._warned.add(topic)
            self._warn(f"{self.source.name}: {message}")

    def skip_line(self, line: bytes) -> None:
        """Warns of a stray line that is left out."""
        shown = excerpt(line.strip()[:200].decode(errors="replace"))
        self.warn_once("stray line", f"skipped lines that are no fields; the first is {shown}")

    def refuse(self, message: str) -> None:
        """Raises InputError for a file without records; in a folder or archive, only warns."""
        if self.source.named:
            raise InputError(f"{self.source.name}: {message}")
        self.warn_once(message, message)

    def oversize(self, data: bytes) -> Segment:
        """The start of a record that is too large, marked as damaged."""
        return Segment(
            data[:KEPT_OF_OVERSIZE],
            f"the record is larger than {self.limit:,} bytes ({RECORD_BYTES.variable})",
        )

    def chunks(self) -> Iterator[bytes]:
        """Yields the bytes in chunks."""
        try:
            if self.utf16 is None:
                yield from self.source.chunks()
                return
            decoder = codecs.getincrementaldecoder(self.utf16)("surrogatepass")
            for chunk in self.source.chunks():
                yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
            if decoder.getstate()[0].strip(b"\x1a\r\n"):
                raise InputError(f"{self.source.name}: the file ends within a UTF-16 character")
        except InputError as error:
            self.broken = error

    def unix_chunks(self) -> Iterator[bytes]:
        """Chunks in which every line ends with LF."""
        held = b""
        for chunk in self.chunks():
            if held or b"\r" in chunk:
                chunk = held + chunk
                body = chunk.rstrip(b"\r")
                held = chunk[len(body) :][:2]
                chunk = unix_lines(body)
            yield chunk
        if held:
            yield b"\n"

    def split(
        self, chunks: Iterable[bytes], separator: bytes | re.Pattern[bytes]
    ) -> Iterator[tuple[Segment, bool]]:
        """Each stretch between separators, and whether a separator followed it."""
        rest = b""
        too_long: Segment | None = None
        for chunk in chunks:
            data = rest + chunk
            parts = data.split(separator) if isinstance(separator, bytes) else separator.split(data)
            rest = parts.pop()
            for part in parts:
                if too_long:
                    yield too_long, True
                    too_long = None
                else:
                    yield (Segment(part) if len(part) <= self.limit else self.oversize(part)), True
            if len(rest) > self.limit + _SEPARATOR_ROOM:
                too_long = too_long or self.oversize(rest)
                rest = rest[-_SEPARATOR_ROOM:]
        yield too_long or (Segment(rest) if len(rest) <= self.limit else self.oversize(rest)), False


_SEPARATOR_ROOM = 256
_PADDING = b" \t\r\n\x00\x1a"


def unix_lines(data: bytes) -> bytes:
    """The bytes with every line end as LF."""
    # CR CR LF is what a second conversion to Windows line ends leaves.
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def strip_padding(data: bytes) -> bytes:
    """Drops what stands between records: line ends, and the marks of files glued together."""
    data = data.lstrip(_PADDING)
    while data.startswith(BOM):
        data = data[len(BOM) :].lstrip(_PADDING)
    return data
