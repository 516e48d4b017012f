import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enrich import Catalog
from enrich.errors import QueryError
from enrich.search.query_parser import MalformedQueryError
from enrich.search.request import Clause
from enrich.search.settings import TITLE_KEYS


def numbers(catalog, query):
    return sorted(int(hit.id[1:]) for hit in catalog.search(query, facets=()).hits)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("tourismus neckar", [2]),
        ("tourismus AND neckar", [2]),
        ("islam or tourismus neckar", [2, 12, 13]),
        ("(islam or tourismus) neckar", [2]),
        ("tourismus not im", [2, 4, 5]),
        ("not im tourismus", [2, 4, 5]),
        ("tourismus and not (im or am)", [4, 5]),
        ("islam not sw:islam österreich", [12]),
        ("not not islam", [12, 13]),
        ("not year:1992-", [1]),
        ("sw:islam neckar", []),
        ("sw:islam or neckar", [2, 12, 13]),
        ("SW:(islam or neckar)", [12, 13]),
        ("tit: neckar sw:tourismus", [2]),
        ("„am neckar“", [2]),
        ('"gäste „am“ neckar"', [2]),
        ('"neckar am"', []),
        ("Gäste - am: Neckar ?", [2]),
        ("+neckar", [2]),
        ("jahr:1992-1994", [2, 3, 4]),
        ("year:1992–93", [2, 3]),
        ("year:-1991", [1]),
        ("year:200?", [10, 11, 12, 13, 14, 15]),
        ("tourismus 1993", [3]),
        ("id:g07", [7]),
        ("gnd:https://d-nb.info/gnd/4027743-4", [12, 13]),
        ("*", list(range(1, 16))),
        ([Clause("islam"), Clause("wien neckar", "tit", any_word=True)], [13]),
        ([Clause("islam"), Clause(" "), Clause("neckar", operator="or")], [2, 12, 13]),
        ([Clause("islam"), Clause("2002", "year", operator="not")], [13]),
    ],
)
def test_meaning(geo, query, expected):
    assert numbers(geo, query) == expected


@pytest.mark.parametrize(
    "marked",
    [
        "a ▶(b or c",
        "a b▶) c",
        'a ▶"b c',
        "a or▶",
        "▶or a",
        "a and ▶or b",
        "a not▶",
        "a (▶)",
        "title:▶",
        "title: ▶sw:a",
        "m▶?ller",
        "▶*haus",
        "year:▶früher",
        "year:▶1900-1800",
        "a title:▶-",
        "islam ▶titel:wien",
        "(" * 50 + "▶(a" + ")" * 51,
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_pointed_at(geo, marked):
    with pytest.raises(MalformedQueryError, match=f"character {marked.index('▶') + 1} ") as raised:
        geo.search(marked.replace("▶", ""))
    assert raised.value.place == marked.index("▶")


def test_limits(geo, monkeypatch):
    assert geo.search("(" * 50 + "islam" + ")" * 50).total == 2
    assert geo.search("im " * 666).total == 3
    with pytest.raises(QueryError, match="the limit is 2,000"):
        geo.search("a" * 2001)
    with pytest.raises(QueryError, match="21 truncated words"):
        geo.search("a? " * 21)
    monkeypatch.setenv("ENRICH_MAX_SEARCH_LENGTH", "3")
    with pytest.raises(QueryError, match="the limit is 3"):
        geo.search("islam")


@pytest.mark.parametrize("query", ["[a TO z]", "isl.{2}", "islam^2 ~3", "isl[a-z]?", "\\S+"])
def test_the_syntax_of_other_languages_is_text(geo, query):
    assert geo.search(query).total == 0


@pytest.mark.parametrize("key", sorted(set(TITLE_KEYS.values()) - {"year"}))
def test_a_very_long_word_finds_nothing(geo, key):
    for letter in "aü𠀀.":
        with contextlib.suppress(MalformedQueryError):
            assert geo.search(f"{key}:x{letter * 900}?", facets=()).total == 0


PIECES = [*'()"?*:-.\\ \0\udcffüa1', " or ", " not ", "xa-de", *(f" {k}:" for k in TITLE_KEYS)]


@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(), st.booleans())
def test_any_text_is_answered_or_refused_in_words(geo_path, query, same_chain):
    with Catalog(geo_path) as catalog, contextlib.suppress(QueryError):
        assert catalog.browse("title", query, limit=1).entries[1:] == []
        assert 0 <= catalog.search(query, same_chain=same_chain).total <= 15
