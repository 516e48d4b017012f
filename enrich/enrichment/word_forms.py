"""The base forms of German words, and the last parts of compounds."""

# ruff: noqa: SIM905

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

_CACHED = 100_000
_SHORTEST_PART = 5
# They make a new word, not a kind of the old one: a Verordnung is no Ordnung.
_PREFIXES = frozenset(
    "ab an anti auf aus be bei dar de dis durch ein ent er ex fort für ge gegen her hin hinter in "
    "inter kon miss miß mit nach nicht ohne pro pseudo re rück sub trans um un unter ur über ver "
    "vor wider wieder zer zu zurück zusammen".split()
)
_INNER_PREFIXES = tuple(_PREFIXES - {"er", "ge", "be", "de", "re"})  # Polizei-ver-ordnung
# Nouns that words end in by chance: Wissenschaft, Generation, Publikation.
_ENDINGS = frozenset("schaft ration kation nation ismus logie ester ionen".split())
# Compounds that are no kind of their last part.
_OPAQUE = tuple(
    "mittelalter zeitalter zeitschrift wortschatz gesichtspunkt schwerpunkt standpunkt leitfaden "
    "zeitraum spielraum buchstabe tagesordnung größenordnung fallstudie lebensmittel".split()
)
_LINKS = ("", "s", "es", "n", "en")
_OLD_SPELLINGS = (
    (re.compile("th"), "t"),
    (re.compile("(?<=[ae])y"), "i"),
    (re.compile("c(?=[aouäöülrt])"), "k"),
    (re.compile("c(?=[ei])"), "z"),
    (re.compile("(?<=[lnr])ck"), "k"),
    (re.compile("ae"), "ä"),
    (re.compile("oe"), "ö"),
    (re.compile("(?<![aeq])ue"), "ü"),
)


@cache
def _dictionary() -> Callable[[str], str | None]:
    """Returns the look-up of a form's lemma. Only a noun's has a capital."""
    from simplemma.strategies import DefaultDictionaryFactory

    return DefaultDictionaryFactory().get_dictionary("de").get


@lru_cache(maxsize=_CACHED)
def base_forms(word: str) -> frozenset[str]:
    """Returns a word and what it can be an inflection of, in lower case."""
    lower = word.lower()
    forms = {lower, noun_form(lower), other_form(lower) or lower}
    if lower.endswith("s") and len(lower) > _SHORTEST_PART and not _is_known(lower):
        forms.add(lower[:-1])  # the genitive of a name
    return frozenset(forms)


@lru_cache(maxsize=_CACHED)
def noun_form(word: str) -> str:
    """Returns the base form of a lower-case word that is read as a noun."""
    if "-" in word:
        first, _, last = word.rpartition("-")
        return first.replace("-", "") + noun_form(last)
    word = _modern(word)
    if lemma := _noun(word):
        return lemma
    if not _is_known(word):
        # A compound that the dictionary lacks is inflected like its last part.
        for at in range(3, len(word) - 3):
            if lemma := _noun(word[at:]):
                return word[:at] + lemma
    return word


def other_form(word: str) -> str | None:
    """Returns the base form of a lower-case word if it can be an adjective or a verb."""
    lemma = _dictionary()(_modern(word))
    return lemma if lemma and lemma.islower() else None


@lru_cache(maxsize=_CACHED)
def last_parts(word: str) -> frozenset[str]:
    """Returns the base forms of what a lower-case noun is a kind of: Frauenklöster, kloster."""
    first, _, last = word.rpartition("-")
    found = set(_closed_parts(noun_form(last)))
    while first and first.rpartition("-")[2] not in _PREFIXES:
        found.add(noun_form(last))
        first, _, before = first.rpartition("-")
        last = f"{before}-{last}"
    return frozenset(part for part in found if len(part) >= _SHORTEST_PART)


def _closed_parts(lemma: str) -> Iterator[str]:
    for at in range(2, len(lemma) - _SHORTEST_PART + 1):
        first, last = lemma[:at], lemma[at:]
        if first in _PREFIXES and _noun(last):
            return
        if lemma in _OPAQUE or last in _ENDINGS:
            return
        # Tran and Sport are words, but Transport has the prefix.
        if first + last[0] in _PREFIXES and len(first) > 3 and _noun(last[1:]):
            return
        if _is_first_part(first):
            yield last
            if last in _OPAQUE:
                return


def _is_first_part(first: str) -> bool:
    if first.endswith(_INNER_PREFIXES) and not _is_stem(first):
        return False
    if first in _PREFIXES:
        return False
    if _is_stem(first) or (len(first) > 2 and first.endswith("o")):  # Biochemie, Thermodynamik
        return True
    return any(_is_stem(first[at:]) and _is_stem(first[:at]) for at in range(3, len(first) - 3))


@lru_cache(maxsize=_CACHED)
def _is_stem(first: str) -> bool:
    """Tells whether a word can begin a compound in this shape: Arbeits-, Schul-, Lehr-."""
    if len(first) < 3:
        return first in ("öl", "ei")
    stems = (first.removesuffix(link) for link in _LINKS if first.endswith(link))
    if any(len(stem) > 2 and _is_known(stem) for stem in stems):
        return True
    return len(first) > 3 and (_is_known(first + "e") or _is_known(first + "en"))


def _noun(word: str) -> str | None:
    lemma = _dictionary()(word.capitalize())
    return lemma.lower() if lemma and lemma[0].isupper() else None


def _is_known(word: str) -> bool:
    lemma = _dictionary()
    return bool(lemma(word.capitalize()) or lemma(word))


def _modern(word: str) -> str:
    """Respells a word that the dictionary lacks, if that gives one that it has: Clöster."""
    if _is_known(word):
        return word
    spelt = word
    for old, new in _OLD_SPELLINGS:
        if (alone := old.sub(new, word)) != word:
            spelt = old.sub(new, spelt)
            if known := next(filter(_is_known, (alone, spelt)), None):
                return known
    return word
