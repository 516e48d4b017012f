"""The exports that a library system loads: PICA+, PICA Patch, MAB2 and MARC 21."""

from collections.abc import Callable, Iterator
from typing import IO

from enrich.errors import RecordError
from enrich.export import Export
from enrich.export.mab import MabWriter
from enrich.export.marc import MarcWriter
from enrich.export.pica import PicaWriter
from enrich.export.record_writer import RecordWriter
from enrich.records import (
    MARCXML_FOOTER,
    MARCXML_HEADER,
    Record,
    write_mab_tape,
    write_marcxml,
    write_pica_patch,
    write_pica_plain,
)
from enrich.records.iso2709 import iso2709_losses, write_iso2709
from enrich.records.losses import losses


def write_pica(export: Export, output: IO[bytes]) -> None:
    _write(
        PicaWriter(export.catalog, export.records, export.options.warn),
        write_pica_plain,
        output,
        export,
    )


def write_mab(export: Export, output: IO[bytes]) -> None:
    _write(
        MabWriter(export.catalog, export.records, export.options.warn, export.options.expand),
        write_mab_tape,
        output,
        export,
    )


def write_marc(export: Export, output: IO[bytes]) -> None:
    writer = MarcWriter(export.catalog, export.records, export.options.warn)
    output.write(MARCXML_HEADER)
    _write(writer, write_marcxml, output, export)
    output.write(MARCXML_FOOTER)


def write_binary_marc(export: Export, output: IO[bytes]) -> None:
    writer = MarcWriter(export.catalog, export.records, export.options.warn)
    _write(writer, write_iso2709, output, export, iso2709_losses)


def write_patch(export: Export, output: IO[bytes]) -> None:
    writer = PicaWriter(export.catalog, export.records, export.options.warn)
    patches_of = writer.link_patches if export.options.links else writer.patch
    catalog = export.catalog
    for title in export.select(enriched_only=False):
        before = None
        if export.options.since is not None:
            before = catalog.enrichments.before(
                catalog.records.key(title.id) or 0, export.options.since
            )
        if title.is_enriched or not export.options.enriched_only:
            for patch in patches_of(title, before):
                output.write(write_pica_patch(patch))
        elif (before or title.enrichment.withdrawn) and writer.patch(title, before):
            writer.warn(title.id, "it lost all that was added; export it without --enriched")


def _write(
    writer: RecordWriter,
    serialize: Callable[[Record], bytes],
    output: IO[bytes],
    export: Export,
    losses_of: Callable[[Record, bytes], Iterator[str]] = losses,
) -> None:
    def write(identifier: str, record: Record) -> None:
        try:
            data = serialize(record)
        except RecordError as error:
            if not export.options.warn:  # nobody would hear that it is missing
                raise RecordError(f"title {identifier}: {error}") from error
            writer.warn(identifier, f"it is left out: {error}")
            return
        for loss in losses_of(record, data):
            writer.warn(identifier, loss)
        output.write(data)

    # A title from another format has the copies of its holdings records in its own fields.
    has_holdings = next(export.records.holding_records(), None) is not None
    awaiting_holdings: set[str] = set()
    for title in export.titles():
        converted = writer.converted
        write(title.id, writer.record(title))
        if has_holdings and writer.converted == converted:
            awaiting_holdings.add(title.id)
    for identifier, record in writer.holdings(awaiting_holdings):
        write(identifier, record)
    if writer.converted and export.options.warn:
        export.options.warn(
            f"titles that came in another format ({writer.converted:,}) are written with their "
            "core fields, shelf marks and subjects only"
        )
