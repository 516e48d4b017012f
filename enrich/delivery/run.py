"""Makes a delivery, or repeats one."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from enrich.catalog import Catalog
from enrich.catalog.database import require_catalog
from enrich.catalog.deliveries import WritableDeliveryTable
from enrich.catalog.writer import CatalogWriter
from enrich.delivery.draft import DeliveryReport, Draft
from enrich.errors import ConfigError, EnrichError, NotFoundError
from enrich.export.readers import Warn
from enrich.export.records import FORMS
from enrich.output_files import refuse_inside, replacing
from enrich.text import counted
from enrich.workers import Workers

PathLike = str | os.PathLike[str]

_FEW_REMOVALS = 20
_PART_BYTES = 1 << 22


class RemovalsError(EnrichError):
    """A delivery would remove so much that a librarian should look first."""


def deliver(
    catalog: PathLike,
    to: str | None = None,
    output: PathLike | None = None,
    *,
    dry_run: bool = False,
    allow_removals: bool = False,
    again: int | None = None,
    sent_until: int | None = None,
    warn: Warn | None = None,
    workers: int | None = None,
) -> DeliveryReport:
    """Does what `enrich deliver` does. If it raises an EnrichError, nothing counts as sent."""
    path, file = Path(catalog), None if output is None else Path(output)
    require_catalog(path)
    if file:
        refuse_inside(file, path)
    elif not dry_run and sent_until is None:
        raise ConfigError("a delivery needs a file to be written to")
    if again is not None:
        return _repeat(path, again, to, None if dry_run else file)
    if to is None or to not in FORMS:
        raise ConfigError(f'cannot deliver "{to}", only {", ".join(FORMS)}')
    if sent_until is not None:
        return _take_over(path, to, sent_until, dry_run, workers)
    if dry_run or file is None:
        with Catalog(path) as opened, Workers(workers) as pool:
            draft = Draft(opened, DeliveryReport(to, dry_run=True), warn, pool)
            for _ in draft.pieces():
                pass
        _check_removals(draft.report, allow_removals)
        return draft.report
    # The reader opens under the writer's lock, so both see the same state.
    with CatalogWriter(path) as writer, Catalog(path) as opened, Workers(workers) as pool:
        draft = Draft(opened, DeliveryReport(to), warn, pool)
        _send(draft, writer, file, allow_removals)
    return draft.report


def _send(draft: Draft, writer: CatalogWriter, file: Path, allow_removals: bool) -> None:
    """Saves the delivery as pending, puts its file in place, and then confirms it."""
    table, family, report = writer.deliveries, draft.writer.family, draft.report
    number, entry = table.begin(), draft.catalog.history.last_number()
    # A pipe passes on what it gets at once, so nothing is written before the removals are known.
    digest = _store(draft, table, number)
    _check_removals(report, allow_removals)
    delivery = draft.finished(number, _stored_name(file), digest, entry)
    with replacing(file) as stream:
        stream.writelines(table.data(number))
        if report.titles:
            table.put(family, delivery, pending=True)
            writer.checkpoint()
    try:
        if report.titles:
            table.put(family, delivery, pending=False)
            report.number = number
        elif draft.last:
            draft.last.entry, draft.last.settings = entry, delivery.settings
            table.put(family, draft.last, pending=False)
        writer.commit()
    except BaseException:
        # With its file in place, the pending delivery would count.
        if file.is_file():
            with suppress(OSError):
                file.resolve().unlink()
        raise


def _store(draft: Draft, table: WritableDeliveryTable, number: int) -> str:
    """Stores the file's bytes and the fields sent, and returns the digest of the bytes."""
    digest, part = hashlib.sha256(), bytearray()
    for waiting, data in draft.pieces():
        if waiting:
            table.put_sent(draft.writer.family, waiting.key, number, waiting.changes)
        digest.update(data)
        part += data
        if len(part) >= _PART_BYTES:
            table.put_data(number, bytes(part))
            part.clear()
    if part:
        table.put_data(number, bytes(part))
    return digest.hexdigest()


def _check_removals(report: DeliveryReport, is_allowed: bool) -> None:
    if report.removed > max(_FEW_REMOVALS, report.delivered_before / 10) and not is_allowed:
        raise RemovalsError(
            f"this would remove {counted(report.removed, 'field')} from the library's catalog, "
            f"where {report.delivered_before:,} were delivered, so nothing was sent. For example: "
            f"{'; '.join(report.removal_examples)}. If that is right, add --allow-removals; "
            "if not, `enrich history` and `enrich undo` take the cause back"
        )


def _repeat(path: Path, number: int, to: str | None, file: Path | None) -> DeliveryReport:
    with Catalog(path) as catalog:
        sent = catalog.deliveries.get(number)
        if sent is None:
            latest = catalog.deliveries.latest(1)
            known = f"the latest is {latest[0].number}" if latest else "none was made yet"
            raise NotFoundError(f"there is no delivery {number}; {known}")
        if not sent.file:
            raise NotFoundError(f"delivery {number} was only noted as sent, and has no file")
        if to not in (None, sent.to):
            raise ConfigError(f"delivery {number} was made with --to {sent.to}, not {to}")
        if file:
            with replacing(file) as stream:
                stream.writelines(catalog.deliveries.data(number))
    return DeliveryReport(sent.to, number, sent.titles, sent.added, sent.removed, dry_run=not file)


def _take_over(
    path: Path, to: str, entry: int, dry_run: bool, workers: int | None
) -> DeliveryReport:
    """Notes as sent what exports up to an entry of the history have sent."""
    with CatalogWriter(path) as writer, Catalog(path) as catalog, Workers(workers) as pool:
        draft = Draft(catalog, DeliveryReport(to, dry_run=dry_run), None, pool)
        if draft.last:
            raise ConfigError(f"--sent-until comes too late: delivery {draft.last.number} is made")
        if not catalog.history.entry(entry):
            raise NotFoundError(f"the history has no entry {entry}; `enrich history` lists them")
        table, family = writer.deliveries, draft.writer.family
        number = table.begin()
        for exported in draft.exported_until(entry):
            table.put_sent(family, exported.key, number, exported.changes)
        draft.report.removal_examples.clear()
        if draft.report.titles and not dry_run:
            # With entry 0, the next delivery looks at every title.
            table.put(family, draft.finished(number, "", "", 0), pending=False)
            draft.report.number = number
            writer.commit()
    return draft.report


def _stored_name(file: Path) -> str:
    """A file's name need not be valid Unicode."""
    return os.path.realpath(file).encode(errors="replace").decode()
