"""Limits on what is read and answered. An environment variable overrides each."""

import os
from dataclasses import dataclass

from enrich.errors import ConfigError


@dataclass(frozen=True)
class Limit:
    """A limit, its default, and the environment variable that overrides it."""

    variable: str
    default: int
    meaning: str

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable)
        if text is None:
            return self.default
        if not text.isdecimal() or int(text) == 0:
            raise ConfigError(f"{self.variable} must be a whole number above 0, not {text!r}")
        return int(text)


RECORD_BYTES = Limit("ENRICH_MAX_RECORD_BYTES", 16 * 1024 * 1024, "Size of one record")
TREE_DEPTH = Limit("ENRICH_MAX_TREE_DEPTH", 200, "Levels of a tree")
REQUEST_BYTES = Limit("ENRICH_MAX_REQUEST_BYTES", 1024 * 1024, "Body of an HTTP request")
