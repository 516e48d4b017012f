"""Makes the bytes of a delivery, and counts what they add and remove."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Any

from enrich.catalog import Catalog
from enrich.delivery.waiting import Waiting, count_subjects, fingerprint, waiting_titles
from enrich.export.pica import PicaWriter
from enrich.export.record_writer import NOTE, Warn
from enrich.export.records import FORMS, PATCH
from enrich.model.delivery import Delivery
from enrich.records import write_pica_patch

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

    def __init__(self, catalog: Catalog, report: DeliveryReport, warn: Warn | None) -> None:
        self.catalog, self.report, self._warn = catalog, report, warn
        self._form = FORMS[report.to]
        self.writer = self._form.writer(catalog, catalog.records, self._hear)
        self.last = next(iter(catalog.deliveries.latest(1, self.writer.family)), None)
        report.delivered_before = self.held = self.last.held if self.last else 0
        self._last_warnings: list[str] = []

    def pieces(self) -> Iterator[tuple[Waiting | None, bytes]]:
        """Yields each title with its bytes, between the format's header and footer."""
        for waiting in waiting_titles(self.catalog, self.writer, self.last):
            if data := self._written(waiting):
                if not self.report.titles:
                    yield None, self._form.header
                self.count(waiting)
                yield waiting, data
        if self.report.titles:
            yield None, self._form.footer

    def count(self, waiting: Waiting) -> None:
        report, (removed, added) = self.report, waiting.changes
        report.titles += 1
        report.added += count_subjects(added)
        report.removed += count_subjects(removed)
        self.held += count_subjects(added) - waiting.delivered
        for lost in [each for each in removed if each.tag != NOTE][:1]:
            if len(report.removal_examples) < _EXAMPLES:
                report.removal_examples.append(
                    f"{waiting.title.id} loses {self.writer.name_of(lost)}"
                )

    def finished(self, number: int, file: str, digest: str, entry: int) -> Delivery:
        made = datetime.now(UTC).isoformat(timespec="seconds")
        report = self.report
        counts = report.titles, report.added, report.removed, self.held
        return Delivery(
            number, report.to, made, file, *counts, entry, fingerprint(self.catalog), digest
        )

    def _written(self, waiting: Waiting) -> bytes:
        if self.report.to == PATCH and isinstance(self.writer, PicaWriter):
            return write_pica_patch(self.writer.patch(waiting.title, waiting.changes))
        return self._form.written(self.writer, waiting.title.id, self.writer.record(waiting.title))

    def _hear(self, message: str) -> None:
        # A whole record is made twice: to be compared, and to be written.
        if message not in self._last_warnings:
            self._last_warnings = [*self._last_warnings[-20:], message]
            self.report.warnings += 1
            if self._warn:
                self._warn(message)
