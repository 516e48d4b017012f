"""What the codes in the facets are called, in German and English."""

from collections.abc import Callable
from functools import cache

from tantivy import Order

from enrich.enrichment.area_names import LANGUAGES, area_labels
from enrich.model.authority import AREAS
from enrich.model.enrichment import RECORD
from enrich.search.areas import area_label
from enrich.search.collation import loose_key
from enrich.search.documents import MACHINE_MADE, NO_SUBJECTS
from enrich.search.headings import BY_LABEL
from enrich.search.protocols import SearchableCatalog
from enrich.search.request import DIGITISED, OPEN_STACKS

_LABELS_KEPT = 100_000
_NAMES = {
    "facet": {
        "area": ("Region", "Area"),
        "year": ("Erscheinungsjahr", "Year"),
        "language": ("Sprache", "Language"),
        "subject_area": ("Fachgebiet", "Subject area"),
        "heading": ("Schlagwort", "Heading"),
        "source": ("Herkunft der Erschließung", "Source of the subjects"),
        "library": ("Bibliothek", "Library"),
        "copies": ("Zugang", "Access"),
    },
    "source": {
        RECORD: ("katalogisiert", "catalogued"),
        MACHINE_MADE: ("maschinell, im Datensatz", "machine-made, in the record"),
        NO_SUBJECTS: ("ohne Erschließung", "no subjects"),
        "concordance": ("aus einer Konkordanz", "from a concordance"),
        "pooling": ("von einer anderen Ausgabe", "from another edition"),
        "suggestion": ("maschinell vorgeschlagen", "suggested by machine"),
        "inference": ("maschinell gefolgert", "inferred"),
    },
    "copies": {OPEN_STACKS: ("Freihand", "Open stacks"), DIGITISED: ("Digitalisiert", "Digitised")},
}


class FacetLabels:
    """Names facets and their entries in one language."""

    def __init__(self, catalog: SearchableCatalog, language: str = "de") -> None:
        self._catalog, self._indexes = catalog, catalog.indexes
        self._language = language if language in LANGUAGES else "en"
        self._place = LANGUAGES.index(self._language)
        self._kept: dict[tuple[str, str, str], str] = self._indexes.kept.setdefault("labels", {})

    def facet(self, name: str) -> str:
        """The heading of a facet."""
        return _NAMES["facet"][name][self._place]

    def entry(self, facet: str, code: str) -> str:
        """Returns the label of a code, also of one that is not among the facet's entries."""
        key = (self._language, facet, code)
        label = self._kept.get(key)
        if label is None:
            if len(self._kept) >= _LABELS_KEPT:
                self._kept.clear()
            label = self._kept[key] = self._entry(facet, code) or code
        return label

    def areas_named(self, name: str, *, truncated: bool = False) -> list[str]:
        """Returns the codes of the areas of this name, among those that titles lie in."""
        kept = self._indexes.kept
        if "area names" not in kept:
            kept["area names"] = [
                (loose_key(each), code)
                for code in self._indexes.area_codes
                for labels in (area_labels(code), self._official_names(code))
                for label in labels.values()
                for each in {label, *label.split(", "), label.partition(" (")[0]}
            ]
        wanted = loose_key(name)
        fits: Callable[[str, str], bool] = str.startswith if truncated else str.__eq__
        return sorted({code for key, code in kept["area names"] if wanted and fits(key, wanted)})

    def _entry(self, facet: str, code: str) -> str | None:
        tables = self._indexes.tables
        names = tables.subject_area_names if facet == "subject_area" else _NAMES.get(facet, {})
        if code in names:
            return names[code][self._place]
        match facet:
            case "area":
                return area_label(code, self._area_name, self._language)
            case "year":
                return code.replace("-", "–")
            case "language":
                return _language_name(code, self._language)
            case "heading":
                return code[1:] if code.startswith(BY_LABEL) else self._heading(code)
            case "source":
                tree = self._catalog.trees.all().get(code)
                return tree.label if tree else None
            case "library":
                return tables.settings.libraries.get(code)
        return None

    def _official_names(self, code: str) -> dict[str, str]:
        term = self._catalog.authorities.term(AREAS, code)
        return term.labels if term else {}

    def _area_name(self, code: str) -> str:
        official = self._official_names(code)
        name = official.get(self._language) or area_labels(code)[self._language]
        return next(iter(official.values()), code) if name == code else name

    def _heading(self, concept: str) -> str | None:
        """As a title has it, since a concept without an authority record has no other name."""
        for authority in self._catalog.authorities.described(concept):
            if authority.label:
                return authority.label
        documents = self._indexes.titles
        # By key, so that the name does not depend on which titles were redone last.
        query = documents.having([concept], "heading")
        hits = documents.searcher.search(query, 3, False, "key", order=Order.Asc).hits
        for key in documents.searcher.fast_field_values("key", [address for _, address in hits]):
            for subject in self._catalog.enrichments.enrichment(int(key or 0)).subjects:
                if subject.concept == concept and subject.label:
                    return subject.label
        return None


def _language_name(code: str, language: str) -> str | None:
    from babel import Locale

    name: str | None = Locale(language).languages.get(_short_codes().get(code, code))
    return name


@cache
def _short_codes() -> dict[str, str]:
    """From `ger` to `de`."""
    from babel.core import get_global

    return {code: short.partition("_")[0] for code, short in get_global("language_aliases").items()}
