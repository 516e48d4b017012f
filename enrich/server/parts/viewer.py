"""For subject librarians: a tree in three panes, with its diagnosis in place."""

from dataclasses import dataclass, field

from flask import Blueprint, render_template, request, url_for

from enrich.model.tree import Position
from enrich.server import parameters, position_search
from enrich.server.parameters import Page
from enrich.server.trees import Branch, TreeView
from enrich.trees.diagnosis import KINDS

blueprint = Blueprint("viewer", __name__)

_SUBJECTS = 100
_CHILDREN = 60
_FINDINGS = 50
_HITS = 20
_MOST_UNFOLDED = 20


@dataclass
class ViewerNode:
    branch: Branch
    toggle: str | None = None  # the address that folds or unfolds it
    is_open: bool = False
    children: list["ViewerNode"] = field(default_factory=list)
    # In a long level, the siblings just beyond those shown, and how many are left out there.
    before: tuple[Position, int] | None = None
    after: tuple[Position, int] | None = None


@blueprint.get("/viewer/<tree>")
@blueprint.get("/viewer/<tree>/<id:position>")
def page(tree: str, position: str | None = None) -> str:
    view = TreeView(tree)
    path = view.path(position)
    showing = view.outline.count_siblings_before(path[0]) if path else 0
    subjects = Page.from_request(_SUBJECTS, "part", showing=showing).of(view.count_children(None))
    return render_template(
        "viewer/page.html",
        view=view,
        tree=view.stored,
        path=path,
        position=path[-1] if path else None,
        subjects=view.children(None, subjects),
        subjects_page=subjects,
        top=_Unfolding(view, path).node(view.branch(path[0])) if path else None,
        findings=view.findings(),
        hits=position_search.in_viewer(tree, _HITS),
    )


@blueprint.get("/diagnosis/<tree>")
def diagnosis(tree: str) -> str:
    view = TreeView(tree)
    by_kind = view.findings().by_kind
    kinds = [kind for kind in (*KINDS, *sorted(by_kind.keys() - KINDS)) if kind in by_kind]
    kind = parameters.choice("kind", [*KINDS, *by_kind])
    findings = by_kind.get(kind, []) if kind else [one for each in kinds for one in by_kind[each]]
    page = Page.from_request(_FINDINGS).of(len(findings))
    return render_template(
        "viewer/diagnosis.html",
        view=view,
        tree=view.stored,
        counts={each: len(by_kind[each]) for each in kinds},
        kind=kind,
        page=page,
        findings=findings[page.offset : page.offset + page.size],
    )


class _Unfolding:
    """The path to the chosen position is unfolded, and what the parameter `open` names."""

    def __init__(self, view: TreeView, path: list[Position]) -> None:
        self._view = view
        self._chosen = path[-1].id
        self._next_step = dict(zip((step.id for step in path), [*path[1:], None], strict=True))
        self._open = request.args.getlist("open")[-_MOST_UNFOLDED:]

    def node(self, branch: Branch, parent: str | None = None) -> ViewerNode:
        node, identifier = ViewerNode(branch), branch.position.id
        # A position with several parents unfolds under the first alone.
        if not branch.is_divided or branch.position.parent != parent:
            return node
        node.is_open = identifier in self._next_step or identifier in self._open
        if identifier not in self._next_step:
            others = [each for each in self._open if each != identifier]
            node.toggle = self._address(others if node.is_open else [*others, identifier])
        if node.is_open:
            self._fill(node)
        return node

    def _fill(self, node: ViewerNode) -> None:
        view, identifier = self._view, node.branch.position.id
        step = self._next_step.get(identifier)
        showing = view.outline.count_siblings_before(step) if step else 0
        page = Page(_CHILDREN, showing // _CHILDREN + 1).of(view.count_children(identifier))
        node.children = [self.node(each, identifier) for each in view.children(identifier, page)]
        if page.offset:
            node.before = self._child(identifier, page.offset - 1), page.offset
        if (end := page.offset + page.size) < page.total:
            node.after = self._child(identifier, end), page.total - end

    def _child(self, parent: str, index: int) -> Position:
        return self._view.children(parent, Page(1, index + 1))[0].position

    def _address(self, unfolded: list[str]) -> str:
        return url_for("viewer.page", tree=self._view.name, position=self._chosen, open=unfolded)
