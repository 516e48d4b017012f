"""The errors that reach a user. Each message names the cause and the place."""


class EnrichError(Exception):
    """Something the user can put right. The command line prints it as one line."""


class InputError(EnrichError):
    """A file that cannot be used at all: missing, empty, or in no known format."""


class OutputError(InputError):
    """A file that cannot be written, or not at the place named."""


class RecordError(EnrichError):
    """One damaged record. The records around it are still good."""


class ConfigError(EnrichError):
    """A mapping, profile, rule or setting that does not hold."""


class CatalogError(EnrichError):
    """A catalog that is missing, locked, damaged, or from a later release."""


class BusyError(CatalogError):
    """Another run or edit is changing the catalog. A later try can succeed."""


class LossError(EnrichError):
    """A run that would take more headings and classes from the titles than it may."""


class NotFoundError(EnrichError):
    """The catalog has nothing with this identifier."""


class EditError(EnrichError):
    """A change that is refused. `field` names the input at fault, for a form."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class QueryError(EnrichError):
    """A query that is malformed or past a limit."""


class AfterCommitError(Exception):
    """A step failed after the change was saved. No EnrichError, which says that nothing changed."""


def how_to_install(extra: str) -> str:
    """Says how to add an extra. The product is in no registry, so its name must not be used."""
    return (
        f'in the folder of your clone, call `pipx install --force ".[{extra}]"`, and name any '
        "other extras that you use too (README.md has the commands for uv and pip)"
    )
