"""Tells whether a tree's file is cut off or damaged."""

from msgspec.structs import replace
from pyoxigraph import RdfFormat

from enrich.model.tree import Damage, Finding, Position, Tree
from enrich.rdf.parser import missing_end_tag
from enrich.records import Source
from enrich.trees.entries import OpenEnd, ParsedTree

_ENDS = (b"\n", b"\r", b"\x1d", b"\x1e", b">")


def ends_within_line(source: Source) -> bool:
    """Whether a file that has been read stops without the end of a line, record or element."""
    return not source.tail.rstrip(b"\0\x1a").endswith(_ENDS)


def unclosed_rdf(source: Source, format: RdfFormat) -> list[Finding]:
    """Finds the missing end of RDF/XML that has been read, which its parser lets pass."""
    end = missing_end_tag(source) if format == RdfFormat.RDF_XML else None
    if end is None:
        return []
    return [Damage("unparsed", None, f"{source.name} is cut off: {end} is missing.")]


def known_damage(tree: Tree, earlier: Tree, parsed: ParsedTree | None) -> list[str]:
    """Says what shows that a tree is a damaged version of an earlier one, or damaged itself."""
    damage = [each.message for each in tree.findings if isinstance(each, Damage)]
    if parsed is None:
        return damage
    was, now = (
        {each.id: each for each in version.positions if not each.synthetic}
        for version in (earlier, tree)
    )
    if was.keys() <= now.keys():
        return damage
    damage += [f"{name} is empty, and positions are missing." for name in parsed.empty_files]
    return damage + [
        f"{end.file} stops in the middle of a line, and positions are missing. "
        "If it is whole, end its last line with a line break."
        for end in parsed.open_ends
        if _is_cut_off(was, now, end)
    ]


def _is_cut_off(was: dict[str, Position], now: dict[str, Position], end: OpenEnd) -> bool:
    """Editors leave the last line open too, so the earlier tree must bear it out."""
    if 2 * len(now.keys() & was.keys()) < len(now):
        return False
    last = [each for each in now.values() if end.last and each.notation == end.last.notation]
    return not last or not all(_is_same(each, was.get(each.id)) for each in last)


def _is_same(position: Position, earlier: Position | None) -> bool:
    return earlier is not None and replace(position, parent=earlier.parent) == earlier
