"""Numbers and symbols in English text, and how a text's language is chosen."""

from pathlib import Path

import pytest
import tokens
from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import tokenize

from tools.data.english.words import look_up
from tools.data.language.opened import full_language

LINES = Path(__file__).with_name("english_cases.tsv").read_text("utf-8").splitlines()[1:]
SPOKEN = tokens.SPOKEN
ATOMS = [
    *"0120123456789--..::/,,~    *+=%$€¥()[]<>#@_^²⁻½①Ⅳ℃°xaAkWé—μΩπ√'’!|\\&·∑",
    *"2024 00 12 555 km March Dr. No. pm St. st s http:// .com II v the e.g. of".split(),
]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=500)


def said(text, **options):
    return " ".join(token.text for token in tokenize(text, **options) if token.kind in SPOKEN)


@pytest.mark.parametrize("line", LINES)
def test_readings(line):
    text, expected = line.replace("\\n", "\n").split("\t")
    assert said(text) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('<speak xml:lang="en-US">42</speak>', "forty two"),
        ('<speak xml:lang="en-US"><s>有42个</s>7</speak>', "有 四十二 个 七"),
        ('<speak xml:lang="zh-CN">I have 2</speak>', "I have two"),
        ('第<lang xml:lang="en">2</lang>个，共3个', "第 two 个 共 三 个"),
        ('I have <lang xml:lang="zh">4</lang> and 3', "I have 四 and three"),
        ('<s xml:lang="fr">4</s>', "四"),
        ('It is <say-as interpret-as="digits">42</say-as>', "It is four two"),
        ('是<say-as interpret-as="digits">42</say-as>', "是 四二"),
        ('It is <sub alias="3 km">far</sub>', "It is three kilometers"),
    ],
)
def test_ssml_languages(source, expected):
    assert said(source, ssml=True) == expected


@pytest.mark.parametrize(
    ("attributes", "content", "expected"),
    [
        ('"cardinal"', "-2024", "minus two thousand twenty four"),
        ('"ordinal"', "20", "twentieth"),
        ('"characters"', "a-1", "a dash one"),
        ('"telephone"', "911", "nine one one"),
        ('"date" format="dmy"', "1/2/2005", "February first two thousand five"),
        ('"time"', "2:05", "two oh five"),
        ('"duration"', "1:05", "one minute five seconds"),
        ('"fraction"', "2/3", "two thirds"),
        ('"score"', "2:1", "two to one"),
        ('"currency"', "£1.01", "one pound and one penny"),
    ],
)
def test_say_as(attributes, content, expected):
    source = f'<say-as xml:lang="en" interpret-as={attributes}>{content}</say-as>'
    assert said(source, ssml=True) == expected


@SEEDED
@given(st.integers(0, 10**12 - 1))
def test_numerals_are_dictionary_words(value):
    words = said(f"it is {value:,} of the {value or 1:,}th").split()
    assert all(look_up(full_language().english, word) for word in words)


@SEEDED
@given(st.lists(st.sampled_from(ATOMS), max_size=12).map("".join))
def test_english_text_has_no_chinese_and_loses_no_digit(middle):
    text = f"It is the {middle} of it"
    found = list(tokenize(text))
    assert [token.start for token in found] == sorted(token.start for token in found)
    assert not any(token.kind in (tokens.READING, tokens.HAN) for token in found)
    heard = {
        at
        for token in found
        if token.kind in (tokens.SPELLED, tokens.SKIPPED)
        for at in range(token.start, token.end)
    }
    if "[" not in middle:  # Markdown's link targets and footnotes are silent
        assert heard >= {at for at, char in enumerate(text) if char in "0123456789"}


def test_an_endless_number_is_read():
    assert said("it is " + "7" * 900).count("seven") == 900
