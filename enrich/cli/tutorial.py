"""`enrich tutorial`: copies the files of the tutorial."""

import shutil
from pathlib import Path

import click

from enrich.cli import common
from enrich.errors import InputError
from enrich.resources import resource

_FILES = {
    "demo/tutorial/systematik.csv": "an invented classification",
    "demo/tutorial/titel.csv": "invented titles",
    "demo/gnd.ttl": "a few real GND numbers and names",
}


@click.command("tutorial")
@click.argument("target", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(target: Path) -> None:
    """Copy the small files of the tutorial (docs/tutorial.md) to a folder."""
    copies = {name: target / Path(name).name for name in _FILES}
    for copy in copies.values():
        if copy.exists():
            raise InputError(f"{copy} exists already; name another folder")
    target.mkdir(parents=True, exist_ok=True)
    common.say(f"The folder {target} now has")
    for name, copy in copies.items():
        shutil.copyfile(resource(name), copy)
        common.say(f"  {copy.name:16}{_FILES[name]}")
