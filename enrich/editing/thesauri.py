"""Changes to a thesaurus. Each is one entry of the history, and a refused one changes nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace

from enrich.catalog.database import FILE_NAME
from enrich.catalog.thesauri import CatalogThesaurus
from enrich.catalog.writer import CatalogWriter
from enrich.model.decisions import PLACE, Decision
from enrich.model.thesaurus import THESAURUS
from enrich.model.tree import Placed, Position
from enrich.pipeline.change import Change, changing
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.pipeline.load_trees import check_name
from enrich.pipeline.report import Report
from enrich.text import nfc
from enrich.thesaurus.refusals import Reason, Refused, quoted
from enrich.thesaurus.rules import Revision, TermInput
from enrich.thesaurus.term_placer import TermPlacer
from enrich.thesaurus.terms import details
from enrich.trees.profile import load_profile
from enrich.workers import Workers


@contextmanager
def editing_thesaurus(
    catalog: PathLike,
    name: str,
    *,
    create: bool = False,
    dry_run: bool = False,
    user: str | None = None,
) -> Iterator["ThesaurusEdit"]:
    """Opens a thesaurus for editing.

    Make one change inside it. With `create`, a missing thesaurus or catalog is made.
    """
    is_new = create and not (Path(catalog) / FILE_NAME).exists()
    with (_founding if is_new else changing)(catalog, dry_run=dry_run) as change:
        if create and name not in change.catalog.trees.all():
            profile = load_profile(THESAURUS)
            check_name(name, profile)
            change.add_tree(name, replace(profile, label=name))
        yield ThesaurusEdit(change, name, user)


@contextmanager
def _founding(catalog: PathLike, *, dry_run: bool) -> Iterator[Change]:
    with CatalogWriter(Path(catalog)) as writer, Workers() as workers:
        change = Change(writer, workers, Listener(), dry_run)
        yield change
        if change.is_worth_keeping:
            writer.commit()


class ThesaurusEdit:
    """Makes one change to a thesaurus.

    After a change, `summary` says what it was, and `report` what it did to the titles.
    """

    def __init__(self, change: Change, name: str, user: str | None) -> None:
        self._change, self._name, self._user = change, name, user
        self._thesaurus = CatalogThesaurus(change.catalog, name)
        self.terms = self._thesaurus.terms
        self._revision = Revision(self.terms)
        self.term = self._revision.term
        self.summary = ""
        self.report = Report()

    def add(self, entry: TermInput) -> Position:
        term = self._revision.add(entry)
        kind = "descriptor" if details(term).descriptor else "non-descriptor"
        self._finish(f"Added the {kind} {quoted(term)}")
        return term

    def correct(self, term: Position, entry: TermInput) -> None:
        other_kind = entry.descriptor not in (None, details(term).descriptor)
        corrected = self._revision.correct(term, entry, self._titles(term) if other_kind else ())
        if other_kind:
            self._forget_links(term)
        renamed = f" to {quoted(corrected)}" if corrected.label != term.label else ""
        self._finish(f"Corrected {quoted(term)}{renamed}")

    def relate(self, term: Position, relation: str, other: Position, step: str = "") -> None:
        self._revision.relate(term, relation, other, step)
        marked = f" ({step})" if step else ""
        self._finish(f"Entered {quoted(term)} {relation} {quoted(other)}{marked}")

    def unrelate(self, term: Position, relation: str, other: Position) -> None:
        self._revision.unrelate(term, relation, other)
        self._finish(f"Removed {quoted(term)} {relation} {quoted(other)}")

    def delete(self, term: Position) -> None:
        self._revision.delete(term, self._titles(term))
        self._forget_links(term)
        self._finish(f"Deleted {quoted(term)}")

    def link(self, term: Position, title: str) -> None:
        self._revision.linkable(term)
        title = self._title(title)[1]
        self._change.decide(Decision(title, PLACE, self._name, term.id))
        self._finish(f"Linked {title} to {quoted(term)}")

    def unlink(self, term: Position, title: str) -> None:
        key, title = self._title(title)
        if not self._change.undecide(Decision(title, PLACE, self._name, term.id)):
            if any(placed.position == term.id for placed in self._links(key)):
                raise Refused(
                    "title",
                    Reason(
                        "the record of %(title)s names %(term)s itself",
                        title=title,
                        term=quoted(term),
                    ),
                    Reason("correct the record and load it again"),
                )
            raise Refused(
                "title",
                Reason("%(title)s is not linked to %(term)s", title=title, term=quoted(term)),
            )
        self._finish(f"Unlinked {title} from {quoted(term)}")

    def _title(self, identifier: str) -> tuple[int, str]:
        records, identifier = self._change.catalog.records, nfc(identifier)
        key = records.key(identifier) or records.key(identifier.strip().upper())
        key = key or records.key(identifier.strip())
        if key is None:
            raise Refused("title", Reason('the catalog has no title "%(id)s"', id=identifier))
        return key, records.description(key).id

    def _links(self, key: int) -> list[Placed]:
        placements = self._change.catalog.enrichments.enrichment(key).placements
        return [link for each in placements if each.tree == self._name for link in each.placed]

    def _titles(self, term: Position) -> list[str]:
        """Those that depend on it: on a non-descriptor, those whose records name it."""
        keys = self._thesaurus.keys([self._thesaurus.condition(term, top_down=False)])
        if not details(term).descriptor:
            placer = TermPlacer(list(self.terms.by_id.values()))
            keys = [k for k in keys if any(placer.term(x.text) is term for x in self._links(k))]
        return [self._change.catalog.records.description(key).id for key in keys]

    def _forget_links(self, term: Position) -> None:
        """Those of deleted titles, which would come back with them."""
        for decision in self._change.catalog.decisions.naming(self._name, term.id):
            self._change.undecide(decision)

    def _finish(self, summary: str) -> None:
        for identifier, term in self._revision.changed.items():
            if term is None:
                self._change.remove_position(self._name, identifier)
            else:
                self._change.put_position(self._name, term)
        self.summary = f"{summary} in {self._name}"
        self.report = self._change.finish(self.summary, user=self._user)
