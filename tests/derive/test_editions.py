import pytest

from enrich.config import Config
from enrich.derive import editions
from enrich.derive.run import derive
from enrich.derive.works import WorkMatcher, match_works
from enrich.enrichment.transfer import without_catalog
from enrich.model.title import Agent, Reference, Title
from tests.derive.made_up import SHELF, derived, load, record, shown, waiting

MATCHER = WorkMatcher(Config())
ISBN = {"isbn": "9783161484100"}
LAW, WILLS = "4048737-4", "4015152-9"


def book(title="Die Flora der Rhön", by="Moos, Anna", gnd=None, **more):
    return dict(title=title, by=by, gnd=gnd, **more)


def match(*books):
    works = []
    for id, fields in zip("12", map(dict, books), strict=True):
        by, gnd = fields.pop("by"), fields.pop("gnd")
        title = Title(id, fields.pop("title"), parent=fields.pop("parent", None))
        title.aliases = fields.pop("aliases", [])
        title.agents = [Agent(Reference(by, gnd), fields.pop("creator", True))] if by else []
        title.values = {name: [value] for name, value in fields.items()}
        works.append(MATCHER.work(without_catalog(title)))
    assert bool(match_works(*works)) == bool(match_works(*works[::-1]))
    return bool(works[0].search_keys() & works[1].search_keys() and match_works(*works))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (book(), book("FLORA der Rhoen.", "Moos, A.", edition="2. Aufl.")),
        (book(subtitle="ein Führer"), book()),
        (book(subtitle="Führer"), book(subtitle="Führer mit Tafeln")),
        (book(volume="Bd. 2"), book(volume="Zweiter Band")),
        (book(subtitle="Teil II"), book(subtitle="Teil II", volume="2")),
        (book("Werke", subtitle="Flora der Rhön"), book("Werke", subtitle="Flora der Rhön")),
        (book(by=None, **ISBN), book(by=None, isbn="316148410X")),
        (book("Gedichte", **ISBN), book("Gedichte", **ISBN)),
        (book("Flora", None, subtitle="der Rhön", **ISBN), book(by=None, **ISBN)),
        (book(by=None, oclc="ocm0012345"), book(by=None, oclc="12345")),
        (book(by=None), book(by=None, aliases=["(DE-627)1"])),
    ],
)
def test_one_work(one, other):
    assert match(one, other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *((book(title), book(title)) for title in ("Gesammelte Werke", "Briefe 1", "Opera omnia")),
        (book(by=None), book(by=None)),
        (book(), book(by="Moos, Berta")),
        (book(gnd="118540238"), book(gnd="118607626")),
        (book(volume="1"), book(volume="2")),
        (book(volume="1"), book()),
        (book(subtitle="Band 1"), book()),
        (book(subtitle="Erster Theil"), book(subtitle="Zweyter Theil")),
        (book(subtitle="Besonderer Teil"), book()),
        (book(subtitle="Part A"), book()),
        (book(subtitle="das Übungsbuch"), book()),
        (book(subtitle="Moose und Farne"), book(subtitle="Moose und Pilze")),
        (book("Analysis I"), book("Analysis II")),
        (book("Programmieren in C"), book("Programmieren in C++")),
        (book(parent="9"), book(parent="9")),
        (book(parent="2"), book()),
        (book(volume="1", **ISBN), book(volume="2", **ISBN)),
        (book(**ISBN), book("Die Fauna der Rhön", **ISBN)),
        (book("Rhön", **ISBN), book("Rhön und Spessart", **ISBN)),
        (book(by=None, isbn="9783161484101"), book(by=None, isbn="9783161484101")),
        (book(by=None), book("Anderes", None, aliases=["(DE-627)1"])),
    ],
)
def test_not_one_work(one, other):
    assert not match(one, other)


def test_editions_pool_what_each_lacks(tmp_path):
    def edition(id, **fields):
        return record(id, "Das Erbe", by="Moos, Anna", **fields)

    records = [
        edition("1", gnd=[LAW, WILLS], bk=["86.19"]),
        edition("2", gnd=[WILLS], mark="A 2"),
        edition("3"),
        record("4", "Das Erbe", by="Farn, Udo"),
    ]
    catalog = load(tmp_path, records, trees={"generic:shelf": SHELF})
    derive(catalog, pooling=True)
    assert derived(catalog) == {
        "1": {"shelf:A 2"},
        "2": {"bk:86.19"},
        "3": {WILLS, "bk:86.19", "shelf:A 2"},
    }
    assert waiting(catalog) == {("3", f"heading:{LAW}")}
    assert shown(catalog, "2")["derived"][0]["evidence"] == (
        "from 1 (“Das Erbe”), which has the same title and person"
    )


def test_only_titles_that_share_a_key_are_compared(tmp_path, monkeypatch):
    records = [
        record(f"{kind}{n}", f"Flora {n}", by="Moos, Anna", gnd=gnd)
        for n in range(30)
        for kind, gnd in (("a", [LAW]), ("b", []))
    ]
    records += [record(f"c{n}", "Fauna", by="Moos, Anna", gnd=[LAW][:n]) for n in range(6)]
    catalog, compared = load(tmp_path, records), []
    monkeypatch.setenv("ENRICH_MAX_POOLED_RECORDS", "5")
    monkeypatch.setattr(
        editions, "match_works", lambda *two: compared.append(two) or match_works(*two)
    )
    assert derive(catalog, pooling=True, dry_run=True).changed == len(compared) == 30
