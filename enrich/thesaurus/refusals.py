"""Why a change is refused, in a form that the site can translate."""

from collections.abc import Callable, Iterable, Sequence

from enrich.errors import EditError
from enrich.model.tree import Position
from enrich.thesaurus.terms import alphabetical, name_of

_MOST_NAMED = 5


class Reason:
    """A message's template and its values, kept apart so that it can be translated."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values


class Refused(EditError):
    """The error for a change that breaks a rule of the thesaurus."""

    def __init__(self, field: str, *reasons: Reason) -> None:
        self._reasons = reasons
        super().__init__(self.told(str), field)

    def told(self, translate: Callable[[str], str]) -> str:
        """The reasons as one message, translated."""
        return "; ".join(translate(each.template) % each.values for each in self._reasons)


def quoted(term: Position) -> str:
    """A term's name in quotes."""
    return f'"{name_of(term)}"'


def listed(names: Sequence[str]) -> str:
    """The first few names, and how many more there are."""
    more = f" … (+{len(names) - _MOST_NAMED})" if names[_MOST_NAMED:] else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def named(terms: Iterable[Position]) -> str:
    """The first few terms in alphabetical order, quoted."""
    return listed([quoted(term) for term in alphabetical(terms)])
