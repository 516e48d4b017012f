"""Stores a catalog in the current format, with what it answers, for later releases to open.

Run it once for each new format version: python -m tests.catalog.formats.keep
"""

import contextlib
import json
import shutil
import sqlite3
import tarfile
import tempfile
from pathlib import Path

from enrich.catalog.database import FORMAT_VERSION
from tests.support import ARK, enrich, pica_title, written

ACCOUNT = ("editor", "an invented password")
OWN_RECORDS = (
    pica_title("1", "045R $aPD 351", title="Die Burgen in Bayern")
    + pica_title("2", "045R $aPE 100", mark="Zz 1")
    + pica_title("3", mark="Sg 3041")
)
CONCORDANCE = "fromNotation;toNotation;type\nPD 351;86.18;exact\nPE 100;86.20;\nPE 100;86.22;\n"

CHANGES = [
    ["run", "titles.pica3", "gnd.ttl", "own.pp", "rvk_bk.csv", "--tree", "ark=tree.pica3"],
    ["run", "titles.seq", "swd.pica3", "--tree", "konstanz=faults.csv"],
    ["thesaurus", "add", "own", "Sakralbau", "--gnd", "4002851-3"],
    ["thesaurus", "link", "own", "Sakralbau", "2"],
    ["derive", "--concordances", "--areas"],
    ["edit", "--title", "421599901", "--reject-heading", "4030702-5"],
    ["edit", "ark", "--new", "--range", "Sg 3041 - Sg 3099", "--label", "Klosterkirchen"],
    ["deliver", "--to", "pica-patch", "-o", "delivered.pp"],
    ["edit", "ark", "57193644X", "--add-heading", "4002851-3"],
]
QUESTIONS = [
    ["export", "--to", "jsonl"],
    ["export", "--to", "jsonl", "--since", "2"],
    ["search", "frauenkirche", "--json"],
    ["search", "lcd:XA-DE", "--json"],
    ["browse", "title", "--json"],
    ["query", "SELECT * { ?s ?p ?o } ORDER BY ?s ?p ?o", "--json"],
    ["history", "--json"],
    ["thesaurus", "titles", "own", "term", "Sakralbau", "--json"],
    ["derive", "--json"],
    ["user", "list", "--json"],
]


def answer(question, catalog):
    result = enrich(*question, "--catalog", catalog)
    assert result.exit_code == 0, (question, result.stderr)
    if "jsonl" in question:
        return [json.loads(line) for line in result.stdout.splitlines()]
    return json.loads(result.stdout)


def make_catalog():
    for case in ("ark", "geo", "konstanz"):
        shutil.copytree(ARK.with_name(case), ".", dirs_exist_ok=True)
    written(Path("own.pp"), OWN_RECORDS)
    written(Path("rvk_bk.csv"), CONCORDANCE)
    for change in CHANGES:
        result = enrich(*change, "--catalog", "made")
        assert result.exit_code == 0, (change, result.stderr)
    name, password = ACCOUNT
    assert enrich("user", "add", name, "--catalog", "made", input=password).exit_code == 0
    assert enrich("backup", "catalog", "--catalog", "made").exit_code == 0


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def main():
    target = Path(__file__).with_name(f"{FORMAT_VERSION}.tar.xz")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        make_catalog()
        answers = [[question, answer(question, "made")] for question in QUESTIONS]
        written(Path("answers.json"), json.dumps(answers))
        with contextlib.closing(sqlite3.connect("catalog/catalog.sqlite")) as db:
            db.execute("VACUUM")
        with tarfile.open(target, "x:xz") as archive:
            for name in ("catalog", "answers.json"):
                archive.add(name, filter=anonymous)


if __name__ == "__main__":
    main()
