"""No text crashes `read`, and its work grows in line with the text."""

import sys
from collections.abc import Callable

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shengyun.core.phonology.phones import is_pinyin
from shengyun.core.phonology.phrase import MAX_SYLLABLES, PROSODIC_WORD
from shengyun.lexicon import UserLexicon
from shengyun.runtime.analysis.phrases import Phrase, read
from shengyun.runtime.header import TextInput
from shengyun_builder.corpus.transcript import read_transcript

AWKWARD = "一不儿兒哪好想得地了着著行长还单姓第十〇嗯二\U00020000\U0002ebe0\uf900 ，。“”\n19A#"
TEXTS = st.one_of(
    st.text(st.characters()),
    st.text(AWKWARD, max_size=30),
    st.text(AWKWARD[:23], min_size=100, max_size=300),
    st.text(st.characters(min_codepoint=0x3400, max_codepoint=0x9FFF), max_size=150),
)
LEXICON = UserLexicon({"哪儿": "nar3", "行": "hang2", "一不": "yi4 bu2", "A1": "ei1 yao1"})
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=400)


def check(text: str, phrases: list[Phrase]) -> None:
    syllables = [syllable for phrase in phrases for syllable in phrase.syllables]
    assert all(is_pinyin(s.pinyin) and is_pinyin(s.surface) for s in syllables)
    assert all(0 <= s.start <= s.end <= len(text) for s in syllables)
    assert [s.start for s in syllables] == sorted(s.start for s in syllables)
    assert all(p.syllables[-1].boundary == PROSODIC_WORD for p in phrases if p.syllables)


@SEEDED
@given(TEXTS, st.sampled_from([None, LEXICON]))
def test_any_text_is_read(text: str, lexicon: UserLexicon | None) -> None:
    phrases = list(read(text, lexicon=lexicon))
    check(text, phrases)
    assert all(len(phrase.syllables) <= MAX_SYLLABLES for phrase in phrases)


@SEEDED
@given(TEXTS)
def test_any_transcript_is_read(text: str) -> None:
    check(text, read_transcript(text))


@SEEDED
@given(st.text(st.sampled_from(AWKWARD[:25]), max_size=200))
def test_every_character_is_spoken_or_reported(text: str) -> None:
    spans = [span for p in read(text) for span in (*p.syllables, *p.skipped)]
    assert {at for span in spans for at in range(span.start, span.end)} == set(range(len(text)))


def count_lines(action: Callable[[], object]) -> int:
    lines = 0

    def trace(*_: object) -> object:
        nonlocal lines
        lines += 1
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)  # type: ignore[arg-type]
    try:
        action()
    finally:
        sys.settrace(previous)
    return lines


@pytest.mark.parametrize("unit", ["7", "行", "一", "看", "儿", "我们得去银行", "好，", "“", "好Ж"])
def test_work_is_linear(unit: str) -> None:
    def work(size: int) -> int:
        return count_lines(lambda: list(read(unit * (size // len(unit)))))

    work(200)  # loads the language
    assert work(2400) < 4.6 * work(600)


def test_the_first_phrase_needs_only_the_first_characters(monkeypatch: pytest.MonkeyPatch) -> None:
    taken, push = [], TextInput.push
    monkeypatch.setattr(TextInput, "push", lambda *given: taken.append(push(*given)) or taken[-1])
    next(read("我们得去银行" * 20_000))
    assert 0 < sum(taken) < 3 * 300
