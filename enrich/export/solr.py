"""Titles as a JSON update for Solr. Their fields are dynamic ones of its default schema."""

from collections.abc import Callable, Iterable, Mapping
from typing import IO

from msgspec import json

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.export import Export
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.search.areas import AS_A_WHOLE, NO_HEADINGS, UNRESTRICTED, subdivided
from enrich.search.documents import MACHINE_MADE
from enrich.search.labels import FacetLabels

_PROPERTIES = {
    "subtitle": "subtitle_txt",
    "other_title": "other_title_txt",
    "series": "series_txt",
    "publisher": "publisher_txt",
    "place": "place_txt",
    "keyword": "keyword_txt",
    "isbn": "isbn_ss",
    "issn": "issn_ss",
    "language": "language_ss",
    "url": "url_ss",
}


def write_solr(export: Export, output: IO[bytes]) -> None:
    output.write(b"[")
    for number, document in enumerate(export.each(_encoded)):
        output.write((b",\n" if number else b"\n") + document)
    output.write(b"\n]\n")


def _encoded(export: Export) -> Callable[[EnrichedTitle], bytes]:
    documents = _Documents(export.catalog)
    return lambda title: json.encode(documents.of(title))


class _Documents:
    def __init__(self, catalog: Catalog) -> None:
        self._concept = Linker(catalog.authorities, Areas(catalog.settings.config)).concept
        self._tables = catalog.indexes.tables
        self._subdivided = subdivided(catalog.indexes.area_codes)
        self._labels = {language: FacetLabels(catalog, language) for language in ("de", "en")}

    def of(self, title: EnrichedTitle) -> dict[str, object]:
        description, enrichment = title.description, title.enrichment
        subjects, agents = enrichment.subjects, enrichment.agents
        concepts = [self._concept(each.concept) for each in subjects if each.concept]
        named = [self._concept(each.concept) for each in agents if each.concept]
        classes = [(each.scheme, each.notation) for each in enrichment.classes if each.notation]
        categories = [("gnd-sc", each) for concept in concepts for each in concept.categories]
        categories += [("ddc", each) for concept in concepts for each in concept.ddc]
        facet = self._area_facet(title, concepts)
        lists: Mapping[str, Iterable[str | None]] = {
            **{field: description.values.get(name, ()) for name, field in _PROPERTIES.items()},
            "person_txt": (each.label for each in agents if each.kind == "person"),
            "body_txt": (each.label for each in agents if each.kind != "person"),
            "author_variant_txt": (name for concept in named for name in concept.variants),
            "subject_txt": (each.label for each in subjects),
            "subject_ss": (each.label for each in subjects),
            "subject_variant_txt": (name for concept in concepts for name in concept.variants),
            "subject_broader_txt": (name for concept in concepts for name in concept.broader),
            "subject_added_ss": (
                f"{each.source}|{each.position or ''}|{each.gnd or ''}|{each.label or ''}"
                for each in title.added_subjects
            ),
            "subject_source_ss": [each.source for each in subjects]
            + [MACHINE_MADE for each in subjects if each.machine_made],
            "subject_area_ss": (self._tables.subject_area[each] for each in classes + categories),
            "gnd_ss": (each.gnd for each in subjects),
            "class_ss": (f"{scheme}:{notation}" for scheme, notation in classes),
            "area_ss": enrichment.areas,
            "area_inferred_ss": (code for code, _ in enrichment.inferred_areas),
            "area_facet_ss": facet,
            **{
                f"area_{language}_ss": [labels.entry("area", code) for code in facet]
                for language, labels in self._labels.items()
            },
            "position_ss": (f"{tree}:{position}" for tree, position in title.positions),
            "within_ss": (f"{p.tree}:{each}" for p in enrichment.placements for each in p.within),
            "mark_ss": (copy.mark for copy in description.copies),
            "library_ss": (copy.library for copy in description.copies),
        }
        document: dict[str, object] = {
            "id": title.id,
            "title_t": title.title,
            "year_i": description.year,
            "parent_s": enrichment.parent,
            **{field: list(dict.fromkeys(filter(None, each))) for field, each in lists.items()},
        }
        return {field: value for field, value in document.items() if value}

    def _area_facet(self, title: EnrichedTitle, concepts: list[Concept]) -> list[str]:
        """As in the mode `whole`, without inferred areas."""
        areas = title.enrichment.areas
        own = {code for concept in concepts for code in concept.codes}.intersection(areas)
        wholes = [code + AS_A_WHOLE for code in own & self._subdivided]
        return sorted(areas + wholes) or [
            UNRESTRICTED if title.enrichment.subjects else NO_HEADINGS
        ]
