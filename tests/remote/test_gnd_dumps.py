import gzip
import hashlib
import json

import pytest

from enrich.catalog import Catalog

SUBJECTS = "authorities-gnd-sachbegriff_lds.rdf.gz"
PLACES = "authorities-gnd-geografikum_lds.ttl.gz"
GNDO = "https://d-nb.info/standards/elementset/gnd#"
ALGEBRA, DRESDEN = "4001156-2", "4012995-0"


def subjects(name="Algebra"):
    text = f"""<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:gndo="{GNDO}">
<rdf:Description rdf:about="https://d-nb.info/gnd/{ALGEBRA}">
<rdf:type rdf:resource="{GNDO}SubjectHeadingSensoStricto"/>
<gndo:preferredNameForTheSubjectHeading>{name}</gndo:preferredNameForTheSubjectHeading>
</rdf:Description></rdf:RDF>"""
    return gzip.compress(text.encode(), mtime=0)


def places(name="Dresden"):
    text = f"""@prefix gndo: <{GNDO}> .
<https://d-nb.info/gnd/{DRESDEN}> a gndo:TerritorialCorporateBodyOrAdministrativeUnit;
  gndo:preferredNameForThePlaceOrGeographicName "{name}" ."""
    return gzip.compress(text.encode(), mtime=0)


class Mirror:
    """A folder of files on a web server, with the habits that such servers have."""

    def __init__(self):
        self.files = {SUBJECTS: subjects(), PLACES: places()}
        self.validator, self.headers = "ETag", {}
        self.heeds = {"Range", "If-Range", "If-None-Match", "If-Modified-Since"}
        self.breaks, self.sent = 0, []

    def publish_checksums(self):
        lines = (
            f"{hashlib.sha256(data).hexdigest()} {name}\r\n" for name, data in self.files.items()
        )
        self.files["001_Pruefsumme_Checksum.txt"] = "".join(lines).encode()

    def __call__(self, request):
        name = request.path.removeprefix("/opendata/")
        if name not in self.files:
            return 404, "Not found"
        data = self.files[name]
        if name.endswith(".txt"):
            return data
        digest = hashlib.sha256(data).hexdigest()
        year = 1000 + int(digest, 16) % 1000
        tag = f'"{digest}"' if self.validator == "ETag" else f"Mon, 01 Jan {year} 00:00:00 GMT"
        asked = {key: request.headers[key] for key in self.heeds if key in request.headers}
        if tag in (asked.get("If-None-Match"), asked.get("If-Modified-Since")):
            return 304, b""
        status, headers = 200, {self.validator: tag, **self.headers}
        if "Range" in asked and asked.get("If-Range", tag) == tag:
            start = int(asked["Range"][6:-1])
            if start >= len(data):
                return 416, b""
            headers["Content-Range"] = f"bytes {start}-{len(data) - 1}/{len(data)}"
            status, data = 206, data[start:]
        if self.breaks:
            self.breaks -= 1
            headers["Content-Length"], data = len(data), data[:100]
        self.sent.append((name, len(data)))
        return status, data, headers


@pytest.fixture
def mirror(server):
    server.answer = Mirror()
    return server.answer


@pytest.fixture
def harvest(enrich, server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fixed = ("--url", f"{server.url}/opendata", "--catalog", "cat", "--pause", 0, "--retries", 0)
    return lambda *more: enrich("harvest", "gnd-dumps", *fixed, *more)


def label(tmp_path, number):
    with Catalog(tmp_path / "cat") as catalog:
        return catalog.authorities.described(number)[0].label


def kept(tmp_path):
    return {file.name: file.read_bytes() for file in tmp_path.glob("gnd-dumps/*/*")}


def test_one_command_makes_a_catalog_and_follows_changes(mirror, harvest, tmp_path):
    first = harvest()
    assert first.exit_code == 0, first.output
    assert (label(tmp_path, ALGEBRA), label(tmp_path, DRESDEN)) == ("Algebra", "Dresden")
    again = json.loads(harvest("--json").stdout)
    assert [dump["is_new"] for dump in again["dumps"]] == [False, False]
    assert again["runs"] == [] and len(mirror.sent) == 2
    mirror.files[SUBJECTS] = subjects("Buchstabenrechnung")
    assert harvest().exit_code == 0
    assert label(tmp_path, ALGEBRA) == "Buchstabenrechnung"
    assert len(list(tmp_path.glob("gnd-dumps/*/*"))) == 2


def test_the_newest_listed_dump_is_taken_once(mirror, harvest, server, tmp_path):
    old, new = (f"authorities-gnd-geografikum_lds_{day}.ttl.gz" for day in (20250901, 20260217))
    mirror.files = {new: places(), old: places("Alt"), new.replace("ttl", "jsonld"): b""}
    mirror.publish_checksums()
    assert harvest("--type", "places", "--no-load").stderr == ""
    assert kept(tmp_path) == {new: places()} and not (tmp_path / "cat").exists()
    server.requests.clear()
    assert "Unchanged" in harvest("--type", "places").output
    assert len(server.requests) == 1 and label(tmp_path, DRESDEN) == "Dresden"


@pytest.mark.parametrize(
    ("habits", "changes", "skipped"),
    [
        ({}, False, 100),
        ({"validator": "Last-Modified"}, False, 100),
        ({"headers": {"Content-Encoding": "gzip"}}, False, 100),
        ({"validator": "X-None"}, False, 0),
        ({"heeds": set()}, False, 0),
        ({}, True, 0),
        ({"heeds": {"Range"}}, True, 0),
    ],
)
def test_a_broken_download_goes_on(mirror, harvest, tmp_path, habits, changes, skipped):
    vars(mirror).update(habits, breaks=1)
    broken = harvest("--type", "subjects")
    assert broken.exit_code == 1 and "goes on from there" in broken.output
    assert not kept(tmp_path) and not (tmp_path / "cat").exists()
    whole = mirror.files[SUBJECTS] = subjects("Buchstabenrechnung" if changes else "Algebra")
    assert harvest("--type", "subjects", "--no-load").exit_code == 0
    assert kept(tmp_path) == {SUBJECTS: whole}
    assert mirror.sent[-1] == (SUBJECTS, len(whole) - skipped)


def test_a_retry_goes_on_in_the_same_call(mirror, harvest):
    mirror.breaks = 1
    assert harvest("--type", "subjects", "--no-load", "--retries", 1).exit_code == 0
    assert [size for _, size in mirror.sent] == [100, len(subjects()) - 100]


@pytest.mark.parametrize("size", [100, 5000])
def test_a_spoilt_draft_is_fetched_from_the_start(mirror, harvest, tmp_path, size):
    mirror.breaks = 1
    harvest("--type", "subjects")
    (tmp_path / "gnd-dumps/.subjects.part").write_bytes(bytes(size))
    assert "from the start" in harvest("--type", "subjects", "--no-load").output
    assert kept(tmp_path) == {SUBJECTS: subjects()}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (subjects("Neu")[:-9], "is cut off"),
        (subjects("Neu")[:-8] + bytes(8), "is damaged"),
        (b"<html>Wartung</html>", "no gzip file"),
        (b"", "is empty"),
    ],
    ids=["cut", "crc", "page", "empty"],
)
def test_a_damaged_dump_replaces_nothing(mirror, harvest, tmp_path, data, cause):
    harvest("--type", "subjects", "--no-load")
    mirror.files[SUBJECTS] = data
    result = harvest("--type", "subjects")
    assert result.exit_code == 1 and cause in result.output and SUBJECTS in result.output
    assert kept(tmp_path) == {SUBJECTS: subjects()} and not (tmp_path / "cat").exists()


def test_a_dump_must_have_its_published_checksum(mirror, harvest, tmp_path):
    mirror.publish_checksums()
    mirror.files[SUBJECTS] = subjects("Anders")
    assert "does not have its published checksum" in harvest().output
    assert not kept(tmp_path) and not (tmp_path / "cat").exists()


def test_a_dump_that_was_damaged_on_disk_is_fetched_again(mirror, harvest, tmp_path):
    harvest("--no-load")
    (tmp_path / "gnd-dumps/000001" / SUBJECTS).write_bytes(b"x")
    assert "fetching it again" in harvest("--no-load").output
    assert kept(tmp_path) == mirror.files


def test_a_missing_type_is_named(mirror, harvest):
    result = harvest("--type", "all")
    assert result.exit_code == 1 and "has no dump of persons" in result.output
