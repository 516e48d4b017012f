import io
import shutil
import subprocess

import pymarc
import pytest

from enrich import Catalog, export_titles, run
from enrich.errors import RecordError
from enrich.export.marc_names import split_name
from enrich.records import Field, Record
from enrich.records.iso2709 import iso2709_losses, write_iso2709
from enrich.resources import resource
from tests.export.test_mab_marc import marc

KNOWN = {("Hessen", "place"), ("Goethe, Johann Wolfgang von", "person")}
PLACED = marc("24500 L $$aJugend", "852   L $$hSv 3536")


def records(library):
    return list(pymarc.MARCReader(library.export("marc")))


def spelled(subfields):
    return "".join(f"${code}{value}" for code, value in subfields)


@pytest.mark.parametrize(
    ("kind", "label", "expected"),
    [
        ("person", "Friedrich II., Preußen, König", "000$aFriedrich$bII.$cPreußen, König"),
        ("person", "Luise, Preußen, Königin", "000$aLuise$cPreußen, Königin"),
        ("person", "Franz, von Assisi, Heiliger", "000$aFranz$cvon Assisi, Heiliger"),
        ("person", "Homerus", "000$aHomerus"),
        ("person", "Malcolm X.", "000$aMalcolm X."),
        ("person", "Lenin, Vladimir I.", "001$aLenin, Vladimir I."),
        ("person", "Moltke, Helmuth von, Graf", "001$aMoltke, Helmuth von$cGraf"),
        ("person", "Fugger, Familie", "003$aFugger$cFamilie"),
        ("body", "Hessen. Landtag", "101$aHessen$bLandtag"),
        ("body", "Museum (Trier). Bibliothek", "102$aMuseum$gTrier$bBibliothek"),
        ("body", "Gebr. Mann Verlag", "102$aGebr. Mann Verlag"),
        ("body", "Königl. Bibliothek", "102$aKönigl. Bibliothek"),
        ("event", "Filmtage (13. : 1979 : Hof)", "112$aFilmtage$n13.$d1979$cHof"),
        ("event", "Synode (598 : Huesca)", "112$aSynode$d598$cHuesca"),
        ("work", "Bibel. Samuel 2. 24,1-10", "300$aBibel$pSamuel$n2.$n24,1-10"),
        ("work", "Goethe, Johann Wolfgang von. Faust", "001$aGoethe, Johann Wolfgang von$tFaust"),
        ("work", "Liebe, Leben. Roman", "300$aLiebe, Leben. Roman"),
    ],
)
def test_names_are_split_where_that_is_safe(kind, label, expected):
    name = split_name(label, kind, True, lambda *named: named in KNOWN)
    assert name.ending + name.indicator + spelled(name.parts) == expected


def test_an_added_person_has_parts_and_a_valid_883(library, cases, tmp_path):
    own = tmp_path / "mappings"
    own.mkdir()
    text = resource("mappings/writing.toml").read_text(encoding="utf-8")
    (own / "writing.toml").write_text(text.replace('agency = ""', 'agency = "DE-1"'), "utf-8")
    run(library.path, trees=library.trees, mappings=own, base_uri="https://library.example/")
    library.load(PLACED, cases / "ark" / "gnd.ttl")
    (record,) = records(library)
    person = record["600"]
    assert person.indicators == ("0", "7")
    assert spelled(person.subfields[1:4]) == "$aFriedrich$bII.$cPreußen, König"
    (note,) = (field for field in record.get_fields("883") if field["8"] == person["8"])
    (position,) = {
        s.position for s in library.titles()["M1"].enrichment.subjects if s.gnd == "118535749"
    }
    assert (
        spelled(note.subfields[1:]) == f"$aARK$qDE-1$uhttps://library.example/trees/ark/{position}"
    )
    library.assert_round_trip("marc")


def test_a_position_in_x_is_still_recognised(library):
    library.load(PLACED)
    fresh = library.export("marc")
    old = ["650 7 L $$81\\p$$aAlt$$2gnd", "8831  L $$81\\p$$aARK$$xark:592970639"]
    library.load(marc("24500 L $$aJugend", old[0], "852   L $$hSv 3536", old[1]))
    assert library.export("marc") == fresh


def test_a_converted_title_has_its_names_in_parts(library):
    king = "$7gnd/118548204$aHeinrich VIII., England, König"
    library.load(f"003@ $0400000016\n021A $aBriefe\n028A {king}\n")
    (record,) = records(library)
    assert record["100"].indicator1 == "0"
    assert spelled(record["100"].subfields[:3]) == "$aHeinrich$bVIII.$cEngland, König"


def test_a_numeral_keeps_its_stop_in_a_punctuated_record(library):
    person = "60004 L $$aHeinrich$$bVIII.$$cEngland, König."
    library.load(marc("24500 L $$aBriefe", person).replace("^c^4500", "^i^4500"))
    (subject,) = library.titles()["M1"].enrichment.subjects
    assert subject.label == "Heinrich VIII., England, König"


@pytest.mark.parametrize(
    ("notes", "cause"),
    [(["ä" * 4998], "field 500 has 10,001 bytes"), (["x" * 9000] * 12, "the record has 108,")],
)
def test_a_record_that_is_too_long_is_left_out_and_named(library, notes, cause):
    long = marc("24500 L $$aLang", *(f"500   L $$a{note}" for note in notes), identifier="L1")
    library.load(long, PLACED)
    assert [record["001"].data for record in records(library)] == ["M1"]
    (warning,) = library.warnings
    assert warning.startswith(f"title L1: it is left out: {cause}")
    with Catalog(library.path) as catalog, pytest.raises(RecordError, match="title L1"):
        export_titles(catalog, "marc", io.BytesIO())


def test_the_longest_record_is_written():
    fields = [Field("500", "  ", "\x1fa" + "x" * size) for size in [9994] * 9 + [9857]]
    data = write_iso2709(Record("marc", fields))
    assert (len(data), data[:5]) == (99_999, b"99999")
    fields[-1] = Field("500", "  ", fields[-1].content + "x")
    with pytest.raises(RecordError, match="100,000 bytes"):
        write_iso2709(Record("marc", fields))


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="needs yaz-marcdump")
def test_yaz_reads_a_record_with_odd_fields(tmp_path):
    fields = [Field("001", "", "M1"), Field("FMT", "", "BK"), Field("9021", "  ", "\x1fax")]
    record = Record("marc", [*fields, Field("245", "ä0", "\x1faA\x1eß")], "00000nam  00")
    (tmp_path / "odd.mrc").write_bytes(data := write_iso2709(record))
    dump = subprocess.run(["yaz-marcdump", tmp_path / "odd.mrc"], capture_output=True, check=True)
    assert dump.stdout.decode().splitlines()[1:4] == ["001 M1", "FMT    $a BK", "245  0 $a A ß"]
    assert [loss.split()[-1] for loss in iso2709_losses(record, data)] == ["FMT", "9021", "245"]
