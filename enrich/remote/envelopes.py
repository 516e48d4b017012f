"""Reads the XML around the records in an answer. The records are for `enrich run` to judge."""

import hashlib
import re

from lxml import etree

from enrich.remote import RemoteError
from enrich.remote.http_errors import excerpt, shown_url

# Left out before parsing, so that one malformed record does not stop a harvest.
_CONTENT = re.compile(
    rb"<((?:[\w.-]+:)?(?:metadata|recordData|about|extraRecordData))(?:\s[^<>]*)?(?<!/)>(.*?)</\1\s*>",
    re.DOTALL,
)
_FIELD = re.compile(rb"(?:<|&lt;)(?:[\w.-]+:)?(?:datafield|controlfield|feld|tag|diagnostic)\b")


class Envelope:
    """The XML of one SRU or OAI-PMH response."""

    def __init__(self, body: bytes, url: str, protocol: str, roots: tuple[str, ...]) -> None:
        self.body = body
        self._contents = [match[2] for match in _CONTENT.finditer(body)]
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        wrong = RemoteError(f"{shown_url(url)} did not answer in {protocol}: {excerpt(body)}")
        try:
            self.root = etree.fromstring(_CONTENT.sub(b"", body).lstrip(), parser)
        except etree.XMLSyntaxError as error:
            if any(root.encode() in body[:2000] for root in roots):
                raise RemoteError(f"{shown_url(url)} sent broken XML: {error.msg}") from error
            raise wrong from error
        if etree.QName(self.root).localname not in roots:
            raise wrong

    @property
    def is_unreadable(self) -> bool:
        """Whether it has records, and none in PICA, MAB or MARC."""
        return bool(self._contents) and not any(map(_FIELD.search, self._contents))

    def all(self, path: str) -> list[etree._Element]:
        return self.root.findall(_in_any_namespace(path))

    def text(self, path: str) -> str:
        return text_in(self.root, path)

    def fingerprint(self, path: str) -> bytes:
        """A hash that is equal for answers with the same records, and texts at `path`."""
        texts = ((element.text or "").encode() for element in self.all(path))
        return hashlib.blake2b(b"\0".join([*texts, *self._contents]), digest_size=8).digest()


def text_in(element: etree._Element, path: str) -> str:
    return (element.findtext(_in_any_namespace(path)) or "").strip()


def number(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 19 else None


def _in_any_namespace(path: str) -> str:
    return "/".join(f"{{*}}{step}" for step in path.split("/"))
