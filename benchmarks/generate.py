"""Seeded input of any size, shaped like the Alter Realkatalog: a tree, titles and GND concepts.

    python -m benchmarks.generate DIR --titles 100000 --positions 20000

Words, PPNs, GND numbers and BK notations are made up. The check digits are valid, but the
identifiers mean nothing, even where one equals a real one: keep them out of real catalogs.
Files fit together when they are written with the same seed and sizes.
"""

import argparse
import string
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

from enrich.identifiers import AREA, GND, check_character

GNDO = "https://d-nb.info/standards/elementset/gnd#"
RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

MIN_DEPTH, MAX_DEPTH = 6, 12
LETTERS = [a + b for a in string.ascii_uppercase for b in ["", *string.ascii_lowercase]]
NUMBERS_PER_LETTER = 20_000
SLOT = 40  # shelf marks per leaf; the last few lie outside its range and form a gap
GAP = 4
MAX_POSITIONS = len(LETTERS) * NUMBERS_PER_LETTER // SLOT
FAMILY = 60  # each run of so many titles opens with a multipart work and its volumes
VOLUMES = 3
CLASSES = 2_000
PERSONS = 400_000
VOCABULARY = 200_000

# Each kind of record has PPNs of its own.
TITLE, COPY, POSITION, CONCEPT, PERSON, CLASS = (n * 100_000_000 for n in range(1, 7))

_FREQUENT = "der und die von des in zur das über im für aus den mit nach zu".split()  # noqa: SIM905
_ONSETS = "b br d f fl g gr h k kr l m n p pf r s sch schw sp st t tr w z".split()  # noqa: SIM905
_VOWELS = "a a a e e e e i i i o o u u au ei ei ie eu ä ö ü".split()  # noqa: SIM905
_CODAS = ",,,ch,ck,ft,g,l,ld,m,n,nd,ng,r,rg,s,st,t,tz,ß".split(",")  # noqa: SIM905
_ENDINGS = ["", "", "e", "en", "er", "ung", "heit", "schaft", "lehre", "wesen", "isch", "lich"]
_LANGUAGES = ["ger"] * 13 + ["lat"] * 3 + ["fre", "fre", "eng", "ita"]
_AREAS = ["XA-DE", "XA-DE", "XA-DE-BY", "XA-DE-BW", "XA-DE-SN", "XA-DE-BE", "XA-AT", "XA-CH"]
_AREAS += ["XA-FR", "XA-IT", "XA-PL", "XA-GB", "XA", "XB-CN", "XB-JP", "XC-EG", "XD-US", "XT"]


class Sample(NamedTuple):
    tree: Path
    titles: Path
    authorities: Path


@dataclass(frozen=True, slots=True)
class _Position:
    path: str
    first: int  # shelf marks, counted through the whole tree
    last: int
    leaf: bool
    linked: bool


def _ppn(number: int) -> str:
    digits = str(number)
    return digits + check_character(digits)


def _gnd(concept: int) -> str:
    digits = str(90_000_000 + concept)
    return f"{digits}-{check_character(digits, hyphenated=True)}"


def _mark(count: int, width: int = 1) -> str:
    letters, number = divmod(count, NUMBERS_PER_LETTER)
    return f"{LETTERS[letters]} {number + 1:0{width}}"


def _zipf(rng: Random, size: int) -> int:
    """A rank below size, drawn about as often as 1 / rank."""
    return int((size + 1) ** rng.random()) - 1


def _skewed(rng: Random, size: int) -> int:
    """A rank below size, with a flatter head than Zipf's."""
    return int(size * rng.random() ** 2)


@lru_cache(maxsize=1)
def _words(seed: int) -> list[str]:
    """Distinct words, the frequent and short ones first."""
    rng = Random(f"words {seed}")
    syllables = [a + b + c for a in _ONSETS for b in _VOWELS for c in _CODAS]
    words = dict.fromkeys(_FREQUENT)
    while len(words) < VOCABULARY:
        length = 1 if len(words) < 200 else rng.choice((1, 2, 2, 2, 3))
        word = "".join(rng.choices(syllables, k=length)) + rng.choice(_ENDINGS)
        if rng.random() < 0.04:
            word += "-" + rng.choice(syllables).capitalize()
        words[word if word.endswith(("isch", "lich")) else word[0].upper() + word[1:]] = None
    return list(words)


def _phrase(rng: Random, words: list[str], length: int) -> str:
    text = " ".join([words[_zipf(rng, VOCABULARY)] for _ in range(length)])
    return text[0].upper() + text[1:]


def _name(words: list[str], number: int) -> str:
    """A name for each number, made of the words that titles use too."""
    usable = VOCABULARY - len(_FREQUENT)
    lap, rank = divmod(number, usable)
    name = words[len(_FREQUENT) + rank].title()
    return f"{name} {lap}" if lap else name


def _class(words: list[str], number: int) -> tuple[str, str, str]:
    """Notation, PPN and caption."""
    main, sub = divmod(number, 40)
    return f"{main + 1:02}.{sub * 2:02}", _ppn(CLASS + number), _name(words, 1_000 + number)


def _shares(rng: Random, total: int, depth: int) -> list[int]:
    """Splits the positions below a node among its children, unevenly as in a grown tree."""
    least = max(1, MIN_DEPTH - depth)
    if depth == MAX_DEPTH - 1 or (least == 1 and total <= 8):
        return [1] * total
    children = max(1, min(rng.randint(3 if depth < 2 else 2, 8), total // least))
    spare = total - children * least
    cuts = sorted(rng.randint(0, spare) for _ in range(children - 1))
    return [least + end - start for start, end in pairwise([0, *cuts, spare])]


@lru_cache(maxsize=1)
def _layout(positions: int, seed: int) -> list[_Position]:
    """The tree in preorder."""
    if not MIN_DEPTH <= positions <= MAX_POSITIONS:
        raise ValueError(f"a tree has {MIN_DEPTH} to {MAX_POSITIONS} positions, not {positions}")
    rng = Random(f"layout {seed}")
    leaves = 0

    def below(path: tuple[str, ...], total: int) -> list[_Position]:
        nonlocal leaves
        found = []
        for step, share in enumerate(_shares(rng, total, len(path)), 1):
            here, first = (*path, f"{step:03}"), leaves * SLOT
            if share == 1:
                leaves += 1
                linked = leaves % 50 != 0
                found.append(_Position(".".join(here), first, first + SLOT - GAP - 1, True, linked))
            else:
                descendants = below(here, share - 1)
                found.append(_Position(".".join(here), first, leaves * SLOT - 1, False, False))
                found += descendants
        return found

    return below((), positions)


def _position_lines(
    rng: Random, words: list[str], number: int, position: _Position, authorities: int
) -> Iterator[str]:
    first, last = position.first, position.last
    yield f"797 {_ppn(POSITION + number)}\n005 Trv\n009 {position.path}"
    yield f"153 {_mark(first)} – {_mark(last)}$y{_mark(first, 5)} – {_mark(last, 5)}"
    yield f"453 {_phrase(rng, words, rng.randint(1, 4))}"
    for _ in range(rng.choice((0, 1, 1, 2, 3) if position.leaf else (0, 1, 1, 1, 2))):
        concept, kind = _skewed(rng, authorities), rng.random()
        if kind < 0.02:
            yield f"590 {_name(words, authorities + number)}$K"
        else:
            link = f"!{_ppn(CONCEPT + concept)}!{_name(words, concept)} ; ID: gnd/{_gnd(concept)}"
            yield f"590 {link}{'$N' if kind < 0.2 else ''}"
    for _ in range(rng.randint(1, 2)):
        notation, ppn, caption = _class(words, _skewed(rng, CLASSES))
        yield f"753 $a{notation}!{ppn}!{notation} ; {caption}{'$N' if rng.random() < 0.1 else ''}"
    if "." not in position.path:
        yield f"680 {_phrase(rng, words, 20)}."
    if position.leaf:
        yield f"990 {first // (10 * SLOT) + 1}"
    if position.linked:
        yield "995 vt"


def write_tree(path: Path, positions: int, authorities: int, seed: int) -> None:
    """ARK positions in PICA3, whose headings come from the first `authorities` concepts."""
    layout, words, rng = _layout(positions, seed), _words(seed), Random(f"tree {seed}")
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for number, position in enumerate(layout):
            lines = _position_lines(rng, words, number, position, authorities)
            file.write("\n".join(lines) + "\n\n")


class _Titles:
    """Makes each record from its number alone, so any stretch of titles can be written again."""

    def __init__(self, positions: int, authorities: int, seed: int, revision: int) -> None:
        leaves = [position for position in _layout(positions, seed) if position.leaf]
        Random(f"shelves {seed}").shuffle(leaves)
        self.linked = [leaf.first for leaf in leaves if leaf.linked]
        self.unlinked = [leaf.first for leaf in leaves if not leaf.linked]
        self.words = _words(seed)
        self.authorities = authorities
        self.seed = Random(f"titles {seed}").getrandbits(32) << 32
        self.revision = revision
        self.rng = Random()

    def record(self, number: int) -> str:
        rng = self.rng
        volume = number % FAMILY if number % FAMILY <= VOLUMES else None
        # Volumes stand on the shelf with their parent.
        rng.seed(self.seed + number - (volume or 0))
        mark = self._shelf_mark()
        if volume:
            rng.seed(self.seed + number)
            mark = mark and f"{mark}-{volume}"
        if self.revision > 1:
            mark = _mark(self.linked[number % len(self.linked)])
        kind = "a" if volume is None else "F" if volume else "c"
        head = [
            "001@ $011",
            f"001A $00011:{rng.randint(1, 28):02}-11-95",
            "001U $0utf8",
            f"002@ $0A{kind}u",
            f"003@ $0{_ppn(TITLE + number)}",
            f"010@ $a{rng.choice(_LANGUAGES)}",
            f"011@ $a{1955 - _skewed(rng, 455)}",
            "019@ $aXA-DXDE",
        ]
        tail = [*self._description(number, volume), *self._subjects(), *self._copies(number, mark)]
        title = self._title()
        if self.revision:
            main, mark, rest = title.partition("$d")
            title = f"{main} (Fassung {self.revision}){mark}{rest}"
        text = "\x1e".join([*head, title, *tail])
        return text.replace("$", "\x1f") + "\x1e\n"

    def _title(self) -> str:
        rng = self.rng
        article = rng.choice(("Der @", "Die @", "Das @")) if rng.random() < 0.2 else ""
        field = f"021A $a{article}{_phrase(rng, self.words, rng.randint(2, 9))}"
        if rng.random() < 0.55:
            field += f"$d{_phrase(rng, self.words, rng.randint(3, 12))}"
        return field

    def _description(self, number: int, volume: int | None) -> Iterator[str]:
        rng, words = self.rng, self.words
        if rng.random() < 0.8:
            person = _skewed(rng, PERSONS)
            surname, forename = _name(words, 500 + person // 4), _name(words, person % 499)
            link = f"$9{_ppn(PERSON + person)}$VTpv1$7gnd/{_ppn(190_000_000 + person)}"
            yield f"028A {link}$d{forename}$a{surname}$BVerfasserIn$4aut"
        place, publisher = _name(words, _zipf(rng, 2_000)), _name(words, _skewed(rng, 20_000))
        yield f"033A $p{place}$n{publisher}"
        yield f"034D $a{rng.randint(8, 900)} S."
        yield "034I $a8°"
        if volume:
            yield f"036D $X{volume}$9{_ppn(TITLE + number - volume)}$lBand {volume}"

    def _subjects(self) -> Iterator[str]:
        rng = self.rng
        if rng.random() >= 0.15:
            return
        for _ in range(rng.randint(1, 4)):
            concept = _skewed(rng, self.authorities)
            name = _name(self.words, concept)
            yield f"044K $9{_ppn(CONCEPT + concept)}$VTsv1$7gnd/{_gnd(concept)}$a{name}"
        if rng.random() < 0.6:
            notation, ppn, caption = _class(self.words, _skewed(rng, CLASSES))
            yield f"045Q/01 $9{ppn}$VTkv$a{notation}$j{caption}"

    def _copies(self, number: int, mark: str) -> Iterator[str]:
        rng = self.rng
        yield "101@ $a11"
        yield from self._copy(3 * number, "01", mark)
        if mark and rng.random() < 0.06:
            second = self._shelf_mark() if rng.random() < 0.3 else mark
            yield from self._copy(3 * number + 1, "02", second)
        if rng.random() < 0.1:
            yield f"101@ $a{rng.choice((20, 22, 40, 65))}"
            yield from self._copy(3 * number + 2, "01", _mark(rng.choice(self.linked)))

    def _copy(self, number: int, occurrence: str, mark: str) -> Iterator[str]:
        yield f"201B/{occurrence} $019-11-95$t10:15:00.000"
        yield f"203@/{occurrence} $0{_ppn(COPY + number)}"
        if mark:
            yield f"209A/{occurrence} $f6$a{mark}$d{self.rng.choice('ddduuiib')}$x00"

    def _shelf_mark(self) -> str:
        """About 2% each are missing, unreadable, in a gap, or at a position without a link."""
        rng = self.rng
        fate = rng.random()
        if fate < 0.02:
            return ""
        if fate < 0.04:
            return f"50 MA {rng.randint(1, 99_999)}"
        slots = self.unlinked if fate < 0.06 and self.unlinked else self.linked
        first = slots[_skewed(rng, len(slots))]
        if 0.06 <= fate < 0.08:
            return _mark(first + SLOT - GAP)
        mark, form = _mark(first + rng.randrange(SLOT - GAP - 1)), rng.random()
        if form < 0.1:
            return f'4" {mark}'
        if form < 0.2:
            return f"{mark}/{rng.randint(1, 90)}"
        return f"{mark}<2>" if form < 0.25 else mark


def write_titles(
    path: Path,
    titles: int,
    positions: int,
    authorities: int,
    seed: int,
    *,
    start: int = 0,
    revision: int = 0,
) -> None:
    """Titles in normalized PICA+, numbered from `start`.

    Another `revision` gives the same records with an addition to their titles, and from 2 on
    with other shelf marks.
    """
    maker = _Titles(positions, authorities, seed, revision)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(map(maker.record, range(start, start + titles)))


def _concept_triples(rng: Random, words: list[str], concept: int) -> Iterator[tuple[str, str]]:
    place = concept % 3 == 2
    entity = "PlaceOrGeographicName" if place else "SubjectHeading"
    yield RDF_TYPE, f"<{GNDO}{entity if place else 'SubjectHeadingSensoStricto'}>"
    yield f"{GNDO}gndIdentifier", f'"{_gnd(concept)}"'
    yield f"{GNDO}preferredNameForThe{entity}", f'"{_name(words, concept)}"'
    for _ in range(rng.randint(0, 3)):
        variant = _name(words, rng.randrange(VOCABULARY // 2))
        yield f"{GNDO}variantNameForThe{entity}", f'"{variant}"'
    if concept >= 30 and rng.random() < 0.7:
        # Of the same kind, and always an earlier concept, so there are no cycles.
        broader = concept // 24 * 3 + concept % 3
        relation = "broaderTermPartitive" if place else "broaderTermGeneral"
        yield f"{GNDO}{relation}", f"<{GND}{_gnd(broader)}>"
    if place:
        yield f"{GNDO}geographicAreaCode", f"<{AREA}{rng.choice(_AREAS)}>"


def write_authorities(path: Path, count: int, seed: int) -> None:
    """Concepts in the GND ontology, as N-Triples. Every third is a place with an area code."""
    words, rng = _words(seed), Random(f"authorities {seed}")
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for concept in range(count):
            subject = f"<{GND}{_gnd(concept)}>"
            for predicate, value in _concept_triples(rng, words, concept):
                file.write(f"{subject} <{predicate}> {value} .\n")


def generate(
    directory: Path, titles: int, positions: int, authorities: int | None = None, seed: int = 1
) -> Sample:
    """Writes all three files. By default there is one concept for two positions, at least 100."""
    if authorities is None:
        authorities = max(100, positions // 2)
    if authorities < 1:
        raise ValueError(f"headings need at least 1 authority record, not {authorities}")
    directory.mkdir(parents=True, exist_ok=True)
    sample = Sample(directory / "tree.pica3", directory / "titles.dat", directory / "gnd.nt")
    write_tree(sample.tree, positions, authorities, seed)
    write_titles(sample.titles, titles, positions, authorities, seed)
    write_authorities(sample.authorities, authorities, seed)
    return sample


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a made-up tree, titles and GND concepts.")
    parser.add_argument("directory", type=Path, metavar="DIR")
    parser.add_argument("--titles", type=int, required=True, metavar="N")
    parser.add_argument("--positions", type=int, required=True, metavar="M")
    parser.add_argument("--authorities", type=int, metavar="K", help="default: M / 2, at least 100")
    parser.add_argument("--seed", type=int, default=1, metavar="S")
    try:
        sample = generate(**vars(parser.parse_args()))
    except (ValueError, OSError) as error:
        parser.error(str(error))
    print(*sample, sep="\n")


if __name__ == "__main__":
    main()
