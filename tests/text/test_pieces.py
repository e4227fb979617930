import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import gather

from shengyun.documents.input.token_stream import LIMIT, MAX_UNPUNCTUATED, TokenBuffer


@pytest.mark.parametrize(
    "marked",
    [
        "你好，|今天下雨。|带伞\n|好",
        "涨了3.5元,|共1,000元，|12:30到",
        "验证码：1234，|共１，０００元",
        "见https://a.cn/b?c=1,2。|好",
        "1. 打开\n|2. 关上",
        "Hello,| world.| Bye",
        "Ask Dr. Smith or Prof. Li,| please.| John F. Kennedy left",
        "It was on Monday, May 5, 2020.| We paid $5, $6 or 7,| and left",
        "Use a tool,| e.g. a saw,| in the U.S. Army. 42.",
        "解得$x=1, y=2$，|或\\(a, b\\)。|<a title='甲, 乙'>&ldquo;好",
    ],
)
def test_stretches(marked):
    assert [text for _, text in gather(marked.replace("|", ""))] == marked.split("|")


def test_a_stretch_is_released_by_its_own_punctuation():
    gatherer = TokenBuffer()
    assert gatherer.feed("你好") == []
    assert gatherer.feed("，再") == [(0, "你好，")]
    assert gatherer.flush() == [(3, "再")]
    assert gatherer.flush() == []


@pytest.mark.parametrize(
    ("unit", "longest"),
    [("好", MAX_UNPUNCTUATED), ("word ", MAX_UNPUNCTUATED + 5), ("1", LIMIT), ("[", LIMIT)],
)
def test_unpunctuated_input_flows(unit, longest):
    assert max(len(text) for _, text in gather([unit * 5000])) <= longest


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.text("好，。1.,: a[]()\n") | st.text()))
def test_the_input_is_preserved_however_it_is_divided(pieces):
    whole, stretches = "".join(pieces), list(gather(pieces))
    assert "".join(text for _, text in stretches) == whole
    assert all(text and whole.startswith(text, offset) for offset, text in stretches)
    assert stretches == list(gather([whole]))
