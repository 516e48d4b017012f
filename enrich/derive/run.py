"""Runs methods of deriving, and brings the titles and the review queue in line with them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from msgspec import structs

from enrich.arguments import as_list
from enrich.catalog import Catalog
from enrich.catalog.proposals import REFUSED, Proposal, WritableProposalTable
from enrich.derive.areas import AreaInference
from enrich.derive.concordances import ConcordanceMethod
from enrich.derive.editions import Pooling
from enrich.derive.method import LEAST_CONFIDENCE, THRESHOLD, Method, most_confident
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.suggestions import SuggestionMethod
from enrich.derive.vocabulary import Tables, Vocabulary
from enrich.errors import ConfigError, NotFoundError
from enrich.model.concordance import Concordance
from enrich.model.decisions import REJECT, Decision, Derivation, DerivedBy
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference
from enrich.pipeline.change import Change, changing
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.suggest.suggester import Suggester, suggester_for

# As the command names them, and as derived data does.
METHODS: dict[str, DerivedBy] = {
    "concordances": "concordance",
    "pooling": "pooling",
    "areas": "inference",
    "suggestions": "suggestion",
}


@dataclass
class MethodSummary:
    """How much of one method's data is on titles, and how much waits for review."""

    applied: int = 0  # on titles, and not reviewed
    titles: int = 0
    waiting: int = 0


@dataclass
class DeriveReport:
    """The result of `derive`: how the catalog stands afterwards."""

    methods: dict[str, MethodSummary] = field(default_factory=dict)
    concordances: list[Concordance] = field(default_factory=list)
    decided: int = 0
    changed: int = 0
    dry_run: bool = False

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "methods": {name: asdict(each) for name, each in self.methods.items()},
            "concordances": [structs.asdict(each) for each in self.concordances],
        }


def derive(
    catalog: PathLike,
    *,
    concordances: bool = False,
    pooling: bool = False,
    areas: bool = False,
    suggestions: Sequence[str] = (),
    language_model: str | None = None,
    threshold: float = THRESHOLD,
    withdraw: Collection[str] = (),
    remove_concordances: Sequence[str] = (),
    dry_run: bool = False,
    listener: Listener | None = None,
) -> DeriveReport:
    """Gives titles what they lack by the chosen methods, as `enrich derive` does.

    If it raises an EnrichError, the catalog is as it was.
    """
    listener = listener or Listener()
    suggestions, withdraw = as_list(suggestions), as_list(withdraw)
    remove_concordances = as_list(remove_concordances)
    asked = dict(zip(METHODS, (concordances, pooling, areas, suggestions), strict=True))
    running = [name for name, is_asked in asked.items() if is_asked]
    _check(threshold, withdraw, running)
    if language_model is not None and not suggestions:
        raise ConfigError("a language model serves only suggestions; add --suggestions bk or TREE")
    with Catalog(catalog) as opened:
        if not (running or withdraw or remove_concordances):
            return _outcome(opened)
        # Training takes minutes, in which the catalog need not be locked.
        suggesters = [
            suggester_for(opened, name, listener, language_model=language_model)
            for name in dict.fromkeys(suggestions)
        ]
    with changing(catalog, dry_run=dry_run, listener=listener) as change:
        proposals = change.catalog.proposals
        withdraw = [name for name in METHODS if name in withdraw]
        _remove(change, remove_concordances)
        if concordances:
            require_concordances(change.catalog)
        elif (
            remove_concordances and "concordances" not in withdraw and proposals.has("concordance")
        ):
            listener.warn(
                "what was derived by a removed concordance stays until the next --concordances "
                "or --withdraw concordances"
            )
        for name in withdraw:
            proposals.clear(METHODS[name])
        for name, task, method in _methods(
            VocabularyRegistry(change.catalog), running, suggesters, listener
        ):
            listener.stage(f"Deriving by {task}", None)
            proposals.clear(METHODS[name], task)
            proposals.add(task, _proposals(change.catalog, method, METHODS[name], threshold))
        for name in dict.fromkeys([*running, *withdraw]):
            _apply(change, proposals, METHODS[name])
        steps = [f"Derived by {', '.join(running)}"] if running else []
        steps += [f"Withdrew what came by {', '.join(withdraw)}"] if withdraw else []
        report = change.finish("; ".join(steps), kind="derive")
        change.is_worth_keeping = not dry_run  # the queue may have changed, if no title has
        outcome = _outcome(change.catalog)
    outcome.changed, outcome.dry_run = report.changed, dry_run
    return outcome


def check_threshold(threshold: float) -> None:
    """Raises ConfigError unless the threshold lies from 0 to 1."""
    if not 0 <= threshold <= 1:
        raise ConfigError(f"the threshold is a confidence from 0 to 1, not {threshold}")


def require_concordances(catalog: Tables) -> None:
    """Raises NotFoundError if the catalog has no concordance."""
    if not catalog.concordances.all():
        raise NotFoundError("the catalog has no concordance; load one with `enrich run FILE`")


def _check(threshold: float, withdraw: Collection[str], running: list[str]) -> None:
    check_threshold(threshold)
    for name in withdraw:
        if name not in METHODS:
            raise ConfigError(f'there is no method "{name}", only {", ".join(METHODS)}')
        if name in running and name != "suggestions":
            raise ConfigError(f"either derive by {name} or withdraw it; deriving replaces anyway")


def _remove(change: Change, names: Sequence[str]) -> None:
    table = change.catalog.concordances
    for name in dict.fromkeys(names):
        if not table.remove(name):
            known = ", ".join(dict.fromkeys(each.name for each in table.all())) or "none"
            raise NotFoundError(f'the catalog has no concordance "{name}"; it has {known}')


def _methods(
    registry: VocabularyRegistry,
    running: list[str],
    suggesters: list[Suggester],
    listener: Listener,
) -> Iterator[tuple[str, str, Method]]:
    """Name, task and method. A task's predictions replace those of its last run."""
    if "concordances" in running:
        listener.stage("Checking the concordances against classified titles", None)
        method = ConcordanceMethod(registry, listener.warn)
        method.calibrate(registry.catalog.enrichments.titles())
        yield "concordances", "concordances", method
    if "pooling" in running:
        yield "pooling", "pooling", Pooling(registry)
    if "areas" in running:
        yield "areas", "areas", AreaInference(registry)
    for each in suggesters:
        yield "suggestions", f"suggestions for {each.scheme.name}", SuggestionMethod(registry, each)


def _is_missing(title: EnrichedTitle, vocabulary: Vocabulary) -> bool:
    return vocabulary.is_missing(title)


def _proposals(
    catalog: Tables, method: Method, name: DerivedBy, threshold: float
) -> Iterator[Proposal]:
    for title, predictions in method.predict(_is_missing):
        decisions = catalog.decisions.of(title.id) if predictions else []
        rejected = {each.value for each in decisions if each.kind == REJECT}
        for each in most_confident(predictions):
            confidence = each.score
            if confidence >= min(LEAST_CONFIDENCE, threshold) and each.value not in rejected:
                how = Derivation(name, each.evidence, confidence)
                if parts := each.vocabulary.derived(each.value, how, each.named or Reference()):
                    yield Proposal(title.id, parts, confidence >= threshold)


def _apply(change: Change, proposals: WritableProposalTable, method: DerivedBy) -> None:
    """Puts a method's proposals on the titles, touching only those whose derived data differs."""

    def put() -> Iterator[Decision]:
        for proposal in proposals.to_apply(method):
            earlier = change.catalog.decisions.of(proposal.title) if proposal.parts[1:] else []
            refused = {each.value for each in earlier if each.kind == REFUSED}
            for decision in proposal.decisions():
                if decision.value not in refused:
                    change.put_derived(decision)
                    yield decision

    for decision in proposals.all_but(method, put()):
        change.withdraw_derived(decision)


def _outcome(catalog: Tables) -> DeriveReport:
    table = catalog.proposals
    methods = {
        name: MethodSummary(
            *table.count_applied(each), table.count_open(applied=False, method=each)
        )
        for name, each in METHODS.items()
    }
    return DeriveReport(methods, catalog.concordances.all(), table.count_decided())
