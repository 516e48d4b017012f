"""The record of a title from a list: its rows, with the header that explains them."""

from msgspec import DecodeError, Struct, json

from enrich.errors import RecordError
from enrich.records.model import Field, Record

LIST_FORMAT, LIST_LABEL = "title-list", "list of titles"
SHARED_ID = "shared identifier"  # as a record's leader


class ListRows(Struct, array_like=True):
    """The rows of one title. Each has its place in the list, and a cell for every column."""

    digest: str  # of the whole list, so that the rows of several lists can be sorted apart
    header: list[str]
    rows: list[tuple[int, list[str]]]
    shares_id: bool = False  # an earlier row gives its identifier to another book


decode_rows = json.Decoder(ListRows).decode


def parse_rows(text: str) -> Record:
    """Makes a field of each cell, with its header as tag and its row's place as indicator."""
    try:
        stored = decode_rows(text)
    except DecodeError as error:
        raise RecordError(f"not the rows of a list of titles: {error}") from error
    fields = [
        Field(name, str(place), cell)
        for place, cells in stored.rows
        for name, cell in zip(stored.header, cells, strict=True)
    ]
    return Record("table", fields, SHARED_ID if stored.shares_id else "")
