"""Three invented titles in every format, written without the product's writers."""

import io
import json

from enrich.errors import RecordError
from enrich.records import Source, parse, read_raw

TITLES = ["Grüße aus Köln", "Die Straße der Bäcker", "Übersicht für Gärtner"]
IDS = ["111111110", "222222221", "333333332"]
MAB_LEADER = "00000nM2.01200024      h"


def source(data, name="in", named=True):
    return Source(
        name, io.BytesIO(data.encode() if isinstance(data, str) else data).read, named=named
    )


def raws(data, **options):
    return list(read_raw(source(data), **options))


def records(data, **options):
    return [parse(raw) for raw in raws(data, **options)]


def title(record):
    field = next(f for f in record.fields if f.tag in ("021A", "4000", "331", "245"))
    return field.get("a") or field.content


def outcomes(data, **options):
    """For each record its title, or the error."""
    found = []
    for raw in raws(data, **options):
        try:
            record = parse(raw)
            found.append(title(record))
        except RecordError as error:
            found.append(error)
        except StopIteration:
            found.append(None)
    return found


def marc(fields, leader09=b"a"):
    directory = body = b""
    for tag, content in fields:
        directory += b"%s%04d%05d" % (tag, len(content) + 1, len(body))
        body += content + b"\x1e"
    base = 24 + len(directory) + 1
    leader = b"%05dnam %s22%05d   4500" % (base + len(body) + 1, leader09, base)
    return leader + directory + b"\x1e" + body + b"\x1d"


def datafield(tag, value, code="a", more=""):
    return f'<datafield tag="{tag}"{more}><subfield code="{code}">{value}</subfield></datafield>'


def tape(number, text):
    return MAB_LEADER.encode() + b"001 " + number.encode() + b"\x1e331 " + text + b"\x1e\x1d"


ALEPH = ' ind1="-" ind2="1"'
ONE = {
    "pica-normalized": lambda i, t: f"002@ \x1f0Aau\x1e003@ \x1f0{i}\x1e021A \x1fa{t}\x1e\n",
    "pica-binary": lambda i, t: f"002@ \x1f0Aau\x1e003@ \x1f0{i}\x1e021A \x1fa{t}\x1e\x1d",
    "pica-import": lambda i, t: f"\x1d\n\x1e002@ \x1f0Aau\n\x1e003@ \x1f0{i}\n\x1e021A \x1fa{t}\n",
    "pica-plain": lambda i, t: f"002@ $0Aau\n003@ $0{i}\n021A $a{t}\n\n",
    "pica-winibw": lambda i, t: (
        f"SET: S1 [3] TTL: 1   PPN: {i}   SEITE1 .\n\nEingabe: 0001:01-02-03\n"
        f"002@ ƒ0Aau\n003@ ƒ0{i}\n021A ƒa{t}\n\n"
    ),
    "pica-json": lambda i, t: (
        json.dumps(
            [["002@", None, "0", "Aau"], ["003@", "", "0", i], ["021A", "", "a", t]],
            ensure_ascii=False,
        )
        + "\n"
    ),
    "pica-xml": lambda i, t: (
        f"<record>{datafield('002@', 'Aau', '0')}{datafield('003@', i, '0')}\n"
        f"{datafield('021A', t)}</record>\n"
    ),
    "ppxml": lambda i, t: (
        '<record><global><tag id="002@" occ=""><subf id="0">Aau</subf></tag>\n'
        f'<tag id="003@" occ=""><subf id="0">{i}</subf></tag>'
        f'<tag id="021A" occ=""><subf id="a">{t}</subf></tag></global></record>\n'
    ),
    "pica3": lambda i, t: f"0100 {i}\n0500 Aau\n4000 {t}\n\n",
    "mab-tape": lambda i, t: tape(i, t.encode()).decode() + "\n",
    "mab-diskette": lambda i, t: f"### {MAB_LEADER}\n001 {i}\n331 {t}\n\n",
    "mabxml": lambda i, t: (
        f'<datensatz typ="h" status="n"><feld nr="001" ind=" ">{i}</feld>\n'
        f'<feld nr="331" ind=" ">{t}</feld></datensatz>\n'
    ),
    "aleph-xml": lambda i, t: (
        "<record><leader>00000nM2.01200024------h</leader>\n"
        f"{datafield('001', i, more=ALEPH)}{datafield('331', t, more=ALEPH)}</record>\n"
    ),
    "aleph-sequential": lambda i, t: (
        f"{i} LDR   L 00000nM2.01200024------h\n{i} 001   L $$a{i}\n{i} 331   L $$a{t}\n"
    ),
    "marc": lambda i, t: marc([(b"001", i.encode()), (b"245", b"10\x1fa" + t.encode())]).decode(),
    "marc-mrk": lambda i, t: f"=LDR  00000nam\\a2200000\\c\\4500\n=001  {i}\n=245  10$a{t}\n\n",
    "marc-json": lambda i, t: (
        json.dumps(
            {
                "leader": "00000nam a2200000 c 4500",
                "fields": [
                    {"001": i},
                    {"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": t}]}},
                ],
            },
            ensure_ascii=False,
        )
        + "\n"
    ),
    "marcxml": lambda i, t: (
        "<record><leader>00000nam#a2200000#c#4500</leader>\n"
        f'<controlfield tag="001">{i}</controlfield>{datafield("245", t)}</record>\n'
    ),
}
XML = ["pica-xml", "ppxml", "mabxml", "aleph-xml", "marcxml"]


def parts(format, titles=TITLES):
    return [ONE[format](number, text) for number, text in zip(IDS, titles, strict=True)]


def joined(format, pieces):
    return f"<collection>\n{''.join(pieces)}</collection>\n" if format in XML else "".join(pieces)


def sample(format, titles=TITLES):
    return joined(format, parts(format, titles))
