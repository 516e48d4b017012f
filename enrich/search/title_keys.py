"""What each key of a search for titles finds."""

import re
from collections.abc import Iterable

from tantivy import FieldType, Query

from enrich.errors import QueryError
from enrich.identifiers import gnd_number
from enrich.search.areas import values_for
from enrich.search.codes import AREA_CODE, asked_code, compact, mark_parts
from enrich.search.documents import class_code
from enrich.search.index_reader import all_of, any_of, scoring
from enrich.search.labels import FacetLabels
from enrich.search.position_search import PositionMatcher
from enrich.search.protocols import SearchableCatalog
from enrich.search.query_parser import ALL, Condition, Term, Terms, Whole
from enrich.search.schemas import at_code, broader_prefix, chain_prefix, within_code
from enrich.search.string_entries import TITLE_STARTS
from enrich.search.string_index import StringIndex
from enrich.search.tantivy_query import USUAL_RARITY, Field, Matcher, fault

WORD_FIELDS = {
    "title": ("main_title", "title"),
    "person": ("person",),
    "body": ("body",),
    "author": ("person", "body"),
    "subject": ("subject", "variant", "broader"),
    **{name: (name,) for name in ("publisher", "place", "series", "form")},
}
WORD_FIELDS[ALL] = (
    *dict.fromkeys(name for names in WORD_FIELDS.values() for name in names),
    "other",
)
_IN_A_ROW = ("main_title", "title", "subject", "variant", "person", "body")
_WHOLE = {ALL: ("title", "subject"), "title": ("title",), "subject": ("subject",)}
_NUMBERS = ("isbn", "issn", "ismn", "isrn", "number", "zdb", "id")
_CODES = {"number": _NUMBERS, ALL: (*_NUMBERS, "lang", "country")}
_YEARS = re.compile(r"(\d{1,4})?(?:(-|–|\.\.)(\d{1,4})?)?", re.ASCII)
_LAST_YEAR = 9999


def title_index(catalog: SearchableCatalog, index: str) -> StringIndex:
    """Returns the string index of titles that has this name."""
    if index not in TITLE_STARTS:
        raise QueryError(f'there is no index "{index}", only {", ".join(TITLE_STARTS)}')
    indexes = catalog.indexes
    qualifier_level = indexes.tables.settings.qualifier_level
    return StringIndex(catalog.strings, indexes.titles, [TITLE_STARTS[index]], qualifier_level)


class TitleMatcher(Matcher):
    """Builds the Tantivy queries that find titles."""

    def __init__(
        self, catalog: SearchableCatalog, *, inferred: bool, chain: int | None = None
    ) -> None:
        """With `chain`, subject and area conditions hold in the chain of that number."""
        super().__init__(catalog.indexes.titles)
        self._catalog, self._inferred, self._chain = catalog, inferred, chain
        self._weights = catalog.indexes.tables.settings.weights

    def unwanted(self, condition: Condition) -> Query:
        """Returns the query for a negated condition, which is not wanted in any chain."""
        return TitleMatcher(self._catalog, inferred=self._inferred).query(condition)

    def whole(self, whole: Whole) -> Query:
        return self.documents.having(title_index(self._catalog, whole.index).codes_like(whole.text))

    def terms(self, terms: Terms) -> Query:
        key = terms.key
        if key.startswith("ths"):
            code = within_code if key == "ths-top" else at_code
            descriptors = PositionMatcher(self._catalog).descriptors(terms)
            return scoring(self.documents.having(code(*each) for each in descriptors), 1)
        if key == "mark":
            return self._mark(terms)
        each = list(filter(None, (self._term(terms, term) for term in terms.terms)))
        if not each:
            raise fault("there is nothing to search for", terms, terms.terms[0])
        query = any_of([all_of(each), *self._as_one(terms)])
        fields = [field for field in self._fields(key) if field.name in _IN_A_ROW]
        if not fields or self._chain is not None:
            return query
        wholes = [self.whole(Whole(index, terms.text)) for index in _WHOLE.get(key, ())]
        whole = any_of([scoring(found, self._weights.whole) for found in wholes])
        return self.ranked(query, terms, fields, self._weights.in_a_row, whole)

    def in_areas(self, codes: Iterable[str]) -> Query:
        """Returns the query for titles in any of these areas, or in their parts."""
        if self._chain is not None:
            prefix = chain_prefix(self._chain)
            return self.documents.having((f"{prefix}area:{code}" for code in codes), "chains")
        values = (value for code in codes for value in values_for(code, inferred=self._inferred))
        return self.documents.having(values, "area")

    def in_years(self, text: str, *, truncated: bool = False) -> Query | None:
        """Returns the query for a year or a range of years, or None if the text is neither."""
        match = _YEARS.fullmatch(text)
        if not match or not (match[1] or match[3]):
            return None
        first, last = match[1] or "0", match[3] if match[2] else match[1]
        if truncated and not match[2]:
            first, last = first.ljust(4, "0"), first.ljust(4, "9")
        elif last and len(last) == 2 and len(first) == 4:
            last = first[:2] + last
        low, high = int(first), int(last or _LAST_YEAR)
        if low > high:
            return None
        return any_of(
            [
                Query.term_query(self._schema, field, low, "basic")
                if low == high
                else Query.range_query(self._schema, field, FieldType.Unsigned, low, high)
                for field in ("year", "other_year")
            ]
        )

    def _fields(self, key: str) -> list[Field]:
        if key == "subject" and self._chain is not None:
            prefixes = (chain_prefix(self._chain), broader_prefix(self._chain))
            return [Field("chains", 1, prefix) for prefix in prefixes]
        weights = self._weights
        return [
            Field(name, getattr(weights, name, weights.other)) for name in WORD_FIELDS.get(key, ())
        ]

    def _term(self, terms: Terms, term: Term) -> Query | None:
        key, text = terms.key, term.text
        if key == "year":
            years = self.in_years(text.replace(" ", ""), truncated=term.truncated)
            if years is None:
                raise fault("write a year like 1848, or a range like 1800-1850", terms, term)
            return scoring(years, 1)
        if key == "area":
            by_code = [self._with_area_code(term)] if AREA_CODE.match(text) else []
            return scoring(any_of([*by_code, self._with_area_name(text, term.truncated)]), 1)
        if key not in WORD_FIELDS:
            return scoring(self._code(key, text, term.truncated), 1) if text else None
        words = self.words(term, self._fields(key))
        if words is None:
            return None
        others = []
        if key in (ALL, "subject") and AREA_CODE.fullmatch(text):
            others.append(self._with_area_code(term))
        if key == ALL:
            others += self._known_codes(text)
            if len(text) == 4 and text.isdecimal() and (years := self.in_years(text)):
                others.append(years)
        return any_of([words, *(scoring(q, self._weights.other * USUAL_RARITY) for q in others)])

    def _as_one(self, terms: Terms) -> list[Query]:
        """A number, a shelf mark or the name of an area may have blanks in it."""
        key, text, truncated = terms.key, terms.text, terms.terms[-1].truncated
        found = []
        if terms.terms[1:] and key == "area":
            found.append(self._with_area_name(text, truncated))
        elif terms.terms[1:] and key in _NUMBERS:
            found.append(self._code(key, text, truncated))
        elif key == ALL and any(map(str.isdigit, text)) and not truncated:
            found += self._known_codes(text) if terms.terms[1:] else []
            if len(mark_parts(text)) > 1:
                found.append(self._mark(terms))
        return [scoring(query, USUAL_RARITY**2) for query in found]

    def _code(self, key: str, text: str, truncated: bool) -> Query:
        if key == "bk":
            return self.code(class_code("bk", text), truncated=truncated)
        if key == "gnd":
            text = gnd_number(text) or text
        names = _CODES.get(key, (key,))
        codes = (f"{name}:{asked_code(name, text)}" for name in names)
        return any_of([self.code(code, truncated=truncated) for code in codes])

    def _known_codes(self, text: str) -> list[Query]:
        codes = [f"{name}:{asked_code(name, text)}" for name in _CODES[ALL]]
        codes.append(class_code("bk", text))
        known = [code for code in codes if self.documents.frequency("code", code)]
        return [self.documents.having(known)] if known and compact(text) else []

    def _mark(self, terms: Terms) -> Query:
        parts, field = mark_parts(terms.text), Field("mark", 1)
        if not parts:
            raise fault("there is nothing to search for", terms, terms.terms[0])
        row = self.row(parts, field, truncated=terms.terms[-1].truncated)
        return scoring(row or Query.empty_query(), 1)

    def _with_area_code(self, term: Term) -> Query:
        code = f"lcd:{term.text.lower()}"
        if self._chain is None:
            return self.code(code, truncated=term.truncated)
        return self.code(chain_prefix(self._chain) + code, truncated=term.truncated, field="chains")

    def _with_area_name(self, name: str, truncated: bool) -> Query:
        return self.in_areas(FacetLabels(self._catalog).areas_named(name, truncated=truncated))
