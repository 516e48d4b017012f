"""Reads and writes PICA, MAB and MARC records.

`open_sources` unpacks files, `read_raw` splits one into records, and `parse` gives their fields:

    for source in open_sources(["titles.mab.gz"]):
        for raw in read_raw(source) or ():
            record = parse(raw)
"""

from typing import TYPE_CHECKING

from enrich.lazy import lazy_imports

if TYPE_CHECKING:
    from enrich.records.archives import open_sources as open_sources
    from enrich.records.charsets import ENCODINGS as ENCODINGS
    from enrich.records.formats import FORMATS as FORMATS
    from enrich.records.formats import Format as Format
    from enrich.records.model import Family as Family
    from enrich.records.model import Field as Field
    from enrich.records.model import RawRecord as RawRecord
    from enrich.records.model import Record as Record
    from enrich.records.reader import parse as parse
    from enrich.records.reader import read_raw as read_raw
    from enrich.records.source import Source as Source
    from enrich.records.writer import MARCXML_FOOTER as MARCXML_FOOTER
    from enrich.records.writer import MARCXML_HEADER as MARCXML_HEADER
    from enrich.records.writer import write_mab_tape as write_mab_tape
    from enrich.records.writer import write_marcxml as write_marcxml
    from enrich.records.writer import write_pica_normalized as write_pica_normalized
    from enrich.records.writer import write_pica_patch as write_pica_patch
    from enrich.records.writer import write_pica_plain as write_pica_plain
else:
    __getattr__ = lazy_imports(
        __name__,
        {
            "ENCODINGS": "charsets",
            "open_sources": "archives",
            "FORMATS": "formats",
            "Format": "formats",
            "Family": "model",
            "Field": "model",
            "RawRecord": "model",
            "Record": "model",
            "parse": "reader",
            "read_raw": "reader",
            "Source": "source",
            "MARCXML_FOOTER": "writer",
            "MARCXML_HEADER": "writer",
            "write_mab_tape": "writer",
            "write_marcxml": "writer",
            "write_pica_normalized": "writer",
            "write_pica_patch": "writer",
            "write_pica_plain": "writer",
        },
    )
