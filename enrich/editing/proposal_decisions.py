"""Takes proposed headings and classes into a tree, or refuses them, as one edit."""

from collections import defaultdict

from msgspec.structs import replace

from enrich.catalog.trees import StoredTree
from enrich.editing.headings import heading_key, known_class, known_heading, matching_headings
from enrich.editing.messages import EditRefusedError
from enrich.editing.operations import DecideProposals, ProposalDecision
from enrich.editing.workspace import Workspace
from enrich.model.decisions import REFUSE, Decision
from enrich.model.title import Reference
from enrich.model.tree import SCOPES, Position, PositionHeading


def decide_proposals(work: Workspace, wanted: DecideProposals) -> None:
    """An error's `field` ends in the place of the decision at fault: "decisions.3"."""
    tree = work.tree(wanted.tree)
    by_position: dict[str, list[tuple[str, ProposalDecision]]] = defaultdict(list)
    for place, decision in enumerate(wanted.decisions):
        field = f"decisions.{place}"
        if bool(decision.gnd) == bool(decision.bk) or decision.scope not in (None, *SCOPES):
            raise EditRefusedError(field, "a decision needs a heading or a class, and its scope")
        if decision.bk and decision.scope == "part":
            raise EditRefusedError(field, "only a heading can have the scope part")
        by_position[work.position(tree, decision.position, field).id].append((field, decision))
    references: dict[str, Reference] = {}
    for identifier, decisions in by_position.items():
        before = position = work.position(tree, identifier)
        for field, decision in decisions:
            if decision.gnd:
                if decision.gnd not in references:
                    references[decision.gnd] = known_heading(work, decision.gnd, field)
                position = _with_heading(work, tree, position, decision, references[decision.gnd])
            else:
                position = _with_class(work, tree, position, decision, field)
        if position != before:
            work.put(tree, position)


def _with_heading(
    work: Workspace,
    tree: StoredTree,
    position: Position,
    decision: ProposalDecision,
    reference: Reference,
) -> Position:
    _note_refusal(work, tree, position, f"gnd:{reference.gnd}", decision)
    key = heading_key(work.linker, PositionHeading(reference))
    same = [each for each in position.headings if heading_key(work.linker, each) == key]
    if decision.scope is None:
        # Refusing a number for a text leaves the text.
        kept = (h for h in position.headings if h not in same or not h.reference.gnd)
        return replace(position, headings=tuple(kept))
    numbered = [each for each in same if each.reference.gnd]
    if decision.machine_made and any(not each.machine_made for each in numbered):
        return position  # a program does not overrule a librarian
    texts = matching_headings(work.linker, list(position.headings), decision.replaces or "")
    same += [each for each in texts if decision.replaces and not each.reference.gnd]
    if numbered:
        reference = numbered[0].reference
    elif same:
        was = same[0].reference
        kind = "form" if was.kind == "form" else reference.kind
        reference = replace(reference, kind=kind, links=was.links)
    elif decision.form:
        reference = replace(reference, kind="form")
    new = PositionHeading(reference, machine_made=decision.machine_made).with_scope(decision.scope)
    headings = [new if each in same else each for each in position.headings]
    return replace(position, headings=tuple(dict.fromkeys([*headings, new])))


def _with_class(
    work: Workspace, tree: StoredTree, position: Position, decision: ProposalDecision, field: str
) -> Position:
    new = known_class(work, decision.bk or "", field)
    _note_refusal(work, tree, position, f"bk:{new.notation}", decision)
    classes = {(each.scheme, each.notation): each for each in position.classes}
    was = classes.get(key := ("bk", new.notation))
    if decision.scope is None:
        classes.pop(key, None)
    elif was is None or was.machine_made or not decision.machine_made:
        blocked = decision.scope != "whole"
        classes[key] = replace(was or new, blocked=blocked, machine_made=decision.machine_made)
    return replace(position, classes=tuple(classes.values()))


def _note_refusal(
    work: Workspace, tree: StoredTree, position: Position, value: str, decision: ProposalDecision
) -> None:
    refusal = Decision(position.id, REFUSE, tree.name, value)
    (work.undecide if decision.scope else work.decide)(refusal)
