"""The list of thesauri, a thesaurus with its search, and a term with its titles."""

from flask import jsonify, redirect, render_template
from flask.typing import ResponseReturnValue

from enrich.catalog.thesauri import summary, thesauri
from enrich.server import parameters
from enrich.server.context import current_catalog
from enrich.server.negotiation import as_data, wanted, with_cors
from enrich.server.parameters import Page
from enrich.server.parts.thesauri.forms import Problem
from enrich.server.parts.thesauri.views import ThesaurusView
from enrich.thesaurus.aspects import TERM_ASPECTS, find_terms
from enrich.thesaurus.rules import mapped_numbers
from enrich.thesaurus.terms import details

_TERMS_ON_A_PAGE = 50
_TERMS_OFFERED = 20


def list_page(problem: Problem | None = None) -> ResponseReturnValue:
    catalog = current_catalog()
    found = [summary(catalog, tree) for tree in thesauri(catalog.trees).values()]
    if wanted("html", "json") == "json" and not problem:
        return with_cors(jsonify(found))
    return _page("thesauri/list.html", problem, thesauri=found)


def thesaurus_page(name: str, problem: Problem | None = None) -> ResponseReturnValue:
    view, text = ThesaurusView(name), parameters.text("q")
    if start := parameters.text("offer"):
        offered = view.terms.offered(start, _TERMS_OFFERED)
        return jsonify([{"term": each.label, "notation": each.notation} for each in offered])
    aspect = parameters.choice("aspect", TERM_ASPECTS, "term")
    is_index = not text and parameters.choice("view", ("top", "index")) == "index"
    if text:
        terms = find_terms(view.terms, aspect, text)
    else:
        terms = view.terms.terms if is_index else view.terms.top_terms
    at = view.terms.place_in_index(parameters.text("from")) if is_index else 0
    page = Page.from_request(_TERMS_ON_A_PAGE, showing=max(0, min(at, len(terms) - 1))).of(
        len(terms)
    )
    shown = terms[page.offset : page.offset + page.size]
    if wanted("html", "json") == "json" and not problem:
        return with_cors(jsonify(total=page.total, terms=[view.as_json(x) for x in shown]))
    return _page(
        "thesauri/thesaurus.html",
        problem,
        view=view,
        text=text,
        aspect=aspect,
        is_index=is_index,
        here=terms[at] if is_index and parameters.text("from") and at < len(terms) else None,
        page=page,
        rows=view.unfolding(shown),
        near=view.terms.offered(text, _TERMS_OFFERED) if text and not terms else [],
    )


def term_page(name: str, identifier: str, problem: Problem | None = None) -> ResponseReturnValue:
    view, catalog = ThesaurusView(name), current_catalog()
    term = view.term(identifier)
    if term.id != identifier:
        return redirect(view.url(term), 303)
    uri = catalog.uris.position(name, term.id)
    if not problem and (data := as_data(uri, lambda: view.in_full(term))):
        return data
    top_down = parameters.choice("titles", ("own", "below"), "below") == "below"
    titles, facets = view.titles(term, top_down=top_down)
    handed_down = catalog.trees.inherited(name, term.id).subjects
    return _page(
        "thesauri/term.html",
        problem,
        view=view,
        term=term,
        about=details(term),
        row=view.row(term),
        relations=view.relations(term),
        headings=list({each.concept or each.label: each for _, each in handed_down}.values()),
        numbers=mapped_numbers(term),
        top_down=top_down,
        titles=titles,
        facets=facets,
    )


def _page(template: str, problem: Problem | None, **values: object) -> ResponseReturnValue:
    return render_template(template, problem=problem, **values), problem.status if problem else 200
