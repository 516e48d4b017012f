"""What is proposed, and the errors of proposing. Needs none of the extra's libraries."""

from typing import Any, NamedTuple

from enrich.errors import EnrichError


class TooLittleDataError(EnrichError):
    """The catalog has too few classified titles to train on."""


class MissingExtraError(EnrichError):
    """The libraries of the extra `suggest` or `language-model` are not installed."""


class Suggestion(NamedTuple):
    """A class or position that is proposed for a title, with its score and reason."""

    id: str  # of the position; for BK, the notation
    notation: str  # the identifier, if a position has no notation
    label: str | None
    score: float  # the probability that a librarian would choose it
    because: str

    def as_json(self) -> dict[str, Any]:
        return self._asdict()
