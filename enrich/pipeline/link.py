"""Looks up, for each title, all that enriching it needs from the catalog."""

from collections.abc import Collection, Iterator
from functools import lru_cache

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.catalog.writer import CatalogWriter
from enrich.config import Config
from enrich.enrichment.linker import Linker
from enrich.enrichment.transfer import TitleContext, linked_subject
from enrich.model.decisions import DERIVED_MARKS, LINK, REJECT, Decision, Derived
from enrich.model.enrichment import Concept, Inherited, Link, Placement, TitleClass
from enrich.model.title import Agent, Class, Reference, Title
from enrich.pipeline.place import Placements

_CACHED_POSITIONS = 1 << 15
# A volume, its section, the work: MAB nests no deeper than this in practice.
_LEVELS_OF_PARENTS = 5
_NAMES_FROM_PARENT = 3


class ContextBuilder:
    def __init__(
        self,
        catalog: Catalog | CatalogWriter,
        linker: Linker,
        config: Config,
        place_in: Collection[str] | None = None,
    ) -> None:
        """In the trees that `place_in` leaves out, each title stays where it stands."""
        self._catalog = catalog
        self._linker = linker
        self._trees = [Placements(catalog, tree, config) for tree in catalog.trees.all().values()]
        self._place_in = place_in
        # A field that carries one of these is from an earlier export, and not the record's own.
        self.marks = frozenset([*(each.tree.mark for each in self._trees), *DERIVED_MARKS.values()])
        self._inherited = lru_cache(_CACHED_POSITIONS)(catalog.trees.inherited)

    def survey(self, key: int, title: Title, concepts: dict[str, Concept]) -> TitleContext:
        """Also adds the concepts that the title needs to `concepts`."""
        link = self._linker.link
        found = TitleContext(
            [link(heading.reference, True) for heading in title.headings],
            # Too many people share a name for an author to be linked by it.
            [link(agent.reference, False) for agent in title.agents],
            [self._completed(entry) for entry in title.classes],
        )
        parents = list(self._parents(title)) if title.parent else []
        if parents:
            nearest_title = next((parent.title for parent in parents if parent.title), None)
            found.parent = replace(
                parents[0], title=nearest_title, agents=self._names_for_volumes(parents)
            )
        # A class that an earlier export added does not place the title.
        own = [entry for entry in found.classes if entry.mark not in self.marks]
        completed = replace(title, classes=own) if title.classes else title
        decisions = self._catalog.decisions.of(title.id)
        for placement in self._placements(key, completed, parents, decisions):
            found.placements.append(placement)
            found.inheritance += self._inheritance(placement)
        for decision in decisions:
            if decision.kind == REJECT:
                # The number may have been redirected since.
                current = link(Reference(gnd=decision.value), False).concept
                found.rejected.append(current or decision.value)
            elif decision.kind == LINK:
                meant = Link(link(Reference(gnd=decision.value), False).concept, "by-hand")
                for place, heading in enumerate(title.headings):
                    is_open = found.heading_links[place].concept is None
                    if is_open and heading.reference.label == decision.scope:
                        found.heading_links[place] = meant
            elif decision.derived:
                self._offer(decision.derived, found)
        needed = [each.concept for each in found.heading_links + found.agent_links]
        needed += [pair[1].concept for each in found.inheritance for pair in each.subjects]
        needed += [subject.concept for subject in found.derived_subjects]
        for identifier in needed:
            if identifier and identifier not in concepts:
                concepts[identifier] = self._linker.concept(identifier)
        return found

    def _completed(self, entry: Class) -> Class:
        term = self._linker.term(entry.scheme, entry.notation, entry.ppn)
        if term is None:
            return entry
        label, ppn = term.label() or entry.label, entry.ppn or term.ppn
        return replace(entry, notation=term.notation, label=label, ppn=ppn)

    def _parents(self, title: Title) -> Iterator[Title]:
        step: Title | None = title
        for _ in range(_LEVELS_OF_PARENTS):
            if step is None or (step := self._catalog.records.parent_of(step)) is None:
                return
            yield step

    def _names_for_volumes(self, parents: list[Title]) -> list[Agent]:
        """The first persons and bodies of the nearest parent with any, under all their names."""
        agents = next((parent.agents for parent in parents if parent.agents), [])
        persons = [agent.reference for agent in agents if agent.reference.kind == "person"]
        bodies = [agent.reference for agent in agents if agent.reference.kind != "person"]
        found = []
        for reference in persons[:_NAMES_FROM_PARENT] + bodies[:_NAMES_FROM_PARENT]:
            identifier = self._linker.link(reference, False).concept
            concept = self._linker.concept(identifier) if identifier else Concept("")
            names = dict.fromkeys((reference.label, *concept.names, *concept.variants))
            found += [Agent(Reference(name, kind=reference.kind)) for name in names if name]
        return found

    def _placements(
        self, key: int, title: Title, parents: list[Title], decisions: list[Decision]
    ) -> Iterator[Placement]:
        for each in self._trees:
            if self._place_in is None or each.tree.name in self._place_in:
                placement = each.of(key, title, parents, decisions)
            else:
                standing = self._catalog.enrichments.enrichment(key).placements
                placement = next((one for one in standing if one.tree == each.tree.name), None)
            if placement:
                yield placement

    def _inheritance(self, placement: Placement) -> list[Inherited]:
        """Also fills in what the title lies within."""
        inheritance: list[Inherited] = []
        within: tuple[str, ...] = ()
        for placed in placement.placed:
            inherited = self._inherited(placement.tree, placed.position)
            within += (*inherited.ancestors, placed.position)
            # A heading must not rest on a place that nobody has confirmed.
            if placed.derivation is None:
                inheritance.append(inherited)
        placement.within = tuple(dict.fromkeys(within)) if placement.placed[1:] else within
        return inheritance

    def _offer(self, derived: Derived, found: TitleContext) -> None:
        how = derived.derivation
        if derived.heading:
            link = self._linker.link(derived.heading, True)
            concept = self._linker.concept(link.concept) if link.concept else None
            subject = linked_subject(derived.heading, link, concept)
            found.derived_subjects.append(replace(subject, source=how.method, derivation=how))
        elif derived.entry:
            entry = self._completed(derived.entry)
            about = (entry.scheme, entry.notation, entry.label, entry.ppn, entry.uri)
            found.derived_classes.append(TitleClass(*about, how.method, derivation=how))
        elif derived.area:
            codes = self._linker.areas.of_heading((derived.area,))[1]
            found.derived_areas += [(code, how) for code in codes]
