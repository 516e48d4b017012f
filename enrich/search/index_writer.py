"""Writes the indexes of a new generation."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from msgspec import json
from tantivy import IndexWriter, Query

from enrich.config import Config
from enrich.enrichment.propagation import DescribedPosition
from enrich.model.enrichment import Concept, Subject
from enrich.search.characters import GAP, FunctionCache, all_indexed, indexed
from enrich.search.codes import compact, mark_parts
from enrich.search.documents import IndexBatch
from enrich.search.headings import heading_tokens
from enrich.search.protocols import StringRowWriter
from enrich.search.schemas import POSITIONS, TITLES, at_code, open_index, schema, within_code
from enrich.search.settings import search_config
from enrich.search.string_entries import EntryCollector, concept_code, position_start

_HEAP_BYTES = {TITLES: 120_000_000, POSITIONS: 50_000_000}
_MOST_THREADS = 3
_CONCEPTS_REMEMBERED = 500_000
_ROWS_AT_ONCE = 20_000
# Scores are multiplied by the logarithm of the height, which puts a chapter just above its parts.
_TOP_HEIGHT, _LOWEST_HEIGHT = 40, 20
_DISK_FAULT = re.compile(r"IO error|IoError|\(os error \d+\)|Os \{ code|index writer was killed")


def is_disk_fault(error: BaseException | None) -> bool:
    """Tells whether Tantivy failed on the disk. It always raises ValueError, so its words tell."""
    return isinstance(error, ValueError) and bool(_DISK_FAULT.search(str(error)))


class IndexWriters:
    """Writes the word and string indexes. Remove a title or position before adding it anew."""

    def __init__(
        self,
        folder: Path,
        strings: StringRowWriter,
        config: Config,
        concept: Callable[[str], Concept],
    ) -> None:
        self._strings, self._concept = strings, concept
        self._qualifier_level = search_config(config).settings.qualifier_level
        is_new = not folder.exists()
        self._indexes = {name: open_index(folder, name, create=is_new) for name in _HEAP_BYTES}
        self._writers: dict[str, IndexWriter] = {}
        self._entries = EntryCollector(self._qualifier_level)
        self._named: set[tuple[str, str]] = set()
        self._heading_tokens: FunctionCache[tuple[str | None, str | None], tuple[str, str]] = (
            FunctionCache(
                lambda named: heading_tokens(
                    concept(named[0]) if named[0] else Concept(""), named[1]
                )
            )
        )
        strings.start(empty=is_new)

    def add_titles(self, indexed: IndexBatch) -> None:
        add = self._writer(TITLES).add_json
        for document in indexed.documents.split("\n")[:-1]:
            add(document)
        self._strings.collect(indexed.rows)
        self._add_names(indexed.concepts)

    def remove_titles(self, keys: list[int]) -> None:
        if keys:
            query = Query.term_set_query(schema(TITLES), "key", keys)
            self._writer(TITLES).delete_documents_by_query(query)

    def add_position(self, tree: str, described: DescribedPosition) -> None:
        position, add = described.position, self._entries.add
        labels = [label for label in (position.label, *position.other_labels) if label]
        codes = [f"tree:{tree}", at_code(tree, position.id), f"id:{compact(position.id)}"]
        codes += [within_code(tree, each) for each in ("", *described.ancestors, position.id)]
        codes += [add(position_start("label", tree), label) for label in labels]
        if position.notation:
            codes.append(add(position_start("notation", tree), position.notation))
            codes.append("notation:" + " ".join(mark_parts(position.notation)))
        if position.term:
            codes.append("term")
            # Such as its wording in other languages, which is no term of its own.
            labels = list(dict.fromkeys(labels + [each.value for each in position.term.labels]))
        headings, captions, start = [], [], position_start("heading", tree)
        for given in (assignment.given for assignment in described.assignments):
            if isinstance(given, Subject):
                headings.append(self._heading_tokens[given.concept, given.label])
                codes += self._heading_codes(start, given)
            elif given.scheme == "bk":
                codes.append(f"bk:{given.notation}")
                captions.append(indexed(given.label or ""))
        document = {
            "about": json.encode(
                [tree, position.id, position.term.use if position.term else ()]
            ).decode(),
            "height": max(_LOWEST_HEIGHT, _TOP_HEIGHT - 2 * described.depth),
            "code": codes,
            "label": all_indexed(labels),
            "heading": GAP.join(heading[0] for heading in headings),
            "variant": GAP.join(heading[1] for heading in headings),
            "caption": GAP.join(captions),
        }
        self._writer(POSITIONS).add_json(json.encode(document).decode())
        self._store_entries(_ROWS_AT_ONCE)

    def remove_position(self, tree: str, identifier: str) -> None:
        self._writer(POSITIONS).delete_documents_by_term("code", at_code(tree, identifier))

    def finish(self) -> None:
        for writer in self._writers.values():
            writer.commit()
        self._store_entries(0)
        self._strings.store_collected()
        self._close()

    def abandon(self) -> None:
        """Lets go of the files. A writer's own fault must not hide the one that led here."""
        while self._writers or self._indexes:
            with suppress(ValueError):
                self._close()

    def _close(self) -> None:
        while self._writers:
            self._writers.popitem()[1].wait_merging_threads()
        self._indexes.clear()

    def _writer(self, name: str) -> IndexWriter:
        if name not in self._writers:
            threads = min(_MOST_THREADS, (os.cpu_count() or 1) // 4) if name == TITLES else 1
            self._writers[name] = self._indexes[name].writer(_HEAP_BYTES[name], threads or 1)
        return self._writers[name]

    def _heading_codes(self, start: str, subject: Subject) -> list[str]:
        codes = [self._entries.add(start, subject.label)] if subject.label else []
        if subject.concept:
            self._add_names([(start, subject.concept)])
            codes += (concept_code(start, subject.concept), f"gnd:{compact(subject.concept)}")
        return codes

    def _add_names(self, concepts: Iterable[tuple[str, str]]) -> None:
        if len(self._named) > _CONCEPTS_REMEMBERED:
            self._named.clear()
        for start, identifier in set(concepts) - self._named:
            self._named.add((start, identifier))
            concept = self._concept(identifier)
            self._entries.add_names(start, identifier, concept.names + concept.variants)
        self._store_entries(_ROWS_AT_ONCE)

    def _store_entries(self, at_least: int) -> None:
        if len(self._entries.rows) >= at_least:
            self._strings.collect(json.encode(self._entries.rows).decode())
            self._entries.clear()
