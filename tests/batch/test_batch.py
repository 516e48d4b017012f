import io
import json
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from benchmarks.generate import generate
from enrich import Catalog, EnrichError, Listener, TreeFile, export_titles, run, run_batch
from tests.support import ARK, enrich, enrich_json, run_ark

FILES, TREES = [ARK / "titles.pica3", ARK / "gnd.ttl"], [TreeFile("ark", ARK / "tree.pica3")]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("batch") / "catalog"
    run_ark(path)
    return path


def joined(folder):
    return b"".join(part.read_bytes() for part in sorted(folder.glob("part-*")))


def exported(catalog, to, **options):
    output = io.BytesIO()
    with Catalog(catalog) as opened:
        export_titles(opened, to, output, **options)
    return output.getvalue()


def test_a_batch_gives_the_titles_and_figures_of_a_run(catalog, tmp_path):
    tree = f"ark={TREES[0].path}"
    report = enrich_json("batch", *FILES, "--tree", tree, "-o", tmp_path, "--chunk-size", 4)
    figures = [report[name] for name in ("parts", "titles", "enriched", "headings_added")]
    assert figures == [4, 14, 9, 34]
    assert joined(tmp_path) == exported(catalog, "jsonl")


@pytest.mark.parametrize("to", ["pica", "pica-patch", "mab2", "marc"])
def test_with_a_catalogs_trees_it_writes_what_an_export_writes(catalog, tmp_path, to):
    run_batch(FILES[:1], tmp_path, catalog=catalog, to=to, enriched_only=True, chunk_size=5)
    assert joined(tmp_path) == exported(catalog, to, enriched_only=True) != b""


def test_its_triples_are_those_of_the_titles_in_the_graph(catalog, tmp_path):
    run_batch(FILES[:1], tmp_path, catalog=catalog, to="nt")
    graph = exported(catalog, "nt").splitlines()
    of_titles = {line for line in graph if b"/titles/" in line.partition(b" ")[0]}
    assert set(joined(tmp_path).splitlines()) == of_titles


def test_it_resumes_and_refuses_to_mix_jobs(catalog, tmp_path):
    def batch(*options):
        return enrich("batch", FILES[0], "-o", tmp_path, "--catalog", catalog, *options)

    batch("--chunk-size", 4)
    (tmp_path / "part-000003.jsonl").unlink()
    report = json.loads(batch("--chunk-size", 4, "--json").stdout)
    assert (report["resumed"], report["titles"]) == (3, 14)
    assert joined(tmp_path) == exported(catalog, "jsonl")
    assert "other options" in batch("--chunk-size", 5).stderr


def test_a_damaged_record_is_set_aside(catalog, tmp_path):
    good = b"003@ \x1f01\x1e021A \x1faTitel\x1e\n"
    (tmp_path / "new.dat").write_bytes(good + b"03@ broken\x1e\n" + good)
    for _ in range(2):
        result = enrich("batch", tmp_path / "new.dat", "-o", tmp_path / "out", "--catalog", catalog)
        assert result.exit_code == 3
    assert len(joined(tmp_path / "out").splitlines()) == 2
    assert "new.dat,2," in next((tmp_path / "out").rglob("rejected.csv")).read_text()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def test_a_scheduler_that_is_down_is_named(catalog, tmp_path, monkeypatch):
    monkeypatch.setenv("ENRICH_CLUSTER_WAIT_SECONDS", "1")
    address = f"tcp://127.0.0.1:{free_port()}"
    with pytest.raises(EnrichError, match=f"no Dask scheduler answers at {address}"):
        run_batch(FILES[:1], tmp_path, catalog=catalog, cluster=address)


@pytest.fixture
def cluster(tmp_path):
    """The address of a real scheduler, and its two workers."""
    from distributed import Client

    dask, port = Path(sys.executable).with_name("dask"), free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
    with ExitStack() as stack:
        processes = []
        for arguments in (["scheduler", "--port", str(port)], worker, worker):
            process = subprocess.Popen([dask, *arguments, *local], stderr=subprocess.DEVNULL)
            processes.append(stack.enter_context(process))
            stack.callback(process.kill)
        with Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, processes[1:]


def test_on_a_cluster_that_loses_a_worker(cluster, tmp_path):
    (address, workers), output = cluster, tmp_path / "out"
    sample = generate(tmp_path, titles=400, positions=50)
    files, trees = [sample.titles, sample.authorities], [TreeFile("ark", sample.tree)]
    parts_when_killed = []

    class Killer(Listener):
        def warn(self, message):
            """Each part of this batch warns that its titles came in another format."""
            if not parts_when_killed:
                workers[0].kill()
                parts_when_killed.append(len(list(output.glob("part-*"))))

    options = {"to": "mab2", "chunk_size": 20}
    report = run_batch(files, output, trees, cluster=address, listener=Killer(), **options)
    assert (parts_when_killed, report.parts, report.titles) == ([1], 20, 400)
    assert [worker.poll() for worker in workers] == [-9, None]
    run_batch(files, tmp_path / "local", trees, workers=1, **options)
    assert joined(output) == joined(tmp_path / "local")
    assert report.enriched == run(tmp_path / "catalog", files, trees).enriched
