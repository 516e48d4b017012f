"""Reads the fields that mappings/indexes.toml names for the word and string indexes."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.mapping.dialects.base import Dialect
from enrich.mapping.schema import PropertyTable
from enrich.mapping.selectors import Selector
from enrich.model.title import Kind
from enrich.records.model import Field

FILE = "mappings/indexes.toml"
# In `Title.indexed`: starts the name of a string index; stands between a text and how it sorts.
STRINGS, SORTS_AS = "=", "\x1f"

WordIndex = Literal[
    "title", "person", "body", "parent_person", "parent_body", "subject", "publisher", "place",
    "series", "form", "other",
    "year", "isbn", "issn", "ismn", "isrn", "number", "zdb", "lang", "country",
]  # fmt: skip
StringIndex = Literal["title", "series", "zdb", "url"]

_NAMES: dict[str, Kind] = {"person": "person", "body": "body"}
_NAMES |= {f"parent_{name}": kind for name, kind in _NAMES.items()}


class Sources(Struct, forbid_unknown_fields=True):
    """The properties, and each format's fields, that fill one index."""

    values: list[str] = []
    mab: list[str] = []
    pica: list[str] = []
    marc: list[str] = []


class IndexTable(Struct, forbid_unknown_fields=True):
    """The content of mappings/indexes.toml."""

    words: dict[WordIndex, Sources]
    strings: dict[StringIndex, Sources]

    def sources(self) -> Iterator[tuple[str, Sources]]:
        """Yields each index's name in `Title.indexed`, and its sources."""
        yield from self.words.items()
        yield from ((STRINGS + name, sources) for name, sources in self.strings.items())


@lru_cache(maxsize=4)
def index_table(config: Config) -> IndexTable:
    """Loads and checks mappings/indexes.toml."""
    table = config.toml(FILE, IndexTable)
    properties = config.toml("mappings/properties.toml", PropertyTable).properties
    for _, sources in table.sources():
        for name in sources.values:
            if name not in properties:
                raise ConfigError(f'{FILE}: "{name}" is not in mappings/properties.toml')
        for family in ("mab", "pica", "marc"):
            for field in getattr(sources, family):
                try:
                    Selector(field, family)
                except ConfigError as error:
                    raise ConfigError(f"{FILE}: {error}") from error
    return table


def indexed_texts(name: str, dialect: Dialect, field: Field, at: Selector) -> Iterator[str]:
    """Yields the texts that a field gives to the index of this name."""
    if name in _NAMES:
        reference = dialect.name(field, _NAMES[name])
        if reference and reference.label:
            yield reference.label
        return
    for value in at.values(field):
        if text := dialect.text(value):
            sort_text = dialect.sort_text(value, field) if name[0] == STRINGS else text
            yield text if sort_text in (text, "") else text + SORTS_AS + sort_text
