import csv
import gzip
import re
import unicodedata
from pathlib import Path

import pyoxigraph
import pytest

from enrich import Catalog, link
from enrich.identifiers import GND, is_valid_gnd, is_valid_ppn
from tests.support import enrich

DEMO = Path(__file__).parents[2] / "demo"
# Where the reference data names the places and works that its subject list lacks.
OTHER_SOURCES = [
    "gnd/geographic-area-code.rdf",
    "../cases/ark/gnd.ttl",
    "../cases/geo/swd.pica3",
    "marc/culturegraph_metafacture-cluster/sampleBVB.mrc",
    "marc/hbz_limetrans/alma.xml.gz",
    "marc/hbz_lobid-resources/alma/990226763120206441.xml",
    "marc/hbz_lobid-resources/alma/99370694196806441.xml",
    "marc/ubtue_ub_tools/ixtheo-ubuntu/auth.mrc",
    "marc/ubtue_ub_tools/krimdok-ubuntu/biblio.mrc",
    "marc/deutsche-nationalbibliothek_marc21-rs/DUMP.mrc.gz",
]


def read(path):
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode("utf-8", "replace")


def composed(text):
    return unicodedata.normalize("NFC", text)


def stand_together(number, name, text):
    return any(
        name in composed(text[max(0, hit.start() - 600) : hit.end() + 150])
        for hit in re.finditer(re.escape(number), text)
    )


@pytest.fixture(scope="module")
def names():
    return {
        triple.subject.value.removeprefix(GND): triple.object.value
        for triple in pyoxigraph.parse(path=DEMO / "gnd.ttl")
        if "#preferredName" in triple.predicate.value
    }


def test_every_heading_has_an_authority_record_of_its_name(names):
    tree = re.findall(r"^590 (?:!\w+!)?(.*) ; ID: gnd/([\dX-]+)", read(DEMO / "tree.pica3"), re.M)
    pica = re.findall(r"\$7gnd/([\dX-]+)\$a(.*)", read(DEMO / "titles.pp"))
    mab = re.findall("\x1e902.  (\\S+) +([^\x1e]+)", read(DEMO / "titles.mab"))
    assert tree and pica and mab
    assert {(number, name) for name, number in tree} | {*pica, *mab} <= names.items()
    assert set(re.findall(r"gnd:([\dX-]+)", read(DEMO / "gnd.ttl"))) == names.keys()
    assert all(map(is_valid_gnd, names))


def test_every_gnd_number_has_its_name_in_the_reference_data(names, shared_data):
    labels = read(shared_data / "gnd/subject-labels.nt.gz")
    subjects = dict(re.findall(r'gnd/([\dX-]+)> \S+ "(.*)"', labels))
    listed = names.keys() & subjects.keys()
    assert {n: names[n] for n in listed} == {n: composed(subjects[n]) for n in listed}
    unconfirmed = {n: name for n, name in names.items() if n not in listed}
    for source in OTHER_SOURCES:
        text = read(shared_data / source)
        unconfirmed = {
            n: name for n, name in unconfirmed.items() if not stand_together(n, name, text)
        }
    assert unconfirmed == {}


def test_bk_classes_link_to_their_real_records(shared_data):
    real = set(map(tuple, csv.reader(read(shared_data / "trees/bk2ppn.csv").splitlines())))
    used = set(re.findall(r"^753 \$a([\d.]+)!(\w+)!", read(DEMO / "tree.pica3"), re.M))
    assert used and used <= real


def test_record_numbers_are_valid_and_distinct():
    ppns = re.findall(r"^797 (.*)", read(DEMO / "tree.pica3"), re.M)
    ppns += re.findall(r"^[02]03@\S* \$0(.*)", read(DEMO / "titles.pp"), re.M)
    ppns += re.findall(r"^.{24}001 (\w+)", read(DEMO / "titles.mab"), re.M)
    assert len(set(ppns)) == len(ppns) > 400
    assert all(map(is_valid_ppn, ppns))


def test_mab_leaders_give_the_length_in_bytes():
    records = (DEMO / "titles.mab").read_bytes().removesuffix(b"\n").split(b"\n")
    assert [int(record[:5]) for record in records] == [len(record) for record in records]


def test_the_demo_shows_part_headings_and_a_branch_to_link(tmp_path):
    assert "enrich link ark" in enrich("demo", "--no-serve", "--catalog", tmp_path / "demo").output
    with Catalog(tmp_path / "demo") as catalog:
        subjects = [each for title in catalog.titles() for each in title.enrichment.subjects]
    assert {each.label for each in subjects if each.confirmed_by} == {
        "Lava",
        "Wasserhaltung",
    }
    branch = [p for p in link(tmp_path / "demo", "ark").positions if p.notation.startswith("Ok ")]
    assert {each.sure for position in branch for each in position.proposals} == {True, False}
