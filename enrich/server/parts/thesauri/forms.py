"""Carries out what an editor's form asks for."""

from typing import NamedTuple

from flask import current_app, flash, request, url_for
from flask_babel import get_translations, gettext

from enrich.editing.thesauri import ThesaurusEdit, editing_thesaurus
from enrich.errors import BusyError, ConfigError, EditError, NotFoundError, QueryError
from enrich.model.tree import Position
from enrich.server.parts.accounts import editor_name
from enrich.thesaurus.refusals import Refused
from enrich.thesaurus.rules import TermInput

_FIELDS = ("term", "notation", "language", "definition", "scope_note", "gnd")


class Problem(NamedTuple):
    """Why a form was refused."""

    message: str
    action: str
    field: str | None = None
    status: int = 422


def submit(name: str, identifier: str | None = None, *, create: bool = False) -> str | Problem:
    """Makes the change, and returns the address to go on to, or what is wrong."""
    action, catalog = request.form.get("action", ""), current_app.config["CATALOG_PATH"]
    try:
        with editing_thesaurus(catalog, name, create=create, user=editor_name()) as edit:
            shown = _change(edit, action, identifier)
    except BusyError:
        message = gettext("Another change is under way. Nothing was saved; please try again.")
        return Problem(message, action, status=409)
    except (ConfigError, NotFoundError):
        if not create:
            raise
        message = gettext(
            "That name is taken, or has other signs than letters, digits and hyphens."
        )
        return Problem(message, action, "name")
    except EditError as error:
        text = error.told(get_translations().gettext) if isinstance(error, Refused) else str(error)
        return Problem(gettext("Nothing was changed: %(why)s.", why=text), action, error.field)
    flash(gettext("Saved.") if edit.report.entry else gettext("That was so already."), "good")
    if shown is None:
        return url_for("thesauri.thesaurus", name=name)
    return url_for("thesauri.term", name=name, identifier=shown.id)


def _change(edit: ThesaurusEdit, action: str, identifier: str | None) -> Position | None:
    """Returns the term to show next."""
    form = request.form
    if action == "add":
        return edit.add(_entry())
    term = _by_id(edit, identifier) if identifier else edit.term(form.get("term", ""))
    if action == "correct":
        edit.correct(term, _entry())
    elif action == "relate":
        relation, _, step = form.get("relation", "").partition(" ")
        other = edit.term(form.get("other", ""), "other")
        edit.relate(*_in_order(term, relation, other), step)
    elif action == "unrelate":
        other = _by_id(edit, form.get("other", ""))
        edit.unrelate(*_in_order(term, form.get("relation", ""), other))
    elif action in ("link", "unlink"):
        (edit.link if action == "link" else edit.unlink)(term, form.get("title", ""))
    elif action == "delete":
        edit.delete(term)
        return None
    else:
        raise QueryError(gettext("The form names no known action."))
    return term


def _by_id(edit: ThesaurusEdit, identifier: str) -> Position:
    """The identifier counts first here, as another term may be worded like it."""
    return edit.terms.by_id.get(identifier) or edit.term(identifier)


def _in_order(term: Position, relation: str, other: Position) -> tuple[Position, str, Position]:
    return (other, "use", term) if relation == "used-for" else (term, relation, other)


def _entry() -> TermInput:
    """Only the fields that were changed, so that two editors do not undo each other's work."""

    def changed(name: str) -> str | None:
        value = request.form.get(name)
        return None if value == request.form.get(f"was-{name}") else value

    kind = changed("kind")
    return TermInput(
        descriptor=None if kind is None else kind != "non-descriptor",
        **{name: changed(name) for name in _FIELDS},
    )
