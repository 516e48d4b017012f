"""Exports and deliveries give the same with one worker as with two."""

import io
import shutil
import tarfile
from pathlib import Path

import pytest
from pyoxigraph import RdfFormat, parse

from enrich import Catalog, deliver, export_titles, run
from enrich.export import Export, ExportOptions, readers
from enrich.export.readers import Readers
from enrich.workers import Workers
from tests.support import enrich, pica_title, run_ark, written

MAB = "".join(
    f"### 00001nM2.01200024      h\n001 m{n}\n331 Band\n544 Sg 3024\n\n" for n in range(3)
)
LIST = "Signatur;Titel\nSg 3024;Eins\nSg 3025;Zwei\n"


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(readers, "CHUNK_ITEMS", 2)


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workers")
    run_ark(folder / "catalog")
    quoted = pica_title("4", mark="Sg 3024", title='Ein "Titel" \\ mehr')
    files = {"a.mab": MAB, "b.csv": LIST, "c.pp": quoted}
    run(folder / "catalog", [written(folder / name, text) for name, text in files.items()])
    return folder / "catalog"


@pytest.fixture(scope="module")
def pool():
    with Workers(2) as workers:
        yield workers


def exported(catalog, to, workers, **options):
    output, warnings = io.BytesIO(), []
    asked = ExportOptions(warn=warnings.append, **options)
    Export.of(catalog, asked, Readers(catalog, workers)).write(to, output)
    return output.getvalue(), warnings


@pytest.mark.parametrize(
    ("to", "options"),
    [
        *((to, {}) for to in ("jsonl", "csv", "table", "solr", "nt", "ttl")),
        *((to, {}) for to in ("pica", "pica-patch", "marc", "marcxml")),
        ("mab2", {"expand": True}),
        ("pica-patch", {"links": True}),
        ("pica-patch", {"since": 0, "enriched_only": True}),
    ],
)
def test_two_workers_export_what_one_does(catalog, pool, to, options):
    with Catalog(catalog) as opened:
        data, warnings = exported(opened, to, Workers(1), **options)
        assert exported(opened, to, pool, **options) == (data, warnings)
    assert data
    assert len(warnings) > 1 or to != "pica-patch"


def test_two_workers_deliver_what_one_does(catalog, tmp_path):
    def delivered(workers):
        copy, file = shutil.copytree(catalog, tmp_path / f"{workers}"), tmp_path / "out"
        warnings = []
        report = deliver(copy, "pica", file, warn=warnings.append, workers=workers)
        assert deliver(copy, "pica", dry_run=True, workers=1).titles == 0
        return report, warnings, file.read_bytes()

    one = delivered(1)
    assert one[0].titles == 10
    assert delivered(2) == one


def test_a_run_that_ends_before_the_workers_start_does_not_show(catalog, pool, tmp_path):
    copy = shutil.copytree(catalog, tmp_path / "catalog")
    with Catalog(copy) as opened:
        before = exported(opened, "jsonl", Workers(1))
        run(copy, [written(tmp_path / "new.pp", pica_title("4", title="Anders"))])
        assert exported(opened, "jsonl", pool) == before
    with Catalog(copy) as opened:
        assert exported(opened, "jsonl", pool) != before


def assert_graph_is_the_stores(path):
    with Catalog(path) as catalog:
        stored = list(catalog.generation.graph)
        for to, syntax in (("nt", RdfFormat.N_TRIPLES), ("ttl", RdfFormat.TURTLE)):
            output = io.BytesIO()
            export_titles(catalog, to, output, workers=1)
            assert sorted(map(str, parse(output.getvalue(), syntax))) == sorted(map(str, stored))
            assert output.getvalue().count(b"@prefix dct:") == (to == "ttl")
    return stored


def test_the_exported_graph_is_the_stores(catalog):
    assert_graph_is_the_stores(catalog)


def test_the_exported_graph_is_the_stores_before_and_after_an_upgrade(tmp_path):
    with tarfile.open(Path(__file__).parents[1] / "catalog/formats/1.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    assert_graph_is_the_stores(tmp_path / "catalog")
    assert enrich("rebuild", "--catalog", tmp_path / "catalog").exit_code == 0
    stored = assert_graph_is_the_stores(tmp_path / "catalog")
    assert any(quad.predicate.value.endswith("#confidence") for quad in stored)
