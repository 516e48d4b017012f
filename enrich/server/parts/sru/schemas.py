"""A title as MARCXML and as Dublin Core."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from lxml import etree

from enrich.catalog import Catalog
from enrich.export.marc import MarcWriter
from enrich.model.enrichment import EnrichedTitle
from enrich.records.writer import write_marcxml
from enrich.server.parts.sru.responses import Element, add

_MARC = b'<record xmlns="http://www.loc.gov/MARC21/slim">'
_DC = "http://purl.org/dc/elements/1.1/"
_SRW_DC = "info:srw/schema/1/dc-schema"

Writer = Callable[[EnrichedTitle], Element]


class RecordSchema(NamedTuple):
    name: str
    identifier: str
    title: str
    other_names: tuple[str, ...]
    writer: Callable[[Catalog], Writer]


def _marc_writer(catalog: Catalog) -> Writer:
    record = MarcWriter(catalog, catalog.records).record
    parser = etree.XMLParser(remove_blank_text=True, resolve_entities=False)
    return lambda title: etree.fromstring(
        write_marcxml(record(title)).replace(b"<record>", _MARC, 1), parser
    )


def _dublin_core(title: EnrichedTitle, uri: str) -> Element:
    description, enrichment = title.description, title.enrichment
    values, agents = description.values, enrichment.agents
    numbers = [f"urn:{name}:{each}" for name in ("isbn", "issn") for each in values.get(name, ())]
    elements: dict[str, Iterable[object]] = {
        "title": [" : ".join(filter(None, (title.title, *values.get("subtitle", ()))))],
        "creator": (agent.label for agent in agents if agent.creator),
        "contributor": (agent.label for agent in agents if not agent.creator),
        "subject": (subject.label for subject in enrichment.subjects),
        "publisher": values.get("publisher", ()),
        "date": [description.year],
        "format": values.get("extent", ()),
        "identifier": [title.id, uri, *numbers, *values.get("url", ())],
        "language": values.get("language", ()),
        "relation": values.get("series", ()),
        "coverage": enrichment.areas,
        # Dublin Core has no other place to say that a heading is not the record's own.
        "description": (
            f"Subject added from {each.source}: {each.label}"
            for each in title.added_subjects
            if each.label
        ),
    }
    root = etree.Element(f"{{{_SRW_DC}}}dc", nsmap={"srw_dc": _SRW_DC, "dc": _DC})
    for name, texts in elements.items():
        for text in filter(None, texts):
            add(root, f"{{{_DC}}}{name}", text)
    return root


SCHEMAS = (
    RecordSchema(
        "marcxml",
        "info:srw/schema/1/marcxml-v1.1",
        "MARC 21 in XML",
        ("marc21-xml", "marc21", "marc", "http://www.loc.gov/marc21/slim"),
        _marc_writer,
    ),
    RecordSchema(
        "dc",
        "info:srw/schema/1/dc-v1.1",
        "Dublin Core",
        ("oai_dc", _SRW_DC, _DC),
        lambda catalog: lambda title: _dublin_core(title, catalog.uris.title(title.id)),
    ),
)
