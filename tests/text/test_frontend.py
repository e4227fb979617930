"""What `read` promises about phrases, offsets and sandhi."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from shengyun.audio import Span
from shengyun.core.phonology.phrase import (
    BREATH,
    COMMA,
    EXCLAMATION,
    IN_WORD,
    PROSODIC_WORD,
    QUESTION,
    STATEMENT,
)
from shengyun.runtime.analysis.phrases import read
from shengyun_builder.text.frequent_words import frequent_words

LONG = "为了保障您的账户安全请不要把验证码告诉任何人包括自称是客服的工作人员"


def surface(text: str) -> str:
    return " ".join(syllable.surface for phrase in read(text) for syllable in phrase.syllables)


def test_pinyin_is_the_reading_before_sandhi() -> None:
    (phrase,) = read("你好一个不对看不见")
    assert [(s.pinyin, s.surface) for s in phrase.syllables if s.pinyin != s.surface] == [
        ("ni3", "ni2"),
        ("yi1", "yi2"),
        ("bu4", "bu2"),
        ("bu4", "bu5"),
    ]


def test_erhua_spans_both_characters() -> None:
    (phrase,) = read("在哪儿")
    assert phrase.syllables[1][:3] == (1, 3, "nar3")


def test_third_tones_follow_word_structure() -> None:
    assert surface("展览馆") == "zhan2 lan2 guan3"
    assert surface("纸老虎") == "zhi3 lao2 hu3"
    assert surface("好，好") == "hao3 hao3"


@pytest.mark.parametrize(
    ("text", "endings"),
    [
        ("好，走。行吗？快！", [COMMA, STATEMENT, QUESTION, EXCLAMATION]),
        ("真的？！", [QUESTION]),
        ("你好\n再见", [STATEMENT, STATEMENT]),
        ("你好吗", [QUESTION]),
        ("你去不去", [QUESTION]),
        ("这个多少钱", [QUESTION]),
        ("我不知道他是谁", [STATEMENT]),
        ("我什么都吃", [STATEMENT]),
        ("", []),
    ],
)
def test_endings(text: str, endings: list[int]) -> None:
    assert [phrase.ending for phrase in read(text)] == endings


def test_texts_join_to_the_spoken_words() -> None:
    assert [phrase.text for phrase in read("他说：“等2天。”")] == ["他说：", "“等两天。”"]


def test_long_text_breathes_between_words() -> None:
    phrases = list(read(LONG * 12))
    assert "".join(phrase.text for phrase in phrases) == LONG * 12
    assert {phrase.ending for phrase in phrases[:-1]} == {BREATH}
    assert all(5 <= len(phrase.syllables) <= 18 for phrase in phrases)
    for word in ("保障", "账户", "验证码", "告诉", "客服", "工作人员"):
        assert sum(phrase.text.count(word) for phrase in phrases) == 12


def test_spaces_part_words_without_a_pause() -> None:
    (phrase,) = read("今天 天气 很好")
    assert phrase.syllables[0].boundary == IN_WORD
    assert phrase.syllables[1].boundary >= PROSODIC_WORD
    assert surface("第 2 次") == surface("第2次")


def test_a_character_with_no_reading_is_reported() -> None:
    phrases = list(read("你\U0002ebe0好"))
    assert [span for phrase in phrases for span in phrase.skipped] == [Span("\U0002ebe0", 1, 2)]
    assert sum(len(phrase.syllables) for phrase in phrases) == 2


def test_markup_reaches_the_phrases() -> None:
    text = (
        '<speak>哪儿<mark name="m"/>好<break time="2s"/><prosody rate="50%">慢</prosody>。</speak>'
    )
    first, second = read(text, ssml=True)
    assert (first.pause, first.speed, first.marks[0][0]) == (2.0, 1.0, 1)
    assert (second.speed, second.ending, second.text) == (0.5, STATEMENT, "慢。")


def test_threads_agree() -> None:
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(surface, [LONG * 5] * 16)) == {surface(LONG * 5)}


def test_frequent_words_come_in_order() -> None:
    words = frequent_words(3000)
    assert len(words) == 3000
    assert "我们" in dict(words[:100])
    assert [share for _, share in words] == sorted((share for _, share in words), reverse=True)


def test_reading_imports_nothing_heavy() -> None:
    script = (
        "import sys; before = set(sys.modules)\n"
        "from shengyun.runtime.analysis.phrases import read\n"
        "list(read('他得还3本书')); print(*set(sys.modules) - before)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    heavy = {"numpy", "numba", "dataclasses", "pathlib", "json", "logging", "inspect"}
    assert not heavy & set(result.stdout.decode().split())


def test_given_syllables_are_not_taken_for_a_doubled_verb():
    (phrase,) = read("[[ni3 de5]]")
    assert [syllable.surface for syllable in phrase.syllables] == ["ni3", "de5"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("这位是解（xiè）老师", "zhe4 wei4 shi4 xie4 lao3 shi1"),
        ("参差(cēn cī)不齐", "cen1 ci1 bu4 qi2"),
        ("你好（zài jiàn）", "ni2 hao3 zai4 jian4"),  # not their reading, so it is no gloss
    ],
)
def test_a_gloss_sets_the_reading_and_is_not_said_again(text, expected):
    assert surface(text) == expected
