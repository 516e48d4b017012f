"""A title, a position, a concept or a term as N-Triples."""

from functools import lru_cache

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.identifiers import AREA, CATEGORY
from enrich.mapping.schema import PropertyTable
from enrich.model.authority import AREAS, CATEGORIES, Authority, RelationKind, Term
from enrich.model.decisions import Derivation
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject, TitleClass
from enrich.model.thesaurus import ISO_THES, TermDetails
from enrich.model.title import Kind
from enrich.model.tree import Position
from enrich.rdf.terms import (
    BIBO,
    CE,
    DC,
    DCT,
    GNDO,
    RDF,
    RDFS,
    SKOS,
    TRUE,
    TYPE,
    XSD,
    Uris,
    integer,
    literal,
    segment,
    statements,
    url_or_literal,
)

LANGUAGES = "http://id.loc.gov/vocabulary/iso639-2/"
_TERMS_REMEMBERED = 4096

GND_TYPES: dict[Kind, str] = {
    "subject": "SubjectHeading",
    "place": "PlaceOrGeographicName",
    "person": "Person",
    "body": "CorporateBody",
    "event": "ConferenceOrEvent",
    "work": "Work",
}
GND_RELATIONS: dict[RelationKind, str] = {
    "broader": "broaderTermGeneral",
    "generic": "broaderTermGeneric",
    "instance": "broaderTermInstantial",
    "partitive": "broaderTermPartitive",
    "compound": "broaderTermWithMoreThanOneElement",
    "related": "relatedTerm",
}


class Triples:
    """Writes N-Triples, by mappings/properties.toml and a base URI."""

    def __init__(self, properties: PropertyTable, uris: Uris) -> None:
        self.uris = uris
        self._class_uris = properties.class_uris | {AREAS: AREA + "{}", CATEGORIES: CATEGORY + "{}"}
        self._predicates = {
            name: (_predicate(name, entry.predicate, properties.prefixes), entry.read)
            for name, entry in properties.properties.items()
            if entry.predicate
        }
        self.term_uri = lru_cache(_TERMS_REMEMBERED)(self._term_uri)

    def _term_uri(self, scheme: str, notation: str) -> str:
        if scheme in self._class_uris:
            return self._class_uris[scheme].replace("{}", segment(notation))
        return f"{self.uris.base}classes/{segment(scheme)}/{segment(notation)}"

    def class_object(self, entry: TitleClass) -> str | None:
        if entry.uri and (url := url_or_literal(entry.uri))[0] == "<":
            return url
        return f"<{self.term_uri(entry.scheme, entry.notation)}>" if entry.notation else None

    def title(self, title: EnrichedTitle) -> str:
        uris, enrichment = self.uris, title.enrichment
        uri = uris.title(title.id)
        pairs = self._described(title)
        for agent in enrichment.agents:
            role = "creator" if agent.creator else "contributor"
            if agent.concept:
                pairs.append(f"<{DCT}{role}> <{uris.concept(agent.concept)}>")
            if agent.label:
                pairs.append(f"<{DC}{role}> {literal(agent.label)}")
        derived: list[tuple[str | None, Derivation]] = []
        for placement in enrichment.placements:
            for placed in placement.placed:
                place = f"<{uris.position(placement.tree, placed.position)}>"
                pairs.append(f"<{CE}position> {place}")
                if placed.derivation:
                    derived.append((place, placed.derivation))
        for subject in enrichment.subjects:
            if subject.concept:
                pairs.append(f"<{DCT}subject> <{uris.concept(subject.concept)}>")
            if subject.label and (subject.source == RECORD or not subject.concept):
                pairs.append(f"<{DC}subject> {literal(subject.label)}")
        for entry in enrichment.classes:
            if target := self.class_object(entry):
                pairs.append(f"<{DCT}subject> {target}")
        given: list[Subject | TitleClass] = [*enrichment.subjects, *enrichment.classes]
        confirmed: list[tuple[str, str]] = []
        for each in given:
            if each.position and each.assignment:
                assignment = uris.assignment(each.source, each.position, each.assignment)
                pairs.append(f"<{CE}transferred> <{assignment}>")
                if isinstance(each, Subject) and each.confirmed_by:
                    confirmed.append((assignment, each.confirmed_by))
            elif each.derivation:
                derived.append((self._object(each), each.derivation))
        for code, how in enrichment.inferred_areas:
            pairs.append(f"<{CE}inferredArea> <{AREA}{code}>")
            derived.append((f"<{AREA}{code}>", how))
        pairs += [f"<{CE}area> <{AREA}{code}>" for code in enrichment.areas]
        parts = ""
        for number, (target, how) in enumerate(derived, 1):
            pairs.append(f"<{CE}derived> <{uri}#derived-{number}>")
            parts += statements(f"<{uri}#derived-{number}>", _derivation(target, how))
        for number, (assignment, words) in enumerate(confirmed, 1):
            node = f"<{uri}#confirmation-{number}>"
            pairs.append(f"<{CE}confirmation> {node}")
            said = [f"<{CE}assignment> <{assignment}>", f"<{CE}confirmedBy> {literal(words)}"]
            parts += statements(node, said)
        for number, places in enumerate(enrichment.chains, 1):
            node = f"<{uri}#chain-{number}>"
            if links := self._chain([enrichment.subjects[place] for place in places]):
                pairs.append(f"<{CE}chain> {node}")
                parts += statements(node, links)
        return statements(f"<{uri}>", list(dict.fromkeys(pairs))) + parts

    def _object(self, given: Subject | TitleClass) -> str | None:
        if isinstance(given, TitleClass):
            return self.class_object(given)
        return f"<{self.uris.concept(given.concept)}>" if given.concept else None

    def _described(self, title: EnrichedTitle) -> list[str]:
        description, predicates = title.description, self._predicates
        pairs = [f"{TYPE} <{BIBO}Document>", f"<{DCT}identifier> {literal(description.id)}"]
        if (text := title.title) and "title" in predicates:
            pairs.append(f"{predicates['title'][0]} {literal(text)}")
        if description.year and "year" in predicates:
            # An integer, as `?year < 1800` compares no xsd:gYear.
            pairs.append(f'{predicates["year"][0]} "{description.year}"^^<{XSD}integer>')
        if (parent := title.enrichment.parent) and "parent" in predicates:
            pairs.append(f"{predicates['parent'][0]} <{self.uris.title(parent)}>")
        for name, values in description.values.items():
            if name in predicates:
                predicate, read = predicates[name]
                for value in values:
                    if read == "language":
                        pairs.append(f"{predicate} <{LANGUAGES}{value}>")
                    elif read == "url":
                        pairs.append(f"{predicate} {url_or_literal(value)}")
                    else:
                        pairs.append(f"{predicate} {literal(value)}")
        for copy in description.copies:
            if copy.mark:
                pairs.append(f"<{CE}shelfMark> {literal(copy.mark)}")
        return pairs

    def _chain(self, subjects: list[Subject]) -> list[str]:
        members = [
            f"<{self.uris.concept(each.concept)}>" if each.concept else literal(each.label or "")
            for each in subjects
            if each.concept or each.label
        ]
        return [f"<{RDF}_{place}> {member}" for place, member in enumerate(members, 1)]

    def tree(self, name: str, label: str | None) -> str:
        pairs = [f"{TYPE} <{SKOS}ConceptScheme>", f"<{DCT}identifier> {literal(name)}"]
        pairs.append(f"<{DCT}title> {literal(label or name)}")
        return statements(f"<{self.uris.tree(name)}>", pairs)

    def position(self, tree: str, position: Position, depth: int) -> str:
        """A position's triples. A non-descriptor has none: it is a label of its descriptors."""
        if position.term and not position.term.descriptor:
            return ""
        uris = self.uris
        scheme = f"<{uris.tree(tree)}>"
        pairs = [f"{TYPE} <{SKOS}Concept>", f"<{SKOS}inScheme> {scheme}"]
        pairs += [f"<{DCT}identifier> {literal(position.id)}", f"<{CE}depth> {integer(depth)}"]
        if position.parent is None:
            pairs.append(f"<{SKOS}topConceptOf> {scheme}")
        for parent in position.parents:
            pairs.append(f"<{SKOS}broader> <{uris.position(tree, parent)}>")
        texts = [("notation", position.notation)]
        if position.term:
            pairs += self._as_descriptor(tree, position, position.term)
        else:
            texts.append(("prefLabel", position.label))
        texts += [("altLabel", label) for label in position.other_labels]
        texts += [("note", note) for note in position.notes]
        pairs += [f"<{SKOS}{name}> {literal(text)}" for name, text in texts if text]
        if position.uri:
            pairs.append(f"<{SKOS}exactMatch> {url_or_literal(position.uri)}")
        return statements(f"<{uris.position(tree, position.id)}>", pairs)

    def _as_descriptor(self, tree: str, position: Position, term: TermDetails) -> list[str]:
        texts = [("prefLabel", position.label or position.id, term.language)]
        texts += [(each.kind, each.value, each.language) for each in (*term.labels, *term.notes)]
        pairs = [
            f"<{SKOS}{name}> {literal(text)}{'@' + language if language else ''}"
            for name, text, language in texts
        ]
        for predicate, others in (
            (SKOS + "related", term.related),
            (ISO_THES + "broaderGeneric", term.generic),
            (ISO_THES + "broaderPartitive", term.partitive),
        ):
            pairs += [f"<{predicate}> <{self.uris.position(tree, other)}>" for other in others]
        return pairs

    def assignment(
        self, given: Subject | TitleClass, *, blocked: bool, candidate: bool, part: bool = False
    ) -> str:
        """The triples that a position has a heading or class, to which rules and titles refer."""
        assert given.position and given.assignment
        position = f"<{self.uris.position(given.source, given.position)}>"
        pairs = [f"<{CE}{'headingOf' if isinstance(given, Subject) else 'classOf'}> {position}"]
        if target := self._object(given):
            pairs.append(f"<{CE}concept> {target}")
        elif given.label:
            pairs.append(f"<{RDFS}label> {literal(given.label)}")
        pairs += [f"<{CE}blocked> {TRUE}"] * blocked + [f"<{CE}candidate> {TRUE}"] * candidate
        pairs += [f"<{CE}part> {TRUE}"] * part + [f"<{CE}machineMade> {TRUE}"] * given.machine_made
        uri = self.uris.assignment(given.source, given.position, given.assignment)
        return statements(f"<{uri}>", pairs)

    def concept(self, authority: Authority, relations: list[tuple[RelationKind, str]]) -> str:
        pairs = []
        if authority.kind in GND_TYPES:
            pairs.append(f"{TYPE} <{GNDO}{GND_TYPES[authority.kind]}>")
        if authority.gnd:
            pairs.append(f"<{GNDO}gndIdentifier> {literal(authority.gnd)}")
        if authority.label:
            pairs.append(f"<{GNDO}preferredName> {literal(authority.label)}")
            pairs.append(f"<{SKOS}prefLabel> {literal(authority.label)}")
        pairs += [f"<{GNDO}variantName> {literal(name)}" for name in authority.variants]
        pairs += [f"<{GNDO}geographicAreaCode> <{AREA}{code}>" for code in authority.areas]
        for code in authority.categories:
            pairs.append(f"<{GNDO}gndSubjectCategory> <{self.term_uri(CATEGORIES, code)}>")
        for kind, target in relations:
            pairs.append(f"<{GNDO}{GND_RELATIONS[kind]}> <{self.uris.concept(target)}>")
        return statements(f"<{self.uris.concept(authority.id)}>", pairs)

    def term(self, term: Term) -> str:
        pairs = [f"<{CE}scheme> {literal(term.scheme)}"]
        pairs.append(f"<{SKOS}notation> {literal(term.notation)}")
        for language, label in term.labels.items():
            pairs.append(f"<{SKOS}prefLabel> {literal(label)}@{language}")
        if term.broader:
            pairs.append(f"<{SKOS}broader> <{self.term_uri(term.scheme, term.broader)}>")
        return statements(f"<{self.term_uri(term.scheme, term.notation)}>", pairs)


def _derivation(target: str | None, how: Derivation) -> list[str]:
    pairs = [f"<{CE}method> {literal(how.method)}", f"<{CE}evidence> {literal(how.evidence)}"]
    if target:
        pairs.append(f"<{CE}concept> {target}")
    if how.confidence is not None:
        pairs.append(f'<{CE}confidence> "{how.confidence:.3f}"^^<{XSD}decimal>')
    return pairs


@lru_cache(maxsize=4)
def triples_for(config: Config, base_uri: str) -> Triples:
    return Triples(config.toml("mappings/properties.toml", PropertyTable), Uris(base_uri))


def _predicate(name: str, written: str, prefixes: dict[str, str]) -> str:
    prefix, _, rest = written.partition(":")
    term = url_or_literal(prefixes[prefix] + rest if prefix in prefixes else written)
    if term[0] != "<":
        raise ConfigError(
            f'mappings/properties.toml: the predicate "{written}" of {name} is no URL, '
            "and its prefix is not under [prefixes]"
        )
    return term
