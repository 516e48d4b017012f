"""Harvests by OAI-PMH: everything at first, then what was changed or deleted since."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property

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
# The DNB lists it, but does not offer it for titles or the GND.
_LAST_RESORT = "picaplus-xml"
_TOO_MANY_RECORDS = 413
_NO_FAILURES, _NO_SUCH_FORMAT = ("noRecordsMatch", "badResumptionToken"), "cannotDisseminateFormat"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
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
    """Harvests one round.

    The state's `place` holds the list's token. Where the period had to be split, it also holds the
    start of the part under way (`from`), and the ends of all open parts but the last (`cuts`).
    """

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
        state.place["asked"] = asked
        self._warn_of_lost_deletions()
        while True:
            try:
                self._fetch_part()
            except RemoteError as error:
                if error.status != _TOO_MANY_RECORDS:
                    raise
                self._halve_part(error)
            else:
                if not self._go_to_next_part():
                    break
        state.memory["since"] = self._reached().isoformat()
        self._folder.finish_round()

    def _fetch_part(self) -> None:
        if not self._follow():
            self._listener.warn(f"{self._place} no longer knows our place; starting the list again")
            self._state.place.pop("token", None)
            if not self._follow():
                raise RemoteError(f"{self._place} refuses its own resumption tokens")

    def _halve_part(self, refusal: RemoteError) -> None:
        start, until = self._period()
        start = start or _moment(self._about.text("Identify/earliestDatestamp")) or _EPOCH
        until = until or self._time_of(self._about)
        first, last = ((moment - _EPOCH) // self._step for moment in (start, until))
        if first >= last:
            raise RemoteError(
                f"{refusal}; even {self._stamp(until)} alone holds too many records, so choose a "
                "smaller --set, or load a dump"
            ) from refusal
        middle = _EPOCH + (first + last) // 2 * self._step
        place = self._state.place
        place["cuts"] = f"{middle.isoformat()} {place.get('cuts', '')}".strip()
        place.pop("token", None)

    def _go_to_next_part(self) -> bool:
        place = self._state.place
        end, _, later = place.get("cuts", "").partition(" ")
        if end:
            place["from"] = (datetime.fromisoformat(end) + self._step).isoformat()
            place["cuts"] = later
            place.pop("token", None)
            self._folder.save()
        return bool(end)

    def _period(self) -> tuple[datetime | None, datetime | None]:
        """The start and the end of the part under way. Both are included."""
        selection, place, memory = self._selection, self._state.place, self._state.memory
        start = _moment(place.get("from", "")) or (selection.start and _in_utc(selection.start))
        if start is None and "since" in memory:
            start = datetime.fromisoformat(memory["since"]) - _OVERLAP
        cut = _moment(place.get("cuts", "").partition(" ")[0])
        return start, cut or (selection.until and _in_utc(selection.until))

    def _warn_of_lost_deletions(self) -> None:
        deletions = self._about.text("Identify/deletedRecord")
        if deletions == "no":
            self._listener.warn(f"{self._place} does not report deletions")
        elif deletions == "transient" and "since" not in self._state.memory:
            self._listener.warn(f"{self._place} may forget deletions after a while; harvest often")

    @cached_property
    def _about(self) -> Envelope:
        return self._ask("Identify", {})

    @property
    def _step(self) -> timedelta:
        """The granularity of the server's time stamps."""
        has_seconds = "T" in self._about.text("Identify/granularity")
        return timedelta(seconds=1) if has_seconds else timedelta(days=1)

    def _stamp(self, moment: datetime) -> str:
        return moment.strftime(_TO_THE_DAY if self._step.days else _TO_THE_SECOND)

    def _reached(self) -> datetime:
        """The time up to which all changes are known now."""
        start, until = self._selection.start, self._selection.until
        if start and (since := self._state.memory.get("since")):
            earlier = datetime.fromisoformat(since)
            if _in_utc(start) > earlier:
                return earlier  # --from left a gap
        reached = datetime.fromisoformat(self._state.place["began"])
        return min(reached, _in_utc(until)) if until else reached

    def _follow(self) -> bool:
        """To the end of the list. False if the server refuses a token."""
        place, fetched = self._state.place, self._folder.fetched
        seen: set[tuple[str, bytes]] = set()
        while True:
            if "token" in place:
                page = self._ask("ListRecords", {"resumptionToken": place["token"]}, _NO_FAILURES)
            else:
                page = self._first_page()
            if _has_error(page, "badResumptionToken"):
                return False
            if page.is_unreadable:
                raise RemoteError(
                    f"{self._place} sends records that cannot be loaded; choose PICA, MAB or MARC "
                    "with --prefix"
                )
            if "began" not in place:
                place["began"] = self._time_of(page).isoformat()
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

    def _first_page(self) -> Envelope:
        """Asks for the best format, and for the next if the server lacks it for these records."""
        start, until = self._period()
        if start and until and self._stamp(start) > self._stamp(until):
            raise ConfigError(f"--until lies before the start of the harvest, {self._stamp(start)}")
        wanted = {
            "set": self._selection.set,
            "from": start and self._stamp(start),
            "until": until and self._stamp(until),
        }
        arguments = {name: value for name, value in wanted.items() if value}
        chosen = self._selection.prefix or self._state.memory.get("prefix")
        prefixes = [chosen] if chosen else self._prefixes
        for prefix in prefixes:
            allowed = _NO_FAILURES + (_NO_SUCH_FORMAT,) * (prefix != prefixes[-1])
            page = self._ask("ListRecords", {"metadataPrefix": prefix, **arguments}, allowed)
            if not _has_error(page, _NO_SUCH_FORMAT):
                break
        if page.all("ListRecords/record") and not page.is_unreadable:
            self._state.memory["prefix"] = prefix
        return page

    @cached_property
    def _prefixes(self) -> list[str]:
        """The server's names for formats that can be loaded, the best first."""
        formats = self._ask("ListMetadataFormats", {})
        found = formats.all("ListMetadataFormats/metadataFormat/metadataPrefix")
        offered = [(element.text or "").strip() for element in found]
        # The shortest name is the plain format: MARC21-xml, not MARC21plus-1-xml.
        usable = [
            prefix
            for name in _FORMATS
            for prefix in sorted(offered, key=len)
            if name in prefix.lower() and "unimarc" not in prefix.lower()
        ]
        if usable:
            return sorted(dict.fromkeys(usable), key=lambda prefix: prefix.lower() == _LAST_RESORT)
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
        if moment := _moment(page.text("responseDate")):
            return moment
        raise RemoteError(f"{self._place} gives no valid responseDate")


def _has_error(page: Envelope, code: str) -> bool:
    return any(error.get("code") == code for error in page.all("error"))


def _moment(text: str) -> datetime | None:
    try:
        return _in_utc(datetime.fromisoformat(text))
    except ValueError:
        return None


def _list_size(page: Envelope) -> int | None:
    tokens = page.all("ListRecords/resumptionToken")
    return number(tokens[0].get("completeListSize")) if tokens else None


def _in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
