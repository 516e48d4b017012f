from pathlib import Path

import pytest

from enrich import Catalog, TreeFile, run
from enrich.trees import profile

FORMER_ARK = Path(profile.__file__).with_name("former") / "ark.toml"
TREE = "797 p1\n005 Trv\n009 001\n153 Uq 1 - Uq 99\n453 Kolonien\n995 vt\n"


def load(folder, titles, profile="ark", **options):
    (folder / "tree").write_text(TREE)
    (folder / "titles").write_text(titles)
    run(folder / "c", [folder / "titles"], [TreeFile(str(profile), folder / "tree")], **options)


def is_placed(folder, id="t"):
    with Catalog(folder / "c") as catalog:
        return any(each.placed for each in catalog.title(id).enrichment.placements)


def title(*fields, id="t"):
    return "\n".join(["002@ $0Aau", f"003@ $0{id}", f"021A $aBuch {id}", *fields, "\n"])


@pytest.mark.parametrize("is_own", [False, True])
def test_the_next_run_corrects_a_shipped_profile_only(tmp_path, is_own):
    text = FORMER_ARK.read_text()
    (tmp_path / "ark.toml").write_text(text.replace('"ARK"', '"OURS"') if is_own else text)
    book = title("101@ $a23", "209A/01 $aUq 5 R$x00")
    load(tmp_path, book, tmp_path / "ark.toml", owner="23")
    assert not is_placed(tmp_path)
    run(tmp_path / "c", [], [])
    assert is_placed(tmp_path) != is_own


def test_whose_copy_it_is_and_which_field_has_its_mark(tmp_path):
    cases = [
        (["209A/01 $aUq 5$x00"], True),
        (["209A/01 $b206$aUq 5$x00"], False),
        (["209A/01 $B24$aUq 5$x00"], False),
        (["209A/01 $b0001$aUq 5$x00"], True),
        (["101@ $a11", "209A/01 $b206$aUq 5$x00"], True),
        (["209A/01 $aUq 5$x03"], True),
        (["209A/01 $a1 A 1$x00", "209A/01 $aUq 5$x03"], False),
        (["209A/01 $aUq 5$x03", "209A/01 $a1 A 1$x00"], False),
        (["209A/01 $a1 A 1$x00", "209A/02 $aUq 5$x03"], True),
    ]
    load(tmp_path, "".join(title(*fields, id=f"t{n}") for n, (fields, _) in enumerate(cases)))
    assert [(fields, is_placed(tmp_path, f"t{n}")) for n, (fields, _) in enumerate(cases)] == cases


@pytest.mark.parametrize("line", ["{}/1#!Mag!Uq 5 @ u", "{}$j1$fMag$aUq 5$du"])
def test_a_pica3_copy_names_its_library(tmp_path, line):
    record = "0100 {0}\n0500 Aau\n4000 Buch {0}\n7001 x\n7100 " + line.format("{0}") + "\n\n"
    load(tmp_path, record.format("1") + record.format("206"))
    assert [is_placed(tmp_path, "1"), is_placed(tmp_path, "206")] == [True, False]
