"""From an authority or class record to an Authority or Term, by one format's table."""

import re

from enrich.errors import RecordError
from enrich.identifiers import GND_AGENCIES, K10PLUS, gnd_number, split_agency, with_agency
from enrich.mapping.dialects.base import Dialect
from enrich.mapping.field_values import plain_text
from enrich.mapping.schema import FormatTable, NameRule
from enrich.mapping.selectors import FieldRules
from enrich.model.authority import Authority, Relation, RelationKind, Term
from enrich.model.title import Reference
from enrich.records.model import Field

_AREA_CODE = re.compile(r"\b(?:X[A-Z](?:-[A-Z0-9]+)*|ZZ|NTHH)\b")
_FORMER_FILES = {"gnd": "DE-588", "pnd": "DE-588a", "gkd": "DE-588b", "swd": "DE-588c"}
_SOURCE_OF_VARIANT = re.compile(r"\s+\*.*")


def area_codes(text: str) -> list[str]:
    """The geographic area codes in a text."""
    return _AREA_CODE.findall(text.upper())


class AuthorityMapping:
    """Maps the authority and class records of one format."""

    def __init__(self, family: str, table: FormatTable, scheme_names: dict[str, str]) -> None:
        self._family = family
        self._scheme_names = scheme_names
        self._relation_codes = table.authority.relation_codes
        self.plan: FieldRules[tuple[str, NameRule | None]] = FieldRules(family)
        self.class_plan: FieldRules[str] = FieldRules(family)
        for field in table.id:
            self.plan.add(field, ("id", None))
            self.class_plan.add(field, "id")
        for name in ("gnd", "numbers", "areas", "categories", "ddc", "redirect", "definition"):
            for field in getattr(table.authority, name):
                self.plan.add(field, (name, None))
        for name in ("names", "variants", "relations"):
            for rule in getattr(table.authority, name):
                for field in rule.fields:
                    self.plan.add(field, (name, rule))
        for name in ("scheme", "notation", "label", "broader"):
            for field in getattr(table.class_record, name):
                self.class_plan.add(field, name)

    def authority(self, dialect: Dialect) -> Authority:
        agency = dialect.agency()
        found = Authority("", f"{self._family}:{agency}", deleted=dialect.is_deleted())
        own, gnd = dialect.record.header_id, None
        found.oai_id = own if own and ":" in own else None
        for field, selector, (name, rule) in self.plan.apply(dialect.fields):
            if rule is not None:
                self._add_name(found, name, rule, dialect, field)
                continue
            for value in map(plain_text, selector.values(field)):
                if name == "id":
                    own = value
                elif name == "gnd":
                    gnd = gnd or _number_in_gnd_field(value)
                elif name == "redirect":
                    found.redirect = _redirect(found.redirect, dialect.link(value), agency)
                elif name == "numbers":
                    found.links += _other_number(value)
                elif name == "definition":
                    found.definition = found.definition or value
                elif name == "areas":
                    found.areas += area_codes(value)
                else:
                    getattr(found, name).extend(part.strip() for part in value.split(";") if part)
        if not gnd and not own:
            raise RecordError("an authority record with no number")
        if own:
            found.links.append(with_agency(agency, own.upper()))
        found.id = gnd or f"local:{found.links[-1]}"
        if found.kind == "person":
            found.dates = dialect.life_dates()
        found.join(found)
        return found

    def term(self, dialect: Dialect) -> Term | None:
        """Maps a class record; None if it does not say which scheme it is from."""
        values: dict[str, list[str]] = {}
        for field, selector, name in self.class_plan.apply(dialect.fields):
            values.setdefault(name, []).extend(map(dialect.text, selector.values(field)))
        if not values.get("scheme") or not values.get("notation"):
            return None
        scheme = values["scheme"][0].lower()
        label = " ; ".join(values.get("label", []))
        return Term(
            self._scheme_names.get(scheme, scheme),
            values["notation"][0],
            {"de": label} if label else {},
            next(iter(values.get("id", [])), None) if dialect.agency() == K10PLUS else None,
            next(reversed(values.get("broader", [])), None),
        )

    def _add_name(
        self, found: Authority, role: str, rule: NameRule, dialect: Dialect, field: Field
    ) -> None:
        kind = (rule.relation or self._relation(field)) if role == "relations" else None
        reference = dialect.name(field, rule.kind) if kind or role != "relations" else None
        if reference is None:
            return
        if kind == "compound" and reference.label and not (reference.gnd or reference.links):
            parts = reference.label.split(" / ")
            found.relations += (Relation(kind, Reference(part.strip())) for part in parts)
        elif kind:
            found.relations.append(Relation(kind, reference))
        elif reference.label and role == "variants":
            found.variants.append(_SOURCE_OF_VARIANT.sub("", reference.label))
        elif reference.label and found.label is None:
            found.label, found.kind = reference.label, reference.kind
        elif reference.label and self._family == "mab":
            found.label = f"{found.label} / {reference.label}"  # subheadings, 801 to 805

    def _relation(self, field: Field) -> RelationKind | None:
        # MARC before 2016 has the code in `$94:`.
        codes = (value.removeprefix("4:") for code, value in field.subfields if code in "49")
        return next(filter(None, map(self._relation_codes.get, codes)), None)


def _number_in_gnd_field(value: str) -> str | None:
    agency, number = split_agency(value)
    return gnd_number(number) if agency in ("", *GND_AGENCIES) else None


def _other_number(value: str) -> list[str]:
    """A former number or another catalog's, as `(DE-588c)…`, `swd …` or a former URI."""
    source, _, number = value.partition(" ")
    if source in _FORMER_FILES and number:
        return [with_agency(_FORMER_FILES[source], number.upper())]
    if "d-nb.info/gnd/" in value and (gnd := gnd_number(value)):
        return [with_agency("DE-588", gnd)]
    agency, number = split_agency(value)
    return [with_agency(agency, number.upper())] if agency and number else []


def _redirect(known: Reference | None, value: str, agency: str) -> Reference:
    if known and known.gnd:
        return known
    named, number = split_agency(value)
    if named in GND_AGENCIES or "d-nb.info/gnd/" in value:
        return Reference(gnd=gnd_number(number))
    return Reference(links=(*(known.links if known else ()), with_agency(named or agency, number)))
