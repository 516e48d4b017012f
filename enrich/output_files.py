"""Output files: written whole or not at all, and never into a catalog."""

import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from enrich.errors import OutputError


def refuse_inside(path: Path, catalog: Path | None) -> None:
    """Raises OutputError if `path` is the catalog's directory or lies in it, by whatever name."""
    if catalog is None:
        return
    target, home = Path(os.path.realpath(path)), Path(os.path.realpath(catalog))
    # The folder counts too: a link in the catalog may lead out of it, to another disk.
    folders = (Path(os.path.realpath(folder)) for folder in _named_folders(path))
    if any(_is_same(place, home) for place in (target, *target.parents, *folders)):
        raise OutputError(f"{path} is inside the catalog {catalog}; name a place outside it")


@contextmanager
def replacing(path: Path, *, catalog: Path | None = None) -> Iterator[IO[bytes]]:
    """Opens a draft that takes the place of `path` when the block ends well.

    A failure leaves an earlier file as it was. That file's mode is kept, and a link to it stays
    a link. Devices and pipes are written directly. Raises OutputError for a path inside
    `catalog`, and for a file that cannot be written.
    """
    refuse_inside(path, catalog)
    try:
        # /dev/stdout may lead to a file that the shell holds open, and that must stay in place.
        is_inherited = str(path.parent) in ("/dev", "/dev/fd", "/proc/self/fd")
        is_device = path.exists() and (is_inherited or not path.is_file())
        with path.open("ab") if is_device else _draft_of(path) as stream:
            yield stream
    except OSError as error:
        if error.filename and Path(os.fsdecode(error.filename)) != path:
            raise  # The block failed at another file.
        raise OutputError(f"{path} cannot be written: {error.strerror or error}") from error


@contextmanager
def _draft_of(path: Path) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise OutputError(f"{path}: there is no folder {path.parent}")
    draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            _copy_permissions(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = str(path)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def _copy_permissions(original: Path, draft: Path) -> None:
    # There may be no original, and some file systems have neither owners nor modes.
    with suppress(OSError):
        status = original.stat()
        if hasattr(os, "chown"):
            with suppress(OSError):
                os.chown(draft, -1, status.st_gid)
                os.chown(draft, status.st_uid, -1)
        draft.chmod(stat.S_IMODE(status.st_mode))


def _sync_folder(folder: Path) -> None:
    """Makes a renaming outlast a power cut, where the system lets a folder be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _named_folders(path: Path) -> Iterator[Path]:
    """The folders that the path names on its way down, after its last `..`."""
    for folder in path.parents:
        if ".." in path.relative_to(folder).parts:
            return
        yield folder


def _is_same(one: Path, other: Path) -> bool:
    try:
        return one == other or one.samefile(other)
    except OSError:
        return False
