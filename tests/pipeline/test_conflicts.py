import pytest

from enrich import run
from enrich.model.title import Agent, Reference, Title
from enrich.pipeline.conflicts import are_different_books
from tests.support import pica_title, written


def book(title, year=None, author=None, isbn=None):
    agents = [Agent(Reference(author), creator=True)] if author else []
    return Title("1", title, year=year, agents=agents, values={"isbn": [isbn]} if isbn else {})


@pytest.mark.parametrize(
    ("one", "other", "differ"),
    [
        (book("Geschichte der Oper", 1901), book("Geschichte Bayerns", 1901), True),
        (book("Jahresbericht 1901"), book("Jahresbericht 1902"), True),
        (book("Gedichte", 1901, "Heine, H."), book("Gedichte", 1901, "Mörike, E."), True),
        (book("Geschichte", 1901), book("Geschichte Bayerns", 1987), True),
        (book("Faust", 1990, isbn="3150000017"), book("Faust", 2001, isbn="3423124008"), True),
        (book("Geschichte der Opre", 1901), book("Geschichte der Oper", 1910), False),
        (book("Ueber Baeume"), book("Über Bäume"), False),
        (book("Gesch. Bayerns", 1901), book("Geschichte Bayerns", 1901), False),
        (book("Flora", 1901), book("Flora der Eifel", 1901), False),
        (book("Gedichte", 1901, "Moerike, E."), book("Gedichte", 1901, "Mörike, Eduard"), False),
        (
            book("Faust", 1990, isbn="3150000017"),
            book("Faust I", 1991, isbn="9783150000014"),
            False,
        ),
    ],
)
def test_another_book_is_told_from_a_correction(one, other, differ):
    assert are_different_books(one, other) == are_different_books(other, one) == differ


@pytest.mark.parametrize(
    ("title", "conflicts"), [("Geschichte Bayerns", 1), ("Geschichte der Oper", 0)]
)
def test_two_files_of_a_run_conflict_only_over_different_books(title, conflicts, tmp_path):
    first = written(tmp_path / "1.pp", pica_title("1", title="Geschichte der Opre"))
    second = written(tmp_path / "2.pp", pica_title("1", title=title))
    assert run(tmp_path / "catalog", [first, second]).conflicts == conflicts
