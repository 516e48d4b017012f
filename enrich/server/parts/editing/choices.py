"""The typeahead's answers. A form that is sent without JavaScript offers the same."""

from flask import Response, jsonify

from enrich.editing import typeahead
from enrich.editing.typeahead import Choice
from enrich.server import code_labels, parameters
from enrich.server.concepts import linker
from enrich.server.context import current_catalog, per_generation

_LONGEST = 200


def headings() -> Response:
    return jsonify(for_heading(parameters.text("q")))


def classes() -> Response:
    return jsonify(for_class(parameters.text("q")))


def for_heading(text: str) -> list[dict[str, str]]:
    catalog = current_catalog()
    of_trees = per_generation("names in trees", lambda: typeahead.names_in_trees(catalog))
    return list(
        map(_shown, typeahead.heading_choices(catalog, linker(), text[:_LONGEST], of_trees))
    )


def for_class(text: str) -> list[dict[str, str]]:
    return list(map(_shown, typeahead.class_choices(current_catalog(), text[:_LONGEST])))


def _shown(choice: Choice) -> dict[str, str]:
    hints = (choice.variant, code_labels.KINDS.get(choice.kind or ""))
    return {"value": choice.value, "hint": " · ".join(str(each) for each in hints if each)}
