"""Parents that a list states by the levels and the order of its rows."""

from enrich.trees.entries import TreeEntry


def refer_by_place(entries: list[TreeEntry], file: str) -> None:
    """Lets rows name each other, as a notation may come twice, and keeps their order."""
    for rank, entry in enumerate(entries, 1):
        entry.reference, entry.rank = f"{file}, {entry.place}", rank


def nest_by_level(
    entries: list[TreeEntry],
    levels: list[int | None],
    file: str,
    above: list[tuple[int, str]] | None = None,
) -> None:
    """Sets each entry's parent: the last one before it on a higher level.

    `above` holds the levels and references that are still open, from one sheet to the next.
    """
    refer_by_place(entries, file)
    above = [] if above is None else above
    for entry, level in zip(entries, levels, strict=True):
        if level is None:
            continue
        while above and above[-1][0] >= level:
            above.pop()
        entry.parents = (above[-1][1],) if above else ()
        above.append((level, entry.reference or ""))
