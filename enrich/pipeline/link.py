"""Stage 6: links a title's headings, names and classes, and looks up its parents and decisions."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from enrich.catalog.decisions import DecisionTable
from enrich.catalog.record_lookup import RecordLookup
from enrich.enrichment.linker import Linker
from enrich.enrichment.source_marks import marked_fields, returned_keys
from enrich.enrichment.transfer import TitleContext, linked_subject, links_of
from enrich.model.decisions import LINK, REJECT, Decision, Derived
from enrich.model.enrichment import Concept, Link, TitleClass
from enrich.model.title import Agent, Class, Reference, Title
from enrich.pipeline.job import Job

# A volume, its section, the work: MAB nests no deeper than this in practice.
_LEVELS_OF_PARENTS = 5
_NAMES_FROM_PARENT = 3


class LinkedTitle(NamedTuple):
    """A title on its way through the stages. `place` adds its positions to the context."""

    key: int
    title: Title
    context: TitleContext
    parents: list[Title]  # the nearest first
    decisions: list[Decision]


def link(job: Job, titles: Iterable[tuple[int, Title]]) -> Iterator[LinkedTitle]:
    """Links each title as it streams past."""
    linker = TitleLinker(job.linker, job.catalog.records, job.catalog.decisions)
    return (linker.link(key, title) for key, title in titles)


class TitleLinker:
    def __init__(self, linker: Linker, records: RecordLookup, decisions: DecisionTable) -> None:
        self._linker, self._records, self._decisions = linker, records, decisions

    def link(self, key: int, title: Title) -> LinkedTitle:
        link = self._linker.link
        found = TitleContext(
            [link(heading.reference, True) for heading in title.headings],
            # Too many people share a name for an author to be linked by it.
            [link(agent.reference, False) for agent in title.agents],
            [self._completed(entry) for entry in title.classes],
        )
        if marked_fields(title) and (past := self._records.past_of(title.id)):
            versions = ((each.description or title, each.enrichment) for each in past)
            found.returned = returned_keys(title, versions)
        parents = list(self._parents(title)) if title.parent else []
        if parents:
            nearest_title = next((parent.title for parent in parents if parent.title), None)
            found.parent = replace(
                parents[0], title=nearest_title, agents=self._names_for_volumes(parents)
            )
        decisions = self._decisions.of(title.id)
        for decision in decisions:
            if decision.kind == REJECT:
                # The number may have been redirected since.
                current = link(Reference(gnd=decision.value), False).concept
                found.rejected.append(current or decision.value)
            elif decision.kind == LINK:
                meant = Link(link(Reference(gnd=decision.value), False).concept, "by-hand")
                for place, heading in enumerate(title.headings):
                    is_open = found.heading_links[place].concept is None
                    names = heading.reference.label, heading.reference.dated_label
                    if is_open and decision.scope in names:
                        found.heading_links[place] = meant
            elif decision.derived:
                self._offer(decision.derived, found)
        return LinkedTitle(key, title, found, parents, decisions)

    def _completed(self, entry: Class) -> Class:
        term = self._linker.term(entry.scheme, entry.notation, entry.ppn)
        if term is None:
            return entry
        label, ppn = term.label() or entry.label, entry.ppn or term.ppn
        return replace(entry, notation=term.notation, label=label, ppn=ppn)

    def _parents(self, title: Title) -> Iterator[Title]:
        step: Title | None = title
        for _ in range(_LEVELS_OF_PARENTS):
            if step is None or (step := self._records.parent_of(step)) is None:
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

    def _offer(self, derived: Derived, found: TitleContext) -> None:
        how = derived.derivation
        if derived.heading:
            link = self._linker.link(derived.heading, True)
            concept = self._linker.concept(link.concept) if link.concept else None
            subject = linked_subject(derived.heading, link, concept)
            subject.source, subject.derivation = how.method, how
            subject.links = links_of(subject, concept)
            found.derived_subjects.append(subject)
        elif derived.entry:
            entry = self._completed(derived.entry)
            about = (entry.scheme, entry.notation, entry.label, entry.ppn, entry.uri)
            found.derived_classes.append(TitleClass(*about, how.method, derivation=how))
        elif derived.area:
            codes = self._linker.areas.of_heading((derived.area,))[1]
            found.derived_areas += [(code, how) for code in codes]
