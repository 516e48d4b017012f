"""Shows a job's progress and warnings on standard error."""

import sys
from typing import TYPE_CHECKING, Self

import click

from enrich.pipeline.listener import Listener
from enrich.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

_MOST_WARNINGS = 25


class TerminalProgress(Listener):
    """A listener that writes to standard error.

    With `all_warnings`, for a job that keeps no list of them, none is held back.
    """

    def __init__(self, *, all_warnings: bool = False, bar: bool = True) -> None:
        self._all_warnings = all_warnings
        self._warnings = 0
        self._progress = _progress_bar() if bar and sys.stderr.isatty() else None

    def __enter__(self) -> Self:
        if self._progress:
            self._progress.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._progress:
            self._progress.stop()
        if not self._all_warnings and self._warnings > _MOST_WARNINGS:
            click.echo(f"… and {self._warnings - _MOST_WARNINGS:,} more warnings.", err=True)

    def stage(self, name: str, total: int | None) -> None:
        if self._progress:
            for task in self._progress.task_ids:
                self._progress.remove_task(task)
            self._task = self._progress.add_task(name, total=total)

    def advance(self, steps: int) -> None:
        if self._progress and self._progress.task_ids:
            self._progress.advance(self._task, steps)

    def warn(self, message: str) -> None:
        self._warnings += 1
        if self._all_warnings or self._warnings <= _MOST_WARNINGS:
            line = f"Warning: {printable(message)}"
            if self._progress:
                self._progress.console.out(line, highlight=False)
            else:
                click.echo(line, err=True)


def _progress_bar() -> "Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
