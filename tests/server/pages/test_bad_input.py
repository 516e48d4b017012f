import shutil
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

import pytest
import requests
from hypothesis import given, settings
from hypothesis import strategies as st

from enrich.errors import ConfigError
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.server.app import create_app

PAGES = [
    *("/", "/help", "/status", "/overview", "/trees/ark", "/trees/ark/990000818", "/viewer/ark"),
    *("/viewer/ark/990001091", "/descriptions/ark", "/diagnosis/ark", "/unplaced/ark"),
    *("/titles/991002237", "/subjects/4011882-4", "/search", "/search/advanced", "/search/index"),
    *("/positions", "/positions/advanced", "/positions/index"),
]
PARAMETERS = [
    *("q", "key", "match", "op", "page", "part", "limit", "sort", "format", "view", "lang", "pick"),
    *("tree", "position", "index", "entry", "start", "cursor", "open", "notation", "heading"),
    *("area", "not-area", "year", "not-year", "library", "copies", "language", "source", "kind"),
    *("reason", "subject_area", "area-mode", "same-chain", "without", "_method", "endpoint"),
]
ODD_VALUES = ["0", "-1", "999999999", "9" * 5000, "²", "\x00", "%s {0} {{1}}", '"(', "ark", "a:b"]


@pytest.mark.parametrize("value", ["\x00'\"(", "999999999"])
def test_an_odd_value_in_any_parameter_is_no_server_error(client, value):
    for path in ("/search", "/positions"):
        for name in PARAMETERS:
            answer = client.get(path, query_string={"q": "leipzig", name: value})
            assert answer.status_code < 500, (path, name)


@settings(max_examples=60)
@given(
    st.sampled_from(PAGES),
    st.lists(
        st.tuples(st.sampled_from(PARAMETERS), st.sampled_from(ODD_VALUES) | st.text()), max_size=4
    ),
)
def test_no_mixture_of_parameters_is_a_server_error(app, path, parameters):
    assert app.test_client().get(f"{path}?{urlencode(parameters)}").status_code < 500


@pytest.mark.parametrize("start", ["titles", "subjects", "trees", "trees/ark", "viewer/ark"])
def test_an_unknown_identifier_is_not_found(client, start):
    for identifier in ("%00", "%FF%FE", "a%0Ab", "x" * 5000, "local:%3C%3E", "1/2/", "4000000-0"):
        assert client.get(f"/{start}/{identifier}").status_code == 404


def test_every_link_leads_somewhere_and_no_text_becomes_markup(odd):
    starts = ["/search", "/trees/wide", "/viewer/wide/x 1%2F2", "/titles/a%2F..%2Fb%3Fc%23d"]
    starts += ["/positions?q=script", "/search/index?index=person", "/overview", "/unplaced/poly"]
    links = set()
    for start in starts:
        assert "<script>alert" in odd.open(start).texts("main")[0]
        links.update(link.partition("#")[0] for link in odd.links("main a"))
    assert {urlsplit(link).scheme for link in links} <= {"http", "https"}
    for link in [*starts, *links]:
        if urlsplit(link).netloc in ("", "localhost") and "format=" not in link:
            assert odd.open(link).page.cssselect("script, #injected") == []


def test_a_catalog_of_titles_alone_or_of_a_tree_alone(cases, tmp_path):
    run(tmp_path / "titles", [cases / "ark" / "titles.pica3"])
    run(tmp_path / "tree", [], [TreeFile("ark", cases / "ark" / "tree.pica3")])
    for name in ("titles", "tree"):
        client = create_app(tmp_path / name).test_client()
        for path in PAGES:
            is_absent = any(map(str.isdigit, path)) or (name == "titles" and "ark" in path)
            assert client.get(path).status_code in ((200, 404) if is_absent else (200,)), path


@pytest.mark.parametrize("damaged", ["catalog.sqlite", "generations/*/search", "generations"])
def test_a_damaged_catalog_is_unavailable(site_catalog, tmp_path, damaged):
    catalog = shutil.copytree(site_catalog, tmp_path / "catalog")
    client, part = create_app(catalog).test_client(), next(catalog.glob(damaged))
    if part.is_dir():
        shutil.rmtree(part)
    else:
        part.write_bytes(part.read_bytes()[:40_000])
    for path in ("/healthz", "/search", "/trees/ark"):
        answer = client.get(path)
        assert (answer.status_code, "cannot be read" in answer.text) == (503, True)


def test_twenty_clients_at_once(live_site):
    def visit(start):
        paths = (PAGES * 2)[start : start + 4]
        return {requests.get(live_site + path).status_code for path in paths}

    with ThreadPoolExecutor(20) as clients:
        assert set().union(*clients.map(visit, range(20))) == {200}


def test_every_address_keeps_the_prefix_and_the_language(demo):
    for path in PAGES:
        answer = demo.client.get(f"{path}?lang=de", base_url="http://localhost/ark")
        page = demo.parse(answer)
        assert page.get("lang") == "de"
        for element, _, link, _ in page.iterlinks():
            if not link.startswith("https://d-nb.info/"):
                assert link.startswith("http://localhost/ark/"), (path, link)
                is_page = element.tag == "a" and "format=" not in link
                assert not is_page or "lang=" in link, (path, link)
        assert all(form.fields["lang"] == "de" for form in page.forms), path


@pytest.mark.parametrize(
    ("text", "cause"),
    [('nmae = "x"', "nmae"), ('title_url = "opac.example/{id}"', "title_url"), ("name = ", "Inv")],
)
def test_faulty_settings_name_the_file_and_the_cause(tmp_path, text, cause):
    (tmp_path / "site.toml").write_text(text)
    with pytest.raises(ConfigError, match=rf"site\.toml.*{cause}"):
        create_app(tmp_path)
