"""Tells the 8-bit encodings apart by how much the text looks like words in each.

Declarations in records are too often wrong to be asked. Each run of bytes above 0x7F is decoded
with its two neighbours in every candidate, and scored: `für` beats `fÉur` and `f³r`.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import add

from enrich.records.charsets import ASCII, UTF_8, WINDOWS_5426, decode
from enrich.records.model import NON_SORT_END, NON_SORT_START

_RUN = re.compile(rb"[\x80-\xff](?<=(..))([\x80-\xff]{0,5}[\x00-\x7f]?)", re.DOTALL)
_SAMPLE_BYTES = 64 * 1024
_IMPOSSIBLE, _ODD, _CERTAIN = -12, -3, 4
# How far a record's own evidence must outweigh the encoding of the rest of its file.
_OVERRULE = 6
# With this lead a file's encoding is settled, and records with no new byte need no closer look.
_SETTLED = 200
# Not every valid pair: `ß“` in Windows-1252 is one by chance.
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xc6\xcc-\xd1\xd7-\xd9][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{5}")

_SCORES = {
    **dict.fromkeys("þÞðÐýÝÿ\u02bb\u02bc\u02b9\u02ba", 0),
    **dict.fromkeys("èàáâêëîïôûùçñóíúãõåøæœÉÈÀÁÅØÇčšžřěćłńśżźęąőűğşıČŠŽŁŚŻāīūō", 2),
    **dict.fromkeys("é‡¬", 3),
    **dict.fromkeys("äöüÄÖÜƒ", _CERTAIN),
    **dict.fromkeys("’–—·´", 1),
}
_BESIDE_WORDS = "„“”‚‘«»§°©®€£…†¿¡½¼¾²³×±\xa0"


def _character_score(before: str, character: str, after: str) -> int:
    kind = unicodedata.category(character)
    if character == NON_SORT_START:
        return _ODD if before.islower() and after.islower() else 3
    if character == NON_SORT_END:
        return 0 if before.isalpha() and after.islower() else 3
    if character == "ß":
        return _CERTAIN if before in "aeiouäöüAEIOUÄÖÜ" else -1
    if character in "–—" and not (before.isalpha() or after.isalpha()):
        return 2 + _CERTAIN  # in CP850 these bytes are û and ù, which never stand alone
    if character in "ƒ‡":
        return _SCORES[character]
    if character in "ĳĲ":  # Dutch is written with i and j
        return _ODD if before.isalpha() or after.isalpha() else 0
    if character == "þ" and before.isalpha() and after not in "aeiouyjv":
        return _ODD
    if kind == "Ll" and after.isupper() and not before.isupper():
        return _ODD
    if kind == "Lu" and (before.islower() or (before.isupper() and after.islower())):
        # An indicator or subfield code may stand before a capital, but rarely before these.
        return 2 if character in "ÄÖÜ" else _ODD
    if kind in ("Ll", "Lu", "Lm") and character not in "ªºµˆ":
        return _SCORES.get(character, 1)
    if kind == "Mn":
        return 0 if before.isalpha() or unicodedata.combining(before) else -2
    if character in _SCORES:
        return _SCORES[character]
    if "\u2500" <= character <= "\u25ff":  # box drawing
        return 2 * _ODD
    if before.isalpha() and after.isalpha():
        return _ODD
    return 2 if character in _BESIDE_WORDS else -1


def _score(run: bytes, encoding: str) -> int:
    try:
        text = f" {decode(run.replace(bytes([0x1B]), b' '), encoding)} "
    except UnicodeDecodeError:
        return _IMPOSSIBLE
    triples = zip(text, text[1:], text[2:], strict=False)
    return sum(_character_score(*triple) for triple in triples if not triple[1].isascii())


@lru_cache(maxsize=16384)
def _scores(run: tuple[bytes, bytes], candidates: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(_score(b"".join(run), encoding) for encoding in candidates)


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return decode(data, encoding)
    except UnicodeDecodeError:
        return None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode(UTF_8, "surrogateescape")
    good = len(text.encode(UTF_8, "ignore")) - len(text.encode(ASCII, "ignore"))
    bad = len(data) - len(text.encode(UTF_8, "ignore"))
    return good >= 2 * bad


class CharsetDetector:
    """Names the encoding of each record of one file, leaning on what the file has shown so far.

    `candidates` are the 8-bit encodings to consider; the earlier one wins a tie.
    """

    def __init__(self, candidates: Sequence[str], head: bytes, doubt: Callable[[str], None]):
        self._candidates = tuple(candidates)
        self._doubt = doubt
        self._used: set[str] = set()
        self._totals = [0] * len(candidates)
        # The mixture must do better than either of its parts.
        self._handicap = tuple(-(name == WINDOWS_5426) for name in candidates)
        self._counted = 0  # bytes ahead that are in the totals already
        self._settled = ""
        self._familiar = bytes(range(0x80))  # bytes that have read well in the settled encoding
        if not head.isascii() and not _is_mostly_utf8(head):
            self._totals = self._sum(self._rows(head))
            self._counted = len(head)

    def detect(self, data: bytes) -> str:
        """The name of the encoding that these bytes are most likely in."""
        self._counted -= len(data)
        if data.isascii():
            return ASCII
        try:
            data.decode()
            encoding = UTF_8
        except UnicodeDecodeError:
            has_news = not self._settled or data.translate(None, self._familiar)
            encoding = self._eight_bit(data) if has_news else self._settled
        if encoding not in self._used:
            if self._used:
                self._doubt(f"read as {encoding}, but earlier text as {min(self._used)}")
            self._used.add(encoding)
        return encoding

    def _rows(self, data: bytes) -> list[tuple[int, ...]]:
        runs = _RUN.findall(b" " + data[:_SAMPLE_BYTES]) or _RUN.findall(b" " + data)[:1000]
        return [_scores(run, self._candidates) for run in runs]

    def _sum(self, rows: list[tuple[int, ...]]) -> list[int]:
        return list(map(sum, zip(self._handicap, *rows, strict=True)))

    def _eight_bit(self, data: bytes) -> str:
        if _UTF8_SEQUENCE.search(data) and _is_mostly_utf8(data):
            return UTF_8  # with a stray byte: damaged, and no sign of another encoding
        rows = self._rows(data)
        own = self._sum(rows)
        if self._counted < 0:
            self._totals = list(map(add, self._totals, own))
        totals = self._totals
        chosen = totals.index(max(totals))
        lead = totals[chosen] - sorted(totals)[-2:][0]
        if max(own) - own[chosen] >= _OVERRULE and any(row[chosen] <= _ODD for row in rows):
            chosen, lead = own.index(max(own)), 0
        elif lead < _CERTAIN:
            self._doubt_close_rivals(data, chosen)
        encoding = self._candidates[chosen]
        odd = [row for row in rows if row[chosen] <= _ODD]
        if misfit := next((row for row in odd if max(row) >= _CERTAIN), None):
            other = self._candidates[misfit.index(max(misfit))]
            self._doubt(f"read as {encoding}, but some of it looks like {other}")
        elif len(totals) > 1 and _OTHER_SCRIPT.search(data):
            self._doubt(f"read as {encoding}, but some of it looks like another script")
        elif lead >= _SETTLED and not odd and self._settled in ("", encoding):
            self._settled = encoding
            self._familiar = bytes({*self._familiar, *data})
        return encoding

    def _doubt_close_rivals(self, data: bytes, chosen: int) -> None:
        encoding = self._candidates[chosen]
        text = _decoded(data, encoding)
        for rival, total in zip(self._candidates, self._totals, strict=True):
            if total > self._totals[chosen] - _CERTAIN and _decoded(data, rival) not in (
                text,
                None,
            ):
                self._doubt(f"read as {encoding}, but it could be {rival}")
                return
