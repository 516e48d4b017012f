"""Random authority records and terms, and titles that refer to them in every way.

There are few numbers and names, so that records link, share and lose them often.
"""

from enrich.identifiers import check_character
from enrich.model.decisions import DERIVED, LINK, REJECT, Decision, Derivation, Derived
from enrich.model.title import Class, Reference
from tests.support import pica_title, written

MADE_UP = [f"{n}-{check_character(str(n), hyphenated=True)}" for n in range(9000001, 9000007)]
NUMBERS = ["4002851-3", "4030702-5", "4005044-0", "4047194-9", *MADE_UP]
PPNS = [f"{n}{check_character(str(n))}" for n in range(70000001, 70000007)]
NAMES = ["Kirche", "Bavaria", "Architektur", "Baukunst", "Kloster", "Burg", "Bayern", "Preußen"]
CLASSES = ["15.56", "21.70", "15.46", "15.00", "11.50"]
CATEGORIES = ["3.1", "3.6a", "16.5"]


def _target(rng):
    number, ppn, name = rng.choice(NUMBERS), rng.choice(PPNS), rng.choice(NAMES)
    return rng.choice([f"$7gnd/{number}", f"$9{ppn}", f"$9{ppn}$a{name}", f"$a{name}"])


def referring_titles(rng, notation, folder):
    """Writes titles that each refer to little, so that one reference does not cover for another."""
    records = []
    for n in range(100, 180):
        field = rng.choice(
            [
                f"044K {_target(rng)}",
                f"044K {_target(rng)}\n044K {_target(rng)}",
                f"044K {_target(rng)}$AARK",
                f"028A {_target(rng)}",
                f"029A {_target(rng)}",
                f"036D $9{rng.randrange(100, 180)}",
                f"045Q/01 $a{rng.choice(CLASSES)}",
                f"045Q/01 $9{rng.choice(PPNS)}",
            ]
        )
        # A title that gets what its marked field says notes that only when it is next redone.
        has_mark = rng.random() < 0.4 and "$AARK" not in field
        mark = notation(rng).partition(" - ")[0] if has_mark else None
        records.append(pica_title(n, field, mark=mark, title=f"Über {rng.choice(NAMES)}"))
    return written(folder / "referring.pp", "".join(records))


def random_decision(rng, title):
    number, name = rng.choice(NUMBERS), rng.choice(NAMES)
    how = Derivation("pooling", "the same ISBN")
    derived = rng.choice(
        [
            Derived(how, Reference(gnd=number)),
            Derived(how, Reference(name, links=(f"(DE-627){rng.choice(PPNS)}",))),
            Derived(how, entry=Class("bk", rng.choice(CLASSES))),
        ]
    )
    by_hand = [Decision(title, REJECT, "", number), Decision(title, LINK, name, number)]
    return rng.choice([*by_hand, *[Decision(title, DERIVED, "pooling", derived.key, derived)] * 2])


def _authority(rng):
    start = f"003@ $0{rng.choice(PPNS)}\n"
    if rng.random() < 0.9:
        start += f"007K $agnd$0{rng.choice(NUMBERS)}\n"
    fate = rng.random()
    if fate < 0.15:
        return f"002@ $0Ts1\n{start}008@ $ad\n\n"
    if fate < 0.3:
        return f"002@ $0Ts1\n{start}039I $9{rng.choice(PPNS)}\n\n"
    kind, tag = rng.choice([("s", "041"), ("s", "041"), ("g", "065"), ("p", "028")])
    optional = [
        f"{tag}@ $a{rng.choice(NAMES)}",
        f"041R {_target(rng)}$4obal",
        f"041R {_target(rng)}$4obge",
        f"041R {_target(rng)}$4vbal",
        f"042A $a{rng.choice(CATEGORIES)}",
        f"042B $a{rng.choice(['XA-DE-BY', 'XA-FR'])}",
        f"060R $a{rng.choice([1750, 1900])}$4datl",
    ]
    fields = [f"{tag}A $a{rng.choice(NAMES)}", *(each for each in optional if rng.random() < 0.5)]
    fields += [f"007N $agnd$0{rng.choice(NUMBERS)}"] * (rng.random() < 0.2)
    return f"002@ $0T{kind}1\n{start}" + "\n".join(fields) + "\n\n"


def _class(rng):
    notation, broader = sorted(rng.sample(CLASSES, 2), reverse=True)
    return (
        f"002@ $0Tkv\n003@ $0{rng.choice(PPNS)}\n008A $akb\n"
        f"045A $a{notation}$j{rng.choice(NAMES)}\n045C $a{broader}\n\n"
    )


def _statements(rng):
    gnd, vocabulary = "https://d-nb.info/gnd/", "https://d-nb.info/standards/vocab/gnd/"
    one, other = (f"<{gnd}{number}>" for number in rng.sample(NUMBERS, 2))
    category, above = (f"<{vocabulary}gnd-sc#{each}>" for each in rng.sample(CATEGORIES, 2))
    area, name = f"<{vocabulary}geographic-area-code#XA-DE-BY>", f'"{rng.choice(NAMES)}"'
    prefixes = (
        "@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .\n"
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
    )
    return prefixes + rng.choice(
        [
            f"{one} gndo:variantName {name} .",
            f"{one} a gndo:SubjectHeading; gndo:preferredName {name}; "
            f"gndo:broaderTermGeneral {other} .",
            f"{category} skos:prefLabel {name}@de; skos:broader {above} .",
            f"{area} skos:prefLabel {name}@de .",
        ]
    )


def authority_file(rng, folder, size):
    """Writes new, changed, merged and deleted records, or terms, in one of several formats."""
    form = rng.random()
    if form < 0.15 and size < 3:
        return written(folder / "update.ttl", _statements(rng))
    if form < 0.25 and size < 3:
        old, new = rng.sample(NUMBERS, 2)
        return written(folder / "update.csv", f"old GND,new GND\n{old},{new}\n")
    records = (_class(rng) if rng.random() < 0.2 else _authority(rng) for _ in range(size))
    return written(folder / "update.pp", "".join(records))
