"""One unpacked file, as a stream whose beginning can be looked at without using it up."""

import codecs
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, TextIO, cast

from enrich.errors import InputError
from enrich.records.charset_detection import CharsetDetector
from enrich.records.charsets import DOS, UTF_8, WINDOWS, decode, encoding_named, utf16_codec

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

HEAD_BYTES = 64 * 1024
_TAIL_BYTES = 4096
_CHUNK_BYTES = 256 * 1024
_LAST_UTF8_CHARACTER = re.compile(rb"[\xc0-\xff][\x80-\xbf]*\Z")
READ_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


def unreadable(name: str, error: Exception) -> InputError:
    """The error to show for a file that could not be read or unpacked."""
    if isinstance(error, EOFError):
        return InputError(f"{name}: the compressed data is cut off")
    if isinstance(error, OSError) and error.strerror:
        return InputError(f"{name}: {error.strerror}")
    return InputError(f"{name}: the archive is damaged or cut off ({error})")


class _ChunkStream(io.RawIOBase):
    """A stream over an iterator of bytes. After an error, every read raises it again."""

    def __init__(self, chunks: Iterator[bytes]):
        self._chunks = chunks
        self._rest = memoryview(b"")
        self._error: InputError | None = None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        if self._error:
            raise self._error
        if not self._rest:
            try:
                self._rest = memoryview(next(filter(None, self._chunks), b""))
            except InputError as error:
                self._error = error
                raise
        target = memoryview(buffer)
        size = min(len(target), len(self._rest))
        target[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def _gathered(read: Callable[[int], bytes], name: str) -> Iterator[bytes]:
    """Large chunks, with everything that could be read before an error."""
    while True:
        parts: list[bytes] = []
        size = 0
        try:
            while size < _CHUNK_BYTES and (part := read(_CHUNK_BYTES)):
                parts.append(part)
                size += len(part)
        except (InputError, *READ_ERRORS) as error:
            if parts:
                yield b"".join(parts)
            if isinstance(error, InputError):
                raise
            raise unreadable(name, error) from error
        if parts:
            yield b"".join(parts)
        if size < _CHUNK_BYTES:
            return


class Source:
    """A file or archive member. It can be read until the next Source is asked for.

    `named` is true for a file that the user named, false for one found in a folder or archive.
    Reading raises InputError if the file breaks off.
    """

    def __init__(self, name: str, read: Callable[[int], bytes], *, named: bool = True):
        self.name = name
        self.named = named
        rest = _gathered(read, name)
        first = next(rest, b"")
        self.head = first[:HEAD_BYTES]
        self.tail = first[-_TAIL_BYTES:]  # the last bytes read so far
        self.early_error: InputError | None = None  # if the file breaks off within its first chunk
        if len(first) < _CHUNK_BYTES:
            try:
                next(rest, b"")
            except InputError as error:
                self.early_error = error

        def whole() -> Iterator[bytes]:
            yield first
            if self.early_error:
                raise self.early_error
            for chunk in rest:
                self.tail = (self.tail + chunk[-_TAIL_BYTES:])[-_TAIL_BYTES:]
                yield chunk

        self._stream = io.BufferedReader(_ChunkStream(whole()))
        self.stream = cast(BinaryIO, self._stream)

    def chunks(self) -> Iterator[bytes]:
        """The rest of the stream, in pieces of a convenient size."""
        return iter(lambda: self._stream.read1(2 * _CHUNK_BYTES), b"")

    @cached_property
    def head_text(self) -> str:
        """The head as text, for recognising a format; a bad byte becomes U+FFFD."""
        encoding = utf16_codec(self.head)
        if encoding is None:
            whole_characters = self.head
            if len(self.head) == HEAD_BYTES:
                whole_characters = _LAST_UTF8_CHARACTER.sub(b"", self.head)
            encoding = self._detector().detect(whole_characters)
        return self.head.decode(encoding, "replace").lstrip("\ufeff").rstrip("\x1a")

    def text(self, encoding: str | None = None) -> TextIO:
        """The stream as text, without byte order marks and with its line ends as they are."""
        blocks = self._decoded(encoding_named(encoding) if encoding else None)
        chunks = (block.encode() for block in _without_file_marks(blocks))
        return io.TextIOWrapper(io.BufferedReader(_ChunkStream(chunks)), UTF_8, newline="")

    def _detector(self) -> CharsetDetector:
        return CharsetDetector((WINDOWS, DOS), self.head, lambda doubt: None)

    def _decoded(self, encoding: str | None) -> Iterator[str]:
        codec = utf16_codec(self.head, encoding)
        if self.head.startswith(codecs.BOM_UTF8):
            encoding = None
        detector = self._detector()
        try:
            if codec:
                yield from codecs.iterdecode(self.chunks(), codec)
                return
            for block in _whole_lines(self.chunks()):
                try:
                    yield decode(block, encoding or UTF_8)
                except UnicodeDecodeError:
                    if encoding:
                        raise
                    # Files are glued together from several exports, so each line is judged.
                    lines = block.replace(codecs.BOM_UTF8, b"").splitlines(keepends=True)
                    yield "".join(decode(line, detector.detect(line)) for line in lines)
        except UnicodeDecodeError as error:
            near = error.object[max(0, error.start - 20) : error.end + 20]
            raise InputError(
                f"{self.name}: the text near {near.decode('ascii', 'ignore')!r} is not "
                f"{codec or encoding or 'in one encoding'}; name the encoding with --encoding"
            ) from error


def _whole_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        data = rest + chunk
        end = data.rfind(b"\n") + 1
        if not end:
            unfinished = _LAST_UTF8_CHARACTER.search(data, max(0, len(data) - 3))
            end = unfinished.start() if unfinished else len(data)
        yield data[:end]
        rest = data[end:]
    yield rest


def _without_file_marks(blocks: Iterator[str]) -> Iterator[str]:
    for block in blocks:
        yield block.replace("\ufeff", "").replace("\x1a", "")
