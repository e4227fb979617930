import pytest

from shengyun.core.phonology.phrase import BREATH, PROSODIC_PHRASE, PROSODIC_WORD, STATEMENT
from shengyun.errors import TextError
from shengyun_builder.corpus.transcript import read_transcript


def surface(text: str, pinyin: str) -> str:
    return " ".join(s.surface for p in read_transcript(text, pinyin.split()) for s in p.syllables)


def test_long_clauses_stay_whole() -> None:
    assert [len(phrase.syllables) for phrase in read_transcript("我们去银行" * 40)] == [200]


def test_baker_marks() -> None:
    text = "我们#1今天去#2银行#3取钱#4。"
    first, second = read_transcript(text)
    assert (first.ending, second.ending, second.text) == (BREATH, STATEMENT, "取钱。")
    ends = {text[s.start]: s.boundary for s in first.syllables if s.boundary >= PROSODIC_WORD}
    assert ends == {"们": PROSODIC_WORD, "去": PROSODIC_PHRASE, "行": PROSODIC_WORD}


def test_the_model_adds_the_levels_below_the_marks() -> None:
    def levels(text: str) -> list[int]:
        return [s.boundary for s in read_transcript(text)[0].syllables]

    plain = levels("住在隔壁的退休教师主动承担了照顾孩子的任务")
    assert {PROSODIC_WORD, PROSODIC_PHRASE} <= set(plain)
    assert levels("住在隔壁的退休教师主动承担了照顾孩子的任务#4") == plain
    marked = levels("住在#2隔壁的退休教师主动承担了照顾孩子的任务#4")
    assert marked[1] == PROSODIC_PHRASE
    assert marked[2:] == [min(level, PROSODIC_WORD) for level in plain[2:]]


@pytest.mark.parametrize("erhua", ["nar3", "na3 r5", "na3 er5"])
def test_erhua_spellings(erhua: str) -> None:
    assert surface("去哪儿玩", f"qu4 {erhua} wan2") == "qu4 nar3 wan2"


@pytest.mark.parametrize("pinyin", ["ni3 hao3 yi1 ge4 bu4 qu4", "ni2 hao3 yi2 ge4 bu2 qu4"])
def test_pinyin_before_or_after_sandhi(pinyin: str) -> None:
    assert surface("你好，一个不去", pinyin) == "ni2 hao3 yi2 ge4 bu2 qu4"


def test_pinyin_replaces_the_readings() -> None:
    assert surface("银行女儿", "yin2 xing2 nv3 er2") == "yin2 xing2 nv3 er2"


def test_pinyin_that_does_not_fit() -> None:
    with pytest.raises(TextError, match="2 syllables but its pinyin has 3"):
        read_transcript("你好", ["ni3", "hao3", "ma5"])


def said(text: str, pinyin: str) -> str:
    syllables = [s for p in read_transcript(text, pinyin.split()) for s in p.syllables]
    return " ".join(s.english or s.surface for s in syllables if s.english != "")


@pytest.mark.parametrize(
    ("latin", "expected"),
    [
        ("", "W AY1 . F AY2"),
        ("WiFi", "W AY1 . F AY2"),
        ("wi fi", "W AY1 . F AY2"),
        ("/ W IY1 . F IY0 /", "W IY1 . F IY0"),
        ("wai1 fai4", "wai1 fai4"),
        ("wai1 fa1 yi5", "wai1 fa1 yi5"),
    ],
)
def test_a_latin_word_is_english_unless_pinyin_covers_it(latin: str, expected: str) -> None:
    found = said("这儿的WiFi#2还行", f"zher4 de5 {latin} huan2 xing2")
    assert found == f"zher4 de5 {expected} huan2 xing2"


def test_pinyin_may_cover_one_latin_word_and_not_another() -> None:
    assert said("用Mike的卡拉OK机", "yong4 Mike de5 ka3 la1 o1 kei4 ji1") == (
        "yong4 M AY1 K de5 ka3 la1 o1 kei4 ji1"
    )


@pytest.mark.parametrize("number", ["", "12", "shi2 er4"])
def test_pinyin_may_leave_out_digits(number: str) -> None:
    assert said("有12行字", f"you3 {number} hang2 zi4") == "you3 shi2 er4 hang2 zi4"


@pytest.mark.parametrize(
    ("text", "pinyin"),
    [
        ("请看bug列表", "qing3 kan4 lie4 biao3 ba5"),
        ("请看Bluetooth列表", "qing3 kan4 kan5 lie4 biao3"),
        ("3个苹果", "san1 ge4 ping2"),
        ("请看bug列表", "qing3 kan4 / B AH1 G / lie4"),
    ],
)
def test_a_stray_or_missing_syllable_shifts_nothing(text: str, pinyin: str) -> None:
    with pytest.raises(TextError, match="but its pinyin has"):
        read_transcript(text, pinyin.split())
