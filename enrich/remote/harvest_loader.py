"""Loads into a catalog the rounds of a harvest that it has not had yet."""

from collections.abc import Iterator
from pathlib import Path

from enrich.catalog.database import FILE_NAME
from enrich.pipeline.listener import Listener
from enrich.pipeline.report import Report
from enrich.pipeline.run import run
from enrich.remote.harvest_folder import HarvestFolder


def load_new_rounds(folder: HarvestFolder, catalog: Path, listener: Listener) -> Iterator[Report]:
    """Loads the rounds that are new to the catalog.

    A run for each, so that a record which changed between two is not taken for a conflict.
    """
    name, loaded = str(catalog.resolve()), folder.state.loaded
    last = loaded.get(name, 0) if (catalog / FILE_NAME).exists() else 0
    for number, path in folder.rounds_after(last).items():
        report = run(catalog, [path], listener=listener)
        loaded[name] = number
        folder.save()
        yield report
