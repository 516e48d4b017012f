"""Proposes GND headings and BK classes for the positions of a tree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.errors import NotFoundError
from enrich.identifiers import is_valid_gnd
from enrich.linking.caption_evidence import CaptionEvidence
from enrich.linking.class_evidence import ClassEvidence
from enrich.linking.concordance_evidence import mapped_proposals
from enrich.linking.names import NameIndex
from enrich.linking.scores import SURE, UNSURE, fit, fit_if_named, proposal
from enrich.linking.settled import assigned, proposal_key, refusals
from enrich.linking.title_evidence import Share, TitleEvidence
from enrich.model.concordance import BK
from enrich.model.proposals import PositionProposals, Proposal
from enrich.model.tree import Position
from enrich.pipeline.listener import Listener
from enrich.text import counted

# With fewer indexed titles, the absence of a heading says nothing.
_FEWEST_AGAINST = 20
# A caption's topic holds for the whole position if this share of its titles have or name it.
_COMMON = 0.3
# Librarians rarely give a book its discipline. There a small share will do, if many of the titles
# with the heading stand here, and many of those here stand nowhere else.
_RARE, _AT_HOME, _ONLY_HERE = 0.01, 0.3, 0.52
_FEWEST_NAMING = 5
_LEAST_SCORE = 0.1
_LEAST_AGREEMENT = 0.2


def propose(
    catalog: Catalog, tree: str, listener: Listener | None = None
) -> list[PositionProposals]:
    """Returns every position in tree order, each with its proposals, the best first.

    What a position has or inherits is left out, and so is what was refused there.
    """
    if tree not in (trees := catalog.trees.all()):
        raise NotFoundError(
            f'unknown tree "{tree}": the catalog in {catalog.path} has '
            f"{', '.join(trees) or 'none'} (`enrich run --tree` loads one)"
        )
    return propose_for(catalog, tree, list(catalog.trees.positions(tree)), listener)


def propose_for(
    catalog: Catalog, tree: str, positions: list[Position], listener: Listener | None = None
) -> list[PositionProposals]:
    """Proposes for these positions of a tree, which need not be stored as they are given."""
    listener = listener or Listener()
    lineages = _lineages(positions)
    linker = Linker(catalog.authorities, Areas(catalog.settings.config))
    listener.stage("Reading the titles", None)
    titles = TitleEvidence(catalog.titles(), tree, lineages)
    listener.stage("Comparing titles and headings", len(titles.headings.values))
    for _ in titles.find_names(linker):
        listener.advance(1)
    listener.stage("Proposing headings", len(positions))
    proposer = _Proposer(catalog, tree, positions, lineages, linker, titles)
    found = []
    for each in positions:
        about = (each.id, each.notation, each.label, titles.reach[each.id])
        found.append(PositionProposals(*about, proposer.proposals(each)))
        listener.advance(1)
    return found


class _Proposer:
    """Weighs all the evidence for one position after the other, in tree order."""

    def __init__(
        self,
        catalog: Catalog,
        tree: str,
        positions: list[Position],
        lineages: dict[str, frozenset[str]],
        linker: Linker,
        titles: TitleEvidence,
    ) -> None:
        self._linker, self._titles, self._lineages = linker, titles, lineages
        names = NameIndex(catalog, linker, titles.labels)
        self._captions = CaptionEvidence(names, linker, titles, positions)
        stored = catalog.trees.all().get(tree)
        is_bk = stored and BK in stored.profile.placing.classes
        self._classes = None if is_bk else ClassEvidence(catalog, titles.classes)
        self._mapped = mapped_proposals(catalog, tree) if stored else {}
        self._refused = refusals(catalog, linker, tree)
        self._assigned = {each.id: dict(assigned(linker, each)) for each in positions}
        self._children: dict[str | None, list[str]] = defaultdict(list)
        for position in positions:
            self._children[position.parent].append(position.id)

    def proposals(self, position: Position) -> list[Proposal]:
        own = self._assigned[position.id]
        numbers = {key.removeprefix("gnd:") for key in own if key.startswith("gnd:")}
        named = [
            each if each.replaces else self._checked(position, each)
            for each in self._captions.proposals(position, numbers)
        ]
        found = [*named, *self._mapped.get(position.id, ()), *self._from_titles(position)]
        if self._classes and position.holds_titles:
            found += self._classes.proposals(position, self._children[position.id])
        above = (self._assigned[each] for each in self._lineages[position.id])
        inherited = {key for keys in above for key, is_whole in keys.items() if is_whole}
        refused = self._refused.get(position.id, ())
        grouped: dict[str, list[Proposal]] = defaultdict(list)
        for each in found:
            key = proposal_key(each)
            is_new = key not in own and (each.replaces or key not in inherited)
            if (
                is_new
                and each.score >= _LEAST_SCORE
                and key not in refused
                and (known := self._labelled(position, each))
            ):
                grouped[key].append(known)
        joined = (_beside_own(position, _joined(group)) for group in grouped.values())
        return sorted(
            joined, key=lambda p: (not p.sure, p.scope != "whole", -p.score, p.label or "")
        )

    def _labelled(self, position: Position, found: Proposal) -> Proposal | None:
        """Gives it its name. None for what an edit would refuse as unknown."""
        if found.bk:
            if not (self._classes and position.holds_titles and self._classes.exists(found.bk)):
                return None
            return replace(found, label=self._classes.label(found.bk))
        gnd = found.gnd or ""
        label = self._linker.authority(gnd).label or self._titles.labels.get(gnd)
        if not label and not self._titles.use[gnd]:
            note = "Its record is not loaded."
            return proposal(found, min(found.score, UNSURE), note) if is_valid_gnd(gnd) else None
        is_form = found.form or self._titles.forms[gnd] > self._titles.use[gnd] / 2
        return replace(found, label=label, form=is_form)

    def _checked(self, position: Position, named: Proposal) -> Proposal:
        """Holds a heading from the caption against the titles that it would reach."""
        titles, gnd = self._titles, named.gnd or ""
        size, having = titles.headings.size(position.id), titles.headings.at(position.id)[gnd]
        agreement = titles.agreement(position.id, gnd)
        if named.scope == "whole" and size >= _FEWEST_AGAINST and not named.form:
            showing = having + agreement.among - agreement.having
            is_at_home = having >= _AT_HOME * titles.headings.total[gnd]
            is_at_home &= titles.only[position.id] >= _ONLY_HERE * size
            if showing >= (_RARE if is_at_home else _COMMON) * size:
                return named
            note = f"But only {showing:,} of the {size:,} indexed titles here have or name it."
            named = proposal(named, named.score, note, scope="part")
        score = fit_if_named(agreement.rate)
        if named.scope == "part" and agreement.among >= _FEWEST_NAMING and score < SURE:
            return proposal(named, min(named.score, score), _agreement_in_words(agreement))
        return named

    def _from_titles(self, position: Position) -> Iterator[Proposal]:
        titles = self._titles
        for gnd, share in titles.headings.shared(position.id, self._children[position.id]):
            because = (
                f"{share.having:,} of the {share.among:,} titles here and below "
                "that have GND headings have it."
            )
            draft = Proposal(None, "whole", 0, False, because, gnd)
            yield proposal(draft, fit(share.rate))
        for gnd in titles.parts(position.id, position.parent):
            share = titles.agreement(position.id, gnd)
            if share.rate >= _LEAST_AGREEMENT and titles.confirmed.total[gnd]:
                having = titles.headings.at(position.id)[gnd]
                because = (
                    f"Librarians gave it to {counted(having, 'title')} here. "
                    + _agreement_in_words(share)
                )
                draft = Proposal(None, "part", 0, False, because, gnd)
                yield proposal(draft, fit_if_named(share.rate))


def _agreement_in_words(share: Share) -> str:
    if not share.among:
        return "Titles elsewhere that name it often have it."
    naming = counted(share.among, "title here names", "titles here name")
    return f"{naming} it, and it was given to {share.having:,} of those."


def _joined(group: list[Proposal]) -> Proposal:
    """Makes one proposal of all that speak for a heading. A text heading keeps its scope."""
    best = max(
        group, key=lambda p: (bool(p.replaces), p.sure, p.sure and p.scope == "whole", p.score)
    )
    agreeing = [each for each in group if each.scope == best.scope]
    # Where the titles have the heading too, they confirm the namesake that was chosen.
    score = max(each.score for each in (group if best.replaces else agreeing))
    because = " ".join(dict.fromkeys(each.because for each in (best, *agreeing)))
    return proposal(replace(best, because=because), score)


def _beside_own(position: Position, found: Proposal) -> Proposal:
    """Where librarians have linked a position, they may have left this out on purpose."""
    if found.bk:
        is_linked = any(not each.machine_made for each in position.classes if each.scheme == BK)
    else:
        by_hand = (each for each in position.headings if not (each.machine_made or each.blocked))
        is_linked = any(each.reference.gnd or each.reference.links for each in by_hand)
    if is_linked and found.sure and found.scope == "whole" and not found.replaces:
        return proposal(found, UNSURE, "The position was linked by hand without it.")
    return found


def _lineages(positions: Iterable[Position]) -> dict[str, frozenset[str]]:
    """Returns each position with all those above it, through every parent."""
    parents = {each.id: each.parents for each in positions}
    lineages: dict[str, frozenset[str]] = {}
    for identifier in parents:
        found, waiting = {identifier}, list(parents[identifier])
        for above in waiting:
            if above in lineages:
                found |= lineages[above]
            elif above in parents and above not in found:
                found.add(above)
                waiting += parents[above]
        lineages[identifier] = frozenset(found)
    return lineages
