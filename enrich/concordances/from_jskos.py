"""Reads JSKOS mappings: one a line, in an array, or inside their concordance."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from enrich.concordances.schemes import Context, Schemes, match_named, notation_in
from enrich.errors import InputError, RecordError
from enrich.model.concordance import Mapping, Match
from enrich.records import RawRecord, Source

Json = dict[str, Any]

_START = re.compile(r"\s*[\[{]")
_MEMBERS = re.compile(r'"(?:from|to)"\s*:\s*\{\s*"member(?:Set|List|Choice)"')
# A concept may carry mappings too, but a file of concepts is a vocabulary or a tree.
_OF_CONCEPTS = re.compile(r'"(?:broader|narrower|topConceptOf|topConcepts)"\s*:')
_NAMES_SCHEMES = re.compile(r'"(?:from|to)Scheme"\s*:')
_OF_EACH_SOURCE: dict[Match, Match] = {"exact": "broad", "close": "broad", "narrow": "related"}


def has_mappings(head: str) -> bool:
    """Tells from the start of a file whether it holds JSKOS mappings."""
    if not (_START.match(head) and _MEMBERS.search(head)):
        return False
    return bool(_NAMES_SCHEMES.search(head) or not _OF_CONCEPTS.search(head))


def read_jskos(source: Source, context: Context) -> Iterator[Mapping]:
    """Yields a file's mappings, and rejects those that cannot be read."""
    for number, text, item in _items(source, context):
        try:
            if isinstance(item, RecordError):
                raise item
            yield from _mappings(item, context.schemes)
        except RecordError as error:
            data = (text or json.dumps(item)).encode(errors="replace")
            context.reject(RawRecord("json", "utf-8", data, source.name, number), str(error))


def _items(source: Source, context: Context) -> Iterator[tuple[int, str, Json | RecordError]]:
    lines = source.text(context.encoding)
    first = [line.strip() for line in source.head_text.splitlines() if line.strip()][:3]
    if first[0][0] == "[" or first[0] == "{" or not any(x[0] + x[-1] == "{}" for x in first):
        try:
            items = _unpacked(json.load(lines))
        except (ValueError, RecursionError) as error:
            raise InputError(f"{source.name}: not valid JSON: {error}") from error
        yield from ((number, "", item) for number, item in enumerate(items, 1))
        return
    for number, line in enumerate(lines, 1):
        try:
            items = _unpacked(json.loads(line)) if line.strip() else []
        except (ValueError, RecursionError):
            yield number, line, RecordError("not valid JSON")
        else:
            yield from ((number, "", item) for item in items)


def _unpacked(value: object) -> list[Json]:
    """The mappings of a concordance take its schemes."""
    found = []
    for item in _objects(value):
        if "mappings" in item and "from" not in item:
            schemes = {key: item[key] for key in ("fromScheme", "toScheme") if key in item}
            found += [schemes | mapping for mapping in _objects(item["mappings"])]
        else:
            found.append(item)
    return found


def _mappings(item: Json, schemes: Schemes) -> Iterator[Mapping]:
    named = [name for name in _strings(item.get("type")) if "Match" in name]
    match: Match = match_named(named[0]) if named else "unstated"
    from_scheme, sources, source_is_choice = _side(item, "from", schemes)
    to_scheme, targets, target_is_choice = _side(item, "to", schemes)
    if not sources:
        raise RecordError("the mapping has no source")
    if not to_scheme:
        return
    # One of several may be meant: then each is only a part of the other side.
    if target_is_choice:
        match = "narrow" if match in ("exact", "close", "narrow") else "related"
    if source_is_choice:
        match = _OF_EACH_SOURCE.get(match, match)
    for its_sources in zip(sources) if source_is_choice else [sources]:
        for its_targets in zip(targets) if target_is_choice else [targets]:
            yield Mapping(from_scheme, its_sources, to_scheme, its_targets, match)


def _side(item: Json, side: str, schemes: Schemes) -> tuple[str, tuple[str, ...], bool]:
    bundle = next(iter(_objects(item.get(side))), {})
    choice = _objects(bundle.get("memberChoice"))
    concepts = _objects(bundle.get("memberSet")) or _objects(bundle.get("memberList")) or choice
    stated = _objects(item.get(side + "Scheme"))
    members = [_member(concept, stated, schemes) for concept in concepts]
    if len({scheme for scheme, _ in members}) > 1:
        raise RecordError(f'the members of "{side}" are from several schemes')
    scheme = members[0][0] if members else _scheme(stated, schemes) or ""
    return scheme, tuple(notation for _, notation in members), len(choice) > 1


def _member(concept: Json, stated: list[Json], schemes: Schemes) -> tuple[str, str]:
    uris, notations = _strings(concept.get("uri")), _strings(concept.get("notation"))
    if uris and (member := schemes.member(uris[0])):
        return member
    stated = stated + _objects(concept.get("inScheme"))
    if scheme := _scheme(stated, schemes):
        if not notations:
            raise RecordError(f"{' '.join(uris) or 'a member'} is not known in {scheme}")
        return scheme, notation_in(scheme, notations[0])
    name = next(chain(_names(stated), uris), "a member without URI")
    raise RecordError(f"unknown scheme: {name} is none of RVK, DDC, BK, GND, STW or a loaded tree")


def _scheme(stated: list[Json], schemes: Schemes) -> str | None:
    return next(filter(None, map(schemes.named, _names(stated))), None)


def _names(stated: list[Json]) -> Iterator[str]:
    return (name for each in stated for k in ("uri", "notation") for name in _strings(each.get(k)))


def _objects(value: object) -> list[Json]:
    return [v for v in (value if isinstance(value, list) else [value]) if isinstance(v, dict)]


def _strings(value: object) -> list[str]:
    values = value if isinstance(value, list) else [value]
    return [v.encode(errors="replace").decode().strip() for v in values if v and isinstance(v, str)]
