"""Authority records and vocabulary terms, and the numbers and names that lead to them."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from msgspec import msgpack

from enrich.catalog.former_authorities import FormerEntries
from enrich.enrichment.lookup_keys import reference_keys
from enrich.identifiers import DNB, K10PLUS, split_agency, with_agency
from enrich.mapping.names import name_key
from enrich.model.authority import PARTIAL_RDF, TREE, WHOLE_RDF, Authority, Term
from enrich.records.model import RawRecord

_decode_authority = msgpack.Decoder(Authority).decode
_decode_term = msgpack.Decoder(Term).decode

_FROM_FILE = "file"
_ADD_KEY = "INSERT OR IGNORE INTO authority_keys VALUES (?,?,?,?,?)"
_DNB_AUTHORITY = re.compile(r"oai:d-?nb\.de/authorities/(?:.*/)?(\w+)")
# SQLite's sorter and its page cache each grow to this size, and no cache holds the whole GND.
_CACHE_KIB_WHILE_STORING = 16 * 1024
# Whose name is shown when several sources describe a concept: the GND's before the SWD's.
_TRUST = (
    *(WHOLE_RDF, f"pica:{DNB}", f"marc:{DNB}", f"pica:{K10PLUS}", "marc:"),
    *("pica:", "mab:", PARTIAL_RDF, ""),
)


def _trust(authority: Authority) -> tuple[int, str]:
    origin = authority.origin
    if origin in _TRUST:
        return _TRUST.index(origin), origin
    return _TRUST.index("marc:" if origin.startswith("marc:") else ""), origin


class AuthorityTable:
    """Looks up authority records and vocabulary terms."""

    def __init__(self, db: sqlite3.Connection, prefix: str = "") -> None:
        """With a `prefix`, it reads the views of that name in place of the tables."""
        self._db = db
        self._entries, self._keys, self._terms = (
            prefix + table for table in ("authorities", "authority_keys", "terms")
        )

    def described(self, identifier: str) -> list[Authority]:
        """Returns what each source says about a concept, the most trusted first."""
        rows = self._db.execute(f"SELECT body FROM {self._entries} WHERE id = ?", (identifier,))
        return sorted((_decode_authority(body) for (body,) in rows), key=_trust)

    def with_number(self, number: str) -> list[tuple[str, str]]:
        """Returns concept and agency, wherever this is a record number or a former number."""
        return self._with_key("number", number)

    def with_name(self, key: str, *, preferred: bool) -> list[tuple[str, str]]:
        """Returns concept and type of each preferred or variant name with this key."""
        return self._with_key("name" if preferred else "variant", key)

    def redirected_to(self, number: str) -> list[str]:
        """Returns the concepts whose redirect names this GND number or record number."""
        return [identifier for identifier, _ in self._with_key("redirect", number)]

    def term(self, scheme: str, notation: str) -> Term | None:
        query = f"SELECT body FROM {self._terms} WHERE scheme = ? AND notation = ? ORDER BY origin"
        terms = [_decode_term(body) for (body,) in self._db.execute(query, (scheme, notation))]
        for other in terms[1:]:
            terms[0].join(other)
        return terms[0] if terms else None

    def term_with_ppn(self, scheme: str, ppn: str) -> Term | None:
        query = f"SELECT DISTINCT notation FROM {self._terms} WHERE ppn = ? AND +scheme = ?"
        notations = self._db.execute(query, (ppn, scheme)).fetchall()
        return self.term(scheme, notations[0][0]) if len(notations) == 1 else None

    def _with_key(self, key_type: str, key: str) -> list[tuple[str, str]]:
        query = f"SELECT DISTINCT id, detail FROM {self._keys} WHERE type = ? AND key = ?"
        return self._db.execute(query, (key_type, key)).fetchall()


class WritableAuthorityTable(AuthorityTable):
    """Stores authority records and vocabulary terms.

    Entries are collected on disk first, since RDF may scatter one concept over a whole file.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        super().__init__(db)
        self.changed = False
        self.former = FormerEntries(db)
        # The entries as this change found them, as long as `former` is complete.
        self.before = AuthorityTable(db, "former_")
        self._has_collected = False
        db.execute("CREATE TEMP TABLE arriving (id, file, body, format, encoding, record)")

    def collect(self, identifier: str, body: bytes, raw: RawRecord | None, file: str = "") -> None:
        """Collects an encoded Authority, from the record `raw` or from a vocabulary `file`."""
        self._has_collected = True
        stored = raw[:3] if raw else (None, None, None)
        self._db.execute(
            "INSERT INTO arriving VALUES (?,?,?,?,?,?)", (identifier, file, body, *stored)
        )

    def store_collected(self) -> Iterator[str]:
        """Stores the collected entries, and yields the identifier of each concept."""
        if not self._has_collected:
            return
        self._has_collected = False
        (usual,) = self._db.execute("PRAGMA cache_size").fetchone()
        self._db.execute(f"PRAGMA cache_size = -{_CACHE_KIB_WHILE_STORING}")
        rows = self._db.execute("SELECT * FROM arriving ORDER BY id, rowid")
        for identifier, arrivals in groupby(rows, itemgetter(0)):
            before = {each.origin: each for each in self.described(identifier)}
            after: dict[str, tuple[Authority, tuple[Any, ...]]] = {}
            for authority, stored in _joined_by_file(arrivals):
                if authority.origin == PARTIAL_RDF:
                    earlier = after[PARTIAL_RDF][0] if PARTIAL_RDF in after else None
                    authority = _added_to(earlier or before.get(PARTIAL_RDF), authority)
                if authority.deleted:
                    # A deletion notice rarely says which catalog it is from.
                    for origin in {*before, *after}:
                        if not origin.startswith(TREE) and not authority.redirect:
                            after[origin] = authority, stored
                after[authority.origin] = authority, stored
            for origin, (authority, stored) in after.items():
                is_gone = authority.deleted and not authority.redirect
                self._replace(before.get(origin), None if is_gone else authority, stored)
            yield identifier
        self._db.execute("DELETE FROM arriving")
        self._db.execute(f"PRAGMA cache_size = {usual}")

    def delete_harvested(self, oai_id: str) -> bool:
        """Deletes a harvested authority record, and tells whether it is one. A redirect stays."""
        came_so = self._with_key("oai", oai_id)
        for identifier, _ in came_so:
            for authority in self.described(identifier):
                if authority.oai_id == oai_id and not authority.redirect:
                    self._replace(authority, None)
                    # The notice may come again, and must not be taken for a title's then.
                    self._db.execute(_ADD_KEY, _oai_key(authority, oai_id))
        # Only the DNB's identifiers tell a record that came in a dump from a title of its number.
        if match := _DNB_AUTHORITY.fullmatch(oai_id):
            self.delete_numbered([with_agency(DNB, match[1].upper())])
        return bool(came_so or match)

    def delete_numbered(self, links: Iterable[str]) -> None:
        """Deletes records by their own number, for a deletion notice without a GND number."""
        for agency, number in map(split_agency, links):
            for identifier, its_agency in self.with_number(number):
                for authority in self.described(identifier) if agency == its_agency else ():
                    if not authority.is_from_tree and not authority.redirect:
                        self._replace(authority, None)

    def records(self) -> Iterator[RawRecord]:
        query = "SELECT format, encoding, record FROM authorities WHERE record IS NOT NULL"
        for row in self._db.execute(query):
            yield RawRecord(*row)

    def index_redirects(self) -> None:
        """Adds the keys of the redirects, which format 1 lacks."""
        query = "SELECT body FROM authorities WHERE instr(body, ?)"
        for (body,) in self._db.execute(query, (msgpack.encode("redirect"),)):
            self._db.executemany(_ADD_KEY, _keys(_decode_authority(body)))

    def put_term(self, term: Term, origin: str = _FROM_FILE) -> None:
        """Adds to the stored term, since captions and PPNs come in files of their own."""
        place = (term.scheme, term.notation, origin)
        query = "SELECT body FROM terms WHERE scheme = ? AND notation = ? AND origin = ?"
        row = self._db.execute(query, place).fetchone()
        before = _decode_term(row[0]) if row else None
        if before:
            term.join(before)
        if term != before:
            self.former.keep_term(place, before)
            body = msgpack.encode(term)
            self._db.execute("REPLACE INTO terms VALUES (?,?,?,?,?)", (*place, term.ppn, body))
            self.changed = True

    def put_tree(self, name: str, authorities: Iterable[Authority], terms: Iterable[Term]) -> None:
        """Replaces what a tree tells about the names and PPNs of its headings and classes."""
        origin = TREE + name
        query = "SELECT body FROM authorities WHERE origin GLOB 'tree:*' AND origin = ?"
        stored = (_decode_authority(body) for (body,) in self._db.execute(query, (origin,)))
        before, after = {each.id: each for each in stored}, {each.id: each for each in authorities}
        for identifier in before | after:
            self._replace(before.get(identifier), after.get(identifier))
        given = {(term.scheme, term.notation): term for term in terms}
        rows = self._db.execute("SELECT body FROM terms WHERE origin = ?", (origin,)).fetchall()
        for term in (_decode_term(body) for (body,) in rows):
            if given.get((term.scheme, term.notation)) == term:
                del given[term.scheme, term.notation]
            else:
                self._remove_term(term, origin)
        for term in given.values():
            self.put_term(term, origin)

    def _remove_term(self, term: Term, origin: str) -> None:
        self.former.keep_term((term.scheme, term.notation, origin), term)
        statement = "DELETE FROM terms WHERE scheme = ? AND notation = ? AND origin = ?"
        self._db.execute(statement, (term.scheme, term.notation, origin))
        self.changed = True

    def _replace(
        self,
        before: Authority | None,
        after: Authority | None,
        stored: tuple[Any, ...] = (None, None, None),
    ) -> None:
        db = self._db
        if before == after:
            return
        self.changed = True
        if self.former.is_complete and (entry := before or after):
            keys = _keys(before) if before else []
            self.former.keep_authority(entry.id, entry.origin, before, keys)
        if before:
            db.execute(
                "DELETE FROM authorities WHERE id = ? AND origin = ?", (before.id, before.origin)
            )
            db.executemany(
                "DELETE FROM authority_keys WHERE (type, key, id, detail, origin) = (?,?,?,?,?)",
                _keys(before),
            )
        if after:
            row = (after.id, after.origin, msgpack.encode(after), *stored)
            db.execute("INSERT INTO authorities VALUES (?,?,?,?,?,?)", row)
            db.executemany(_ADD_KEY, _keys(after))


def _joined_by_file(rows: Iterable[Any]) -> Iterator[tuple[Authority, tuple[Any, ...]]]:
    for file, of_file in groupby(rows, itemgetter(1)):
        parts = [(_decode_authority(row[2]), row[3:]) for row in of_file]
        if not file:
            yield from parts
            continue
        joined = Authority(parts[0][0].id, min(part.origin for part, _ in parts))
        for part, _ in parts:
            joined.join(part)
        yield joined, parts[0][1]


def _added_to(earlier: Authority | None, addition: Authority) -> Authority:
    joined = Authority(addition.id, addition.origin, addition.label, addition.kind)
    for part in filter(None, (earlier, addition)):
        joined.join(part)
    return joined


def _oai_key(authority: Authority, oai_id: str) -> tuple[str, str, str, str, str]:
    return "oai", oai_id, authority.id, "", authority.origin


def _keys(authority: Authority) -> list[tuple[str, str, str, str, str]]:
    identifier, origin, kind = authority.id, authority.origin, authority.kind or ""
    links = map(split_agency, authority.links)
    keys = [("number", number.upper(), identifier, agency, origin) for agency, number in links]
    if authority.oai_id:
        keys.append(_oai_key(authority, authority.oai_id))
    if authority.redirect:
        targets = reference_keys(authority.redirect, False)
        keys += [("redirect", target, identifier, "", origin) for target in targets]
    # A tree knows too few names to tell that one of them is unambiguous.
    if not authority.is_from_tree:
        if authority.label:
            keys.append(("name", name_key(authority.label), identifier, kind, origin))
        keys += [
            ("variant", name_key(name), identifier, kind, origin) for name in authority.variants
        ]
    return keys
