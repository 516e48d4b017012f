"""The folder of a harvest: a numbered subfolder for each round, a file for each page.

In order of their names the files are in order of time, so `enrich run` reads a deletion after the
record that it deletes. It passes over the hidden files, which hold our place.
"""

import gzip
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from msgspec import DecodeError, Struct, json

from enrich.catalog.locks import try_lock
from enrich.errors import InputError

_STATE, _LOCK = ".harvest.json", ".harvest.lock"


class KeptFile(Struct):
    """A downloaded file, and how to tell whether the server still has the same."""

    name: str  # within the folder
    sha256: str
    url: str
    validator: str


class HarvestState(Struct):
    """How far a harvest has come; it is saved between calls."""

    source: dict[str, str]
    round: int = 1  # the one that is under way, or comes next
    pages: int = 0  # kept in that round
    place: dict[str, str] = {}  # where an unfinished round goes on
    memory: dict[str, str] = {}  # what outlasts a round
    loaded: dict[str, int] = {}  # the last round, by catalog
    files: dict[str, KeptFile] = {}  # of dumps, by what they hold


@dataclass
class Harvest:
    """What one call fetched."""

    records: int = 0
    deletions: int = 0
    missing: int = 0  # asked for, but not given
    files: int = 0


class HarvestFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.fetched = Harvest()

    def __enter__(self) -> Self:
        self.path.mkdir(parents=True, exist_ok=True)
        lock = try_lock(self.path / _LOCK, shared=False)
        if lock is None:
            raise InputError(f"another harvest is writing to {self.path}")
        self._lock = lock
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def open_for(self, **source: str) -> HarvestState:
        file = self.path / _STATE
        try:
            self.state = json.decode(file.read_bytes(), type=HarvestState)
        except FileNotFoundError:
            self.state = HarvestState(source, round=max(self._rounds(), default=0) + 1)
        except DecodeError as error:
            raise InputError(f"{file} is damaged ({error}); delete it to start anew") from error
        if self.state.source != source:
            if self.state.round > 1 or self.state.pages:
                other = " ".join(filter(None, self.state.source.values())).partition("?")[0]
                raise InputError(f"{self.path} holds another harvest ({other}); name a new folder")
            self.state = HarvestState(source)
        return self.state

    def keep(self, data: bytes, suffix: str) -> Path:
        """Writes a page to the folder.

        Call `save` afterwards; until then, the same page would be written again.
        """
        file = self._folder(self.state.round) / f"{self.state.pages + 1:07}{suffix}.gz"
        file.parent.mkdir(exist_ok=True)
        _write_whole(file, gzip.compress(data, 6))
        self.state.pages += 1
        self.fetched.files += 1
        return file

    def take(self, draft: Path, name: str) -> str:
        """Moves a download into the round, and returns its name there. Call `remember` next."""
        file = self._folder(self.state.round) / name
        file.parent.mkdir(exist_ok=True)
        draft.replace(file)
        self.state.pages += 1
        self.fetched.files += 1
        return file.relative_to(self.path).as_posix()

    def remember(self, key: str, file: KeptFile) -> None:
        """Notes the current file for `key`, and deletes the one that it supersedes."""
        earlier = self.state.files.get(key)
        if earlier and earlier.name != file.name:
            (self.path / earlier.name).unlink(missing_ok=True)
            with suppress(OSError):  # the round has other files
                (self.path / earlier.name).parent.rmdir()
        self.state.files[key] = file
        self.save()

    def save(self) -> None:
        _write_whole(self.path / _STATE, json.format(json.encode(self.state)))

    def finish_round(self) -> None:
        state = self.state
        state.round, state.pages, state.place = state.round + bool(state.pages), 0, {}
        self.save()

    def rounds_after(self, last: int) -> dict[int, Path]:
        """Lists the later rounds that are finished and still there."""
        numbers = (number for number in self._rounds() if last < number < self.state.round)
        return {number: self._folder(number) for number in numbers}

    def _rounds(self) -> list[int]:
        return sorted(int(path.name) for path in self.path.glob("[0-9]" * 6) if path.is_dir())

    def _folder(self, number: int) -> Path:
        return self.path / f"{number:06}"


def _write_whole(file: Path, data: bytes) -> None:
    draft = file.with_name(".part")
    with draft.open("wb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
    draft.replace(file)
