"""From enriched titles to the documents and entries of the indexes. Any process can do it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from msgspec import json

from enrich.config import Config
from enrich.mapping.indexes import STRINGS
from enrich.model.enrichment import Concept, EnrichedTitle, Enrichment
from enrich.model.title import Title
from enrich.search.areas import area_values
from enrich.search.characters import GAP, FunctionCache, all_indexed, indexed
from enrich.search.codes import compact, indexed_codes, mark_parts
from enrich.search.collation import sort_key
from enrich.search.headings import IndexedHeading, chain_tokens, chains_of, indexed_heading
from enrich.search.reference_codes import reference_codes
from enrich.search.request import DIGITISED, OPEN_STACKS
from enrich.search.schemas import at_code, within_code
from enrich.search.settings import search_config
from enrich.search.string_entries import TITLE_STARTS, EntryCollector, concept_code, entry_code

ONE_CHAIN, NO_SUBJECTS, MACHINE_MADE = "chains:1", "none", "machine-made"
# Between the facets in the field `traits`, and between the codes of one.
TRAITS, TRAIT, TRAIT_CODE = ("language", "source", "library", "copies"), "\x1e", "\x1f"
_CODE_KEYS = frozenset(("isbn", "issn", "ismn", "isrn", "number", "zdb", "lang", "country"))
_KEY_BITS, _NO_YEAR = 40, 9999
_SORTED_CHARACTERS = 40
_PERSON, _BODY, _SUBJECT = (TITLE_STARTS[name] for name in ("person", "body", "subject"))

Document = dict[str, Any]
_Name = tuple[str | None, str | None, str | None]  # label, concept and kind of a person or body
_IndexedName = tuple[str, str, list[str], str]  # its field, tokens, codes and sort key


class IndexBatch(NamedTuple):
    """What some titles add to the indexes, in a form that needs no more work."""

    documents: str  # JSON, one a line
    rows: str  # a JSON list
    concepts: set[tuple[str, str]]  # whose names belong into the string index with this start


def _codes(entry: tuple[str, str]) -> list[str]:
    return [f"{entry[0]}:{code}" for code in indexed_codes(*entry)]


_repeated, _repeated_codes = FunctionCache(indexed, 10_000), FunctionCache(_codes)
_encode = json.Encoder()


class TitleDocuments:
    """Collects the documents of one chunk of titles."""

    def __init__(self, config: Config, concepts: Mapping[str, Concept]) -> None:
        self._tables = tables = search_config(config)
        self._concepts = concepts
        self._entries = EntryCollector(tables.settings.qualifier_level)
        self._documents: list[Document] = []
        self._named: set[tuple[str, str]] = set()
        # No `FunctionCache`: one that calls a method is a cycle, and keeps the chunk in memory.
        self._headings: dict[tuple[str | None, str | None], IndexedHeading] = {}
        self._agents: dict[_Name, _IndexedName] = {}
        self._indexes_of: dict[str, list[str]] = {}
        for index, sources in tables.indexes.sources():
            for name in sources.values:
                self._indexes_of.setdefault(name, []).append(index)

    def add(self, key: int, title: EnrichedTitle, parent: Title | None = None) -> None:
        """Adds a title's document. A volume is also found by the agents of `parent`."""
        description, enrichment = title.description, title.enrichment
        year = description.year
        codes = ["id:" + compact(description.id), self._unique("i", description.id)]
        document: Document = {
            "key": key,
            "code": codes,
            "by_year": (year or _NO_YEAR) << _KEY_BITS | key,
            "by_newest": (_NO_YEAR - (year or 0)) << _KEY_BITS | key,
        }
        if year:
            document["year"] = year
        if description.title:
            document["main_title"] = indexed(description.title)
            text, sorts_as = description.title, description.sort_title or ""
            codes.append(entry_code("t", text))
            document["by_title"] = self._entries.add_row("t", text, sorts_as)[:_SORTED_CHARACTERS]
        elif enrichment.display_title:
            document["by_title"] = sort_key(enrichment.display_title)[:_SORTED_CHARACTERS]
        texts = self._texts(description)
        self._add_agents(enrichment, parent, texts, document)
        languages = texts.get("lang", ())
        for index, values in texts.items():
            self._add_texts(index, values, document)
        sources = self._add_subjects(title, document)
        libraries, copies = self._add_copies(description, document)
        for placement in enrichment.placements:
            if placement.placed:
                whole_tree = within_code(placement.tree, "")
                codes += [whole_tree + position for position in ("", *placement.within)]
                codes += [at_code(placement.tree, placed.position) for placed in placement.placed]
        codes += reference_codes(title)
        document["traits"] = TRAIT.join(
            map(TRAIT_CODE.join, (languages, sources, libraries, copies))
        )
        self._documents.append(document)

    def result(self) -> IndexBatch:
        documents = _encode.encode_lines(self._documents).decode()
        return IndexBatch(documents, _encode.encode(self._entries.rows).decode(), self._named)

    def _unique(self, start: str, text: str) -> str:
        self._entries.add_row(start, text)
        return entry_code(start, text)

    def _texts(self, description: Title) -> dict[str, list[str]]:
        """The values of each index that the table fills."""
        texts = description.indexed.copy()
        for name, values in description.values.items():
            for index in self._indexes_of.get(name, ()):
                texts[index] = (
                    list(dict.fromkeys(values + texts[index])) if index in texts else values
                )
        if "title" in texts:
            texts["title"] = [text for text in texts["title"] if text != description.title]
        return texts

    def _add_texts(self, index: str, values: list[str], document: Document) -> None:
        codes = document["code"]
        if index in _CODE_KEYS:
            find = _repeated_codes.__getitem__ if index in ("lang", "country") else _codes
            for value in values:
                codes += find((index, value))
        elif index[0] == STRINGS:
            codes += [self._entries.add(TITLE_STARTS[index[1:]], value) for value in values]
        elif index == "year":
            years = {int(year) for value in values for year in indexed_codes(index, value)}
            document["other_year"] = sorted(years - {document.get("year", 0)})
        else:
            tokens = map(indexed if index in ("title", "other") else _repeated.__getitem__, values)
            field = index.removeprefix("parent_")
            document[field] = GAP.join((document[field], *tokens) if field in document else tokens)
            if index in TITLE_STARTS and index not in ("title", "series"):
                codes += [self._entries.add(TITLE_STARTS[index], value) for value in values]

    def _add_agents(
        self,
        enrichment: Enrichment,
        parent: Title | None,
        texts: dict[str, list[str]],
        document: Document,
    ) -> None:
        for agent in enrichment.agents:
            name = agent.label, agent.concept, agent.kind
            field, tokens, codes, order = self._agents.get(name) or self._agent(name)
            document[field] = document[field] + GAP + tokens if field in document else tokens
            document["code"] += codes
            document.setdefault("by_author", order)
        for reference in (agent.reference for agent in parent.agents) if parent else ():
            index = "parent_person" if reference.kind == "person" else "parent_body"
            texts[index] = [*texts.get(index, ()), reference.label or ""]
            document.setdefault("by_author", sort_key(reference.label or "")[:_SORTED_CHARACTERS])

    def _agent(self, agent: _Name) -> _IndexedName:
        label, identifier, kind = agent
        field, start = ("person", _PERSON) if kind == "person" else ("body", _BODY)
        names, codes = [label] if label else [], []
        if label:
            codes.append(self._entries.add(start, label))
        if concept := self._concepts.get(identifier or ""):
            names += (name for name in (*concept.names, *concept.variants) if name != label)
            codes += (concept_code(start, concept.id), f"gnd:{compact(concept.id)}")
            if concept.names:
                self._named.add((start, concept.id))
        order = sort_key(names[0])[:_SORTED_CHARACTERS] if names else "~"
        return self._agents.setdefault(agent, (field, all_indexed(names), codes, order))

    def _add_subjects(self, title: EnrichedTitle, document: Document) -> list[str]:
        """Returns where the headings and classes came from."""
        enrichment, codes = title.enrichment, document["code"]
        subjects = enrichment.subjects
        named = [(each.concept, each.label) for each in subjects]
        headings = [self._headings.get(each) or self._heading(each) for each in named]
        wholes: set[str] = set()
        subject_areas: set[str | None] = set()
        sources = set()
        for subject, heading in zip(subjects, headings, strict=True):
            codes += heading.codes
            subject_areas.update(heading.subject_areas)
            sources.add(MACHINE_MADE if subject.machine_made else subject.source)
            if subject.machine_made and subject.position:
                sources.add(subject.source)
            if heading.wholes and not subject.derivation:
                wholes.update(heading.wholes)
        for entry in enrichment.classes:
            if entry.notation:
                codes.append(class_code(entry.scheme, entry.notation))
                subject_areas.add(self._tables.subject_area[entry.scheme, entry.notation])
                sources.add(MACHINE_MADE if entry.machine_made else entry.source)
                if entry.position:
                    sources.add(entry.source)
        document["area"] = area_values(enrichment, wholes)
        document["subject_area"] = list(filter(None, subject_areas))
        if headings:
            values, *tokens = list(zip(*headings, strict=True))[:4]
            document["heading"] = list(filter(None, values))
            for field, texts in zip(("subject", "variant", "broader"), tokens, strict=True):
                document[field] = GAP.join(filter(None, texts))
            if title.description.headings and not (enrichment.withdrawn or enrichment.rejected):
                # As the record words them, where an authority record now has another name.
                written = {each.reference.label for each in title.description.headings}
                for label in written.difference([each.label for each in subjects], [None]):
                    document["variant"] += GAP + _repeated[label or ""]
        chains = chains_of(enrichment) if len(headings) > 1 else []
        if len(chains) > 1:
            document["chains"] = chain_tokens([[headings[at] for at in each] for each in chains])
            codes += [f"chain:{number}" for number in range(len(chains))]
        else:
            codes.append(ONE_CHAIN)
        found = sorted(sources) or [NO_SUBJECTS]
        codes += [f"source:{source}" for source in found]
        return found

    def _heading(self, named: tuple[str | None, str | None]) -> IndexedHeading:
        identifier, label = named
        concept = self._concepts.get(identifier or "") or Concept(identifier or "")
        if concept.names:
            self._named.add((_SUBJECT, concept.id))
        elif label:
            self._entries.add(_SUBJECT, label)
        return self._headings.setdefault(named, indexed_heading(concept, label, self._tables))

    def _add_copies(self, description: Title, document: Document) -> tuple[list[str], list[str]]:
        """Returns the libraries that hold the title, and the kinds of its copies."""
        codes, marks = document["code"], []
        libraries: set[str] = set()
        kinds = {DIGITISED} if "url" in description.values else set()
        for copy in description.copies:
            if copy.mark:
                marks.append(" ".join(mark_parts(copy.mark)))
                codes.append(self._unique("m", copy.mark))
            if copy.library:
                libraries.add(copy.library)
            if copy.url:
                kinds.add(DIGITISED)
                codes.append(self._unique("u", copy.url))
            if self._tables.is_open_stack[copy.location, copy.loan]:
                kinds.add(OPEN_STACKS)
                codes.append(f"{OPEN_STACKS}:{copy.library or ''}")
        if marks:
            document["mark"] = GAP.join(marks)
        codes += [f"library:{library}" for library in libraries]
        codes += [f"copies:{kind}" for kind in kinds]
        return sorted(libraries), sorted(kinds)


def class_code(scheme: str, notation: str) -> str:
    return f"class:{scheme}:{notation}"
