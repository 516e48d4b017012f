"""Splits the formats that end a record with a control character, and the JSON formats."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from enrich.records.byte_stream import BREAKS_OFF, CUT_OFF, ByteStream, Segment, strip_padding

MAB_LEADER = re.compile(rb"[\d ]{5}[a-z ]M2\.0[\d ]{7}")
MARC_LEADER = re.compile(rb"\d{5}[ -~]{5}[2 ][2 ]\d{5}[ -~]{7}[0-9A-Za-z]{3}\d{9}")
_TRAILING = b"\r\n\x1a\x00"


def _stated_length(data: bytes) -> int:
    return int(data[:5]) if data[:5].isdigit() else 0


def _mab_starts(data: bytes) -> list[int]:
    if data.find(b"M2.0", 10) < 0:
        return []
    # A field may quote a leader, but then no first field follows it.
    found = MAB_LEADER.finditer(data, 1)
    return [m.start() for m in found if data[m.start() + 24 : m.start() + 26] == b"00"]


def _marc_starts(data: bytes) -> list[int]:
    if _stated_length(data) == len(data) + 1:
        return []
    found = re.finditer(rb"\d{5}[a-z][a-z][ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}\d{12}", data[1:])
    return [match.start() + 1 for match in found]


def _tape(stream: ByteStream, inner_starts: Callable[[bytes], list[int]]) -> Iterator[Segment]:
    for segment, terminated in stream.split(stream.chunks(), b"\x1d"):
        data = strip_padding(segment.data).rstrip(_TRAILING)
        if segment.damage:
            yield segment
        elif starts := inner_starts(data):
            for start, end in pairwise([0, *starts]):
                yield _unterminated(data[start:end].rstrip(_TRAILING), BREAKS_OFF)
            last = data[starts[-1] :]
            yield Segment(last) if terminated else _unterminated(last, CUT_OFF)
        elif data:
            yield Segment(data) if terminated else _unterminated(data, CUT_OFF)


def _unterminated(data: bytes, damage: str) -> Segment:
    """Without its end mark a record is whole only if it has the length that its leader states."""
    whole = data.endswith(b"\x1e") and 0 <= _stated_length(data) - len(data) <= 2
    return Segment(data, None if whole else damage)


def split_mab_tape(stream: ByteStream) -> Iterator[Segment]:
    return _tape(stream, _mab_starts)


def split_marc(stream: ByteStream) -> Iterator[Segment]:
    return _tape(stream, _marc_starts)


# Some exports put a number before the first field.
_PICA_HEADER = re.compile(rb"(?:[\d ][\dXx ]*)?\x1e")


def _pica_fields(data: bytes) -> bytes:
    data = strip_padding(data).rstrip(b"\r\n\x1a")
    if data.endswith((b" ", b"\t")) and data.rstrip().endswith(b"\x1e"):
        data = data.rstrip()
    header = _PICA_HEADER.match(data)
    return data[header.end() :] if header else data


def _is_stray(line: bytes) -> bool:
    return bool(line) and not re.search(rb"[\x00\x1d-\x1f]|\$\w", line)


def _warn_of_open_field(stream: ByteStream) -> None:
    stream.warn_once("open field", "a record's last field has no end mark, and may be cut off")


def split_pica_normalized(stream: ByteStream) -> Iterator[Segment]:
    chunks = stream.chunks()
    # A bare CR is a line end only in a file without LF. With 1D, this is binary PICA after all.
    separator = b"\n" if b"\n" in stream.head else re.compile(rb"[\n\r\x1d]")
    closes_fields = False
    for segment, terminated in stream.split(chunks, separator):
        data = _pica_fields(segment.data)
        if segment.damage:
            yield segment
        elif data.endswith(b"\x1e"):
            closes_fields = True
            yield Segment(data)
        elif _is_stray(data) and (terminated or not data[:1].isdigit()):
            stream.skip_line(data)
        elif data and closes_fields and not terminated:
            yield Segment(data, CUT_OFF)
        elif data:
            if b"\x1f" in data and (closes_fields or not segment.data.startswith(b"\x1e")):
                _warn_of_open_field(stream)
            yield Segment(data + b"\x1e")


def split_pica_binary(stream: ByteStream) -> Iterator[Segment]:
    """Splits binary PICA+. A library or copy in a chunk of its own joins the title before."""
    record = Segment(b"")
    in_chunks = False
    for segment, terminated in stream.split(stream.chunks(), b"\x1d"):
        data, damage = _pica_fields(segment.data), segment.damage
        if not data:
            continue
        is_holding = bool(record.data and re.match(rb"[12]\d\d[A-Z@]", data))
        in_chunks = in_chunks or is_holding
        if not damage and not data.endswith(b"\x1e"):
            if terminated or in_chunks or not record.data:
                data += b"\x1e"
                if not terminated:
                    _warn_of_open_field(stream)
            else:
                damage = CUT_OFF
        if not is_holding:
            if record.data:
                yield record
            record = Segment(data, damage)
        elif not record.damage:
            data = record.data + data
            record = Segment(data, damage) if len(data) <= stream.limit else stream.oversize(data)
    if record.data:
        yield record


def split_pica_import(stream: ByteStream) -> Iterator[Segment]:
    segments = stream.split(stream.unix_chunks(), b"\x1d")
    for number, (segment, _) in enumerate(segments):
        lines = (strip_padding(line).rstrip(b"\x1a") for line in segment.data.split(b"\n"))
        kept = []
        for line in lines:
            if line.rstrip() in (b"", b"'") or line.startswith(b"#"):
                continue
            if 0x1F in line or segment.damage or not _is_stray(line):
                kept.append(line + b"\n")
            elif number:
                stream.skip_line(line)
        data = b"".join(kept)
        if data and (number or b"\x1f" in data):
            yield Segment(data, segment.damage)


# Before `[["tag`, which no JSON string can hold, or after a line that closes a record.
_JSON_BOUNDARY = re.compile(rb'(?=\[\s{0,80}\[\s{0,80}"\w)|(?<=\]\])[ \t]{0,80}\n')


def split_pica_json(stream: ByteStream) -> Iterator[Segment]:
    for segment, terminated in stream.split(stream.unix_chunks(), _JSON_BOUNDARY):
        data = strip_padding(segment.data)
        body = data.rstrip(b"[], \t\n\x1a\xef\xbb\xbf")
        if segment.damage:
            yield segment
        elif body and data.count(b"]", len(body)) >= 2:
            yield Segment(body + b"]]")
        elif body and not re.search(rb'["\[]', data):
            stream.skip_line(data)
        elif body:
            yield Segment(data, BREAKS_OFF if terminated else CUT_OFF)


# Before a record's first key, which no JSON string can hold, or between two lines of objects.
_MARC_JSON_BOUNDARY = re.compile(rb'(?=\{\s{0,80}"(?:leader|fields)")|(?<=\})[ \t]{0,80}\n(?=\{)')


def split_marc_json(stream: ByteStream) -> Iterator[Segment]:
    """Splits MARC-in-JSON: one record, an array of records, or one after the other."""
    is_open = False  # within an array
    for segment, terminated in stream.split(stream.unix_chunks(), _MARC_JSON_BOUNDARY):
        data = strip_padding(segment.data)
        end = data.rfind(b"}") + 1
        body, after = data[:end], data[end:]
        if segment.damage:
            yield segment
        elif b'"' in after or b"{" in after:
            is_open = False
            yield Segment(data, BREAKS_OFF if terminated else CUT_OFF)
        else:
            if body:
                yield Segment(body)
            if stray := after.strip(b"[], \t\n\x00\x1a\xef\xbb\xbf"):
                stream.skip_line(stray)
            elif b"[" in after or b"]" in after:
                is_open = after.rfind(b"[") > after.rfind(b"]")
    if is_open:
        yield Segment(b"", "the file ends before its array of records is closed")
