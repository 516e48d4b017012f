import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pymarc
import pytest

from enrich import ChangePosition, RemovalsError, TreeFile, deliver, derive, edit, run
from enrich.server.app import create_app
from tests.conftest import ROOT
from tests.delivery.union_catalog import UnionCatalog, parsed, subfields
from tests.support import ARK, enrich, enrich_json, pica_title, run_ark, written

FORMATS = ["pica-patch", "pica", "marc", "marcxml", "mab2"]
TREE = TreeFile("ark", ARK / "tree.pica3")
MORE = ChangePosition("ark", "57193644X", add_headings=["4002851-3"])


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("deliver") / "catalog"
    run_ark(path, workers=1)
    return path


@pytest.fixture
def catalog(original, tmp_path):
    return shutil.copytree(original, tmp_path / "catalog")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.mark.parametrize("to", FORMATS)
def test_nothing_is_sent_twice_and_a_delivery_can_be_repeated(catalog, out, to):
    options = ["--to", to, "-o", out, "--catalog", catalog]
    assert enrich_json("deliver", *options, "--dry-run")["titles"] == 9
    assert not out.exists()
    first, sent = enrich_json("deliver", *options), out.read_bytes()
    assert (first["number"], first["titles"], first["added"], first["removed"]) == (1, 9, 45, 0)
    assert enrich("deliver", *options).stdout == "Nothing to send.\n"
    assert out.read_bytes() == b""
    edit(catalog, MORE)
    second = enrich_json("deliver", *options)
    assert (second["number"], second["added"], second["removed"]) == (2, second["titles"], 0)
    assert (b"$9100000037" if to == "pica-patch" else b"4002851-3") in out.read_bytes()
    assert enrich("deliver", *options, "--again", 1).exit_code == 0
    assert out.read_bytes() == sent


@pytest.mark.parametrize("to", FORMATS[1:])
def test_records_that_come_back_are_not_sent_again_but_lose_a_removed_tree(catalog, out, to):
    deliver(catalog, to, out)
    run(catalog, [out], workers=1)
    assert deliver(catalog, to, out).titles == 0
    run(catalog, remove_trees=["ark"])
    assert deliver(catalog, to, out, allow_removals=True).removed == 45
    assert b"ARK" not in out.read_bytes()


def test_many_removals_are_refused_with_examples(catalog, out):
    deliver(catalog, "pica-patch", out)
    sent = out.read_bytes()
    run(catalog, remove_trees=["ark"])
    with pytest.raises(RemovalsError, match=r"remove 45 fields.*421599901 loses.*--allow-removals"):
        deliver(catalog, "pica-patch", out)
    assert out.read_bytes() == sent
    assert enrich("undo", 2, "--catalog", catalog).exit_code == 0
    assert deliver(catalog, "pica-patch", out).titles == 0


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--to", "pica"], 2, "name the file"),
        (["-o", "{out}"], 2, "name the format"),
        (["--to", "pica", "-o", "{catalog}/catalog.sqlite"], 1, "inside the catalog"),
        (["--to", "pica", "-o", "{out}/missing/file"], 1, "no folder"),
        (["--again", "1", "-o", "{out}"], 1, "no delivery 1; none was made"),
        (["--to", "pica", "--sent-until", "9"], 1, "no entry 9"),
        (["--to", "pica", "-o", "/dev/full"], 1, "/dev/full"),
    ],
)
def test_a_refusal_sends_nothing(catalog, out, arguments, status, message):
    if "/dev/full" in arguments and not Path("/dev/full").exists():
        pytest.skip("there is no /dev/full")
    arguments = [each.format(out=out, catalog=catalog) for each in arguments]
    done = enrich("deliver", *arguments, "--catalog", catalog)
    assert (done.exit_code, message in done.stderr) == (status, True), done.stderr
    assert deliver(catalog, "pica", out).titles == 9


KILLED = """
import os, shutil, signal, sys
from enrich import deliver
from enrich.delivery import run

def attempt(moment, seen=set()):
    def trace(frame, event, _):
        if event == "line" and (frame.f_code, frame.f_lineno) not in seen:
            seen.add((frame.f_code, frame.f_lineno))
            if len(seen) == moment:
                os.kill(os.getpid(), signal.SIGKILL)
        return trace if frame.f_code.co_name in ("_send", "_draft_of", "checkpoint") else None
    sys.settrace(trace)
    deliver(f"catalog-{moment}", "pica-patch", f"out-{moment}")

deliver("catalog", "pica-patch", dry_run=True)
for moment in range(1, 99):
    shutil.copytree("catalog", f"catalog-{moment}")
    if not (child := os.fork()):
        attempt(moment)
        os._exit(0)
    if not os.waitpid(child, 0)[1]:
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_killed_delivery_counts_exactly_if_its_file_is_there(catalog, tmp_path):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", KILLED], cwd=tmp_path, env=environment, check=True)
    endings = []
    for copy in tmp_path.glob("catalog-*"):
        is_there = copy.with_name(copy.name.replace("catalog", "out")).exists()
        endings.append((is_there, deliver(copy, "pica-patch", tmp_path / "next").titles))
    assert set(endings) == {(True, 0), (False, 9)}
    assert endings.count((True, 0)) > 2


def test_the_status_page_lists_deliveries_and_what_waits(catalog, out):
    client = create_app(catalog).test_client()
    assert "Nothing has been delivered yet." in client.get("/status").text
    deliver(catalog, "pica-patch", out)
    assert "Nothing is waiting" in client.get("/status").text
    changed = edit(catalog, MORE).report.changed
    page = client.get("/status").text
    assert f"{changed} titles are waiting" in page
    assert re.search(r"pica-patch</td>\s*<td[^>]*>9</td>\s*<td[^>]*>45<", page)
    assert str(out) not in page


def test_what_the_last_release_sent_is_removed_as_it_was_sent(tmp_path, out):
    with tarfile.open(ROOT / "tests" / "catalog" / "formats" / "1.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    catalog = tmp_path / "catalog"
    run(catalog, workers=1)
    patch = enrich("export", "--to", "pica-patch", "--since", 8, "--catalog", catalog).stdout
    assert "- 045Q/01 $a86.18$AENRICH-CONCORDANCE\n+ 045Q/01 $a86.18$kmaschinell" in patch
    assert "- 044K $9104704861$AARK\n+ 044K/01 $9106383221$AARK" in patch
    assert "421599901" not in patch
    assert deliver(catalog, "pica-patch", sent_until=8).added > 45
    deliver(catalog, "pica-patch", out)
    assert out.read_text() == patch


def test_every_added_field_is_in_the_k10plus_schema(shared_data, tmp_path, out):
    schema = json.loads((shared_data / "schemas" / "avram-k10plus-title.json").read_text())
    allowed = {}
    for name, field in schema["fields"].items():
        tag, _, span = name.partition("/")
        first, _, last = (span or "00").partition("-")
        for number in range(int(first), int(last or first) + 1) if first.isdigit() else ():
            allowed[tag, f"{number:02}" if number else ""] = field.get("subfields", {}).keys()
    catalog, demo = tmp_path / "catalog", ROOT / "demo"
    marc = sorted((shared_data / "marc" / "hbz_lobid-resources" / "alma").glob("*.xml"))[:40]
    table = written(tmp_path / "rvk_bk.csv", "fromNotation;toNotation;type\nPD 351;86.18;exact\n")
    own = written(tmp_path / "own.pp", pica_title("1", "045R $aPD 351"))
    files = [demo / "titles.mab", *marc, table, own]
    run(catalog, files, [TreeFile("ark", demo / "tree.pica3")], workers=1)
    derive(catalog, concordances=True)
    deliver(catalog, "pica-patch", out)
    whole = enrich("export", "--to", "pica", "--catalog", catalog).stdout
    lines = [*out.read_text().splitlines(), *(f"  {line}" for line in whole.splitlines())]
    fields = {parsed(line)[0][1] for line in lines if line[2:3] == "0"}
    assert {"044K", "044L", "045Q", "045X", "006X"} <= {tag for tag, _, _ in fields}
    for tag, occurrence, content in fields:
        assert {code for code, _ in subfields(content)} <= allowed[tag, occurrence], (tag, content)


@pytest.mark.parametrize(
    ("file", "count"),
    [("qa-catalogue/picaplus-sample.txt", 8), ("qa-catalogue-kxp/kxp-title-noexp-sample.dat", 6)],
)
def test_real_records_keep_their_ark_fields(shared_data, tmp_path, out, file, count):
    catalog = tmp_path / "catalog"
    run(catalog, [shared_data / "pica" / file], [TREE], workers=1)
    assert deliver(catalog, "pica-patch", out).removed == 0
    assert "\n- " not in enrich("export", "--to", "pica-patch", "--catalog", catalog).stdout
    whole = enrich("export", "--to", "pica", "--catalog", catalog).stdout
    assert sum("$AARK" in record for record in whole.split("\n\n")) >= count


def test_the_nightly_script_of_the_manual(catalog, tmp_path):
    page = (ROOT / "docs" / "operations.md").read_text(encoding="utf-8")
    script = re.search(r"```sh\n(#!/bin/sh.*?)```", page, re.DOTALL)[1]
    written(tmp_path / "night.sh", script.replace("/srv/enrich", str(tmp_path)))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    library = UnionCatalog()
    library.add("1", "209A/01 $aSg 3024$x00")

    def night():
        before = set(tmp_path.glob("outgoing/*"))
        environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}
        subprocess.run(["sh", tmp_path / "night.sh"], env=environment, check=True)
        return [file.read_bytes() for file in set(tmp_path.glob("outgoing/*")) - before]

    (first,) = night()
    assert first.count(b"003@") == 9
    written(tmp_path / "incoming" / "new.pp", library.dump(["1"]))
    (second,) = night()
    library.apply(second)
    assert library.marked("1")
    assert night() == []


def test_the_hbz_titles_go_from_their_files_to_other_programs(shared_data, program, tmp_path, out):
    catalog = tmp_path / "catalog"
    archive = shared_data / "mab/hbz_lobid-resources/aleph-2023/hbz01XmlClobs.tar.bz2"
    run(catalog, [archive], [TreeFile("nwbib", shared_data / "trees/nwbib.ttl")], workers=1)
    assert deliver(catalog, "mab2", out).titles == 39
    catmandu = [program("catmandu"), "convert", "MAB2", "--type", "RAW", "to", "JSON"]
    done = subprocess.run(catmandu, input=out.read_bytes(), capture_output=True, check=True)
    assert len(json.loads(done.stdout)) == 39
    assert deliver(catalog, "marc", out).titles == 39
    done = subprocess.run([program("yaz-marcdump"), out], capture_output=True, check=True)
    assert (done.stdout.count(b"\n001 "), done.stderr) == (39, b"")
    assert all(record.get_fields("883") for record in pymarc.MARCReader(out.read_bytes()))
