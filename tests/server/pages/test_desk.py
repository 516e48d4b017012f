from enrich.server.app import create_app
from tests.server.linking_catalog import PASSWORD, build


def test_one_entry_leads_to_all_that_waits(page, serve, axe, tmp_path):
    site = serve(create_app(build(tmp_path)))
    page.goto(f"{site}/edit?lang=de")
    page.fill("#name", "editor")
    page.fill("#password", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.inner_text(".masthead [aria-current]") == "Redaktion"
    assert axe(page) == []
    links = {each.get_attribute("href") for each in page.query_selector_all("main a")}
    assert {link.partition("?")[0] for link in links} >= {
        *("/review", "/spot-check", "/link/shelf", "/unplaced/shelf", "/status"),
        *("/edit/lists", "/edit/lists/findings/shelf", "/edit/history"),
    }
    assert [link for link in links if not page.request.get(site + link).ok] == []
    for width, tallest in ((1280, 65), (375, 125)):
        page.set_viewport_size({"width": width, "height": 700})
        assert page.locator(".masthead").bounding_box()["height"] <= tallest
        assert page.evaluate("document.documentElement.scrollWidth") == width
