import pytest

from shengyun import context
from shengyun.phones import PHONES, parse
from shengyun.text.frontend import read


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
    rows = context.describe(next(read("你在哪儿")))
    column = lambda number: rows[number :: context.WIDTH].tolist()  # noqa: E731
    assert [PHONES[p] for p in column(context.PHONE)] == "n i z ai n a rr".split()
    assert [PHONES[p] for p in column(context.BEFORE)] == "sil sil i i ai ai a".split()
    assert [PHONES[p] for p in column(context.AFTER)] == "z z n n rr rr sil".split()
    assert column(context.TONE_BEFORE) == [0, 0, 3, 3, 4, 4, 3]
    assert column(context.SYLLABLE) == [0, 0, 1, 1, 2, 2, 2]
