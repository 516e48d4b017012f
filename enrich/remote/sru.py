"""Fetches the records that an SRU query finds, a page at a time."""

from dataclasses import dataclass

from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.envelopes import Envelope, number, text_in
from enrich.remote.harvest_folder import HarvestFolder
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import shown_url

_ROOTS = ("searchRetrieveResponse", "diagnostics", "explainResponse")
_OUT_OF_RANGE, _UNKNOWN_SCHEMA = "/61", "/66"
_SCHEMA_HINT = "choose PICA, MAB or MARC with --schema, such as picaxml, marcxml or MARC21-xml"


@dataclass(frozen=True)
class SruSearch:
    url: str
    query: str
    schema: str = "marcxml"
    version: str = "1.1"
    page_size: int = 100


class SruPage:
    def __init__(self, client: HttpClient, search: SruSearch, start: int) -> None:
        parameters: dict[str, str | int] = {"version": search.version}
        if search.version != "2.0":
            parameters["operation"] = "searchRetrieve"
        parameters |= {"query": search.query, "recordSchema": search.schema}
        parameters |= {"startRecord": start, "maximumRecords": search.page_size}
        self.envelope = answer = Envelope(
            client.get(search.url, parameters), search.url, "SRU", _ROOTS
        )
        self.records = len(answer.all("records/record"))
        self.total = number(answer.text("numberOfRecords"))
        self.next = max(number(answer.text("nextRecordPosition")) or 0, start + self.records)
        found = answer.all("diagnostics/diagnostic") + answer.all("diagnostic")
        codes = [text_in(each, "uri") for each in found]
        self.diagnostics = "; ".join(
            filter(
                None, (text_in(each, x) for each in found for x in ("message", "details", "uri"))
            )
        )
        place = shown_url(search.url)
        is_past_the_end = any(code.endswith(_OUT_OF_RANGE) for code in codes)
        if found and not self.records and not (is_past_the_end and (start > 1 or self.total == 0)):
            hint = f" ({_SCHEMA_HINT})" * any(code.endswith(_UNKNOWN_SCHEMA) for code in codes)
            raise RemoteError(f"{place} refused the search: {self.diagnostics}{hint}")
        if self.total is None and not found and not self.records:
            raise RemoteError(f"{place} answered with neither records nor their number")
        if answer.is_unreadable:
            raise RemoteError(f"{place} sends records that cannot be loaded; {_SCHEMA_HINT}")


def harvest_sru(
    client: HttpClient, folder: HarvestFolder, search: SruSearch, listener: Listener
) -> None:
    """Fetches the records of a search into a folder.

    Goes on with an unfinished round; after a finished one, fetches everything anew.
    """
    state = folder.open_for(
        protocol="SRU", query=search.query, schema=search.schema, url=search.url
    )
    start, total = int(state.place.get("start", 1)), number(state.place.get("total"))
    previous = None
    while True:
        page = SruPage(client, search, start)
        if not page.records:
            total = max(total or 0, page.total or 0) if page.diagnostics else page.total
            break
        fingerprint = page.envelope.fingerprint("records/record/recordIdentifier")
        if fingerprint == previous:
            raise RemoteError(f"{shown_url(search.url)} sends the same records for every page")
        if previous is None:
            listener.stage("Harvesting", page.total and page.total - start + 1)
        if total is not None and page.total not in (None, total):
            listener.warn(
                f"the number of hits went from {total:,} to {page.total:,}, so records may have "
                "moved between pages; harvest again to be sure of all"
            )
        if page.diagnostics:
            listener.warn(f"{shown_url(search.url)} remarks: {page.diagnostics}")
        start, total, previous = page.next, page.total, fingerprint
        folder.keep(page.envelope.body, ".xml")
        state.place = {"start": str(start), "total": str(total or "")}
        folder.save()
        folder.fetched.records += page.records
        listener.advance(page.records)
        if total is not None and start > total:
            break
    if total is not None and start <= total:
        folder.fetched.missing = total - start + 1
        listener.warn(
            f"{shown_url(search.url)} gives only {start - 1:,} of {total:,} hits; split the query, "
            "by year for example"
        )
    folder.finish_round()
