"""Draws added headings at random, and estimates their precision from librarians' verdicts."""

import math
import time
from collections import defaultdict
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

from enrich.catalog import Catalog
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject

# Headings are drawn from those of so many random titles. Drawing a title first, and then one of
# its headings, would favour the titles that have few.
_POOLED_TITLES = 2000
# A rare source in a large catalog makes do with a smaller pool after this time.
_SECONDS_FOR_POOL = 1.0
_Z_95 = 1.959964


class Source(NamedTuple):
    """Where an added heading came from: a tree with a scope, or a method of deriving."""

    name: str
    scope: str | None = None
    machine_made: bool = True

    @classmethod
    def of(cls, subject: Subject) -> "Source":
        if subject.derivation:
            return cls(subject.source)
        scope = "part" if subject.confirmed_by else "whole"
        return cls(subject.source, scope, subject.machine_made)


class AddedHeading(NamedTuple):
    title: EnrichedTitle
    subject: Subject


@dataclass
class Precision:
    """Counts verdicts."""

    checked: int = 0
    fit: int = 0

    def add(self, fits: bool) -> None:
        self.checked += 1
        self.fit += fits

    @property
    def share(self) -> float | None:
        return self.fit / self.checked if self.checked else None

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's score interval, at 95% confidence."""
        if not self.checked:
            return 0.0, 1.0
        square, wrong = _Z_95**2, self.checked - self.fit
        middle = self.fit + square / 2
        margin = _Z_95 * math.sqrt(self.fit * wrong / self.checked + square / 4)
        low, high = ((middle + each) / (self.checked + square) for each in (-margin, margin))
        return low if self.fit else 0.0, high if wrong else 1.0

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "precision": self.share and round(self.share, 4),
            "interval": [round(each, 4) for each in self.interval],
        }


@dataclass
class SpotCheckReport:
    """What the verdicts say about the headings that the titles have now."""

    # Only what was drawn from all headings, since a source checked by itself would weigh too much.
    overall: Precision = field(default_factory=Precision)
    sources: dict[Source, Precision] = field(default_factory=dict)
    wrong: list[AddedHeading] = field(default_factory=list)  # the latest first
    corrected: int = 0  # were found wrong, and have left their titles since

    def as_json(self) -> dict[str, Any]:
        return self.overall.as_json() | {
            "corrected": self.corrected,
            "sources": [
                {"source": name, "scope": scope, "machine_made": machine_made, **each.as_json()}
                for (name, scope, machine_made), each in self.sources.items()
            ],
        }


def draw(
    catalog: Catalog,
    count: int,
    *,
    source: str = "",
    scope: str = "",
    random: Random | None = None,
) -> list[AddedHeading]:
    """Draws added headings that have no verdict yet, each with the same chance."""
    random = random or Random()
    judged = {(each.title, each.heading) for each in catalog.spot_checks.all()}
    pool: list[tuple[str, Subject]] = []
    titles, deadline = 0, time.monotonic() + _SECONDS_FOR_POOL
    for title, enrichment in catalog.spot_checks.shuffled_titles(random, source):
        found = [
            (title, each)
            for each in enrichment.subjects
            if each.source != RECORD
            and source in ("", each.source)
            and (not scope or scope == Source.of(each).scope)
            and (title, each.rejected_as) not in judged
        ]
        pool += found
        titles += bool(found)
        if titles >= _POOLED_TITLES or (titles >= 10 * count and time.monotonic() > deadline):
            break
    drawn = random.sample(pool, min(count, len(pool)))
    return [AddedHeading(catalog.title(title), subject) for title, subject in drawn]


def added_heading(catalog: Catalog, title: str, heading: str) -> AddedHeading | None:
    """Finds a title's added heading by `Subject.rejected_as`. None if either has gone."""
    if (key := catalog.records.key(title)) is None:
        return None
    found = catalog.enrichments.title(key)
    same = (each for each in found.added_subjects if each.rejected_as == heading)
    return next((AddedHeading(found, each) for each in same), None)


def spot_check_report(catalog: Catalog) -> SpotCheckReport:
    """Counts the verdicts on headings that their titles still have."""
    report = SpotCheckReport()
    sources: dict[Source, Precision] = defaultdict(Precision)
    for check in catalog.spot_checks.all():
        added = added_heading(catalog, check.title, check.heading)
        if added is None:
            report.corrected += not check.fits
            continue
        sources[Source.of(added.subject)].add(check.fits)
        if check.of_all:
            report.overall.add(check.fits)
        if not check.fits:
            report.wrong.append(added)
    report.sources = dict(sorted(sources.items(), key=lambda pair: str(pair[0])))
    return report
