"""The columns of the workbook in which librarians decide proposals, and the words in them."""

from typing import NamedTuple


class Column(NamedTuple):
    header: str
    width: int
    other_names: str = ""  # a librarian may translate the header


COLUMNS = {
    "position": Column("Position", 14, "systemstelle stelle id"),
    "path": Column("Path", 48, "pfad"),
    "titles": Column("Titles", 8, "titel"),
    "heading": Column("Heading", 28, "schlagwort name"),
    "gnd": Column("GND", 13, "gndnummer gndnumber gndid"),
    "bk": Column("BK", 9),
    "decision": Column("Decision", 11, "entscheidung"),
    "scope": Column("Scope", 9, "geltung geltungsbereich reichweite"),
    "status": Column("Status", 14),
    "score": Column("Score", 8),
    "reason": Column("Reason", 48, "grund begründung"),
    "namesakes": Column("Namesakes", 40, "homonyme"),
    "link": Column("Link", 32),
    "replaces": Column("Replaces", 18, "ersetzt"),
    "tree": Column("Tree", 10, "systematik baum"),
}

SURE, DOUBTFUL, MACHINE_MADE, ADDITION = "sure", "doubtful", "machine-made", "addition"
ACCEPT, REFUSE = "accept", "refuse"
