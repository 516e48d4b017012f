"""Finds which column of a concordance table holds what, and between which schemes it maps."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from enrich.concordances.schemes import SHARED, Context, Schemes, fits, match_named
from enrich.errors import InputError, RecordError
from enrich.model.concordance import BK, DDC, GND, RVK, STW
from enrich.tables.header import header_candidates, header_key
from enrich.tables.row import Row, column_values

_ROWS_ABOVE_HEADER = 10
_SIDES = ("from|source|quelle?|von|ausgangs?", "to|target|ziel|nach")
_NOTATION = r"(?:notation|uri|id|class|klasse)?\d?"
_TYPE = re.compile(r"(?:mapping|match)?(?:type?|relation|art)|match")
# What tells a scheme's notations from those of the others.
_LOOKS = {
    STW: r"\d{5}-\d",
    GND: r"\d{7}-[\dX]|1\d{7,8}[\dX]",
    RVK: r"[A-Z]{2} ?\d.*",
    DDC: r"\d{3}(?:[.,]\d+)?",
    BK: r"\d\d?[.,]\d\d?",
}


@dataclass
class Side:
    """The columns and the scheme of a table's sources, or of its targets."""

    columns: list[int] = field(default_factory=list)  # several hold the members of one set
    scheme_column: int | None = None
    scheme: str = ""


@dataclass
class ConcordanceColumns:
    """The layout of a concordance table."""

    sides: tuple[Side, Side]
    type_column: int | None = None
    header: Row | None = None


def find_layout(rows: list[Row], name: str, schemes: Schemes) -> ConcordanceColumns | None:
    """Finds the layout from a table's first rows; None if they are not those of a concordance."""
    by_header = partial(_by_header, schemes=schemes)
    for row, layout in header_candidates(rows, by_header, _ROWS_ABOVE_HEADER):
        # Under an unknown name, the kinds must not be lost: a narrow match would then count.
        if layout.type_column is None:
            columns = range(len(row.cells))
            typed = (at for at in columns if _most(_is_type, column_values(rows, at)))
            layout.type_column = next(typed, None)
        return layout
    return _by_content(rows, name, schemes)


def name_schemes(
    layout: ConcordanceColumns, rows: list[Row], name: str, file: str, context: Context
) -> None:
    """Sets the scheme of each side in `layout`. Raises InputError.

    It goes by the user's word, the header, the file's name, or else the look of the notations.
    """
    schemes = context.schemes
    rows = [row for row in rows if not layout.header or row.line > layout.header.line]
    columns = [column_values(rows, side.columns[0]) for side in layout.sides]
    named = context.given or _in_name(name, columns, schemes)
    for at, (side, values) in enumerate(zip(layout.sides, columns, strict=True)):
        which = ("sources", "targets")[at]
        if not context.given and (side.scheme or side.scheme_column is not None):
            continue
        if named:
            side.scheme, side.scheme_column = schemes.named(named[at]) or named[at], None
            if not schemes.named(named[at]):
                context.warn(f'{file}: its {which} are of "{named[at]}", which is no loaded tree')
        elif look := _look(values, schemes):
            side.scheme = look
            context.warn(f"{file}: by their look, its {which} are taken for {look.upper()}")
        else:
            raise InputError(
                f"{file}: a concordance, but the scheme of its {which} is unknown; name the file "
                f"FROM_TO.csv, where each is a loaded tree or one of {', '.join(SHARED)}"
            )
        if side.scheme in SHARED and values and not _fit(side.scheme, values):
            raise InputError(
                f"{file}: its {which} should be of {side.scheme.upper()}, but look like "
                f"“{values[0][:40]}”; name the file FROM_TO.csv in the order of its columns"
            )


def _by_header(row: Row, schemes: Schemes) -> ConcordanceColumns | None:
    layout = ConcordanceColumns((Side(), Side()), header=row)
    by_scheme: list[Side] = []
    for column, cell in enumerate(row.cells):
        word = header_key(cell.lower())
        for side, start in zip(layout.sides, _SIDES, strict=True):
            if re.fullmatch(f"(?:{start}){_NOTATION}", word):
                # A URI beside a notation names the same member, a numbered column a further one.
                if not side.columns or word[-1].isdigit():
                    side.columns.append(column)
            elif re.fullmatch(f"(?:{start})(?:scheme|schema|system|vocabulary)", word):
                side.scheme_column = column
        if _TYPE.fullmatch(word):
            layout.type_column = column
        plain = re.sub(r"[ _-]*(?:notation|nummer|number|id)$", "", cell, flags=re.IGNORECASE)
        if plain and "/" not in plain and (scheme := schemes.named(plain)):
            by_scheme.append(Side([column], scheme=scheme))
    if all(side.columns for side in layout.sides):
        return layout
    if len(by_scheme) == 2 and by_scheme[0].scheme != by_scheme[1].scheme:
        layout.sides = (by_scheme[0], by_scheme[1])
        return layout
    return None


def _by_content(rows: list[Row], name: str, schemes: Schemes) -> ConcordanceColumns | None:
    """Without a header, only the usual layouts are known: two notations, or two with captions."""
    widths = [max(at for at, cell in enumerate(row.cells, 1) if cell) for row in rows]
    width = max(set(widths), key=widths.count, default=0)
    if width not in (2, 3, 4):
        return None
    places = (0, 2 if width == 4 else 1)
    columns = [column_values(rows, at) for at in places]
    looks = [_look(values, schemes) for values in columns]
    named = _in_name(name, columns, schemes)
    if not (named and all(map(schemes.named, named))) and (None in looks or looks[0] == looks[1]):
        return None
    if width == 3 and not _most(_is_type, column_values(rows, 2)):
        return None
    return ConcordanceColumns((Side([places[0]]), Side([places[1]])), 2 if width == 3 else None)


def _in_name(name: str, columns: list[list[str]], schemes: Schemes) -> tuple[str, str] | None:
    """`rvk_bk_recht`, or `Kopie von RVK-BK`; in `old_bk`, the first may be a tree still to come."""
    # A tree's name may have a hyphen of its own.
    for separators in (r"[_ ]+(?:to[_ ]+)?", r"[\W_]+(?:to[\W_]+)?|(?<=[a-zA-Z])2(?=[a-zA-Z])"):
        words = re.split(separators, name)
        for first, second in pairwise(words):
            if schemes.named(first) and schemes.named(second):
                return first, second
    words = name.split("_")[:2]
    for word, values in zip(words, columns, strict=False) if len(words) == 2 else ():
        scheme = schemes.named(word)
        if scheme and (scheme not in SHARED or _fit(scheme, values)):
            return words[0], words[1]
    return None


def _look(values: list[str], schemes: Schemes) -> str | None:
    try:
        member = schemes.member(values[0]) if values and "://" in values[0] else None
    except RecordError:
        member = None
    if member:
        return member[0]
    return next(
        (s for s, look in _LOOKS.items() if _most(re.compile(look).fullmatch, values)), None
    )


def _fit(scheme: str, values: list[str]) -> bool:
    """Every BK class could be a DDC number that lost a zero, but not a whole column of them."""
    if scheme == DDC and _most(re.compile(r"\d\d\.\d\d").fullmatch, values):
        return False
    return 4 * sum("://" in value or fits(scheme, value) for value in values) >= len(values) > 0


def _is_type(text: str) -> bool:
    try:
        return match_named(text) != "unstated"
    except RecordError:
        return False


def _most(test: Callable[[str], object], values: list[str]) -> bool:
    return 2 * sum(bool(test(value)) for value in values) > len(values)
