"""Makes the bytes of a delivery, and counts what they add and remove."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import Any

from enrich.catalog import Catalog
from enrich.delivery.waiting import Waiting, count_subjects, fingerprint, touched_keys, waiting_of
from enrich.export.pica import PicaWriter
from enrich.export.readers import Readers, Warn
from enrich.export.record_writer import NOTE
from enrich.export.records import FORMS, PATCH
from enrich.model.delivery import Delivery
from enrich.records import write_pica_patch
from enrich.workers import Workers

_EXAMPLES = 5


@dataclass
class DeliveryReport:
    """What a delivery sent. It has no `number` in a dry run, or if there was nothing to send."""

    to: str
    number: int | None = None
    titles: int = 0
    added: int = 0
    removed: int = 0
    delivered_before: int = 0  # the delivered fields that the library held
    removal_examples: list[str] = field(default_factory=list)
    warnings: int = 0
    dry_run: bool = False

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


class Draft:
    """A delivery while it is made."""

    def __init__(
        self, catalog: Catalog, report: DeliveryReport, warn: Warn | None, workers: Workers
    ) -> None:
        self.catalog, self.report, self._warn = catalog, report, warn
        self._form, self._readers = FORMS[report.to], Readers(catalog, workers)
        self.writer = self._form.writer(catalog, catalog.records, self._hear)
        self.last = next(iter(catalog.deliveries.latest(1, self.writer.family)), None)
        report.delivered_before = self.held = self.last.held if self.last else 0
        self._last_warnings: list[str] = []

    def pieces(self) -> Iterator[tuple[Waiting | None, bytes]]:
        """Yields each title with its bytes, between the format's header and footer."""
        start = partial(_unsent, self.report.to, self.last)
        for piece in self._readers.each(start, touched_keys(self.catalog, self.last), self._hear):
            if piece:
                if not self.report.titles:
                    yield None, self._form.header
                self.count(piece[0])
                yield piece
        if self.report.titles:
            yield None, self._form.footer

    def exported_until(self, entry: int) -> Iterator[Waiting]:
        """Yields each title that the exports up to an entry of the history have changed."""
        start = partial(_exported, self.report.to, entry)
        keys = self.catalog.enrichments.touched_since(0)
        for exported in self._readers.each(start, keys, self._hear):
            if any(exported.changes):
                self.count(exported)
                yield exported

    def count(self, waiting: Waiting) -> None:
        report, (removed, added) = self.report, waiting.changes
        report.titles += 1
        report.added += count_subjects(added)
        report.removed += count_subjects(removed)
        self.held += count_subjects(added) - waiting.delivered
        for lost in [each for each in removed if each.tag != NOTE][:1]:
            if len(report.removal_examples) < _EXAMPLES:
                report.removal_examples.append(f"{waiting.id} loses {self.writer.name_of(lost)}")

    def finished(self, number: int, file: str, digest: str, entry: int) -> Delivery:
        made = datetime.now(UTC).isoformat(timespec="seconds")
        report = self.report
        counts = report.titles, report.added, report.removed, self.held
        return Delivery(
            number, report.to, made, file, *counts, entry, fingerprint(self.catalog), digest
        )

    def _hear(self, message: str) -> None:
        # A whole record is made twice: to be compared, and to be written.
        if message not in self._last_warnings:
            self._last_warnings = [*self._last_warnings[-20:], message]
            self.report.warnings += 1
            if self._warn:
                self._warn(message)


def _unsent(
    to: str, last: Delivery | None, catalog: Catalog, warn: Warn | None
) -> Callable[[int], tuple[Waiting, bytes] | None]:
    form = FORMS[to]
    writer = form.writer(catalog, catalog.records, warn)

    def piece(key: int) -> tuple[Waiting, bytes] | None:
        title = catalog.enrichments.title(key)
        if not (found := waiting_of(writer, last, key, title)):
            return None
        if to == PATCH and isinstance(writer, PicaWriter):
            return found, write_pica_patch(writer.patch(title, found.changes))
        data = form.written(writer, title.id, writer.record(title))
        return (found, data) if data else None

    return piece


def _exported(to: str, entry: int, catalog: Catalog, warn: Warn | None) -> Callable[[int], Waiting]:
    writer = FORMS[to].writer(catalog, catalog.records, warn)

    def exported(key: int) -> Waiting:
        title = catalog.enrichments.title(key)
        return Waiting(key, title.id, writer.exported_until(title, entry), 0)

    return exported
