"""Expands wildcards, `~` and variables in the names of files, which Windows leaves to programs.

Click would do so in every argument, and so turn the query `cat*` into the name of a folder.
"""

import glob
import os
import re
from collections.abc import Iterator

import click

IS_OUR_TASK = os.name == "nt"
_FILE_METAVAR = re.compile(r"(?!QUERY).*(FILE|DIR)")


def expand(command: click.Command, arguments: list[str]) -> list[str]:
    """Returns the arguments, with those expanded that name files or folders."""
    names = set(_file_names(command, arguments))
    return [each for text in arguments for each in (_matches(text) if text in names else [text])]


def _file_names(command: click.Command, arguments: list[str]) -> Iterator[str]:
    context = click.Context(command, resilient_parsing=True)
    values, rest, _ = command.make_parser(context).parse_args(list(arguments))
    for parameter in filter(_takes_files, command.params):
        value = values.get(parameter.name or "")
        given = value if isinstance(value, list | tuple) else [value]
        yield from (each for each in given if isinstance(each, str))
    if isinstance(command, click.Group) and rest and (sub := command.get_command(context, rest[0])):
        yield from _file_names(sub, rest[1:])


def _takes_files(parameter: click.Parameter) -> bool:
    shown = parameter.metavar or (parameter.name or "").upper()
    return isinstance(parameter.type, click.Path | click.File) or bool(_FILE_METAVAR.match(shown))


def _matches(text: str) -> list[str]:
    name = os.path.expandvars(os.path.expanduser(text))  # noqa: PTH111
    if os.path.lexists(name):  # a real name may have brackets
        return [name]
    return sorted(glob.glob(name, recursive=True)) or [name]  # noqa: PTH207
