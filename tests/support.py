"""Small made-up inputs, and ways to look at a catalog, that several test folders share."""

import json
from pathlib import Path

from click.testing import CliRunner

from enrich import Catalog, TreeFile, run
from enrich.catalog.tally_keys import WITHIN
from enrich.cli import cli
from enrich.search.request import POSITION_INDEXES, STRING_INDEXES

ARK = Path(__file__).parent / "cases" / "ark"

_DERIVED_TABLES = {
    "tallies": "SELECT * FROM tallies",
    "hand_downs": "SELECT * FROM hand_downs",
    "enrichments": "SELECT id, enriched, digest, body FROM enrichments",
    "placements": "SELECT tree, position, id, year FROM placements JOIN titles USING (key)",
    "misses": "SELECT tree, position, id FROM misses JOIN titles USING (key)",
    "unplaced": "SELECT id, title, year, tree, reason, text, nearest FROM unplaced",
}
_WORDS = ["", "Kirche", "Bavaria", "Architektur", "Baukunst", "Klost*", "Preußen OR Burg"]
_QUERIES = [*_WORDS, "subject:Bayern", "area:XA-DE", "bk:15.56", "bk:21.70"]
_POSITION_QUERIES = [*_WORDS, "label:Burgen", "heading:Bayern", "bk:Sakralbau", "bk:15.56"]


def enrich(*arguments, input=None):
    """The command, run in this process."""
    return CliRunner().invoke(cli, list(map(str, arguments)), input=input)


def enrich_json(*arguments):
    result = enrich(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def run_ark(catalog, tree=ARK / "tree.pica3", **options):
    return run(catalog, [ARK / "titles.pica3", ARK / "gnd.ttl"], [TreeFile("ark", tree)], **options)


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def pica_title(identifier, *fields, mark=None, title="Ein Titel"):
    lines = [f"003@ $0{identifier}", "002@ $0Aau", f"021A $a{title}", *fields]
    return "\n".join(lines + ([f"209A/01 $a{mark}$x00"] if mark else [])) + "\n\n"


def ark_position(identifier, path, marks, *fields, label="Stelle", linked=True):
    lines = [f"797 {identifier}", "005 Trv", f"009 {path}", f"153 {marks}", f"453 {label}"]
    return "\n".join([*lines, *fields, *["995 vt"] * linked]) + "\n\n"


def titles(catalog):
    with Catalog(catalog) as opened:
        return {title.id: title.as_json() for title in opened.titles()}


def added(title):
    """The GND number, or else the label, of each heading that is not the record's own."""
    return [
        each["gnd"] or each["label"] for each in title["subjects"] if each["source"] != "record"
    ]


def state(catalog):
    """All that is derived, in a form that does not depend on how the catalog came to be."""
    with Catalog(catalog) as opened:
        found = {
            name: set(opened.connection.execute(query)) for name, query in _DERIVED_TABLES.items()
        }
        return found | _searched(opened) | {"graph": set(map(str, opened.generation.graph))}


def _searched(opened):
    """Hits, facets and string indexes. Scores count deleted documents, so no order is compared."""
    found = {}
    branches = [key for key, _ in opened.tallies.counts(WITHIN)]
    requests = [{"query": query} for query in _QUERIES]
    requests += [{"within": branch, "facets": ["heading"]} for branch in sorted(branches)[:20]]
    for request in requests:
        results = opened.search(**request, limit=500, sort="title")
        hits = sorted(hit.id for hit in results.hits)
        found[f"titles {request}"] = results.total, hits, results.facets
    for query in _POSITION_QUERIES:
        results = opened.search_positions(query, limit=100)
        hits = sorted((hit.tree, hit.position.id) for hit in results.hits)
        found[f"positions {query}"] = results.total, hits
    for index in STRING_INDEXES:
        found[f"index {index}"] = opened.browse(index, limit=100).entries
    for index in POSITION_INDEXES:
        found[f"position index {index}"] = opened.browse_positions(index, limit=100).entries
    return found


def assert_as_if_rebuilt(catalog):
    before = state(catalog)
    assert run(catalog, rebuild=True).changed == 0
    after = state(catalog)
    for name in before | after:
        assert before.get(name) == after.get(name), name
