"""The ZeeRex record by which the server describes itself."""

from urllib.parse import urlsplit

from lxml import etree

from enrich.search.cql import (
    CONTEXT_SETS,
    INDEXES,
    OWN_SET,
    SORT_KEYS,
    string_index,
)
from enrich.server.parts.sru.responses import Element, add
from enrich.server.parts.sru.schemas import SCHEMAS

ZEEREX = "http://explain.z3950.org/dtd/2.0/"


def explanation(url: str, name: str, version: str, default_records: int, most: int) -> Element:
    root = etree.Element(f"{{{ZEEREX}}}explain", nsmap={None: ZEEREX})
    address = urlsplit(url)
    server = add(root, "serverInfo", protocol="SRU", version=version, transport=address.scheme)
    add(server, "host", address.hostname)
    add(server, "port", address.port or (443 if address.scheme == "https" else 80))
    add(server, "database", address.path.lstrip("/"))
    database = add(root, "databaseInfo")
    add(database, "title", name, primary="true")
    add(database, "description", "Titles with their catalogued and transferred subjects")
    _add_indexes(add(root, "indexInfo"))
    schemas = add(root, "schemaInfo")
    for schema in SCHEMAS:
        entry = add(
            schemas, "schema", name=schema.name, identifier=schema.identifier, retrieve="true"
        )
        add(entry, "title", schema.title)
    config = add(root, "configInfo")
    add(config, "default", default_records, type="numberOfRecords")
    add(config, "default", SCHEMAS[0].name, type="retrieveSchema")
    add(config, "default", OWN_SET, type="contextSet")
    add(config, "setting", most, type="maximumRecords")
    return root


def _add_indexes(parent: Element) -> None:
    for prefix, identifier in CONTEXT_SETS.items():
        add(parent, "set", name=prefix, identifier=identifier)
    for prefix, names in INDEXES.items():
        for name, key in names.items():
            scans, sorts = string_index(key) is not None, key in SORT_KEYS
            index = add(
                parent, "index", search="true", scan=str(scans).lower(), sort=str(sorts).lower()
            )
            add(index, "title", key)
            add(add(index, "map"), "name", name, set=prefix)
