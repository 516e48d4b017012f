"""From a record of any format and kind to what it describes."""

from functools import lru_cache
from typing import NamedTuple

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.mapping.authority_fields import AuthorityMapping
from enrich.mapping.dialects import DIALECTS
from enrich.mapping.dialects.base import Dialect
from enrich.mapping.dialects.mab import is_inherited
from enrich.mapping.indexes import index_table
from enrich.mapping.pica3 import Pica3Converter
from enrich.mapping.schema import FormatTable, PropertyTable
from enrich.mapping.title_fields import TitleMapping
from enrich.mapping.title_lists.titles import ListMapping
from enrich.model.authority import Authority, Term
from enrich.model.title import Deletion, Holding, Title
from enrich.records.model import Field, Record


class Skipped(NamedTuple):
    """A sound record of a kind that a catalog does not take."""

    what: str


Mapped = Title | Deletion | Holding | Authority | Term | Skipped

_POSITIONS = Skipped("positions of a tree (load those with --tree)")
_KEPT_OF_PARENT = {"331": "P31", "100": "P10", "104": "P14", "108": "P18"}
_KEPT_OF_PARENT |= {"200": "P20", "204": "P24", "208": "P28"}


_KIND_NAMES: dict[type, str] = {
    Title: "titles",
    Deletion: "deletion notices",
    Holding: "holdings records",
    Authority: "authority records",
    Term: "classes and codes",
}


def kind_name(mapped: Mapped) -> str:
    """What kind of record it was, in words for a report."""
    return mapped.what if isinstance(mapped, Skipped) else _KIND_NAMES[type(mapped)]


class Mapper:
    """Maps records of every format, by the files in mappings/."""

    def __init__(self, config: Config, *, for_index: bool = True) -> None:
        self.properties = config.toml("mappings/properties.toml", PropertyTable)
        self.pica3 = Pica3Converter(config)
        self._lists = ListMapping(config, self.properties)
        self._titles: dict[str, TitleMapping] = {}
        self._authorities: dict[str, AuthorityMapping] = {}
        indexes = index_table(config) if for_index else None
        for family in DIALECTS:
            name = f"mappings/{family}.toml"
            table = config.toml(name, FormatTable)
            try:
                self._titles[family] = TitleMapping(family, table, self.properties, indexes)
                schemes = self.properties.scheme_names
                self._authorities[family] = AuthorityMapping(family, table, schemes)
            except ConfigError as error:
                raise ConfigError(f"{name}: {error}") from error

    def dialect(self, record: Record) -> Dialect:
        """The reader of a record's own fields; PICA3 is read as the PICA+ it stands for."""
        if record.family == "pica3":
            record = self.pica3.to_pica(record)
        elif record.family == "mab" and _may_inherit(record.fields):
            record = Record(
                "mab", _own_fields(record.fields), record.leader, record.header_id, record.deleted
            )
        return DIALECTS[record.family](record)

    def map(self, record: Record) -> Mapped:
        """What the record describes, or Skipped."""
        if record.family == "table":
            return self._lists.title(record)
        dialect = self.dialect(record)
        dialect.check_format()
        family, kind = dialect.record.family, dialect.kind()
        if kind == "title":
            return self._titles[family].title(dialect)
        if kind == "authority":
            return self._authorities[family].authority(dialect)
        if kind == "holding":
            return self._titles[family].holding(dialect)
        if kind == "class":
            return self._authorities[family].term(dialect) or _POSITIONS
        return _POSITIONS if kind == "position" else Skipped("records of another kind")

    def ignored_fields(self, record: Record) -> list[Field]:
        """The fields, as PICA+, MAB or MARC, that no rule for this kind of record reads."""
        if record.family == "table":
            return self._lists.ignored_fields(record)
        dialect = self.dialect(record)
        family, kind = dialect.record.family, dialect.kind()
        titles, authorities = self._titles[family], self._authorities[family]
        reads = {
            "title": titles.plan.reads,
            "holding": titles.holding_plan.reads,
            "authority": authorities.plan.reads,
            "class": authorities.class_plan.reads,
        }.get(kind, lambda field: False)
        return [
            field
            for field in dialect.fields
            if not reads(field) and field.tag not in dialect.TAGS_READ
        ]


def _may_inherit(fields: list[Field]) -> bool:
    indicators = [field[1] for field in fields]
    return "2" in "".join(indicators) and any(each[1:] == "2" for each in set(indicators))


def _own_fields(fields: list[Field]) -> list[Field]:
    """Without what Aleph copied from the parent, but for its title and first names."""
    return [
        Field(_KEPT_OF_PARENT[field.tag], " ", field.content) if inherited else field
        for field in fields
        if not (inherited := is_inherited(field)) or field.tag in _KEPT_OF_PARENT
    ]


@lru_cache(maxsize=4)
def mapper_for(config: Config, *, for_index: bool = True) -> Mapper:
    """Compiles the mappings once in each process. Some fields are read only to be searched."""
    return Mapper(config, for_index=for_index)
