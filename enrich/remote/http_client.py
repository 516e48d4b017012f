"""An HTTP client with a user agent, a pause between requests, a time limit and retries."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import partial
from importlib.metadata import version
from typing import NamedTuple, Self
from urllib.parse import parse_qsl, urlencode, urlsplit

import requests
from requests.auth import HTTPBasicAuth, HTTPDigestAuth
from urllib3.exceptions import HTTPError

from enrich.limits import Limit
from enrich.pipeline.listener import Listener
from enrich.remote import RemoteError
from enrich.remote.http_errors import checked_url, excerpt, shown_url, why_unreachable

ANSWER_BYTES = Limit("ENRICH_MAX_REMOTE_BYTES", 256 << 20, "Size of one answer of a server")
WAIT_SECONDS = Limit("ENRICH_MAX_REMOTE_WAIT_SECONDS", 600, "Wait that a server may ask for")

_PASSING = (429, 500, 502, 503, 504)

_Receive = Callable[[requests.Response], None]


@dataclass(frozen=True)
class RetryPolicy:
    """How long to wait for a server, and how often to try again."""

    timeout: float = 60  # for one whole answer
    pause: float = 1  # between an answer and the next request
    retries: int = 3


class _Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


def user_agent() -> str:
    return f"catalog-enrich/{version('catalog-enrich')}"


class HttpClient:
    def __init__(
        self, retry_policy: RetryPolicy, listener: Listener, login: tuple[str, str] | None = None
    ) -> None:
        self._retry_policy = retry_policy
        self._listener = listener
        self._login = login
        self._session = requests.Session()
        self._session.headers["User-Agent"] = user_agent()
        self._session.max_redirects = 5
        self._not_before = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def get(self, url: str, parameters: Mapping[str, str | int] | None = None) -> bytes:
        """Sends a GET request.

        Parameters that the address has already are kept, unless they are given here too.
        """
        parts = urlsplit(checked_url(url))
        query = urlencode({**dict(parse_qsl(parts.query)), **(parameters or {})})
        url = parts._replace(query=query).geturl()
        return self._request(url, partial(self._exchange, url, None, {"Accept": "*/*"}))

    def post(self, url: str, form: Mapping[str, str | bytes], accept: str = "*/*") -> bytes:
        """Sends a POST request. Only for requests that may be repeated."""
        url = checked_url(url)
        headers = {"Accept": accept, "Content-Type": "application/x-www-form-urlencoded"}
        return self._request(url, partial(self._exchange, url, urlencode(form), headers))

    def stream(self, url: str, conditions: Callable[[], dict[str, str]], receive: _Receive) -> None:
        """Sends a GET request, and lets `receive` read an answer of any size, or HTTP 304.

        `conditions` gives the headers anew for each try. The time limit is for each silence.
        """
        url, plain = checked_url(url), {"Accept-Encoding": "identity"}
        self._request(url, lambda: self._exchange(url, None, plain | conditions(), receive))

    def _request(self, url: str, exchange: Callable[[], _Reply | None]) -> bytes:
        tries = 0
        while True:
            wait = 2.0**tries
            try:
                reply = exchange()
            except (OSError, HTTPError) as error:
                failure = RemoteError(f"{shown_url(url)} {self._why(error)}")
            else:
                if reply is None:
                    return b""
                if 200 <= reply.status < 300:
                    return reply.body
                if reply.status == 401 and self._answer_challenge(reply):
                    continue
                failure = RemoteError(f"{shown_url(url)} {_complaint(reply)}", reply.status)
                if reply.status not in _PASSING:
                    raise failure
                wait = _retry_after(reply) or wait
            if wait > WAIT_SECONDS.value:
                raise RemoteError(f"{failure}; it asks to come back in {wait:,.0f} s")
            if tries >= self._retry_policy.retries:
                raise failure
            self._listener.warn(f"{failure}; trying again in {wait:.0f} s")
            self._not_before = max(self._not_before, time.monotonic() + wait)
            tries += 1

    def _exchange(
        self, url: str, form: str | None, headers: dict[str, str], receive: _Receive | None = None
    ) -> _Reply | None:
        """One try. Returns None if `receive` has taken the answer."""
        time.sleep(max(0, self._not_before - time.monotonic()))
        deadline = time.monotonic() + self._retry_policy.timeout
        try:
            with self._session.request(
                "GET" if form is None else "POST",
                url,
                data=form,
                headers=headers,
                timeout=self._retry_policy.timeout,
                stream=True,
                # A redirected POST would arrive as a GET, and seem to have worked.
                allow_redirects=form is None,
            ) as response:
                if receive and response.status_code in (*range(200, 300), 304):
                    receive(response)
                    return None
                return _Reply(response.status_code, response.headers, _body(response, deadline))
        finally:
            self._not_before = time.monotonic() + self._retry_policy.pause

    def _answer_challenge(self, reply: _Reply) -> bool:
        if self._login is None or self._session.auth is not None:
            return False
        if "digest" in reply.headers.get("WWW-Authenticate", "").lower():
            self._session.auth = HTTPDigestAuth(*self._login)
        else:
            self._session.auth = HTTPBasicAuth(*(text.encode() for text in self._login))
        return True

    def _why(self, error: Exception) -> str:
        if isinstance(error, requests.TooManyRedirects):
            return "redirects in a circle"
        return why_unreachable(error, self._retry_policy.timeout)


def _body(response: requests.Response, deadline: float) -> bytes:
    """The time limit of `requests` is for each read, so a trickle would never reach it."""
    body = bytearray()
    while chunk := response.raw.read1(1 << 16, decode_content=True):
        body += chunk
        if time.monotonic() > deadline:
            raise TimeoutError
        if len(body) > ANSWER_BYTES.value:
            raise RemoteError(
                f"{shown_url(response.url)} sends more than {ANSWER_BYTES.value:,} bytes at once "
                f"({ANSWER_BYTES.variable} allows more)"
            )
    return bytes(body)


def _complaint(reply: _Reply) -> str:
    if 300 <= reply.status < 400 and "Location" in reply.headers:
        return f"has moved to {shown_url(reply.headers['Location'])}"
    return f"answered with HTTP {reply.status}: {excerpt(reply.body)}"


def _retry_after(reply: _Reply) -> float:
    text = reply.headers.get("Retry-After", "").strip()
    try:
        if text.isdecimal():
            return float(text)
        moment = parsedate_to_datetime(text)
        moment = moment.replace(tzinfo=moment.tzinfo or UTC)
        return max(0, (moment - datetime.now(UTC)).total_seconds())
    except (ValueError, OverflowError):
        return 0
