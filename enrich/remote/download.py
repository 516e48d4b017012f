"""Downloads a large gzip file, goes on after a break, and checks what arrived."""

import gzip
import hashlib
import os
import re
import zlib
from collections.abc import Mapping
from pathlib import Path

from msgspec import DecodeError, Struct, json
from requests import Response

from enrich.errors import OutputError
from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import shown_url

_CONTENT_RANGE = re.compile(r"bytes (\d+)-\d+/(\d+)")
_CHUNK = 1 << 20


class Version(Struct, frozen=True):
    """One state of a file on a server."""

    url: str = ""
    validator: str = ""  # a strong ETag, else the time of the last change


class _MisfitError(Exception):
    """What the server sends does not continue the draft."""


def sha256_of(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class Download:
    """Fetches one address into `draft`. A note beside the draft says which version it begins."""

    def __init__(self, client: HttpClient, url: str, draft: Path, listener: Listener) -> None:
        self._client = client
        self._url = url
        self._draft = draft
        self._note = draft.with_suffix(".json")
        self._listener = listener
        self._held: Version | None = None
        self._is_unchanged = self._is_resumed = False
        try:
            self.version = json.decode(self._note.read_bytes(), type=Version)
        except (FileNotFoundError, DecodeError):
            self.version = Version()

    def fetch(self, held: Version | None, published: str | None) -> str | None:
        """Completes the draft and returns its SHA-256; None if the server still has `held`.

        Raises RemoteError, and leaves no draft, if the file is damaged or its SHA-256 is not
        the `published` one.
        """
        self._held = held if held and held.url == self._url and held.validator else None
        while True:
            try:
                self._client.stream(self._url, self._conditions, self._receive)
            except _MisfitError:
                fault = "is not sent as it was asked for"
            except RemoteError as error:
                if error.status != 416 or not self._is_resumed:
                    raise
                fault = "is no longer than what was fetched of it"
            else:
                if self._is_unchanged:
                    return None
                checksum = sha256_of(self._draft)
                if not (fault := self._damage(checksum, published)):
                    return checksum
            self.discard()
            if not self._is_resumed:
                raise RemoteError(f"{shown_url(self._url)} {fault}; it was not kept or loaded")
            self._listener.warn(f"{shown_url(self._url)} {fault}; fetching it from the start")

    def discard(self) -> None:
        self._draft.unlink(missing_ok=True)
        self._note.unlink(missing_ok=True)

    def _size(self) -> int:
        return self._draft.stat().st_size if self._draft.exists() else 0

    def _conditions(self) -> dict[str, str]:
        version = self.version
        self._is_resumed = bool(version.url == self._url and version.validator and self._size())
        if self._is_resumed:
            return {"Range": f"bytes={self._size()}-", "If-Range": version.validator}
        if self._held:
            is_tag = self._held.validator.startswith('"')
            return {"If-None-Match" if is_tag else "If-Modified-Since": self._held.validator}
        return {}

    def _receive(self, response: Response) -> None:
        version = Version(self._url, _validator(response.headers))
        if self._held and (response.status_code == 304 or version == self._held):
            self._is_unchanged = True
            return
        start, total = self._span(response, version)
        self._is_resumed = start > 0
        if not start:
            self._write(b"", "wb")
            self.version = version
            self._note.write_bytes(json.encode(version))
        self._listener.stage(f"Fetching {shown_url(self._url).rpartition('/')[2]}", total)
        self._listener.advance(start)
        # Some servers call a .gz file's own compression a Content-Encoding; it must stay.
        while chunk := response.raw.read1(_CHUNK, decode_content=False):
            self._write(chunk, "ab")
            self._listener.advance(len(chunk))
        if total is not None and self._size() < total:
            raise ConnectionError

    def _span(self, response: Response, version: Version) -> tuple[int, int | None]:
        """Where in the file the answer begins, and the file's size if that is known."""
        if response.status_code == 200:
            length = response.headers.get("Content-Length", "")
            return 0, int(length) if length.isdecimal() else None
        span = _CONTENT_RANGE.fullmatch(response.headers.get("Content-Range", ""))
        # Not every server that knows Range heeds If-Range.
        is_other = version.validator and version != self.version
        if not self._is_resumed or not span or int(span[1]) != self._size() or is_other:
            raise _MisfitError
        return int(span[1]), int(span[2])

    def _write(self, data: bytes, mode: str) -> None:
        try:
            with self._draft.open(mode) as stream:
                stream.write(data)
        except OSError as error:
            # As an OSError, a full disk would be taken for a broken connection.
            raise OutputError(f"{self._draft} cannot be written: {error.strerror}") from error

    def _damage(self, checksum: str, published: str | None) -> str:
        if published and checksum != published:
            return "does not have its published checksum"
        self._listener.stage("Checking the file", None)
        with self._draft.open("rb+") as stream, gzip.open(stream) as unpacked:
            os.fsync(stream.fileno())
            try:
                if not unpacked.read(1):
                    return "is empty"
                while unpacked.read(_CHUNK):
                    pass
            except EOFError:
                return "is cut off"
            except (gzip.BadGzipFile, zlib.error):
                return "is damaged, or no gzip file"
        return ""


def _validator(headers: Mapping[str, str]) -> str:
    tag = headers.get("ETag", "")
    return tag if tag.startswith('"') else headers.get("Last-Modified", "")
