"""The mappings and rules in force: those that ship, or a library's own copies of them."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from enrich.errors import ConfigError
from enrich.resources import parse_toml, read_config_text, resource

MAPPINGS, RULES = "mappings", "sparql/rules"

T = TypeVar("T")


@dataclass(frozen=True)
class Config:
    """The mappings and rules in force.

    It holds the text of each own copy, so it can be stored and sent to other processes.
    """

    own: tuple[tuple[str, str], ...] = ()

    def with_copies(self, folder: str, directory: Path | None) -> "Config":
        """Returns a Config in which the files in `directory` are the own copies of `folder`."""
        if directory is None:
            return self
        known = _file_names(folder)
        own = {name: text for name, text in self.own if not name.startswith(folder + "/")}
        for path in sorted(directory.iterdir()):
            if path.name in known:
                own[f"{folder}/{path.name}"] = read_config_text(path)
            elif path.suffix in (".toml", ".rq") and not path.name.startswith("."):
                raise ConfigError(f"{path}: no such file in {folder}/; it has {', '.join(known)}")
        return Config(tuple(sorted(own.items())))

    def text(self, name: str) -> str:
        own = dict(self.own)
        return own[name] if name in own else read_config_text(resource(name))

    def toml(self, name: str, shape: type[T]) -> T:
        return parse_toml(self.text(name), shape, name)

    def fingerprint(self, folder: str) -> str:
        """Returns a hash of the files in force in a folder."""
        texts = (self.text(f"{folder}/{name}") for name in _file_names(folder))
        return hashlib.sha256("\0".join(texts).encode()).hexdigest()


def _file_names(folder: str) -> list[str]:
    return sorted(path.name for path in resource(folder).glob("*.*") if path.name[0] != ".")
