"""Which edits can move titles or change what they inherit, and where on the shelves."""

from collections.abc import Iterable

from enrich.model.edits import PositionEdit
from enrich.model.tree import Placed, Position, Unplaced
from enrich.trees import keys
from enrich.trees.notation import Grammar, Span
from enrich.trees.shelf_index import plain_uri

# Stands for the titles whose mark came near no position at all.
NEAR_NOTHING = ""

_MOST_WINDOWS = 256


def may_move_titles(edit: PositionEdit) -> bool:
    """Whether an edit changes anything that placing depends on."""
    return edit.reordered or _geometry(edit.before) != _geometry(edit.after)


def may_change_inheritance(edit: PositionEdit) -> bool:
    """Whether an edit changes anything that the positions below it inherit."""
    return _heritage(edit.before) != _heritage(edit.after)


def _heritage(position: Position | None) -> object:
    return position and (position.parents, position.headings, position.classes)


def _geometry(position: Position | None) -> object:
    if position is None:
        return None
    # A title may name a term of a thesaurus by its wording.
    term = position.term
    as_term = term and (position.label, term.former, term.descriptor, term.use)
    parents = (position.parent, position.other_parents)
    notations = (position.notation, position.other_notations)
    return notations, position.holds_titles, position.uri, parents, as_term


def new_uris(edits: Iterable[PositionEdit]) -> set[str]:
    """The published URIs that edits give to positions, as they are compared."""
    return {
        plain_uri(edit.after.uri)
        for edit in edits
        if edit.after and edit.after.uri and edit.after.uri != (edit.before and edit.before.uri)
    }


def misses(outcomes: Iterable[Placed | Unplaced], grammar: Grammar) -> tuple[str, ...]:
    """The nearest position of each mark that found none, if an edit can change that."""
    found: dict[str, None] = {}
    for each in outcomes:
        if isinstance(each, Placed) or each.reason == "no-mark":
            continue
        # A range is unreadable as a mark only until a position has it.
        if each.reason != "unreadable-mark" or (
            (span := grammar.span(each.text or "")) and span.end
        ):
            found[each.nearest or NEAR_NOTHING] = None
    return tuple(found)


def window_of(span: Span) -> keys.Window:
    """The range of keys that a span can hold under any profile, unless it is open."""
    return span.start, (span.end or span.start) + keys.EXTENSIONS


def windows_of(spans: Iterable[Span | None]) -> list[keys.Window]:
    """Ranges of keys that cover all the spans. Each costs a search, so very many become one."""
    usable = [span for span in spans if span and not span.inverted]
    windows: list[keys.Window] = []
    for low, high in sorted(map(window_of, usable)):
        if windows and low <= windows[-1][1]:
            windows[-1] = windows[-1][0], max(windows[-1][1], high)
        else:
            windows.append((low, high))
    # An open range also holds what lies between the positions below it.
    if len(windows) > _MOST_WINDOWS or any(span.open for span in usable):
        return [(windows[0][0], windows[-1][1])]
    return windows
