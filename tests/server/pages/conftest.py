import lxml.html
import pytest

from enrich.model.decisions import DERIVED, PLACE, REJECT, Decision, Derivation, Derived
from enrich.model.title import Reference
from enrich.pipeline.change import changing
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.server.app import create_app

MARKUP = "<script>alert(1)</script><i id='injected'>"

POLYHIERARCHY = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix : <https://example.org/poly/> .
:1 a skos:Concept ; skos:notation "p 1" ; skos:prefLabel "Stadt" .
:2 a skos:Concept ; skos:notation "p 2" ; skos:prefLabel "Verkehr" ;
   skos:exactMatch <https://d-nb.info/gnd/4062901-6> .
:3 a skos:Concept ; skos:notation "p 3" ; skos:prefLabel "Straßenbahn" ; skos:broader :1, :2 .
:4 a skos:Concept ; skos:notation "p 4" ; skos:prefLabel "Schiff" ; skos:broader :2 .
"""

TITLES = f"""003@ $0a/../b?c#d
011@ $a1800
017C $ujavascript:alert(1)
021A $a{MARKUP}$d{MARKUP}
028A $a{MARKUP}
033A $p{MARKUP}$n{MARKUP}
044K $a{MARKUP}
101@ $a<7>
209A/01 $f{MARKUP}$ax 1/2$x00

003@ $0formula
021A $a=SUM(A1)

003@ $0tram
011@ $a1801
021A $aDie Elektrische
101@ $a8
209A/01 $ap 3$x00
"""

SETTINGS = """
name = "Stadtbibliothek"
title_url = "https://opac.example/record/{id}"
[libraries."8"]
name = "Zweigstelle"
title_url = "https://branch.example/?mark={mark}"
"""


class Reader:
    """A visitor without a browser, who follows links by their text."""

    def __init__(self, app):
        self.client = app.test_client()

    def open(self, url, status=200):
        answer = self.client.get(url)
        assert answer.status_code == status, url
        self.parse(answer)
        return self

    def parse(self, answer):
        self.page = lxml.html.fromstring(answer.text)
        self.page.make_links_absolute(answer.request.url)
        return self.page

    def follow(self, text, inside="main"):
        links = self.page.cssselect(f"{inside} a")
        names = [link.get("aria-label") or link.text_content().strip() for link in links]
        found = [link for link, name in zip(links, names, strict=True) if name.startswith(text)]
        return self.open(found[0].get("href"))

    def texts(self, selector):
        return [" ".join(each.text_content().split()) for each in self.page.cssselect(selector)]

    def links(self, selector="a"):
        return [each.get("href") for each in self.page.cssselect(selector)]

    def json(self, url):
        answer = self.client.get(url, headers={"Accept": "application/json"})
        assert answer.status_code == 200, url
        return answer.json


@pytest.fixture
def demo(app):
    return Reader(app)


@pytest.fixture(scope="session")
def ark_app(cases, tmp_path_factory):
    path, case = tmp_path_factory.mktemp("ark"), cases / "ark"
    run(path, [case / "titles.pica3", case / "gnd.ttl"], [TreeFile("ark", case / "tree.pica3")])
    return create_app(path)


@pytest.fixture
def ark(ark_app):
    return Reader(ark_app)


@pytest.fixture(scope="session")
def odd_app(cases, tmp_path_factory):
    """Markup and slashes everywhere, a wide level, two parents, faults, and derived data."""
    folder = tmp_path_factory.mktemp("odd")
    rows = ["notation,label", f"x 1/2,{MARKUP}", "w 1 - w 999,Weit"]
    rows += [f"w {number},Stelle {number}" for number in range(1, 131)]
    files = {"wide.csv": "\n".join(rows), "poly.ttl": POLYHIERARCHY, "titles.pp": TITLES}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    trees = [
        TreeFile("generic", folder / "wide.csv", "wide"),
        TreeFile("generic", folder / "poly.ttl", "poly"),
        TreeFile("konstanz", cases / "konstanz" / "faults.csv"),
        TreeFile("thesaurus", folder / "poly.ttl", "terms"),
    ]
    catalog = folder / "catalog"
    run(catalog, [folder / "titles.pp"], trees)
    how = Derivation("suggestion", f"like {MARKUP}", 0.75)
    with changing(catalog) as change:
        for derived in (
            Derived(how, heading=Reference("Berlin", "4005728-8")),
            Derived(how, position=("wide", "w 7")),
            Derived(how, area="XA-FR"),
        ):
            change.put_derived(Decision("formula", DERIVED, how.method, derived.key, derived))
        term = next(each for each in change.catalog.trees.positions("terms"))
        change.decide(Decision("tram", PLACE, "terms", term.id))
        change.decide(Decision("formula", PLACE, "poly", "p 4"))
        change.decide(Decision("formula", REJECT, "", "4062901-6"))
        change.finish("Decided")
    (catalog / "site.toml").write_text(SETTINGS)
    return create_app(catalog)


@pytest.fixture
def odd(odd_app):
    return Reader(odd_app)
