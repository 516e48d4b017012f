"""Writes a catalog's titles: as JSON, as a table, as RDF, or as records for a library system."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import IO, TYPE_CHECKING, TypeVar

from enrich.errors import ConfigError, NotFoundError

if TYPE_CHECKING:
    from enrich.catalog import Catalog
    from enrich.catalog.record_lookup import RecordLookup
    from enrich.export.readers import Readers, Warn
    from enrich.model.enrichment import EnrichedTitle

Result = TypeVar("Result")
# Called once in each process, it returns what is done with a title. It must pickle.
TitleWork = Callable[["Export"], Callable[["EnrichedTitle"], Result]]

# Each target's module in this package, and its function there.
TARGETS = {
    "jsonl": ("json_csv", "write_jsonl"),
    "csv": ("json_csv", "write_csv"),
    "table": ("title_list", "write_csv"),
    "xlsx": ("title_list", "write_xlsx"),
    "nt": ("graph", "write_nt"),
    "ttl": ("graph", "write_ttl"),
    "pica": ("records", "write_pica"),
    "pica-patch": ("records", "write_patch"),
    "mab2": ("records", "write_mab"),
    "marc": ("records", "write_binary_marc"),
    "marcxml": ("records", "write_marc"),
    "solr": ("solr", "write_solr"),
}


@dataclass(frozen=True)
class ExportOptions:
    """Which titles to write, and how."""

    enriched_only: bool = False
    since: int | None = None
    expand: bool = False
    links: bool = False
    warn: Callable[[str], None] | None = None

    def check(self, to: str) -> None:
        if to not in TARGETS:
            raise ConfigError(f'cannot export to "{to}", only to {", ".join(TARGETS)}')
        if self.expand and to != "mab2":
            raise ConfigError("--expand goes with --to mab2 only")
        if self.links and to != "pica-patch":
            raise ConfigError("--links goes with --to pica-patch only")


@dataclass(frozen=True)
class Export:
    """One export. Its titles and records are the catalog's, or those of a batch's chunk."""

    catalog: "Catalog"
    options: ExportOptions
    records: "RecordLookup"
    select: Callable[..., Iterator["EnrichedTitle"]]  # takes `enriched_only`
    readers: "Readers | None" = None  # only where the titles are the catalog's

    @classmethod
    def of(
        cls, catalog: "Catalog", options: ExportOptions, readers: "Readers | None" = None
    ) -> "Export":
        select = partial(catalog.enrichments.titles, since=options.since)
        return cls(catalog, options, catalog.records, select, readers)

    def keys(self) -> Iterator[int]:
        options = self.options
        return self.catalog.enrichments.keys(
            enriched_only=options.enriched_only, since=options.since
        )

    def each(self, start: TitleWork[Result], keys: Iterable[int] | None = None) -> Iterator[Result]:
        """Yields a result for each title, or for each of these keys, in their order."""
        if self.readers is None:
            titles = self.titles() if keys is None else map(self.catalog.enrichments.title, keys)
            return map(start(self), titles)
        by_key = partial(_by_key, start, replace(self.options, warn=None))
        return self.readers.each(by_key, self.keys() if keys is None else keys, self.options.warn)

    def titles(self) -> Iterator["EnrichedTitle"]:
        return self.select(enriched_only=self.options.enriched_only)

    def write(self, to: str, output: IO[bytes]) -> None:
        module, name = TARGETS[to]
        getattr(import_module(f"{__name__}.{module}"), name)(self, output)


def _by_key(
    start: TitleWork[Result], options: ExportOptions, catalog: "Catalog", warn: "Warn | None"
) -> Callable[[int], Result]:
    work = start(Export.of(catalog, replace(options, warn=warn)))
    return lambda key: work(catalog.enrichments.title(key))


def export_titles(
    catalog: "Catalog",
    to: str,
    output: IO[bytes],
    *,
    enriched_only: bool = False,
    since: int | None = None,
    expand: bool = False,
    links: bool = False,
    warn: Callable[[str], None] | None = None,
    workers: int | None = None,
) -> None:
    """Does what `enrich export` does. `warn` hears of all that a format cannot hold."""
    from enrich.export.readers import Readers
    from enrich.workers import Workers

    options = ExportOptions(enriched_only, since, expand, links, warn)
    options.check(to)
    if since is not None and not 0 <= since <= catalog.history.last_number():
        raise NotFoundError(f"the history has no entry {since}; `enrich history` lists them")
    with Workers(workers) as pool:
        Export.of(catalog, options, Readers(catalog, pool)).write(to, output)
