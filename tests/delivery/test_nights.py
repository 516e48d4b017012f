"""Random nights: the library holds exactly the marked fields that the catalog gives its titles."""

import io
import os
import random
from contextlib import suppress
from unittest import mock

import pytest

from enrich import (
    Catalog,
    ChangePosition,
    ChangeTitle,
    EditError,
    TreeFile,
    Undo,
    deliver,
    derive,
    edit,
    export_titles,
    run,
)
from enrich.catalog.writer import CatalogWriter
from enrich.errors import CatalogError, NotFoundError
from enrich.identifiers import check_character
from tests.delivery.union_catalog import UnionCatalog, subfields
from tests.support import ark_position, titles, written

SEEDS = range(int(os.environ.get("ENRICH_TESTS_NIGHTS", "3")))
GNDS = [f"400000{n}-{check_character(f'400000{n}', hyphenated=True)}" for n in range(5)]
MARKS = ["Aa 1", "Aa 2", "Aa 3", "Zz 1"]
CAME_WITH = "$9199999990$AARK"


def ppn(digits):
    return f"{digits}{check_character(str(digits))}"


class Killed(BaseException):
    pass


class World:
    """A catalog, and a library that is sent its deliveries or its exports with --since."""

    def __init__(self, folder, seed, way):
        self.folder, self.path, self.way = folder, folder / "catalog", way
        self.random = random.Random(seed)
        self.library, self.entry, self.dumps = UnionCatalog(), None, []
        self.links = {gnd: ppn(10000000 + n) for n, gnd in enumerate(GNDS[:4])}
        self.owners = {link: gnd for gnd, link in self.links.items()}
        self.came_with = {}
        self.tree()
        for _ in range(5):
            self.new_title()

    def file(self, name, text):
        return written(self.folder / name, text)

    def tree(self):
        def headings():
            for gnd in self.random.sample(GNDS, self.random.randint(0, 2)):
                link = f"!{self.links[gnd]}!" if gnd in self.links else ""
                yield f"590 {link}Name {gnd[6]} ; ID: gnd/{gnd}"
            yield from ["753 $a15.46!181569698!15.46"] * self.random.randint(0, 1)

        text = ark_position("500000018", "001", "Aa 1 – Aa 9", *headings(), linked=False)
        for n in (1, 2, 3):
            if n == 1 or self.random.random() < 0.8:
                text += ark_position(ppn(60000000 + n), f"001.00{n}", f"Aa {n}", *headings())
        run(self.path, trees=[TreeFile("ark", self.file("tree.pica3", text))], workers=1)

    def corrected_ppn(self):
        gnd = self.random.choice(GNDS[:4])
        self.links[gnd] = ppn(10000000 + len(self.owners))
        self.owners[self.links[gnd]] = gnd
        self.tree()

    def removed_tree(self):
        with suppress(CatalogError):
            run(self.path, remove_trees=["ark"], workers=1)

    def new_title(self):
        number, chance = ppn(40000000 + len(self.library.records)), self.random.random
        fields = ["002@ $0Aau", f"021A $aBand {number}", "045R $aPD 351"][: 2 + (chance() < 0.5)]
        fields += [f"{tag} $aEigenes" for tag in ("044K", "044K/01") if chance() < 0.4]
        self.came_with[number] = chance() < 0.3
        fields += [f"044K/03 {CAME_WITH}"] * self.came_with[number]
        self.library.add(number, *fields, f"209A/01 $a{self.random.choice(MARKS)}$x00")
        self.load(self.library.dump([number]))

    def load(self, text):
        run(self.path, [self.file("titles.pp", text)], workers=1)

    def records_come_back(self):
        some = self.random.sample(list(self.library.records), 3)
        for number in some:
            record = self.library.records[number]
            if self.random.random() < 0.3:
                record[:] = [field for field in record if field[0] != "209A"]
                record.append(("209A", "01", f"$a{self.random.choice(MARKS)}$x00"))
            if self.random.random() < 0.3:
                taken = {field[1] for field in record if field[0] == "044K"}
                free = [n for n in ("", "01", "02", "04", "05") if n not in taken]
                record += [("044K", occurrence, "$aNeu") for occurrence in free[:1]]
        # The dump may be a night old, and so lack the last patch.
        text = self.library.dump(some, expand=self.random.random() < 0.5)
        if self.random.random() < 0.3:
            self.night()
        self.load(text)

    def edit_position(self):
        kind = self.random.choice(["add_headings", "remove_headings", "block_headings"])
        position = self.random.choice(["500000018", ppn(60000001)])
        self.try_edit(ChangePosition("ark", position, **{kind: [self.random.choice(GNDS)]}))

    def edit_title(self):
        number = self.random.choice(list(self.library.records))
        self.try_edit(ChangeTitle(number, reject_headings=[self.random.choice(GNDS)]))

    def undo(self):
        with Catalog(self.path) as catalog:
            last = catalog.history.last_number()
        self.try_edit(Undo(self.random.choice([None, last, last - 1])))

    def try_edit(self, operation):
        with suppress(EditError, NotFoundError):
            edit(self.path, operation)

    def derive(self):
        table = f"fromNotation;toNotation;type\nPD 351;86.{self.random.randint(18, 19)};exact\n"
        run(self.path, [self.file("rvk_bk.csv", table)], workers=1)
        derive(self.path, concordances=True)

    def killed_delivery(self):
        step = self.random.choice(["checkpoint", "commit"])
        real = getattr(CatalogWriter, step)

        def killed(writer):
            if step == "checkpoint":
                real(writer)
            raise Killed

        (file := self.folder / "night.pp").unlink(missing_ok=True)
        with mock.patch.object(CatalogWriter, step, killed), suppress(Killed):
            deliver(self.path, "pica-patch", file, allow_removals=True)
        if self.way == "deliver" and file.exists():
            self.library.apply(file.read_bytes())

    def night(self):
        if self.way == "deliver":
            deliver(self.path, "pica-patch", self.folder / "night.pp", allow_removals=True)
            self.library.apply((self.folder / "night.pp").read_bytes())
        else:
            with Catalog(self.path) as catalog:
                export_titles(catalog, "pica-patch", output := io.BytesIO(), since=self.entry)
                self.entry = catalog.history.last_number()
            self.library.apply(output.getvalue())
        for number, title in titles(self.path).items():
            held = [field for field in self.library.marked(number) if field[2] != CAME_WITH]
            assert sorted(map(self.meaning, held)) == sorted(given(title)), number
            has_it = len(held) < len(self.library.marked(number))
            if title["positions"]:
                assert not has_it
                self.came_with[number] = False
            assert has_it or not self.came_with[number], "an unplaced title keeps it"

    def meaning(self, field):
        values = dict(subfields(field[2]))
        if field[0] == "045Q":
            return values.get("a") or {"181569698": "15.46"}[values["9"]]
        return self.owners[values["9"]] if "9" in values else values["7"].removeprefix("gnd/")


def given(title):
    yield from (each["gnd"] for each in title["subjects"] if each["source"] != "record")
    yield from (each["notation"] for each in title["classes"] if each["source"] != "record")


EVENTS = [
    *(World.tree, World.tree, World.corrected_ppn, World.removed_tree, World.new_title),
    *(World.records_come_back, World.records_come_back, World.edit_position, World.edit_title),
    *(World.undo, World.derive, World.killed_delivery),
]


@pytest.mark.parametrize("way", ["deliver", "since"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_library_holds_what_the_catalog_gives(tmp_path, seed, way):
    world = World(tmp_path, seed, way)
    for _ in range(14):
        for event in world.random.choices(EVENTS, k=world.random.randint(1, 3)):
            event(world)
        world.night()
