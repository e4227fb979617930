"""Reads what the core needs from the `key=value` lines that describe a pack."""

from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.layout import FAULTS, HIGHEST_RATE, LOWEST_RATE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import FIRST_ENGLISH, PHONES
from shengyun.native.kernel import Table, kernel, u8

NO_FAULT = -1
_PHONE_NAMES, _NAME_COUNT = " ".join(PHONES).encode(), len(PHONES)
_CODECS = b"gsm opus ogg"
_SPACE, _NEWLINE, _ZERO = b" \n0"
_RATE_DIGITS = 5


@kernel
def same_bytes(left: Table[u8], right: Table[u8]) -> bool:
    """Returns whether two spans have the same length and the same bytes."""
    at = 0
    while at < len(left) == len(right) and left[at] == right[at]:
        at += 1
    return at == len(left) == len(right)


@kernel
def about_value(voice: Voice, key: Table[u8]) -> Table[u8]:
    """Returns the value on the last line that starts with `key`, or an empty span if none does.

    `key` includes its `=`.
    """
    about, value, start = voice.about, key[:0], 0
    for end in range(len(about) + 1):
        if end == len(about) or about[end] == _NEWLINE:
            if end - start >= len(key) and same_bytes(about[start : start + len(key)], key):
                value = about[start + len(key) : end]
            start = end + 1
    return value


@kernel
def _first_word(words: Table[u8]) -> tuple[Table[u8], Table[u8]]:
    """Returns the first word of a list that white space separates, and the rest of the list."""
    start = 0
    while start < len(words) and words[start] <= _SPACE:
        start += 1
    end = start
    while end < len(words) and words[end] > _SPACE:
        end += 1
    return words[start:end], words[end:]


@kernel
def _find_word(words: Table[u8], wanted: Table[u8]) -> int:
    """Returns the index of a word in a list, or -1. For the empty word it returns their count."""
    number, (word, words) = 0, _first_word(words)
    while len(word) and not same_bytes(word, wanted):
        number, (word, words) = number + 1, _first_word(words)
    return number if len(word) == len(wanted) else -1


@kernel
def read_phones(voice: Voice) -> int:
    """Sets the voice's `english` and `numbers` from its lines. Returns a fault, or NO_FAULT."""
    listed, (name, names) = about_value(voice, b"phones="), _first_word(_PHONE_NAMES)
    voice.english = _find_word(about_value(voice, b"languages="), b"en") >= 0
    count = _find_word(listed, b"")
    if count != len(voice.traits) or count > layout.MAX_PHONES or _find_word(listed, b"sil"):
        return layout.PHONE_LIST
    for phone in range(_NAME_COUNT if voice.english else FIRST_ENGLISH):
        number = _find_word(listed, name)
        if number < 0:
            return layout.MISSING_PHONE + FAULTS * phone
        voice.numbers[phone], (name, names) = number, _first_word(names)
    return NO_FAULT


@kernel
def read_codec(voice: Voice) -> int:
    """Sets the voice's `codec` and `rate` from its lines. Returns a fault, or NO_FAULT."""
    name, digits = about_value(voice, b"codec="), about_value(voice, b"rate=")
    voice.codec, voice.rate = _find_word(_CODECS, name), 0
    if voice.codec < 0 or not len(name):
        return layout.CODEC
    for digit in digits:
        if not _ZERO <= digit <= _ZERO + 9 or len(digits) > _RATE_DIGITS:
            return layout.SAMPLE_RATE
        voice.rate = 10 * voice.rate + digit - _ZERO
    if voice.codec == layout.GSM:
        return NO_FAULT if LOWEST_RATE <= voice.rate <= HIGHEST_RATE else layout.SAMPLE_RATE
    return NO_FAULT if voice.rate in layout.OPUS_RATES else layout.SAMPLE_RATE
