"""Decides which of several concepts with one name a position means."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from enrich.enrichment.title_words import base_forms
from enrich.linking.names import Candidate
from enrich.mapping.life_dates import dates_differ
from enrich.mapping.names import name_key

# One namesake is the usual one if it has this many times the titles of all others.
_CLEAR_LEAD = 4
_MOST_SHOWN = 3
_GENERAL_FIELDS = frozenset({"00", "1", "16"})
_MATCHES = ("name", "inflection", "variant")


class Context(NamedTuple):
    """What is known about a position, to tell namesakes apart."""

    words: frozenset[str]  # of its caption and those above, in their base forms
    categories: frozenset[str]  # of the headings above it
    kinds: Counter[str]  # of the headings beside it
    here: Counter[str]  # titles at and below it, by heading
    use: Counter[str]  # titles of the whole catalog, by heading
    dates: str | None = None  # of a life, in its caption


class Choice(NamedTuple):
    """A concept, the chance that it is the one meant, and what tells so."""

    candidate: Candidate
    chance: float
    because: str = ""


def words_of(text: str) -> frozenset[str]:
    words = (word for word in name_key(text).split() if len(word) > 3)
    return frozenset(form for word in words for form in (word, *base_forms(word)))


def choose(candidates: Sequence[Candidate], context: Context) -> list[Choice]:
    """Returns the concept that is meant or, if nothing decides, the likeliest few."""
    left = [each for each in candidates if not dates_differ(context.dates, each.dates)]
    chance, because = 1.0, ""
    for narrow, trust, reason in _STEPS:
        if len(left) > 1 and 0 < len(fewer := narrow(left, context)) < len(left):
            left, chance, because = fewer, chance * trust, reason
    if len(left) == 1:
        chosen = left[0]
        plausible, doubt = _plausibility(chosen, candidates, context)
        decided = f"Of {len(candidates)} namesakes, {because}." if because else ""
        return [Choice(chosen, chance * plausible, f"{decided} {doubt}".strip())]
    # The GND's oldest numbers are those of its most general headings.
    left.sort(key=lambda each: (-context.use[each.gnd], len(each.gnd), each.gnd))
    weights = [(context.use[each.gnd] + 1) * (1 if at else 2) for at, each in enumerate(left)]
    doubt = f"It has {len(left) - 1} namesake{'s' * (len(left) > 2)}, and nothing decides."
    return [
        Choice(each, 0.8 * weight / sum(weights) * _plausibility(each, left, context)[0], doubt)
        for each, weight in zip(left[:_MOST_SHOWN], weights, strict=False)
    ]


def _plausibility(
    chosen: Candidate, others: Iterable[Candidate], context: Context
) -> tuple[float, str]:
    """A concept may be the only one of its name that is loaded, and still not be meant."""
    if context.here[chosen.gnd] >= 2:
        return 1, ""
    if chosen.qualifier and not _qualifier_fits(chosen, context):
        fits = chosen in _by_category(list(others), context)
        return (0.97, "") if fits else (0.6, f'Nothing here says "{chosen.qualifier}".')
    if chosen.kind == "person":
        is_known = context.use[chosen.gnd] or (context.dates and chosen.dates)
        return (1, "") if is_known else (0.8, "Another person may have this name.")
    if chosen.kind in ("work", "event") or (chosen.kind == "body" and not _is_proper(chosen)):
        return 0.3, f"It is the name of {'an' if chosen.kind == 'event' else 'a'} {chosen.kind}."
    return 1, ""


def _is_proper(body: Candidate) -> bool:
    """Countless firms and bands are called by an everyday word or two."""
    return body.match != "variant" and len(body.label.split()) > 2


def _qualifier_fits(candidate: Candidate, context: Context) -> bool:
    return not words_of(candidate.qualifier).isdisjoint(context.words)


def _leading(left: list[Candidate], counts: Counter[str], fewest: int) -> list[Candidate]:
    first = max(left, key=lambda each: counts[each.gnd])
    others = sum(counts[each.gnd] for each in left if each is not first)
    return [first] if counts[first.gnd] >= max(fewest, _CLEAR_LEAD * others) else []


def _by_type(left: list[Candidate], context: Context) -> list[Candidate]:
    topics = [each for each in left if each.kind in ("subject", "place", None)]
    # "Deutscher Bundestag" is a body, even if some subject has it as a variant.
    is_named = any(each.match != "variant" for each in topics)
    bodies = [each for each in left if each.kind == "body" and _is_proper(each)]
    return topics if is_named else bodies or topics or [c for c in left if c.kind == "person"]


def _by_category(left: list[Candidate], context: Context) -> list[Candidate]:
    # Places have no category, and a general term or history goes with any field.
    for each in left:
        is_general = not each.qualifier and not each.categories.isdisjoint(_GENERAL_FIELDS)
        if each.kind in ("subject", "place") and (is_general or not each.categories):
            return []
    # A motif has the category of art or literature, whatever it shows.
    named = (each for each in left if each.match != "variant" and each.qualifier != "Motiv")
    return [each for each in named if each.categories & context.categories]


def _by_neighbours(left: list[Candidate], context: Context) -> list[Candidate]:
    kinds = context.kinds
    usual = [kind for kind, count in kinds.items() if count >= max(2, 0.8 * kinds.total())]
    return [each for each in left if each.kind in usual]


def _by_match(worst: str) -> Callable[[list[Candidate], Context], list[Candidate]]:
    return lambda left, _: [c for c in left if _MATCHES.index(c.match) <= _MATCHES.index(worst)]


# Each step keeps the candidates that it speaks for. Then how far it is trusted, and its wording.
_STEPS: tuple[tuple[Callable[[list[Candidate], Context], list[Candidate]], float, str], ...] = (
    (lambda left, c: _leading(left, c.here, 2), 1, "the titles here have this one"),
    (lambda left, c: [x for x in left if _qualifier_fits(x, c)], 1, "its qualifier fits here"),
    (lambda left, c: [x for x in left if c.dates and x.dates], 1, "its dates fit"),
    (_by_type, 1, "this one is of the type that captions usually mean"),
    (_by_category, 0.99, "its subject category fits the positions above"),
    (lambda left, _: [x for x in left if not x.qualifier], 0.99, "this one needs no qualifier"),
    (_by_neighbours, 0.99, "it is of the same type as the headings beside it"),
    (_by_match("inflection"), 0.99, "this one has it as its preferred name"),
    (lambda left, c: _leading(left, c.use, 2), 0.98, "your librarians use this one"),
    (_by_match("name"), 0.98, "this one is spelt just so"),
)
