"""Small catalogs of invented titles."""

from enrich.catalog import Catalog
from enrich.catalog.proposals import ProposalTable
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run

SHELF = "notation;label;gnd\nA;Recht;4048737-4\nA 1;Erbrecht;4015152-9\nA 2;Strafrecht;\nB;Natur;\n"
HEIDELBERG = """@prefix g: <https://d-nb.info/standards/elementset/gnd#> .
@prefix a: <https://d-nb.info/standards/vocab/gnd/geographic-area-code#> .
<https://d-nb.info/gnd/4023996-2> a g:PlaceOrGeographicName ;
  g:preferredNameForThePlaceOrGeographicName "Heidelberg" ; g:geographicAreaCode a:XA-DE-BW .
"""


def record(id, title=None, *, by=None, gnd=(), bk=(), rvk=(), ddc=(), mark=None, more=()):
    lines = ["002@ $0Aau", f"003@ $0{id}", f"021A $a{title or 'Buch ' + id}", *more]
    lines += ["028A $a{}$d{}".format(*by.split(", "))] if by else []
    lines += [f"044K $7gnd/{number}" for number in gnd]
    for tag, notations in (("045Q/01", bk), ("045R", rvk), ("045F", ddc)):
        lines += [f"{tag} $a{notation}" for notation in notations]
    lines += ["101@ $a1", f"209A/01 $a{mark}$x00"] if mark else []
    return "\n".join(lines) + "\n\n"


def load(folder, records=(), files=None, trees=None):
    """`files` and `trees` hold texts: by the file's name, and by PROFILE:NAME."""
    paths, tree_files = [], []
    texts = ({"titles.pp": "".join(records)} if records else {}) | (files or {})
    for name, text in texts.items():
        paths.append(folder / name)
        paths[-1].write_text(text, encoding="utf-8")
    for key, text in (trees or {}).items():
        profile, name = key.split(":")
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
        tree_files.append(TreeFile(profile, folder / f"{name}.txt", name))
    run(folder / "catalog", paths, tree_files, workers=1)
    return folder / "catalog"


def derived(catalog):
    """What is on each title that has anything derived."""
    with Catalog(catalog) as opened:
        found = {t.id: {name for _, name, _ in t.derivations()} for t in opened.titles()}
    return {id: names for id, names in found.items() if names}


def waiting(catalog):
    with Catalog(catalog) as opened:
        return {(p.title, p.key) for p in ProposalTable(opened.connection).open(applied=False)}


def shown(catalog, id):
    with Catalog(catalog) as opened:
        return opened.title(id).as_json()
