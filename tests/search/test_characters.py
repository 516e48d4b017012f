"""The character rules hold for other words than those of the worked case."""

import unicodedata
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enrich import Catalog, run
from enrich.search.characters import GAP_TOKEN, indexed, spelt_out, words_of
from enrich.search.collation import loose_key, sort_key
from tests.support import pica_title, written

SPELLINGS = {
    "ä": "ä ae a", "ö": "ö oe o", "ü": "ü ue u", "ß": "ß ss", "æ": "æ ae", "œ": "œ oe",
    "ø": "ø oe", "ő": "ő oe", "ű": "ű ue", "þ": "þ th", "ı": "ı i", "ł": "ł l", "ð": "ð d",
    "đ": "đ d", "é": "é e", "å": "å a", "č": "č c", "ṣ": "ṣ s", "ſ": "ſ s", "uͤ": "ü ue u",
}  # fmt: skip


def drawn_cases(random):
    """A text in a record, what finds it, and what does not."""

    def word():
        return "".join(random.choices("bfgkmnprvwxz", k=3)) + random.choice("aeiou") + "q"

    for _ in range(3):
        a, b, c, d = word(), word(), word(), word()
        yield a.upper(), [a, a.title(), a[:4] + "?", a[:4] + "*"], [a[:4], a + "x"]
        for letter, spellings in SPELLINGS.items():
            start = word()
            forms = [f"{start}{each}{b}" for each in spellings.split()]
            forms += [unicodedata.normalize("NFD", forms[0])]
            yield f"{start}{letter}{b} {c}", forms + [f'"{form} {c}"' for form in forms], []
        yield f"{a}ue{c} {d}", [f"{a}ü{c}", f'"{a}ü{c} {d}"'], []
        yield f"{b}u{c} {d}", [], [f"{b}ü{c}", f"{b}ue{c}", f'"{b}ü{c} {d}"']
        yield f"{a}ä{b}ü {c}ö", [f"{a}ae{b}u", f'"{a}a{b}ue {c}oe"'], []
        for mark in "'’‘`´":
            a = word()
            yield f"{a}{mark}{b}", [f"{a}'{b}", f"{a}’{b}", a + b, a, b], []
        for mark in 'ʹʺʻʼʾʿ"':
            a = word()
            yield f"{a}{mark}{b}", [a + b, f"{a}{mark}{b}"], [a, b]
        found = [f"{a}-{b}-{c}", a + b + c, b, a + b, f"{b}-{c}", b + c, f"{a}-{b[:3]}?"]
        found += [f'"{d} {a} {b} {c} ende"', f'"{d} {a}{b}{c} ende"', f'"{d} {a}-{b}-{c} ende"']
        yield f"{d} {a}-{b}-{c} Ende", found, [a + c, f"{a}-{c}", f'"ende {a}{b}"', f'"{d} {b}"']
        for mark in "–—;:_/\\":
            a = word()
            yield f"{a}{mark}{b}", [a, b, f'"{a} {b}"', f"{a}{mark}{b}"], [a + b]
        for pair in ("()", "[]"):
            a = word()
            text = f"{a}{pair[0]}{b}{pair[1]}{c}"
            yield text, [f'"{text}"', a + b + c, a + c], []
        x, y = random.sample(range(11, 99), 2)
        yield f"{d} {x},{y}", [f"{x},{y}", f"{x}{y}", f"{x} {y}", f'"{d} {x}{y}"'], [f"{y},{x}"]
        yield f"{d} {x}{y}", [], [f"{x}.{y}"]
        for sign in "§$%&€#":
            a = word()
            escaped = sign.replace("$", "$$")
            yield f"{a} {escaped} {x}", [f"{a} {sign}", f'"{sign} {x}"'], [f'"{x} {sign}"']
        for sign in "*+?!|()<>":
            a = word()
            yield f"{a} {sign} {b}", [f'"{sign}" {a}', f'"{a} {sign}"'], []
            yield f"{a}", [], [f'"{a}{sign}"']
    yield "Война и мир", ["ВОЙНА", '"война и"'], ["вой"]
    yield "Ὀδύσσεια λόγος", ["οδυσσεια", "ΛΟΓΟΣ"], []
    yield "中国古代史", ["古代", "中国古代史"], ["代古"]
    yield "हिन्दी साहित्य", ["हिन्दी"], ["ह"]
    yield "Silben\u00adtrennung ﬂießt", ["silbentrennung fliesst"], []
    yield "Post an info@beispiel.example", ["@", "info@beispiel.example", "beispiel"], []


def test_each_rule_on_drawn_words(tmp_path):
    cases = list(drawn_cases(Random(4)))
    records = (pica_title(f"T{number}", title=case[0]) for number, case in enumerate(cases))
    run(tmp_path / "catalog", [written(tmp_path / "titles.pp", "".join(records))])
    wrong = []
    with Catalog(tmp_path / "catalog") as catalog:
        for number, (text, found_by, not_by) in enumerate(cases):
            for query in found_by + not_by:
                found = catalog.search(f"id:T{number} title:{query}", facets=(), limit=0)
                if found.total != (query in found_by):
                    wrong.append((text, query))
    assert wrong == []


@given(st.text(st.sampled_from("aäuUßé1 -.,'()[]<>+#;/\"ʹ中\u0308"), max_size=30) | st.text())
def test_every_word_of_a_text_is_among_its_tokens(text):
    tokens = indexed(text).split()
    for word in words_of(text):
        assert all(spelt_out(part) in tokens for part in word.parts)
        assert GAP_TOKEN not in word.parts


@given(st.text())
def test_composed_and_decomposed_are_the_same(text):
    composed, decomposed = (unicodedata.normalize(form, text) for form in ("NFC", "NFD"))
    assert indexed(composed) == indexed(decomposed)
    assert sort_key(composed) == sort_key(decomposed)


@pytest.mark.parametrize("joiner", ["-", ".", "'", "(ü)", "-ü"])
def test_the_tokens_grow_in_line_with_the_text(joiner):
    def size(count):
        return len(indexed(joiner.join(f"w{number:03}" for number in range(count))))

    assert size(400) < 4.2 * size(100)


@given(st.lists(st.integers(0, 10**12), min_size=2))
def test_numbers_sort_by_value(numbers):
    assert sorted(numbers, key=lambda number: sort_key(f"Band{number} a")) == sorted(numbers)


def test_a_string_run_together_has_the_same_loose_key():
    spellings = ["Frau Emma Müller", "Frauemma Mueller", "FRAU-EMMA MULLER"]
    assert len(set(map(loose_key, spellings))) == 1


@given(st.text("aeiouxzßäöüÄÖÜ19 -.'()$=`", max_size=25))
def test_the_short_cuts_for_german_text_change_nothing(text):
    # A soft hyphen and a semicolon count for nothing, and send a word the long way.
    unusual = " ".join(word + "\xad;" for word in text.split())
    assert sort_key(text) == sort_key(unusual + " ж").removesuffix("ж").rstrip()
    assert indexed(text) == indexed(unusual)
