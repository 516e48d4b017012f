"""Wraps the fields that MAB2 tape cannot hold, and unwraps them.

Tape has tags of three characters and one indicator; Aleph's and Libero's fields have more. Where
cutting that off would change what a field means, the field travels within another:
`999w $w331/ 2 $v` and its content.
"""

import re

from enrich.records.model import SUBFIELD, Field

LONGEST_RECORD = 99_999
WRAPPER = "999w"

_TAG = re.compile("[0-9A-Za-z]{3}")
_WRAPPED = re.compile(r"\x1fw([^\x1f]+)/([^\x1f]{1,2})\x1fv(.*)", re.DOTALL)


def needs_wrapper(field: Field) -> bool:
    """Whether tape cannot hold the field's tag and indicators without changing its meaning."""
    tag, second = field.tag, field.indicator[1:]
    if not _TAG.fullmatch(tag) or not " " <= (field.indicator[:1] or " ") <= "~":
        return True
    # A parent's field would pass for the volume's own, and a local 200 for the name of a body.
    return second not in "1 " and tag.isdigit() and (second == "2" or tag[0] == "2")


def wrap_field(field: Field) -> Field:
    """A 999w that holds the field."""
    name = f"{field.tag}/{field.indicator or ' '}"
    return Field(WRAPPER[:3], WRAPPER[3], f"{SUBFIELD}w{name}{SUBFIELD}v{field.content}")


def unwrap_field(field: Field) -> Field:
    """The field within a 999w; any other field as it is."""
    match = _WRAPPED.fullmatch(field.content) if field.tag + field.indicator == WRAPPER else None
    return Field(*match.groups()) if match else field
