"""Part of stage 4: finds the titles and positions that changed authority data concerns."""

from collections.abc import Iterator

from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.identifiers import gnd_number
from enrich.model.decisions import DERIVED, LINK, REJECT, Decision
from enrich.model.title import Reference, Title
from enrich.pipeline.authority_changes import AuthorityChanges
from enrich.pipeline.job import Job
from enrich.search.codes import compact
from enrich.search.documents import class_code
from enrich.search.reference_codes import reference_code
from enrich.search.settings import search_config
from enrich.search.string_entries import TITLE_STARTS, EntryCollector, position_start


def mark_relinked(job: Job, most_titles: int) -> bool:
    """Marks the titles concerned as stale, and notes the positions for `propagate`.

    Returns False if too much has changed, or more than `most_titles` would have to be looked at.
    """
    catalog = job.catalog
    if not catalog.authorities.former.is_complete:
        return False
    changes = AuthorityChanges(catalog, job.linker)
    showing = catalog.titles_with_codes(_outdated_codes(job, changes), most_titles)
    referring = catalog.titles_with_codes(map(reference_code, changes.keys), most_titles)
    if showing is None or referring is None:
        return False
    differing = [
        key
        for key, title in catalog.records.descriptions_of(referring - showing)
        if _title_differs(changes, title)
    ]
    catalog.records.mark_stale([*showing, *differing, *_decided_titles(job, changes)])
    for tree in catalog.trees.all():
        _mark_positions(job, changes, tree)
    if changes.terms:
        job.place_in = None  # a class may place a title
    job.authority_changes = changes
    return True


def remove_outdated_names(job: Job, changes: AuthorityChanges) -> None:
    """Takes changed concepts' names out of the string indexes. Those in use come in anew."""
    starts = [TITLE_STARTS[index] for index in ("subject", "person", "body")]
    starts += [position_start("heading", tree) for tree in job.catalog.trees.all()]
    entries = EntryCollector(search_config(job.config).settings.qualifier_level)
    for identifier in changes.changed_concepts:
        before, after = changes.before.concept(identifier), changes.after.concept(identifier)
        if (before.names, before.variants) != (after.names, after.variants):
            names = before.names + before.variants
            job.catalog.strings.remove(entries.rows_of_names(starts, identifier, names))


def _outdated_codes(job: Job, changes: AuthorityChanges) -> Iterator[str]:
    """The codes of the concepts and classes that titles show and that have changed."""
    for concept in changes.concepts:
        if job.catalog.tallies.count(USED, CONCEPT, concept) and (
            changes.concept_differs(concept) or changes.link_differs(Reference(gnd=concept), False)
        ):
            yield f"gnd:{compact(concept)}"
    yield from (class_code(*term) for term in changes.terms if changes.class_differs(*term))


def _title_differs(changes: AuthorityChanges, title: Title) -> bool:
    return (
        any(changes.link_differs(each.reference, True) for each in title.headings)
        or any(changes.link_differs(each.reference, False) for each in title.agents)
        or any(changes.class_differs(c.scheme, c.notation, c.ppn) for c in title.classes)
    )


def _decided_titles(job: Job, changes: AuthorityChanges) -> Iterator[int]:
    """The titles with a decision or derived data that now means something else."""
    decisions, records = job.catalog.decisions, job.catalog.records
    for kind in (REJECT, LINK, DERIVED):
        for value in decisions.values(kind):
            if _may_differ(changes, kind, value):
                for each in decisions.with_value(kind, value):
                    if _decision_differs(changes, each) and (key := records.key(each.title)):
                        yield key


def _may_differ(changes: AuthorityChanges, kind: str, value: str) -> bool:
    """Tells by their value alone, as far as it can, whether decisions are concerned."""
    if kind != DERIVED:
        return value in changes.numbers
    what, _, name = value.partition(":")
    if what == "class":
        scheme, _, notation = name.partition(":")
        return (scheme, notation) in changes.terms
    return what == "heading" and (name in changes.numbers or not gnd_number(name))


def _decision_differs(changes: AuthorityChanges, decision: Decision) -> bool:
    if (derived := decision.derived) is None:
        return changes.link_differs(Reference(gnd=decision.value), False)
    if entry := derived.entry:
        return changes.class_differs(entry.scheme, entry.notation, entry.ppn)
    return derived.heading is not None and changes.link_differs(derived.heading, True)


def _mark_positions(job: Job, changes: AuthorityChanges, tree: str) -> None:
    """Notes the positions that link otherwise, and marks the titles offered a changed concept."""
    catalog = job.catalog
    offering: set[str] = set()
    for position in catalog.trees.positions(tree):
        differing = any(changes.link_differs(each.reference, True) for each in position.headings)
        classes = position.classes if changes.terms else ()
        if differing or any(changes.class_differs(c.scheme, c.notation, c.ppn) for c in classes):
            job.relinked.setdefault(tree, set()).add(position.id)
        if differing and position.id not in offering:
            offering |= catalog.trees.subtree(tree, position.id)
    # A title need not show such a concept: its names decide whether the title takes it.
    concerned = [
        position
        for position, inherited in catalog.trees.inheritance_at(tree, offering)
        if any(
            subject.concept in changes.numbers and changes.concept_differs(subject.concept or "")
            for _, subject in inherited.subjects + inherited.parts
        )
    ]
    catalog.enrichments.mark_stale_at(tree, concerned)
