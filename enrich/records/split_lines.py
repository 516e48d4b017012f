"""Splits the formats with a field per line. A record comes out with LF and without blank lines."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from enrich.records.byte_stream import BOM, ByteStream, Segment, strip_padding


class _Layout(NamedTuple):
    """How to see that a second record has begun although nothing says so."""

    once: re.Pattern[bytes]  # finds the tags that a record has only once
    early: re.Pattern[bytes]  # matches the lines that may stand before those


_PICA = _Layout(re.compile(rb"\n(00[23]@) "), re.compile(rb"00[0-3]"))
_PICA3 = _Layout(
    re.compile(rb"\n(0100|0500|005|797|021|800) "), re.compile(rb"0[01]\w\w |02[0-3]\d |00\d ")
)
_DISKETTE = _Layout(re.compile(rb"\n(001) "), re.compile(rb"#"))

_BLANK_OR_HEADER = re.compile(rb"\n(?:[ \t\x0c]*\n|(?=(?:\x1a|\xef\xbb\xbf){0,2}SET:))")
_DISKETTE_HEADER = re.compile(rb"###(?=[^\n]{0,8}M2\.0)|\n(?:\x1a|\xef\xbb\xbf){0,2}###")
_FILE_MARKS = re.compile(rb"(?:\x1a|\xef\xbb\xbf)+(?=SET:|\d{3}[\dA-Z@]? |\d{9} |\n|\Z)")
_NOISE = re.compile(rb"\n(?:[ \t\x0c]*|(?:#|Eingabe:|Warnung:)[^\n]*)(?=\n)")
_BLANK = re.compile(rb"\n[ \t\x0c]*(?=\n)")
_CONTINUES = re.compile(rb"\s*[\[\dE]\d\d")  # a field, or a library's heading
_HEADER_PPN = re.compile(rb"[PI][PD]N:[ \t]*(\w+)")


def _tidy(data: bytes, noise: re.Pattern[bytes]) -> bytes:
    data = strip_padding(data).rstrip(b"\x00")
    if b"\x1a" in data or BOM in data:
        data = _FILE_MARKS.sub(b"\n", data)
    return noise.sub(b"", b"\n" + data + b"\n")[1:]


def _once_tags(data: bytes, layout: _Layout) -> list[bytes]:
    return layout.once.findall(b"\n" + data)


def _separated(stream: ByteStream, data: bytes, layout: _Layout) -> Iterator[Segment]:
    """One segment, or several where the blank line between records was lost."""
    tags = _once_tags(data, layout)
    if len(tags) == len(set(tags)):
        yield Segment(data)
        return
    lines = data.splitlines(keepends=True)
    start = 0
    seen: dict[bytes, int] = {}
    position = 0
    while position < len(lines):
        once = layout.once.match(b"\n" + lines[position][:8])
        if once and once[1] in seen and lines[seen[once[1]] : position] != [lines[position]]:
            cut = _start_of_next(lines, start, seen[once[1]], position, layout)
            stream.warn_once("no gap", "records with no blank line between them were taken apart")
            yield Segment(b"".join(lines[start:cut]))
            start = position = cut
            seen = {}
            continue
        if once:
            seen[once[1]] = position
        position += 1
    yield Segment(b"".join(lines[start:]))


def _start_of_next(lines: list[bytes], start: int, first: int, again: int, layout: _Layout) -> int:
    """The line that opens the second record, given the two lines with the same unique tag."""
    opening = lines[start][:4]
    cut = next((n for n in range(again, first, -1) if lines[n][:4] == opening), again)
    while cut - 1 > first and layout.early.match(lines[cut - 1]) and lines[cut - 1] < lines[cut]:
        cut -= 1
    return cut


def _blocks(stream: ByteStream, layout: _Layout) -> Iterator[Segment]:
    """Blank lines part records, except under a download's `SET:` line."""
    header = b""
    parts: list[bytes] = []
    tags: set[bytes] = set()
    size = 0

    def finish() -> Iterator[Segment]:
        data = header + b"".join(parts)
        if size > stream.limit:
            yield stream.oversize(data)
        elif data:
            yield from _separated(stream, data, layout)

    for segment, _ in stream.split(stream.unix_chunks(), _BLANK_OR_HEADER):
        block = _tidy(segment.data, _NOISE)
        for data in re.split(rb"(?<=\n)(?=SET:)", block) if b"\nSET:" in block else [block]:
            opens = data.startswith(b"SET:")
            foreign = bool(parts and data) and not _CONTINUES.match(data)
            if header and (opens or foreign or not tags.isdisjoint(_once_tags(data, layout))):
                yield from finish()
                header, parts, tags, size = b"", [], set(), 0
            if opens:
                # The rest of the line counts the hits, and would change from download to download.
                line, _, data = data.partition(b"\n")
                ppn = _HEADER_PPN.search(line)
                header = b"SET: PPN: %s\n" % ppn[1] if ppn else b"SET:\n"
            if data and size <= stream.limit:
                parts.append(data)
                size += stream.limit + 1 if segment.damage else len(data)
            if header:
                tags.update(_once_tags(data, layout))
            else:
                yield from finish()
                parts, size = [], 0
    yield from finish()


def split_pica_lines(stream: ByteStream) -> Iterator[Segment]:
    """Splits PICA plain and WinIBW downloads."""
    return _blocks(stream, _PICA)


def split_pica3(stream: ByteStream) -> Iterator[Segment]:
    return _blocks(stream, _PICA3)


def split_diskette(stream: ByteStream) -> Iterator[Segment]:
    for number, (segment, _) in enumerate(stream.split(stream.unix_chunks(), _DISKETTE_HEADER)):
        # The leader begins with a running number.
        data = re.sub(rb"\A### \d{5}(?=.M2)", b"### 00000", b"###" + segment.data)
        data = _tidy(data if number or data.startswith(b"### ") else segment.data, _BLANK)
        if segment.damage:
            yield Segment(data, segment.damage)
        elif data and (number or re.search(rb"(?m)^\d{3}", data)):
            yield from _separated(stream, data, _DISKETTE)


def split_aleph_sequential(stream: ByteStream) -> Iterator[Segment]:
    """Splits at each new record number, and at a second leader under the same number."""
    lines: list[bytes] = []
    size = 0
    number = b""
    openers: set[bytes] = set()

    def finish() -> Segment:
        data = b"\n".join(lines) + b"\n"
        return Segment(data) if size <= stream.limit else stream.oversize(data)

    for segment, _ in stream.split(stream.unix_chunks(), b"\n"):
        line = strip_padding(segment.data).rstrip(b"\x1a")
        if not line:
            continue
        tag = line[10:13]
        if line[:9] != number or tag in openers:
            numbered = line[:9].isdigit() and line[9:10] == b" "
            # A damaged line stays with the record before, unless it looks like an opening line.
            if numbered or re.search(rb"(LDR|FMT)   L ", line[:30]):
                if number and (numbered or openers):
                    yield finish()
                    lines, size, openers = [], 0, set()
                number = line[:9] if numbered else b""
        if tag in (b"LDR", b"FMT"):
            openers.add(tag)
        if size <= stream.limit:
            lines.append(line)
            size += stream.limit + 1 if segment.damage else len(line) + 1
    if lines:
        yield finish()
