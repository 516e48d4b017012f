import pytest

from enrich.enrichment.title_words import NameIndex, TitleWords, base_forms, name_keys

NAMED = [
    ("Die @Klöster der Oberpfalz", "Kloster", "Klöster"),
    ("Frauenklöster im Spätmittelalter", "Kloster", "Frauenklöster"),
    ("Die Benediktiner-Klöster", "Kloster", "Benediktiner-Klöster"),
    ("Von den Clöstern in Bayern", "Kloster", "Clöstern"),
    ("Das Frauen=Kloſter", "Kloster", "Frauen-Kloster"),
    ("Von den Thieren", "Tiere", "Thieren"),
    ("DIE KLÖSTER BAYERNS", "Kloster", "KLÖSTER"),
    ("Die Klo\u0308ster", "Kloster", "Klöster"),
    ("Burgen an der Altmühl", "Burg", "Burgen"),
    ("Endliche Gruppen", "Gruppe <Mathematik>", "Gruppen"),
    ("Endliche Gruppen", "Gruppe (Mathematik)", "Gruppen"),
    ("Grundzüge der linearen Algebra", "Lineare Algebra", "linearen Algebra"),
    ("Lineare und multilineare Algebra", "Lineare Algebra", "Lineare und multilineare Algebra"),
    ("Galoistheorie für Anfänger", "Galois-Theorie", "Galoistheorie"),
    ("Martin Luthers Schriften", "Luther, Martin", "Martin Luthers"),
    ("Über Algebren", "Algebra", "Algebren"),
    ("Der Leistungssport", "Sport", "Leistungssport"),
    ("Konstruieren mit CAD", "CAD", "CAD"),
    ("Programmieren in C++", "C++", "C++"),
    ("An introduction to algebras", "Algebra", "algebras"),
]
NOT_NAMED = [
    ("Klosterbier und seine Brauer", "Kloster"),
    ("Das Kloster-Bier", "Kloster"),
    ("Burg- und Klosterruinen", "Burg"),
    ("Der Bürger von Regensburg", "Burg"),
    ("Ritterburgen", "Burg"),
    ("Der Transport", "Sport"),
    ("Der Gütertransport", "Sport"),
    ("Die Verordnung", "Ordnung"),
    ("Die Polizeiverordnung", "Ordnung"),
    ("Von den Speisen", "Eisen"),
    ("Von den Preisen", "Reise"),
    ("Das Spätmittelalter", "Alter"),
    ("Die Kommunikation", "Kation"),
    ("Die Nichtmetalle", "Metall"),
    ("Was die Leute sagen", "Sage"),
    ("Wie wir leben", "Leben"),
    ("Der rechte Weg", "Recht"),
    ("Lineare Optimierung und Algebra", "Lineare Algebra"),
    ("Algebra und lineare Optimierung", "Lineare Algebra"),
    ("Nichtlineare Optimierung", "Lineare Optimierung"),
    ("The art of programming", "Art"),
    ("Modern art", "Art"),
    ("The transport of goods", "Sport"),
    ("De rebus gestis libri tres", "Rebe"),
    ("Das Eis der Alpen", "EIS"),
    ("Vitamin C", "C"),
]


@pytest.mark.parametrize(("title", "name", "words"), NAMED)
def test_a_title_names_a_heading(title, name, words):
    assert TitleWords(title).naming([name]) == words
    assert name_keys(name)
    assert name_keys(name) <= TitleWords(title).keys


@pytest.mark.parametrize(("title", "name"), NOT_NAMED)
def test_a_title_only_seems_to_name_a_heading(title, name):
    assert TitleWords(title).naming([name]) is None


@pytest.mark.parametrize("step", [1, 9], ids=["many", "few"])
def test_an_index_finds_what_trying_each_heading_finds(step):
    cases = (NAMED + NOT_NAMED)[::step]
    headings = [["Zzz", case[1]] if at % 3 == 2 else [case[1]] for at, case in enumerate(cases)]
    index, named = NameIndex(headings), 0
    for title in (TitleWords(case[0]) for case in cases):
        tried = [(at, words) for at, names in enumerate(headings) if (words := title.naming(names))]
        assert index.named_by(title) == tried
        named += bool(tried)
    assert named > len(cases) / 3


def test_a_name_does_not_run_from_the_title_into_the_subtitle():
    assert TitleWords("Alles Lineare", "Algebra für alle").naming(["Lineare Algebra"]) is None


def test_a_general_word_counts_only_as_the_preferred_name():
    words = TitleWords("Das System der Abteien")
    assert words.naming(["System"]) == "System"
    assert words.naming(["Kloster", "System", "Abtei"]) == "Abteien"


def test_base_forms_are_in_lower_case():
    assert base_forms("Reiseberichte") == {"reiseberichte", "reisebericht"}
