"""Reads the SKOS mapping statements in a stream of triples."""

from collections import Counter
from collections.abc import Iterable, Iterator
from urllib.parse import urlsplit

from pyoxigraph import NamedNode, Quad

from enrich.concordances.schemes import Context, match_named
from enrich.errors import RecordError
from enrich.model.concordance import Mapping
from enrich.records import RawRecord
from enrich.treefiles.concepts import MATCHES, SKOS

_OF_GND_RECORDS = "elementset/gnd#gndIdentifier"
_PROPERTIES = {SKOS + name: match_named(name) for name in (*MATCHES, "mappingRelation")}


class SkosMappings:
    """Collects mappings from triples on their way to another reader.

    One RDF file can be a vocabulary and a concordance at once.
    """

    def __init__(self, file: str, context: Context) -> None:
        self._file, self._context = file, context
        self.mappings: list[Mapping] = []
        self.foreign: Counter[str] = Counter()  # statements with an unknown scheme, by its host

    def passing(self, quads: Iterable[Quad]) -> Iterator[Quad]:
        """Yields every quad unchanged, and notes the mappings among them."""
        is_gnd_data = False
        for number, quad in enumerate(quads, 1):
            if not is_gnd_data:
                predicate = quad.predicate.value
                if predicate in _PROPERTIES:
                    self._take(number, quad)
                elif predicate.endswith(_OF_GND_RECORDS):
                    # Each file of the GND's own would become a concordance that nobody asked for.
                    is_gnd_data = True
                    self.mappings.clear()
            yield quad

    def _take(self, number: int, quad: Quad) -> None:
        ends = [each.value for each in (quad.subject, quad.object) if isinstance(each, NamedNode)]
        try:
            if len(ends) < 2:
                return
            source, target = map(self._context.schemes.member, ends)
        except RecordError as error:
            raw = RawRecord("nt", "utf-8", f"{quad} .".encode(), self._file, number)
            self._context.reject(raw, str(error))
            return
        if source and target:
            match = _PROPERTIES[quad.predicate.value]
            if source[0] != target[0]:
                self.mappings.append(Mapping(source[0], source[1:], target[0], target[1:], match))
        else:
            self.foreign[_host(ends[1] if source else ends[0])] += 1


def _host(uri: str) -> str:
    try:
        return urlsplit(uri).netloc or uri.partition(":")[0]
    except ValueError:
        return "an address that cannot be read"
