import pytest

from enrich.isbn import to_isbn10, to_isbn13


@pytest.mark.parametrize(
    ("number", "thirteen", "ten"),
    [
        ("316148410X", "9783161484100", None),
        ("9783161484100", "9783161484100", "316148410X"),
        ("9791090636071", "9791090636071", None),
        ("3161484101", None, None),
        ("9783161484101", None, None),
        ("978316148410X", None, None),
        ("306406152", None, None),
        ("", None, None),
    ],
)
def test_only_a_valid_number_is_converted(number, thirteen, ten):
    assert (to_isbn13(number), to_isbn10(number)) == (thirteen, ten)
