"""How a job tells its caller what is going on."""

from enrich.records.model import RawRecord


class Listener:
    """Receives progress and warnings, and ignores them. A front end overrides what it shows."""

    def stage(self, name: str, total: int | None) -> None:
        """A stage begins, of `total` steps if that is known."""

    def advance(self, steps: int) -> None:
        """That many steps of the stage are done."""

    def warn(self, message: str) -> None:
        """Something that the user should know, in one line."""

    def reject(self, raw: RawRecord, cause: str) -> None:
        """A damaged record is left out."""
        self.warn(f"{raw.file}, record {raw.number}: {cause}")
