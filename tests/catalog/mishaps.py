"""Run as a program: makes one change to many copies of a catalog, each with a mishap of its own.

Prints how each ended. The copies are changed in forked processes, so Python starts only once.
"""

import os
import resource
import shutil
import signal
import sys
from pathlib import Path

from enrich.cli import cli, edit, run  # noqa: F401

STAGES = ("pipeline/select.py", "pipeline/publish.py")
WATCHED = ("catalog/writer.py", "catalog/generations.py", "catalog/graph.py", *STAGES)


def in_child(arguments, prepare):
    if (child := os.fork()) == 0:
        status = 70
        try:
            sys.stdout = sys.stderr
            prepare()
            cli(arguments)
        except SystemExit as end:
            status = end.code
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def on_new_lines(act):
    """Calls `act` with a count whenever a line of the writing code runs for the first time."""
    seen = set()

    def trace(frame, event, _):
        place = (frame.f_code.co_filename, frame.f_lineno)
        if event == "line" and place not in seen:
            seen.add(place)
            act(len(seen), frame.f_code.co_name)
        return trace if place[0].endswith(WATCHED) else None

    sys.settrace(trace)


def killed(original, copy, arguments):
    log = copy("whole").with_name("lines")

    def note(count, function):
        with log.open("a") as file:
            print(count, function, file=file)

    in_child(arguments(log.with_name("whole")), lambda: on_new_lines(note))
    lines = [line.split() for line in log.read_text().splitlines()]
    in_commit = [int(count) for count, function in lines if function == "commit"]
    for moment in sorted({*range(1, len(lines), len(lines) // 8), *in_commit}):

        def kill(count, _, moment=moment):
            if count == moment:
                os.kill(os.getpid(), signal.SIGKILL)

        target = copy(f"killed-{moment}")
        yield target, in_child(arguments(target), lambda kill=kill: on_new_lines(kill))


def without_room(original, copy, arguments):
    """On a small disk where one can be mounted, else with a limit on the size of files."""
    for kib in (0, 40, 100, 200, 400, 800, 6400):
        target = copy(f"full-{kib}")
        if not (disk := os.environ.get("SMALL_DISK")):
            limit = (resource.RLIMIT_FSIZE, (kib * 1024,) * 2)
            yield (
                target,
                in_child(arguments(target), lambda limit=limit: resource.setrlimit(*limit)),
            )
            continue
        there = Path(shutil.move(target, disk))
        filler = Path(disk, "filler")
        filler.write_bytes(b"x" * (shutil.disk_usage(disk).free - kib * 1024))
        status = in_child(arguments(there), lambda: None)
        filler.unlink()
        yield shutil.move(there, target), status


def main(mishap, original, *command):
    def copy(name):
        return shutil.copytree(original, Path(original).with_name(name))

    def arguments(catalog):
        return [*command, "--catalog", str(catalog)]

    for catalog, status in globals()[mishap](original, copy, arguments):
        print(status, catalog, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
