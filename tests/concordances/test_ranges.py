from hypothesis import given
from hypothesis import strategies as st

from enrich.concordances.ranges import RangeIndex, holds, interval


@given(st.lists(st.tuples(st.integers(1, 30), st.integers(0, 15)), max_size=25), st.integers(1, 40))
def test_ranges_find_what_a_plain_search_finds(bounds, number):
    texts = {f"AB {low} - AB {low + size}" if size else f"AB {low}" for low, size in bounds}
    own = f"AB {number}"
    found = [text for level in RangeIndex("rvk", texts).holding(own) for text in level]
    assert sorted(found) == sorted(
        t for t in texts if holds(interval("rvk", t), interval("rvk", own))
    )
    for at, text in enumerate(found):
        assert not any(holds(interval("rvk", text), interval("rvk", x)) for x in found[at + 1 :])
