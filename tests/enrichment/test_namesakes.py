import pytest

from enrich import TreeFile, run
from enrich.mapping.life_dates import dates_differ
from tests.support import enrich, pica_title, titles, written

# The persons and their numbers are made up.
NUMBER = "1900000016"
GNDO = "https://d-nb.info/standards/elementset/gnd#"


def marc(kind, *fields):
    text = ""
    for field in fields:
        tag, *subfields = field.split("$")
        text += f'<datafield tag="{tag}" ind1=" " ind2=" ">'
        text += "".join(f'<subfield code="{s[0]}">{s[1:]}</subfield>' for s in subfields)
        text += "</datafield>"
    return (
        f'<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000n{kind} a2200000 c 4500'
        f'</leader><controlfield tag="001">1</controlfield>{text}</record>'
    )


AUTHORITIES = {
    "ttl": f"<https://d-nb.info/gnd/{NUMBER}> a <{GNDO}DifferentiatedPerson> ; "
    f'<{GNDO}dateOfDeath> "1777-03-02" ; <{GNDO}dateOfBirth> "1701" ; '
    f'<{GNDO}preferredNameForThePerson> "Muster, Hans" .\n',
    "pp": f"002@ $0Tp1\n003@ $0{NUMBER}\n007K $agnd$0{NUMBER}\n028A $dHans$aMuster\n"
    "060R $a1701$b1777$4datl\n\n",
    "xml": marc("z ", f"035$a(DE-588){NUMBER}", "100$aMuster, Hans", "548$a1701-1777$4datl"),
    "mab": f"### 00000nM2.01200024      p\n001 7\n028b{NUMBER}\n800 Muster, Hans\n"
    "814a1701-1777\n\n",
}
HEADINGS = [
    "044K $Sp$dHans$aMuster$E{0}$G{1}",
    "044K $Sp$dHans$aMuster$h{0}-{1}",
    "044K $8Muster, Hans *{0}-{1}*",
    "044K $aMuster, Hans <{0}-{1}>",
]


@pytest.mark.parametrize("suffix", AUTHORITIES)
def test_a_link_by_name_needs_the_dates_to_agree(suffix, tmp_path):
    records = "".join(
        pica_title(f"{born}-{number}", field.format(born, born + 76))
        for number, field in enumerate(HEADINGS)
        for born in (1701, 1901)
    )
    files = [
        written(tmp_path / "t.pp", records),
        written(tmp_path / f"a.{suffix}", AUTHORITIES[suffix]),
    ]
    run(tmp_path / "catalog", files)
    found = {id: title["subjects"][0]["gnd"] for id, title in titles(tmp_path / "catalog").items()}
    assert len(found) == 8
    assert found == {id: NUMBER if id.startswith("1701") else None for id in found}


def test_a_namesake_in_the_record_keeps_no_person_out_and_both_have_dates_in_marc(tmp_path):
    record = marc("am", "245$aBriefe", "600$aMuster, Hans$d1901-1977$2gnd", "852$hA 1")
    files = [written(tmp_path / "t.xml", record), written(tmp_path / "a.ttl", AUTHORITIES["ttl"])]
    tree = written(tmp_path / "tree.csv", f"notation,label,GND\nA 1,Muster,{NUMBER}\n")
    run(tmp_path / "catalog", files, [TreeFile("generic", tree)])
    labels = [each["label"] for each in titles(tmp_path / "catalog")["1"]["subjects"]]
    assert labels == ["Muster, Hans, 1901-1977", "Muster, Hans"]
    exported = enrich("export", "--to", "marcxml", "--catalog", tmp_path / "catalog").stdout
    assert exported.count('code="d">1701-1777<') == exported.count('code="d">1901-1977<') == 1


def test_versions_of_a_work_stay_apart(tmp_path):
    record = marc("am", "245$aFilme", "630$aBen Hur$f1925$2gnd", "630$aBen Hur$f1959$2gnd")
    work = f"002@ $0Tu1\n003@ $0{NUMBER}\n007K $agnd$0{NUMBER}\n022A $aBen Hur$f1959\n\n"
    run(tmp_path / "c", [written(tmp_path / "t.xml", record), written(tmp_path / "a.pp", work)])
    found = [(each["label"], each["gnd"]) for each in titles(tmp_path / "c")["1"]["subjects"]]
    assert found == [("Ben Hur (1925)", None), ("Ben Hur (1959)", NUMBER)]


@pytest.mark.parametrize(
    ("other", "differs"),
    [
        ("1749-", False),
        ("28.08.1749-22.03.1832", False),
        ("d. 1832", False),
        ("fl. 1790-1800", False),
        ("18. Jh.", False),
        ("1749-1833", True),
        ("1901-", True),
        ("-1700", True),
        ("14. Jh.", True),
    ],
)
def test_dates_are_compared_by_their_years(other, differs):
    assert dates_differ("1749-1832", other) == dates_differ(other, "1749-1832") == differs


def test_a_wrong_check_digit_is_reported_with_its_place(tmp_path):
    records = pica_title("1", "044K $7gnd/4043582-9") + pica_title("2", "044K $7gnd/4043582-8")
    done = enrich("run", written(tmp_path / "t.pp", records), "--catalog", tmp_path / "catalog")
    assert "t.pp, record 2: the GND number 4043582-8 has a wrong check digit" in done.stderr
    assert "4043582-9" not in done.stderr
