"""The small functions that templates share."""

from collections.abc import Callable
from datetime import datetime
from typing import Any
from urllib.parse import quote

from babel.dates import format_date
from babel.numbers import format_percent
from flask import Flask, url_for
from flask_babel import gettext

from enrich.identifiers import gnd_number
from enrich.model.enrichment import EnrichedTitle, LinkedAgent, Subject
from enrich.model.title import Copy
from enrich.model.tree import Position
from enrich.search.collation import sort_key
from enrich.server import code_labels, trees
from enrich.server.context import per_generation, site_settings
from enrich.server.languages import language
from enrich.server.search_form import search_parameters
from enrich.server.title_lists import facet_label, search_tables, whole_facet


def install(app: Flask) -> None:
    """Gives templates these functions, filters and tests."""
    functions: list[Callable[..., object]] = [position_url, agent_url, order_url, search_parameters]
    functions += [position_name, heading_name, concept_name, title_name, area_name, library_name]
    functions += [libraries, digital_copies]
    app.jinja_env.globals.update(
        {function.__name__: function for function in functions},
        words=code_labels,
        systematics=trees.systematics,
    )
    app.jinja_env.filters.update(percent=percent, day=day, language_name=language_name)
    app.jinja_env.tests.update(web_address=is_web_address, open_stack=is_open_stack)


def position_url(tree: str, position: str | None = None, **parameters: Any) -> str:
    """The page of a position or of the whole tree; in a thesaurus, the page of the term."""
    if not trees.is_thesaurus(tree):
        return url_for("systematics.position", tree=tree, position=position or None, **parameters)
    if position:
        return url_for("thesauri.term", name=tree, identifier=position)
    return url_for("thesauri.thesaurus", name=tree)


def position_name(position: Position) -> str:
    return position.label or position.notation or position.id


def heading_name(subject: Subject) -> str:
    if subject.label or not subject.concept:
        return subject.label or f"PPN {subject.ppn or '?'}"
    return concept_name(subject.concept)


def concept_name(concept: str) -> str:
    """Names a heading.

    Without an authority record, the name that a title's record gives it, or the number.
    """
    name = facet_label("heading", concept)
    return f"GND {concept}" if name == concept and gnd_number(concept) else name


def title_name(title: EnrichedTitle) -> str:
    return title.title or gettext("[Without a title: %(id)s]", id=title.id)


def agent_url(agent: LinkedAgent) -> str:
    """The address of the list of all titles of a person or body."""
    if agent.gnd:
        return url_for("search.results", q=f"gnd:{agent.gnd}")
    index = "person" if agent.kind in (None, "person") else "body"
    return url_for("search.results", index=index, entry=agent.label)


def libraries() -> dict[str, str]:
    """The name of each holding library by its code, in the order of the names."""

    def named() -> dict[str, str]:
        names = {entry.code: library_name(entry.code) for entry in whole_facet("library")}
        return dict(sorted(names.items(), key=lambda pair: sort_key(pair[1])))

    return per_generation(("libraries", language()), named)


def library_name(code: str | None) -> str:
    if not code:
        return str(gettext("Library not stated"))
    library = site_settings().libraries.get(code)
    name = (library and library.name) or search_tables().settings.libraries.get(code)
    return name or gettext("Library %(code)s", code=code)


def is_open_stack(copy: Copy) -> bool:
    return search_tables().is_open_stack[copy.location, copy.loan]


def digital_copies(title: EnrichedTitle) -> list[str]:
    description = title.description
    urls = (*description.values.get("url", ()), *(copy.url for copy in description.copies))
    return list(dict.fromkeys(filter(None, urls)))


def order_url(title: EnrichedTitle, copy: Copy | None = None) -> str | None:
    """The title's address in the catalog of the library that holds `copy`, or in the site's own."""
    settings = site_settings()
    library = settings.libraries.get(copy.library or "") if copy else None
    template = settings.title_url if copy is None else library and library.title_url
    if not template:
        return None
    marks = (each.mark for each in ([copy] if copy else title.description.copies))
    mark = next(filter(None, marks), "")
    return template.replace("{id}", quote(title.id, safe="")).replace(
        "{mark}", quote(mark, safe="")
    )


def is_web_address(text: str | None) -> bool:
    """Tells whether it is an HTTP address.

    Only these become links: a record may hold `javascript:` where a URL should be.
    """
    return bool(text and text.lower().startswith(("http://", "https://")))


def percent(share: float) -> str:
    """Writes a share as a percentage. Never 0% for some, nor 100% for nearly all."""
    if 0 < share < 1:
        share = min(max(share, 0.001), 0.999)
    pattern = "0.# %" if language() == "de" else "0.#%"
    return format_percent(share, pattern, locale=language())


def day(moment: str) -> str:
    locale = {"en": "en_GB"}.get(language(), language())
    return format_date(datetime.fromisoformat(moment).astimezone(), "long", locale=locale)


def language_name(code: str) -> str:
    return facet_label("language", code)


def area_name(code: str) -> str:
    return facet_label("area", code)
