"""Lays a title out in a format's fields, by the table in mappings/writing.toml."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, groupby
from operator import itemgetter

from msgspec import Struct

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.identifiers import K10PLUS
from enrich.records import Field

Subfields = Iterable[tuple[str, str | None]]

FILE = "mappings/writing.toml"
OTHER = "other"

_PROPERTY = re.compile(r"\{(\w+)\}")
_FIELD_NAMES = {
    "pica": re.compile(r"(0\d\d[A-Z@])(?:/(\d\d))?"),
    "mab": re.compile(r"([0-9A-Z]{3})(\w{0,2})", re.ASCII),
    "marc": re.compile(r"([0-9A-Z]{3})(\w\w)?", re.ASCII),
}
_INDICATORS = {"pica": 0, "mab": 1, "marc": 2}


class _Table(Struct, forbid_unknown_fields=True):
    values: dict[str, dict[str, str]]
    classes: dict[str, str]


class _PicaTable(_Table, forbid_unknown_fields=True):
    target: str = K10PLUS


class _MarcTable(_Table, forbid_unknown_fields=True):
    agency: str = ""


class _Tables(Struct, forbid_unknown_fields=True):
    pica: _PicaTable
    mab: _Table
    marc: _MarcTable


class FieldLayout:
    def __init__(self, family: str, table: _Table) -> None:
        self._family = family
        self.target = table.target.strip() if isinstance(table, _PicaTable) else ""
        self.agency = table.agency.strip() if isinstance(table, _MarcTable) else ""
        self._values = [(self._field(name), _parts(name, f)) for name, f in table.values.items()]
        self._classes = {scheme: self._field(name) for scheme, name in table.classes.items()}
        if OTHER not in self._classes:
            raise ConfigError(f'{FILE}: [{family}.classes] needs a field for "{OTHER}"')
        self.properties = {name for _, parts in self._values for _, _, name in parts if name}

    def core_fields(self, values: dict[str, list[str]]) -> Iterator[Field]:
        for (tag, indicator), parts in self._values:
            names = [name for _, _, name in parts if name]
            shares = (
                [{names[0]: [value]} for value in values.get(names[0], ())]
                if len(names) == 1
                else [values] * any(name in values for name in names)
            )
            for share in shares:
                subfields = (
                    (code, template.replace(f"{{{name}}}", value))
                    for code, template, name in parts
                    for value in (share.get(name, ()) if name else [""])
                )
                yield Field.of(tag, indicator, subfields)

    def class_field(self, scheme: str) -> tuple[str, str, bool]:
        """Tag and indicator, and whether the field is shared and so has to name the scheme."""
        return *self._classes.get(scheme, self._classes[OTHER]), (
            scheme == OTHER or scheme not in self._classes
        )

    def _field(self, name: str) -> tuple[str, str]:
        match = _FIELD_NAMES[self._family].fullmatch(name)
        if not match:
            raise ConfigError(f'{FILE}, [{self._family}]: cannot read the field "{name}"')
        return match[1], (match[2] or "").replace("_", " ").ljust(_INDICATORS[self._family])


def _parts(field: str, subfields: dict[str, str]) -> list[tuple[str, str, str]]:
    """Code, template and property of each subfield."""
    parts = []
    for code, template in subfields.items():
        if not re.fullmatch("[0-9A-Za-z]?", code):
            raise ConfigError(f'{FILE}, {field}: "{code}" is not a subfield code')
        match = _PROPERTY.search(template)
        parts.append((code, template, match[1] if match else ""))
    return parts


@lru_cache(maxsize=12)
def layout_for(config: Config, family: str) -> FieldLayout:
    return FieldLayout(family, getattr(config.toml(FILE, _Tables), family))


def field_of(tag: str, indicator: str, subfields: Subfields) -> Field:
    """A field of those subfields that have a value."""
    return Field.of(tag, indicator, ((code, value) for code, value in subfields if value))


def merged(fields: list[Field], additions: Iterable[Field]) -> list[Field]:
    """The fields in their order, and the additions where their tags fit best.

    A record need not be sorted: local fields often follow the others with low tags again.
    """
    fields = list(fields)
    for tag, of_tag in groupby(additions, key=itemgetter(0)):
        fits = list(accumulate((1 if field[0] <= tag else -1 for field in fields), initial=0))
        place = len(fields) - fits[::-1].index(max(fits))
        fields[place:place] = of_tag
    return fields


def before_sort_title(title: str | None, sort_title: str | None) -> str:
    """The words at the beginning that do not sort."""
    return (
        title.removesuffix(sort_title)
        if title and sort_title and title.endswith(sort_title)
        else ""
    )
