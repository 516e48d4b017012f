"""Takes deleted and deprecated classes out of a tree's entries."""

from enrich.trees.entries import TreeEntry


def without_withdrawn(entries: list[TreeEntry]) -> list[TreeEntry]:
    """The entries that count. What stood below a withdrawn class moves up to its parent.

    The last record with an identifier decides whether its class is withdrawn.
    """
    if not any(entry.withdrawn for entry in entries):
        return entries
    last = {entry.reference: entry for entry in entries if entry.reference}
    kept: list[TreeEntry] = []
    gone: list[TreeEntry] = []
    for entry in entries:
        is_gone = entry.withdrawn or last.get(entry.reference or "", entry).withdrawn
        (gone if is_gone else kept).append(entry)
    in_use = {name for entry in kept for name in _names(entry)}
    above: dict[str, tuple[str, ...] | None] = {}
    for entry in gone:
        for name in _names(entry) - in_use:
            above[name] = above.get(name) or entry.parents
    for entry in kept:
        if entry.parents and not above.keys().isdisjoint(entry.parents):
            entry.parents = _living(entry.parents, above)
    return kept


def _names(entry: TreeEntry) -> set[str]:
    return set(filter(None, (entry.reference, entry.position.id, entry.position.notation)))


def _living(parents: tuple[str, ...], above: dict[str, tuple[str, ...] | None]) -> tuple[str, ...]:
    met = list(parents)
    for name in met:
        met += [parent for parent in above.get(name) or () if parent not in met]
    return tuple(name for name in met if name not in above)
