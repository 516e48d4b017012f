"""From a source to raw records, and from a raw record to its fields."""

import re
from collections.abc import Callable, Iterator

from enrich.errors import InputError, RecordError
from enrich.records import charsets
from enrich.records.byte_stream import BOM, ByteStream, Segment
from enrich.records.charset_detection import CharsetDetector
from enrich.records.charsets import ASCII, DOS, ISO_5426, MARC_8, UTF_8, WINDOWS, WINDOWS_5426
from enrich.records.fields import excerpt
from enrich.records.format_detection import PICA_PATCH, detect, is_other_syntax
from enrich.records.formats import FORMATS
from enrich.records.list_rows import LIST_FORMAT, parse_rows
from enrich.records.marc_escapes import resolve_references
from enrich.records.model import RawRecord, Record
from enrich.records.parse_marc import parse_marc
from enrich.records.source import Source

_CANDIDATES = {
    "mab-tape": (ISO_5426, WINDOWS, DOS, MARC_8, WINDOWS_5426),
    "mab-diskette": (DOS, WINDOWS, ISO_5426, MARC_8, WINDOWS_5426),
    "aleph-sequential": (WINDOWS, DOS, ISO_5426, MARC_8),
    "marc-mrk": (WINDOWS, MARC_8, DOS),
    "marc": (MARC_8, WINDOWS, ISO_5426, DOS),
}
_DECLARATION = re.compile(rb"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)""")
_REFERENCE_SIGN = re.compile("#x")  # quicker than `in`
_REPLACEMENT = "\ufffd".encode()
_ENCODED_TWICE = re.compile("Ã[¤¶¼Ÿ\x9f©]")


def read_raw(
    source: Source,
    format: str | None = None,
    encoding: str | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Iterator[RawRecord] | None:
    """The records of `source`, or None, with nothing read, if it is in no record format.

    `format` and `encoding` overrule what is detected. `warn` gets one-line messages.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; choose one of {', '.join(FORMATS)}")
    encoding = charsets.encoding_named(encoding) if encoding else None
    stream = ByteStream(source, encoding, warn)
    detected = detect(stream.head)
    if detected == PICA_PATCH:
        stream.refuse("this is a PICA Patch file: it lists changes to records, not records")
        return iter(())
    if detected is None and source.early_error:
        raise source.early_error
    if detected is None and (not source.named or is_other_syntax(stream.head)):
        return None
    name = format or detected
    return _raw_records(stream, name, encoding) if name else None


def _raw_records(stream: ByteStream, format: str, encoding: str | None) -> Iterator[RawRecord]:
    encodings = _Encodings(stream, format, encoding)
    name = stream.source.name
    number = 0
    for segment in FORMATS[format].split(stream):
        if stream.broken:  # what a splitter still holds at that point is unfinished
            break
        number += 1
        found, data = encodings.label(segment, number)
        yield RawRecord(segment.format or format, found, data, name, number, segment.damage)
    else:
        segment = Segment(b"")
    if stream.broken:
        if number == 0:
            raise stream.broken
        cause = str(stream.broken).removeprefix(f"{name}: ")
        found, data = encodings.label(segment._replace(damage=cause), number + 1)
        damage = f"{cause}; the rest of the file is lost"
        yield RawRecord(segment.format or format, found, data, name, number + 1, damage)


class _Encodings:
    """Gives each record of a file its encoding, and warns where the text may be wrong."""

    def __init__(self, stream: ByteStream, format: str, chosen: str | None):
        self._stream = stream
        self._is_marc = format == "marc"
        self._chosen = None if stream.source.head.startswith(BOM) else chosen
        self._declared = self._declared_encoding() if FORMATS[format].is_xml else None
        candidates: tuple[str, ...] = _CANDIDATES.get(format, (WINDOWS, DOS))
        if self._declared and self._declared != UTF_8:
            candidates = (self._declared,)
        self._detector = CharsetDetector(candidates, stream.head, self._doubt)
        self._number = 0

    def _declared_encoding(self) -> str | None:
        found = _DECLARATION.search(self._stream.head, 0, 400)
        if found is None or self._stream.utf16 or self._chosen:
            return None
        return charsets.declared_encoding(found[1].decode())

    def _doubt(self, doubt: str) -> None:
        self._stream.warn_once(
            "encoding",
            f"record {self._number} is {doubt}; if letters look wrong, name the encoding "
            "with --encoding",
        )

    def label(self, segment: Segment, number: int) -> tuple[str, bytes]:
        data = segment.data
        self._number = number
        if self._stream.utf16:
            self._check_text(data)
            text = data.decode(UTF_8, "ignore" if segment.damage else "surrogatepass")
            return charsets.UTF_16, f"\ufeff{text}".encode("utf-16-le", "surrogatepass")
        if segment.damage:
            return self._chosen or UTF_8, data
        if self._chosen:
            if self._chosen != UTF_8 and not data.isascii() and _is_utf8(data):
                self._doubt(f"read as {self._chosen}, as asked, but it looks like {UTF_8}")
            encoding = self._chosen
        elif self._is_marc and data[9:10] != b"a" and b"\x1b" in data:
            encoding = MARC_8
        else:
            encoding = self._detector.detect(data)
            if self._declared == UTF_8 and encoding not in (ASCII, UTF_8):
                self._doubt(f"read as {encoding}, although the file declares another encoding")
        if encoding == UTF_8:
            self._check_text(data)
        return encoding, data

    def _check_text(self, utf8: bytes) -> None:
        # One byte is found ten times as fast as a sequence, and both of these are rare.
        if 0xBD in utf8 and _REPLACEMENT in utf8:
            sign = "U+FFFD in place of a letter"
        elif 0x83 in utf8 and _ENCODED_TWICE.search(utf8.decode(errors="ignore")):
            sign = "UTF-8 encoded twice, such as Ã¼ for ü"
        else:
            return
        self._stream.warn_once(
            "destroyed",
            f"record {self._number} has text that was destroyed before the file was made "
            f"({sign}); export it again",
        )


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def parse(raw: RawRecord) -> Record:
    """Parses a raw record. Raises RecordError, which names the cause and the line or field."""
    if raw.damage:
        raise RecordError(raw.damage)
    if raw.format == LIST_FORMAT:
        return parse_rows(raw.data.decode(errors="replace"))
    format = FORMATS.get(raw.format)
    if format is None:
        raise RecordError(f"the format {raw.format!r} is unknown to this release")
    try:
        text = charsets.decode(raw.data, raw.encoding)
    except UnicodeDecodeError as error:
        before = raw.data[max(0, error.start - 30) : error.start].decode(ASCII, "ignore")
        raise RecordError(
            f"byte {raw.data[error.start]:02X} after {excerpt(before)} is not {raw.encoding}; "
            "if the file has another encoding, name it with --encoding"
        ) from error
    except LookupError as error:
        raise RecordError(f"the encoding {raw.encoding!r} is unknown to this release") from error
    if format.parse_text:
        record = format.parse_text(text)
    elif format.is_xml:
        from enrich.records.parse_xml import parse_xml

        record = parse_xml(text, raw.format)
    else:
        record = parse_marc(text, text.encode() if raw.encoding == charsets.UTF_16 else raw.data)
    # References outlive a conversion from MARC-8, so any form of MARC may have them.
    if record.family == "marc" and _REFERENCE_SIGN.search(text):
        record.fields = [f._replace(content=resolve_references(f.content)) for f in record.fields]
    return record
