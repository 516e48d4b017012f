"""Splits the formats with a field per line. A record comes out with LF and without blank lines."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from enrich.records.byte_stream import BOM, ByteStream, Segment, strip_padding


class _Layout(NamedTuple):
    """How to see that a second record has begun although nothing says so."""

    once: re.Pattern[bytes]  # finds the tags that a record has only once
    early: re.Pattern[bytes]  # matches the lines that may stand before those
    stray: re.Pattern[bytes]  # finds a line, with the line end before it, that is no field


def _stray(field: bytes) -> re.Pattern[bytes]:
    """A line with a control character is damage or another format, and is never skipped."""
    return re.compile(rb"\n(?!%s)[^\n\x00\x1b\x1d-\x1f]+(?=\n)" % field)


# A line with subfields is a damaged or wrapped field, unless a script's own word opens it.
_SUBFIELDS = rb"(?![A-Z]{4}\w* )[^\n]*(?:\$|\x83|\x9f|\xc6\x92)\w"
_PICA = _Layout(
    re.compile(rb"\n(00[23]@) "),
    re.compile(rb"00[0-3]"),
    _stray(rb"\d\d\d[A-Z@]|SET:|[ \t]*(?:\[\d|\d\d\d[A-Z@])|" + _SUBFIELDS),
)
_PICA3 = _Layout(
    re.compile(rb"\n(0100|0500|005|797|021|800) "),
    re.compile(rb"0[01]\w\w |02[0-3]\d |00\d "),
    _stray(rb"[ \t]*(?:(?:\d{3}[\dA-Z]?|E\d{3})[\s\xc2\xa0\xff]|\[\d)|SET:"),
)
_DISKETTE = _Layout(re.compile(rb"\n(001) "), re.compile(rb"#"), _stray(rb"[^\n]*[\w\x80-\xff]"))
_MRK = _Layout(
    re.compile(rb"\n[ \t]*=(LDR|000)"), re.compile(rb"(?!)"), _stray(rb"[ \t]*=\w{3}|" + _SUBFIELDS)
)
# Within a diskette record, text is a wrapped field; after the leader or a blank line it is not.
_DISKETTE_STRAY = re.compile(
    rb"(\A[^\n]*M2\.0[^\n]*|\n[ \t]*)\n(?!\d{3}|[A-Z][A-Z\d]{2}[ a-z]|[^\n]*M2\.0)"
    rb"([ \t]*[!-~][^\n\x00-\x1f]*)(?=\n|\Z)"
)
_SEQUENTIAL_FIELD = re.compile(rb"\d{9} | [A-Z] |\$\$|[\x00\x1b\x1d-\x1f]")
_MOST_STRAY_LINES = 3  # in a block without fields; a longer one is a record in another format

_BLANK_OR_HEADER = re.compile(rb"\n(?:[ \t\x0c]*\n|(?=(?:\x1a|\xef\xbb\xbf){0,2}SET:))")
_MRK_LEADER = re.compile(rb"(?==(?:LDR|000)(?:[ \t]|\xc2?\xa0){1,2}[\d\\ ]{5})|\n(?==LDR)")
_DISKETTE_HEADER = re.compile(rb"###(?=[^\n]{0,8}M2\.0)|\n(?:\x1a|\xef\xbb\xbf){0,2}###")
_FILE_MARKS = re.compile(rb"(?:\x1a|\xef\xbb\xbf)+(?=SET:|\d{3}[\dA-Z@]? |\d{9} |=LDR|\n|\Z)")
_NOISE = re.compile(rb"\n(?:[ \t\x0c]*|(?:#|Eingabe:|Warnung:)[^\n]*)(?=\n)")
_BLANK = re.compile(rb"\n[ \t\x0c]*(?=\n)")
_CONTINUES = re.compile(rb"\s*[\[\dE]\d\d")  # a field, or a library's heading
_HEADER_PPN = re.compile(rb"[PI][PD]N:[ \t]*(\w+)")


def _tidy(data: bytes, noise: re.Pattern[bytes]) -> bytes:
    data = strip_padding(data).rstrip(b"\x00")
    if b"\x1a" in data or BOM in data:
        data = _FILE_MARKS.sub(b"\n", data)
    return noise.sub(b"", b"\n" + data + b"\n")[1:]


def _without_stray_lines(stream: ByteStream, data: bytes, layout: _Layout) -> bytes:
    lines = b"\n" + data
    if not (first := layout.stray.search(lines)):
        return data
    rest, count = layout.stray.subn(b"", lines)
    if count > max(_MOST_STRAY_LINES, rest.count(b"\n")):
        return data
    stream.skip_line(first[0])
    return rest[1:]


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
        if not segment.damage:
            block = _without_stray_lines(stream, block, layout)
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


def split_mrk(stream: ByteStream) -> Iterator[Segment]:
    """Splits MarcEdit's text. In a file with leaders, only a leader opens a record."""
    has_leaders = bool(_MRK.once.search(b"\n" + strip_padding(stream.head).replace(b"\r", b"\n")))
    boundary = _MRK_LEADER if has_leaders else _BLANK_OR_HEADER
    for segment, _ in stream.split(stream.unix_chunks(), boundary):
        if segment.damage:
            yield segment
            continue
        # A second identifier after a blank line belongs to a record that has lost its leader.
        parts = [b""]
        for part in _BLANK_OR_HEADER.split(segment.data):
            part = _without_stray_lines(stream, _tidy(part, _NOISE), _MRK)
            if any(tag in part and tag in parts[-1] for tag in (b"=001 ", b"=245 ")):
                parts.append(b"")
            parts[-1] += part
        yield from map(Segment, filter(None, parts))


def split_diskette(stream: ByteStream) -> Iterator[Segment]:
    def skip(found: re.Match[bytes]) -> bytes:
        stream.skip_line(found[2])
        return found[1]

    for number, (segment, _) in enumerate(stream.split(stream.unix_chunks(), _DISKETTE_HEADER)):
        # The leader begins with a running number.
        data = re.sub(rb"\A### \d{5}(?=.M2)", b"### 00000", b"###" + segment.data)
        data = data if number or data.startswith(b"### ") else segment.data
        data = _tidy(_DISKETTE_STRAY.sub(skip, data), _BLANK)
        data = _without_stray_lines(stream, data, _DISKETTE)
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
        if line[:9] != number and not segment.damage and not _SEQUENTIAL_FIELD.search(line):
            stream.skip_line(line)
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
