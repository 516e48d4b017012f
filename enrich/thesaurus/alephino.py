"""A thesaurus in the fields of Alephino, in and out: a record for each term."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from enrich.model.thesaurus import DEFINITION, SCOPE_NOTE, TermText
from enrich.model.tree import Position, Tree
from enrich.records.model import SUBFIELD, Field
from enrich.thesaurus.normalization import is_language, tidy
from enrich.thesaurus.parsed import ParsedRelation, ParsedTerm, ParsedThesaurus, Relation
from enrich.thesaurus.terms import Thesaurus, details, kind_of_step, name_of

_RELATIONS: dict[str, Relation] = {
    "200": "broader",
    "210": "narrower",
    "220": "related",
    "230": "use",
    "240": "used-for",
}
_NOTES = {"104": DEFINITION, "105": SCOPE_NOTE}
_STEPS = {"g": "generic", "p": "partitive"}
# As an export has it (101d$$aDom, 101dDom), and as people type it (101 d Dom).
_LINE = re.compile(
    r"""(\d{3} | [A-Z]{3})
    (?: [ \t]+ ((?<=101.)[dn] | (?<=2[01]0.)[gp]) (?=[ \t$]) | ([a-z]) | [ \t_] | (?=\$) | $ )
    \s* (.*)""",
    re.VERBOSE,
)
_TERM_LINE = re.compile(r"(?m)^[ \t]*101(?:[dn]|[ \t][dn][ \t$])")
_MARK = re.compile(r"\$\$(?=[0-9a-z])")
_SINGLE_MARK = re.compile(r"\$(?=[0-9a-z])")
_LEADER = "00000nM2.01200024      s"


def is_field_text(head: str) -> bool:
    """Whether a file that starts so has Alephino's fields, one a line."""
    return "\x1e" not in head and _TERM_LINE.search(head.replace("\r", "\n")) is not None


def add_lines(lines: list[str], name: str, found: ParsedThesaurus) -> None:
    """Adds the terms in these lines. An empty line, `###` or a second 001 or 101 ends a record."""
    fields: list[Field] = []
    start = 0
    for number, line in enumerate([*map(str.strip, lines), ""], 1):
        field = _field(line)
        is_second = field and field.tag in ("001", "101") and field.tag in (x.tag for x in fields)
        if fields and (not line or line.startswith("###") or is_second):
            add_record(fields, f"{name}, line {start}", found)
            fields = []
        if field:
            start = start if fields else number
            fields.append(field)
        elif fields and fields[-1].tag in _NOTES:
            fields[-1] = fields[-1]._replace(content=f"{fields[-1].content} {line}")
        elif line and not line.startswith("#"):
            found.unreadable(f"{name}, line {number}", "it is no field, and is left out")


def _field(line: str) -> Field | None:
    if match := _LINE.fullmatch(line):
        mark = _SINGLE_MARK if match[4].startswith("$a") else _MARK
        return Field(match[1], match[2] or match[3] or " ", mark.sub(SUBFIELD, match[4]))
    return None


def add_record(fields: list[Field], place: str, found: ParsedThesaurus) -> None:
    """Adds the term that one record's fields describe."""
    term = ParsedTerm("", place)
    notes = []
    for field in fields:
        text, indicator = tidy(field.get("a") or field.get("") or ""), field.indicator[:1]
        if field.tag == "001":
            term.id = text
        elif field.tag == "100":
            term.top = text.upper() == "T"
        elif field.tag == "101" and not term.wording:
            term.wording, term.descriptor = text, {"d": True, "n": False}.get(indicator)
            term.language = tag if is_language(tag := field.get("l") or "") else ""
        elif field.tag == "102" and not term.notation:
            term.notation = text
        elif field.tag in ("101", "102"):
            found.unreadable(place, f"a second {field.tag}, “{text}”, is left out")
        elif field.tag in _NOTES and text:
            notes.append((_NOTES[field.tag], text))
        elif field.tag in _RELATIONS and ((number := tidy(field.get("9") or "")) or text):
            term.links.append(
                ParsedRelation(_RELATIONS[field.tag], text, number, _STEPS.get(indicator, ""))
            )
    term.notes = [TermText(kind, text, term.language) for kind, text in notes]
    if term.wording:
        found.terms.append(term)
    else:
        found.unreadable(place, "the record has no term in 101, and is left out")


def write_thesaurus_fields(tree: Tree, stream: IO[bytes]) -> None:
    """Writes a thesaurus in the diskette form of MAB2, in UTF-8."""
    thesaurus = Thesaurus(tree.positions)
    for term in thesaurus.terms:
        stream.write("\n".join([f"### {_LEADER}", *_lines(term, thesaurus), "\n"]).encode())


def _lines(term: Position, thesaurus: Thesaurus) -> Iterator[str]:
    def links(tag: str, terms: Iterable[Position]) -> Iterator[str]:
        for other in terms:
            step = {"200": kind_of_step(term, other.id), "210": kind_of_step(other, term.id)}
            yield f"{tag}{(step.get(tag) or ' ')[0]}$$a{name_of(other)}$$9{other.id}"

    about = details(term)
    yield f"001 {term.id}"
    if about.descriptor and not term.parents:
        yield "100 $$aT"
    language = f"$$l{about.language}" if about.language else ""
    yield f"101{'d' if about.descriptor else 'n'}$$a{name_of(term)}{language}"
    if term.notation:
        yield f"102 $$a{term.notation}"
    for tag, note in zip(_NOTES, (about.definition, about.scope_note), strict=True):
        if note:
            yield f"{tag} $$a{note.value}"
    yield from links("200", thesaurus.broader(term))
    yield from links("210", thesaurus.narrower(term))
    yield from links("220", thesaurus.related(term))
    yield from links("230", [] if about.descriptor else thesaurus.descriptors(term))
    yield from links("240", thesaurus.synonyms(term))
    yield from (f"240 $$a{label}" for label in thesaurus.homonymous_labels(term))
