"""The links from a title to its positions, in the owner's local block: PICA3 6210 and 6211."""

from typing import NamedTuple

from enrich.export.field_layout import field_of, merged
from enrich.export.record_writer import RecordWriter
from enrich.export.subjects import PPN
from enrich.mapping.dialects.pica import Pica
from enrich.mapping.field_values import plain_text
from enrich.model.enrichment import EnrichedTitle, Placement
from enrich.model.title import Class, Title
from enrich.model.tree import Placed, Position
from enrich.records import Field, Record

LIBRARY = "101@"

_SCHEME = "ark"  # what a profile calls the notations in these fields
_BY_HAND, _BY_MARK = ("145S", "10"), ("145S", "11")
_READER = Pica(Record("pica", []))


class Block(NamedTuple):
    library: str | None  # None for all that stands before the first 101@
    fields: list[Field]


def blocks_of(fields: list[Field]) -> list[Block]:
    blocks = [Block(None, [])]
    for field in fields:
        if field.tag == LIBRARY:
            blocks.append(Block(plain_text(field.get("a") or "") or None, []))
        blocks[-1].fields.append(field)
    return blocks


class _Link(NamedTuple):
    field: tuple[str, str]
    library: str | None
    ppn: str | None
    notation: str | None
    padded: str | None
    display: str
    entered_as: str | None  # the text of the 6210 that it completes

    def subfields(self, *, bare: bool) -> list[tuple[str, str | None]]:
        display = self.display if self.ppn and not bare else None
        return [("a", self.notation), ("b", self.padded), ("9", self.ppn), ("8", display)]


class PositionLinks:
    def __init__(self, writer: RecordWriter) -> None:
        self._writer = writer
        self._position = writer.position
        trees = writer.entries.trees.values()
        self._trees = {t.name: t for t in trees if _SCHEME in t.profile.placing.notations}

    def linked(self, fields: list[Field], title: EnrichedTitle, *, bare: bool) -> list[Field]:
        self._writer.warn_of_decisions(title, written=self._trees)
        placements = [each for each in title.enrichment.placements if each.tree in self._trees]
        if not placements:
            return fields
        blocks = blocks_of(fields)
        libraries = [block.library for block in blocks if block.library]
        owners: set[str | None] = set()
        missing: list[_Link] = []
        for placement in placements:
            its_owners = self._writer.owners(placement.tree, title.description, libraries)
            missing += self._links(placement, title.description, its_owners, libraries)
            owners |= its_owners
        links = list(missing)
        for block in blocks:
            if block.library in owners:
                updated = (self._updated(field, links, missing, bare) for field in block.fields)
                block.fields[:] = [field for field in updated if field]
        for link in missing:
            if all(block.library != link.library for block in blocks):
                blocks.append(Block(link.library, [field_of(LIBRARY, "", [("a", link.library)])]))
            block = next(each for each in blocks if each.library == link.library)
            new = field_of(*link.field, link.subfields(bare=bare))
            block.fields[:] = merged(block.fields, [new])
        return [field for block in blocks for field in block.fields]

    def _updated(
        self, field: Field, links: list[_Link], missing: list[_Link], bare: bool
    ) -> Field | None:
        """A 6210 gets its link and is never removed. A 6211 that no longer holds goes."""
        if field[:2] not in (_BY_HAND, _BY_MARK):
            return field
        notations = [value for code, value in field.subfields if code == "a"]
        said = next(iter(_READER.classes(field, _SCHEME, notations)), Class(_SCHEME))
        same = [link for link in links if link.field == field[:2] and _is_same(link, said)]
        for link in same:
            if link in missing:
                missing.remove(link)
        if field[:2] == _BY_MARK:
            # A link into a part of the tree that is not loaded cannot be judged.
            is_known = any(self._position(tree, said.ppn or "") for tree in self._trees)
            return field if same or not (links or is_known) else None
        if not same or not same[0].ppn or same[0].ppn == said.ppn:
            return field
        kept: list[tuple[str, str | None]] = [p for p in field.subfields if p[0] not in "b98"]
        new = same[0].subfields(bare=bare)
        return field_of(*_BY_HAND, kept + (new[1:] if notations else new))

    def _links(
        self, placement: Placement, title: Title, owners: set[str | None], libraries: list[str]
    ) -> list[_Link]:
        texts = [(each.text or each.link, each.library) for each in title.notations]
        texts += [(copy.mark, copy.library) for copy in title.copies]
        sources = {text: library for text, library in reversed(texts) if library in owners}
        links = []
        for placed in placement.placed:
            position = self._position(placement.tree, placed.position)
            if placed.derivation or position is None or position.term:
                continue
            if placed.text in sources:
                library = sources[placed.text]
            elif placed.by_hand and not self._is_parents(placement.tree, title):
                library = self._owners_block(placement.tree, owners, libraries)
            else:
                continue  # a volume's place that is its parent's, or one given by a class
            links.append(self._link(placement.tree, placed, position, library))
        return [link for link in links if link.notation or link.ppn]

    def _is_parents(self, tree: str, title: Title) -> bool:
        """A link would keep a volume in place when its parent moves."""
        if not (title.parent and self._trees[tree].profile.inherit_from_parent):
            return False
        return all(each.scope != tree for each in self._writer.catalog.decisions.of(title.id))

    def _owners_block(self, tree: str, owners: set[str | None], libraries: list[str]) -> str | None:
        named = (self._trees[tree].profile.owner or "").partition(",")[0].strip() or None
        return next((each for each in libraries if each in owners), named if libraries else None)

    def _link(self, tree: str, placed: Placed, position: Position, library: str | None) -> _Link:
        is_record = position.id != position.notation and PPN.fullmatch(position.id)
        ppn = position.id if is_record else None
        is_range = placed.text in (position.id, position.notation)
        spellings = None if is_range else self._writer.placers[tree].notation_of(placed.text)
        # Without a notation of its own, the link says where the title stands, or else the range.
        notation, padded = spellings or (None if ppn else position.notation, None)
        shown = ((position.notation or "").replace("\N{EN DASH}", "-"), position.label)
        field = _BY_HAND if placed.by_hand or placed.by == "notation" else _BY_MARK
        display = " ; ".join(filter(None, shown))
        return _Link(field, library, ppn, notation, padded, display, placed.text)


def _is_same(link: _Link, said: Class) -> bool:
    is_same_text = said.notation is not None and said.notation in (link.notation, link.entered_as)
    if link.field == _BY_HAND:
        return is_same_text or (link.ppn is not None and said.ppn == link.ppn)
    return said.ppn == link.ppn and (is_same_text or not link.notation)
