"""The record formats by name. Catalogs store these names, so they never change."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from enrich.records import parse_mab, parse_marc_text, parse_pica, split_binary, split_lines
from enrich.records.byte_stream import ByteStream, Segment
from enrich.records.model import Family, Record
from enrich.records.split_xml import split_xml


@dataclass(frozen=True)
class Format:
    """A record format: how to split a file of it, and which family its records are of.

    `family` is the usual one; Aleph's formats and MARCXML carry either MAB or MARC.
    """

    family: Family
    label: str
    split: Callable[[ByteStream], Iterator[Segment]]
    parse_text: Callable[[str], Record] | None = None  # XML and ISO 2709 need more than the text

    @property
    def is_xml(self) -> bool:
        return self.split is split_xml


FORMATS = {
    "pica-normalized": Format(
        "pica", "PICA+ normalized", split_binary.split_pica_normalized, parse_pica.parse_normalized
    ),
    "pica-binary": Format(
        "pica", "PICA+ binary", split_binary.split_pica_binary, parse_pica.parse_normalized
    ),
    "pica-import": Format(
        "pica", "PICA+ import format", split_binary.split_pica_import, parse_pica.parse_import
    ),
    "pica-plain": Format(
        "pica", "PICA+ plain", split_lines.split_pica_lines, parse_pica.parse_plain
    ),
    "pica-winibw": Format(
        "pica", "PICA+ WinIBW download", split_lines.split_pica_lines, parse_pica.parse_winibw
    ),
    "pica-json": Format("pica", "PICA JSON", split_binary.split_pica_json, parse_pica.parse_json),
    "pica-xml": Format("pica", "PICA XML", split_xml),
    "ppxml": Format("pica", "PicaPlus-XML", split_xml),
    "pica3": Format("pica3", "PICA3", split_lines.split_pica3, parse_pica.parse_pica3),
    "mab-tape": Format("mab", "MAB2 tape", split_binary.split_mab_tape, parse_mab.parse_tape),
    "mab-diskette": Format(
        "mab", "MAB2 diskette", split_lines.split_diskette, parse_mab.parse_diskette
    ),
    "mabxml": Format("mab", "MABxml", split_xml),
    "aleph-xml": Format("mab", "Aleph MAB-XML", split_xml),
    "aleph-sequential": Format(
        "mab", "Aleph sequential", split_lines.split_aleph_sequential, parse_mab.parse_sequential
    ),
    "marc": Format("marc", "MARC 21 (ISO 2709)", split_binary.split_marc),
    "marcxml": Format("marc", "MARCXML", split_xml),
    "marc-mrk": Format("marc", "MarcEdit text", split_lines.split_mrk, parse_marc_text.parse_mrk),
    "marc-json": Format(
        "marc", "MARC-in-JSON", split_binary.split_marc_json, parse_marc_text.parse_marc_json
    ),
}
