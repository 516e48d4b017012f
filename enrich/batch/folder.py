"""A batch's output folder: its parts, and what is needed to go on after an interruption."""

import json
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from enrich.batch.chunks import Part
from enrich.catalog.locks import try_lock
from enrich.errors import BusyError, InputError
from enrich.pipeline.set_aside import SetAside

SUFFIXES = {
    "jsonl": "jsonl",
    "csv": "csv",
    "nt": "nt",
    "pica": "pp",
    "pica-patch": "patch",
    "mab2": "mab",
    "marc": "mrc",
    "marcxml": "xml",
}
_STATE = ".batch"


class Folder:
    def __init__(self, path: Path, to: str) -> None:
        self.path = path
        self.knowledge = path / _STATE / "knowledge"
        self.set_aside = path / "set-aside"
        self._suffix = SUFFIXES[to]

    @contextmanager
    def opened(self, job: dict[str, Any]) -> Iterator[None]:
        """`job` describes the input and the options. Parts of another job would not fit."""
        state = self.path / _STATE
        if not state.exists() and self.path.exists() and any(self.path.iterdir()):
            raise InputError(f"{self.path} is not empty; name a new folder")
        state.mkdir(parents=True, exist_ok=True)
        lock = try_lock(state / "lock", shared=False)
        if lock is None:
            raise BusyError(f"another batch is writing to {self.path}")
        try:
            if not self.knowledge.exists():
                self._write(state / "job.json", json.dumps(job).encode())
            earlier = json.loads((state / "job.json").read_bytes())
            if differing := [name for name in job if job[name] != earlier.get(name)]:
                raise InputError(
                    f"{self.path} holds a batch with other {' and '.join(differing)}; "
                    "name a new folder, or delete that one"
                )
            yield
        finally:
            lock.release()

    def counts_of(self, number: int) -> Counter[str] | None:
        """None until that part is done."""
        counts = self._counts_file(number)
        is_done = counts.exists() and self._part_file(number).exists()
        return Counter(json.loads(counts.read_bytes())) if is_done else None

    def put(self, part: Part) -> None:
        with SetAside(self.set_aside / self._part_file(part.number).stem) as set_aside:
            for raw, cause in part.rejected:
                set_aside.rejected(raw, cause)
        part.counts["rejected"] = len(part.rejected)
        self._write(self._part_file(part.number), part.data)
        self._write(self._counts_file(part.number), json.dumps(part.counts).encode())

    def _part_file(self, number: int) -> Path:
        return self.path / f"part-{number:06}.{self._suffix}"

    def _counts_file(self, number: int) -> Path:
        return self.path / _STATE / f"{number:06}.json"

    def _write(self, path: Path, data: bytes) -> None:
        draft = self.path / _STATE / "draft"
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
