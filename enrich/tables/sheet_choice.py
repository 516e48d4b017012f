"""How a workbook's sheets belong together: as parts of one table, or as versions of it."""

from collections.abc import Iterable, Mapping, Set
from itertools import combinations

from enrich.errors import InputError
from enrich.tables.row import Row, column_values

_SAMPLE = 200


def chosen_sheets(
    sheets: Iterable[tuple[str, list[Row]]], wanted: str | None, file: str
) -> list[tuple[str, list[Row]]]:
    """The sheet of this name, or all if none is named. A file's only sheet may have any name."""
    found = list(sheets)
    if not wanted or len(found) < 2:
        return found
    key = wanted.strip().casefold()
    if named := [sheet for sheet in found if sheet[0].strip().casefold() == key]:
        return named
    titles = ", ".join(f"“{title}”" for title, _ in found)
    raise InputError(f"{file}: has no sheet “{wanted}”; give --sheet one of {titles}")


def refuse_versions(keys: Mapping[str, Set[str]], what: str, file: str) -> None:
    """Raises `InputError` if a sheet repeats most keys of another. `what` names the keys."""
    for (one, these), (other, those) in combinations(keys.items(), 2):
        if 2 * len(these & those) > min(len(these), len(those)):
            raise InputError(
                f"{file}: the sheets “{one}” and “{other}” repeat the same {what}, so they look "
                "like versions. Choose one with --sheet NAME."
            )


def goes_on(rows: list[Row], earlier: list[Row]) -> bool:
    """Whether a sheet without a header has the columns of these earlier data rows.

    Codes and words must stand in the same columns, and there must be a column of codes.
    """
    now, before = _coded_columns(rows[:_SAMPLE]), _coded_columns(earlier[-_SAMPLE:])
    return len(now) > 1 and any(now.values()) and now.items() <= before.items()


def _coded_columns(rows: list[Row]) -> dict[int, bool]:
    """For each column that is not empty, whether most of its cells have a digit."""
    width = max((len(row.cells) for row in rows), default=0)
    columns = {column: column_values(rows, column) for column in range(width)}
    return {
        column: 2 * sum(any(map(str.isdigit, cell)) for cell in cells) > len(cells)
        for column, cells in columns.items()
        if cells
    }
