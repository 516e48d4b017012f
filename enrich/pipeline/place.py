"""Stage 7: finds a title's positions in each tree, and what it inherits there."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.catalog.record_lookup import RecordLookup
from enrich.catalog.trees import StoredTree, TreeTable
from enrich.catalog.writer import CatalogWriter
from enrich.enrichment.linker import Linker
from enrich.enrichment.part_headings import IndexedParts, PartIndexer, confirmed_parts
from enrich.enrichment.source_marks import is_returned
from enrich.enrichment.transfer import naming_texts
from enrich.errors import ConfigError
from enrich.mapping.field_values import plain_text
from enrich.mapping.mapper import mapper_for
from enrich.mapping.selectors import FieldRules
from enrich.model.decisions import NOTATION, PLACE, Decision
from enrich.model.enrichment import Inherited, Placement, Subject, TitleClass
from enrich.model.title import Title
from enrich.model.tree import Placed, Unplaced
from enrich.pipeline.job import Job
from enrich.pipeline.link import LinkedTitle
from enrich.records import parse
from enrich.thesaurus.term_placer import TermPlacer
from enrich.trees.edit_scope import misses
from enrich.trees.notation import Grammar
from enrich.trees.placer import Outcome, Placer, combined

_CACHED_POSITIONS = 1 << 15

_Given = TypeVar("_Given", Subject, TitleClass)


def place(job: Job, titles: Iterable[LinkedTitle]) -> Iterator[LinkedTitle]:
    """Places each title as it streams past."""
    placer = TitlePlacer(job.catalog, job.catalog.records, job.linker, job.place_in)
    return map(placer.place, titles)


def cached_inheritance(
    trees: TreeTable, linker: Linker
) -> Callable[[str, str], tuple[Inherited, list[IndexedParts]]]:
    """Returns the look-up of what a position passes down, with its part headings set apart."""
    indexer = PartIndexer(linker.concept)
    shared: dict[tuple[str, str | None, str | None], Any] = {}

    def share(pairs: list[tuple[int, _Given]]) -> list[tuple[int, _Given]]:
        """Makes an assignment one object for all positions below it."""
        if len(shared) > _CACHED_POSITIONS:
            shared.clear()
        return [shared.setdefault((p[1].source, p[1].position, p[1].assignment), p) for p in pairs]

    @lru_cache(_CACHED_POSITIONS)
    def at(tree: str, position: str) -> tuple[Inherited, list[IndexedParts]]:
        inherited = trees.inherited(tree, position)
        given = Inherited(inherited.ancestors, share(inherited.subjects), share(inherited.classes))
        return given, indexer.indexed(inherited.parts) if inherited.parts else []

    return at


class TitlePlacer:
    """Places titles in all trees. In those that `place_in` leaves out, each stays where it is."""

    def __init__(
        self,
        catalog: Catalog | CatalogWriter,
        records: RecordLookup,
        linker: Linker,
        place_in: Collection[str] | None = None,
    ) -> None:
        self._catalog, self._place_in = catalog, place_in
        self._trees = [_TreePlacer(catalog, records, tree) for tree in catalog.trees.all().values()]
        self._marks = catalog.trees.marks()
        self._inherited = cached_inheritance(catalog.trees, linker)

    def place(self, linked: LinkedTitle) -> LinkedTitle:
        key, title, context, parents, decisions = linked
        if title.classes:
            # A class that an earlier export added does not place the title.
            own = [
                entry
                for entry in context.classes
                if entry.mark not in self._marks and not is_returned(entry, context.returned)
            ]
            title = replace(title, classes=own)
        parts: list[IndexedParts] = []
        for each in self._trees:
            if self._place_in is None or each.tree.name in self._place_in:
                placement = each.placement(title, parents, decisions)
            else:
                standing = self._catalog.enrichments.enrichment(key).placements
                placement = next((one for one in standing if one.tree == each.tree.name), None)
            if placement:
                placement.mark = each.mark
                context.placements.append(placement)
                context.inheritance += self._inheritance(placement, parts)
        if parts:
            # Not in the workers, each of which would have to load the dictionary.
            context.named_parts = confirmed_parts(parts, naming_texts(title, context.parent))
        return linked

    def _inheritance(self, placement: Placement, parts: list[IndexedParts]) -> list[Inherited]:
        """Returns what its positions pass down, and fills in `parts` and what it lies within."""
        inheritance: list[Inherited] = []
        within: tuple[str, ...] = ()
        for placed in placement.placed:
            inherited, its_parts = self._inherited(placement.tree, placed.position)
            within += (*inherited.ancestors, placed.position)
            # A heading must not rest on a place that nobody has confirmed.
            if placed.derivation is None:
                inheritance.append(inherited)
                parts += its_parts
        placement.within = tuple(dict.fromkeys(within)) if placement.placed[1:] else within
        return inheritance


class _TreePlacer:
    """Places a title in one tree: by its record, by decisions, or by its parent's."""

    def __init__(
        self, catalog: Catalog | CatalogWriter, records: RecordLookup, tree: StoredTree
    ) -> None:
        self.tree, self.mark = tree, tree.mark
        self._catalog, self._records = catalog, records
        self._grammar = Grammar(tree.profile)
        self._config = catalog.settings.config
        self._fields: dict[str, FieldRules[None]] = {}
        for family, selectors in tree.profile.fields.items():
            plan = self._fields[family] = FieldRules(family)
            for selector in selectors:
                try:
                    plan.add(selector, None)
                except ConfigError as error:
                    raise ConfigError(f"profile {tree.profile.name}, [fields]: {error}") from error

    def placement(
        self, title: Title, parents: list[Title], decisions: Sequence[Decision]
    ) -> Placement | None:
        """Returns it without `within`; None if the title has nothing to do with this thesaurus."""
        outcomes = self._outcomes(title, decisions)
        found = combined(outcomes)
        for parent in parents if self.tree.profile.inherit_from_parent else ():
            if isinstance(found, Unplaced):
                theirs = self._outcomes(parent, self._catalog.decisions.of(parent.id))
                found = found if isinstance(combined(theirs), Unplaced) else combined(theirs)
        if decisions:
            found = self._with_derived(found, decisions)
        missed = misses(outcomes, self._grammar)
        if not isinstance(found, Unplaced):
            return Placement(self.tree.name, found, missed=missed)
        if self.tree.is_thesaurus and found.reason == "no-mark":
            return None
        return Placement(self.tree.name, unplaced=found, missed=missed)

    @cached_property
    def _placer(self) -> Placer | TermPlacer:
        """Loads it on first use, since most edits need none."""
        catalog = self._catalog
        if self.tree.is_thesaurus:
            return TermPlacer(list(catalog.trees.positions(self.tree.name)))
        return catalog.placer(self.tree.name)

    def _outcomes(self, title: Title, decisions: Sequence[Decision]) -> list[Outcome]:
        outcomes = self._placer.outcomes(title, self._notations(title) if self._fields else ())
        for decision in decisions:
            if decision.scope == self.tree.name and decision.kind in (PLACE, NOTATION):
                outcomes.append(self._by_hand(decision))
        return outcomes

    def _by_hand(self, decision: Decision) -> Outcome:
        if decision.kind == NOTATION:
            outcome = self._placer.outcomes(Title(decision.title), [decision.value])[-1]
            if isinstance(outcome, Unplaced):
                return outcome
            return Placed(outcome.position, "notation", outcome.text, outcome.also_in, by_hand=True)
        position = self._catalog.trees.position(self.tree.name, decision.value)
        if position is None:
            return Unplaced("gap", decision.value)
        if position.term and not position.term.descriptor:
            return Unplaced("not-linked", position.label, position.id)
        return Placed(position.id, "notation", position.notation or position.id, by_hand=True)

    def _with_derived(
        self, found: list[Placed] | Unplaced, decisions: Sequence[Decision]
    ) -> list[Placed] | Unplaced:
        placed = {} if isinstance(found, Unplaced) else {each.position: each for each in found}
        for derived in (decision.derived for decision in decisions):
            if derived and derived.position and derived.position[0] == self.tree.name:
                position = self._catalog.trees.position(*derived.position)
                if position and position.id not in placed:
                    text, how = position.notation or position.id, derived.derivation
                    placed[position.id] = Placed(position.id, "notation", text, derivation=how)
        return list(placed.values()) or found

    def _notations(self, title: Title) -> list[str]:
        record = parse(self._records.record_of(title.id))
        if record.family != "table":
            record = mapper_for(self._config).dialect(record).record
        plan = self._fields.get(record.family)
        found = plan.apply(record.fields) if plan else ()
        return [plain_text(text) for field, selector, _ in found for text in selector.values(field)]
