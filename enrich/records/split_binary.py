"""Cuts the formats that end a record with a control character, and PICA JSON."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from enrich.records.feed import BREAKS_OFF, CUT_OFF, Feed, Piece, without_lead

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


def _tape(feed: Feed, inner_starts: Callable[[bytes], list[int]]) -> Iterator[Piece]:
    for piece, terminated in feed.split(feed.chunks(), b"\x1d"):
        data = without_lead(piece.data).rstrip(_TRAILING)
        if piece.damage:
            yield piece
        elif starts := inner_starts(data):
            for start, end in pairwise([0, *starts]):
                yield _unterminated(data[start:end].rstrip(_TRAILING), BREAKS_OFF)
            last = data[starts[-1] :]
            yield Piece(last) if terminated else _unterminated(last, CUT_OFF)
        elif data:
            yield Piece(data) if terminated else _unterminated(data, CUT_OFF)


def _unterminated(data: bytes, damage: str) -> Piece:
    """Without its end mark a record is whole only if it has the length that its leader states."""
    whole = data.endswith(b"\x1e") and 0 <= _stated_length(data) - len(data) <= 2
    return Piece(data, None if whole else damage)


def split_mab_tape(feed: Feed) -> Iterator[Piece]:
    return _tape(feed, _mab_starts)


def split_marc(feed: Feed) -> Iterator[Piece]:
    return _tape(feed, _marc_starts)


# Some exports put a number before the first field.
_PICA_HEADER = re.compile(rb"(?:[\d ][\dXx ]*)?\x1e")


def _pica_fields(data: bytes) -> bytes:
    data = without_lead(data).rstrip(b"\r\n\x1a")
    if data.endswith((b" ", b"\t")) and data.rstrip().endswith(b"\x1e"):
        data = data.rstrip()
    header = _PICA_HEADER.match(data)
    return data[header.end() :] if header else data


def _warn_of_open_field(feed: Feed) -> None:
    feed.warn_once("open field", "a record's last field has no end mark, and may be cut off")


def split_pica_normalized(feed: Feed) -> Iterator[Piece]:
    chunks = feed.chunks()
    # A bare CR is a line end only in a file without LF. With 1D, this is binary PICA after all.
    separator = b"\n" if b"\n" in feed.head else re.compile(rb"[\n\r\x1d]")
    closes_fields = False
    for piece, terminated in feed.split(chunks, separator):
        data = _pica_fields(piece.data)
        if piece.damage:
            yield piece
        elif data.endswith(b"\x1e"):
            closes_fields = True
            yield Piece(data)
        elif data and closes_fields and not terminated:
            yield Piece(data, CUT_OFF)
        elif data:
            if b"\x1f" in data and (closes_fields or not piece.data.startswith(b"\x1e")):
                _warn_of_open_field(feed)
            yield Piece(data + b"\x1e")


def split_pica_binary(feed: Feed) -> Iterator[Piece]:
    """A dump may give each library and copy a chunk of its own; they join the title before."""
    record = Piece(b"")
    in_chunks = False
    for piece, terminated in feed.split(feed.chunks(), b"\x1d"):
        data, damage = _pica_fields(piece.data), piece.damage
        if not data:
            continue
        is_holding = bool(record.data and re.match(rb"[12]\d\d[A-Z@]", data))
        in_chunks = in_chunks or is_holding
        if not damage and not data.endswith(b"\x1e"):
            if terminated or in_chunks or not record.data:
                data += b"\x1e"
                if not terminated:
                    _warn_of_open_field(feed)
            else:
                damage = CUT_OFF
        if not is_holding:
            if record.data:
                yield record
            record = Piece(data, damage)
        elif not record.damage:
            data = record.data + data
            record = Piece(data, damage) if len(data) <= feed.limit else feed.oversize(data)
    if record.data:
        yield record


def split_pica_import(feed: Feed) -> Iterator[Piece]:
    pieces = feed.split(feed.unix_chunks(), b"\x1d")
    for number, (piece, _) in enumerate(pieces):
        lines = (without_lead(line).rstrip(b"\x1a") for line in piece.data.split(b"\n"))
        data = b"".join(line + b"\n" for line in lines if line not in (b"", b"'") and line[0] != 35)
        if data and (number or b"\x1f" in data):
            yield Piece(data, piece.damage)


# Before `[["tag`, which no JSON string can hold, or after a line that closes a record.
_JSON_BOUNDARY = re.compile(rb'(?=\[\s{0,80}\[\s{0,80}"\w)|(?<=\]\])\n')


def split_pica_json(feed: Feed) -> Iterator[Piece]:
    for piece, terminated in feed.split(feed.unix_chunks(), _JSON_BOUNDARY):
        data = without_lead(piece.data)
        body = data.rstrip(b"[], \t\n\x1a\xef\xbb\xbf")
        if piece.damage:
            yield piece
        elif body and data.count(b"]", len(body)) >= 2:
            yield Piece(body + b"]]")
        elif body:
            yield Piece(data, BREAKS_OFF if terminated else CUT_OFF)
