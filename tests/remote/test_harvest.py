import html
import json
import re

import pytest
import requests

from enrich import Catalog, run
from enrich.remote.harvest_folder import HarvestFolder

GND = "https://d-nb.info/gnd/"


def field(tag, **subfields):
    inner = "".join(f'<subfield code="{c[-1]}">{v}</subfield>' for c, v in subfields.items())
    return f'<datafield tag="{tag}" ind1=" " ind2=" ">{inner}</datafield>'


def marc(number, fields, kind="a"):
    return (
        f'<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000n{kind}m a2200000 c 4500'
        f'</leader><controlfield tag="001">{number}</controlfield>{fields}</record>'
    )


def book(number, title=None):
    return marc(number, field("245", a=title or f"Buch {number}"))


@pytest.fixture
def harvest(enrich, tmp_path):
    def call(*arguments):
        places = ["--into", tmp_path / "in", "--catalog", tmp_path / "catalog"]
        return enrich("harvest", *arguments, *places, "--pause", 0, "--retries", 0, "--json")

    return call


@pytest.fixture
def titles(tmp_path):
    """What `enrich run` makes of the whole folder."""

    def loaded(catalog=None):
        if catalog is None:
            run(catalog := tmp_path / "whole", [tmp_path / "in"])
        with Catalog(tmp_path / catalog) as opened:
            return {title.id: title.title for title in opened.titles()}

    return loaded


def fetched(result):
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def failing_once(answer, when):
    failures = [(503, "Wartung")]
    return lambda request: failures.pop() if failures and when(request) else answer(request)


# SRU


def sru_page(records, total, more=""):
    inner = "".join(f"<zs:record><zs:recordData>{r}</zs:recordData></zs:record>" for r in records)
    return (
        '<zs:searchRetrieveResponse xmlns:zs="http://www.loc.gov/zing/srw/">'
        f"<zs:numberOfRecords>{total}</zs:numberOfRecords><zs:records>{inner}</zs:records>{more}"
        "</zs:searchRetrieveResponse>"
    )


def diagnostic(code, message):
    return (
        f"<zs:diagnostics><diagnostic><uri>info:srw/diagnostic/1/{code}</uri>"
        f"<message>{message}</message></diagnostic></zs:diagnostics>"
    )


def sru(records, window=99):
    """Gives three records at a time, whatever was asked."""

    def answer(request):
        start = int(request.parameters["startRecord"])
        if start > window:
            return sru_page([], len(records), diagnostic(61, "Out of range"))
        return sru_page(records[start - 1 : start + 2], len(records))

    return answer


BOOKS = [book(number) for number in range(1, 9)]


@pytest.mark.parametrize("packed", [str, html.escape])
def test_sru_follows_short_pages(harvest, server, titles, packed):
    server.answer = sru([*map(packed, BOOKS)])
    assert fetched(harvest("sru", server.url, 'pica.tit="Köln & Bonn"'))["records"] == 8
    assert titles() == {str(number): f"Buch {number}" for number in range(1, 9)}
    assert [each.parameters["startRecord"] for each in server.requests] == ["1", "4", "7"]
    assert server.requests[0].parameters["query"] == 'pica.tit="Köln & Bonn"'


def test_sru_resumes(harvest, server, titles):
    server.answer = failing_once(sru(BOOKS), lambda r: r.parameters["startRecord"] == "7")
    failed = harvest("sru", server.url, "x")
    assert failed.exit_code == 1 and "Wartung" in failed.stderr and "goes on" in failed.stderr
    assert len(titles()) == 6
    assert fetched(harvest("sru", server.url, "x"))["records"] == 2
    assert len(titles()) == 8


def test_sru_reports_a_cut_off(harvest, server, titles):
    server.answer = sru(BOOKS, window=6)
    result = harvest("sru", server.url, "x")
    assert result.exit_code == 3 and "only 6 of 8 hits" in result.stderr
    assert len(titles()) == 6


def test_no_hits_are_no_error(harvest, server):
    server.answer = sru([])
    assert fetched(harvest("sru", server.url, "x", "--load"))["records"] == 0


def test_a_malformed_record_stops_no_harvest(harvest, server, titles):
    server.answer = sru([book(1, "A <b \x1b"), *BOOKS[1:]])
    assert json.loads(harvest("sru", server.url, "x", "--load").stdout)["records"] == 8
    assert titles("catalog").keys() >= set("2345678")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (sru_page([], 0, diagnostic(16, "Unsupported index")), "Unsupported index"),
        (sru_page([], 8, diagnostic(66, "Unknown schema")), "--schema"),
        (sru_page(["<dc><title>A</title></dc>"], 1), "cannot be loaded"),
        (sru_page(BOOKS[:2], 8), "the same records for every page"),
        (sru_page(BOOKS, 8)[:-40], "broken XML"),
        ("<html><body>Anmeldung</body></html>", "did not answer in SRU: Anmeldung"),
        ("", "did not answer in SRU"),
    ],
)
def test_a_wrong_sru_server(harvest, server, answer, words):
    server.answer = lambda _: answer
    result = harvest("sru", server.url, "x")
    assert result.exit_code == 1 and words in result.stderr


@pytest.mark.parametrize("version", ["1.1", "2.0"])
def test_yaz_ztest(harvest, yaz_ztest, titles, version):
    options = ["--page-size", 4, "--sru-version", version]
    done = fetched(harvest("sru", f"{yaz_ztest}/Default", "computer", *options))
    asked = {"version": "1.1", "operation": "searchRetrieve", "query": "computer"}
    hits = re.search(r"numberOfRecords>(\d+)", requests.get(f"{yaz_ztest}/Default", asked).text)
    assert done["records"] == int(hits[1]) and done["files"] > 1
    assert "How to program a computer" in titles().values()


def test_a_folder_belongs_to_one_harvest_at_a_time(harvest, server, down, tmp_path):
    server.answer = sru(BOOKS)
    assert "Connection refused" in harvest("sru", down, "x").stderr
    fetched(harvest("sru", server.url, "x"))
    assert "holds another harvest (SRU x" in harvest("sru", server.url, "y").stderr
    with HarvestFolder(tmp_path / "in"):
        assert "another harvest is writing" in harvest("sru", server.url, "x").stderr


# OAI-PMH


class Repository:
    def __init__(self, granularity="YYYY-MM-DDThh:mm:ssZ"):
        self.now, self.granularity = "2024-03-01T12:00:00Z", granularity
        self.records = {n: ("2024-01-01T00:00:00Z", book(n)) for n in range(1, 6)}

    def __call__(self, request):
        body = getattr(self, request.parameters["verb"])(request.parameters)
        return (
            '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
            f"<responseDate>{self.now}</responseDate>{body}</OAI-PMH>"
        )

    def Identify(self, _):
        return f"<Identify><granularity>{self.granularity}</granularity></Identify>"

    def ListMetadataFormats(self, _):
        entry = "<metadataFormat><metadataPrefix>{}</metadataPrefix></metadataFormat>"
        formats = "".join(map(entry.format, ["oai_dc", "MARC21-xml"]))
        return f"<ListMetadataFormats>{formats}</ListMetadataFormats>"

    def ListRecords(self, asked):
        if "resumptionToken" in asked:
            assert len(asked) == 2
            given, start, offset = asked["resumptionToken"].split("&+")
            if given != self.now:
                return '<error code="badResumptionToken"/>'
        elif asked["metadataPrefix"] != "MARC21-xml":
            return '<error code="cannotDisseminateFormat">Nur MARC</error>'
        else:
            start, offset = asked.get("from", ""), 0
        found = [(n, xml) for n, (day, xml) in self.records.items() if day >= start][int(offset) :]
        if not found:
            return '<error code="noRecordsMatch"/>'
        token = f"{self.now}&amp;+{start}&amp;+{int(offset) + 2}" if found[2:] else ""
        records = "".join(self.record(*each) for each in found[:2])
        return f"<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>"

    def record(self, number, xml):
        name = f"<identifier>oai:library.example:{number}</identifier></header>"
        if xml is None:
            return f'<record><header status="deleted">{name}</record>'
        return f"<record><header>{name}<metadata>{xml}</metadata></record>"


@pytest.mark.parametrize(
    ("granularity", "start"),
    [("YYYY-MM-DDThh:mm:ssZ", "2024-03-01T11:50:00Z"), ("YYYY-MM-DD", "2024-03-01")],
)
def test_oai_brings_changes_and_deletions(harvest, server, titles, granularity, start):
    server.answer = repository = Repository(granularity)
    assert fetched(harvest("oai", server.url, "--load"))["records"] == 5
    repository.now = "2024-04-01T12:00:00Z"
    repository.records[2] = ("2024-03-01T12:00:00Z", book(2, "Buch 2, verbessert"))
    repository.records[3] = ("2024-03-20T00:00:00Z", None)
    done = fetched(harvest("oai", server.url, "--load"))
    assert server.requests[-1].parameters["from"] == start
    assert (done["records"], done["deletions"], len(done["runs"])) == (1, 1, 1)
    expected = {"1": "Buch 1", "2": "Buch 2, verbessert", "4": "Buch 4", "5": "Buch 5"}
    assert titles("catalog") == titles() == expected
    done = fetched(harvest("oai", server.url, "--load"))
    assert (done["files"], done["runs"]) == (0, [])


@pytest.mark.parametrize(("token_expires", "fetched_later"), [(False, 3), (True, 5)])
def test_oai_resumes(harvest, server, titles, token_expires, fetched_later):
    repository = Repository()
    server.answer = failing_once(repository, lambda r: "resumptionToken" in r.parameters)
    assert harvest("oai", server.url).exit_code == 1
    assert len(titles()) == 2
    if token_expires:
        repository.now = "2024-03-02T12:00:00Z"
    assert fetched(harvest("oai", server.url, "--load"))["records"] == fetched_later
    assert len(titles("catalog")) == 5


def test_oai_deletes_a_title_that_came_in_a_dump(harvest, server, titles, tmp_path):
    (tmp_path / "dump.xml").write_text(f"<collection>{book(991002067)}{book(2)}</collection>")
    run(tmp_path / "catalog", [tmp_path / "dump.xml"])
    server.answer = repository = Repository()
    repository.records[991002067] = ("2024-02-02T00:00:00Z", None)
    fetched(harvest("oai", server.url, "--from", "2024-02-01", "--load"))
    assert titles("catalog") == {"2": "Buch 2"}


def test_oai_leaves_no_gap_after_dates_of_the_users_choice(harvest, server):
    server.answer = Repository()

    def asked(*options):
        server.requests.clear()
        fetched(harvest("oai", server.url, "--set", "alt", *options))
        return next(r.parameters for r in server.requests if "metadataPrefix" in r.parameters)

    assert asked("--until", "2024-01-31")["until"] == "2024-01-31T23:59:59Z"
    assert asked("--from", "2024-02-20T01:00+01:00")["from"] == "2024-02-20T00:00:00Z"
    assert asked() == {
        "verb": "ListRecords",
        "metadataPrefix": "MARC21-xml",
        "set": "alt",
        "from": "2024-01-31T23:49:59Z",
    }


def test_a_wrong_oai_server(harvest, server):
    server.answer = repository = Repository()
    assert "cannotDisseminateFormat Nur MARC" in harvest("oai", server.url, "--prefix", "x").stderr
    first_page = repository.ListRecords({"metadataPrefix": "MARC21-xml"})
    repository.ListRecords = lambda _: first_page
    assert "the same page again and again" in harvest("oai", server.url).stderr
    repository.ListRecords = lambda _: '<error code="badResumptionToken"/>'
    assert "refuses its own resumption tokens" in harvest("oai", server.url).stderr


@pytest.mark.parametrize("refused", ["PicaPlus-xml", "picaxml"])
def test_oai_asks_for_a_format_that_is_really_offered(harvest, server, refused):
    server.answer = repository = Repository()
    entry = "<metadataFormat><metadataPrefix>{}</metadataPrefix></metadataFormat>"
    formats = "".join(map(entry.format, ["MARC21plus-1-xml", refused, "MARC21-xml"]))
    repository.ListMetadataFormats = lambda _: (
        f"<ListMetadataFormats>{formats}</ListMetadataFormats>"
    )
    assert fetched(harvest("oai", server.url))["records"] == 5
    asked = [
        r.parameters["metadataPrefix"] for r in server.requests if "metadataPrefix" in r.parameters
    ]
    assert asked == ["picaxml"] * (refused == "picaxml") + ["MARC21-xml"]


class SmallRepository(Repository):
    """Refuses a period with more than three records, as the DNB does past 100,000."""

    def __init__(self, granularity, stamps):
        super().__init__(granularity)
        self.stamps = dict(enumerate(stamps, 1))

    def within(self, start, until):
        return [n for n, at in self.stamps.items() if start <= at and at[: len(until)] <= until]

    def __call__(self, request):
        asked = request.parameters
        period = asked.get("from", ""), asked.get("until", "")
        assert all(len(each) in (0, len(self.granularity)) for each in period)
        if "metadataPrefix" in asked and len(self.within(*period)) > 3:
            return 413, "Request Entity Too Large"
        return super().__call__(request)

    def ListRecords(self, asked):
        first = f"{asked.get('from', '')},{asked.get('until', '')},0"
        start, until, offset = asked.get("resumptionToken", first).split(",")
        if not (found := self.within(start, until)[int(offset) :]):
            return '<error code="noRecordsMatch"/>'
        token = f"{start},{until},{int(offset) + 2}" if found[2:] else ""
        records = "".join(self.record(n, book(n)) for n in found[:2])
        return f"<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>"


@pytest.mark.parametrize(
    ("granularity", "stamp"),
    [
        ("YYYY-MM-DDThh:mm:ssZ", "2024-02-01T00:00:{:02}Z"),
        ("YYYY-MM-DD", "2024-02-{:02}T09:00:00Z"),
    ],
)
def test_oai_splits_a_period_that_is_too_large(harvest, server, titles, granularity, stamp):
    repository = SmallRepository(granularity, [stamp.format(n) for n in [*range(1, 12), 9, 9]])
    server.answer = failing_once(repository, lambda r: "resumptionToken" in r.parameters)
    assert harvest("oai", server.url).exit_code == 1
    before = len(titles())
    assert before + fetched(harvest("oai", server.url))["records"] == 13 == len(titles())
    assert fetched(harvest("oai", server.url))["records"] == 0
    assert "until" not in server.requests[-2].parameters | server.requests[-1].parameters


def test_oai_names_a_period_that_cannot_be_split(harvest, server):
    server.answer = SmallRepository("YYYY-MM-DD", ["2024-02-03T09:00:00Z"] * 4)
    result = harvest("oai", server.url)
    assert result.exit_code == 1 and "even 2024-02-03 alone" in result.stderr


def koha(number, biblionumber):
    return marc(number, field("245", a="Buch") + field("999", c=biblionumber, d=biblionumber))


@pytest.mark.parametrize(
    ("archive", "dump", "harvested", "left"),
    [
        ("ARCHIVE", [book(7)], {}, {"7"}),
        ("ARCHIVE", [koha(7, 3), koha(55, 7)], {}, {"7"}),
        ("oai:koha.example", [koha(7, 3), koha(55, 7)], {}, {"7"}),
        ("ARCHIVE", [book(9)], {3: book(7), 7: book(55)}, {"7", "9"}),
        ("ARCHIVE", [koha(54, 7), koha(55, 7)], {}, {"54", "55"}),
        ("oai:koha.example", [book(7)], {3: book(54), 7: book(55)}, {"7", "54"}),
    ],
)
def test_koha_deletes_by_its_own_number(
    harvest, server, titles, tmp_path, archive, dump, harvested, left
):
    (tmp_path / "dump.xml").write_text(f"<collection>{''.join(dump)}</collection>")
    run(tmp_path / "catalog", [tmp_path / "dump.xml"])
    repository = Repository()
    server.answer = lambda request: repository(request).replace("oai:library.example", archive)
    repository.records = {n: ("2024-01-01T00:00:00Z", xml) for n, xml in harvested.items()}
    fetched(harvest("oai", server.url, "--load"))
    repository.records[7] = (repository.now, None)
    for _ in range(2):  # the overlap brings the notice again
        assert fetched(harvest("oai", server.url, "--load"))["deletions"] == 1
        assert titles("catalog").keys() == left


# GND

MERGED, UNKNOWN, BROADER = "4000001-1", "4000002-3", "4027110-9"
NAMES = {"4052831-5": "Schmetterlinge", "4127793-4": "München", BROADER: "Insekten"}


@pytest.fixture
def labels(tmp_path):
    """A catalog with one title, whose headings are bare numbers."""
    numbers = ["4052831-5", MERGED, UNKNOWN]
    headings = "".join(field("650", _0=f"(DE-588){number}", _2="gnd") for number in numbers)
    (tmp_path / "t.xml").write_text(marc(1, field("245", a="Falter") + headings))
    run(tmp_path / "catalog", [tmp_path / "t.xml"])

    def current():
        with Catalog(tmp_path / "catalog") as catalog:
            return {s["gnd"]: s["label"] for s in catalog.title("1").as_json()["subjects"]}

    return current


def lobid(request):
    number = request.path.rpartition("/")[2].removesuffix(".json")
    if number == MERGED:
        return 301, "", {"Location": "4127793-4.json"}
    if number not in NAMES:
        return 404, "Not found"
    record = {"id": GND + number, "type": ["SubjectHeading"], "preferredName": NAMES[number]}
    if number == "4052831-5":
        record["broaderTermGeneral"] = [{"id": GND + BROADER}]
    return json.dumps(record, indent=2)


def dnb(request):
    numbers = re.findall(r'nid="([^"]+)"', request.parameters["query"])
    records = []
    for number in filter(NAMES.get, (n.replace(MERGED, "4127793-4") for n in numbers)):
        fields = field("035", a=f"(DE-588){number}") + field("150", a=NAMES[number])
        fields += field("035", z=f"(DE-588){MERGED}") * (number == "4127793-4")
        fields += field("550", _0=f"(DE-588){BROADER}", a="Insekten", _4="obal") * (
            number == "4052831-5"
        )
        records.append(marc("0" + number.replace("-", ""), fields, kind="z"))
    return sru_page(records, len(records))


@pytest.mark.parametrize(("source", "answer"), [("lobid", lobid), ("dnb", dnb)])
def test_missing_gnd_records_are_fetched_once(harvest, server, labels, source, answer):
    server.answer = answer
    arguments = ["gnd", "--source", source, "--url", f"{server.url}/gnd"]
    assert fetched(harvest(*arguments, "--dry-run")) == [MERGED, UNKNOWN, "4052831-5"]
    done = fetched(harvest(*arguments, "--load"))
    assert (done["records"], done["missing"]) == (2, 1)
    assert labels() == {"4052831-5": "Schmetterlinge", "4127793-4": "München", UNKNOWN: None}
    assert fetched(harvest(*arguments, "--dry-run")) == [UNKNOWN, BROADER]
    assert fetched(harvest(*arguments, "--load"))["records"] == 1
    server.requests.clear()
    assert fetched(harvest(*arguments))["records"] == 0 and server.requests == []


def test_gnd_keeps_what_came_before_a_failure(harvest, server, labels):
    server.answer = failing_once(lobid, lambda request: "4052831-5" in request.path)
    assert harvest("gnd", "--url", server.url).exit_code == 1
    server.requests.clear()
    fetched(harvest("gnd", "--url", server.url, "--load"))
    assert [request.path for request in server.requests] == ["/4052831-5.json"]
    assert labels()["4127793-4"] == "München"


def test_a_page_is_not_taken_for_a_gnd_record(harvest, server, labels, tmp_path):
    server.answer = lambda _: "<html>Anmeldung</html>"
    assert "did not answer with a GND record" in harvest("gnd", "--url", server.url).stderr
    assert not list((tmp_path / "in").rglob("*.gz"))
