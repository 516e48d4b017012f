"""Recognises a workbook in xlsx, xls or ods, and reads its sheets as rows."""

import io
import warnings
import zipfile

from enrich.errors import InputError
from enrich.tables.excel_reader import read_xls, read_xlsx
from enrich.tables.ods_reader import read_ods
from enrich.tables.sheet import Sheets


def is_workbook(head: bytes) -> bool:
    """Whether a file starts as xlsx, ods or xls does. Zip files and doc start so too."""
    return head.startswith(b"PK\x03\x04") or is_old_office_file(head)


def is_old_office_file(head: bytes) -> bool:
    """Whether a file starts as xls and doc do."""
    return head.startswith(b"\xd0\xcf\x11\xe0")


def read_workbook(data: bytes, name: str) -> Sheets:
    """The name and the rows of each visible sheet that has any."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = list(_sheets(data))
    # The libraries pass on whatever their zip and XML readers raise.
    except Exception as error:
        raise InputError(
            f"{name}: not a readable xlsx, xls or ods workbook ({error}); save it as xlsx or CSV"
        ) from error
    return ((title, rows) for title, rows in sheets if rows)


def _sheets(data: bytes) -> Sheets:
    if is_old_office_file(data):
        yield from read_xls(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as content:
                yield from read_ods(content)
        else:
            yield from read_xlsx(data)
