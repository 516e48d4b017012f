"""`enrich thesaurus`: keeps a thesaurus, and links titles to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from enrich.catalog.reader import Catalog
from enrich.catalog.thesauri import CatalogThesaurus, summary, thesauri
from enrich.cli import common
from enrich.model.thesaurus import FACETS
from enrich.text import counted
from enrich.thesaurus.aspects import TERM_ASPECTS, TITLE_ASPECTS, find_terms
from enrich.thesaurus.refusals import named
from enrich.thesaurus.rules import RELATIONS, Revision, TermInput
from enrich.thesaurus.terms import name_of

if TYPE_CHECKING:
    from enrich.editing.thesauri import ThesaurusEdit

F = TypeVar("F", bound=Callable[..., None])

_WIDEST_TERM = 60


def _each(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


# The catalog may be named after "thesaurus" too.
_catalog_option = click.option(
    "--catalog",
    metavar="DIR",
    callback=lambda ctx, _, value: Path(value) if value else ctx.parent.params["catalog"],
    help="The catalog's directory.  [default: $ENRICH_CATALOG, else ./catalog]",
)
_of_thesaurus = _each(click.argument("name"), _catalog_option)
_of_term = _each(_of_thesaurus, click.argument("term"), common.json_option)
_of_relation = _each(
    _of_term,
    click.argument("relation", type=click.Choice(RELATIONS, case_sensitive=False)),
    click.argument("other", metavar="TERM"),
)
_of_link = _each(_of_term, click.argument("title", metavar="TITLE-ID"))
_fields = _each(
    click.option("--notation", metavar="N", help="Its notation."),
    click.option("--definition", metavar="TEXT", help="What it means."),
    click.option("--scope-note", metavar="TEXT", help="When to use it."),
    click.option("--gnd", metavar="NUMBERS", help="The GND headings that its titles get."),
    click.option("--language", metavar="CODE", help="The language of the term, such as en."),
)


@click.group("thesaurus")
@common.catalog_option
def command(catalog: Path) -> None:
    """Keep a thesaurus, and link titles to it.

    A TERM is a term's wording or identifier. `enrich run --thesaurus NAME=FILE` loads a whole
    thesaurus, and `enrich undo` takes a change back.
    """


@contextmanager
def _editing(
    catalog: Path, name: str, as_json: bool, *, create: bool = False
) -> Iterator["ThesaurusEdit"]:
    from enrich.editing.thesauri import editing_thesaurus

    with editing_thesaurus(catalog, name, create=create) as edit:
        yield edit
    if as_json:
        common.print_json(edit.report.as_json())
    elif edit.report.entry is None:
        common.say("Nothing was changed: that is so already.")
    else:
        changed = edit.report.changed
        common.say(f"{edit.summary}." + f" {counted(changed, 'title')} changed." * bool(changed))


@command.command()
@_of_term
@click.option("--non-descriptor", is_flag=True, help="A term that leads to descriptors.")
@_fields
def add(catalog: Path, name: str, as_json: bool, non_descriptor: bool, **fields: Any) -> None:
    """Add a term, and the thesaurus if it is new."""
    with _editing(catalog, name, as_json, create=True) as edit:
        edit.add(TermInput(descriptor=not non_descriptor, **fields))


@command.command()
@_of_term
@click.option("--term", "wording", metavar="TEXT", help="Its new wording.")
@click.option("--descriptor/--non-descriptor", default=None, help="Its new kind.")
@_fields
def correct(
    catalog: Path, name: str, term: str, as_json: bool, wording: str | None, **fields: Any
) -> None:
    """Correct a term. An empty text empties a field."""
    entry = TermInput(wording, **fields)
    if entry == TermInput():
        raise click.UsageError("say what to correct, such as --term TEXT or --notation N")
    with _editing(catalog, name, as_json) as edit:
        edit.correct(edit.term(term), entry)


@command.command()
@_of_relation
@click.option("--generic", is_flag=True, help="The narrower term is a kind of the broader.")
@click.option("--partitive", is_flag=True, help="It is a part of the broader.")
def relate(
    catalog: Path, name: str, term: str, relation: str, other: str, as_json: bool, **steps: bool
) -> None:
    """Enter a relation; its reverse follows.

    `relate NAME Dom broader Kirche` says that Kirche is the broader term of Dom.
    """
    if all(steps.values()):
        raise click.UsageError("a relation is either generic or partitive")
    step = next((step for step, is_chosen in steps.items() if is_chosen), "")
    with _editing(catalog, name, as_json) as edit:
        edit.relate(edit.term(term), relation, edit.term(other), step)


@command.command()
@_of_relation
def unrelate(catalog: Path, name: str, term: str, relation: str, other: str, as_json: bool) -> None:
    """Remove a relation and its reverse."""
    with _editing(catalog, name, as_json) as edit:
        edit.unrelate(edit.term(term), relation, edit.term(other))


@command.command()
@_of_term
def delete(catalog: Path, name: str, term: str, as_json: bool) -> None:
    """Delete a term that nothing depends on."""
    with _editing(catalog, name, as_json) as edit:
        edit.delete(edit.term(term))


@command.command()
@_of_link
def link(catalog: Path, name: str, term: str, title: str, as_json: bool) -> None:
    """Link a title to a descriptor."""
    with _editing(catalog, name, as_json) as edit:
        edit.link(edit.term(term), title)


@command.command()
@_of_link
def unlink(catalog: Path, name: str, term: str, title: str, as_json: bool) -> None:
    """Take a title's link back."""
    with _editing(catalog, name, as_json) as edit:
        edit.unlink(edit.term(term), title)


@command.command()
@_of_thesaurus
@click.argument("aspect", type=click.Choice(list(TERM_ASPECTS), case_sensitive=False))
@click.argument("text")
@common.json_option
def find(catalog: Path, name: str, aspect: str, text: str, as_json: bool) -> None:
    """Find terms, with their titles counted."""
    with Catalog(catalog) as opened:
        thesaurus = CatalogThesaurus(opened, name)
        terms = find_terms(thesaurus.terms, aspect, text)
        rows = [thesaurus.as_json(term) for term in terms]
    if as_json:
        common.print_json(rows)
        return
    if not rows:
        by_name = aspect not in ("term", "notation", "id", "linked")
        is_unknown = by_name and thesaurus.terms.named(text) is None
        common.say(f'{name} has no term "{text}".' if is_unknown else "No term was found.")
        return
    width = min(max(len("Term"), *(len(row["term"]) for row in rows)), _WIDEST_TERM)
    common.say(f"{'Titles':>8} {'Top-down':>9}  {'Term':<{width}}  Notation")
    for term, row in zip(terms, rows, strict=True):
        rest = term.notation or ""
        if not row["descriptor"]:
            use = "; ".join(map(name_of, thesaurus.terms.descriptors(term)))
            rest = f"{rest}  → {use or '?'}".lstrip()
        line = f"{row['titles']:>8,} {row['titles_below']:>9,}  {row['term']:<{width}}  {rest}"
        common.say(line.rstrip())


@command.command()
@_of_term
def show(catalog: Path, name: str, term: str, as_json: bool) -> None:
    """Show a term with its notes and relations."""
    with Catalog(catalog) as opened:
        thesaurus = CatalogThesaurus(opened, name)
        shown = thesaurus.in_full(Revision(thesaurus.terms).term(term))
    if as_json:
        common.print_json(shown)
        return
    shown["descriptor"] = "yes" if shown["descriptor"] else "no"
    for key, value in shown.items():
        if value or value == 0:
            text = "; ".join(value) if isinstance(value, list) else value
            common.say(f"{key.replace('_', ' '):<14}{text}")


@command.command()
@_of_thesaurus
@click.argument("aspect", type=click.Choice(list(TITLE_ASPECTS), case_sensitive=False))
@click.argument("text")
@_each(
    *(
        click.option(f"--{facet}", multiple=True, metavar="TERM", help=f"Only for this {facet}.")
        for facet in FACETS
    )
)
@click.option("--limit", metavar="N", type=click.IntRange(0, 2**31), help="List only the first N.")
@common.json_option
def titles(
    catalog: Path,
    name: str,
    aspect: str,
    text: str,
    limit: int | None,
    as_json: bool,
    **facets: tuple[str, ...],
) -> None:
    """List the titles of a term, of a notation, or from the top down."""
    with Catalog(catalog) as opened:
        thesaurus = CatalogThesaurus(opened, name)
        conditions = thesaurus.conditions_with_facets(aspect, text, facets)
        total = thesaurus.count(conditions)
        keys = thesaurus.keys(conditions, 0, -1 if limit is None else limit)
        hits = (opened.enrichments.title(key).as_json() for key in keys)
        if as_json:
            common.print_json({"total": total, "hits": list(hits)})
            return
        common.say(counted(total, "title"))
        for hit in hits:
            common.say(f"{hit['id']:<12} {hit['year'] or '':<4}  {hit['title'] or ''}")


@command.command()
@_of_thesaurus
@click.option(
    "--to", type=click.Choice(["skos", "csv", "alephino"]), default="skos", show_default=True
)
@common.output_option
def export(catalog: Path, name: str, to: str, output: Path | None) -> None:
    """Write a thesaurus to a file that loads again."""
    from enrich.thesaurus.files import left_out, write_thesaurus

    with Catalog(catalog) as opened:
        tree, base = CatalogThesaurus(opened, name).as_tree(), opened.uris.tree(name)
    with common.output_stream(output) as stream:
        write_thesaurus(tree, to, stream, base)
    for what, terms in left_out(tree, to).items():
        common.warn(f"{to} has no place for {what}: {named(terms)}")


@command.command()
@_of_thesaurus
@common.json_option
def check(catalog: Path, name: str, as_json: bool) -> None:
    """List what broke a rule in the file that was loaded last."""
    from enrich.thesaurus.validation import breaches

    with Catalog(catalog) as opened:
        terms = CatalogThesaurus(opened, name).terms
        findings = [*opened.trees.findings(name), *breaches(terms)]
    if as_json:
        common.print_json(
            [{"kind": x.kind, "position": x.position, "message": x.message} for x in findings]
        )
        return
    common.say(counted(len(findings), "finding"))
    for finding in findings:
        common.say(f"{finding.kind}: {finding.message}")


@command.command("list")
@_catalog_option
@common.json_option
def list_thesauri(catalog: Path, as_json: bool) -> None:
    """List the catalog's thesauri."""
    with Catalog(catalog) as opened:
        rows = [summary(opened, tree) for tree in thesauri(opened.trees).values()]
    if as_json:
        common.print_json(rows)
        return
    for row in rows:
        sizes = f"{counted(row['terms'], 'term')}, {counted(row['titles'], 'title')}"
        common.say(f"{row['name']}: {sizes}" + " (a facet vocabulary)" * row["facet"])
    if not rows:
        common.say("The catalog has no thesaurus.")
