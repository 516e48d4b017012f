"""A strict model of a library system that takes PICA Patch. It uses none of the product's code."""

import re

LINE = re.compile(r"([ +-]) (\d{3}[A-Z@])(?:/(?!00)(\d\d))? ((?:\$[0-9A-Za-z](?:[^$]|\$\$)+)+)")


def subfields(content):
    return re.findall(r"\$([0-9A-Za-z])((?:[^$]|\$\$)*)", content)


def parsed(patch):
    lines = [LINE.fullmatch(line) for line in patch.split("\n")]
    assert all(lines), patch
    return [(line[1], (line[2], line[3] or "", line[4])) for line in lines]


class UnionCatalog:
    """Holds each title's fields as tag, occurrence and content."""

    def __init__(self):
        self.records = {}

    def add(self, ppn, *lines):
        fields = parsed("\n".join(f"  {line}" for line in (f"003@ $0{ppn}", *lines)))
        self.records[ppn] = [field for _, field in fields]

    def apply(self, data):
        text = data.decode()
        assert not text or text.endswith("\n\n")
        for patch in text.split("\n\n")[:-1]:
            self._apply(parsed(patch))

    def marked(self, ppn):
        return [field for field in self.records[ppn] if "$A" in field[2]]

    def dump(self, ppns, expand=False):
        """As a download gives them, with or without the names of the linked records."""
        lines = []
        for ppn in ppns:
            for tag, occurrence, content in sorted(self.records[ppn], key=lambda f: f[:2]):
                if expand:
                    content = re.sub(r"(\$9\w+)", r"\1$8Ein Name", content)
                lines.append(f"{tag}/{occurrence or '00'} {content}")
            lines.append("")
        return "\n".join([*lines, ""])

    def _apply(self, lines):
        order = [(*field[:2], " -+".index(sign)) for sign, field in lines]
        assert order == sorted(order), "a patch is sorted"
        assert len({field for _, field in lines}) == len(lines), "a field stands once"
        (sign, (tag, _, content)), *changes = lines
        assert (sign, tag) == (" ", "003@")
        assert changes, "a patch changes something"
        record = self.records[content[2:]]
        for sign, field in changes:
            codes = {code for code, _ in subfields(field[2])}
            assert "A" in codes, "only marked fields are changed"
            assert "9" not in codes or codes <= set("9Akv"), "a link is bare"
            assert (field in record) == (sign == "-"), (content, sign, field, record)
            if sign == "+" and field[0] == "044K":
                mark = subfields(field[2])[-1]
                beside = [other for other in record if other[:2] == field[:2]]
                assert all(subfields(other[2])[-1] == mark for other in beside), "a chain is ours"
            (record.remove if sign == "-" else record.append)(field)
