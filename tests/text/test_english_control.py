"""ARPAbet from the user, and the timings of English words."""

import pytest

from shengyun import Voice
from shengyun.errors import TextError
from shengyun.lexicon import UserLexicon
from shengyun.runtime.analysis.phrases import read

TOMATO = "T AH0 . M AA1 . T OW2"


def said(text, **options):
    syllables = [syllable for phrase in read(text, **options) for syllable in phrase.syllables]
    return [s.english or s.surface for s in syllables if s.english != ""]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("T AH0 M AA1 T OW2", [TOMATO]),
        ("T AH0 M . AA1 T . OW2", [TOMATO]),
        ("/t ah m aa t ow/", ["T AH0 . M AA1 . T OW0"]),
        ("R EH1 D - P AA1 T", ["R EH1 D", "P AA1 T"]),
        ("xi1 hong2 - S AO1 S", ["xi1", "hong2", "S AO1 S"]),
        ("/AO1/", ["AO1"]),
        # These were pinyin before there was ARPAbet.
        ("AO1", ["ao1"]),
        ("ER2 AO4", ["er2", "ao4"]),
        ("M AO1", ["m5", "ao1"]),
        ("xi1 - hong2", ["xi1", "hong2"]),
    ],
)
def test_lexicon_entries(written, expected):
    assert said("tomato", lexicon=UserLexicon({"tomato": written})) == expected


def test_a_lexicon_file_may_give_any_word_in_english(tmp_path):
    (tmp_path / "words.txt").write_text("谷歌 G UW1 G AH0 L\nthe = DH IY1\n", "utf-8")
    lexicon = UserLexicon.load(tmp_path / "words.txt")
    assert said("用谷歌", lexicon=lexicon) == ["yong4", "G UW1 . G AH0 L"]
    assert said("the cat", lexicon=lexicon)[0] == "DH IY1"


@pytest.mark.parametrize(
    ("written", "cause"),
    [("T AX1 M", "no phone 'AX1'"), ("S T", "no vowel"), ("B AH1 " * 30, "over 40 phones")],
)
def test_bad_arpabet_names_its_cause(written, cause):
    with pytest.raises(TextError, match=cause):
        UserLexicon({"word": written})


def test_inline():
    assert said("说[[T AH0 M AA1 T OW2]]") == ["shuo1", TOMATO]
    assert said("[[M AA1 M]]") == ["M AA1 M"]
    assert said("the [[AE1 P]]") == ["DH IY0", "AE1 P"]
    assert [span.text for p in read("[[T AX1 M]]") for span in p.skipped] == ["[[T AX1 M]]"]


@pytest.mark.parametrize("alphabet", ["", 'alphabet="arpabet"', 'alphabet="cmu-arpabet"'])
def test_ssml_phoneme(alphabet):
    source = f'a <phoneme {alphabet} ph="T AH0 M AA1 T OW2">tomato</phoneme>'
    assert said(source, ssml=True) == ["AH0", TOMATO]


def test_each_written_word_has_one_timing():
    text = "打开GitHub的USB设置, it's an internationalization test for $25"
    words = Voice.load().synthesize(text).words
    expected = "打开 GitHub 的 USB 设置 it's an internationalization test for $25"
    assert [word.text for word in words] == expected.split()
    assert all(word.start_time < word.end_time for word in words)
