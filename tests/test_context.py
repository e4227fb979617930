import pytest

from shengyun.core.phonology.phones import CODA, PHONES, PRIMARY, UNSTRESSED, parse
from shengyun.core.phonology.phrase import IN_WORD, LEXICAL_WORD, PROSODIC_PHRASE, PROSODIC_WORD
from shengyun.runtime.analysis.phrases import Phrase, Syllable, read
from shengyun_builder.bridge import columns
from shengyun_builder.common.context_rows import context_rows


@pytest.mark.parametrize(
    ("pinyin", "initial", "final"),
    [
        ("zhuang4", "zh", "uang"),
        ("yi1", "sil", "i"),
        ("you3", "sil", "iou"),
        ("wen4", "sil", "uen"),
        ("yuan2", "sil", "van"),
        ("yong4", "sil", "iong"),
        ("ju4", "j", "v"),
        ("jun1", "j", "vn"),
        ("lun2", "l", "uen"),
        ("si4", "s", "iz"),
        ("ri4", "r", "izh"),
        ("bo1", "b", "uo"),
        ("er2", "sil", "er"),
        ("dianr3", "d", "ia"),
    ],
)
def test_spelling_is_undone(pinyin, initial, final):
    assert [PHONES[phone] for phone in parse(pinyin)[:2]] == [initial, final]


def test_rows_describe_each_units_neighbours():
    rows = context_rows(next(read("你在哪儿")))
    column = lambda number: rows[:, number].tolist()  # noqa: E731
    assert [PHONES[p] for p in column(columns.PHONE)] == "n i z ai n a rr".split()
    assert [PHONES[p] for p in column(columns.BEFORE)] == "sil sil i i ai ai a".split()
    assert [PHONES[p] for p in column(columns.AFTER)] == "z z n n rr rr sil".split()
    assert column(columns.TONE_BEFORE) == [0, 0, 3, 3, 4, 4, 3]
    assert column(columns.SYLLABLE) == [0, 0, 1, 1, 2, 2, 2]


def test_rows_count_within_prosodic_words_and_phrases():
    boundaries = [IN_WORD, LEXICAL_WORD, PROSODIC_PHRASE, PROSODIC_WORD, IN_WORD, PROSODIC_WORD]
    rows = context_rows(Phrase([Syllable(0, 1, "a1", "a1", level) for level in boundaries]))
    column = lambda number: rows[:, number].tolist()  # noqa: E731
    assert column(columns.BREAK_BEFORE) == [3, 0, 0, 2, 1, 0]
    assert column(columns.BREAK_AFTER) == [0, 0, 2, 1, 0, 3]
    assert column(columns.FROM_BREAK) == [0, 1, 2, 0, 1, 2]
    assert column(columns.TO_BREAK) == [2, 1, 0, 2, 1, 0]
    assert column(columns.WORD_POSITION) == [1, 2, 3, 0, 1, 3]
    assert column(columns.WORD_LENGTH) == [3, 3, 3, 1, 2, 2]


def test_an_english_word_has_its_own_phones_only_in_a_voice_that_has_them():
    phrase = next(read("用template吧"))
    rows = context_rows(phrase)
    column = lambda number: rows[:, number].tolist()  # noqa: E731
    assert [PHONES[p] for p in column(columns.PHONE)] == "iong T EH M P L AX T b a".split()
    assert column(columns.TONE)[1:8] == [PRIMARY, PRIMARY, CODA, *[UNSTRESSED] * 3, CODA]
    assert column(columns.TO_END) == [3, 2, 2, 2, 1, 1, 1, 1, 0, 0]
    assert column(columns.SYLLABLE) == [0, *[1] * 7, *[len(phrase.syllables) - 1] * 2]
    rows = context_rows(phrase, english=False)
    assert all(PHONES[p].islower() for p in column(columns.PHONE))
