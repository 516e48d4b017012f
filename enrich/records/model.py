"""A catalog record: an ordered list of fields, the same for PICA, MAB and MARC."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

SUBFIELD = "\x1f"
NON_SORT_START, NON_SORT_END = "\x98", "\x9c"

Family = Literal["pica", "pica3", "mab", "marc", "table"]


class Field(NamedTuple):
    """One field. Its subfields stay in one string, as most fields are never looked into.

    `indicator` is the PICA occurrence ("" for none, else at least two digits), the two MARC
    indicators ("" in a control field), or the MAB indicator followed by Aleph's second one where
    the record has it. A blank is " ". `content` is the text outside any subfield, then for each
    subfield SUBFIELD, its code and its value. A PICA3 line has its whole text there.
    """

    tag: str
    indicator: str
    content: str

    @classmethod
    def of(cls, tag: str, indicator: str, subfields: Iterable[tuple[str, str]]) -> "Field":
        """Makes a field from codes and values."""
        content = "".join(SUBFIELD + code + value if code else value for code, value in subfields)
        return cls(tag, indicator, content)

    @property
    def subfields(self) -> list[tuple[str, str]]:
        """Codes and values in order; text outside any subfield has the code ""."""
        if SUBFIELD not in self.content:
            return [("", self.content)] if self.content else []
        text, *parts = self.content.split(SUBFIELD)
        pairs = [(part[:1], part[1:]) for part in parts if part]
        return [("", text), *pairs] if text else pairs

    def get(self, code: str) -> str | None:
        """The first value of a subfield, or None."""
        if len(code) != 1:
            return next((value for found, value in self.subfields if found == code), None)
        _, found, rest = self.content.partition(SUBFIELD + code)
        return rest.partition(SUBFIELD)[0] if found else None


@dataclass(slots=True)
class Record:
    """A parsed record. Its text is decoded, but neither normalized nor trimmed."""

    family: Family
    fields: list[Field]
    leader: str = ""  # MAB and MARC, with real blanks
    header_id: str | None = None  # from a download header or an OAI envelope
    deleted: bool = False  # said by the envelope; a leader or a field can say so too


class RawRecord(NamedTuple):
    """One record's bytes as split from a file: enough to parse it later, in any process."""

    format: str
    encoding: str
    data: bytes
    file: str = ""
    number: int = 0  # from 1, within the file
    damage: str | None = None  # known already when it was split off, such as "the file ends here"
