"""Recognises a concordance file, and reads it as a table or as JSKOS. For RDF, see `from_skos`."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from enrich.concordances.from_jskos import has_mappings, read_jskos
from enrich.concordances.from_tables import read_table
from enrich.concordances.schemes import Context
from enrich.model.concordance import Mapping
from enrich.rdf.parser import rdf_format
from enrich.records import Source

_ENDINGS = re.compile(r"(?:\.[A-Za-z][A-Za-z0-9]{0,5})+$")


def concordance_name(file: str) -> str:
    """Returns the file's name without its folder or archive and its endings."""
    name = re.split(r"[:!\\]", PurePath(file).name)[-1]
    return (_ENDINGS.sub("", name) or name).encode(errors="replace").decode()


def read_concordance(source: Source, context: Context) -> tuple[str, Iterator[Mapping]] | None:
    """Returns a file's format by name, and its mappings; None for RDF and other kinds of file."""
    if has_mappings(source.head_text):
        return "JSKOS mappings", read_jskos(source, context)
    if rdf_format(source):
        return None
    mappings = read_table(source, concordance_name(source.name), context)
    return None if mappings is None else ("concordance table", mappings)
