"""What was sent to one SPARQL server, in a file of its own, so that no run has to wait for it.

The triples themselves are kept: only so can a change delete ours, and none of anyone else's.
"""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple, Self

from enrich.catalog.locks import try_lock
from enrich.errors import CatalogError

FOLDER = "published"

_SCHEMA = """
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    CREATE TABLE IF NOT EXISTS meta (name TEXT PRIMARY KEY, value TEXT);
    CREATE TABLE IF NOT EXISTS sent (subject BLOB NOT NULL UNIQUE, digest BLOB, triples BLOB);
    CREATE TEMP TABLE seen (subject BLOB PRIMARY KEY) WITHOUT ROWID;
"""
# What most resources repeat. The files are packed with it, so it must never change.
_COMMON = (
    b"<http://id.loc.gov/vocabulary/iso639-2/ger> <http://iflastandards.info/ns/isbd/elements/P1053>"
    b"<http://rdaregistry.info/Elements/u/P60163> <http://www.w3.org/2004/02/skos/core#prefLabel>"
    b"<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://purl.org/ontology/bibo/Document>"
    b"<http://www.w3.org/2001/XMLSchema#integer> <http://purl.org/dc/elements/1.1/publisher>"
    b"<https://d-nb.info/standards/vocab/gnd/geographic-area-code#XA-DE> <https://d-nb.info/gnd/"
    b"<http://uri.gbv.de/terminology/bk/ <http://purl.org/dc/terms/subject> identifier> language>"
    b"<urn:catalog-enrich:ontology#transferred> shelfMark> position> issued> title> /trees/ark/"
)


class SentTriples(NamedTuple):
    """The lines of N-Triples that we put on the server about one subject."""

    subject: bytes
    triples: frozenset[bytes]
    # Of the subject's triples in the catalog. None while it is unknown what has arrived.
    digest: bytes | None


class PublicationLog:
    """Records which triples one SPARQL server was sent about each subject."""

    def __init__(self, catalog: Path, endpoint: str, graph: str | None) -> None:
        name = hashlib.sha256(f"{endpoint} {graph or ''}".encode()).hexdigest()[:16]
        self._file = catalog / FOLDER / f"{name}.sqlite"
        self._closing = ExitStack()

    def __enter__(self) -> Self:
        self._file.parent.mkdir(exist_ok=True)
        try:
            lock = try_lock(self._file.with_suffix(".lock"), shared=False)
            if lock is None:
                raise CatalogError("another `enrich publish` is sending to this server")
            self._closing.callback(lock.release)
            self._db = sqlite3.connect(self._file)
            self._closing.callback(self._db.close)
            self._db.executescript(_SCHEMA)
        except sqlite3.Error as error:
            self.__exit__(None, error, None)
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._closing.close()
        if isinstance(error, sqlite3.Error):
            raise CatalogError(f"{self._file}: {error}") from error

    @property
    def generation(self) -> str | None:
        """Returns the generation that the server has in full, if any."""
        row = self._db.execute("SELECT value FROM meta WHERE name = 'generation'").fetchone()
        return row[0] if row else None

    def set_generation(self, name: str | None) -> None:
        with self._db:
            self._db.execute("REPLACE INTO meta VALUES ('generation', ?)", (name,))

    def differing(self, subject: bytes, digest: bytes) -> SentTriples | None:
        """Returns what was sent, unless it had this digest. Call it once for each subject."""
        self._db.execute("INSERT INTO seen VALUES (?)", (subject,))
        query = "SELECT triples, digest FROM sent WHERE subject = ?"
        row = self._db.execute(query, (subject,)).fetchone()
        if row is None:
            return SentTriples(subject, frozenset(), None)
        return None if row[1] == digest else SentTriples(subject, _unpacked(row[0]), row[1])

    def gone(self) -> Iterator[SentTriples]:
        """Yields what was sent about the subjects that `differing` was not asked about."""
        last = 0
        while rows := self._db.execute(
            "SELECT rowid, subject, triples, digest FROM sent WHERE rowid > ? "
            "AND subject NOT IN (SELECT subject FROM seen) ORDER BY rowid LIMIT 1000",
            (last,),
        ).fetchall():
            last = rows[-1][0]
            yield from (SentTriples(row[1], _unpacked(row[2]), row[3]) for row in rows)

    def samples(self) -> list[SentTriples]:
        """Returns the earliest and the latest of the subjects that are known to have arrived."""
        query = "SELECT subject, triples, digest FROM sent WHERE digest NOT NULL ORDER BY rowid"
        rows = (self._db.execute(f"{query} {way} LIMIT 1").fetchone() for way in ("ASC", "DESC"))
        return [SentTriples(row[0], _unpacked(row[1]), row[2]) for row in rows if row]

    def doubt_all(self) -> None:
        """Marks everything as not known to have arrived, so that it is sent again."""
        self._db.execute("UPDATE sent SET digest = NULL")
        self.set_generation(None)

    def put(self, entries: Iterable[SentTriples]) -> None:
        with self._db:
            for subject, triples, digest in entries:
                if triples or digest:
                    row = (subject, digest, _packed(triples))
                    self._db.execute("REPLACE INTO sent VALUES (?,?,?)", row)
                else:
                    self._db.execute("DELETE FROM sent WHERE subject = ?", (subject,))


def _packed(triples: frozenset[bytes]) -> bytes:
    packer = zlib.compressobj(3, wbits=-12, memLevel=4, zdict=_COMMON)
    return packer.compress(b"\n".join(sorted(triples))) + packer.flush()


def _unpacked(data: bytes) -> frozenset[bytes]:
    return frozenset(zlib.decompressobj(-12, zdict=_COMMON).decompress(data).splitlines())
