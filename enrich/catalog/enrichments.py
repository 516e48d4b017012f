"""What the last run made of each title, and where the titles stand."""

import hashlib
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from msgspec import msgpack

from enrich.catalog.title_records import TitleTable
from enrich.catalog.versions import CHANGED_KEYS
from enrich.model.enrichment import EnrichedTitle, Enrichment

decode_enrichment = msgpack.Decoder(Enrichment).decode

_TITLES = "SELECT d.body, e.body FROM enrichments e CROSS JOIN descriptions d USING (key)"
_AS_OF = "FROM past_enrichments p WHERE p.key = e.key AND until > :since ORDER BY until LIMIT 1"
_UNPLACED_AS_JSON = """
SELECT CAST(json_group_array(json_array(tree, reason, text, nearest, id, title, year)) AS BLOB)
FROM unplaced WHERE key >= ? AND key < ?
"""
_KEYS_AT_ONCE = 50_000

# Key, tree, reason, shelf mark, nearest position; identifier, title and year.
UnplacedRow = tuple[int, str, str, str | None, str | None, str, str | None, int | None]


class EnrichmentRows(NamedTuple):
    """The rows of some enriched titles, made where the titles were enriched."""

    enrichments: list[tuple[int, str, bool, bytes, bytes]]
    placements: list[tuple[str, str, int, int | None]]
    unplaced: list[UnplacedRow]
    misses: list[tuple[str, str, int]]

    def add(self, key: int, title: EnrichedTitle, digest: bytes) -> None:
        enrichment = title.enrichment
        body = msgpack.encode(enrichment)
        self.enrichments.append((key, title.id, title.is_enriched, digest, body))
        self.placements.extend((*place, key, enrichment.year) for place in title.positions)
        for placement in enrichment.placements:
            self.misses.extend((placement.tree, position, key) for position in placement.missed)
            if why := placement.unplaced:
                about = (title.id, title.title, enrichment.year)
                self.unplaced.append(
                    (key, placement.tree, why.reason, why.text, why.nearest, *about)
                )


class EnrichmentTable:
    """Reads enriched titles, as they are and as they were."""

    def __init__(self, db: sqlite3.Connection, titles: TitleTable) -> None:
        self._db = db
        self._titles = titles

    def title(self, key: int) -> EnrichedTitle:
        return self._decoded(*self._db.execute(f"{_TITLES} WHERE key = ?", (key,)).fetchone())

    def enrichment(self, key: int) -> Enrichment:
        row = self._db.execute("SELECT body FROM enrichments WHERE key = ?", (key,)).fetchone()
        return decode_enrichment(row[0])

    def titles(
        self, *, enriched_only: bool = False, since: int | None = None
    ) -> Iterator[EnrichedTitle]:
        """Yields all titles, or those that are new or changed since an entry of the history."""
        for row in self._chosen(_TITLES, enriched_only, since):
            yield self._decoded(*row)

    def keys(self, *, enriched_only: bool = False, since: int | None = None) -> Iterator[int]:
        """Yields the keys of the titles that `titles` yields."""
        rows = self._chosen("SELECT key FROM enrichments e", enriched_only, since)
        return (key for (key,) in rows)

    def _chosen(self, select: str, enriched_only: bool, since: int | None) -> sqlite3.Cursor:
        query = f"{select} WHERE enriched >= :enriched"
        if since is not None:
            # A digest that only goes on beyond the earlier one, as after format 1, is no change.
            query += f""" AND key IN ({CHANGED_KEYS})
                AND (e.since > :since OR (SELECT instr(e.digest, digest) != 1 {_AS_OF}))"""
        return self._db.execute(
            f"{query} ORDER BY e.key", {"enriched": enriched_only, "since": since}
        )

    def touched_since(self, entry: int) -> Iterator[int]:
        """Yields the keys where the enrichment or the record's subjects changed after it."""
        query = f"SELECT key FROM enrichments WHERE key IN ({CHANGED_KEYS}) ORDER BY key"
        return (key for (key,) in self._db.execute(query, {"since": entry}))

    def count_touched_since(self, entry: int) -> int:
        query = f"SELECT count(DISTINCT key) FROM ({CHANGED_KEYS})"
        count: int = self._db.execute(query, {"since": entry}).fetchone()[0]
        return count

    def before(self, key: int, since: int) -> Enrichment | None:
        """Returns what a title had after that entry of the history. None if it came later."""
        row = self._db.execute(
            f"SELECT coalesce((SELECT body {_AS_OF}), e.body) FROM enrichments e "
            "WHERE e.key = :key AND e.since <= :since",
            {"key": key, "since": since},
        ).fetchone()
        return decode_enrichment(row[0]) if row else None

    def changed_by(self, entry: int) -> Iterator[tuple[EnrichedTitle, Enrichment]]:
        """Yields each title that an entry changed: as it is now, and what it had before."""
        query = "SELECT key, body FROM past_enrichments WHERE until = ? ORDER BY key"
        for key, body in self._db.execute(query, (entry,)):
            yield self.title(key), decode_enrichment(body)

    def unplaced(self) -> Iterator[UnplacedRow]:
        """Yields each title that a tree has no place for."""
        return self._db.execute("SELECT * FROM unplaced")

    def nearest_positions(self) -> Iterator[tuple[str, str | None]]:
        """Yields each tree and position that an unplaced title came nearest to."""
        return self._db.execute("SELECT DISTINCT tree, nearest FROM unplaced")

    def unplaced_digest(self) -> str:
        """Returns a digest of all that `unplaced` yields, far quicker than reading that."""
        digest, step = hashlib.sha256(), _KEYS_AT_ONCE
        (last,) = self._db.execute("SELECT coalesce(max(key), 0) FROM unplaced").fetchone()
        for start in range(0, last + 1, step):
            digest.update(self._db.execute(_UNPLACED_AS_JSON, (start, start + step)).fetchone()[0])
        return digest.hexdigest()

    def _decoded(self, description: bytes, enrichment: bytes) -> EnrichedTitle:
        return EnrichedTitle(self._titles.decoded(description), decode_enrichment(enrichment))


class WritableEnrichmentTable(EnrichmentTable):
    """Stores enrichments, and keeps the earlier ones for the history."""

    def __init__(self, db: sqlite3.Connection, titles: TitleTable, entry: int) -> None:
        """`entry` is the number that this change will have in the history."""
        super().__init__(db, titles)
        self._entry = entry

    def mark_stale_at(self, tree: str, positions: Iterable[str], *, or_near: bool = False) -> None:
        """Marks the titles at these positions as stale; with `or_near`, also the near misses."""
        places = [(tree, position) for position in positions]
        for table in ("placements", "misses") if or_near else ("placements",):
            self._db.executemany(
                f"REPLACE INTO stale SELECT key, NULL FROM {table} WHERE (tree, position) = (?,?)",
                places,
            )

    def withdraw_all(self) -> None:
        """Empties the lists of places. The enrichments stay, to be compared with the new ones."""
        self._db.execute("DELETE FROM placements")
        self._db.execute("DELETE FROM unplaced")
        self._db.execute("DELETE FROM misses")

    def withdraw_stale(self) -> Iterator[tuple[str, Enrichment]]:
        """Empties the stale titles' places, and yields each one's identifier and enrichment."""
        db = self._db
        query = "SELECT key, id, body FROM stale CROSS JOIN enrichments USING (key)"
        for key, identifier, body in db.execute(query):
            enrichment = decode_enrichment(body)
            db.execute("DELETE FROM unplaced WHERE key = ?", (key,))
            db.executemany(
                "DELETE FROM placements WHERE tree = ? AND position = ? AND key = ?",
                [
                    (each.tree, at.position, key)
                    for each in enrichment.placements
                    for at in each.placed
                ],
            )
            db.executemany(
                "DELETE FROM misses WHERE tree = ? AND position = ? AND key = ?",
                [(each.tree, at, key) for each in enrichment.placements for at in each.missed],
            )
            yield identifier, enrichment

    def drop_deleted(self) -> int:
        """Removes the enrichments of deleted titles."""
        deleted = (
            "key IN (SELECT key FROM stale WHERE NOT EXISTS "
            "(SELECT 1 FROM descriptions WHERE descriptions.key = stale.key))"
        )
        for table in ("past_enrichments", "past_records"):
            self._db.execute(f"DELETE FROM {table} WHERE {deleted}")
        return self._db.execute(f"DELETE FROM enrichments WHERE {deleted}").rowcount

    def put(self, rows: EnrichmentRows, compare: Callable[[Enrichment, Enrichment], None]) -> int:
        """Stores enrichments, and returns how many of the titles differ from before.

        `compare` gets the earlier and the new enrichment of each title that had another.
        """
        db = self._db
        before = dict(self._earlier(row[0] for row in rows.enrichments))
        new = [row for row in rows.enrichments if before.get(row[0]) != row[3:]]
        for key, _, _, _, body in new:
            if key in before:
                compare(decode_enrichment(before[key][1]), decode_enrichment(body))
        db.executemany(
            f"INSERT INTO enrichments VALUES (?,?,?,?,?,{self._entry}) ON CONFLICT DO UPDATE SET "
            "enriched = excluded.enriched, digest = excluded.digest, body = excluded.body",
            new,
        )
        past = [
            (key, self._entry, *before[key])
            for key, _, _, digest, _ in new
            if key in before and before[key][0] != digest
        ]
        db.executemany("INSERT INTO past_enrichments VALUES (?,?,?,?)", past)
        db.executemany("INSERT INTO misses VALUES (?,?,?)", rows.misses)
        db.executemany("INSERT INTO placements VALUES (?,?,?,?)", rows.placements)
        db.executemany("INSERT INTO unplaced VALUES (?,?,?,?,?,?,?,?)", rows.unplaced)
        same = sum(
            row[3].startswith(before[row[0]][0]) for row in rows.enrichments if row[0] in before
        )
        return len(rows.enrichments) - same

    def _earlier(self, keys: Iterable[int]) -> Iterator[tuple[int, tuple[Any, ...]]]:
        query = "SELECT e.key, digest, body FROM json_each(?) JOIN enrichments e ON e.key = value"
        for row in self._db.execute(query, (str(list(keys)),)):
            yield row[0], row[1:]
