"""Divides a run of letters into pinyin syllables."""

from shengyun.core.formats.language.english import NOT_PINYIN, SYLLABLES, UMLAUT, English
from shengyun.core.phonology.phones import NEUTRAL_TONE
from shengyun.core.phonology.sounds import BODIES, BODY, ERHUA
from shengyun.core.text.english.strings import (
    LONGEST_STRING,
    String,
    append,
    contents,
    emptied,
    is_same,
    list_value,
)
from shengyun.core.text.english.syllabification import ReadingBuffer, add_sound
from shengyun.native.kernel import Record, Span, Table, kernel, local, room, u8, u16

_MAX_SYLLABLE_LETTERS = len("zhuangr")
# These are never part of a longer word.
_INTERJECTIONS = tuple(map(BODIES.index, ("m", "n", "ng", "hm", "hng", "o")))
_E_BODY, _ER_BODY, _BODY_COUNT = BODIES.index("e"), BODIES.index("er"), len(BODIES)
# Pinyin puts an apostrophe before a, o and e, so a consonant more likely starts the next syllable.
_SYLLABLE_COST, _ERHUA_COST, _BARE_VOWEL_COST = 2, 1, 5


class _ParseStep(Record):
    """The first syllable of the cheapest parse from some letter to the end."""

    cost: u16
    syllable: u16  # 0 if there is no parse
    end: u8


class _ParseSteps(Record):
    """A step for each letter, and one for the end."""

    steps: Span[_ParseStep] = room(LONGEST_STRING + 1)


@kernel
def _body(english: English, letters: Table[u8], marks: Table[u8]) -> int:
    """Returns the toneless syllable that the letters spell, with any erhua, or 0."""
    standard = emptied(local(String))
    for at, letter in enumerate(letters):
        if letter in b"uv" and letters[0] in b"jqxy":
            letter = ord("u")
        elif marks[at] & UMLAUT or (is_same(letters[at : at + 2], b"ue") and letters[0] in b"nl"):
            letter = ord("v")
        append(standard, letter)
    pair, tail = list_value(english, SYLLABLES, contents(standard)), 0
    if not len(pair) and letters[len(letters) - 1] == ord("r"):
        pair, tail = list_value(english, SYLLABLES, contents(standard)[: len(letters) - 1]), ERHUA
    number = (pair[0] + (pair[1] << 8)) // BODY
    return number * BODY + tail if 0 < number < _BODY_COUNT else 0


@kernel
def _syllable(english: English, letters: Table[u8], marks: Table[u8], number: int) -> int:
    """Returns the syllable that the letters spell, with its tone, or 0 if they are not just one.

    The tone comes from a mark or from `number`, which must agree, and is otherwise neutral.
    """
    tone = 0
    for mark in marks:
        if mark % UMLAUT == NOT_PINYIN or (mark % UMLAUT and tone):
            return 0
        tone += mark % UMLAUT
    body = _body(english, letters, marks) if not (tone and number) or tone == number else 0
    return body + (tone or number or NEUTRAL_TONE) if body else 0


@kernel
def _add_erhua(reading: ReadingBuffer, first: int) -> bool:
    """Adds erhua to the reading's last syllable from `first` on. Returns whether it could."""
    last = reading.sounds[reading.count - 1] if reading.count > first else ERHUA
    if not last & ERHUA:
        reading.sounds[reading.count - 1] += (
            (_ER_BODY - _E_BODY) * BODY if last // BODY == _E_BODY else ERHUA
        )
    return not last & ERHUA


@kernel
def add_pinyin(
    english: English,
    reading: ReadingBuffer,
    first: int,
    letters: Table[u8],
    marks: Table[u8],
    number: int,
) -> bool:
    """Appends the syllables that small `letters` spell, and returns whether they are pinyin.

    `marks` has each letter's `Accented.tone`, and `number` is the tone digit after the last, or 0.
    A lone r adds erhua to the syllable before, if that is at the index `first` or later.
    """
    size = len(letters)
    if is_same(letters, b"r"):
        return _add_erhua(reading, first)
    if size <= _MAX_SYLLABLE_LETTERS and (whole := _syllable(english, letters, marks, number)):
        add_sound(reading, whole)
        return True
    steps = local(_ParseSteps).steps
    steps[size].cost, steps[size].syllable = 0, 1
    for start in range(size - 1, -1, -1):
        step = steps[start]
        step.syllable = 0
        for end in range(min(size, start + _MAX_SYLLABLE_LETTERS), start, -1):
            if not steps[end].syllable:
                continue
            found = _syllable(english, letters[start:end], marks[start:end], number * (end == size))
            cost = steps[end].cost + _SYLLABLE_COST + _ERHUA_COST * (found & ERHUA != 0)
            cost += _BARE_VOWEL_COST * (start > 0 and letters[start] in b"aoe")
            is_best = not step.syllable or cost < step.cost
            if found and found // BODY not in _INTERJECTIONS and is_best:
                step.cost, step.syllable, step.end = cost, found, end
    at = 0
    while at < size and steps[at].syllable:
        add_sound(reading, steps[at].syllable)
        at = steps[at].end
    return at == size > 0
