"""From the rows of a title in a list to a Title."""

import hashlib
import re
from itertools import groupby
from operator import itemgetter
from typing import TypeVar

from enrich.config import Config
from enrich.errors import ConfigError, RecordError
from enrich.mapping.field_values import READERS, plain_text, sorting_text, split_at_sort_mark
from enrich.mapping.names import name_key
from enrich.mapping.schema import PropertyTable
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.mapping.title_lists.cells import Values, values_of
from enrich.mapping.title_lists.columns import CLASS, FILE, TREE, VALUE, Columns, headers_for
from enrich.mapping.title_lists.headings import paired, references_in
from enrich.model.title import Agent, Class, Copy, Heading, Notation, Reference, Title
from enrich.records.list_rows import SHARED_ID
from enrich.records.model import Field, Record

Item = TypeVar("Item")

DESCRIPTION = ("title", "author", "year", "isbn", VALUE + "volume", VALUE + "edition")

_UP_TO_NUMBER = re.compile(r".*?[^\W\d_]\W*\d+|.*")
_SUM = re.compile(
    r"(?:summe|gesamt(?:summe|ergebnis)?|insgesamt|(?:grand )?total|sum|anzahl|stand|quelle|source)"
    r"(?::.*|[ \d.,]*)|(?:seite|page) \d+ (?:von|of) \d+",
    re.IGNORECASE,
)


def identifier_of(values: Values) -> str | None:
    """The identifier that a row states."""
    found = values.get("ppn") or values.get("id")
    return found[0] if found else None


def made_up_id(values: Values) -> str:
    """An identifier from what a row says of the book, the same for its copies."""
    parts = [name_key(" ".join(values.get(role, ()))) for role in DESCRIPTION]
    if "author" not in values and "isbn" not in values:
        # Two books called "Gedichte" are one only if they stand together.
        start = _UP_TO_NUMBER.match((values.get("mark") or values.get("notation") or [""])[0])
        parts.append(name_key(start[0] if start else ""))
    return MADE_UP_ID + hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


def is_remark(cells: list[str], columns: Columns) -> bool:
    """Whether a row is a sum or a line of text between the titles."""
    filled = [at for at, cell in enumerate(cells) if cell]
    if not filled:
        return True
    first = cells[filled[0]]
    if _SUM.fullmatch(first) and all(re.fullmatch(r"[\d., €]+", cells[at]) for at in filled[1:]):
        return len(filled) == 1 or filled[0] not in columns.get("title", ()) or filled[0] == 0
    is_identifier = filled[0] in (*columns.get("ppn", ()), *columns.get("id", ()))
    return len(filled) == 1 and is_identifier and (" " in first or not re.search(r"\d", first))


class ListMapping:
    """Maps the records that were made of a list's rows."""

    def __init__(self, config: Config, properties: PropertyTable) -> None:
        self._headers, self._properties = headers_for(config), properties.properties
        unknown = self._headers.table.values.keys() - self._properties.keys()
        if unknown:  # a library's older copy may lack properties that are shipped today
            unknown -= Config().toml("mappings/properties.toml", PropertyTable).properties.keys()
        for name in unknown:
            raise ConfigError(f'{FILE}: "{name}" under [values] is not in mappings/properties.toml')

    def title(self, record: Record) -> Title:
        columns, table = self._table(record)
        rows = [values_of(cells, columns) for cells in table if not is_remark(cells, columns)]
        first = next((row for row in rows if "title" in row), rows[0] if rows else {})
        identifier = None if record.leader == SHARED_ID else identifier_of(first)
        if not identifier and "title" not in first:
            raise RecordError("it has neither an identifier nor a title")
        title = Title(identifier or made_up_id(first))
        if "title" in first:
            skipped, rest = split_at_sort_mark(first["title"][0])
            title.title = plain_text(skipped + rest)
            title.sort_title = text if (text := sorting_text(rest)) != title.title else None
        for row in rows:
            self._add(title, row)
        return title

    def ignored_fields(self, record: Record) -> list[Field]:
        """The filled cells in columns that have no role."""
        columns, table = self._table(record)
        read = {at for role, places in columns.items() if role != TREE for at in places}
        numbered = enumerate(record.fields)
        return [field for at, field in numbered if field.content and at % len(table[0]) not in read]

    def _table(self, record: Record) -> tuple[Columns, list[list[str]]]:
        rows = [
            [field.content for field in row] for _, row in groupby(record.fields, itemgetter(1))
        ]
        header = tuple(field.tag for field in record.fields[: len(rows[0])])
        return self._headers.columns(header), rows

    def _add(self, title: Title, row: Values) -> None:
        if title.year is None and "year" in row:
            title.year = int(row["year"][0])
        location = row["location"][0] if "location" in row else None
        title.copies += [Copy(mark, location=location) for mark in row.get("mark", ())]
        if location and "mark" not in row:
            title.copies.append(Copy(location=location))
        named, numbered = (
            [found for item in row.get(role, ()) for found in references_in(plain_text(item))[0]]
            for role in ("headings", "gnd")
        )
        _extend(title.headings, [Heading(each) for each in paired(named, numbered)])
        for role, texts in row.items():
            if role in ("author", "contributor"):
                names = (name for text in texts for name in plain_text(text).split(" / "))
                persons = (Reference(name, kind="person") for name in names if name)
                _extend(title.agents, [Agent(each, role == "author") for each in persons])
            elif role == "notation":
                _extend(title.notations, [Notation(text) for text in texts])
            elif role.startswith(CLASS):
                _extend(title.classes, [Class(role.removeprefix(CLASS), text) for text in texts])
            elif (name := role.removeprefix(VALUE)) in self._properties and (
                role == "isbn" or name != role
            ):
                read = READERS.get(self._properties[name].read, lambda text: [plain_text(text)])
                if found := [each for text in texts for each in read(text) if each]:
                    _extend(title.values.setdefault(name, []), found)


def _extend(known: list[Item], found: list[Item]) -> None:
    known.extend(each for each in found if each not in known)
