"""The headings that a position's own words name: its caption, synonyms and text headings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from enrich.enrichment.linker import Linker
from enrich.linking.captions import CaptionParser, Phrase, Role, without_brackets
from enrich.linking.names import Candidate, Match, NameIndex, fields_of
from enrich.linking.namesakes import Choice, Context, choose, words_of
from enrich.linking.scores import UNSURE, proposal
from enrich.linking.title_evidence import TitleEvidence
from enrich.mapping.life_dates import split_dates
from enrich.model.proposals import Proposal
from enrich.model.tree import Position, PositionHeading

# How often a heading that is found so is right; see "How good the proposals are" in the manual.
_BY_ROLE: dict[Role, float] = {
    "caption": 0.98,
    "item": 0.97,
    "aspect": 0.96,
    "member": 0.4,
    "fragment": 0.2,
}
_BY_MATCH: dict[Match, float] = {"name": 1, "inflection": 0.99, "variant": 0.96}
_ONLY_SYNONYM, _FURTHER_SYNONYM = 0.5, 0.15

_SOURCES: dict[Role, str] = {
    "caption": 'The caption says "{}", which is {}.',
    "item": 'The caption lists "{}", which is {}.',
    "aspect": 'The caption is about "{}", which is {}.',
    "member": 'The caption mentions "{}", which is {}.',
    "fragment": 'The caption contains "{}", which is {}.',
}
_NAMES: dict[Match, str] = {
    "name": "its name",
    "inflection": "a form of its name",
    "variant": "a variant of its name",
}
_LIFE = re.compile(r"\b\d{3,4}\s?[-–]\s?\d{3,4}\b")
# Headings that say what a book is, where a caption names them and no more.
_FORMS = frozenset(
    [
        "Adressbuch",
        "Anthologie",
        "Atlas",
        "Aufgabensammlung",
        "Aufsatzsammlung",
        "Ausstellungskatalog",
        "Autobiografie",
        "Bibliografie",
        "Bibliographie",
        "Bildband",
        "Biografie",
        "Biographie",
        "Briefsammlung",
        "Einführung",
        "Enzyklopädie",
        "Festschrift",
        "Formelsammlung",
        "Handbuch",
        "Konferenzschrift",
        "Lehrbuch",
        "Lexikon",
        "Quelle",
        "Reisebericht",
        "Tagebuch",
        "Verzeichnis",
        "Werkverzeichnis",
        "Wörterbuch",
    ]
)


class CaptionEvidence:
    """Proposes headings by name. Ask for the positions in tree order: each informs those below."""

    def __init__(
        self, names: NameIndex, linker: Linker, titles: TitleEvidence, positions: list[Position]
    ) -> None:
        self._names, self._linker, self._titles = names, linker, titles
        self._parser = CaptionParser(names.is_name)
        self._above: dict[str | None, tuple[frozenset[str], frozenset[str]]] = {}
        self._kinds: dict[str | None, Counter[str]] = defaultdict(Counter)
        self._phrases: dict[str, list[Phrase]] = {}
        for position in positions:
            phrases = self._phrases[position.id] = self._parser.phrases(position.label or "")
            for phrase in (each for each in phrases if each.role != "fragment"):
                kinds = {c.kind for c in names.candidates(phrase.text) if not c.qualifier}
                if position.parent and len(kinds := kinds & {"subject", "place"}) == 1:
                    self._kinds[position.parent].update(filter(None, kinds))

    def proposals(self, position: Position, settled: set[str]) -> list[Proposal]:
        """`settled` has the GND numbers that the position has; their namesakes are not meant."""
        words, categories = self._above.get(position.parent, (frozenset(), frozenset()))
        caption = position.label or ""
        life = _LIFE.search(caption)
        context = Context(
            words | words_of(caption),
            categories,
            self._kinds[position.parent],
            self._titles.headings.at(position.id),
            self._titles.use,
            life and life[0],
        )
        found = [p for each in position.headings for p in self._numbered(each, context)]
        settled = settled | {each.gnd or "" for each in found if each.sure}
        phrases = self._phrases[position.id]
        found += self._named(phrases, context, settled)
        is_named = any(each.role != "fragment" for each in phrases)
        for synonym in position.other_labels:
            for each in self._named(self._parser.phrases(synonym), context, settled, True):
                if each.score > _BY_ROLE["member"]:
                    score = each.score * (_FURTHER_SYNONYM if is_named else _ONLY_SYNONYM)
                    found.append(proposal(each, score))
        # The nearest headings tell the field best.
        by_hand = (h.reference for h in position.headings if not (h.machine_made or h.blocked))
        known = {p.gnd for p in found if p.sure and not p.replaces} | {r.gnd for r in by_hand}
        own = fields_of(c for gnd in known if gnd for c in self._linker.authority(gnd).categories)
        self._above[position.id] = context.words, own or categories
        return found

    def _named(
        self, phrases: list[Phrase], context: Context, settled: set[str], synonym: bool = False
    ) -> Iterator[Proposal]:
        for phrase in phrases:
            candidates = self._names.candidates(phrase.text)
            if has := [each for each in candidates if each.gnd in settled]:
                candidates = tuple(has)
            for choice in choose(candidates, context) if candidates else ():
                source = 'A synonym says "{}", which is {}.' if synonym else _SOURCES[phrase.role]
                because = source.format(phrase.text, _NAMES[choice.candidate.match])
                # "Geschichte des Wörterbuchs" is about dictionaries, and is none.
                is_form = phrase.role in ("caption", "item") or phrase is phrases[0]
                is_form = is_form and self._is_form(choice.candidate)
                yield _chosen(choice, phrase, _BY_ROLE[phrase.role], because, form=is_form)

    def _numbered(self, heading: PositionHeading, context: Context) -> Iterator[Proposal]:
        """Proposes a number for a heading that the file has as text."""
        reference = heading.reference
        text = reference.label
        if not text or reference.kind == "time" or self._linker.link(reference, False).concept:
            return
        name, dates = split_dates(text, reference.kind)
        candidates = self._names.candidates(name) or self._names.candidates(without_brackets(name))
        if reference.kind not in (None, "form"):
            candidates = tuple(each for each in candidates if each.kind in (reference.kind, None))
        context = context._replace(
            words=context.words | words_of(text), dates=dates or reference.dates
        )
        # A candidate is marked as lacking in the GND, and a qualifier that is lost may matter.
        is_doubtful = heading.candidate or not self._names.candidates(name)
        score = UNSURE if is_doubtful else _BY_ROLE["caption"]
        for choice in choose(candidates, context) if candidates else ():
            because = f'The file has "{text}" as text, which is {_NAMES[choice.candidate.match]}.'
            yield _chosen(choice, Phrase(text, heading.scope, "caption"), score, because, text)

    def _is_form(self, candidate: Candidate) -> bool:
        as_form, use = self._titles.forms[candidate.gnd], self._titles.use[candidate.gnd]
        return candidate.label in _FORMS or as_form > use / 2


def _chosen(
    choice: Choice,
    phrase: Phrase,
    score: float,
    because: str,
    replaces: str | None = None,
    *,
    form: bool = False,
) -> Proposal:
    candidate = choice.candidate
    because = f"{because} {choice.because}".strip()
    found = Proposal(candidate.label, phrase.scope, 0, False, because, candidate.gnd)
    score *= _BY_MATCH[candidate.match] * choice.chance
    return proposal(found, score, replaces=replaces, form=form)
