"""A batch from start to end, or from where an earlier call stopped."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

from enrich import commits
from enrich.arguments import as_list
from enrich.batch.chunks import LEFT_OUT, Chunk, Order, enrich_part, forget_knowledge
from enrich.batch.folder import SUFFIXES, Folder
from enrich.catalog import Catalog
from enrich.catalog.backup import copy_reference_data
from enrich.config import Config
from enrich.errors import CatalogError, ConfigError, InputError, how_to_install
from enrich.model.authority import Authority, Term
from enrich.model.reasons import REASONS
from enrich.model.title import Title
from enrich.pipeline.inputs import Inputs, PathLike, in_chunks, map_raw
from enrich.pipeline.listener import Listener
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.profile_choice import SAMPLED_TITLES
from enrich.pipeline.run import run
from enrich.records import RawRecord
from enrich.workers import Workers

_RECORDS_THAT_TELL = 100
_LARGEST_CHUNK_BYTES = 64 * 1024 * 1024


@dataclass
class BatchReport:
    """Of the whole batch, with the parts that an earlier call made."""

    titles: int = 0
    rejected: int = 0
    placed: int = 0
    enriched: int = 0
    first_time: int = 0
    headings_added: int = 0
    classes_added: int = 0
    parts: int = 0
    resumed: int = 0  # parts that were there already
    unplaced: Counter[str] = field(default_factory=Counter)  # by reason
    left_out: Counter[str] = field(default_factory=Counter)  # sound records, by kind

    def add(self, counts: Counter[str]) -> None:
        self.parts += 1
        for name, count in counts.items():
            if name in REASONS:
                self.unplaced[name] += count
            elif name.startswith(LEFT_OUT):
                self.left_out[name.removeprefix(LEFT_OUT)] += count
            elif hasattr(self, name):
                setattr(self, name, getattr(self, name) + count)


def run_batch(
    files: PathLike | Sequence[PathLike],
    output: PathLike,
    trees: TreeFile | Sequence[TreeFile] = (),
    *,
    catalog: PathLike = "catalog",
    to: str = "jsonl",
    enriched_only: bool = False,
    chunk_size: int = 10_000,
    format: str | None = None,
    encoding: str | None = None,
    owner: str | None = None,
    cluster: str | None = None,
    workers: int | None = None,
    listener: Listener | None = None,
) -> BatchReport:
    """Does what `enrich batch` does. Without `trees`, those of `catalog` count."""
    files, trees = as_list(files), as_list(trees)
    hearer, report, order = listener or Listener(), BatchReport(), Order(to, enriched_only)
    _check(files, to, cluster)
    config = Config() if trees else _config_of(catalog)
    titles = [file for file in files if _holds_titles(file, format, encoding, config)]
    others = [file for file in files if file not in titles]
    if not titles:
        raise InputError(f"{', '.join(map(str, files))}: no title records")
    if not trees and (others or owner):
        given = others[0] if others else "--owner"
        raise InputError(f"{given} counts only with --tree; else give it to `enrich run` first")
    job = {
        "files": [_fingerprint(file) for file in files],
        "trees": [[tree.profile, tree.name, _fingerprint(tree.path)] for tree in trees],
        "options": [*order, chunk_size, format, encoding, owner, not trees and str(catalog)],
    }
    folder = Folder(Path(output), to)
    inputs = Inputs(titles, hearer, format, encoding)

    def chunks() -> Iterator[Chunk]:
        raws = inputs.records(partial(_leave_out, report), hearer.reject, config=config)
        for number, records in enumerate(in_chunks(raws, chunk_size, _LARGEST_CHUNK_BYTES), 1):
            if (counts := folder.counts_of(number)) is None:
                yield Chunk(number, records)
            else:
                report.add(counts)
                report.resumed += 1

    with folder.opened(job), ExitStack() as stack:
        if not folder.knowledge.exists():
            is_named = all(tree.profile for tree in trees)
            sample = [] if is_named else _first_titles(titles, format, encoding)
            _gather_knowledge(folder, catalog, others, trees, owner, hearer, sample)
        hearer.stage("Enriching", inputs.size())
        if cluster:
            from enrich.batch.cluster import on_cluster

            parts = on_cluster(cluster, folder.knowledge, order, chunks())
        else:
            stack.callback(forget_knowledge)
            pool = stack.enter_context(Workers(workers))
            parts = pool.map(partial(enrich_part, folder.knowledge.resolve(), order), chunks())
        for part in stack.enter_context(closing(parts)):
            folder.put(part)
            report.add(part.counts)
            for raw, cause in part.rejected:
                hearer.reject(raw, cause)
            for message in part.warnings:
                hearer.warn(message)
    return report


def _check(files: Sequence[PathLike], to: str, cluster: str | None) -> None:
    if to not in SUFFIXES:
        raise ConfigError(f'a batch cannot write "{to}", only {", ".join(SUFFIXES)}')
    if cluster and find_spec("distributed") is None:
        raise ConfigError(f"--cluster needs Dask: {how_to_install('cluster')}")
    for path in map(Path, files):
        if str(path) == "-" or (path.exists() and not path.is_file() and not path.is_dir()):
            raise InputError(f"{path}: a batch needs files, which it can read again to resume")


def _config_of(catalog: PathLike) -> Config:
    """A batch that resumes needs no catalog, and any other reports a missing one later."""
    try:
        with Catalog(catalog) as opened:
            return opened.settings.config
    except CatalogError:
        return Config()


def _holds_titles(file: PathLike, format: str | None, encoding: str | None, config: Config) -> bool:
    """Told by its first records. Other files hold what the titles are linked to."""

    def ignore(*_: object) -> None:
        """Faults are reported when the file is read in earnest."""

    def first_entry(_: str, entries: Iterator[Authority | Term]) -> None:
        next(entries, None)

    raws: Iterator[RawRecord] = Inputs([file], Listener(), format, encoding).records(
        first_entry, ignore, config=config
    )
    first = map_raw(config, islice(raws, _RECORDS_THAT_TELL))
    return any(not isinstance(each, Authority | Term | Exception) for each in first)


def _first_titles(
    files: Sequence[PathLike], format: str | None, encoding: str | None
) -> list[Title]:
    """Those on which the profiles are tried."""
    raws = Inputs(files, Listener(), format, encoding).records(lambda *_: None, lambda *_: None)
    first = map_raw(Config(), islice(raws, SAMPLED_TITLES))
    return [each for each in first if isinstance(each, Title)]


def _leave_out(report: BatchReport, file: str, entries: Iterator[Authority | Term]) -> None:
    report.left_out["vocabulary entries"] += sum(1 for _ in entries)


def _fingerprint(path: PathLike) -> list[Any]:
    top = Path(path).resolve()
    files = sorted(each for each in (top, *top.rglob("*")) if each.is_file())
    return [[str(file), file.stat().st_size, file.stat().st_mtime_ns] for file in files]


def _gather_knowledge(
    folder: Folder,
    catalog: PathLike,
    files: Sequence[PathLike],
    trees: Sequence[TreeFile],
    owner: str | None,
    listener: Listener,
    sample: Sequence[Title],
) -> None:
    """Copied once, so that every part is made by the same state of the trees."""
    with tempfile.TemporaryDirectory(dir=folder.knowledge.parent) as scratch:
        if trees:
            catalog = Path(scratch, "catalog")
            with commits.uncounted():
                report = run(catalog, files, trees, owner=owner, sample=sample, listener=listener)
            for name, why in report.profile_reasons.items():
                tree = report.trees[name]
                whose = f"library {tree.owner}" if tree.owner else "any library"
                listener.warn(
                    f"tree {name}: profile {tree.profile}, as {why}; copies of {whose} count"
                )
        with Catalog(catalog) as opened:
            if not opened.trees.all():
                raise CatalogError(f"the catalog in {catalog} has no tree; name one with --tree")
            copy_reference_data(opened, Path(scratch, "knowledge"))
        Path(scratch, "knowledge").replace(folder.knowledge)
