"""The exports that a library system loads: PICA+, PICA Patch, MAB2 and MARCXML."""

from collections.abc import Callable
from typing import IO

from enrich.catalog import Catalog
from enrich.export import ExportOptions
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
from enrich.records.losses import losses


def write_pica(catalog: Catalog, output: IO[bytes], request: ExportOptions) -> None:
    _write(PicaWriter(catalog, request.warn), write_pica_plain, output, request)


def write_mab(catalog: Catalog, output: IO[bytes], request: ExportOptions) -> None:
    _write(MabWriter(catalog, request.warn, request.expand), write_mab_tape, output, request)


def write_marc(catalog: Catalog, output: IO[bytes], request: ExportOptions) -> None:
    writer = MarcWriter(catalog, request.warn)
    output.write(MARCXML_HEADER)
    _write(writer, write_marcxml, output, request)
    output.write(MARCXML_FOOTER)


def write_patch(catalog: Catalog, output: IO[bytes], request: ExportOptions) -> None:
    writer = PicaWriter(catalog, request.warn)
    patches_of = writer.link_patches if request.links else writer.patch
    for title in catalog.enrichments.titles(since=request.since):
        before = None
        if request.since is not None:
            before = catalog.enrichments.before(catalog.records.key(title.id) or 0, request.since)
        if title.is_enriched or not request.enriched_only:
            for patch in patches_of(title, before):
                output.write(write_pica_patch(patch))
        elif (before or title.enrichment.withdrawn) and writer.patch(title, before):
            writer.warn(title.id, "it lost all that was added; export it without --enriched")


def _write(
    writer: RecordWriter,
    serialize: Callable[[Record], bytes],
    output: IO[bytes],
    request: ExportOptions,
) -> None:
    def write(identifier: str, record: Record) -> None:
        data = serialize(record)
        for loss in losses(record, data):
            writer.warn(identifier, loss)
        output.write(data)

    # A title from another format has the copies of its holdings records in its own fields.
    has_holdings = next(writer.catalog.records.holding_records(), None) is not None
    awaiting_holdings: set[str] = set()
    for title in request.titles(writer.catalog):
        converted = writer.converted
        write(title.id, writer.record(title))
        if has_holdings and writer.converted == converted:
            awaiting_holdings.add(title.id)
    for identifier, record in writer.holdings(awaiting_holdings):
        write(identifier, record)
    if writer.converted and request.warn:
        request.warn(
            f"titles that came in another format ({writer.converted:,}) are written with their "
            "core fields, shelf marks and subjects only"
        )
