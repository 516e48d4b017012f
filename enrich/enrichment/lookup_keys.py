"""The keys under which the linker looks a reference up, whatever authority data is loaded.

A changed authority record or term can concern only those who refer to one of its keys.
"""

from enrich.identifiers import split_agency
from enrich.mapping.life_dates import split_dates
from enrich.mapping.names import name_key
from enrich.model.authority import Authority
from enrich.model.title import Reference


def reference_keys(reference: Reference, by_name: bool) -> list[str]:
    """Returns the numbers and names by which `Linker.link` looks for the concept."""
    if reference.gnd:
        return [reference.gnd]
    keys = record_numbers(reference.links)
    if by_name and reference.label:
        name, dates = split_dates(reference.label, reference.kind)
        keys.append(key_of_name(reference.label))
        if dates:
            keys.append(key_of_name(name))
    return keys


def relation_keys(authority: Authority) -> set[str]:
    """Returns the keys by which a record refers to its broader and related concepts."""
    return {key for each in authority.relations for key in reference_keys(each.target, True)}


def record_numbers(links: tuple[str, ...] | list[str]) -> list[str]:
    return [split_agency(link)[1].upper() for link in links]


def key_of_name(name: str) -> str:
    return "=" + name_key(name)


def class_key(scheme: str, notation: str | None, ppn: str | None) -> str:
    """Returns the key by which `Linker.term` looks for a class."""
    return f"{scheme} {notation}" if notation else f"{scheme}!{ppn}"
