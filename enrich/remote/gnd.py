"""Fetches the GND records that a catalog refers to and does not hold."""

import json
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.identifiers import GND, gnd_number
from enrich.model.authority import PARTIAL_RDF
from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.harvest_folder import HarvestFolder
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import excerpt, shown_url
from enrich.remote.sru import SruPage, SruSearch

ADDRESSES = {"lobid": "https://lobid.org/gnd/", "dnb": "https://services.dnb.de/sru/authorities"}

_LOBID_PER_FILE, _DNB_PER_REQUEST = 100, 25
# lobid can lag behind the DNB, so a number that is unknown today may be known next month.
_ASK_AGAIN_AFTER = timedelta(days=30)


def missing_numbers(catalog: Catalog) -> Iterator[str]:
    """Lists the GND numbers that the catalog has no record for.

    The most used first; then the broader terms of the records that are there.
    """
    used = (key[1] for key, _ in catalog.tallies.counts(USED) if key[0] == CONCEPT)
    seen = dict.fromkeys(used)
    waiting = deque(seen)
    while waiting:
        identifier = waiting.popleft()
        sources = catalog.authorities.described(identifier)
        has_record = any(not each.is_from_tree and each.origin != PARTIAL_RDF for each in sources)
        if not has_record and gnd_number(identifier) == identifier:
            yield identifier
        for relation in (relation for each in sources for relation in each.relations):
            target = relation.target.gnd
            if target and relation.kind != "related" and target not in seen:
                seen[target] = None
                waiting.append(target)


class GndHarvest:
    def __init__(
        self, client: HttpClient, folder: HarvestFolder, source: str, url: str, listener: Listener
    ) -> None:
        self._client = client
        self._folder = folder
        self._url = url
        self._listener = listener
        self._is_lobid = source == "lobid"
        # A line for each number: where and when it was asked for, and the file with its record.
        self._notes = folder.path / ".asked.tsv"
        folder.open_for(protocol="GND")

    def run(self, numbers: Sequence[str], limit: int | None = None) -> None:
        settled = set(self._settled())
        wanted = [number for number in numbers if number not in settled][:limit]
        self._listener.stage("Fetching GND records", len(wanted))
        size = _LOBID_PER_FILE if self._is_lobid else _DNB_PER_REQUEST
        fetch: Callable[[list[str]], None] = self._from_lobid if self._is_lobid else self._from_dnb
        for start in range(0, len(wanted), size):
            fetch(wanted[start : start + size])
        self._folder.finish_round()

    def _from_lobid(self, numbers: list[str]) -> None:
        answers: dict[str, str] = {}
        try:
            for number in numbers:
                answers[number] = self._lobid_lines(number)
                self._listener.advance(1)
        finally:
            found = {number: bool(lines) for number, lines in answers.items()}
            self._keep("".join(answers.values()).encode(), ".jsonl", found)

    def _lobid_lines(self, number: str) -> str:
        url = f"{self._url.rstrip('/')}/{number}.json"
        try:
            body = self._client.get(url)
        except RemoteError as error:
            if error.status in (404, 410):
                return ""
            raise
        try:
            record = json.loads(body)
            current = gnd_number(record["id"])
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            current = None
        if current is None:
            raise RemoteError(f"{shown_url(url)} did not answer with a GND record: {excerpt(body)}")
        # The identifier comes first, as a file is recognised by its beginning.
        records = [{"id": record["id"]} | record]
        if current != number:
            records.append({"id": GND + number, "canonicalUri": GND + current})
        return "".join(json.dumps(each) + "\n" for each in records)

    def _from_dnb(self, numbers: list[str]) -> None:
        query = " or ".join(f'nid="{number}"' for number in numbers)
        search, start, waiting = SruSearch(self._url, query, "MARC21-xml"), 1, numbers
        while waiting and start <= 2 * len(numbers):
            page = SruPage(self._client, search, start)
            body, start = page.envelope.body, page.next
            found = [number for number in waiting if _mentions(body, number)]
            self._keep(body, ".xml", dict.fromkeys(found, True))
            waiting = [number for number in waiting if number not in found]
            if not page.records or start > (page.total or 0):
                break
        self._keep(b"", "", dict.fromkeys(waiting, False))
        self._listener.advance(len(numbers))

    def _keep(self, data: bytes, suffix: str, found: dict[str, bool]) -> None:
        folder, name = self._folder, ""
        if any(found.values()):
            name = folder.keep(data, suffix).relative_to(folder.path).as_posix()
            folder.save()
        with self._notes.open("a", encoding="utf-8") as notes:
            for number, is_found in found.items():
                notes.write(
                    f"{number}\t{shown_url(self._url)}\t{date.today()}\t{name * is_found}\n"
                )
        folder.fetched.records += sum(found.values())
        folder.fetched.missing += len(found) - sum(found.values())

    def _settled(self) -> Iterator[str]:
        """Numbers whose record is in the folder, or which this service did not know lately."""
        if not self._notes.exists():
            return
        lately = str(date.today() - _ASK_AGAIN_AFTER)
        path: Path = self._folder.path
        files = {file.relative_to(path).as_posix() for file in path.glob("*/*.gz")}
        with self._notes.open(encoding="utf-8", errors="replace") as notes:
            for line in notes:
                match line.rstrip("\n").split("\t"):
                    case [number, url, day, ""] if url == shown_url(self._url) and day > lately:
                        yield number
                    case [number, _, _, file] if file in files:
                        yield number


def _mentions(marcxml: bytes, number: str) -> bool:
    """As a record's own or former number; $0 holds those of the records that it links to."""
    pattern = rf"""code=["'][az]["']>(?:\(DE-588\w?\)|https?://d-nb\.info/gnd/)?{number}<"""
    return bool(re.search(pattern.encode(), marcxml))
