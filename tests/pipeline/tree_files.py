"""A tree that changes at random, and is written as a new file each time."""

from dataclasses import dataclass, field

from tests.support import ark_position, written

HEADINGS = [
    "590 !100000037!Architektur ; ID: gnd/4002851-3",
    "590 !104731745!Kirche ; ID: gnd/4030702-5",
    "590 !104731745!Kirche ; ID: gnd/4030702-5$N",
    "590 !106383221!Bayern ; ID: gnd/4005044-0",
    "590 Kloster$K",
    "590 Bavaria",
]
CLASSES = [
    "753 $a15.56!181571625!15.56 ; Bayern",
    "753 $a15.56!181571625!15.56 ; Bayern$N",
    "753 $a21.70!106421255!21.70 ; Sakrale Architektur",
]
# These change what the tree says of a concept or class.
RENAMED = [
    "590 !100000037!Baukunst ; ID: gnd/4002851-3",
    "753 $a21.70!106421255!21.70 ; Sakralbau",
]
LABELS = ["Kirchen", "Burgen", "Klöster und Stifte", "Allgemeines"]


@dataclass
class Entry:
    id: str
    path: tuple[int, ...]
    notation: str
    label: str
    fields: list[str] = field(default_factory=list)
    linked: bool = True


class ChangingTree:
    """Is written as ARK records, or for another profile as a list."""

    def __init__(self, rng, profile, notation):
        self._rng, self._profile, self._notation = rng, profile, notation
        self._entries, self._made = [], 0
        for _ in range(12):
            self._add()

    def change(self):
        rng = self._rng
        one, other = rng.sample(self._entries, 2)
        match rng.randrange(13):
            case 0 | 1:
                one.fields = [*one.fields[1:], rng.choice(HEADINGS)]
            case 2:
                one.fields = [*one.fields[1:], rng.choice(CLASSES)]
            case 3:
                one.fields = [rng.choice(RENAMED), *one.fields]
            case 4:
                one.label = rng.choice(LABELS)
                one.fields.append("680 Eine Anmerkung")
            case 5:
                one.notation = self._notation(rng)
            case 6:
                one.notation = other.notation
            case 7:
                one.linked = not one.linked
            case 8:
                self._move(one.path, (*other.path, self._number()))
            case 9:
                self._move(one.path, (*one.path[:-1], self._number()))
            case 10 if len(self._entries) > 4:
                self._entries.remove(one)
            case _:
                self._add()

    def write(self, folder):
        entries = sorted(self._entries, key=lambda entry: entry.path)
        if self._profile == "ark":
            return written(folder / "tree.pica3", "".join(map(_record, entries)))
        header = "Notation;Benennung;GND\n"
        return written(folder / "tree.csv", header + "".join(map(_row, entries)))

    def _number(self):
        taken = {step for entry in self._entries for step in entry.path}
        return self._rng.choice([n for n in range(1, 200) if n not in taken])

    def _add(self):
        rng, self._made = self._rng, self._made + 1
        above = rng.choice([(), *(entry.path for entry in self._entries)])
        fields = rng.sample(HEADINGS + CLASSES, rng.randrange(4))
        path, notation = (*above, self._number()), self._notation(rng)
        entry = Entry(f"7{self._made:08}", path, notation, rng.choice(LABELS), fields)
        entry.linked = rng.random() < 0.8
        self._entries.append(entry)

    def _move(self, old, new):
        for entry in self._entries if new[: len(old)] != old else ():
            if entry.path[: len(old)] == old:
                entry.path = new + entry.path[len(old) :]


def _record(entry):
    path = ".".join(f"{step:03}" for step in entry.path)
    about = {"label": entry.label, "linked": entry.linked}
    return ark_position(entry.id, path, entry.notation, *entry.fields, **about)


def _row(entry):
    numbers = [each.partition("gnd/")[2][:9] for each in entry.fields if "gnd/" in each]
    return f"{entry.notation};{entry.label};{'|'.join(numbers)}\n"
