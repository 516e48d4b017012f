import pytest

from enrich.config import Config
from enrich.derive.run import derive
from enrich.resources import parse_toml
from tests.derive.made_up import HEIDELBERG, derived, load, record, shown, waiting

# The fields, then the narrowest area that goes onto the title, and the one that waits.
CASES = [
    ({"ddc": ["952.03"]}, "XB-JP", None),
    ({"ddc": ["943.155"]}, "XA-DE-BE", None),
    ({"ddc": ["914.36"]}, "XA-AT", None),
    ({"ddc": ["937"]}, "XT", None),
    ({"ddc": ["956.953"]}, "XB", None),
    ({"ddc": ["349.494"]}, "XA-CH", None),
    ({"ddc": ["599.0994"]}, None, "XE-AU"),
    ({"ddc": ["330.973"]}, None, "XD-US"),
    ({"ddc": ["599.0994"], "title": "Mammals of Australia"}, "XE-AU", None),
    *(({"ddc": [n]}, None, None) for n in ("780.92", "305.0904", "940.53", "658.4094", "809.93")),
    *(({"ddc": [n]}, None, None) for n in ("900", "910", "920", "133.1294215", "436", "990")),
    ({"bk": ["15.56"]}, "XA-DE-BY", None),
    ({"rvk": ["MG 70100"]}, "XD-US", None),
    ({"title": "Die Burgen Sachsen-Anhalts"}, "XA-DE-ST", None),
    ({"title": "Wein in Heidelberg"}, "XA-DE-BW", None),
    ({"title": "Birds of New Mexico"}, "XD-US", None),
    ({"title": "The Guinea Pig"}, None, None),
    ({"title": "Treasure Island"}, None, None),
    ({"title": "Vulkane in Island"}, None, "XA-IS"),
    ({"title": "Bone china"}, None, None),
    ({"title": "Optics$dproceedings of a meeting in Rome, Italy"}, None, None),
    ({"title": "Optics$dRome, Italy, May 1979"}, None, None),
    ({"title": "Reisen in Japan", "gnd": ["4048737-4"]}, None, None),
]


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    records = [record(str(n), **fields) for n, (fields, *_) in enumerate(CASES, 100)]
    catalog = load(tmp_path_factory.mktemp("areas"), records, {"gnd.ttl": HEIDELBERG})
    derive(catalog, areas=True)
    return catalog, derived(catalog), waiting(catalog)


@pytest.mark.parametrize(("id", "case"), list(enumerate(CASES, 100)), ids=str)
def test_areas(result, id, case):
    assert max(result[1].get(str(id), ()), key=len, default=None) == case[1]
    assert [key for title, key in result[2] if title == str(id)] == [f"area:{case[2]}"][
        : bool(case[2])
    ]


def test_inferred_areas_stay_apart(result):
    assert result[1]["101"] == {"XA", "XA-DE", "XA-DE-BE"}
    assert shown(result[0], "101")["areas"] == []


def test_every_code_of_the_tables_is_official(shared_data):
    tables = parse_toml(Config().text("mappings/places.toml"), dict, "places")
    codes = {*tables["names"]["others"]}
    for table in (tables["ddc"]["areas"], tables["bk"], tables["rvk"]):
        codes.update(table.values())
    official = (shared_data / "gnd" / "geographic-area-code.rdf").read_text(encoding="utf-8")
    assert [code for code in codes - {""} if f'#{code}"' not in official] == []
