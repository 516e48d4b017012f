"""A thesaurus as a table, in and out: a row for each term, or for each relation."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import IO

from enrich.errors import RecordError
from enrich.identifiers import gnd_number, is_valid_gnd
from enrich.model.thesaurus import DEFINITION, SCOPE_NOTE, TermText
from enrich.model.tree import Damage, Finding, Position, Tree
from enrich.tables.csv_reader import choose_separator, read_csv
from enrich.tables.csv_writer import CsvWriter
from enrich.tables.header import data_rows, header_candidates, header_key
from enrich.tables.multivalue import join_values, split_values
from enrich.tables.row import Row
from enrich.tables.sheet_choice import goes_on, refuse_versions
from enrich.tables.spoilt_cells import intact_code, is_date, is_error_value, is_placeholder
from enrich.thesaurus.normalization import is_language, tidy
from enrich.thesaurus.parsed import ParsedRelation, ParsedTerm, ParsedThesaurus, Relation
from enrich.thesaurus.terms import Thesaurus, details, kind_of_step, name_of
from enrich.treefiles import cells
from enrich.treefiles.concepts import MATCHES
from enrich.treefiles.subjects import class_text, heading_text
from enrich.trees.keys import letters

# German and English names, the signs of DIN 1463 and ISO 25964, and Alephino's field numbers.
_HEADERS = {
    "term": """term terms begriff begriffe benennung vorzugsbenennung preferredterm preflabel label
        bezeichnung name schlagwort terminus 101""",
    "descriptor": "descriptor deskriptor descriptors deskriptoren",
    "type": "type typ art kind status termtype indicator indikator",
    "id": "id identifier identifikator satznummer 001",
    "number": "nr nummer lfdnr no number",  # names a row in this file only
    "uri": "uri iri",
    "top": "top topterm topbegriff kopfbegriff tt 100",
    "notation": "notation code 102",
    "language": "language sprache lang",
    DEFINITION: "definition def 104",
    SCOPE_NOTE: "scopenote sn hinweis erlaeuterung verwendungshinweis benutzungshinweis 105",
    "note": "note notes anmerkung anmerkungen bemerkung bemerkungen notiz kommentar comment",
    "broader": "broader broaderterm broaderterms bt oberbegriff oberbegriffe ob parent 200",
    "broader generic": "broadergeneric btg oa oberbegriffgenerisch",
    "broader partitive": "broaderpartitive btp sp verbandsbegriff oberbegriffpartitiv",
    "narrower": "narrower narrowerterm narrowerterms nt unterbegriff unterbegriffe ub 210",
    "narrower generic": "narrowergeneric ntg ua unterbegriffgenerisch",
    "narrower partitive": "narrowerpartitive ntp tp teilbegriff unterbegriffpartitiv",
    "related": """related relatedterm relatedterms rt verwandt verwandterbegriff verwandtebegriffe
        vb sieheauch seealso 220""",
    "use": "use benutze bs siehe see 230",
    "used-for": """usedfor usefor uf benutztfuer bf synonym synonyms synonyme altlabel altlabels
        nondescriptor nondescriptors nichtdeskriptor nichtdeskriptoren 240""",
    "gnd": "gnd gndid gndnr gndnummer gndnumber gnduri headings",
    "bk": "bk basisklassifikation",
    "relation": "relation relationship beziehung",
    "target": "target ziel zielbegriff",
    "from": "fromnotation",
    "to": "tonotation",
}
_ROLES = {word: role for role, words in _HEADERS.items() for word in words.split()}
_RELATIONS: dict[str, Relation] = {
    each: each for each in ("broader", "narrower", "related", "use", "used-for")
}
_YES = {"d", "descriptor", "deskriptor", "yes", "ja", "y", "j", "true", "wahr", "1", "x", "t"}
_NO = {
    "n",
    "nd",
    "nondescriptor",
    "nichtdeskriptor",
    "synonym",
    "no",
    "nein",
    "false",
    "falsch",
    "0",
}
_NUMBERED = re.compile(r"(?<=[a-z])\d+$")
_LANGUAGE_SUFFIX = re.compile(r"(?:@|[ _.(\[-]+)(de|en|fr|it|es)[)\]]?$", re.IGNORECASE)
_WRITTEN = (
    *("id", "term", "type", "notation", "language", "broader", "broader generic"),
    *("broader partitive", "related", "use", "used for", "definition", "scope note", "notes"),
    *("gnd", "bk", "uri"),
)

Columns = dict[str, list[int]]


def text_table(lines: list[str]) -> list[Row]:
    """The rows of a CSV text, split at the separator that gives the fullest header."""

    def known_columns(sample: list[Row]) -> int:
        return sum(map(len, _header(sample)[1].values()))

    return list(read_csv(lines, choose_separator(lines, known_columns)))


def add_sheets(
    sheets: list[tuple[str, list[Row]]],
    name: str,
    found: ParsedThesaurus,
    warn: Callable[[str], None],
) -> None:
    """Adds the terms in a workbook's sheets. One without a header may continue the one before."""
    header, earlier = None, list[Row]()
    # Sheets with other columns may say other things of the same terms.
    terms: dict[frozenset[str], dict[str, set[str]]] = defaultdict(dict)
    for title, rows in sheets:
        if own := _header(rows)[0]:
            header, earlier = own, list(data_rows(rows, own))
        elif header and goes_on(rows, earlier):
            rows = [header._replace(line=0), *rows]
            warn(f"{name}: the sheet {title} has no header, and is read like the one before it")
        before = len(found.terms)
        if add_table(rows, f"{name}, sheet {title}", found, warn):
            roles = frozenset(_header(rows)[1])
            terms[roles][title] = {term.wording for term in found.terms[before:]}
        else:
            warn(f"{name}: the sheet {title} has no column of terms, and is not used")
    for alike in terms.values():
        refuse_versions(alike, "terms", name)


def add_table(
    table: list[Row], name: str, found: ParsedThesaurus, warn: Callable[[str], None]
) -> bool:
    """Adds the terms in a table. False if it has no header that names a column of terms."""
    header, columns = _header(table)
    if header is None:
        return False
    used = {column for each in columns.values() for column in each}
    if unused := [f"“{cell}”" for i, cell in enumerate(header.cells) if cell and i not in used]:
        warn(f"{name}: these columns are not used: {', '.join(unused)}")
    for row in data_rows(table, header):
        place = f"{name}, line {row.line}"
        try:
            if any(row.cells[len(header.cells) :]):
                raise RecordError("it has more cells than the header")
            if row.fault or not used.isdisjoint(row.dates):
                raise RecordError(row.fault or "the spreadsheet turned a cell into a date")
            _RowReader(row, header, columns, place, found).read()
        except RecordError as error:
            found.unreadable(
                place, f"{error}, so the row is left out", Damage if row.fault else Finding
            )
    return True


def _word(text: str) -> str:
    return header_key(letters(text))


def _role(cell: str) -> str | None:
    word = _word(_LANGUAGE_SUFFIX.sub("", cell.lower().removeprefix("skos:")))
    return _ROLES.get(_NUMBERED.sub("", word)) or _ROLES.get(_word(cell.partition("(")[0]))


def _header(table: list[Row]) -> tuple[Row | None, Columns]:
    """The first of the rows near the top that name the most roles."""
    candidates = header_candidates(table, _columns)
    return max(candidates, key=lambda candidate: len(candidate[1]), default=(None, {}))


def _columns(row: Row) -> Columns | None:
    columns: Columns = defaultdict(list)
    for column, cell in enumerate(row.cells):
        if role := _role(cell):
            columns[role].append(column)
    if "descriptor" in columns:
        columns["type" if "term" in columns else "term"] += columns.pop("descriptor")
    if "relation" in columns and "target" not in columns and columns.get("term", [])[1:]:
        columns["target"].append(columns["term"].pop())
    return dict(columns) if "term" in columns or columns.keys() >= {"from", "to"} else None


class _RowReader:
    def __init__(self, row: Row, header: Row, columns: Columns, place: str, found: ParsedThesaurus):
        self._row, self._header, self._columns = row, header.cells, columns
        self._place, self._found = place, found

    def read(self) -> None:
        self._drop_debris()
        if "term" not in self._columns:
            self._read_mapping()
            return
        wordings = self._texts("term", "altLabel")
        if not wordings:
            raise RecordError("it has no term")
        if len({each.language for each in wordings}) < len(wordings):
            raise RecordError("it has several terms; head a column “broader” or “synonyms”")
        language = self._cell("language").lower()
        term = ParsedTerm(
            wordings[0].value,
            self._place,
            id=self._cell("id"),
            uri=self._cell("uri"),
            reference=self._cell("number"),
            descriptor=self._is_descriptor(),
            top=_word(self._cell("top")) in _YES,
            language=language if is_language(language) else wordings[0].language,
            notation=self._cell("notation"),
            links=list(self._links()),
            labels=wordings[1:],
        )
        for note in (each for kind in (DEFINITION, SCOPE_NOTE) for each in self._texts(kind, kind)):
            term.notes.append(TermText(note.kind, note.value, note.language or term.language))
        for cell in self._cells("note"):
            term.notes += [TermText("note", tidy(x)) for x in split_values(cell, semicolons=False)]
        try:
            term.headings += [each for cell in self._cells("gnd") for each in cells.headings(cell)]
            term.classes += [each for cell in self._cells("bk") for each in cells.classes(cell)]
        except RecordError as error:
            self._found.unreadable(self._place, f"{error}, so that cell is not used")
        self._found.terms.append(term)

    def _drop_debris(self) -> None:
        """Empties error values, notations that became dates, and dashes that stand for nothing."""
        texts = list(self._row.cells)
        for role, columns in self._columns.items():
            for column in filter(self._row.cell, columns):
                text = texts[column]
                if is_error_value(text) or (role == "notation" and is_date(text)):
                    cause = f"the spreadsheet has spoilt “{text}”, so that cell is not used"
                    self._found.unreadable(self._place, cause)
                    texts[column] = ""
                elif role.partition(" ")[0] in _RELATIONS and is_placeholder(text):
                    texts[column] = ""
        self._row = self._row._replace(cells=texts)

    def _read_mapping(self) -> None:
        number = gnd_number(intact_code(self._cell("to")))
        relation = self._cell("type").removeprefix("skos:").removesuffix("Match").lower() + "Match"
        if not (number and is_valid_gnd(number)):
            raise RecordError(f"“{self._cell('to')}” is no GND number")
        # A mapping of no known type may be a loose one, and a wrong heading is worse than none.
        relation = relation if relation in MATCHES else "relatedMatch"
        self._found.mappings.append((self._cell("from"), relation, number))

    def _is_descriptor(self) -> bool | None:
        word = _word(self._cell("type"))
        if word and word not in _YES | _NO:
            self._found.unreadable(self._place, f"the type “{word}” is neither d nor n")
        return word in _YES if word in _YES | _NO else None

    def _links(self) -> Iterable[ParsedRelation]:
        named = [(role, cell) for role in self._columns for cell in self._cells(role)]
        if sign := self._cell("relation"):
            role = _role(sign) or ""
            if role.partition(" ")[0] not in _RELATIONS:
                raise RecordError(f"“{sign}” is no relation")
            named += [(role, cell) for cell in self._cells("target")]
        for role, cell in named:
            relation, _, kind = role.partition(" ")
            for value in split_values(cell) if relation in _RELATIONS else ():
                if wording := tidy(value):
                    yield ParsedRelation(_RELATIONS[relation], wording, kind=kind)

    def _texts(self, role: str, kind: str) -> list[TermText]:
        """With the language that a header names, as in `term@en`."""
        found = []
        for column in self._columns.get(role, ()):
            suffix = _LANGUAGE_SUFFIX.search(self._header[column])
            if value := tidy(self._row.cell(column)):
                found.append(TermText(kind, value, suffix[1].lower() if suffix else ""))
        return found

    def _cells(self, role: str) -> list[str]:
        return self._row.filled(self._columns.get(role, ()))

    def _cell(self, role: str) -> str:
        return tidy(next(iter(self._cells(role)), ""))


def write_thesaurus_csv(tree: Tree, stream: IO[bytes]) -> None:
    thesaurus = Thesaurus(tree.positions)
    # The byte-order mark makes Excel read UTF-8.
    stream.write("\ufeff".encode())
    text = io.TextIOWrapper(stream, "utf-8", newline="")
    table = CsvWriter(text, _WRITTEN)
    for term in thesaurus.terms:
        table.add(*_row(term, thesaurus))
    text.detach()


def _row(term: Position, thesaurus: Thesaurus) -> list[str | None]:
    def cell(terms: Iterable[Position]) -> str:
        return join_values(map(name_of, terms))

    about, broader = details(term), thesaurus.broader(term)
    return [
        term.id,
        term.label,
        "descriptor" if about.descriptor else "non-descriptor",
        term.notation,
        about.language,
        *(
            cell(each for each in broader if kind_of_step(term, each.id) == kind)
            for kind in (None, "generic", "partitive")
        ),
        cell(thesaurus.related(term)),
        "" if about.descriptor else cell(thesaurus.descriptors(term)),
        join_values([*map(name_of, thesaurus.synonyms(term)), *thesaurus.homonymous_labels(term)]),
        *(note.value if note else "" for note in (about.definition, about.scope_note)),
        join_values(note.value for note in about.other_notes),
        join_values(heading_text(each, cells.MARKERS) for each in term.headings),
        join_values(class_text(each, cells.MARKERS) for each in term.classes),
        term.uri,
    ]
