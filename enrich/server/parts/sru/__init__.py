"""/sru: searchRetrieve, scan and explain, for other catalogs."""

from collections.abc import Callable

from flask import Blueprint, Response, request

from enrich.errors import CatalogError, QueryError
from enrich.limits import Limit
from enrich.search.cql import parse_cql, parse_scan_clause, sort_order
from enrich.server.context import current_catalog, site_settings
from enrich.server.parts.sru.diagnostics import Diagnostic, diagnostic_for
from enrich.server.parts.sru.explain import ZEEREX, explanation
from enrich.server.parts.sru.responses import VERSIONS, SruResponse, add
from enrich.server.parts.sru.schemas import SCHEMAS, RecordSchema

SRU_RECORDS = Limit("ENRICH_MAX_SRU_RECORDS", 100, "Records or terms in one SRU answer")

_DEFAULT_VERSION = "1.2"
_DEFAULT_RECORDS, _DEFAULT_TERMS = 10, 20
_MOST_DIGITS = 12
_ALWAYS = ("operation", "version", "recordPacking", "recordXMLEscaping", "httpAccept")
_PARAMETERS = {
    "searchRetrieve": (
        *("query", "queryType", "startRecord", "maximumRecords", "recordSchema"),
        *("sortKeys", "resultSetTTL"),
    ),
    "scan": ("scanClause", "responsePosition", "maximumTerms"),
}

blueprint = Blueprint("sru", __name__)


@blueprint.route("/sru", methods=["GET", "POST"])
def sru() -> Response:
    """Answers an SRU request. A fault is a diagnostic inside HTTP 200, as clients expect."""
    values = request.values
    implied = "searchRetrieve" if "query" in values else "scan" if "scanClause" in values else ""
    operation = values.get("operation") or implied or "explain"
    version = values.get("version") or _DEFAULT_VERSION
    kind = operation if operation in _OPERATIONS else "explain"
    answered_in = version if version in VERSIONS else _DEFAULT_VERSION
    answer = SruResponse(kind, answered_in)
    try:
        _check(operation, version)
        _OPERATIONS[kind](answer)
    except (Diagnostic, QueryError, CatalogError) as error:
        if kind == "searchRetrieve" and len(answer.root) == 1:
            add(answer.root, "numberOfRecords", 0)
        answer.add_diagnostics([diagnostic_for(error)])
    headers = {"Access-Control-Allow-Origin": "*"}
    return Response(answer.as_bytes(), headers=headers, content_type="text/xml; charset=utf-8")


def _check(operation: str, version: str) -> None:
    if version not in VERSIONS:
        raise Diagnostic(5, VERSIONS[-1])
    if operation not in _OPERATIONS:
        raise Diagnostic(4, operation)
    for name, value in request.values.items() if operation in _PARAMETERS else ():
        if value and name not in (*_ALWAYS, *_PARAMETERS[operation]) and not name.startswith("x-"):
            raise Diagnostic(8, name)


def _required(name: str) -> str:
    if not request.values.get(name, "").strip():
        raise Diagnostic(7, name)
    return request.values[name]


def _number(name: str, default: int, least: int) -> int:
    text = request.values.get(name, "").strip() or str(default)
    if not text.isdecimal() or len(text) > _MOST_DIGITS or int(text) < least:
        raise Diagnostic(6, name)
    return int(text)


def _packing() -> str:
    values = request.values
    packing = values.get("recordXMLEscaping") or values.get("recordPacking") or "xml"
    # In 2.0, recordPacking means something else.
    if packing in ("packed", "unpacked"):
        return "xml"
    if packing not in ("xml", "string"):
        raise Diagnostic(71, packing)
    return packing


def _schema() -> RecordSchema:
    name = request.values.get("recordSchema") or SCHEMAS[0].name
    for schema in SCHEMAS:
        if name.lower() in (schema.name, schema.identifier, *schema.other_names):
            return schema
    raise Diagnostic(66, name)


def _search_retrieve(answer: SruResponse) -> None:
    if request.values.get("queryType", "cql") != "cql":
        raise Diagnostic(6, "queryType")
    condition, order = parse_cql(_required("query"))
    if sort_keys := request.values.get("sortKeys", "").split():
        if sort_keys[1:]:
            raise Diagnostic(84, "1")
        path, _, ascending, *_ = [*sort_keys[0].split(","), "", ""]
        order = sort_order(path, ascending == "0")
    schema, packing, first = _schema(), _packing(), _number("startRecord", 1, 1)
    limit = min(_number("maximumRecords", _DEFAULT_RECORDS, 0), SRU_RECORDS.value)
    catalog = current_catalog()
    found = catalog.search(condition, sort=order, offset=first - 1, limit=limit, facets=())
    add(answer.root, "numberOfRecords", found.total)
    if limit and first > max(found.total, 1):
        raise Diagnostic(61, str(first))
    if found.hits:
        records, write = add(answer.root, "records"), schema.writer(catalog)
        for position, hit in enumerate(found.hits, first):
            record = answer.add_record(records, schema.identifier, write(hit), packing)
            add(record, "recordPosition", position)
        if first + len(found.hits) <= found.total:
            add(answer.root, "nextRecordPosition", first + len(found.hits))


def _scan(answer: SruResponse) -> None:
    index, start = parse_scan_clause(_required("scanClause"))
    asked = _number("maximumTerms", _DEFAULT_TERMS, 1)
    position, limit = _number("responsePosition", 1, 0), min(asked, SRU_RECORDS.value)
    if position > asked + 1:
        raise Diagnostic(120, str(position))
    # One more is fetched, as both position 0 and the highest leave out the term itself.
    before = min(max(position - 1, 0), limit)
    page = current_catalog().browse(index, start, limit=limit + 1, before=before)
    skipped = int(position == 0 and [entry.text for entry in page.entries[:1]] == [start])
    entries = page.entries[: page.place] if position > limit else page.entries[skipped:][:limit]
    if not entries:
        return
    terms = add(answer.root, "terms")
    for entry in entries:
        term = add(terms, "term")
        add(term, "value", entry.text)
        add(term, "numberOfRecords", entry.count)
        add(term, "displayTerm", entry.text)


def _explain(answer: SruResponse) -> None:
    name, version = site_settings().name or "catalog-enrich", answer.root[0].text or ""
    record = explanation(request.base_url, name, version, _DEFAULT_RECORDS, SRU_RECORDS.value)
    answer.add_record(answer.root, ZEEREX, record, _packing())


_OPERATIONS: dict[str, Callable[[SruResponse], None]] = {
    "searchRetrieve": _search_retrieve,
    "scan": _scan,
    "explain": _explain,
}
