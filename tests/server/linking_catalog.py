"""A catalog with one linked branch and one that is still to be linked."""

from enrich.editing.accounts import add_account
from enrich.model.proposals import PositionProposals, Proposal
from tests.derive.made_up import SHELF, load, record

PASSWORD = "grüne Tinte 7"
MONASTERY, BUILDING, CASTLE, LAW = "4031189-2", "4073692-1", "4009104-1", "4048737-4"
NAMES = {
    MONASTERY: ("Kloster", "Gemeinschaft von Ordensleuten"),
    BUILDING: ("Kloster <Bauwerk>", "Die Gebäude eines Ordens"),
    CASTLE: ("Burg", ""),
    LAW: ("Recht", ""),
    "4015152-9": ("Erbrecht", ""),
}


def build(folder):
    gnd = "@prefix g: <https://d-nb.info/standards/elementset/gnd#> .\n" + "".join(
        f'<https://d-nb.info/gnd/{number}> a g:SubjectHeading ; g:definition "{definition}" ; '
        f'g:preferredNameForTheSubjectHeading "{name}" .\n'
        for number, (name, definition) in NAMES.items()
    )
    names = ["Frauenklöster", "<b>Alte</b> Klöster", "Burgen am Rhein", "Klosterbier", "Ruinen"]
    records = [record(f"b{at}", name, mark="B") for at, name in enumerate(names)]
    records += [record(f"a{at}", mark="A 2", gnd=[CASTLE]) for at in range(3)]
    records.append(record("law", "Das Erbe", mark="A 1"))
    tree = SHELF.replace("Natur", "Klöster und Burgen")
    path = load(folder, records, {"gnd.ttl": gnd}, {"generic:shelf": tree})
    add_account(path, "editor", PASSWORD)
    return path


def proposed():
    because = "The caption lists it"
    both = [
        Proposal("Kloster", "part", 0.6, False, because, MONASTERY),
        Proposal("Burg", "part", 0.97, True, because, CASTLE),
    ]
    inherited = [Proposal("Recht", "whole", 0.5, False, because, LAW)]
    return [
        PositionProposals("A 2", "A 2", "Strafrecht", 3, inherited),
        PositionProposals("B", "B", "Klöster und Burgen", 5, both),
    ]
