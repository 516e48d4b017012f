"""The exports that a library system loads: PICA+, PICA Patch, MAB2 and MARC 21."""

from collections.abc import Callable, Iterator
from typing import IO, NamedTuple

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


def write_pica(export: Export, output: IO[bytes]) -> None:
    _write(FORMS["pica"], export, output)


def write_mab(export: Export, output: IO[bytes]) -> None:
    options = export.options
    writer = MabWriter(export.catalog, export.records, options.warn, options.expand)
    _write(FORMS["mab2"], export, output, writer)


def write_marc(export: Export, output: IO[bytes]) -> None:
    _write(FORMS["marcxml"], export, output)


def write_binary_marc(export: Export, output: IO[bytes]) -> None:
    _write(FORMS["marc"], export, output)


def write_patch(export: Export, output: IO[bytes]) -> None:
    writer = PicaWriter(export.catalog, export.records, export.options.warn)
    if export.options.links:
        _write_link_patches(writer, export, output)
        return
    since, enrichments = export.options.since, export.catalog.enrichments
    titles = export.select(enriched_only=False)
    if since is not None:
        # A record that came back can move a chain, although the title is the same.
        titles = (title for _, title in enrichments.touched_since(since))
    is_from_format_1 = False
    for title in titles:
        is_from_format_1 |= title.enrichment.returned is None
        if not (changes := writer.changes(title, since)):
            continue
        if title.is_enriched or not export.options.enriched_only:
            output.write(write_pica_patch(writer.patch(title, changes)))
        else:
            writer.warn(title.id, "it lost all that was added; export it without --enriched")
    if is_from_format_1 and since is None and export.options.warn:
        export.options.warn(
            "an earlier release enriched these titles; if you go on with --since, "
            "call `enrich rebuild` and export them again first"
        )


def _write_link_patches(writer: PicaWriter, export: Export, output: IO[bytes]) -> None:
    catalog, since, has_patches = export.catalog, export.options.since, False
    for title in export.titles():
        before = None
        if since is not None:
            before = catalog.enrichments.before(catalog.records.key(title.id) or 0, since)
        for patch in writer.link_patches(title, before):
            output.write(write_pica_patch(patch))
            has_patches = True
    if has_patches and export.options.warn:
        export.options.warn(
            "CBS cannot load these link patches as they are: a script has to apply each local "
            "block to the title that is named before it"
        )


def _write(
    form: Form, export: Export, output: IO[bytes], writer: RecordWriter | None = None
) -> None:
    writer = writer or form.writer(export.catalog, export.records, export.options.warn)
    output.write(form.header)
    # A title from another format has the copies of its holdings records in its own fields.
    has_holdings = next(export.records.holding_records(), None) is not None
    awaiting_holdings: set[str] = set()
    for title in export.titles():
        converted = writer.converted
        output.write(form.written(writer, title.id, writer.record(title)))
        if has_holdings and writer.converted == converted:
            awaiting_holdings.add(title.id)
    for identifier, record in writer.holdings(awaiting_holdings):
        output.write(form.written(writer, identifier, record))
    output.write(form.footer)
    if writer.converted and export.options.warn:
        export.options.warn(
            f"titles that came in another format ({writer.converted:,}) are written with their "
            "core fields, shelf marks and subjects only"
        )
