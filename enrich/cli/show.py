"""`enrich show`: shows one title."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.model.decisions import Derivation
from enrich.model.enrichment import EnrichedTitle, Subject, TitleClass, machine_note
from enrich.model.reasons import REASONS
from enrich.model.tree import Position


@click.command("show")
@click.argument("identifier", metavar="ID")
@common.catalog_option
@common.json_option
def command(identifier: str, catalog: Path, as_json: bool) -> None:
    """Show one title, with what it gained and from where."""
    with Catalog(catalog) as opened:
        title = opened.title(identifier)
        if as_json:
            common.print_json(title.as_json())
        else:
            _print(title, opened)


def _print(title: EnrichedTitle, catalog: Catalog) -> None:
    description, enrichment = title.description, title.enrichment
    values = description.values
    common.say(" : ".join([title.title or "(no title)", *values.get("subtitle", ())]))
    common.say()
    year = str(description.year or "")
    imprint = (*values.get("place", ()), *values.get("publisher", ()), year)
    _section("Identifier", [title.id])
    _section("By", (agent.label or f"gnd/{agent.gnd}" for agent in enrichment.agents))
    _section("Published", [", ".join(filter(None, imprint))])
    _section("Part of", [enrichment.parent])
    _section("Shelf marks", (copy.mark for copy in description.copies))
    _section("Place", _places(title, catalog))
    _section("Headings", (_heading(each) + _source(each, catalog) for each in enrichment.subjects))
    _section("Classes", (_class(each) + _source(each, catalog) for each in enrichment.classes))
    _section("Areas", [", ".join(enrichment.areas)])
    _section("Other areas", (code + _derived(how) for code, how in enrichment.inferred_areas))
    _section("Rejected", map(_heading, enrichment.rejected))


def _section(name: str, lines: Iterable[str | None]) -> None:
    for line in filter(None, lines):
        common.say(f"{name:<13}{line}")
        name = ""


def _places(title: EnrichedTitle, catalog: Catalog) -> Iterator[str]:
    for placement in title.enrichment.placements:
        tree = placement.tree
        for placed in placement.placed:
            path = catalog.trees.path(tree, placed.position)
            steps, notation = " > ".join(map(_name, path)), path[-1].notation or path[-1].id
            how = "  placed by hand" if placed.by_hand else _derived(placed.derivation)
            yield f"{tree}: {steps} ({notation}){how}"
        if why := placement.unplaced:
            nearest = catalog.trees.position(tree, why.nearest) if why.nearest else None
            hint = f"; nearest is {_name(nearest)} ({nearest.notation})" if nearest else ""
            yield f"{tree}: unplaced, {REASONS[why.reason]}{hint}"


def _name(position: Position) -> str:
    return position.label or position.notation or position.id


def _heading(subject: Subject) -> str:
    number = f"gnd/{subject.gnd}" if subject.gnd else "no GND number"
    return (
        f"{subject.label or (f'!{subject.ppn}!' if subject.ppn else '(name unknown)')} [{number}]"
    )


def _class(entry: TitleClass) -> str:
    parts = (entry.scheme.upper(), entry.notation or f"!{entry.ppn}!", entry.label)
    return " ".join(filter(None, parts))


def _derived(how: Derivation | None) -> str:
    if how is None:
        return ""
    confidence = "" if how.confidence is None else f", confidence {how.confidence:.0%}"
    return f"  derived by {how.method}{confidence}: {how.evidence}"


def _source(given: Subject | TitleClass, catalog: Catalog) -> str:
    if given.derivation:
        return _derived(given.derivation)
    position = catalog.trees.position(given.source, given.position) if given.position else None
    if position:
        return (
            f"  added from {given.source}: {_name(position)} ({position.id}){machine_note(given)}"
        )
    return "  in the record, machine-made" if given.machine_made else "  in the record"
