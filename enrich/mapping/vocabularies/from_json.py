"""GND concepts as lobid gives them and BK classes as JSKOS: one a line, or as one document."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import IO, Any

from enrich import limits
from enrich.errors import InputError
from enrich.mapping.vocabularies.statements import (
    add_authority_statement,
    add_term_statement,
    entry_for,
)
from enrich.model.authority import Authority, Term
from enrich.records import RawRecord, Source

_OBJECTS = re.compile(r"\s*(?:\[\s*)?\{")
_LINE_OF_ITS_OWN = re.compile(r"\s*\{[^\n]*(?:\}[ \t\r]*\n|$)")
_KNOWN_URIS = re.compile(r'"(?:id|@id|uri)"\s*:\s*"[^"]*(?:d-nb\.info|terminology\\?/bk)')


def is_json(source: Source) -> bool:
    return bool(_OBJECTS.match(source.head_text) and _KNOWN_URIS.search(source.head_text))


def read_json(
    source: Source, encoding: str | None, reject: Callable[[RawRecord, str], None]
) -> Iterator[Authority | Term]:
    text = source.text(encoding)
    if not _LINE_OF_ITS_OWN.match(source.head_text):
        yield from _entries(_document(text, source.name))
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


def _document(text: IO[str], name: str) -> Any:
    content = text.read(limits.RECORD_BYTES.value)
    if text.read(1):
        raise InputError(f"{name}: too large for one JSON document; save it with a record a line")
    try:
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid JSON: {error}") from error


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
