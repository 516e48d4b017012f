import tracemalloc
from itertools import chain, repeat

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from enrich.errors import InputError, RecordError
from enrich.records import FORMATS, Source, parse, read_raw
from tests.records.samples import (
    TITLES,
    joined,
    marc,
    outcomes,
    parts,
    raws,
    records,
    sample,
    source,
)


def kinds(found):
    return [type(item) if isinstance(item, Exception) else item for item in found]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("bad", [0, 1, 2])
def test_one_damaged_record_costs_no_other(format, bad):
    titles = [*TITLES[:bad], "A\x00B", *TITLES[bad + 1 :]]
    assert kinds(outcomes(sample(format, titles))) == [
        *TITLES[:bad],
        RecordError,
        *TITLES[bad + 1 :],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("003@ $01\n02!A $ax\n", "line 2 is no PICA field: '02!A $ax'"),
        ("003@ \x1f01\x1e021A x\x1e\n", "field 2 is no PICA field: '021A x'"),
        ("003@ \x1f01\x1e003@ \x1f02\x1e\n", "two records have run together"),
        ("=001  1\n=245  10Eins\n", "line 2 is no MARC field: '=245  10Eins'"),
        ("4000 Eins\n4000 Zwei\n", "is a blank line missing"),
        ("00000nM2.01200024      h001 1\x1e3!1 x\x1e\x1d", "field 2 is no MAB2 field"),
        (marc([(b"245", b"10\x1faEins")]).replace(b"Eins", b"Ein"), "field 245 has 8 bytes"),
    ],
)
def test_the_message_names_cause_and_place(text, message):
    assert message in str(outcomes(text)[0])


@pytest.mark.parametrize(
    "format",
    ["pica-normalized", "pica-binary", "pica-json", "mab-tape", "marc", "mabxml", "marcxml"],
)
def test_a_truncated_last_record(format):
    text = sample(format)
    *whole, error = outcomes(text[: text.index("Gärtner")])
    assert whole == TITLES[:2]
    assert "the file ends in the middle" in str(error)


@pytest.mark.parametrize("format", ["mab-tape", "marc", "pica-json"])
def test_a_record_that_breaks_off_within_a_file(format):
    first, second, third = parts(format)
    found = outcomes(first + second[: second.index("Bäcker")] + third)
    assert kinds(found) == [TITLES[0], RecordError, TITLES[2]]


@pytest.mark.parametrize("format", ["pica-plain", "pica3"])
def test_a_missing_blank_line_does_not_merge_titles(format):
    warnings = []
    glued = sample(format).replace("\n\n", "\n")
    assert records(glued, warn=warnings.append) == records(sample(format))
    assert len(warnings) == 1


@pytest.mark.parametrize(
    "blocks",
    [
        ["003@ $01\n021A $aA\n", "001A $0x\n002@ $0Aa\n003@ $02\n021A $aB\n"],
        ["021A $aA\n003@ $01\n", "021A $aB\n003@ $02\n"],
        ["797 1\n005 Trv\n453 A\n", "797 2\n005 Trv\n453 B\n"],
        ["005 Ts\n021 1-9\n800 |s|A\n", "005 Ts\n021 2-7\n800 |s|B\n"],
        ["0500 Aa\n4000 A\n0248 utf8\n", "0100 2\n0500 Aa\n4000 B\n"],
    ],
)
def test_where_the_next_record_begins(blocks):
    assert [raw.data.decode() for raw in raws("".join(blocks))] == blocks


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("size", [3000, 700_000])
def test_an_oversize_record(format, size, monkeypatch):
    monkeypatch.setenv("ENRICH_MAX_RECORD_BYTES", "2000")
    first, second, third = parts(format)
    found = outcomes(joined(format, [first, second.replace("Straße", "x" * size), third]))
    assert kinds(found) == [TITLES[0], RecordError, TITLES[2]]
    assert "larger than 2,000 bytes (ENRICH_MAX_RECORD_BYTES)" in str(found[1])


@pytest.mark.parametrize("format", FORMATS)
def test_an_endless_record_is_not_held_in_memory(format, monkeypatch):
    monkeypatch.setenv("ENRICH_MAX_RECORD_BYTES", "100000")
    text = sample(format)
    chunks = chain([text[: text.index("Gärtner")].encode()], repeat(b"x" * 100_000, 80))
    tracemalloc.start()
    try:
        found = list(read_raw(Source("in", lambda size: next(chunks, b"")), format))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "larger than" in found[2].damage
    assert peak < 4_000_000


EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 12),
        st.binary(max_size=3)
        | st.sampled_from([bytes([b]) for b in b'\x1b\x1d\x1e\x1f\n\r$<>&"[]']),
    ),
    min_size=1,
    max_size=4,
)


@settings(max_examples=600)
@given(
    st.sampled_from(list(FORMATS)),
    st.sampled_from(["utf-8", "cp1252", "utf-16"]),
    EDITS,
    st.booleans(),
)
def test_mutated_input_gives_records_or_our_own_error(format, encoding, edits, forced):
    data = bytearray(sample(format).encode(encoding))
    for place, removed, inserted in edits:
        start = int(place * len(data))
        data[start : start + removed] = inserted
    try:
        found = list(read_raw(source(bytes(data)), format if forced else None) or ())
    except InputError as error:
        assert str(error).startswith("in: ")
        return
    for raw in found:
        try:
            record = parse(raw)
        except RecordError as error:
            assert len(str(error).splitlines()) == 1
        else:
            assert all(field.tag for field in record.fields)
            assert not any("\ud800" <= c <= "\udfff" for f in record.fields for c in f.content)


def test_a_damaged_download_header_spares_the_record_before():
    first, second, third = parts("pica-winibw")
    found = outcomes(first + second.replace("SET:", "S?T:") + third)
    assert found == TITLES


def test_a_damaged_diskette_leader_is_not_taken_for_wrapped_text():
    first, second, third = parts("mab-diskette")
    assert kinds(outcomes(first + second[1:] + third)) == [TITLES[0], RecordError, TITLES[2]]
