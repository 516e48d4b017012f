"""What all methods of deriving have in common."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from enrich.derive.system import System
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference

THRESHOLD = 0.8
# What is less sure than this is not worth a librarian's time.
LEAST_CONFIDENCE = 0.3

# Deriving asks for what a title lacks; measuring asks for what it has, and compares.
Wanted = Callable[[EnrichedTitle, System], bool]


class Finding(NamedTuple):
    system: System
    value: str
    confidence: float
    evidence: str
    named: Reference | None = None  # its label and type, where the method knows them
    source: str | None = None  # the scheme or tree that it comes from, which is measured apart

    @property
    def score(self) -> float:
        """As it is shown and held against the threshold. Only a librarian's verdict is certain."""
        return min(round(self.confidence, 2), 0.99)


Found = Iterator[tuple[EnrichedTitle, list[Finding]]]


class Method(Protocol):
    def find(self, wanted: Wanted) -> Found:
        """Never looks at what a title itself has in the system that is asked for."""


def surest(findings: list[Finding]) -> list[Finding]:
    """Each value once, with its best evidence."""
    ordered = sorted(findings, key=lambda each: (each.confidence, each.evidence))
    return list({(each.system, each.value): each for each in ordered}.values())[::-1]
