"""Checks an address, and puts into words what went wrong with it."""

import html
import re
import socket
import ssl
from urllib.parse import urlsplit

from enrich.errors import ConfigError

_MARKUP = re.compile(r"<(script|style|head)\b.*?</\1>|<[^<>]*>", re.DOTALL | re.IGNORECASE)
_LONGEST_QUOTE = 300


def checked_url(url: str) -> str:
    url = url.strip()
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise ConfigError(f'"{url}" is no web address; write it like https://library.example/sru')
    if parts.username or parts.password:
        raise ConfigError(f"leave the name and password out of the address of {parts.hostname}")
    return url


def shown_url(url: str) -> str:
    """Returns the address without its parameters, which may hold an access token."""
    return url.partition("?")[0]


def excerpt(body: bytes) -> str:
    """The beginning of what a server said, as one line."""
    text = body[:20_000].decode(errors="replace")
    if text.lstrip().startswith("<"):
        text = html.unescape(_MARKUP.sub(" ", text))
    text = " ".join(text.split())
    return text[:_LONGEST_QUOTE] + " …" * (len(text) > _LONGEST_QUOTE) or "(nothing)"


def why_unreachable(error: BaseException, timeout: float) -> str:
    """Says why a connection failed. The libraries wrap the cause several times over."""
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, TimeoutError):
            return f"gave no answer within {timeout:g} s (--timeout allows more)"
        if isinstance(cause, socket.gaierror):
            return "cannot be reached: the host's name is unknown"
        if isinstance(cause, ssl.SSLError):
            return f"cannot be reached securely: {cause.strerror or cause}"
        if isinstance(cause, OSError) and cause.strerror:
            return f"cannot be reached: {cause.strerror}"
        cause = cause.__cause__ or cause.__context__
    return "broke off its answer, or does not speak HTTP"
