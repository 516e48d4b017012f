"""Fetches the DNB's dumps of the GND, a file for each type of record."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlsplit

from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.download import Download, Version, sha256_of
from enrich.remote.harvest_folder import HarvestFolder, KeptFile
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import shown_url

ADDRESS = "https://data.dnb.de/opendata/"
TYPES = {
    "subjects": "sachbegriff",
    "places": "geografikum",
    "persons": "person",
    "bodies": "koerperschaft",
    "events": "kongress",
    "works": "werk",
}
FOR_LINKING = ("subjects", "places")

_CHECKSUMS = "001_Pruefsumme_Checksum.txt"
_SHA256 = re.compile(r"\b[0-9a-fA-F]{64}\b")
_DUMP = re.compile(r"authorities-gnd-([a-z]+)_lds(?:_(\d{8}))?\.(ttl|rdf)\.gz(?![\w.])")
_ABSENT = (404, 410)


class Dump(NamedTuple):
    """The file that the folder holds for a type, and whether this call brought it."""

    type: str
    file: str
    size: int
    is_new: bool


class GndDumpHarvest:
    """Keeps the newest dump of each type in a folder."""

    def __init__(
        self, client: HttpClient, folder: HarvestFolder, url: str, listener: Listener
    ) -> None:
        self._client = client
        self._folder = folder
        self._base = urlsplit(url)
        self._listener = listener
        folder.open_for(protocol="GND dumps")

    def run(self, types: Iterable[str]) -> list[Dump]:
        checksums = self._checksums()
        dumps = [self._newest(each, checksums) for each in dict.fromkeys(types)]
        self._folder.finish_round()
        return dumps

    def _address(self, name: str) -> str:
        return self._base._replace(path=f"{self._base.path.rstrip('/')}/{name}").geturl()

    def _checksums(self) -> dict[str, str]:
        """The published SHA-256 of each dump, the newest first, and Turtle before RDF/XML."""
        try:
            text = self._client.get(self._address(_CHECKSUMS)).decode(errors="replace")
        except RemoteError as error:
            if error.status not in (403, *_ABSENT):
                raise
            return {}
        listed = [
            (dump[2] or "", dump[3], dump[0], checksum[0].lower())
            for line in text.splitlines()
            if (dump := _DUMP.search(line)) and (checksum := _SHA256.search(line))
        ]
        return {name: checksum for _, _, name, checksum in sorted(listed, reverse=True)}

    def _newest(self, type: str, checksums: dict[str, str]) -> Dump:
        stem = f"authorities-gnd-{TYPES[type]}_lds"
        listed = [name for name in checksums if name.startswith(stem)]
        names = dict.fromkeys([*listed[:1], f"{stem}.rdf.gz", f"{stem}.ttl.gz"])
        for name in names:
            try:
                is_new = self._fetch(type, name, checksums.get(name))
            except RemoteError as error:
                if error.status not in _ABSENT:
                    raise
            else:
                file = self._folder.path / self._folder.state.files[type].name
                return Dump(type, str(file), file.stat().st_size, is_new)
        raise RemoteError(
            f"{shown_url(self._address(''))} has no dump of {type}: asked for {', '.join(names)}"
        )

    def _fetch(self, type: str, name: str, published: str | None) -> bool:
        """Brings the folder's dump of a type up to date, and tells whether it has changed."""
        folder, held = self._folder, self._intact(type)
        if held and held.sha256 == published:
            return False
        draft = folder.path / f".{type}.part"
        download = Download(self._client, self._address(name), draft, self._listener)
        known = Version(held.url, held.validator) if held and not published else None
        checksum = download.fetch(known, published)
        is_new = checksum is not None and not (held and held.sha256 == checksum)
        if checksum:
            version = download.version
            place = held.name if held and not is_new else folder.take(draft, name)
            folder.remember(type, KeptFile(place, checksum, version.url, version.validator))
        if is_new and not published:
            self._listener.warn(f"{name} has no published checksum; only gzip's own was checked")
        download.discard()
        return is_new

    def _intact(self, type: str) -> KeptFile | None:
        held = self._folder.state.files.get(type)
        if held is None or not (file := self._folder.path / held.name).is_file():
            return None
        if sha256_of(file) == held.sha256:
            return held
        self._listener.warn(f"{file} has changed since it was fetched; fetching it again")
        return None
