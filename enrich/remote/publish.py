"""Brings a SPARQL server in line with the catalog's graph, by sending what differs."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.published import PublicationLog, SentTriples
from enrich.catalog.tally_keys import TOTAL
from enrich.pipeline.listener import Listener
from enrich.rdf.dump import ntriples_of
from enrich.remote import RemoteError
from enrich.remote.http_errors import shown_url
from enrich.remote.sparql_update import SparqlServer


@dataclass
class Publication:
    """What one call sent, or would send."""

    resources: int = 0
    inserted: int = 0
    deleted: int = 0


class _Change(NamedTuple):
    before: SentTriples
    after: SentTriples

    @property
    def additions(self) -> frozenset[bytes]:
        is_sure = self.before.digest is not None
        return self.after.triples - self.before.triples if is_sure else self.after.triples

    @property
    def removals(self) -> frozenset[bytes]:
        return self.before.triples - self.after.triples


def publish(
    path: Path,
    server: SparqlServer,
    listener: Listener,
    *,
    batch_size: int = 1000,
    resend: bool = False,
    dry_run: bool = False,
) -> Publication:
    """Sends the server what differs from the catalog's graph.

    A dry run only counts, and calls no server.
    """
    with Catalog(path) as catalog:
        generation, uris = catalog.generation, catalog.uris
        listener.stage("Publishing", catalog.tallies.count(TOTAL, "titles"))
    done = Publication()
    with PublicationLog(path, server.url, server.graph) as record:
        sender = _Sender(server, record, f"<{uris.base}".encode(), batch_size)
        if not dry_run and not resend and not sender.has_arrived(record.samples()):
            listener.warn(f"{shown_url(server.url)} lacks what was sent before; sending all again")
            resend = True
        if resend:
            record.doubt_all()
        if record.generation == generation.path.name:
            return done
        if not dry_run:
            record.set_generation(None)
        with closing(ntriples_of(generation.graph)) as chunks:
            titles = f"<{uris.title('')}".encode()
            for batch in _batches(_changes(chunks, record, titles, listener), batch_size):
                batch = batch if dry_run else sender.send(batch)
                done.resources += len(batch)
                done.inserted += sum(len(change.additions) for change in batch)
                done.deleted += sum(len(change.removals) for change in batch)
        if not dry_run:
            record.set_generation(generation.path.name)
    return done


def _changes(
    chunks: Iterable[bytes], record: PublicationLog, titles: bytes, listener: Listener
) -> Iterator[_Change]:
    lines = (line for chunk in chunks for line in chunk.splitlines())
    for subject, group in groupby(lines, lambda line: line[: line.index(b" ")]):
        triples = sorted(group)
        digest = hashlib.blake2b(b"".join(triples), digest_size=12).digest()
        if before := record.differing(subject, digest):
            yield _Change(before, SentTriples(subject, frozenset(triples), digest))
        if subject.startswith(titles) and b"#" not in subject:
            listener.advance(1)
    for before in record.gone():
        yield _Change(before, SentTriples(before.subject, frozenset(), None))


def _batches(changes: Iterable[_Change], most_triples: int) -> Iterator[list[_Change]]:
    batch: list[_Change] = []
    size = 0
    for change in changes:
        triples = len(change.additions) + len(change.removals)
        if batch and size + triples > most_triples:
            yield batch
            batch, size = [], 0
        batch.append(change)
        size += triples or 1
    if batch:
        yield batch


class _Sender:
    def __init__(
        self, server: SparqlServer, record: PublicationLog, base: bytes, size: int
    ) -> None:
        self._server = server
        self._record = record
        self._base = base
        self._size = size
        self._is_proven = False

    def has_arrived(self, entries: Iterable[SentTriples]) -> bool:
        """Only links are looked for, as a server may spell a value its own way."""
        links = {line for entry in entries for line in entry.triples if b'"' not in line}
        return self._server.holding(links) == links

    def send(self, batch: list[_Change]) -> list[_Change]:
        """Returns the changes as they were made."""
        batch = self._without_theirs(batch)
        # Noted first: if we are stopped now, the next call knows all that may have arrived.
        self._record.put(
            SentTriples(old.subject, old.triples | new.triples, None) for old, new in batch
        )
        self._in_parts(self._server.delete, [line for each in batch for line in each.removals])
        self._in_parts(self._server.insert, [line for each in batch for line in each.additions])
        if not self._is_proven:
            self._prove([change.after for change in batch if change.additions][:10])
        self._record.put(change.after for change in batch)
        return batch

    def _without_theirs(self, batch: list[_Change]) -> list[_Change]:
        """What the server knows already about GND concepts and classes is not ours to delete."""
        theirs = self._server.holding(
            line
            for old, new in batch
            if not new.subject.startswith(self._base)
            for line in new.triples - old.triples
        )
        return [_Change(old, new._replace(triples=new.triples - theirs)) for old, new in batch]

    def _in_parts(self, send: Callable[[Sequence[bytes]], None], triples: list[bytes]) -> None:
        for start in range(0, len(triples), self._size):
            send(triples[start : start + self._size])

    def _prove(self, entries: list[SentTriples]) -> None:
        """Any web page answers a form with 200."""
        if not self.has_arrived(entries):
            raise RemoteError(
                f"{shown_url(self._server.url)} accepted an update, but a query does not find its "
                "triples; check the address, --query-url and --graph"
            )
        self._is_proven = bool(entries)
