"""The site: a Flask app made of parts. `enrich.server.app.create_app` builds it.

A part is a module or package in `parts/` with a Flask `blueprint`; it is found by itself:

    blueprint = Blueprint("maps", __name__)
    add_link(blueprint, "navigation", "maps.page", lazy_gettext("Maps"), order=50)
    fill_slot(blueprint, "title", "maps/of_title.html")

    @blueprint.get("/maps/<id:name>")
    def page(name: str) -> str:
        return render_template("maps/page.html", title=current_catalog().title(name))

- `frame`: `add_link` (navigation, footer) and `fill_slot` (header, footer, position, title).
  A part that must set up the app, for a log-in say, uses `blueprint.record_once`.
- `context`: `current_catalog()`, opened once for each request, `site_settings()`, and
  `per_generation()` and `cached()` for what is too slow to compute for every page.
- `errors`: raise NotFoundError (404), QueryError or InputError (400), CatalogError (503), or
  call `abort`. The answer is a page or JSON, as the client prefers.
- `parameters` reads and checks the query string, and has `Page`; `negotiation` picks the format.
  web/templates/macros.html draws paths, page links and counts.
- Routes: `<id:name>` takes any identifier, slashes too. Make every link with `url_for`, which
  knows the proxy's prefix and keeps `?lang=`; a GET form keeps it with `{{ language_field() }}`.
  `url_with(page=2)` is this page with other parameters. The main endpoints are `systematics.home`,
  `systematics.position(tree, position)`, `titles.title(identifier)`, `subjects.subject(number)`
  and `search.results(q)`.
- Templates lie in web/templates/<part>/ and extend base.html (blocks `title`, `head`, `content`).
  web/static/site.css has the general classes; a part links its own style sheet in `head`. The
  Content-Security-Policy allows no inline script or style, and nothing from other hosts.
- Messages are English, in `_()`, `ngettext()`, `{% trans %}` or `lazy_gettext()`. Their German
  lies in web/translations/de/<part>.po; tests/server/test_translations.py names what is missing.
  The filter `number` writes 1,234 or 1.234, and `fault` translates a finding or a query's fault.
"""
