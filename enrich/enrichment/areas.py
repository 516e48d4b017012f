"""The hierarchy of area codes and the areas of a heading, as the two area rules derive them."""

from pyoxigraph import NamedNode, RdfFormat, Store

from enrich import limits
from enrich.config import Config
from enrich.enrichment.rules import Rule
from enrich.errors import ConfigError
from enrich.identifiers import AREA
from enrich.rdf.terms import CE, GNDO, SKOS, literal, statements

Codes = tuple[str, ...]


class Areas:
    """Applies the area rules to sets of area codes.

    Millions of headings share a few hundred sets of codes, so each set is asked about once.
    """

    def __init__(self, config: Config) -> None:
        self._parents_rule = Rule(config, "area-parents.rq")
        self._areas_rule = Rule(config, "areas.rq")
        self._parents: dict[str, str | None] = {}
        self._areas: dict[Codes, tuple[Codes, Codes]] = {(): ((), ())}

    def parent(self, code: str) -> str | None:
        if code not in self._parents:
            broader = NamedNode(SKOS + "broader")
            quads = self._hierarchy((code,)).quads_for_pattern(
                NamedNode(AREA + code), broader, None
            )
            parents = [quad.object.value for quad in quads if isinstance(quad.object, NamedNode)]
            self._parents[code] = min(parents).removeprefix(AREA) if parents else None
        return self._parents[code]

    def of_heading(self, codes: Codes) -> tuple[Codes, Codes]:
        """Returns those of a heading's codes that count, and all areas that it lies in."""
        if codes not in self._areas:
            store = self._hierarchy(codes)
            pairs = [f"<{GNDO}geographicAreaCode> <{AREA}{code}>" for code in codes]
            store.load(statements(f"<{CE}aHeading>", pairs), RdfFormat.N_TRIPLES)
            rows = list(self._areas_rule.select(store, "code", "area"))
            counting, areas = (
                tuple(sorted({row[at].removeprefix(AREA) for row in rows if AREA in row[at]}))
                for at in (0, 1)
            )
            self._areas[codes] = counting, areas
        return self._areas[codes]

    def _hierarchy(self, codes: Codes) -> Store:
        store = Store()
        for code in codes:
            pairs = [f'<{CE}scheme> "area"', f"<{SKOS}notation> {literal(code)}"]
            store.load(statements(f"<{AREA}{code}>", pairs), RdfFormat.N_TRIPLES)
        for _ in range(limits.TREE_DEPTH.value):
            if not self._parents_rule.apply(store):
                return store
        raise ConfigError(f"sparql/rules/area-parents.rq finds no top above {', '.join(codes)}")
