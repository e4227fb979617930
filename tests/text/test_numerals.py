from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import tokenize

DIGITS = {char: value for value, char in enumerate("零一二三四五六七八九")} | {"两": 2}
SPARSE = st.text("000012", min_size=1, max_size=16).map(int)


def value_of(words):
    for name, place in (("亿", 10**8), ("万", 10**4)):
        if name in words:
            high, _, low = words.partition(name)
            return value_of(high) * place + value_of(low)
    total = digit = 0
    for char in words:
        if char in DIGITS:
            digit = DIGITS[char]
        else:
            total, digit = total + (digit or 1) * {"十": 10, "百": 100, "千": 1000}[char], 0
    return total + digit


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.integers(0, 10**16 - 1) | SPARSE, st.sampled_from(["", ","]))
def test_cardinals_round_trip(value, separator):
    words = "".join(token.text for token in tokenize(f"共{value:{separator}}个"))[1:-1]
    assert value_of(words) == value
    assert "零零" not in words and not words.startswith("一十")
    assert words == "零" or not words.endswith("零")
