"""The files of trained models. They are a cache: any of them may be deleted at any time."""

import hashlib
import os
import re
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO

from enrich.catalog.reader import Catalog

FOLDER = "models"


class ModelFiles:
    """A model, and a note of the state of the catalog for which it was last found to hold."""

    def __init__(self, catalog: Catalog, name: str, *, with_language_model: bool = False) -> None:
        # The digest keeps apart names that a file system would take for the same.
        stem = f"{re.sub(r'[^a-z0-9]', '_', name.lower())[:40]}-{_digest(name)[:8]}"
        stem += "-meaning" if with_language_model else ""
        self.path = catalog.path / FOLDER / f"{stem}.npz"
        self._note = self.path.with_suffix(".checked")
        self._state = catalog.settings.get("generation") or ""

    def is_confirmed(self, fingerprint: str) -> bool:
        """Whether this model was confirmed for the catalog as it now is."""
        try:
            return self._note.read_bytes() == self._confirmation(fingerprint)
        except OSError:
            return False

    def confirm(self, fingerprint: str) -> None:
        """Notes that the model holds for the catalog as it now is."""
        _replace(self._note, lambda file: file.write(self._confirmation(fingerprint)))

    def write(self, write: Callable[[IO[bytes]], object]) -> None:
        _replace(self.path, write)

    def _confirmation(self, fingerprint: str) -> bytes:
        return _digest(self._state + fingerprint).encode()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _replace(path: Path, write: Callable[[IO[bytes]], object]) -> None:
    """Others see the old file or the new one, so this needs no lock."""
    path.parent.mkdir(exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.{threading.get_ident()}.part")
    try:
        with draft.open("wb") as file:
            write(file)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
