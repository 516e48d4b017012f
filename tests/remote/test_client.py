import gzip
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest

from enrich import Listener
from enrich.errors import ConfigError
from enrich.remote import RemoteError, http_client
from enrich.remote.http_client import HttpClient, RetryPolicy


def get(url, parameters=None, **retry_policy):
    with HttpClient(RetryPolicy(**{"pause": 0, "retries": 0} | retry_policy), Listener()) as http:
        return http.get(url, parameters)


@pytest.fixture
def waits(monkeypatch):
    """The client's sleeps, in whole seconds; they take no time."""
    slept = []
    clock = SimpleNamespace(monotonic=lambda: sum(slept), sleep=slept.append)
    monkeypatch.setattr(http_client, "time", clock)
    return lambda: [round(seconds) for seconds in slept]


def test_it_says_who_it_is_and_keeps_the_parameters_of_the_address(server):
    server.answer = lambda _: (200, gzip.compress(b"ok"), {"Content-Encoding": "gzip"})
    assert get(f"{server.url}/?token=a%26b&verb=Identify", {"verb": "ü &"}) == b"ok"
    assert server.requests[0].parameters == {"token": "a&b", "verb": "ü &"}
    assert server.requests[0].headers["User-Agent"].startswith("catalog-enrich/")


def test_it_pauses_between_requests(server, waits):
    server.answer = lambda _: "ok"
    with HttpClient(RetryPolicy(pause=5), Listener()) as http:
        for _ in range(3):
            http.get(server.url)
    assert waits() == [0, 5, 5]


def test_it_waits_as_long_as_it_is_asked_to(server, waits):
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True)
    answers = [(503, "", {"Retry-After": 7}), (429, "", {"Retry-After": later}), (502, ""), "ok"]
    server.answer = lambda _: answers.pop(0)
    assert get(server.url, retries=3) == b"ok"
    assert waits() == [0, 7, pytest.approx(95, abs=5), 4]


def trickle(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    for _ in range(100):
        request.wfile.write(b" ")
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda _: (404, "<html><h1>Nicht &amp; nie</h1></html>"), "HTTP 404: Nicht & nie$"),
        (lambda _: (503, "", {"Retry-After": 86400}), "come back in 86,400 s"),
        (lambda _: (302, "", {"Location": "/"}), "redirects in a circle"),
        (lambda _: (200, "half", {"Content-Length": 100}), "broke off"),
        (lambda _: None, "broke off"),
        (lambda _: "x" * 2000, "more than 1,000 bytes"),
        (lambda _: time.sleep(1), "no answer within 0.5 s"),
        (trickle, "no answer within 0.5 s"),
    ],
)
def test_a_bad_server_is_named_with_its_fault(server, monkeypatch, answer, words):
    monkeypatch.setenv("ENRICH_MAX_REMOTE_BYTES", "1000")
    server.answer = answer
    with pytest.raises(RemoteError, match=words) as caught:
        get(f"{server.url}/?token=secret", timeout=0.5 if "within" in words else 20)
    assert str(caught.value).startswith(server.url) and "secret" not in str(caught.value)


def test_a_server_that_is_down_is_tried_again(down, waits):
    with pytest.raises(RemoteError, match="cannot be reached: Connection refused"):
        get(down, retries=2)
    assert waits() == [0, 1, 2]


@pytest.mark.parametrize("url", ["", "sru", "http://", "http://[", "http://:x/"])
def test_what_is_no_web_address_is_refused(url):
    with pytest.raises(ConfigError, match="no web address"):
        get(url)
