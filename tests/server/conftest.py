import threading
from contextlib import ExitStack, contextmanager

import pytest

from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.resources import resource
from enrich.server.app import create_app
from enrich.server.wsgi import address, listen


@pytest.fixture(scope="session")
def site_catalog(tmp_path_factory):
    """The demo's catalog. Copy it before you change it."""
    path = tmp_path_factory.mktemp("site") / "catalog"
    files = [resource(f"demo/{name}") for name in ("titles.pp", "titles.mab", "gnd.ttl")]
    run(path, files, [TreeFile("ark", resource("demo/tree.pica3"))])
    return path


@pytest.fixture(scope="session")
def app(site_catalog):
    return create_app(site_catalog)


@pytest.fixture
def client(app):
    return app.test_client()


@contextmanager
def _serving(app, **options):
    server = listen(app, "127.0.0.1", 0, **options)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield address(server).rstrip("/")
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
        thread.join(5)


@pytest.fixture(scope="session")
def serve():
    """`serve(app, prefix=…)` puts an app on waitress and gives its URL, without a last slash."""
    with ExitStack() as servers:
        yield lambda app, **options: servers.enter_context(_serving(app, **options))


@pytest.fixture(scope="session")
def live_site(serve, app):
    return serve(app)


@pytest.fixture(scope="package")
def browser(program):
    """Playwright keeps an event loop running, so it ends with this folder's tests."""
    from playwright.sync_api import sync_playwright

    executable = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def page(browser, live_site):
    """A tab in which `page.goto("/")` is the demo. A script error or a CSP breach fails."""
    faults = []
    with browser.new_context(base_url=live_site, locale="en-GB") as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "console", lambda line: "Content Security" in line.text and faults.append(line.text)
        )
        yield page
    assert faults == []


@pytest.fixture(scope="session")
def axe():
    """`assert axe(page) == []`: the serious and critical faults that axe-core finds."""
    from axe_playwright_python.sync_playwright import Axe

    def faults(page):
        return [
            (fault["id"], [node["html"] for node in fault["nodes"][:3]])
            for fault in Axe().run(page).response["violations"]
            if fault["impact"] in ("serious", "critical")
        ]

    return faults
