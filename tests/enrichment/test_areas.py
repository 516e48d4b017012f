import pytest

from enrich.config import Config
from enrich.enrichment.area_names import area_labels
from enrich.enrichment.areas import Areas


@pytest.mark.parametrize(
    ("codes", "areas"),
    [
        (("XA-DE-BW",), ("XA", "XA-DE", "XA-DE-BW")),
        (("XB-CN-54",), ("XB", "XB-CN", "XB-CN-54")),
        (("XD-US-CA", "XT"), ("XD", "XD-US", "XD-US-CA", "XT")),
        (("XA-CH", "XP"), ("XP",)),
    ],
)
def test_a_heading_lies_in_its_codes_and_all_above_them(codes, areas):
    assert Areas(Config()).of_heading(codes)[1] == areas


@pytest.mark.parametrize(
    ("code", "german", "english"),
    [("XA", "Europa", "Europe"), ("XA-PL", "Polen", "Poland"), ("XA-DE-BY", "Bayern", "Bavaria")],
)
def test_codes_have_names_before_the_vocabulary_is_loaded(code, german, english):
    assert area_labels(code) == {"de": german, "en": english}


def test_subdivisions_have_english_names():
    codes = ("XA-DE-SN", "XA-DE-HE", "XA-AT-6", "XA-CH-GE", "XA-CH-BE")
    assert [tuple(area_labels(code).values()) for code in codes] == [
        *(("Sachsen", "Saxony"), ("Hessen", "Hesse"), ("Steiermark", "Styria")),
        *(("Genf", "Geneva"), ("Bern", "Bern")),
    ]
