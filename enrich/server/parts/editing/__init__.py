"""The forms that change positions and titles."""

from flask import Blueprint

from enrich.server.frame import fill_slot
from enrich.server.parts.accounts import editor_required
from enrich.server.parts.editing import choices, positions, submission, title_form

blueprint = Blueprint("editing", __name__, url_prefix="/edit")
fill_slot(blueprint, "position", "editing/of_position.html", order=10)
fill_slot(blueprint, "title", "editing/of_title.html", order=10)
blueprint.add_app_template_filter(submission.translate, "translate")

_FORM = ["GET", "POST"]
blueprint.route("/positions/<tree>/<id:position>", methods=_FORM)(
    editor_required(positions.position)
)
blueprint.route("/new/<tree>", methods=_FORM)(editor_required(positions.new))
blueprint.route("/merge/<tree>/<id:position>", methods=_FORM)(editor_required(positions.merge))
blueprint.route("/delete/<tree>/<id:position>", methods=_FORM)(editor_required(positions.delete))
blueprint.route("/titles/<id:identifier>", methods=_FORM)(editor_required(title_form.title))
blueprint.get("/headings")(editor_required(choices.headings))
blueprint.get("/classes")(editor_required(choices.classes))
