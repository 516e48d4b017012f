"""Decisions about one title: its place, and headings that it is not to get."""

from collections.abc import Iterable

from enrich.catalog.trees import StoredTree
from enrich.editing.headings import known_heading, number_in
from enrich.editing.messages import EditRefusedError
from enrich.editing.operations import ChangeTitle
from enrich.editing.workspace import Workspace, clean
from enrich.mapping.names import name_key
from enrich.model.decisions import LINK, NOTATION, PLACE, REJECT, Decision
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject
from enrich.model.title import Reference
from enrich.model.tree import Unplaced
from enrich.trees.notation import tidy


def change_title(work: Workspace, wanted: ChangeTitle) -> None:
    title = work.catalog.enrichments.title(work.title_key(wanted.title, "title"))
    _take_back(work, title, wanted)
    if wanted.add_notations or wanted.add_positions:
        _place(work, title, _tree(work, wanted.tree), wanted)
    for text in wanted.reject_headings:
        offered = title.added_subjects + title.enrichment.rejected
        if not (subject := _named(work, offered, text, "reject_headings")):
            raise EditRefusedError(
                "reject_headings", "no heading %(text)s was transferred to this title", text=text
            )
        work.decide(Decision(title.id, REJECT, "", subject.rejected_as))
    for text, number in wanted.link_headings:
        own = [s for s in title.enrichment.subjects if s.source == RECORD and not s.concept]
        if not (subject := _named(work, own, text, "link_headings")):
            raise EditRefusedError(
                "link_headings", "this title has no unlinked heading “%(text)s”", text=text
            )
        meant = known_heading(work, clean(number, "link_headings"), "link_headings")
        work.decide(Decision(title.id, LINK, subject.label or "", meant.gnd or ""))


def _tree(work: Workspace, name: str | None) -> StoredTree:
    trees = [tree for tree in work.trees.all().values() if not tree.is_thesaurus]
    if name is None and len(trees) != 1:
        raise EditRefusedError("tree", "please name the tree")
    return trees[0] if name is None else work.tree(name)


def _place(work: Workspace, title: EnrichedTitle, tree: StoredTree, wanted: ChangeTitle) -> None:
    for name in wanted.add_positions:
        position = work.position(tree, name, "add_positions")
        work.decide(Decision(title.id, PLACE, tree.name, position.id))
    if not wanted.add_notations:
        return
    placer = work.catalog.placer(tree.name, keep=False)
    for text in (clean(each, "add_notations") for each in wanted.add_notations):
        outcome = placer.locate(text, "notation")
        if isinstance(outcome, Unplaced) and outcome.reason in ("gap", "not-linked"):
            raise EditRefusedError(
                "add_notations", "no position that takes titles holds “%(text)s”", text=text
            )
        if isinstance(outcome, Unplaced):
            raise EditRefusedError(
                "add_notations", "cannot read the notation “%(text)s”", text=text
            )
        work.decide(Decision(title.id, NOTATION, tree.name, text))


def _take_back(work: Workspace, title: EnrichedTitle, wanted: ChangeTitle) -> None:
    fields = {
        "remove_notations": NOTATION,
        "remove_positions": PLACE,
        "restore_headings": REJECT,
        "unlink_headings": LINK,
    }
    for field, kind in fields.items():
        decisions = [each for each in work.catalog.decisions.of(title.id) if each.kind == kind]
        if wanted.tree and kind in (NOTATION, PLACE):
            decisions = [each for each in decisions if each.scope == wanted.tree]
        for text in (clean(each, field) for each in getattr(wanted, field)):
            names = {tidy(text), number_in(text)}
            if kind == REJECT and (subject := _named(work, title.enrichment.rejected, text, field)):
                names |= {subject.rejected_as, subject.label}
            found = [
                each
                for each in decisions
                if tidy(each.value) in names or (kind == LINK and each.scope == text)
            ]
            if not found:
                raise EditRefusedError(
                    field, "nobody has decided “%(text)s” for this title", text=text
                )
            for decision in found:
                work.undecide(decision)


def _named(work: Workspace, subjects: Iterable[Subject], text: str, field: str) -> Subject | None:
    text, subjects = clean(text, field), list(subjects)
    number = number_in(text)
    meant = (text, number and work.linker.link(Reference(gnd=number), False).concept)
    found = [each for each in subjects if each.rejected_as in meant]
    found += [each for each in subjects if each.label and name_key(each.label) == name_key(text)]
    return found[0] if found else None
