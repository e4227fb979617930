"""Prosodic words, phrases and pauses."""

import json
import random
import subprocess
import sys
from itertools import accumulate, pairwise

import pytest

from shengyun.core.phonology.phrase import IN_WORD, MAX_SYLLABLES, PROSODIC_PHRASE, PROSODIC_WORD
from shengyun.errors import TextError
from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.language import open_language
from shengyun.runtime.resources import data_path

FILLER = "昨天下午我们在学校门口的书店里见到了"
ENDING = "然后大家一起去附近的饭馆吃了晚饭"
UNBROKEN = [
    "欧阳晓峰",
    "王德福老先生",
    "张雨桐副教授",
    "诸葛云飞总经理",
    "阿列克谢耶维奇",
    "列夫·尼古拉耶维奇·托尔斯泰",
    "加夫列尔·加西亚·马尔克斯先生",
    "约翰·F·肯尼迪总统",
    "Martin Luther King博士",
    "Bank of America",
    "New York Stock Exchange",
    "iPhone 15 Pro Max",
    "internationalization",
    "《明朝那些事儿和别的故事》",
    "123456789元",
    "三千四百五十六万七千八百个",
    "百分之三十七点五",
    "2024年12月31日",
]


def breaks(text, level):
    """The text, with a bar at each boundary of at least `level`."""
    ends = {s.end for p in read(text) for s in p.syllables[:-1] if s.boundary >= level}
    return "".join(c + "|" * (at in ends) for at, c in enumerate(text, 1))


def pauses(text):
    return [phrase.syllables[-1].end for phrase in read(text)][:-1]


def test_words_and_phrases():
    text = "附近的居民已经搬进了新房子"
    assert breaks(text, PROSODIC_WORD) == "附近的|居民|已经|搬进了|新房子"
    assert breaks(text, PROSODIC_PHRASE) == "附近的居民|已经搬进了新房子"
    assert not pauses(text)


def test_a_long_clause_pauses_between_its_halves():
    text = "如果明天上午还是一直下大雨的话我们就把运动会推迟到下个星期"
    assert pauses(text) == [text.index("我们")]


def test_third_tones_stay_across_a_likely_breath():
    syllables = [s for p in read("等你把作业全部写好我们就出发") for s in p.syllables]
    assert [s.surface for s in syllables[7:10]] == ["xie2", "hao3", "wo3"]


@pytest.mark.parametrize("name", UNBROKEN)
def test_no_pause_inside(name):
    # The name is moved through every place in a breath, and past the end of the reader's window.
    for size in (*range(2, 18), *range(50, 82, 3)):
        before = (FILLER * 5)[-size:]
        inside = range(size + 1, size + len(name.rstrip("》")))
        for text in (before + name + ENDING * 4, before + (name + "以及") * 2 + ENDING):
            assert not set(pauses(text)).intersection(inside), text


def test_shuffled_text_keeps_names_and_easy_lengths():
    pieces = [*UNBROKEN[:10], "的朋友说", "昨天见到了", "已经离开学校", "正在等待", "非常喜欢"]
    chance = random.Random(7)
    for _ in range(40):
        parts = [chance.choice(pieces[10:] if n % 2 else pieces) for n in range(24)]
        ends, found = list(accumulate(map(len, parts))), pauses("".join(parts))
        for part, end in zip(parts, ends, strict=True):
            if part in UNBROKEN:
                assert not set(found).intersection(range(end - len(part) + 1, end)), parts
        assert all(len(phrase.syllables) <= 26 for phrase in read("".join(parts)))


@pytest.mark.parametrize("unit", ["7", "尔", "王", "Smith ", "W", "strengths ", "《好"])
def test_what_should_stay_whole_still_parts_in_the_end(unit):
    assert all(len(p.syllables) <= MAX_SYLLABLES for p in read(unit * 150))


def test_english_breathes_before_function_words():
    text = (
        "We wanted to walk along the river in the afternoon but the weather changed so quickly "
        "that everyone decided to stay at the hotel until the storm had passed over the mountains."
    )
    openers = [text[at:].split()[0] for at in pauses(text)]
    assert len(openers) >= 2
    assert set(openers) <= {"but", "that", "until"}
    assert "|" in breaks(text, PROSODIC_PHRASE)


def test_english_counts_its_own_syllables():
    assert not pauses("Strict scripts stretch strengths and twelfths first")
    assert not pauses("请打开Microsoft Teams的settings页面")


def test_no_pause_where_only_the_language_changes():
    text = "请用Python和JavaScript写一个可以在Google Chrome里面运行的hello world程序然后发给我"
    assert pauses(text)
    assert set(pauses(text)) <= set(map(text.index, ("写", "可以", "然后")))


def test_no_boundary_inside_an_english_word():
    text = "他说internationalization和misunderstandings很难念 and the strengths are extraordinary"
    syllables = [s for phrase in read(text * 3) for s in phrase.syllables]
    inside = [s for s, after in pairwise(syllables) if after.english == ""]
    assert len(inside) > 30
    assert {s.boundary for s in inside} == {IN_WORD}


def test_show_gives_each_break():
    command = [sys.executable, "-m", "shengyun", "--show", "json", "你好，附近的居民已经搬走了。"]
    shown = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert [s["break"] for s in shown["syllables"]] == [0, 3, 0, 0, 1, 0, 2, 0, 1, 0, 0, 3]


@pytest.mark.parametrize(("size", "cause"), [(0, "cannot open"), (5, "short"), (9999, "short")])
def test_a_damaged_language_file_is_named(size, cause, tmp_path):
    with open(data_path("full.language"), "rb") as file:
        (tmp_path / "cut.language").write_bytes(file.read(size))
    with pytest.raises(TextError, match=f"cut.language.*{cause}|{cause}.*cut.language"):
        open_language(str(tmp_path / "cut.language"))
