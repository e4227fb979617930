import pytest

from shengyun.core.phonology.phones import syllables
from shengyun.core.phonology.sounds import names_of
from shengyun.core.text.lexicon.parse_errors import PINYIN
from shengyun.errors import TextError
from shengyun.runtime.reading_syntax import parse_reading


def parse_pinyin(written):
    return names_of(parse_reading(written, PINYIN))


@pytest.mark.parametrize(
    ("written", "numbered"),
    [
        *((form, "chong2 qing4") for form in ("Chóngqìng", "chong2qing4", "ＣＨＯＮＧ２ qìng")),
        *((form, "lv4") for form in ("lǜ", "lu:4", "lü4", "lv4")),
        *((form, "nar3") for form in ("nǎr", "nar3", "na3 r5", "na3r")),
        *((form, "hao3 ma5") for form in ("hao3 ma", "hao3ma0", "hǎoma")),
        ("xī'ān", "xi1 an1"),
        ("fāngàn", "fan1 gan4"),
        ("nǚér", "nv3 er2"),
        ("lue4 jv4", "lve4 ju4"),
    ],
)
def test_forms(written, numbered):
    assert parse_pinyin(written) == tuple(numbered.split())


def test_every_syllable_reads_as_itself():
    assert all(parse_pinyin(body + "2") == (body + "2",) for body in syllables())


@pytest.mark.parametrize("written", ["", " ", "hao6", "3", "hao33", "xyz", "好", "hǎo4", "r5"])
def test_anything_else_is_refused(written):
    with pytest.raises(TextError):
        parse_pinyin(written)
