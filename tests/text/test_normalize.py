import os
import subprocess
import sys
from itertools import islice
from pathlib import Path

import pytest
import tokens
from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import tokenize

from shengyun.core.phonology.phones import is_pinyin
from shengyun.runtime.analysis.phrases import read

SPOKEN = tokens.SPOKEN
LINES = Path(__file__).with_name("normalize_cases.tsv").read_text("utf-8").split("\n")
CASES = [line.replace("\\n", "\n").split("\t") for line in LINES[1:] if line]
KINDS = sorted({kind for kind, _, _ in CASES})
ATOMS = [
    *"0120123456789--..::/,~ *+=%$¥()[]<>#@_^²½①℃°xaAkWé\n",
    *"年月日点个第比到号元😀\u200b：—１μΩ√'!|\\&·々",
    *"2024 00 12 138 km 电话 验证码 京A [[ ]] ni3 http:// .com No. pm ⁻ 000 比分".split(),
]


def said(text, **options):
    return "".join(token.text for token in tokenize(text, **options) if token.kind in SPOKEN)


def of_kind(kind, text, **options):
    return [token for token in tokenize(text, **options) if token.kind == kind]


@pytest.mark.parametrize("kind", KINDS)
def test_readings(kind):
    cases = [(text, accepted.split("|")) for name, text, accepted in CASES if name == kind]
    assert [(text, said(text)) for text, accepted in cases if said(text) not in accepted] == []
    assert [text for text, _ in cases if of_kind(tokens.SKIPPED, text)] == []


def test_text_in_pieces_reads_as_it_does_whole():
    for _, text, _ in CASES:
        assert said(text, in_pieces=True) == said(text), text


def test_offsets_point_into_the_input():
    text = "**重**庆\u200b有１２㎏米"
    found = [(token.text, text[token.start : token.end]) for token in tokenize(text)]
    assert found == [("重", "重"), ("庆", "庆"), ("有", "有"), ("十二公斤", "１２㎏"), ("米", "米")]


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        *((text, [False]) for text in ("1个", "100个", "1万", "1kg")),
        *((text, [True]) for text in ("第1天", "11个", "1月", "1号", "1.5", "等于1", "1:00")),
        ("110个", [False, True]),
        ("1901年", [True, True]),
    ],
)
def test_only_a_counting_one_may_change_tone(text, fixed):
    readings = of_kind(tokens.READING, text)
    ones = [t.pinyin[i : i + 1] for t in readings for i, char in enumerate(t.text) if char == "一"]
    assert [one == ("yi1",) for one in ones] == fixed


def test_long_digit_strings_are_grouped():
    found = [token.text or token.kind for token in tokenize("13800138000")]
    assert found == ["幺三八", tokens.PAUSE, "零零幺三", tokens.PAUSE, "八零零零"]
    assert [token.text for token in tokenize("验证码048213")] == ["验证码", "零四八", "二幺三"]


def test_other_scripts_are_reported():
    text = "他说こんにちは和Привет мир"
    skipped = [text[token.start : token.end] for token in of_kind(tokens.SKIPPED, text)]
    assert skipped == ["こんにちは", "Привет мир"]
    assert of_kind(tokens.SKIPPED, "\ufffd好")[0].text == "\ufffd"


def test_inline_pinyin():
    (token,) = of_kind(tokens.SPELLED, "去[[chong2 qing4]]玩")
    assert (token.start, token.end, token.pinyin) == (1, 17, ("chong2", "qing4"))
    assert [token.text for token in of_kind(tokens.SKIPPED, "[[chong2 qnig4]]")] == [
        "[[chong2 qnig4]]"
    ]
    assert said("[[首页]]") == "首页"


def test_overrides_win_over_rules():
    overrides = {"3M": ("san1", "mu3"), "C++": ("xi1", "jia1", "jia1"), "阿Q": ("a1", "gui4")}
    found = of_kind(tokens.SPELLED, "**3M**的c++和阿Q，13M，3m", overrides=overrides)
    assert [token.text for token in found] == ["3M", "c++", "阿Q", "M"]
    assert [token.pinyin for token in found[:3]] == list(overrides.values())


def test_reading_is_lazy():
    class Watched(str):
        reach = 0

        def __getitem__(self, part):
            self.reach = max(self.reach, part.stop)
            return str.__getitem__(self, part)

    text = Watched("有3个人没有标点" * 20_000)
    assert len(list(islice(read(text), 5))) == 5
    assert 0 < text.reach < 2000


@pytest.mark.parametrize("unit", ["7", "a", "好"])
def test_nothing_is_lost_from_an_endless_run(unit):
    assert len(said(unit * 100_000)) == 100_000


def test_plain_text_loads_no_markup():
    script = (
        "import sys; from shengyun.runtime.analysis.phrases import read;"
        "list(read('你好，9:30见（第2次）。'));"
        "print([m for m in sys.modules if m.endswith(('.stripping', 'expat', 'unicodedata'))])"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment).strip() == b"[]"


@settings(derandomize=True, deadline=None, max_examples=600)
@given(st.text(st.characters()) | st.lists(st.sampled_from(ATOMS), max_size=12).map("".join))
def test_any_string_gives_sound_tokens(text):
    latest = 0
    for token in tokenize(text):
        assert latest <= token.start < token.end <= len(text)
        latest = token.start
        assert all(is_pinyin(item) or item.isupper() for item in filter(None, token.pinyin))
        if token.kind == tokens.HAN:
            assert len(token.text) >= token.end - token.start
        elif token.kind == tokens.READING:
            assert len(token.pinyin) in (0, len(token.text))
        elif token.kind == tokens.SPELLED:
            assert token.text and all(token.pinyin)
