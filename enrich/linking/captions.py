"""Divides a caption into the phrases that may be names of headings."""

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, get_args

from enrich.model.tree import Scope

# How a phrase stands in its caption. An aspect is either side of "Geschichte der Chemie";
# a member is a side of any other such phrase, which may well be the name of something else.
Role = Literal["caption", "item", "aspect", "member", "fragment"]
_rank = get_args(Role).index  # the later, the less certain

_BRACKETS = re.compile(r"\s*[(<\[]([^()<>\[\]]*)[)>\]]")
_EXCLUSION = re.compile(
    r"\b(?:ohne|außer|ausser|außerhalb|ausgenommen|nicht|siehe|vgl|vergleiche)\b(?!-).*"
)
_YEARS = re.compile(r"\s(?:(?:bis|ab|seit|vor|nach|von|um|ca\.)\s)?\d[\d\s/–-]{2,}$")
_SECTIONS = re.compile(r":\s+|\s[-–]\s(?!\d)")
# A full stop after a number or an initial ends no item.
_ITEMS = re.compile(r"\s*;\s*|(?<=[^\W\d]{3})\.\s+|\s+/\s+|(?<=[^\W\d]{3})/(?=[^\W\d]{3})")
_LIST = re.compile(r",\s*|\s+(?:und|u\.|&|and|oder|sowie|bzw\.?|einschließlich)\s+")
_OF = re.compile(
    r"\s+(?:(?:in|an|auf|bei|aus|für|über|von|zu|mit)(?:\s(?:de[mnrs]|die|das))?"
    r"|de[rs]|im|am|zu[mr]|beim|vom|of(?:\sthe)?)\s+"
)
_AGAIN = re.compile(r"\b(und|oder|sowie) de[rs] ")
_ARTICLE = re.compile(r"^(?:d(?:er|ie|as)|the)\s+", re.IGNORECASE)
_VAGUE = r"(?:allgemein|sonstig|speziell|besonder|verschieden|weiter|übrig|ander)e[mnrs]?"
_FILLER = re.compile(
    rf"^{_VAGUE}\s+|\s+(?:im allgemeinen|allgemein(?:es)?|allg\.?|insgesamt|usw\.?|etc\.?)$",
    re.IGNORECASE,
)
_NOTHING = re.compile(
    rf"{_VAGUE}|allgemein|hier(?: auch)?|einzelne[mnrs]?(?:\s.*)?|varia|vermischtes"
    r"|diverses?|general|others?|miscellaneous"
    r"|(?:teil|einzel|sonder|sach)?(?:gebiete?|fragen|themen|probleme|aspekte)"
    r"|(?:gesamt|einzel)?darstellungen|[\W\d]*|.{1,2}",
    re.IGNORECASE,
)
_ADJECTIVE = re.compile(r"\w+(?:isch|lich|ig|al|ell|iv|är|ar|sch|nd)e[mnrs]?")
# Sides from which any subject can be seen, and forms in which it can be presented.
_ASPECT = re.compile(
    r"geschichte|theorien?|philosophie|soziologie|psychologie|didaktik|ethik|methodik|methoden?"
    r"|methodologie|techniken|grundlagen|terminologie|bibliogra(?:f|ph)ien?|handbücher|lexika"
    r"|wörterbücher|lehrbücher|zeitschriften|quellen|einführung(?:en)?|teilgebiete|history|theory",
    re.IGNORECASE,
)
_GENITIVE = re.compile(r" [A-ZÄÖÜ]\S+s(?:[ ,].*)?")  # "Geschichte Norwegens"
_SHORTEST_PART = 3


class Phrase(NamedTuple):
    """Words of a caption that name something, and what that is to the position."""

    text: str
    scope: Scope
    role: Role


def bracketed(caption: str) -> list[str]:
    """Returns what a caption or name has in brackets."""
    return _BRACKETS.findall(caption)


def without_brackets(caption: str) -> str:
    return _BRACKETS.sub("", caption).strip()


class CaptionParser:
    """Finds the longest phrases of a caption that are names, as `is_name` tells."""

    def __init__(self, is_name: Callable[[str], bool]) -> None:
        self._is_name = is_name

    def phrases(self, caption: str) -> list[Phrase]:
        caption = " ".join(caption.split()).rstrip(".")
        if bracketed(caption) and self._is_name(caption):
            return [Phrase(caption, "whole", "caption")]
        return list(self._parse(without_brackets(caption), "whole", "caption"))

    def _parse(self, text: str, scope: Scope, role: Role) -> Iterator[Phrase]:
        text = text.strip(" .,")
        if _NOTHING.fullmatch(text) or text.endswith("-") or text.startswith("-"):
            return
        if self._is_name(text):
            yield Phrase(text, scope, role)
            return
        for pattern in (_EXCLUSION, _ARTICLE, _FILLER, _YEARS):
            if (shorter := pattern.sub("", text)) != text:
                yield from self._parse(shorter, scope, role)
                return
        yield from self._divide(text, scope, role)

    def _divide(self, text: str, scope: Scope, role: Role) -> Iterator[Phrase]:
        sections = _SECTIONS.split(text)
        if len(sections) > 1 and ";" not in text:
            telling = [each for each in sections if not _NOTHING.fullmatch(each)]
            if len(telling) > 1:
                # After a colon comes a part of what stands before it; a dash may mean "and".
                scope, role = (
                    (scope, max(role, "aspect", key=_rank)) if ":" in text else ("part", role)
                )
            for section in telling:
                yield from self._parse(section, scope, role)
        elif len(items := _ITEMS.split(text)) > 1:
            yield from self._listed(items, scope, role)
        elif len(sides := _OF.split(_AGAIN.sub(r"\1 ", text), maxsplit=1)) > 1 and "," not in text:
            is_aspect = all(map(_ASPECT.fullmatch, _LIST.split(sides[0])))
            role = max(role, "aspect" if is_aspect else "member", key=_rank)
            # In "Kirche und Geschichte der Stadt", the city may belong to the last item only.
            is_open = not is_aspect and _LIST.search(sides[0])
            yield from self._parse(sides[0], scope, role)
            yield from self._parse(sides[1], "part" if is_open else scope, role)
        elif (found := _ASPECT.match(text)) and _GENITIVE.fullmatch(rest := text[found.end() :]):
            role = max(role, "aspect", key=_rank)
            yield from self._parse(found[0], scope, role)
            yield from self._parse(rest, scope, role)
        elif len(items := text.split(",") if "," in text else _LIST.split(text)) > 1:
            yield from self._listed(self._completed(items), scope, role)
        else:
            yield from (Phrase(each, scope, "fragment") for each in self._fragments(text))

    def _listed(self, items: list[str], scope: Scope, role: Role) -> Iterator[Phrase]:
        # "Chemie, Allgemeines" has one topic.
        if [each.lower() for each in items[1:]] not in (["allgemein"], ["allgemeines"]):
            scope, role = "part", max(role, "item", key=_rank)
        for item in items:
            yield from self._parse(item, scope, role)

    def _completed(self, items: list[str]) -> list[str]:
        """Fills in what the items of a list share: "Land- und Forstwirtschaft"."""
        items = [each.strip() for each in items if each.strip()]
        done: list[str] = []
        for place, item in enumerate(items):
            last = items[-1].split()[-1]
            options: list[str] = []
            if item.endswith("-"):
                full = (word for each in items[place + 1 :] for word in _LIST.split(each))
                word = next((w.split()[0] for w in full if w and not w.endswith("-")), "")
                cuts = range(2, len(word) - _SHORTEST_PART)
                options = [item[:-1] + word[cut:] for cut in cuts]
            elif item.startswith("-") and done:
                cuts = range(len(done[-1]) - _SHORTEST_PART, _SHORTEST_PART - 1, -1)
                options = [done[-1][:cut] + item[1:] for cut in cuts]
            elif _ADJECTIVE.fullmatch(item) and " " in items[-1] and not self._is_noun(item, items):
                item = f"{item} {last}"
            done.append(next(filter(self._is_name, options), item))
        return done

    def _is_noun(self, item: str, items: list[str]) -> bool:
        return not _ADJECTIVE.fullmatch(items[-1].split()[0]) and self._is_name(item)

    def _fragments(self, text: str) -> Iterator[str]:
        """The names within a phrase that is none: its noun, its adjective, a compound's halves."""
        first, _, rest = text.partition(" ")
        if rest:
            if _ADJECTIVE.fullmatch(first):
                stem = re.sub(r"e[mnrs]?$", "", first).capitalize()
                nouns = (re.sub("isch$", ending, stem) for ending in ("ie", "ik", "isch"))
                yield from next(([each] for each in nouns if self._is_name(each)), [])
            if self._is_name(rest) and not _NOTHING.fullmatch(rest):
                yield rest
            elif " " in rest:
                yield from self._fragments(rest)
            return
        for cut in range(4, len(text) - 4):
            head = text[cut:].lstrip("-").capitalize()
            starts = (text[:cut], text[:cut].removesuffix("s"))
            if self._is_name(head) and (start := next(filter(self._is_name, starts), None)):
                yield from (start, head)
                return
