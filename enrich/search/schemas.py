"""The fields of the two Tantivy indexes, and the codes by which documents are filtered."""

from functools import cache
from pathlib import Path

from tantivy import Filter, Index, Schema, SchemaBuilder, TextAnalyzerBuilder, Tokenizer

from enrich.search.characters import GAP_TOKEN

TITLES, POSITIONS = "titles", "positions"
_WORDS = "words"

_TITLE_WORDS = (
    *("main_title", "title", "person", "body", "subject", "variant", "broader", "publisher"),
    *("place", "series", "form", "other", "mark", "chains"),
)
_POSITION_WORDS = ("label", "heading", "variant", "caption")


@cache
def schema(name: str) -> Schema:
    builder = SchemaBuilder()
    for field in _TITLE_WORDS if name == TITLES else _POSITION_WORDS:
        builder.add_text_field(field, tokenizer_name=_WORDS)
    builder.add_text_field("code", tokenizer_name="raw", index_option="basic")
    if name == POSITIONS:
        builder.add_text_field("about", stored=True, tokenizer_name="raw", index_option="basic")
        builder.add_unsigned_field("height", fast=True)
        return builder.build()
    for field in ("area", "subject_area", "heading", "traits", "by_title", "by_author"):
        builder.add_text_field(field, fast=True, tokenizer_name="raw", index_option="basic")
    for field in ("year", "other_year"):
        builder.add_unsigned_field(field, indexed=True, fast=True)
    for field in ("key", "by_year", "by_newest"):
        builder.add_unsigned_field(field, indexed=field == "key", fast=True)
    return builder.build()


def open_index(folder: Path, name: str, *, create: bool = False) -> Index:
    path = folder / name
    if create:
        path.mkdir(parents=True)
    index = Index(schema(name), str(path)) if create else Index.open(str(path))
    # A published index never changes, so no thread needs to watch it.
    index.config_reader(reload_policy="manual")
    # The gap is dropped but keeps its place, so no phrase matches across it.
    analyzer = TextAnalyzerBuilder(Tokenizer.whitespace()).filter(
        Filter.custom_stopword([GAP_TOKEN])
    )
    index.register_tokenizer(_WORDS, analyzer.build())
    return index


def at_code(tree: str, position: str) -> str:
    """Returns the code of the documents at exactly this position."""
    return f"at:{tree}:{position}"


def within_code(tree: str, position: str) -> str:
    """Returns the code of the documents at this position or below it."""
    return f"in:{tree}:{position}"


def chain_prefix(number: int) -> str:
    """Returns what the tokens of the chain with this number start with, in the field `chains`."""
    return f"{number}:"


def broader_prefix(number: int) -> str:
    return f"{number}^"
