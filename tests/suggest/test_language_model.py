"""The real libraries, with a tiny model in which the words of a topic lie close together."""

import json
import os
import subprocess
import sys
import threading
from hashlib import sha1
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from enrich import Catalog, derive, evaluate, run, suggester_for
from enrich.pipeline.listener import Listener
from enrich.suggest.suggester import Scheme, train
from tests.conftest import absent
from tests.support import enrich, pica_title, written

# The last word of each is in no title of the catalog.
TOPICS = {
    "38.58": "gebirge erdbeben vulkane gesteine gletscher earthquakes",
    "42.83": "eulen adler vogelzug nester federn owls",
    "11.50": "geschichte konzile orden abteien reformation abbeys",
}
ENGLISH = {words.split()[-1].title(): notation for notation, words in TOPICS.items()}


def save_tiny_model(folder, seed=0):
    if find_spec("sentence_transformers") is None:
        absent("the extra `language-model` is not installed")
    os.environ["HF_HUB_OFFLINE"] = "1"
    from sentence_transformers import SentenceTransformer
    from sentence_transformers.sentence_transformer.modules import StaticEmbedding
    from tokenizers import Tokenizer, models, normalizers, pre_tokenizers

    random, vectors = np.random.default_rng(seed), {"?": np.zeros(32)}
    for words in TOPICS.values():
        topic = random.normal(size=32)
        vectors |= {word: topic + random.normal(size=32) / 3 for word in words.split()}
    tokenizer = Tokenizer(models.WordLevel({word: n for n, word in enumerate(vectors)}, "?"))
    tokenizer.normalizer = normalizers.Lowercase()
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    embedding = StaticEmbedding(tokenizer, np.array(list(vectors.values()), np.float32))
    SentenceTransformer(modules=[embedding]).save(str(folder), create_model_card=False)
    return str(folder)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return save_tiny_model(tmp_path_factory.mktemp("model"))


@pytest.fixture
def catalog(tmp_path):
    records = [
        pica_title(
            f"{notation[:2]}-{number}", f"045Q/01 $a{notation}", title=" ".join(pair).title()
        )
        for notation, words in TOPICS.items()
        for number, pair in enumerate(combinations(words.split()[:-1], 2))
    ]
    english = "".join(pica_title(word, title=word) for word in [*ENGLISH, "Xylophone", "1789"])
    files = [written(tmp_path / "old.pp", "".join(records)), written(tmp_path / "new.pp", english)]
    run(tmp_path / "catalog", files, workers=1)
    return tmp_path / "catalog"


def suggest_command(catalog, *options):
    return "suggest", catalog.parent / "new.pp", "--scheme", "bk", "--catalog", catalog, *options


def firsts(output):
    lines = map(json.loads, output.splitlines())
    return {line["id"]: line["suggestions"][0] for line in lines if line["suggestions"]}


def notations(output):
    return {id: first["notation"] for id, first in firsts(output).items()}


class Stages(Listener):
    def __init__(self):
        self.totals = {}

    def stage(self, name, total):
        self.totals[name] = total


def titles_read(catalog, model):
    stages = Stages()
    with Catalog(catalog) as opened:
        suggester_for(opened, "bk", stages, language_model=model)
    return stages.totals.get("Reading titles with the language model")


def test_a_title_that_shares_no_word_is_reached_by_its_meaning(catalog, model):
    result = enrich(*suggest_command(catalog, "--json", "--language-model", model))
    assert (notations(result.stdout), result.stderr) == (ENGLISH, "")
    because = firsts(result.stdout)["Owls"]["because"]
    assert because.startswith("The language model finds it close to a title here")
    assert "(42-" in because


def test_each_kind_of_model_is_kept_and_used_only_when_asked_for(catalog, model):
    asking = suggest_command(catalog, "--json", "--language-model", model)
    before = enrich(*asking).stdout
    plain = enrich(*suggest_command(catalog, "--json"))
    assert (plain.exit_code, firsts(plain.stdout)) == (0, {})
    assert titles_read(catalog, model) is None
    assert enrich(*asking).stdout == before


def test_after_a_change_only_the_new_titles_are_read(catalog, model):
    assert titles_read(catalog, model) == 30
    more = written(
        catalog.parent / "more.pp",
        pica_title("more", "045Q/01 $a42.83", title="Eulen Adler Nester"),
    )
    run(catalog, [more], workers=1)
    assert titles_read(catalog, model) == 1


def test_another_model_in_the_same_folder_reads_everything_anew(catalog, tmp_path):
    assert titles_read(catalog, save_tiny_model(tmp_path / "model", seed=1)) == 30
    assert titles_read(catalog, save_tiny_model(tmp_path / "model", seed=2)) == 30


def test_a_title_that_was_learnt_from_is_not_close_to_itself(model, library, title):
    odd = title("odd", "Vulkane und Gesteine", ["99.99"])
    suggester = train(Scheme("bk"), [*library(60), odd], language_model=model)
    assert [each.notation for each in next(suggester.propose([odd]))[1]] == ["38.58"]


def test_derive_says_that_the_language_model_had_a_part(catalog, model):
    derive(catalog, suggestions=["bk"], threshold=0.3, language_model=model)
    with Catalog(catalog) as opened:
        (derived,) = opened.title("Owls").enrichment.classes
    assert derived.notation == "42.83"
    assert "language model" in derived.derivation.evidence


def test_evaluate_measures_with_it(catalog, model):
    stages = Stages()
    (measure,) = evaluate(
        catalog, suggestions=["bk"], language_model=model, listener=stages
    ).measures
    assert measure.first.right == measure.titles > 0
    assert "Reading titles with the language model" in stages.totals


@pytest.mark.parametrize("command", [["derive", "--suggestions", "bk"], ["evaluate"]])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("", "neither a folder nor a name"),
        ("./gone", "neither a folder nor a name"),
        ("catalog/gone", "neither a folder nor a name"),
        ("catalog", "cannot be loaded: "),
    ],
)
def test_what_is_no_model_is_named(catalog, model, monkeypatch, command, name, cause):
    monkeypatch.chdir(catalog.parent)
    result = enrich(*command, "--catalog", catalog, "--language-model", name)
    assert result.exit_code == 1
    assert f'the language model "{name}"' in result.stderr
    assert cause in result.stderr


def test_a_model_that_knows_no_word_is_refused(catalog, tmp_path):
    save_tiny_model(tmp_path / "model")
    file = tmp_path / "model/tokenizer.json"
    tokenizer = json.loads(file.read_text())
    tokenizer["model"]["vocab"] = {"?": 0}
    file.write_text(json.dumps(tokenizer))
    result = enrich(*suggest_command(catalog, "--language-model", file.parent))
    assert result.exit_code == 1
    assert "reads all words alike" in result.stderr


def test_the_missing_extra_is_named(catalog, monkeypatch):
    monkeypatch.setitem(sys.modules, "sentence_transformers", None)
    result = enrich("evaluate", "--catalog", catalog, "--language-model", "any")
    assert result.exit_code == 1
    assert 'install --force ".[language-model]"' in result.stderr


def test_it_is_refused_where_it_would_have_no_effect(catalog):
    options = "--catalog", catalog, "--language-model", "any"
    assert "add --suggestions" in enrich("derive", "--pooling", *options).stderr
    assert "no language model" in enrich("suggest", "--headings", "--scheme", "x", *options).stderr


@pytest.fixture
def hub(model):
    """Serves the tiny model's files as Hugging Face does."""

    class Files(BaseHTTPRequestHandler):
        def do_HEAD(self):
            server.requests += 1
            file = Path(model, self.path.rpartition("/")[2])
            content = file.read_bytes() if "/resolve/" in self.path and file.is_file() else b""
            self.send_response(200 if content else 404)
            self.send_header("X-Repo-Commit", "0" * 40)
            self.send_header("ETag", sha1(content).hexdigest())
            self.send_header("Content-Length", len(content))
            if not content:
                self.send_header("X-Error-Code", "EntryNotFound")
            self.end_headers()
            return content

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Files) as server:
        server.requests = 0
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_the_hub_is_asked_only_while_something_is_missing(catalog, hub, tmp_path):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("HF_")} | {
        "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
        "HF_HOME": str(tmp_path / "hub"),
        "no_proxy": "127.0.0.1",
    }
    command = suggest_command(catalog, "--json", "--language-model", "library/tiny")

    def requests():
        before = hub.requests
        done = subprocess.run(
            [sys.executable, "-m", "enrich", *command], env=environment, capture_output=True
        )
        assert notations(done.stdout) == ENGLISH, done.stderr
        return hub.requests - before

    assert requests() > 0
    assert requests() == 0
    next((tmp_path / "hub").rglob("tokenizer.json")).unlink()
    assert requests() > 0
