"""The entries of the string indexes, as rows of text that sort in the order of the index.

    <index> <sort key> END <text>              an entry; its documents carry `entry_code`
    <index> <sort key> END <text> END <code>   a name of a concept; its documents carry the code
    ~ <index> <loose key> END <sort key>       another spelling, and where it leads

Only the rows of a concept's former names are ever removed. How many documents an entry has is
asked of the word index, and an entry without any is not shown.
"""

from hashlib import blake2b

from enrich.mapping.indexes import SORTS_AS
from enrich.search.collation import other_spellings, sort_key

END, SPELLING = "\x01", "~"
# What the rows of each index start with.
TITLE_STARTS = {
    "title": "t", "person": "p", "body": "b", "publisher": "v", "subject": "s", "series": "r",
    "id": "i", "zdb": "z", "url": "u", "mark": "m",
}  # fmt: skip
_WITHOUT_SPELLINGS = "izum"
_LONGEST_PLAIN_CODE = 16


def position_start(index: str, tree: str) -> str:
    """Returns the prefix of the rows of one tree in an index of positions."""
    return f"{index[0].upper()}{tree}:"


def entry_code(start: str, text: str) -> str:
    """Returns the code by which the documents with this entry are found."""
    if len(text) <= _LONGEST_PLAIN_CODE:
        return f"={start[0]}{text}"
    return f"#{start[0]}{blake2b(text.encode(), digest_size=8).hexdigest()}"


def concept_code(start: str, concept: str) -> str:
    """Returns the code by which the documents with this concept are found."""
    return f"@{start[0]}{concept}"


class EntryCollector:
    """Collects the rows of the string indexes."""

    def __init__(self, qualifier_level: bool) -> None:
        self._qualifier_level = qualifier_level
        self.rows: list[str] = []
        self._codes: dict[tuple[str, str], str] = {}

    def add(self, start: str, value: str) -> str:
        """Adds an entry, and returns the code for the document. `value` may end in how it sorts."""
        code = self._codes.get((start, value))
        if code is None:
            text, _, sorts_as = value.partition(SORTS_AS)
            self.add_row(start, text, sorts_as)
            code = self._codes[start, value] = entry_code(start, text)
        return code

    def add_row(self, start: str, text: str, sorts_as: str = "", ending: str = "") -> str:
        """Adds one row, and returns its sort key."""
        key = sort_key(sorts_as or text, qualifier_level=self._qualifier_level)
        self.rows.append(f"{start}{key}{END}{text}{ending}")
        if start not in _WITHOUT_SPELLINGS:
            spellings = other_spellings(text, has_non_sort_words=bool(sorts_as))
            if sorts_as:
                spellings += other_spellings(sorts_as)
            for spelling in spellings:
                self.rows.append(f"{SPELLING}{start}{spelling}{END}{key}")
        return key

    def add_names(self, start: str, concept: str, names: tuple[str, ...]) -> None:
        for name in names:
            self.add_row(start, name, ending=END + concept_code(start, concept))

    def rows_of_names(self, starts: list[str], concept: str, names: tuple[str, ...]) -> list[str]:
        """Returns what `add_names` adds to these indexes, less the spellings, which are shared."""
        keys = [(sort_key(name, qualifier_level=self._qualifier_level), name) for name in names]
        return [
            f"{start}{key}{END}{name}{END}{concept_code(start, concept)}"
            for start in starts
            for key, name in keys
        ]

    def clear(self) -> None:
        self.rows.clear()
        self._codes.clear()
