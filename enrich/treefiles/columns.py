"""Which column of a table holds what: by its header, or else by its content."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise

from enrich.tables.header import header_candidates, header_key
from enrich.tables.row import Row, column_values
from enrich.trees import keys
from enrich.trees.notation import Grammar

# Of the columns that could have a role, the one whose header comes first here gets it.
_ONE_COLUMN = {
    "notation": """notation notationen notations systemstelle systematikstelle sachstelle
        klassifikation classification classmark classnumber classno code signatur signaturgruppe
        signaturbereich signaturen shelfmark callnumber stelle klasse class systematik bereich
        range rvk ddc kuerzel kennung schluessel key nummer number nr no""",
    "label": """preflabel label benennung klassenbenennung bezeichnung caption ueberschrift name
        klassenname classname titel title begriff term deskriptor descriptor text bedeutung thema
        topic sachgebiet sachgruppe fachgebiet kategorie category inhalt beschreibung
        description""",
    "from": "von from start anfang beginn notationvon signaturvon",
    "to": "bis to end ende notationbis signaturbis",
    "id": "id identifier identifikator ppn",
    "uri": "uri iri",
    "level": "level ebene stufe tiefe depth hierarchieebene gliederungsebene hierarchiestufe",
    "parent": """parent parents parentid parentnotation parentcode broader broadernotation
        broaderterm oberbegriff oberklasse oberstelle obergruppe uebergeordnet
        uebergeordnetenotation uebergeordnetestelle uebergeordneteklasse eltern elternnotation""",
    "order": "order sortorder reihenfolge sortierung",
    "synthetic": "synthetic",
    "linked": "linked verknuepft",
    "scope": "scope headingscope geltung geltungsbereich reichweite",
}
_MANY_COLUMNS = {
    "headings": """headings heading subjectheadings subjectheading subjects subject keywords
        keyword schlagwoerter schlagworte schlagwort sachschlagwoerter gndschlagwoerter
        gndschlagworte gndschlagwort gndheadings gndheading gndsubjects gndname""",
    "gnd": "gnd gndid gndids gndnr gndnummer gndnummern gndnumber gndnumbers gnduri gndlink",
    "bk": "bk bkl bkclass bkclasses bkklasse bkklassen bknotation basisklassifikation classes",
    "synonyms": """synonyms synonym synonyme altlabel altlabels hiddenlabel verweisung
        verweisungen register registerbegriffe""",
    "notes": """note notes scopenote definition anmerkung anmerkungen bemerkung bemerkungen
        hinweis hinweise erlaeuterung erlaeuterungen notiz notizen kommentar comment comments
        remarks""",
    "microfiches": "microfiches microfiche mikrofiches mikrofiche",
}
_ROLES = {
    word: (role, rank)
    for role, words in (_ONE_COLUMN | _MANY_COLUMNS).items()
    for rank, word in enumerate(words.split())
}
_LANGUAGE = re.compile(r"(?:@|[ _.(\[-]+)(de|en|fr|it|deutsch|englisch|german|english)[)\]]?$")
_HEADER = re.compile(r"([a-z]+)(\d*)")
_CODE = re.compile(r"(?:[^\W\d_]{1,4}(?:[\W_]+|$)){1,3}|#\w+")
_WORD = re.compile(r"[^\W\d_]{5}")
_SHORT_WORD = re.compile(r"[^\W\d_][a-zäöüß]")


@dataclass
class ColumnLayout:
    """Columns by role. A notation or a label may be spread over several, a level in each."""

    columns: dict[str, list[int]] = field(default_factory=dict)
    header: Row | None = None
    is_bk: bool = False  # the notations are those of the BK

    def add(self, role: str, column: int) -> None:
        self.columns.setdefault(role, []).append(column)

    @property
    def used(self) -> set[int]:
        return {column for columns in self.columns.values() for column in columns}


def looks_like_notation(text: str, grammar: Grammar) -> bool:
    """Whether the text is a notation, and a code: the generic grammar reads any phrase too."""
    shaped = _CODE.fullmatch(text) or (re.search(r"\d", text) and not _WORD.search(text))
    return bool(shaped) and grammar.span(text) is not None


def find_header(rows: list[Row]) -> ColumnLayout | None:
    """The first row near the top that names two columns, or else one that names one."""
    best = None
    for row, layout in header_candidates(rows, _by_header):
        filled = [column for column, cell in enumerate(row.cells) if cell]
        numbered = any(re.search(r"\d", row.cells[i]) for i in filled if i not in layout.used)
        if len(layout.used) < 2 and (numbered or not _above_all_data(row, rows)):
            continue
        if layout.columns.keys() & {"notation", "label", "id"}:
            if len(layout.used) > 1:
                return layout
            best = layout
    return best


def _above_all_data(row: Row, rows: list[Row]) -> bool:
    """Whether it is the first row with several cells, or no row has several."""
    first = next((other for other in rows if sum(map(bool, other.cells)) > 1), rows[0])
    return first is row


def _by_header(row: Row) -> ColumnLayout:
    layout = ColumnLayout(header=row)
    ranked: dict[str, list[tuple[bool, int, int]]] = {}
    for column, cell in enumerate(row.cells):
        text = keys.letters(cell).removeprefix("skos:")
        language = _LANGUAGE.search(text)
        text = header_key(re.sub(r"\(.*\)", "", text[: language.start()] if language else text))
        name = _HEADER.fullmatch(text)
        if name is None or name[1] not in _ROLES:
            continue
        role, rank = _ROLES[name[1]]
        if role in _MANY_COLUMNS:
            layout.add(role, column)
        elif name[2] and role in ("notation", "label", "level"):
            layout.add("notation" if role == "notation" else "label", column)
        else:
            foreign = language is not None and language[1] not in ("de", "deutsch", "german")
            ranked.setdefault(role, []).append((foreign, rank, column))
    for role, candidates in ranked.items():
        (_, _, column), *others = sorted(candidates)
        if role not in layout.columns:
            layout.add(role, column)
        for foreign, _, other in others if role == "label" else ():
            layout.add("synonyms" if foreign else "notes", other)
    bk = layout.columns.get("bk", [])[:1]
    _fill_roles(layout.columns)
    layout.is_bk = layout.columns.get("notation") == bk
    return layout


def _fill_roles(columns: dict[str, list[int]]) -> None:
    """`BK` heads the notations of a list of the BK; `Heading` the labels, if nothing else does."""
    if "from" in columns and "notation" not in columns:
        columns["notation"] = columns.pop("from")
    for wanted, stand_ins in (("notation", ("id", "bk")), ("label", ("headings",))):
        for role in stand_ins:
            if wanted not in columns and role in columns and _may_stand_in(role, columns):
                columns[wanted] = [columns[role][0]]
                if role != "headings":
                    columns[role] = columns[role][1:]


def _may_stand_in(role: str, columns: dict[str, list[int]]) -> bool:
    return role != "id" or not columns.keys() & {"parent", "level"}


def complete_by_content(layout: ColumnLayout, rows: list[Row], grammar: Grammar) -> None:
    """Finds the notation, the label and the level among the columns that have no role yet."""
    width = max((len(row.cells) for row in rows), default=0)
    codes: dict[int, list[str]] = {}
    texts = []
    for column in sorted(set(range(width)) - layout.used):
        cells = column_values(rows, column)
        coded = sum(cell[0] == "#" or looks_like_notation(cell, grammar) for cell in cells)
        if cells and not layout.header and not layout.columns and are_levels(cells):
            layout.add("level", column)
        elif 2 * coded > len(cells):
            codes[column] = cells
        elif any(re.search(r"[^\W\d_]", cell) for cell in cells):
            texts.append(column)
    stated = layout.header and layout.columns.keys() & {"parent", "level"}
    if "notation" not in layout.columns and not stated:
        for column in _notation_columns(layout, codes, texts):
            layout.add("notation", column)
            del codes[column]
    if "label" not in layout.columns:
        # Short words look like codes.
        wordy = (c for c, cells in codes.items() if any(map(_SHORT_WORD.search, cells)))
        texts = sorted([*texts, *wordy])
        if texts:
            layout.columns["label"] = texts if _show_levels(texts, rows) else texts[:1]


def _notation_columns(
    layout: ColumnLayout, codes: dict[int, list[str]], texts: list[int]
) -> list[int]:
    label = min(layout.columns.get("label", ()), default=math.inf)
    # Plain numbers count the rows if they start at 1, and are years or the like after a label.
    columns = [
        column
        for column, cells in codes.items()
        if not "".join(cells).isdecimal()
        or (column < label and not (cells[0] in ("0", "1") and column == min(codes) < max(codes)))
    ]
    if not columns:
        return []
    cells = codes[columns[0]]
    # A first column that mostly repeats itself is the first part of a notation.
    if layout.header is None and 2 * len(set(cells)) <= len(cells):
        return [c for c in columns if not any(columns[0] < text < c for text in texts)]
    return columns[:1]


def are_levels(cells: list[str]) -> bool:
    """Whether cells are levels: small numbers that start at the top, repeat, and skip none."""
    if not all(re.fullmatch(r"[0-9]{1,2}", cell) for cell in cells):
        return False
    levels = [int(cell) for cell in cells]
    jumps = sum(after > before + 1 for before, after in pairwise(levels))
    return levels[0] <= 1 < len(set(levels)) < len(levels) and 20 * jumps <= len(levels)


def _show_levels(columns: list[int], rows: list[Row]) -> bool:
    """Whether each row has one label, set in by its level, or repeats the labels above it."""
    paths = {tuple(row.filled(columns)) for row in rows}
    longer = [path for path in paths if len(path) > 1]
    return 5 * sum(path[:-1] in paths for path in longer) >= 4 * len(longer)
