"""A MARC record as an object of pymarc."""

from io import BytesIO

import pymarc

from enrich.records.model import Record
from enrich.records.writer import write_marcxml


def as_pymarc(record: Record) -> pymarc.Record:
    """Converts by way of MARCXML, which has no limit on the length of a field or a record."""
    xml = BytesIO(write_marcxml(record))
    records: list[pymarc.Record] = pymarc.parse_xml_to_array(xml)  # type: ignore[no-untyped-call]
    return records[0]
