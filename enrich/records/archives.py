"""Opens files, folders and archives, and yields what is in them one file at a time."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import tempfile
import zipfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Self, cast

from enrich.errors import InputError
from enrich.records.source import HEAD_BYTES, READ_ERRORS, Source, unreadable

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

STANDARD_INPUT = "standard input"
MAX_NESTING = 8
_REMEMBERED_MEMBERS = 4096
# A zip file keeps its table of contents at the end, so one from a pipe or archive is set aside.
_ZIP_IN_MEMORY, _ZIP_SET_ASIDE = 16 * 2**20, 4 * 2**30

_COMPRESSIONS: list[tuple[re.Pattern[bytes], Callable[[IO[bytes]], io.BufferedIOBase]]] = [
    (re.compile(rb"\x1f\x8b"), lambda stream: gzip.GzipFile(fileobj=stream)),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"), bz2.BZ2File),
    (re.compile(rb"\xfd7zXZ\x00"), lzma.LZMAFile),
]
_UNSUPPORTED = {b"7z\xbc\xaf\x27\x1c": "7-Zip", b"Rar!\x1a\x07": "RAR", b"\x28\xb5\x2f\xfd": "zstd"}
_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini", "$recycle.bin", "__pycache__"}
_OFFICE_PARTS = {"[Content_Types].xml", "META-INF/manifest.xml"}


def open_sources(
    paths: Iterable[str | Path], on_progress: Callable[[int], None] | None = None
) -> Iterator[Source]:
    """Every file in `paths`, unpacked; `-` is standard input.

    `on_progress` is told the number of further bytes read from disk.
    """
    for path in paths:
        if str(path) == "-":
            sources = _file(STANDARD_INPUT, sys.stdin.buffer, True, on_progress)
        else:
            sources = _path(Path(path), True, on_progress, set())
        empty = True
        for source in sources:
            empty = False
            yield source
        if empty:
            raise InputError(f"{path}: there are no files in it")


def _is_clutter(member: str) -> bool:
    return any(
        part.lower() in _CLUTTER or (part.startswith((".", "~$")) and part not in (".", ".."))
        for part in member.replace("\\", "/").split("/")
    )


def _printable(name: str) -> str:
    """File names need be neither UTF-8 nor one line."""
    return re.sub("[\x00-\x1f\x7f\ud800-\udfff]", "\ufffd", name)


def _path(
    path: Path, named: bool, on_progress: Callable[[int], None] | None, visited: set[Path]
) -> Iterator[Source]:
    name = _printable(str(path))
    try:
        if not path.is_dir():
            if named or path.is_file():
                with path.open("rb") as file:
                    yield from _file(name, file, named, on_progress)
        elif (folder := path.resolve()) not in visited:
            visited.add(folder)
            for child in sorted(path.iterdir()):
                if not _is_clutter(child.name):
                    yield from _path(child, False, on_progress, visited)
    except OSError as error:
        raise unreadable(name, error) from error


class _Counted(io.RawIOBase):
    """Reports progress through a file, never more than its size, even if parts are read twice."""

    def __init__(self, file: IO[bytes], on_progress: Callable[[int], None] | None):
        self._file = file
        self._on_progress = on_progress
        self._unreported = sys.maxsize
        if file.seekable():
            start = file.tell()
            self._unreported = file.seek(0, io.SEEK_END) - start
            file.seek(start)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._file.seekable()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: "WriteableBuffer") -> int:
        size = cast(io.BufferedIOBase, self._file).readinto(buffer)
        self._report(size)
        return size

    def finish(self) -> None:
        if self.seekable():
            self._report(self._unreported)

    def _report(self, size: int) -> None:
        size = min(size, self._unreported)
        self._unreported -= size
        if size and self._on_progress:
            self._on_progress(size)


def _file(
    name: str, file: IO[bytes], named: bool, on_progress: Callable[[int], None] | None
) -> Iterator[Source]:
    counted = _Counted(file, on_progress)
    stream = io.BufferedReader(counted)
    source = Source(name, stream.read1, named=named)
    yield from _unpack(source, 0, stream if counted.seekable() else None)
    counted.finish()


def _unpack(source: Source, depth: int, seekable: IO[bytes] | None = None) -> Iterator[Source]:
    name, head = source.name, source.head
    if depth > MAX_NESTING:
        raise InputError(f"{name}: archives are nested more than {MAX_NESTING} deep")
    for magic, decompressor in _COMPRESSIONS:
        if magic.match(head):
            with decompressor(_Unbuffered(source)) as inner:  # type: ignore[arg-type]
                yield from _unpack(Source(name, inner.read1, named=source.named), depth + 1)
            return
    try:
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from _zip(source, seekable, depth) if seekable else _piped_zip(source, depth)
            return
        if _is_tar(head):
            yield from _tar(source, depth)
            return
    except (*READ_ERRORS, ValueError, NotImplementedError) as error:
        raise unreadable(name, error) from error
    if source.named:
        for start, packer in _UNSUPPORTED.items():
            if head.startswith(start):
                raise InputError(f"{name}: this is a {packer} archive; unpack it first")
        if len(head) < HEAD_BYTES and not head.strip(b" \t\r\n\x00\x1a\xef\xbb\xbf\xff\xfe"):
            raise source.early_error or InputError(f"{name}: the file is empty")
    yield source


class _Unbuffered:
    """Hands on short reads, so that the last bytes before a break are not lost in a buffer."""

    def __init__(self, source: Source):
        self.read = cast(io.BufferedReader, source.stream).read1


def _is_tar(head: bytes) -> bool:
    if head[257:263] in (b"ustar\x00", b"ustar "):
        return True
    try:  # the oldest tar format has only a checksum to go by
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "surrogateescape")
    except tarfile.TarError:
        return False
    return True


def _tar(source: Source, depth: int) -> Iterator[Source]:
    closed = has_leftovers = False
    recent: deque[tuple[str, int, float]] = deque(maxlen=_REMEMBERED_MEMBERS)

    class Header(tarfile.TarInfo):
        """Left to itself, tarfile takes a damaged or missing header for the end of the archive.

        After the end, another archive may follow. Some packers instead fill their last block with
        what their buffer still held: pieces of members that have been read already.
        """

        @classmethod
        def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
            nonlocal closed, has_leftovers
            try:
                header = super().fromtarfile(archive)
            except tarfile.HeaderError as error:
                kind = type(error).__name__
                closed = closed or kind == "EOFHeaderError"
                if not closed:
                    raise unreadable(source.name, error) from error
                has_leftovers = has_leftovers or kind == "InvalidHeaderError"
                if kind != "SubsequentHeaderError":
                    raise
            else:
                member = header.name, header.size, header.mtime
                may_open_archive = not has_leftovers and header.offset % tarfile.RECORDSIZE == 0
                if not closed or may_open_archive or member not in recent:
                    closed = has_leftovers = False
                    recent.append(member)
                    return header
            has_leftovers = True
            archive.offset = cast(Any, archive.fileobj).tell() - tarfile.BLOCKSIZE
            raise cast(Any, tarfile).InvalidHeaderError(
                "left over"
            )  # tarfile goes to the next block

    stream: Any = _Unbuffered(source)
    with tarfile.open(fileobj=stream, mode="r|", tarinfo=Header, ignore_zeros=True) as archive:
        while member := archive.next():
            cast(Any, archive).members.clear()  # or memory grows with every member
            if member.isfile() and not _is_clutter(member.name):
                yield from _member(source, member.name, archive.extractfile(member), depth)


def _member(archive: Source, name: str, file: IO[bytes] | None, depth: int) -> Iterator[Source]:
    read = cast(io.BufferedIOBase, file).read1
    inner = Source(f"{archive.name}:{_printable(name)}", read, named=False)
    return _unpack(inner, depth + 1)


def _piped_zip(source: Source, depth: int) -> Iterator[Source]:
    with tempfile.SpooledTemporaryFile(_ZIP_IN_MEMORY) as copy:
        for chunk in source.chunks():
            copy.write(chunk)
            if copy.tell() > _ZIP_SET_ASIDE:
                raise InputError(f"{source.name}: a zip file this large must be a file of its own")
        yield from _zip(source, copy, depth)


def _zip(source: Source, file: IO[bytes], depth: int) -> Iterator[Source]:
    with zipfile.ZipFile(file) as archive:
        if _OFFICE_PARTS.intersection(archive.namelist()):
            file.seek(0)
            yield Source(source.name, file.read, named=source.named)
            return
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.filename.endswith("/") or _is_clutter(member.filename):
                continue
            if member.flag_bits & 1:
                raise InputError(f"{source.name}: the archive needs a password; unpack it first")
            with archive.open(member) as inner:
                yield from _member(source, member.filename, inner, depth)
