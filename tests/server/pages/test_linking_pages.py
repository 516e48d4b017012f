from enrich.catalog import Catalog
from enrich.linking import worklist
from enrich.server.app import create_app
from tests.server.linking_catalog import BUILDING, LAW, PASSWORD, build, proposed


def test_linking_and_checking_by_keyboard(page, serve, axe, tmp_path, monkeypatch):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    def save():
        with page.expect_navigation():
            press("Enter")

    monkeypatch.setattr(worklist, "propose", lambda *_: proposed())
    catalog = build(tmp_path)
    site = serve(create_app(catalog))
    page.goto(f"{site}/link")
    page.fill("#name", "editor")
    page.fill("#password", PASSWORD)
    save()
    assert axe(page) == []
    press("1", "a", "x", "h", *"Rech")
    page.wait_for_selector("[role=option]")
    press("ArrowDown", "Enter")
    save()
    with Catalog(catalog) as opened:
        found = opened.trees.position("shelf", "B").headings
    assert {each.reference.gnd: each.scope for each in found} == {BUILDING: "part", LAW: "whole"}
    page.goto(f"{site}/spot-check")
    assert axe(page) == []
    press("a", "s", "x")
    save()
    assert page.inner_text("#overall").startswith("1 of 2 headings fit")
    page.goto(f"{site}/spot-check/results")
    assert axe(page) == []
