"""The exports that a library system loads: PICA+, PICA Patch, MAB2 and MARC 21."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import IO, NamedTuple

from enrich.errors import RecordError
from enrich.export import Export
from enrich.export.mab import MabWriter
from enrich.export.marc import MarcWriter
from enrich.export.pica import PicaWriter
from enrich.export.record_writer import RecordWriter
from enrich.model.enrichment import EnrichedTitle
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

PATCH = "pica-patch"


class Form(NamedTuple):
    """How the records of a format are made and put into a file."""

    writer: type[RecordWriter]
    serialize: Callable[[Record], bytes]
    losses: Callable[[Record, bytes], Iterator[str]] = losses
    header: bytes = b""
    footer: bytes = b""

    def written(self, writer: RecordWriter, identifier: str, record: Record) -> bytes:
        """Returns the record's bytes, or none if the format cannot hold it."""
        try:
            data = self.serialize(record)
        except RecordError as error:
            if not writer.is_heard:
                raise RecordError(f"title {identifier}: {error}") from error
            writer.warn(identifier, f"it is left out: {error}")
            return b""
        for loss in self.losses(record, data):
            writer.warn(identifier, loss)
        return data


FORMS = {
    PATCH: Form(PicaWriter, write_pica_plain),
    "pica": Form(PicaWriter, write_pica_plain),
    "marc": Form(MarcWriter, write_iso2709, iso2709_losses),
    "marcxml": Form(MarcWriter, write_marcxml, header=MARCXML_HEADER, footer=MARCXML_FOOTER),
    "mab2": Form(MabWriter, write_mab_tape),
}


def write_patch(export: Export, output: IO[bytes]) -> None:
    if export.options.links:
        _write_link_patches(export, output)
        return
    options, since = export.options, export.options.since
    # A record that came back can move a chain, although the title is the same.
    keys = None if since is None else export.catalog.enrichments.touched_since(since)
    of_all = replace(export, options=replace(options, enriched_only=False))
    is_from_format_1 = False
    for data, is_earlier in of_all.each(partial(_patches, options.enriched_only), keys):
        output.write(data)
        is_from_format_1 |= is_earlier
    if is_from_format_1 and since is None and export.options.warn:
        export.options.warn(
            "an earlier release enriched these titles; if you go on with --since, "
            "call `enrich rebuild` and export them again first"
        )


def _patches(enriched_only: bool, export: Export) -> Callable[[EnrichedTitle], tuple[bytes, bool]]:
    options = export.options
    writer = PicaWriter(export.catalog, export.records, options.warn)

    def patch(title: EnrichedTitle) -> bytes:
        if not (changes := writer.changes(title, options.since)):
            return b""
        if title.is_enriched or not enriched_only:
            return write_pica_patch(writer.patch(title, changes))
        writer.warn(title.id, "it lost all that was added; export it without --enriched")
        return b""

    return lambda title: (patch(title), title.enrichment.returned is None)


def _write_link_patches(export: Export, output: IO[bytes]) -> None:
    has_patches = False
    for data in filter(None, export.each(_link_patches)):
        output.write(data)
        has_patches = True
    if has_patches and export.options.warn:
        export.options.warn(
            "CBS cannot load these link patches as they are: a script has to apply each local "
            "block to the title that is named before it"
        )


def _link_patches(export: Export) -> Callable[[EnrichedTitle], bytes]:
    catalog, since = export.catalog, export.options.since
    writer = PicaWriter(catalog, export.records, export.options.warn)

    def patches(title: EnrichedTitle) -> bytes:
        before = None
        if since is not None:
            before = catalog.enrichments.before(catalog.records.key(title.id) or 0, since)
        return b"".join(map(write_pica_patch, writer.link_patches(title, before)))

    return patches


def _write(to: str, export: Export, output: IO[bytes]) -> None:
    form, writer, converted = FORMS[to], _writer(to, export), 0
    output.write(form.header)
    # A title from another format has the copies of its holdings records in its own fields.
    has_holdings = next(export.records.holding_records(), None) is not None
    awaiting_holdings: set[str] = set()
    for identifier, data, is_converted in export.each(partial(_records, to)):
        output.write(data)
        converted += is_converted
        if has_holdings and not is_converted:
            awaiting_holdings.add(identifier)
    for identifier, record in writer.holdings(awaiting_holdings):
        output.write(form.written(writer, identifier, record))
    output.write(form.footer)
    if converted and export.options.warn:
        export.options.warn(
            f"titles that came in another format ({converted:,}) are written with their "
            "core fields, shelf marks and subjects only"
        )


def _writer(to: str, export: Export) -> RecordWriter:
    options = export.options
    if to == "mab2":
        return MabWriter(export.catalog, export.records, options.warn, options.expand)
    return FORMS[to].writer(export.catalog, export.records, options.warn)


def _records(to: str, export: Export) -> Callable[[EnrichedTitle], tuple[str, bytes, bool]]:
    form, writer = FORMS[to], _writer(to, export)

    def written(title: EnrichedTitle) -> tuple[str, bytes, bool]:
        converted = writer.converted
        data = form.written(writer, title.id, writer.record(title))
        return title.id, data, writer.converted != converted

    return written


write_pica = partial(_write, "pica")
write_mab = partial(_write, "mab2")
write_marc = partial(_write, "marcxml")
write_binary_marc = partial(_write, "marc")
