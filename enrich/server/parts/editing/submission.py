"""Submits an editing form: a preview first, and then the same operation for good."""

import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import current_app, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext, ngettext
from markupsafe import Markup
from msgspec import msgpack

from enrich.editing.edit import edit
from enrich.editing.messages import EditRefusedError, Message
from enrich.editing.operations import Operation
from enrich.editing.preview import Outcome
from enrich.errors import BusyError, EditError
from enrich.server.languages import number
from enrich.server.parts.accounts import editor_name

# The site's own editors queue for a moment. A run outside may take an hour, so that is told.
_WAIT_SECONDS = 15
_one_at_a_time = threading.Lock()


@dataclass
class FormResult:
    """What a form shows beside its fields."""

    preview: Outcome | None = None
    saved: Outcome | None = None
    previewed: str = ""  # stands for the operation that the preview shows
    field: str | None = None
    text: object = None  # the entry at fault, in a field that has several
    problem: str | None = None
    status: int = 200


def translate(message: Message) -> str:
    """Translates a message into the visitor's language."""
    return str(gettext(message.template, **message.values))


def submit(operation: Operation, *, save: bool | None = None) -> FormResult:
    """Previews or saves an operation.

    By default it saves only what was previewed: a form changed since gets a new preview.
    """
    digest = hashlib.sha256(msgpack.encode(operation)).hexdigest()[:16]
    save = request.form.get("save") == digest if save is None else save
    try:
        outcome = _apply(operation, save)
    except BusyError:
        problem = gettext(
            "Another change or a run is under way, so nothing was changed. "
            "Your input is kept; please try again in a moment."
        )
        return FormResult(problem=problem, status=503)
    except EditError as error:
        message = error.translatable if isinstance(error, EditRefusedError) else None
        words = translate(message) if message else str(error)
        return FormResult(
            field=error.field,
            text=message and message.values.get("text"),
            problem=f"{words[:1].upper()}{words[1:]}.",
            status=409 if error.field == "version" else 400,
        )
    return FormResult(saved=outcome) if save else FormResult(preview=outcome, previewed=digest)


def answer(
    result: FormResult, template: str, onward: Callable[[Outcome], str], **context: Any
) -> ResponseReturnValue:
    """Shows the form again, or redirects once it is saved."""
    if result.saved is None:
        return render_template(template, result=result, **context), result.status
    changed, entry = result.saved.report.changed, result.saved.report.entry
    message = ngettext(
        "Saved. %(shown)s title changed.",
        "Saved. %(shown)s titles changed.",
        changed,
        shown=number(changed),
    )
    if entry is None:
        message = gettext("It is so already.")
    elif request.endpoint != "history.undo":
        undo = url_for("history.undo", number=entry)
        message = Markup('{} <a href="{}">{}</a>').format(message, undo, gettext("Undo"))
    flash(message, "good")
    return redirect(onward(result.saved), 303)


def _apply(operation: Operation, save: bool) -> Outcome:
    if not _one_at_a_time.acquire(timeout=_WAIT_SECONDS):
        raise BusyError("another editor is changing the catalog")
    try:
        path = current_app.config["CATALOG_PATH"]
        return edit(path, operation, dry_run=not save, user=editor_name())
    finally:
        _one_at_a_time.release()
