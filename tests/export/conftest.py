import io
import itertools
from collections import Counter

import pytest

from enrich import Catalog, TreeFile, export_titles, run
from enrich.mapping.names import name_key

# Places every title by the last digit of its identifier, so that any record gains something.
PROFILE = """
mark = "TEST"
[placing]
pattern = '(?!no-id).*(?P<notation>[0-9])[^0-9]*'
[fields]
pica = ["003@ $0", "006X $0 if $v=catalog-enrich"]
mab = ["001 $a"]
marc = ["001"]
"""
TREE = """797 500000018
005 Trv
009 001
153 0 – 9
453 Alles
590 !104704861!Deutschland ; ID: gnd/4011882-4
590 Nur Text
""" + "".join(
    f"""
797 60000000{digit}
005 Trv
009 001.00{digit}
153 {digit}
453 Ziffer {digit}
590 !106325248!$PFriedrich$nII.$IPreußen, König ; ID: gnd/118535749
753 $a15.46!181569698!15.46 ; Brandenburg
995 vt
"""
    for digit in range(10)
)


class Library:
    """A catalog, and the way of its records out and in again."""

    def __init__(self, folder, trees):
        self.folder, self.trees, self.path = folder, trees, folder / "catalog"
        self.warnings = []
        self._numbers = itertools.count()

    def load(self, *sources):
        files = [self._file(each) if isinstance(each, str | bytes) else each for each in sources]
        return run(self.path, files, self.trees, workers=1)

    def export(self, to, **options):
        output, self.warnings = io.BytesIO(), []
        with Catalog(self.path) as catalog:
            export_titles(catalog, to, output, warn=self.warnings.append, **options)
        return output.getvalue()

    def lines(self, to, **options):
        text = self.export(to, **options).decode()
        if to == "mab2":
            text = text.replace("\x1e", "\n").replace("\x1f", "$").replace("\x1d", "")
        return text.splitlines()

    def titles(self):
        with Catalog(self.path) as catalog:
            return {title.id: title for title in catalog.titles()}

    def assert_round_trip(self, to, **options):
        first = self.export(to, **options)
        warnings = self.warnings
        report = self.load(first)
        assert (report.changed, report.rejected) == (0, 0)
        assert self.export(to, **options) == first
        self.warnings = warnings

    def assert_nothing_lost(self, to):
        """In a new catalog that has the same trees, and so takes the marked fields for theirs."""
        other = Library(self.folder / to, self.trees)
        assert other.load(self.export(to)).rejected == 0
        before, after = self.titles(), other.titles()
        assert list(after) == list(before)
        for identifier, title in before.items():
            old, new = essentials(title), essentials(after[identifier])
            if to != "marcxml" and len(old["chains"]) > 10:
                limit = f"{identifier}: {to.upper()} has 10 chains"
                assert any(limit in each for each in self.warnings)
                del old["chains"], new["chains"]
            elif to == "mab2" and any(len(chain) > 10 for chain in old["chains"]):
                assert any(f"{identifier}: a MAB2 chain has 10" in each for each in self.warnings)
                old["chains"] = sorted(chain[:10] for chain in old["chains"])
            assert new == old

    def _file(self, data):
        self.folder.mkdir(exist_ok=True)
        path = self.folder / f"file-{next(self._numbers)}"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path


def essentials(title):
    description, enrichment = title.description, title.enrichment
    named = [each.gnd or name_key(each.label or each.ppn) for each in enrichment.subjects]
    return {
        "id": title.id,
        # MARC's closing punctuation cannot be told from a title's own.
        "title": (description.title or "").rstrip(" /:;=,"),
        "year": description.year,
        "parent": enrichment.parent,
        "properties": {
            name: {*map(name_key, values)} for name, values in description.values.items()
        }
        | {"parent_title": None},
        "agents": {each.gnd or name_key(each.label) for each in enrichment.agents},
        "marks": Counter(copy.mark for copy in description.copies if copy.mark),
        "subjects": set(zip(named, (each.source for each in enrichment.subjects), strict=True)),
        # On tape, two fields with one number in a row are one heading.
        "chains": sorted(
            [named[place] for place, _ in itertools.groupby(chain)] for chain in enrichment.chains
        ),
        "classes": {(c.scheme, c.notation or c.ppn, c.uri, c.source) for c in enrichment.classes},
        "positions": set(title.positions),
    }


@pytest.fixture(scope="session")
def ark_tree(cases):
    return TreeFile("ark", cases / "ark" / "tree.pica3")


@pytest.fixture(scope="session")
def digit_tree(tmp_path_factory):
    folder = tmp_path_factory.mktemp("digits")
    (folder / "digits.toml").write_text(PROFILE)
    (folder / "tree.pica3").write_text(TREE, encoding="utf-8")
    return TreeFile(str(folder / "digits.toml"), folder / "tree.pica3")


@pytest.fixture
def library(tmp_path, ark_tree):
    return Library(tmp_path, [ark_tree])
