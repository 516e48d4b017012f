"""Which column of a list holds what, by mappings/title-list.toml."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal

from msgspec import Struct, structs

from enrich.config import Config
from enrich.tables.header import header_key

FILE = "mappings/title-list.toml"
ADDED, TREE, CLASS, VALUE = "added", "tree", "class:", "value:"

Role = Literal[
    "ppn", "id", "title", "mark", "location", "year", "author", "contributor", "isbn",
    "headings", "gnd", "notation",
]  # fmt: skip

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ENDING = re.compile(r"\s*(?:[(\[][^()\[\]]*[)\]]|\d+)$")
_LONGEST_HEADER = 80


class AddedColumns(Struct, forbid_unknown_fields=True):
    """The headers of the columns that an export adds."""

    position: str
    caption: str
    headings: str
    sources: str
    classes: str


class ListTable(Struct, forbid_unknown_fields=True):
    """The content of mappings/title-list.toml."""

    columns: dict[Role, list[str]]
    added: AddedColumns
    classes: dict[str, list[str]] = {}
    values: dict[str, list[str]] = {}
    tree: list[str] = []
    separator: Literal[";", ",", "\t"] = ";"


Columns = dict[str, list[int]]  # by role, the preferred one first


class Headers:
    """Tells the roles of a header's columns."""

    def __init__(self, table: ListTable) -> None:
        self.table = table
        roles: list[tuple[str, Sequence[str]]] = [(TREE, table.tree), *table.columns.items()]
        roles += [(CLASS + scheme, names) for scheme, names in table.classes.items()]
        roles += [(VALUE + name, names) for name, names in table.values.items()]
        roles.append((ADDED, structs.astuple(table.added)))
        self._roles = {
            _key(name): (rank, role) for role, names in roles for rank, name in enumerate(names)
        }
        self.columns = lru_cache(64)(self._columns)

    def _columns(self, header: tuple[str, ...]) -> Columns:
        ranked = [(*hit, at) for at, name in enumerate(header) if (hit := self._role(name))]
        persons = {at for _, role, at in ranked if role in ("author", "contributor")}
        columns: Columns = {}
        for _, role, at in sorted(ranked):
            if role != "gnd" or not (at - 1 in persons or self._names_a_person(header[at])):
                columns.setdefault(role, []).append(at)
        return columns

    def _role(self, name: str) -> tuple[int, str] | None:
        if not name or len(name) > _LONGEST_HEADER:
            return None
        return self._roles.get(_key(name)) or self._roles.get(_key(_ENDING.sub("", name)))

    def _names_a_person(self, name: str) -> bool:
        """As in `GND (Autor)`."""
        ending = _ENDING.search(name)
        role = self._role(ending[0].strip(" ()[]")) if ending else None
        return role is not None and role[1] in ("author", "contributor")


def _key(name: str) -> str:
    return header_key(name.casefold().translate(_UMLAUTS))


@lru_cache(maxsize=4)
def headers_for(config: Config) -> Headers:
    """Reads the mapping once in each process."""
    return Headers(config.toml(FILE, ListTable))


class JointHeader:
    """The columns of several tables as one header. Columns of one name are one column."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, int], int] = {}

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self._places]

    def join(self, header: Iterable[str]) -> list[int]:
        """Adds a table's columns, and returns where each of them stands."""
        seen: Counter[str] = Counter()
        places = []
        for name in header:
            seen[name] += 1
            places.append(self._places.setdefault((name, seen[name]), len(self._places)))
        return places

    def spread(self, cells: Iterable[str], places: Iterable[int]) -> list[str]:
        """Returns a row of one table as a row under this header."""
        row = [""] * len(self._places)
        for place, cell in zip(places, cells, strict=False):
            row[place] = cell
        return row
