"""What a statement in the GND ontology or SKOS means to us, whichever syntax it came in."""

import re
from urllib.parse import unquote

from enrich.identifiers import gnd_number, with_agency
from enrich.mapping.authority_fields import area_codes
from enrich.mapping.field_values import plain_text
from enrich.mapping.triples import GND_RELATIONS, GND_TYPES
from enrich.model.authority import (
    AREAS,
    CATEGORIES,
    PARTIAL_RDF,
    WHOLE_RDF,
    Authority,
    Relation,
    Term,
)
from enrich.model.title import Kind, Reference

_KINDS: dict[str, Kind] = {name: kind for kind, name in GND_TYPES.items()} | {"Family": "person"}
_SUBTYPES: dict[str, Kind] = {
    "DifferentiatedPerson": "person",
    "UndifferentiatedPerson": "person",
    "SubjectHeadingSensoStricto": "subject",
    "TerritorialCorporateBodyOrAdministrativeUnit": "place",
}
_RELATIONS = {name: kind for kind, name in GND_RELATIONS.items()}
_RELATIONS["broaderTerm"] = "broader"
_TERM_URI = re.compile(
    r"https?://(?:d-nb\.info/standards/vocab/gnd/(geographic-area-code|gnd-sc)#"
    r"|uri\.gbv\.de/terminology/(bk)/)([^/#]+)"
)
_SCHEMES = {"geographic-area-code": AREAS, "gnd-sc": CATEGORIES}
_LANGUAGE = re.compile(r"[a-z]{2,3}")
_YEAR_OF_DATE = re.compile(r"([-v])?0*([1-9][0-9]{0,3})(?:-|$)")
_DDC = re.compile(r"dewey\.info/class/([^/]+)")


def entry_for(uri: str) -> Authority | Term | None:
    """An empty entry for the URI of a GND concept, an area, a subject category or a BK class."""
    if "/gnd/" in uri and (gnd := gnd_number(uri)):
        return Authority(gnd, PARTIAL_RDF)
    if match := _TERM_URI.fullmatch(uri):
        scheme, notation = match[2] or _SCHEMES[match[1]], unquote(match[3])
        if area_codes(notation) == [notation] if scheme == AREAS else notation[0].isdigit():
            return Term(scheme, notation)
    return None


def add_authority_statement(authority: Authority, name: str, value: str) -> None:
    """Adds one statement to an authority; `name` is its property without the namespace."""
    if name.startswith(("preferredName", "variantName")):
        if "Entity" in name or not (text := plain_text(value)):
            return
        authority.kind = _KINDS.get(name.partition("ForThe")[2], authority.kind)
        if name[0] == "p" and authority.label is None:
            authority.label = text
        else:
            authority.variants.append(text)
    elif name == "type":
        authority.origin = WHOLE_RDF
        local = value.rpartition("#")[2]
        authority.kind = authority.kind or _KINDS.get(local) or _SUBTYPES.get(local)
    elif name in ("dateOfBirth", "dateOfDeath") and (date := _YEAR_OF_DATE.match(value.strip())):
        year = f"v{date[2]}" if date[1] else date[2]
        authority.add_dates(f"{year}-" if name == "dateOfBirth" else f"-{year}")
    elif name == "definition":
        authority.definition = plain_text(value) or authority.definition
    elif name == "biographicalOrHistoricalInformation":
        authority.definition = authority.definition or plain_text(value) or None
    elif name == "geographicAreaCode":
        authority.areas += area_codes(value.rpartition("#")[2])
    elif name == "gndSubjectCategory":
        authority.categories.append(unquote(value.rpartition("#")[2]))
    elif name == "oldAuthorityNumber":
        authority.links.append(value.strip())
    elif name.startswith("relatedDdc") and (ddc := _DDC.search(value)):
        authority.ddc.append(f"T{ddc[1]}" if "--" in ddc[1] else ddc[1])
    elif name in ("deprecatedUri", "canonicalUri") or name in _RELATIONS:
        _add_link(authority, name, gnd_number(value))


def _add_link(authority: Authority, name: str, gnd: str | None) -> None:
    if gnd is None or gnd == authority.id:
        return
    if name == "deprecatedUri":
        authority.links.append(with_agency("DE-588", gnd))
    elif name == "canonicalUri":
        authority.redirect = Reference(gnd=gnd)
    else:
        authority.relations.append(Relation(_RELATIONS[name], Reference(gnd=gnd)))


def add_term_statement(term: Term, name: str, value: str, language: str | None = None) -> None:
    """Adds a label or a broader term to a vocabulary's term."""
    if name == "prefLabel":
        code = _LANGUAGE.match(language or "")
        term.labels.setdefault(code[0] if code else "de", plain_text(value))
    elif name == "broader" and isinstance(broader := entry_for(value), Term):
        term.broader = broader.notation
