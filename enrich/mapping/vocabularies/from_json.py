"""GND concepts as lobid and the DNB give them in JSON, and BK classes as JSKOS."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import IO, Any

from pyoxigraph import Quad, RdfFormat, parse

from enrich import limits
from enrich.errors import InputError
from enrich.mapping.vocabularies.statements import (
    add_authority_statement,
    add_term_statement,
    entry_for,
)
from enrich.model.authority import Authority, Term
from enrich.records import RawRecord, Source

_OBJECTS = re.compile(r"\s*(?:\[[\s\],]*){0,9}\{")
_GAP = re.compile(r"[\s,\[\]]+")
_EXPANDED_KEY = re.compile(r'"https?:[^"\s]+#\w+"\s*:\s*\[')
_CHUNK = 256 * 1024
_LINE_OF_ITS_OWN = re.compile(r"\s*\{[^\n]*(?:\}[ \t\r]*\n|$)")
_KNOWN_URIS = re.compile(r'"(?:id|@id|uri)"\s*:\s*"[^"]*(?:d-nb\.info|terminology\\?/bk)')


def is_json(source: Source) -> bool:
    return bool(_OBJECTS.match(source.head_text) and _KNOWN_URIS.search(source.head_text))


def is_expanded(source: Source) -> bool:
    """Whether it is expanded JSON-LD, in which a property has its whole URI as its key."""
    return is_json(source) and bool(_EXPANDED_KEY.search(source.head_text))


def read_expanded(
    source: Source, encoding: str | None, reject: Callable[[RawRecord, str], None]
) -> Iterator[Quad]:
    """Streams the triples of expanded JSON-LD. The parser alone would hold all of a dump."""
    for number, (_, node) in enumerate(_objects(source.text(encoding), source.name), 1):
        try:
            yield from list(parse(node, RdfFormat.JSON_LD, lenient=True))
        except SyntaxError as error:
            raw = RawRecord("json", "utf-8", node.encode(), source.name, number)
            reject(raw, f"not valid JSON-LD: {error.msg}")


def read_json(
    source: Source, encoding: str | None, reject: Callable[[RawRecord, str], None]
) -> Iterator[Authority | Term]:
    text = source.text(encoding)
    if not _LINE_OF_ITS_OWN.match(source.head_text):
        for value, _ in _objects(text, source.name):
            yield from _entries(value)
        return
    for number, line in _lines(text):
        try:
            yield from _entries(json.loads(line))
        except (ValueError, RecursionError) as error:
            raw = RawRecord("json", "utf-8", line.encode(errors="replace"), source.name, number)
            reject(raw, f"not valid JSON: {getattr(error, 'msg', 'nested too deeply')}")


def _lines(text: IO[str]) -> Iterator[tuple[int, str]]:
    longest = limits.RECORD_BYTES.value
    for number in count(1):
        line = rest = text.readline(longest)
        if not line:
            return
        while len(rest) == longest and not rest.endswith("\n"):
            rest = text.readline(longest)
        if line.strip():
            yield number, line


def _objects(text: IO[str], name: str) -> Iterator[tuple[Any, str]]:
    """Each outermost object and its text, however deep in arrays, holding few at a time."""
    decode = json.JSONDecoder().raw_decode
    buffer, start, depth, number = "", 0, 0, 1
    while True:
        cause = "the file is cut off"
        if gap := _GAP.match(buffer, start):
            depth += gap[0].count("[") - gap[0].count("]")
            start = gap.end()
        if start < len(buffer):
            try:
                value, end = decode(buffer, start)
            except (ValueError, RecursionError) as error:
                cause = getattr(error, "msg", "nested too deeply")
            else:
                yield value, buffer[start:end]
                start, number = end, number + 1
                continue
        rest = buffer[start:]
        if len(rest) > limits.RECORD_BYTES.value:
            raise InputError(
                f"{name}: JSON object {number} is damaged, or larger than "
                f"{limits.RECORD_BYTES.value:,} bytes ({limits.RECORD_BYTES.variable})"
            )
        if more := text.read(max(_CHUNK, len(rest))):
            buffer, start = rest + more, 0
        elif rest or depth:
            raise InputError(f"{name}: not valid JSON, or cut off, at object {number}: {cause}")
        else:
            return


def _entries(value: Any) -> Iterator[Authority | Term]:
    """A record, a list of records, or lobid's page of search hits."""
    if isinstance(value, dict) and "totalItems" in value:
        value = value.get("member")
    for record in value if isinstance(value, list) else [value]:
        entry = entry_for(_text(record)) if isinstance(record, dict) else None
        if entry is None:
            continue
        for name, values in record.items():
            for each in values if isinstance(values, list) else [values]:
                if isinstance(entry, Authority):
                    add_authority_statement(entry, name, _text(each))
                elif name == "prefLabel" and isinstance(each, dict):
                    for language, label in each.items():
                        add_term_statement(entry, name, _text(label), language)
                else:
                    add_term_statement(entry, name, _text(each))
        yield entry


def _text(value: Any) -> str:
    """A string, or the URI of the thing that an object describes."""
    if isinstance(value, dict):
        value = value.get("id") or value.get("uri") or value.get("@id")
    # JSON can spell half a surrogate pair, which no encoding can store.
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""
