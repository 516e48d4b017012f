"""Title records as they were read, and their descriptions."""

import sqlite3
import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from random import Random
from typing import NamedTuple

from msgspec import msgpack

from enrich.catalog.versions import PastVersion, keep_replaced, past_versions
from enrich.identifiers import is_oai_identifier, koha_alias, split_agency
from enrich.model.title import Deletion, Holding, Title
from enrich.records.model import RawRecord

decode_title = msgpack.Decoder(Title).decode
_decode_holding = msgpack.Decoder(Holding).decode
_SAMPLED_IDENTIFIERS = 20


class EncodedTitle(NamedTuple):
    """A Title, encoded where it was mapped, with what is needed to store it."""

    id: str
    parent: str | None
    aliases: list[str]
    body: bytes

    @classmethod
    def of(cls, title: Title) -> "EncodedTitle":
        parent = split_agency(title.parent)[1] if title.parent else None
        return cls(title.id, parent, title.aliases, msgpack.encode(title))


class ReplacedRecord(NamedTuple):
    """A record that a later one has replaced, and its description."""

    record: RawRecord
    description: Title


class TitleTable:
    """Reads title records and their descriptions. A title's key is its row number."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def key(self, identifier: str) -> int | None:
        row = self._db.execute("SELECT key FROM titles WHERE id = ?", (identifier,)).fetchone()
        return row[0] if row else None

    def record(self, key: int) -> RawRecord:
        query = "SELECT format, encoding, record, file FROM titles WHERE key = ?"
        return RawRecord(*self._db.execute(query, (key,)).fetchone())

    def record_of(self, identifier: str) -> RawRecord:
        query = "SELECT format, encoding, record, file FROM titles WHERE id = ?"
        return RawRecord(*self._db.execute(query, (identifier,)).fetchone())

    def past_of(self, identifier: str) -> list[PastVersion]:
        """Returns the title's earlier states, the earliest first."""
        return past_versions(self._db, identifier)

    def first_entry(self, identifier: str) -> int | None:
        """Returns the entry of the history that first brought the title."""
        query = "SELECT since FROM titles t CROSS JOIN enrichments USING (key) WHERE t.id = ?"
        row = self._db.execute(query, (identifier,)).fetchone()
        return row[0] if row else None

    def records(self) -> Iterator[tuple[int, RawRecord]]:
        for key, *row in self._db.execute("SELECT key, format, encoding, record, file FROM titles"):
            yield key, RawRecord(*row)

    def holding_records(self) -> Iterator[RawRecord]:
        for row in self._db.execute("SELECT format, encoding, record FROM holdings ORDER BY rowid"):
            yield RawRecord(*row)

    def description(self, key: int) -> Title:
        return self.decoded(self._body(key))

    def descriptions(self) -> Iterator[tuple[int, Title]]:
        for key, body in self._db.execute("SELECT key, body FROM descriptions"):
            yield key, self.decoded(body)

    def descriptions_of(self, keys: Iterable[int]) -> Iterator[tuple[int, Title]]:
        """Yields key and description of those of these titles that exist."""
        query = "SELECT d.key, body FROM json_each(?) CROSS JOIN descriptions d ON d.key = value"
        for key, body in self._db.execute(query, (str(sorted(keys)),)):
            yield key, self.decoded(body)

    def sample(self, size: int) -> list[Title]:
        """Returns up to so many titles, from all over the catalog and always the same."""
        last = self._db.execute("SELECT max(key) FROM descriptions").fetchone()[0] or 0
        starts = sorted(Random(0).sample(range(1, last + 1), min(size, last)))
        query = "SELECT key, body FROM descriptions WHERE key >= ? ORDER BY key LIMIT 1"
        bodies = dict(self._db.execute(query, (start,)).fetchone() for start in starts)
        return [self.decoded(body) for body in bodies.values()]

    def decoded(self, body: bytes) -> Title:
        """Decodes a stored description, and adds the copies of its holdings records."""
        title = decode_title(body)
        if self._has_holdings:
            query = "SELECT body FROM holdings WHERE title = ? ORDER BY id"
            for (holding,) in self._db.execute(query, (title.id,)):
                title.copies += _decode_holding(holding).copies
        return title

    def parent_of(self, title: Title) -> Title | None:
        if not title.parent:
            return None
        keys = self._keys_with_alias(title.parent)
        key = keys[0] if len(keys) == 1 else self.key(split_agency(title.parent)[1])
        parent = None if key is None else self.description(key)
        return parent if parent and parent.id != title.id else None

    def volumes_of(self, title: Title) -> list[int]:
        """Returns the keys of the titles that name this one as parent, by any of its numbers."""
        query = "SELECT key FROM descriptions WHERE parent = ?"
        numbers = dict.fromkeys([title.id, *(split_agency(alias)[1] for alias in title.aliases)])
        return [key for number in numbers for (key,) in self._db.execute(query, (number,))]

    @cached_property
    def _has_holdings(self) -> bool:
        return self._db.execute("SELECT 1 FROM holdings LIMIT 1").fetchone() is not None

    def _body(self, key: int) -> bytes:
        query = "SELECT body FROM descriptions WHERE key = ?"
        body: bytes = self._db.execute(query, (key,)).fetchone()[0]
        return body

    def _keys_with_alias(self, alias: str) -> list[int]:
        rows = self._db.execute("SELECT key FROM aliases WHERE alias = ?", (alias,))
        return [key for (key,) in rows]


class WritableTitleTable(TitleTable):
    """Stores title records, and remembers which titles have to be enriched anew: the stale ones."""

    def __init__(self, db: sqlite3.Connection, entry: int) -> None:
        """`entry` is the number that this change will have in the history."""
        super().__init__(db)
        self._entry = entry
        # `before` is the description when this change began.
        db.execute("CREATE TEMP TABLE stale (key INTEGER PRIMARY KEY, before BLOB)")

    def put(self, raw: RawRecord, described: EncodedTitle) -> ReplacedRecord | None:
        """Stores a record. Returns the one that it replaces, if that said something else."""
        db, stored = self._db, (raw.file, raw.format, raw.encoding, raw.data)
        key = self.key(described.id)
        if key is None:
            statement = "INSERT INTO titles (id, file, format, encoding, record) VALUES (?,?,?,?,?)"
            key = db.execute(statement, (described.id, *stored)).lastrowid or 0
            self._write_description(key, described, None)
            return None
        earlier = self.record(key)
        if earlier[:3] == raw[:3]:
            return None
        statement = "UPDATE titles SET file = ?, format = ?, encoding = ?, record = ? WHERE key = ?"
        db.execute(statement, (*stored, key))
        before, now = self.describe_anew(key, described), decode_title(described.body)
        keep_replaced(db, key, self._entry, (earlier, before or now), (raw, now))
        return ReplacedRecord(earlier, before) if before else None

    def describe_anew(self, key: int, described: EncodedTitle) -> Title | None:
        """Replaces a title's description. Returns the one before, if that was another."""
        before = self._body(key)
        if before == described.body:
            return None
        title = self._forget_description(key, before)
        self._write_description(key, described, before)
        return title

    def delete(self, notice: Deletion) -> bool:
        """Deletes a title or a harvested holdings record. Returns whether a title was deleted."""
        if not notice.id and any(map(self._delete_harvested_holding, notice.aliases)):
            return False
        key = self.key(notice.id) if notice.id else self._key_by_aliases(notice.aliases)
        if key is None:
            return False
        title = self._forget_description(key, self._body(key))
        self._db.execute("DELETE FROM titles WHERE key = ?", (key,))
        self._db.execute("DELETE FROM holdings WHERE title = ?", (title.id,))
        self.mark_stale([key])
        return True

    def put_holding(self, raw: RawRecord, holding: Holding) -> None:
        """Stores a holdings record, and takes it from the title that it belonged to before."""
        if not holding.title:
            self._delete_holding(holding.id)
            return
        if holding.harvested_as:
            statement = "REPLACE INTO harvested_holdings VALUES (?, ?)"
            self._db.execute(statement, (holding.harvested_as, holding.id))
        written = self._db.execute(
            "INSERT INTO holdings VALUES (?,?,?,?,?,?) ON CONFLICT DO UPDATE SET "
            "format = excluded.format, encoding = excluded.encoding, record = excluded.record, "
            "body = excluded.body WHERE body != excluded.body OR record != excluded.record",
            (holding.id, holding.title, *raw[:3], msgpack.encode(holding)),
        )
        self.__dict__.pop("_has_holdings", None)
        if written.rowcount and (key := self.key(holding.title)):
            self.mark_stale([key])
        # Format 1 kept a moved record under both titles. Mapped anew, the later one must stay.
        query = "SELECT rowid FROM holdings WHERE title = ? AND id = ?"
        (row,) = self._db.execute(query, (holding.title, holding.id)).fetchone()
        self._delete_holding(holding.id, before_row=row)

    def _delete_holding(self, identifier: str, before_row: int = sys.maxsize) -> None:
        rows, values = "FROM holdings WHERE id = ? AND rowid < ?", (identifier, before_row)
        if titles := self._db.execute(f"SELECT title {rows}", values).fetchall():
            self._db.execute(f"DELETE {rows}", values)
            self.mark_stale([key for (title,) in titles if (key := self.key(title))])

    def _delete_harvested_holding(self, oai_id: str) -> bool:
        query = "SELECT id FROM harvested_holdings WHERE oai_id = ?"
        if row := self._db.execute(query, (oai_id,)).fetchone():
            self._delete_holding(row[0])
        return row is not None

    def mark_stale(self, keys: list[int]) -> None:
        self._db.executemany("REPLACE INTO stale VALUES (?, NULL)", [(key,) for key in keys])

    def count_stale(self) -> int:
        """Counts the stale titles. One that came twice and ends as it began is not stale."""
        self._db.execute(
            "DELETE FROM stale WHERE before IS NOT NULL AND "
            "before = (SELECT body FROM descriptions WHERE descriptions.key = stale.key)"
        )
        count: int = self._db.execute("SELECT count(*) FROM stale").fetchone()[0]
        return count

    def mark_volumes_stale(self) -> None:
        """Marks stale titles' volumes: each shows its parent's title and may take its place."""
        waiting = [title for _, title in self.stale_descriptions()]
        while waiting:
            for key in self.volumes_of(waiting.pop()):
                if self._db.execute(
                    "INSERT OR IGNORE INTO stale (key) VALUES (?)", (key,)
                ).rowcount:
                    waiting.append(self.description(key))

    def stale_keys(self) -> list[int]:
        return [key for (key,) in self._db.execute("SELECT key FROM stale")]

    def stale_descriptions(self) -> Iterator[tuple[int, Title]]:
        query = "SELECT key, body FROM stale CROSS JOIN descriptions USING (key)"
        for key, body in self._db.execute(query):
            yield key, self.decoded(body)

    def count(self) -> int:
        count: int = self._db.execute("SELECT count(*) FROM titles").fetchone()[0]
        return count

    def _write_description(self, key: int, described: EncodedTitle, before: bytes | None) -> None:
        db = self._db
        db.execute(
            "INSERT INTO descriptions VALUES (?,?,?)", (key, described.parent, described.body)
        )
        db.execute("INSERT OR IGNORE INTO stale VALUES (?, ?)", (key, before))
        for alias in described.aliases:
            db.execute("INSERT OR IGNORE INTO aliases VALUES (?, ?)", (alias, key))

    def _forget_description(self, key: int, body: bytes) -> Title:
        title = decode_title(body)
        self.mark_stale(self.volumes_of(title))
        self._db.execute("DELETE FROM descriptions WHERE key = ?", (key,))
        for alias in title.aliases:
            self._db.execute("DELETE FROM aliases WHERE alias = ? AND key = ?", (alias, key))
        return title

    def _key_by_aliases(self, aliases: list[str]) -> int | None:
        for alias in aliases:
            if len(keys := self._keys_with_alias(alias)) == 1:
                return keys[0]
        for alias in filter(is_oai_identifier, aliases):
            if key := self.key(alias) or self._key_by_last_part(alias):
                return key
        return None

    def _key_by_last_part(self, oai_id: str) -> int | None:
        """Finds a title from a dump by the end of an OAI identifier, if only one can be meant.

        That is the record's own number in oai:dnb.de/dnb/1029624356, and Koha's in ARCHIVE:7.
        """
        start, number = _split_oai(oai_id)
        keys = self._keys_with_alias(koha_alias(number)) if start.endswith(":") else []
        if start.startswith("oai:") and (key := self.key(number)):
            is_from_koha = any(a.startswith(koha_alias("")) for a in self.description(key).aliases)
            if not is_from_koha and self._ends_in_own_numbers(start):
                keys.append(key)
        # One that came with another OAI identifier is another record with the same number.
        keys = [k for k in keys if not any(map(is_oai_identifier, self.description(k).aliases))]
        return keys[0] if len(keys) == 1 else None

    def _ends_in_own_numbers(self, start: str) -> bool:
        """False if titles harvested from this repository show that it numbers them otherwise."""
        query = "SELECT alias, id FROM aliases JOIN titles USING (key) WHERE alias BETWEEN ? AND ?"
        rows = self._db.execute(f"{query} LIMIT {_SAMPLED_IDENTIFIERS}", (start, f"{start}\uffff"))
        return all(own in (alias, _split_oai(alias)[1]) for alias, own in rows)


def _split_oai(oai_id: str) -> tuple[str, str]:
    """Splits an OAI identifier before its last part."""
    cut = max(oai_id.rfind(":"), oai_id.rfind("/")) + 1
    return oai_id[:cut], oai_id[cut:]
