"""Says in words what an edit does, for its preview and for the history."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from enrich.catalog.trees import COMMENT
from enrich.editing.headings import heading_name
from enrich.editing.messages import Message
from enrich.model.decisions import LINK, NOTATION, PLACE, REFUSE, REJECT, Decision
from enrich.model.edits import Edits, PositionEdit
from enrich.model.tree import Position, PositionClass, PositionHeading
from enrich.text import counted

Step = tuple[str, Message]  # what is changed, and how

_MOST_IN_A_SUMMARY = 6


def steps(edits: Edits) -> list[Step]:
    """Describes each thing that the edits change."""
    found = [
        (position_name(edit.after or edit.before or Position(edit.id)), message)
        for edit in edits.intended
        for message in _of_position(edit)
    ]
    for decisions, say in ((edits.undecided, _undecided), (edits.decided, _decided)):
        for each in decisions:
            found.append((each.scope if each.kind == COMMENT else each.title, say(each)))
    return found


def summary(all_steps: list[Step]) -> str:
    """Joins the steps into one line for the history."""
    grouped = defaultdict(list)
    for what, message in all_steps[:_MOST_IN_A_SUMMARY]:
        grouped[what].append(str(message))
    parts = [f"{what}: {', '.join(phrases)}" for what, phrases in grouped.items()]
    more = len(all_steps) - _MOST_IN_A_SUMMARY
    return "; ".join(parts + [f"and {more:,} more"] * (more > 0))


def summary_of_proposals(tree: str, edits: Edits, all_steps: list[Step]) -> str:
    """Counts what was decided, where the steps are too many to name."""
    if len(all_steps) <= _MOST_IN_A_SUMMARY:
        return summary(all_steps)
    counts: Counter[str] = Counter()
    for edit in edits.intended:
        had = {_name(each): each for each in _assignments(edit.before)}
        for each in _assignments(edit.after):
            if (was := had.get(_name(each))) is None:
                counts["taken unseen" if each.machine_made else "taken"] += 1
            elif was != each:
                counts["confirmed" if was.machine_made else "changed"] += 1
    counts["refused"] = len(edits.decided)
    positions = {edit.id for edit in edits.intended}
    positions.update(each.title for each in (*edits.decided, *edits.undecided))
    phrases = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    return f"Proposals for {counted(len(positions), 'position')} of {tree}: {phrases or 'decided'}"


def _assignments(position: Position | None) -> tuple[PositionHeading | PositionClass, ...]:
    return (*position.headings, *position.classes) if position else ()


def position_name(position: Position) -> str:
    return f"{position.label} ({position.id})" if position.label else position.id


def _of_position(edit: PositionEdit) -> Iterator[Message]:
    new = edit.after
    if new is None:
        yield Message("position deleted")
        return
    old = edit.before or Position(new.id, new.notation, new.label)
    if edit.before is None:
        yield Message("position added")
    if old.label != new.label:
        yield Message("renamed from “%(old)s”", old=old.label or "")
    if old.notation != new.notation:
        yield Message(
            "range %(new)s, not %(old)s", new=new.notation or "–", old=old.notation or "–"
        )
    if old.parents != new.parents and new.parents:
        yield Message("put under %(parent)s", parent=", ".join(new.parents))
    elif old.parents != new.parents:
        yield Message("moved to the top")
    if old.holds_titles != new.holds_titles:
        yield Message("takes titles") if new.holds_titles else Message("takes no titles")
    yield from (Message("note “%(text)s” removed", text=t) for t in old.notes if t not in new.notes)
    yield from (Message("note “%(text)s” added", text=t) for t in new.notes if t not in old.notes)
    if old.notes != new.notes and set(old.notes) == set(new.notes):
        yield Message("notes put in another order")
    if old.other_labels != new.other_labels:
        yield Message("other labels: %(all)s", all="; ".join(new.other_labels) or "–")
    yield from _of_assignments(old, new)


def _of_assignments(old: Position, new: Position) -> Iterator[Message]:
    before, after = ({_name(each): each for each in _assignments(one)} for one in (old, new))
    yield from (Message("%(name)s removed", name=name) for name in before if name not in after)
    for name, each in after.items():
        was = before.get(name)
        is_part, was_part = (getattr(one, "part", False) for one in (each, was))
        if was is None and is_part:
            yield Message("%(name)s added, for titles that name it", name=name)
        elif is_part and not was_part:
            yield Message("%(name)s only for titles that name it", name=name)
        elif was_part and not each.blocked:
            yield Message("%(name)s for all titles", name=name)
        elif was is None and each.blocked:
            yield Message("%(name)s added, blocked", name=name)
        elif was is None:
            yield Message("%(name)s added", name=name)
        elif each.blocked and (not was.blocked or was_part != is_part):
            yield Message("%(name)s blocked", name=name)
        elif was.blocked and not each.blocked:
            yield Message("%(name)s unblocked", name=name)
        if was and was.machine_made and not each.machine_made:
            yield Message("%(name)s confirmed", name=name)
        is_candidate, was_candidate = (getattr(one, "candidate", False) for one in (each, was))
        if is_candidate and not was_candidate:
            yield Message("%(name)s is a candidate for the GND", name=name)
        elif was_candidate and not is_candidate:
            yield Message("%(name)s is no longer a candidate", name=name)


def _name(each: PositionHeading | PositionClass) -> str:
    if isinstance(each, PositionClass):
        return f"{each.scheme.upper()} {each.notation}"
    about = each.reference
    if about.gnd:
        return f"{about.label} (GND {about.gnd})" if about.label else f"GND {about.gnd}"
    return f"“{heading_name(about)}”"


def _decided(decision: Decision) -> Message:
    values = {"value": decision.value, "scope": decision.scope}
    return {
        PLACE: Message("put at %(value)s in %(scope)s", **values),
        NOTATION: Message("notation %(value)s given in %(scope)s", **values),
        REJECT: Message("heading %(value)s rejected", **values),
        REFUSE: Message("proposal %(value)s refused", **values),
        LINK: Message("“%(scope)s” linked to GND %(value)s", **values),
        COMMENT: Message("comment of %(value)s", **values),
    }.get(decision.kind) or Message("%(value)s accepted", **values)


def _undecided(decision: Decision) -> Message:
    values = {"value": decision.value, "scope": decision.scope}
    return {
        PLACE: Message("taken from %(value)s in %(scope)s", **values),
        REJECT: Message("heading %(value)s no longer rejected", **values),
    }.get(decision.kind) or Message("%(value)s taken back", **values)
