"""Finds the titles whose marked fields differ from those that the library holds."""

from collections.abc import Iterator
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.config import MAPPINGS
from enrich.export.ledger import Changes, Ledger
from enrich.export.record_writer import NOTE, RecordWriter
from enrich.export.records import FORMS
from enrich.model.delivery import Delivery
from enrich.model.enrichment import EnrichedTitle
from enrich.records import Field

# Up to so many changed titles, a page can afford to work out what they would be sent.
_COUNTED_EXACTLY = 2000


class Waiting(NamedTuple):
    """A title that has something to be sent."""

    key: int
    id: str
    changes: Changes
    delivered: int  # how many of the fields to remove an earlier delivery added


class Backlog(NamedTuple):
    """How many titles wait for the next delivery in a format."""

    to: str
    titles: int
    is_exact: bool  # if not, so many have changed, and fewer may wait


def fingerprint(catalog: Catalog) -> str:
    return catalog.settings.config.fingerprint(MAPPINGS) + catalog.settings.base_uri


def count_subjects(fields: list[Field]) -> int:
    return sum(field.tag != NOTE for field in fields)


def touched_keys(catalog: Catalog, last: Delivery | None) -> Iterator[int]:
    """Yields the titles that have changed since `last`, the latest delivery in a family."""
    return catalog.enrichments.touched_since(_covered(catalog, last))


def waiting_of(
    writer: RecordWriter, last: Delivery | None, key: int, title: EnrichedTitle
) -> Waiting | None:
    sent = writer.catalog.deliveries.sent(writer.family, key, last.number) if last else ()
    ledger = Ledger(Changes(*each) for each in sent)
    if not (changes := writer.unsent(title, ledger)):
        return None
    delivered = count_subjects([f for f in changes.removed if ledger.was_added(f)])
    return Waiting(key, title.id, changes, delivered)


def backlogs(catalog: Catalog) -> list[Backlog]:
    """Returns one for each family of formats that was delivered."""
    found = []
    for family in dict.fromkeys(form.writer.family for form in FORMS.values()):
        for last in catalog.deliveries.latest(1, family):
            changed = catalog.enrichments.count_touched_since(_covered(catalog, last))
            if is_exact := changed <= _COUNTED_EXACTLY:
                writer = FORMS[last.to].writer(catalog, catalog.records)
                changed = sum(
                    waiting_of(writer, last, key, catalog.enrichments.title(key)) is not None
                    for key in touched_keys(catalog, last)
                )
            found.append(Backlog(last.to, changed, is_exact))
    return found


def _covered(catalog: Catalog, last: Delivery | None) -> int:
    """Under other mappings, any title's fields may be spelt differently."""
    return last.entry if last and last.settings == fingerprint(catalog) else 0
