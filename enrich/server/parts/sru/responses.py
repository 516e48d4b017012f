"""The XML of SRU's answers, in versions 1.1, 1.2 and 2.0."""

from collections.abc import Iterable

from lxml import etree

from enrich.server.parts.sru.diagnostics import Diagnostic
from enrich.text import xml_text

Element = etree._Element

VERSIONS = ("1.1", "1.2", "2.0")
_OASIS = "http://docs.oasis-open.org/ns/search-ws/"


def add(parent: Element, name: str, text: object = None, /, **attributes: str) -> Element:
    """Adds a child element, in its parent's namespace unless the name has one."""
    tag = name if name[0] == "{" else f"{{{etree.QName(parent).namespace}}}{name}"
    child = etree.SubElement(parent, tag, {k: xml_text(v) for k, v in attributes.items()})
    if text is not None:
        child.text = xml_text(str(text))
    return child


class SruResponse:
    """The XML response to one operation."""

    def __init__(self, operation: str, version: str) -> None:
        self._is_2 = version == "2.0"
        namespace = "http://www.loc.gov/zing/srw/"
        if self._is_2:
            namespace = _OASIS + ("scan" if operation == "scan" else "sruResponse")
        self.root = etree.Element(f"{{{namespace}}}{operation}Response", nsmap={"zs": namespace})
        add(self.root, "version", version)

    def add_record(self, parent: Element, schema: str, data: Element, packing: str) -> Element:
        record = add(parent, "record")
        add(record, "recordSchema", schema)
        add(record, "recordXMLEscaping" if self._is_2 else "recordPacking", packing)
        if packing == "string":
            add(record, "recordData", etree.tostring(data, encoding="unicode"))
        else:
            add(record, "recordData").append(data)
        return record

    def add_diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        namespace = (
            _OASIS + "diagnostic" if self._is_2 else "http://www.loc.gov/zing/srw/diagnostic/"
        )
        parent = add(self.root, "diagnostics")
        for each in diagnostics:
            element = etree.SubElement(
                parent, f"{{{namespace}}}diagnostic", nsmap={"diag": namespace}
            )
            for name in ("uri", "details", "message"):
                add(element, name, getattr(each, name))

    def as_bytes(self) -> bytes:
        # Not indented: yaz-client 5.34 fails on white space between the terms of a scan.
        return etree.tostring(self.root, encoding="UTF-8", xml_declaration=True)
