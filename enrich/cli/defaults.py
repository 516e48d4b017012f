"""`enrich defaults`: copies the mappings and rules, to adapt them."""

import shutil
from pathlib import Path

import click

from enrich.cli import common
from enrich.config import MAPPINGS, RULES
from enrich.errors import InputError
from enrich.resources import resource


@click.command("defaults")
@click.argument("target", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(target: Path) -> None:
    """Copy the mappings, tree profiles and rules to a folder, to adapt them there."""
    for folder in (MAPPINGS, RULES):
        if (target / folder).exists():
            raise InputError(f"{target / folder} exists already; name another folder")
    for folder in (MAPPINGS, RULES):
        shutil.copytree(resource(folder), target / folder, copy_function=shutil.copyfile)
    common.say(
        f"Edit them, then: enrich run --mappings {target / MAPPINGS} --rules {target / RULES}"
    )
