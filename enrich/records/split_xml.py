"""Splits XML into records without parsing it, so that one malformed record spoils no other.

A catalog record is a `record` or `datensatz` element with no other inside it. The `record`
elements of SRU and OAI around it, and the text between, are the envelope.
"""

import html
import re
from collections.abc import Iterable, Iterator

from enrich.records.byte_stream import BREAKS_OFF, CUT_OFF, KEPT_OF_OVERSIZE, ByteStream, Segment

_PREFIX = rb"(?:[\w.-]++:)?"
_TOKEN = re.compile(
    rb"<(?:!--|!\[CDATA\[|!DOCTYPE[^<>\[]{0,999}\[|/?%s(?:record|datensatz)(?:\s[^<>]{0,4000})?/?>)"
    % _PREFIX
)
_TOKEN_ROOM = 4200
_CLOSERS = {b"<!--": b"-->", b"<![C": b"]]>", b"<!DO": b"]>"}
_NEXT_RECORD = re.compile(rb"</%s(?:record|datensatz)>\s*<[\w/]" % _PREFIX)
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)|<!DOCTYPE[^<>\[]*\[.*?(?:\]>|\Z)", re.DOTALL)
FIELD_ELEMENT = re.compile(
    rb"<%s(datafield|controlfield|leader|feld|tag(?=\s+(?:id|occ)))\b" % _PREFIX
)
START_TAG = re.compile(rb"<([A-Za-z_][\w.:-]*+)(?:\s[^<>]*)?(?<!/)>")
_PICA_TAG = re.compile(rb"""\stag\s*=\s*["'][012]\d\d[A-Z@]["']""")
_MAB_SIGN = re.compile(rb"(?:leader|LDR.)>[^<]{6}M2\.0")
_NAMESPACE = re.compile(rb"""\sxmlns:([\w.-]+)\s*=\s*("[^"<]*"|'[^'<]*')""")
_HEADER = re.compile(rb"<%sheader\b([^<>]*)>" % _PREFIX)
_PROBLEM = re.compile(rb"<%s(?:diagnostic[\s>]|error\s+code\s*=\s*.(\w+)[^<>]*>([^<]*))" % _PREFIX)


def _text_of(name: bytes, xml: bytes) -> bytes:
    found = re.search(rb"<%s%s(?:\s[^<>]*)?>([^<]*)" % (_PREFIX, name), xml)
    return found[1].strip() if found else b""


def xml_format(xml: bytes) -> str | None:
    """The format of the first record in `xml`."""
    element = FIELD_ELEMENT.search(xml)
    if element is None:
        return None
    if element[1] in (b"feld", b"tag"):
        return "mabxml" if element[1] == b"feld" else "ppxml"
    if element[1] == b"datafield" and _PICA_TAG.search(xml):
        return "pica-xml"
    return "aleph-xml" if _MAB_SIGN.search(xml, 0, element.start() + 400) else "marcxml"


def _stretches(stream: ByteStream, chunks: Iterable[bytes]) -> Iterator[tuple[bytes, bytes, bool]]:
    """The text before each record tag, that tag (none at the end), and if the text was too long."""
    more = iter(chunks)
    data = b""
    start = position = 0
    kept = b""  # the beginning of a stretch that outgrew the limit
    in_record = ended = False
    hopeless: set[bytes] = set()  # closers that the rest of the file does not have
    while True:
        token = _TOKEN.search(data, position)
        if token and not token[0].startswith(b"<!"):
            text = data[start : token.start()]
            yield kept or text, token[0], bool(kept) or len(text) > stream.limit
            start = position = token.end()
            kept = b""
            in_record = not token[0].startswith(b"</")
            continue
        if token:
            closer = _CLOSERS[token[0][:4]]
            end = -1 if closer in hopeless else data.find(closer, token.end())
            if end >= 0:
                # A comment or CDATA section that runs on into the next record was never closed.
                runs_on = in_record and _NEXT_RECORD.search(data, token.end(), end)
                position = (
                    token.end()
                    if runs_on and FIELD_ELEMENT.search(data, runs_on.start(), end)
                    else end
                )
                continue
            if ended or closer in hopeless or len(data) - token.end() > stream.limit:
                hopeless.add(closer)
                position = token.end()
                continue
            position = token.start()
        elif ended:
            yield kept or data[start:], b"", bool(kept)
            return
        else:
            position = max(position, len(data) - _TOKEN_ROOM)
        if position - start > stream.limit:
            kept = kept or data[start : start + KEPT_OF_OVERSIZE]
            start = position
        chunk = next(more, None)
        ended = chunk is None
        data, position, start = data[start:] + (chunk or b""), position - start, 0
        hopeless.clear()


class _XmlSplitter:
    def __init__(self, stream: ByteStream):
        self._stream = stream
        self._namespaces: dict[bytes, bytes] = {}
        self._header = b""  # of the OAI record that is open
        self._root = b""  # the outermost element that is open
        self._problem = ""
        self._format = xml_format(stream.head) or _format_asked_for(stream.head)

    def split(self) -> Iterator[Segment]:
        last: Segment | None = None
        for last in self._records(self._stream.unix_chunks(), packed=False):
            yield last
        if self._problem and last is None:
            self._stream.refuse(self._problem)
        elif self._problem:
            self._stream.warn_once("server", self._problem)
        if self._root and not (last and last.damage == CUT_OFF):
            message = f"the file is cut off: </{self._root.decode()}> is missing"
            if last or self._stream.broken:
                yield Segment(b"", message, self._format)
            else:
                self._stream.refuse(message)

    def _records(self, chunks: Iterable[bytes], *, packed: bool) -> Iterator[Segment]:
        opening = b""
        for text, tag, too_long in _stretches(self._stream, chunks):
            closes = tag.startswith(b"</")
            if too_long:
                yield self._stream.oversize(opening + text)._replace(format=self._format)
            elif opening and closes:
                yield from self._innermost(opening, text, tag, packed)
            elif opening and not tag:
                yield Segment(opening + text, CUT_OFF, self._format)
            elif len(text) > 3 and not text.isspace():
                outside = _COMMENT.sub(b"", text)
                if FIELD_ELEMENT.search(outside):
                    damage = BREAKS_OFF if opening else "the record's start tag is missing"
                    yield Segment(opening + text + (tag if closes else b""), damage, self._format)
                    self._read_envelope(outside[outside.rfind(b"field>") + 1 :], track_root=False)
                else:
                    self._read_envelope(opening + outside, track_root=not opening)
                if not tag and re.search(rb"<[\w:]*(?:\s[^<>]*)?\Z", outside[-_TOKEN_ROOM:]):
                    self._root = self._root or b"record"
            elif opening:
                self._read_envelope(opening, track_root=False)
            if closes:
                self._header = b""
            opening = b"" if closes or tag.endswith(b"/>") else tag

    def _read_envelope(self, xml: bytes, *, track_root: bool) -> None:
        if b"xmlns:" in xml and len(self._namespaces) < 200:
            self._namespaces.update(_NAMESPACE.findall(xml))
        self._header = _oai_header(xml) or self._header
        self._problem = self._problem or _server_problem(xml)
        position = 0
        while track_root:
            if self._root:
                end = re.compile(rb"</%s\s*>" % re.escape(self._root)).search(xml, position)
                if end is None:
                    return
                self._root, position = b"", end.end()
            root = START_TAG.search(xml, position)
            if root is None:
                return
            self._root, position = root[1], root.end()

    def _innermost(
        self, opening: bytes, text: bytes, end: bytes, packed: bool
    ) -> Iterator[Segment]:
        if not packed and b"recordData" in text and (inner := _packed_record(text)):
            yield from self._records([inner], packed=True)
        elif found := xml_format(text):
            self._format = found
            yield Segment(self._self_contained(opening, text + end), None, found)
        elif b'"deleted"' in (header := _oai_header(text) or self._header):
            yield Segment(b"<record>%s</record>" % header, None, self._format)
        elif hrid := re.search(rb"<status>delete", text) and _text_of(b"hrid", text):
            yield Segment(b"<record>%s</record>" % _header(hrid, deleted=True), None, "pica-xml")
        else:
            damage = _server_problem(text) or "the record has no PICA, MAB or MARC fields"
            yield Segment(opening + text + end, damage, self._format)

    def _self_contained(self, opening: bytes, rest: bytes) -> bytes:
        declarations = b"".join(
            b" xmlns:%s=%s" % (prefix, uri)
            for prefix, uri in sorted(self._namespaces.items())
            if (prefix + b":" in opening or prefix + b":" in rest)
            and not re.search(rb"xmlns:%s\s*=" % re.escape(prefix), opening)
        )
        record = opening[:-1] + declarations + b">" + rest
        if self._header:
            return b"<record>%s<metadata>%s</metadata></record>" % (self._header, record)
        return record


def _header(identifier: bytes, *, deleted: bool) -> bytes:
    status = b' status="deleted"' if deleted else b""
    return b"<header%s><identifier>%s</identifier></header>" % (status, identifier)


def _oai_header(xml: bytes) -> bytes:
    header = _HEADER.search(xml) if b"header" in xml else None
    if header is None:
        return b""
    return _header(_text_of(b"identifier", xml[header.end() :]), deleted=b"delete" in header[1])


def _packed_record(xml: bytes) -> bytes:
    """SRU can send a record as escaped text."""
    if section := re.search(rb"recordData[^<>]*>\s*<!\[CDATA\[(.*)\]\]>", xml, re.DOTALL):
        return section[1]
    text = _text_of(b"recordData", xml)
    for entity, character in (b"&lt;", b"<"), (b"&gt;", b">"), (b"&quot;", b'"'), (b"&apos;", b"'"):
        text = text.replace(entity, character)
    return text.replace(b"&amp;", b"&") if FIELD_ELEMENT.search(text) else b""


def _server_problem(xml: bytes) -> str:
    found = _PROBLEM.search(xml)
    if found is None or found[1] == b"noRecordsMatch":  # OAI's way to say "no records"
        return ""
    if found[1]:
        kind, parts = "an OAI error", [found[1], found[2]]
    else:
        names = b"message", b"details", b"uri"
        kind, parts = "an SRU diagnostic", [_text_of(n, xml[found.start() :]) for n in names]
    text = html.unescape(b"; ".join(filter(None, parts)).decode(errors="replace"))
    return f"the server answered with {kind}: {' '.join(text.split())[:300]}"


def _format_asked_for(head: bytes) -> str:
    """An OAI answer with only deletions shows its format in the request that it repeats."""
    asked = re.search(rb"metadataPrefix\s*=\s*.([\w-]+)", head)
    prefix = asked[1].lower() if asked else b""
    return "pica-xml" if b"pica" in prefix else "mabxml" if b"mab" in prefix else "marcxml"


def split_xml(stream: ByteStream) -> Iterator[Segment]:
    return _XmlSplitter(stream).split()
