"""Extracts features: what a title's record says about its subject, as a set of keys.

A key starts with the letter of its kind. Nothing that a tree or a program added is a feature.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, combinations, product

from enrich.mapping.names import name_key
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject, TitleClass

HEADING, DDC, RVK, CLASS, WORD, PAIR, STEM = "H", "D", "R", "C", "W", "B", "S"
MAIN_TITLE, COMBINATION, AGENT, SERIES, PUBLISHER, CIRCUMSTANCE = "T", "X", "A", "E", "P", "Z"

# How much each kind counts when titles are compared.
WEIGHTS = {
    HEADING: 1.2,
    DDC: 0.8,
    RVK: 0.8,
    CLASS: 0.8,
    WORD: 0.6,
    PAIR: 0.3,
    STEM: 0.5,
    MAIN_TITLE: 0.4,
    COMBINATION: 0.33,
    AGENT: 0.6,
    SERIES: 0.7,
    PUBLISHER: 0.5,
    CIRCUMSTANCE: 0.5,
}
# A publisher, a language or a year can tip the balance, but is no ground for a proposal.
INCIDENTAL = PUBLISHER + CIRCUMSTANCE
# Titles are also compared by each of these alone.
VIEWS = (HEADING, DDC + RVK + CLASS, WORD + PAIR + AGENT)

_WORDS = re.compile(r"[^\W_]{2,}")
_ACCENTS = re.compile("[\u0300-\u036f]")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_RVK = re.compile(r"([A-Z]{2}) ?(\d{3,6})")
_DDC = re.compile(r"\d{3}(?:\.\d+)?")
_NUMBERING = re.compile(r"\s*;.*")
_STOP_WORDS = frozenset(
    _WORDS.findall(
        "als am an auf aus bei bis das dem den der des die durch ein eine einem einen einer eines "
        "fuer ihre im in mit nach nebst oder seine sowie ueber um und unter vom von vor zu zum zur "
        "and as at by for from its of on or the to with "
        "au aux dans de du en et la le les par pour sur un une ac ad cum ex seu sive "
        "con da dei del della di el il los het van"
    )
)
_STEM_LETTERS = 5
_LONGEST_DDC = 9
_MOST_WORDS = 100
_LONGEST_WORDING = 250
_MOST_OF_A_KIND = 50

Features = dict[str, str]  # each key with the text that it stands for


def is_catalogued(entry: Subject | TitleClass) -> bool:
    """Tells whether a librarian put the heading or class into the record itself."""
    return entry.source == RECORD and not entry.machine_made and entry.derivation is None


def is_topical(subject: Subject) -> bool:
    """Tells whether a heading is neither a form nor a time.

    A form belongs to one edition, and a time says nothing outside its chain.
    """
    return subject.kind not in ("form", "time")


def features_of(title: EnrichedTitle, classes: Iterable[TitleClass]) -> Features:
    """Extracts a title's features. Of its classes, only `classes` are looked at."""
    features = Features()
    for subject in list(filter(is_catalogued, title.enrichment.subjects))[:_MOST_OF_A_KIND]:
        if key := subject.concept or subject.ppn or name_key(subject.label or ""):
            features[HEADING + key] = subject.label or key
        features |= text_features(subject.label or "", pairs=False)
    for entry in list(filter(is_catalogued, classes))[:_MOST_OF_A_KIND]:
        features.update(class_features(entry))
    features |= dict.fromkeys(_combinations(features), "")
    for keyword in title.description.values.get("keyword", ())[:_MOST_OF_A_KIND]:
        features |= text_features(keyword, pairs=False)
    return features | without_subject_data(title)


def without_subject_data(title: EnrichedTitle) -> Features:
    """Extracts the features that a title has apart from headings, classes and keywords."""
    description, enrichment = title.description, title.enrichment
    values, features = description.values, title_features(_texts(title))
    for agent in enrichment.agents[:_MOST_OF_A_KIND]:
        if key := name_key(agent.label or agent.concept or ""):
            features[AGENT + key] = agent.label or key
    for series in values.get("series", ())[:_MOST_OF_A_KIND]:
        name = _NUMBERING.sub("", series)
        features[SERIES + name_key(name)] = name
    if enrichment.parent:
        features[f"{SERIES}#{enrichment.parent}"] = (
            description.first("parent_title") or enrichment.parent
        )
    if publisher := description.first("publisher"):
        features[PUBLISHER + name_key(publisher)] = publisher
    for language in values.get("language", ())[:_MOST_OF_A_KIND]:
        features[CIRCUMSTANCE + language] = language
    if description.year:
        features[f"{CIRCUMSTANCE}{description.year // 5}"] = str(description.year)
    return features


def title_features(texts: list[str]) -> Features:
    """Extracts the features of a main title and of the other titles after it."""
    features = text_features(" ".join(texts))
    if words := [key[1:] for key in text_features(texts[0], pairs=False) if key[0] == WORD]:
        features |= dict.fromkeys(
            (MAIN_TITLE + each for each in (*words, " ".join(words) + "$")), ""
        )
    return features


def main_title_in(wording: str) -> str:
    return wording.partition(" : ")[0]


def wording(title: EnrichedTitle) -> str:
    """Returns the text of a title that a language model reads, and that may name a heading."""
    return " : ".join(filter(None, _texts(title)))[:_LONGEST_WORDING]


def _texts(title: EnrichedTitle) -> list[str]:
    texts = [title.title or ""]
    for name in ("subtitle", "other_title", "parent_title"):
        texts += title.description.values.get(name, ())
    return texts


def text_features(text: str, *, pairs: bool = True) -> Features:
    """Extracts a text's words, their stems and, with `pairs`, its bigrams."""
    features, before = Features(), None
    for word in _WORDS.findall(text)[:_MOST_WORDS]:
        plain, keys = _word_keys(word)
        if plain in _STOP_WORDS:
            continue
        for key in keys:
            features[key] = word
        if pairs and before:
            features[f"{PAIR}{before[0]} {plain}"] = f"{before[1]} {word}"
        before = plain, word
    return features


def fold_spelling(text: str) -> str:
    """Folds case, spells out umlauts and drops accents."""
    plain = text.casefold()
    if not plain.isascii():
        plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", plain.translate(_UMLAUTS)))
    return plain


@lru_cache(1 << 16)
def _word_keys(word: str) -> tuple[str, tuple[str, ...]]:
    """Returns a word's folded form and its features.

    The start of a word stands for its inflections, and its end for a compound's last part.
    """
    plain = fold_spelling(word)
    keys = [WORD + plain]
    if len(plain) >= _STEM_LETTERS:
        keys.append(STEM + plain[:_STEM_LETTERS])
    if len(plain) >= _STEM_LETTERS + 3:
        keys += [STEM + plain[: _STEM_LETTERS + 3], f"{STEM}-{plain[-_STEM_LETTERS - 2 :]}"]
    return plain, tuple(keys)


def _combinations(features: Features) -> Iterator[str]:
    """Yields pairs of headings and classes as features.

    Two together can say what neither says alone, such as the headings German and Grammar.
    """

    def first(kind: str, length: int | None, count: int) -> list[str]:
        return [key for key in features if key[0] == kind and length in (None, len(key) - 1)][
            :count
        ]

    headings, sections = first(HEADING, None, 6), first(DDC, 3, 3)
    pairs = chain(
        combinations(sorted(headings), 2),
        product(headings, first(DDC, 2, 2) + first(RVK, 1, 3)),
        product(sections, first(RVK, 2, 3)),
        [sorted(sections)] if sections else [],
    )
    return (COMBINATION + " ".join(pair) for pair in pairs)


def class_features(entry: TitleClass) -> Iterator[tuple[str, str]]:
    """A class and, where its notation shows them, the classes above it."""
    notation = entry.notation or entry.uri or entry.ppn
    if not notation:
        return
    if entry.scheme == "ddc" and (match := _DDC.match(notation.replace("/", ""))):
        number = match[0][:_LONGEST_DDC]
        for start in (number[:end] for end in range(1, len(number) + 1) if end != 4):
            yield DDC + start, f"DDC {start}{'' if start == number else '…'}"
        yield f"{DDC}{number}$", f"DDC {number}"
    elif entry.scheme == "rvk" and (match := _RVK.match(notation.upper())):
        whole = f"{match[1]} {match[2]}"
        for start in (whole[:end] for end in range(1, len(whole) + 1) if end != 3):
            yield RVK + start, f"RVK {start}{'' if start == whole else '…'}"
    else:
        name = entry.scheme.upper()
        yield f"{CLASS}{entry.scheme} {notation}", f"{name} {entry.label or notation}"
        if entry.scheme == "bk":
            yield f"{CLASS}bk {notation[:2]}", f"{name} {notation[:2]}…"
