"""The `Catalog` that programs get: the reader, and its data as objects of other libraries."""

from functools import cached_property
from typing import TYPE_CHECKING

from enrich.catalog import reader

if TYPE_CHECKING:
    import pymarc
    import rdflib

    from enrich.export.marc import MarcWriter


class Catalog(reader.Catalog):
    """Reads a catalog as it is when opened; a run that ends meanwhile shows in the next one.

    Use it in the thread that opened it, and close it, or use `with`.
    """

    def graph(self) -> "rdflib.Graph":
        """Returns the triples as a read-only graph. It reads the store and copies nothing."""
        from enrich.catalog.rdflib_store import graph_of

        return graph_of(self.generation)

    def marc_record(self, identifier: str) -> "pymarc.Record":
        """Returns a title of any format as `export --to marcxml` has it, with what was added."""
        from enrich.records.pymarc_record import as_pymarc

        return as_pymarc(self._marc_writer.record(self.title(identifier)))

    def close(self) -> None:
        # The writer refers back to the catalog.
        self.__dict__.pop("_marc_writer", None)
        super().close()

    @cached_property
    def _marc_writer(self) -> "MarcWriter":
        from enrich.export.marc import MarcWriter

        return MarcWriter(self, self.records)
