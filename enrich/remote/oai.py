"""Harvests by OAI-PMH: everything at first, then what was changed or deleted since."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from enrich.errors import ConfigError
from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.envelopes import Envelope, number
from enrich.remote.harvest_folder import HarvestFolder
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import shown_url

# A system's own format says more than the MARC that is made from it.
_FORMATS = ("pica", "mab", "marc")
# A record can show up a while after the time that it is stamped with.
_OVERLAP = timedelta(minutes=10)
_TO_THE_SECOND, _TO_THE_DAY = "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d"


@dataclass(frozen=True)
class Selection:
    """Which records to harvest."""

    url: str
    prefix: str | None = None
    set: str | None = None
    start: datetime | None = None
    until: datetime | None = None


class OaiHarvest:
    def __init__(
        self, client: HttpClient, folder: HarvestFolder, selection: Selection, listener: Listener
    ) -> None:
        self._client = client
        self._folder = folder
        self._selection = selection
        self._listener = listener
        self._place = shown_url(selection.url)
        self._state = folder.open_for(protocol="OAI", set=selection.set or "", url=selection.url)

    def run(self) -> None:
        state, selection = self._state, self._selection
        asked = f"{selection.prefix} {selection.start} {selection.until}"
        if state.place.get("asked") != asked:
            state.place = {}
        if not self._follow(asked):
            self._listener.warn(f"{self._place} no longer knows our place; starting the list again")
            state.place = {}
            if not self._follow(asked):
                raise RemoteError(f"{self._place} refuses its own resumption tokens")
        state.memory["since"] = self._reached().isoformat()
        self._folder.finish_round()

    def _reached(self) -> datetime:
        """The time up to which all changes are known now."""
        start, until = self._selection.start, self._selection.until
        if start and (since := self._state.memory.get("since")):
            earlier = datetime.fromisoformat(since)
            if _in_utc(start) > earlier:
                return earlier  # --from left a gap
        reached = datetime.fromisoformat(self._state.place["began"])
        return min(reached, _in_utc(until)) if until else reached

    def _follow(self, asked: str) -> bool:
        """To the end of the list. False if the server refuses a token."""
        place, fetched = self._state.place, self._folder.fetched
        seen: set[tuple[str, bytes]] = set()
        while True:
            is_first = "token" not in place
            arguments = self._first_arguments() if is_first else {"resumptionToken": place["token"]}
            page = self._ask("ListRecords", arguments, ("noRecordsMatch", "badResumptionToken"))
            if any(error.get("code") == "badResumptionToken" for error in page.all("error")):
                return False
            if page.is_unreadable:
                raise RemoteError(
                    f"{self._place} sends records that cannot be loaded; choose PICA, MAB or MARC "
                    "with --prefix"
                )
            if is_first:
                place.update(asked=asked, began=self._time_of(page).isoformat())
                self._state.memory["prefix"] = arguments["metadataPrefix"]
            if not seen:
                self._listener.stage("Harvesting", _list_size(page))
            token = page.text("ListRecords/resumptionToken")
            mark = token, page.fingerprint("ListRecords/record/header/identifier")
            if mark in seen:
                raise RemoteError(f"{self._place} sends the same page again and again")
            seen.add(mark)
            if headers := page.all("ListRecords/record/header"):
                self._folder.keep(page.body, ".xml")
                deletions = sum(header.get("status") == "deleted" for header in headers)
                fetched.deletions += deletions
                fetched.records += len(headers) - deletions
                self._listener.advance(len(headers))
            if not token:
                return True
            place["token"] = token
            self._folder.save()

    def _first_arguments(self) -> dict[str, str]:
        selection, memory = self._selection, self._state.memory
        about = self._ask("Identify", {})
        pattern = _TO_THE_SECOND if "T" in about.text("Identify/granularity") else _TO_THE_DAY
        start = selection.start and _in_utc(selection.start)
        if start is None and "since" in memory:
            start = datetime.fromisoformat(memory["since"]) - _OVERLAP
            if about.text("Identify/deletedRecord") == "no":
                self._listener.warn(f"{self._place} does not report deletions")
        until = selection.until and _in_utc(selection.until)
        if start and until and start > until:
            raise ConfigError(f"--until lies before the start of the harvest, {start:{pattern}}")
        arguments = {
            "metadataPrefix": selection.prefix or memory.get("prefix") or self._best_prefix(),
            "set": selection.set,
            "from": start and start.strftime(pattern),
            "until": until and until.strftime(pattern),
        }
        return {name: value for name, value in arguments.items() if value}

    def _best_prefix(self) -> str:
        formats = self._ask("ListMetadataFormats", {})
        found = formats.all("ListMetadataFormats/metadataFormat/metadataPrefix")
        offered = [(element.text or "").strip() for element in found]
        for name in _FORMATS:
            for prefix in offered:
                if name in prefix.lower() and "unimarc" not in prefix.lower():
                    return prefix
        raise RemoteError(
            f"{self._place} offers {', '.join(offered) or 'no format'}; if one of them is PICA, "
            "MAB or MARC, name it with --prefix"
        )

    def _ask(self, verb: str, arguments: dict[str, str], allowed: tuple[str, ...] = ()) -> Envelope:
        url = self._selection.url
        body = self._client.get(url, {"verb": verb, **arguments})
        answer = Envelope(body, url, "OAI-PMH", ("OAI-PMH",))
        for error in answer.all("error"):
            if error.get("code") not in allowed:
                words = " ".join((error.text or "").split())[:300]
                raise RemoteError(f"{self._place} refused {verb}: {error.get('code')} {words}")
        if not answer.all("error") and not answer.all(verb):
            raise RemoteError(f"{self._place} answered something else than {verb}")
        return answer

    def _time_of(self, page: Envelope) -> datetime:
        """By the server's clock, which also stamps the records."""
        try:
            return _in_utc(datetime.fromisoformat(page.text("responseDate")))
        except ValueError as error:
            raise RemoteError(f"{self._place} gives no valid responseDate") from error


def _list_size(page: Envelope) -> int | None:
    tokens = page.all("ListRecords/resumptionToken")
    return number(tokens[0].get("completeListSize")) if tokens else None


def _in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
