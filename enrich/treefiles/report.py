"""The diagnosis as one printable HTML page, with a part for each subject."""

from collections import defaultdict
from datetime import date
from typing import IO

from jinja2 import Environment, StrictUndefined

from enrich.model.tree import Tree
from enrich.resources import read_config_text, resource
from enrich.text import counted
from enrich.trees.diagnosis import KINDS
from enrich.trees.overview import Affected, Difference, subjects

_TEMPLATE = "web/templates/reports/tree.html"


def write_report(
    tree: Tree,
    stream: IO[bytes],
    *,
    title: str,
    method: str,
    differences: list[Difference],
    touched: list[Affected] | None,
) -> None:
    """Writes the diagnosis as HTML.

    `method` says in a sentence how the tree was built. `touched` has an item per finding.
    """
    parts = subjects(tree)
    findings_at: dict[str | None, list[int]] = defaultdict(list)
    for index, finding in enumerate(tree.findings):
        findings_at[finding.position].append(index)
    named_in: dict[str, set[str]] = defaultdict(set)
    for finding in tree.findings:
        for id in (finding.position, *finding.others) if finding.position else ():
            named_in[id].add(finding.kind)
    found = {finding.kind for finding in tree.findings}
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(read_config_text(resource(_TEMPLATE))).generate(
        title=title,
        method=method,
        today=date.today().isoformat(),
        tree=tree,
        subjects=parts,
        kinds={kind: meaning for kind, meaning in KINDS.items() if kind in found},
        findings_at=dict(findings_at),
        named_in=dict(named_in),
        touched=touched,
        differences={difference.position: difference for difference in differences},
        names={position.id: position.notation or position.id for position in tree.positions},
        counted=counted,
    )
    for text in page:
        stream.write(text.encode(errors="replace"))
