"""The settings in mappings/search.toml and mappings/subject-areas.toml, and the keys of a query."""

import re
from fnmatch import translate
from functools import lru_cache
from typing import Annotated

from msgspec import Meta, Struct

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.mapping.indexes import IndexTable, index_table
from enrich.search.characters import FunctionCache
from enrich.search.request import STRING_INDEXES

Weight = Annotated[float, Meta(gt=0)]


def _keys(*names: str) -> dict[str, str]:
    return {alias: aliases.split()[0] for aliases in names for alias in aliases.split()}


# From each name of a key to its main name.
TITLE_KEYS = _keys(
    *("all", "title tit", "person per", "body kor", "author", "subject sw", "year jahr"),
    *("isbn", "issn", "ismn", "isrn", "number", "publisher verlag", "place ort", "area lcd"),
    *("id", "zdb", "series", "lang", "country", "form", "bk", "gnd", "mark"),
    *("ths", "ths-notation", "ths-top"),
)
POSITION_KEYS = _keys("all", "label", "heading subject sw", "bk", "notation mark")


class Offered(Struct, forbid_unknown_fields=True):
    """What the site offers to readers."""

    keys: list[str]
    indexes: list[str]


class OpenStacks(Struct, forbid_unknown_fields=True):
    """The locations and loan codes that mark a copy as on open shelves."""

    locations: list[str] = []
    loans: list[str] = []


class Weights(Struct, forbid_unknown_fields=True):
    """How much a match in each field counts for the ranking."""

    main_title: Weight
    title: Weight
    person: Weight
    body: Weight
    subject: Weight
    variant: Weight
    broader: Weight
    other: Weight
    in_a_row: Weight
    whole: Weight


class SearchSettings(Struct, forbid_unknown_fields=True):
    """The contents of mappings/search.toml."""

    offered: Offered
    open_stacks: OpenStacks
    weights: Weights
    related_terms: bool = False
    qualifier_level: bool = False
    libraries: dict[str, str] = {}


class _SubjectArea(Struct, forbid_unknown_fields=True):
    name: tuple[str, str]
    classes: dict[str, list[str]]


class SearchConfig:
    """The search settings and the tables that indexing needs, read from a Config."""

    def __init__(self, config: Config) -> None:
        self.indexes: IndexTable = index_table(config)
        self.settings = settings = config.toml("mappings/search.toml", SearchSettings)
        _check_offered("key", settings.offered.keys, list(TITLE_KEYS))
        _check_offered("index", settings.offered.indexes, list(STRING_INDEXES))
        areas = config.toml("mappings/subject-areas.toml", dict[str, _SubjectArea])
        self.subject_area_names = {code: area.name for code, area in areas.items()}
        self._starts = {
            (scheme, start): code
            for code, area in areas.items()
            for scheme, starts in area.classes.items()
            for start in starts
        }
        self._locations = _any_of(settings.open_stacks.locations)
        self._loans = _any_of(settings.open_stacks.loans)
        # By scheme and notation; by location and loan code.
        self.subject_area = FunctionCache(self._subject_area)
        self.is_open_stack = FunctionCache(self._is_open_stack)

    def _subject_area(self, entry: tuple[str, str]) -> str | None:
        scheme, notation = entry
        if scheme == "gnd-sc":
            # Category 3 must not take in 30.
            return self._starts.get((scheme, re.split(r"\D", notation)[0]))
        starts = ((scheme, notation[:length]) for length in range(min(len(notation), 8), 0, -1))
        return next(filter(None, map(self._starts.get, starts)), None)

    def _is_open_stack(self, copy: tuple[str | None, str | None]) -> bool:
        location, loan = copy
        return bool(
            (location and self._locations.match(location)) or (loan and self._loans.match(loan))
        )


def _any_of(patterns: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(translate, patterns)) or "(?!)", re.IGNORECASE)


def _check_offered(what: str, offered: list[str], known: list[str]) -> None:
    for name in offered:
        if name not in known:
            raise ConfigError(
                f'mappings/search.toml, [offered]: no {what} "{name}"; there are {", ".join(known)}'
            )


@lru_cache(maxsize=4)
def search_config(config: Config) -> SearchConfig:
    return SearchConfig(config)
