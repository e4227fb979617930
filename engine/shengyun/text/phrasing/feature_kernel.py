"""Describes each junction of a clause as hashed features, and looks up their weights."""

from shengyun.old_native.kernel import F32, I32, U16, U32, kernel
from shengyun.text.phrasing import model_format as mf

_DE = ord("的")
_VERB, _PREPOSITION = ord("v"), ord("p")
_MARGIN = mf.WINDOW // 2


@kernel
def _mix(value: int) -> int:
    value = ((value ^ value >> 29) & 0xFFFFFFFF) * 0x2C1B3C6D
    return (value >> 19 ^ value) & (1 << mf.KEY_BITS) - 1


@kernel
def spelling_key(text: U32, start: int, end: int) -> int:
    key = 0
    for at in range(start, end):
        key = _mix(key * 0x3D4D51CB + int(text[at]) * 0x1B873593)
    return key


@kernel
def feature_key(table: U16, template: int, facts: I32) -> int:
    """`template` is where one starts in `table`."""
    return _mix(
        int(table[template + 1]) * 0x27D4EB2F
        + int(facts[table[template + 2]]) * 0x3C6EF35F
        + int(facts[table[template + 3]]) * 0x165667B1
        + int(facts[table[template + 4]]) * 0x2545F491
        + int(facts[table[template + 5]]) * 0x19660D01
        + int(facts[table[template + 6]]) * 0x343FD1B5
    )


@kernel
def _look_up(table: U16, key: int) -> int:
    """The four bytes for `key`, or 0. With no branch, many look-ups can overlap."""
    bucket = key & mf.BUCKETS - 1
    slot = (key >> mf.BUCKET_BITS ^ int(table[bucket])) & mf.SLOTS - 1
    at = mf.BUCKETS + slot * mf.SLOT_FIELDS
    return (int(table[at + 1]) | int(table[at + 2]) << 16) * int(table[at] == bucket + 1)


@kernel
def _column(row: int, column: int) -> int:
    return ((row >> 8 * column & 255) ^ 128) - 128


@kernel
def _band(distance: int) -> int:
    return distance if distance < 6 else 6 if distance < 8 else 7 if distance < 11 else 8


@kernel
def is_split(word: int, offset: int) -> int:
    """Whether a part of `word` ends before its character `offset`."""
    return word >> mf.SPLITS_SHIFT << 1 >> offset & 1


@kernel
def may_part(word: int, offset: int) -> bool:
    """A break falls between words, or between the parts of a word of over three syllables."""
    return offset == 0 or (word & mf.SIZE_MASK > 3 and is_split(word, offset) == 1)


@kernel
def describe_words(table: U16, text: U32, words: I32, known: I32, described: I32) -> None:
    """Fills zeroed `known`, for each character, and `described`, for each word and the margins."""
    for at in range(len(text)):
        row = _look_up(table, spelling_key(text, at, at + 1))
        for column in range(mf.COLUMNS):
            known[at * mf.COLUMNS + column] = _column(row, column)
    start = 0
    for word in range(len(words)):
        end = start + (words[word] & mf.SIZE_MASK)
        key, out = spelling_key(text, start, end), (word + _MARGIN) * mf.WORD_FACTS
        row = _look_up(table, key)
        tag = _column(row, mf.KNOWN_TAG) or words[word] >> mf.TAG_SHIFT & mf.TAG_MASK
        word_class = _column(row, mf.KNOWN_CLASS)
        described[out + mf.SPELLING], described[out + mf.TAG] = key, tag
        described[out + mf.CLASS] = -word_class if word_class else tag
        described[out + mf.SIZE] = min(end - start, 6)
        described[out + mf.FIRST] = text[start]
        described[out + mf.LAST] = text[end - 1]
        described[out + mf.FIRST_TAG] = known[start * mf.COLUMNS + mf.KNOWN_TAG]
        described[out + mf.LAST_TAG] = known[(end - 1) * mf.COLUMNS + mf.KNOWN_TAG]
        start = end


@kernel
def _describe_surroundings(described: I32, right: int, facts: I32) -> None:
    """How far it is to the words that shape a clause, from before word `right`."""
    facts[mf.TO_DE] = facts[mf.TO_VERB] = facts[mf.FROM_HEAD] = facts[mf.HEAD] = 0
    at, distance, singles = (right + _MARGIN) * mf.WORD_FACTS, 0, 0
    while described[at + mf.SIZE] and distance < 12:
        if described[at + mf.LAST] == _DE and not facts[mf.TO_DE]:
            facts[mf.TO_DE] = 1 + _band(distance)
        if described[at + mf.TAG] == _VERB and not facts[mf.TO_VERB]:
            facts[mf.TO_VERB] = 1 + _band(distance)
        singles += singles == distance and described[at + mf.SIZE] == 1
        distance += described[at + mf.SIZE]
        at += mf.WORD_FACTS
    facts[mf.SINGLES_AFTER] = min(singles, 4)
    at, distance, singles = (right + _MARGIN - 1) * mf.WORD_FACTS, 0, 0
    while described[at + mf.SIZE] and distance < 12:
        tag = described[at + mf.TAG]
        if (tag == _VERB or tag == _PREPOSITION) and not facts[mf.HEAD]:  # noqa: SIM109
            facts[mf.FROM_HEAD], facts[mf.HEAD] = 1 + _band(distance), tag
        singles += singles == distance and described[at + mf.SIZE] == 1
        distance += described[at + mf.SIZE]
        at -= mf.WORD_FACTS
    facts[mf.SINGLES_BEFORE] = min(singles, 4)


@kernel
def describe_junction(
    text: U32, words: I32, known: I32, described: I32, word: int, offset: int, at: int, facts: I32
) -> None:
    """Fills all `facts` but GAP for the junction before `at`, which is `offset` into `word`."""
    inside = 1 if offset else 0
    half = _MARGIN * mf.WORD_FACTS
    for fact in range(half):
        facts[1 + fact] = described[(word + inside) * mf.WORD_FACTS + fact]
        facts[1 + half + fact] = described[word * mf.WORD_FACTS + half + fact]
    for slot in range(4):
        place, out = at - 2 + slot, mf.CHARACTERS_AT + slot * mf.CHARACTER_FACTS
        present = 0 <= place < len(text)
        facts[out + mf.CODE] = text[place] if present else 0
        for fact in range(1, mf.CHARACTER_FACTS):
            facts[out + fact] = known[place * mf.COLUMNS + fact] if present else 0
    facts[mf.OFFSET] = min(offset, 5)
    facts[mf.SPLIT] = is_split(words[word], offset)
    facts[mf.FROM_START], facts[mf.TO_END] = _band(at), _band(len(text) - at)
    if not inside:
        _describe_surroundings(described, word, facts)


@kernel
def add_weights(table: U16, facts: I32, inside: bool, scores: F32) -> None:
    word = phrase = single = pause = 0
    for template in range(mf.TEMPLATES_AT, len(table), mf.TEMPLATE_FIELDS):
        if table[template] == inside:
            row = _look_up(table, feature_key(table, template, facts))
            word += _column(row, mf.FOR_WORD)
            phrase += _column(row, mf.FOR_PHRASE)
            single += _column(row, mf.FOR_SINGLE)
            pause += _column(row, mf.FOR_PAUSE)
    scores[mf.FOR_WORD] = word / mf.WEIGHT_SCALE
    scores[mf.FOR_PHRASE] = phrase / mf.WEIGHT_SCALE
    scores[mf.FOR_SINGLE] = single / mf.WEIGHT_SCALE
    scores[mf.FOR_PAUSE] = pause / mf.WEIGHT_SCALE
