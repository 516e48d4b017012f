import json

import pytest

from enrich.catalog import Catalog
from tests.derive.made_up import load

URI, TEXT = "https://d-nb.info/gnd/4009104-1", "Ein befestigter Wohnsitz"
GNDO = "https://d-nb.info/standards/elementset/gnd#"


def marc(tag, code):
    return f"""<record xmlns="http://www.loc.gov/MARC21/slim">
    <leader>00000nz  a2200000nc 4500</leader><controlfield tag="001">040091040</controlfield>
    <datafield tag="035" ind1=" " ind2=" "><subfield code="a">(DE-588)4009104-1</subfield>
    </datafield>
    <datafield tag="150" ind1=" " ind2=" "><subfield code="a">Burg</subfield></datafield>
    <datafield tag="{tag}" ind1=" " ind2=" "><subfield code="{code}">{TEXT}</subfield></datafield>
    </record>"""


FILES = {
    "gnd.ttl": f'<{URI}> a <{GNDO}SubjectHeading> ; <{GNDO}definition> "{TEXT}"@de ; '
    f'<{GNDO}biographicalOrHistoricalInformation> "Seit 900" .',
    "gnd.jsonl": json.dumps({"id": URI, "preferredName": "Burg", "definition": [TEXT]}),
    "gnd.pp": f"002@ $0Ts1\n003@ $0040091040\n007K $agnd$04009104-1\n041A $aBurg\n050H $a{TEXT}\n",
    "677.xml": marc("677", "a"),
    "678.xml": marc("678", "b"),
    "680.xml": marc("680", "i"),
}


@pytest.mark.parametrize("name", FILES)
def test_an_authority_record_keeps_its_definition(tmp_path, name):
    with Catalog(load(tmp_path, files={name: FILES[name]})) as catalog:
        assert catalog.authorities.described("4009104-1")[0].definition == TEXT
