"""Puts the app on waitress."""

import errno
import logging
import socket

from flask import Flask
from waitress.server import BaseWSGIServer, create_server

from enrich.errors import ConfigError

_THREADS = 16  # SPARQL queries and dumps may hold seven for long
_FORWARDED = {"x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-forwarded-port"}


def listen(
    app: Flask, host: str, port: int, *, prefix: str = "", trusted_proxy: str | None = None
) -> BaseWSGIServer:
    """Returns a server that listens already, and answers once its `run` is called."""
    # Waitress warns whenever a request has to wait for a thread, which is no fault.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    behind = {"trusted_proxy": trusted_proxy, "trusted_proxy_headers": _FORWARDED}
    server = create_server(
        app,
        sockets=[_bound(host, port)],
        threads=_THREADS,
        url_prefix=prefix,
        ident="catalog-enrich",
        asyncore_use_poll=True,
        # The app refuses a large body in clear words; this keeps a huge one off the disk.
        max_request_body_size=16 * app.config["MAX_CONTENT_LENGTH"],
        **(behind if trusted_proxy else {}),  # type: ignore[arg-type]
    )
    assert isinstance(server, BaseWSGIServer)
    return server


def address(server: BaseWSGIServer) -> str:
    assert server.socket
    host, port = server.socket.getsockname()[:2]
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{server.adj.url_prefix}/"


def _bound(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise ConfigError(f"port {port} is in use; choose another with --port") from error
        cause = getattr(error, "strerror", None) or error
        raise ConfigError(f"cannot listen on {host}, port {port}: {cause}") from error
