"""Finds a title's positions in one tree: by its record, by decisions, or by its parent's."""

from collections.abc import Sequence
from functools import cached_property

from enrich.catalog import Catalog
from enrich.catalog.placers import placer_of
from enrich.catalog.trees import StoredTree
from enrich.catalog.writer import CatalogWriter
from enrich.config import Config
from enrich.errors import ConfigError
from enrich.mapping.field_values import plain_text
from enrich.mapping.mapper import mapper_for
from enrich.mapping.selectors import FieldRules
from enrich.model.decisions import NOTATION, PLACE, Decision
from enrich.model.enrichment import Placement
from enrich.model.title import Title
from enrich.model.tree import Placed, Unplaced
from enrich.records import parse
from enrich.thesaurus.term_placer import TermPlacer
from enrich.trees.edit_scope import NEAR_NOTHING
from enrich.trees.placer import Outcome, Placer, combined


class Placements:
    def __init__(self, catalog: Catalog | CatalogWriter, tree: StoredTree, config: Config) -> None:
        self.tree = tree
        self._catalog = catalog
        self._config = config
        self._fields: dict[str, FieldRules[None]] = {}
        for family, selectors in tree.profile.fields.items():
            plan = self._fields[family] = FieldRules(family)
            for selector in selectors:
                try:
                    plan.add(selector, None)
                except ConfigError as error:
                    raise ConfigError(f"profile {tree.profile.name}, [fields]: {error}") from error

    def of(
        self, key: int, title: Title, parents: list[Title], decisions: Sequence[Decision]
    ) -> Placement | None:
        """Without `within`. None for a title that has nothing to do with this thesaurus."""
        outcomes = self._outcomes(key, title, decisions)
        found = combined(outcomes)
        for parent in parents if self.tree.profile.inherit_from_parent else ():
            if isinstance(found, Unplaced):
                its_key = self._catalog.records.key(parent.id) or 0
                theirs = self._outcomes(its_key, parent, self._catalog.decisions.of(parent.id))
                found = found if isinstance(combined(theirs), Unplaced) else combined(theirs)
        if decisions:
            found = self._with_derived(found, decisions)
        missed = tuple(
            {
                each.nearest or NEAR_NOTHING: None
                for each in outcomes
                if isinstance(each, Unplaced) and each.reason != "no-mark"
            }
        )
        if not isinstance(found, Unplaced):
            return Placement(self.tree.name, found, missed=missed)
        if self.tree.is_thesaurus and found.reason == "no-mark":
            return None
        return Placement(self.tree.name, unplaced=found, missed=missed)

    @cached_property
    def _placer(self) -> Placer | TermPlacer:
        """Most edits need none."""
        catalog = self._catalog
        if self.tree.is_thesaurus:
            return TermPlacer(list(catalog.trees.positions(self.tree.name)))
        return placer_of(catalog.connection, self.tree, keep=isinstance(catalog, CatalogWriter))

    def _outcomes(self, key: int, title: Title, decisions: Sequence[Decision]) -> list[Outcome]:
        outcomes = self._placer.outcomes(title, self._notations(key) if self._fields else ())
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

    def _notations(self, key: int) -> list[str]:
        record = mapper_for(self._config).dialect(parse(self._catalog.records.record(key))).record
        plan = self._fields.get(record.family)
        found = plan.apply(record.fields) if plan else ()
        return [plain_text(text) for field, selector, _ in found for text in selector.values(field)]
