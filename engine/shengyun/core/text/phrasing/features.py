"""Describes each junction, the place before a position, as hashed features that have weights."""

from shengyun.core.formats.language.phrasing import (
    BUCKET_BITS,
    BUCKETS,
    KEY_BITS,
    KNOWN_CLASS,
    KNOWN_NAME_USE,
    KNOWN_RARITY,
    KNOWN_TAG,
    FeatureTemplate,
    HashSlot,
    Phrasing,
)
from shengyun.core.phonology.sounds import TAIL
from shengyun.core.text.clause.positions import (
    IS_ENGLISH,
    JOINED,
    MAX_POSITIONS,
    PART_BEGINS,
    WRITTEN_GAP,
    Position,
)
from shengyun.native.kernel import (
    Record,
    Span,
    Table,
    among,
    clear,
    copy,
    i32,
    i64,
    inlined,
    kernel,
    room,
    wide,
)

CONTEXT_WIDTH = 2  # words, and characters, that are seen on each side
_SEARCH_CHARACTERS = 12  # characters, in which the words that shape a clause are looked for
# Positions in a spelled word. A longer run of letters may break between its pairs.
_MAX_UNBROKEN = 4
_FACTORS = (0x3C6EF35F, 0x165667B1, 0x2545F491, 0x19660D01, 0x343FD1B5)


class WordFacts(Record):
    """What the break model knows of a word. `tools/train/phrasing/` reads these fields by name."""

    spelling: int  # the hash of its characters
    tag: int
    kind: int  # its class in tools/train/phrasing/classes.txt, negated, or else its tag
    size: int
    first: int  # its first and last characters, and their tags as words alone
    last: int
    first_tag: int
    last_tag: int


class CharacterFacts(Record):
    """What the break model knows of a character."""

    code: int
    name_use: int
    own_tag: int
    rarity: int


class JunctionFacts(Record):
    """The numbers that feature templates combine, for one junction.

    Inside a word, both of the middle words are that word. Distances are in the bins of
    `_distance_bin`.
    """

    nothing: int  # always 0, for a template that combines fewer facts
    words: Span[WordFacts] = room(2 * CONTEXT_WIDTH)
    characters: Span[CharacterFacts] = room(2 * CONTEXT_WIDTH)
    offset: int
    split: int  # whether a part of a word begins here
    gap: int  # whether the writer put a space or a quote here
    from_start: int
    to_end: int
    to_de: int  # 1 + the distance to the next word that ends in 的, or 0 if none is near
    to_verb: int
    from_head: int  # the same, back to the last verb or preposition
    head: int  # that word's tag
    singles_before: int  # words of one character in a row, up to 4
    singles_after: int


class ClauseFacts(Record):
    """The facts of a clause's words and characters, between margins of zeros."""

    words: Span[WordFacts] = room(MAX_POSITIONS + 2 * CONTEXT_WIDTH)
    characters: Span[CharacterFacts] = room(MAX_POSITIONS + 2 * CONTEXT_WIDTH)


@inlined
def _mix(value: i64) -> int:
    """Hashes a 64-bit value to a key of KEY_BITS bits."""
    mixed = ((value ^ value >> 29) & 0xFFFFFFFF) * 0x2C1B3C6D
    return int(mixed >> 19 ^ mixed) & (1 << KEY_BITS) - 1


@kernel
def spelling_key(word: Span[Position]) -> int:
    """Returns the key under which the model stores what it knows of a word or a character."""
    key = 0
    for position in word:
        key = _mix(wide(key) * 0x3D4D51CB + wide(position.plain) * 0x1B873593)
    return key


@inlined
def feature_key(template: FeatureTemplate, facts: Table[i32]) -> int:
    """Returns the key of the feature that a template makes from a junction's facts."""
    total = wide(template.seed) * 0x27D4EB2F
    for at, factor in enumerate(_FACTORS):
        total += wide(facts[template.facts[at]]) * factor
    return _mix(total)


@inlined
def look_up_weights(model: Phrasing, key: int) -> HashSlot:
    """Returns the model's slot for a key, which is all zeros if the model lacks the key."""
    slot = (key >> BUCKET_BITS ^ model.shifts[key & len(model.shifts) - 1]) & len(model.slots) - 1
    return model.slots[slot if model.slots[slot].bucket == key % BUCKETS + 1 else -1]


@kernel
def describe_words(model: Phrasing, text: Span[Position], clause_facts: ClauseFacts) -> None:
    """Fills in the facts of each word and character of a clause."""
    characters, count = clause_facts.characters[CONTEXT_WIDTH:], CONTEXT_WIDTH
    clear(clause_facts.characters[: len(text) + 2 * CONTEXT_WIDTH])
    clear(clause_facts.words[:CONTEXT_WIDTH])
    for at, position in enumerate(text):
        known, own = look_up_weights(model, spelling_key(text[at : at + 1])).columns, characters[at]
        own.code, own.name_use = position.plain, known[KNOWN_NAME_USE]
        own.own_tag, own.rarity = known[KNOWN_TAG], known[KNOWN_RARITY]
        if position.offset == position.size - 1:
            word, first = clause_facts.words[count], characters[at - position.offset]
            word.spelling = spelling_key(text[at - position.offset : at + 1])
            known = look_up_weights(model, word.spelling).columns
            word.tag, word.size = known[KNOWN_TAG] or position.tag, min(position.size, 6)
            word.kind = -known[KNOWN_CLASS] or word.tag
            word.first, word.first_tag = first.code, first.own_tag
            word.last, word.last_tag = own.code, own.own_tag
            count += 1
    clear(clause_facts.words[count : count + CONTEXT_WIDTH])


@kernel
def is_unbreakable(text: Table[Position], at: int) -> bool:
    """Returns whether no break may fall before `at`.

    That is so before an erhua suffix, and inside an English word or a short spelled one.
    """
    start, end = at, at
    while text[start].flags & JOINED:
        start -= 1
    while text[end].flags & JOINED:
        end += 1
    in_english = text[at].flags & IS_ENGLISH != 0 and not text[at].english_count
    return text[at].reading == TAIL or in_english or 0 < end - start <= _MAX_UNBROKEN


@kernel
def may_break_before(position: Position) -> bool:
    """Returns whether a position starts a word, or a part of a word of over three syllables."""
    return position.offset == 0 or (position.size > 3 and position.flags & PART_BEGINS != 0)


@kernel
def _distance_bin(distance: int) -> int:
    """Returns a distance's bin, from 0 to 8. Distances below 6 have a bin each."""
    return distance if distance < 6 else 6 if distance < 8 else 7 if distance < 11 else 8


@kernel
def _describe_surroundings(words: Span[WordFacts], right: int, facts: JunctionFacts) -> None:
    """Sets the distances from the start of the word `right` to the words that shape a clause.

    It also counts the words of one character on each side.
    """
    facts.to_de = facts.to_verb = facts.from_head = facts.head = 0
    for step in (1, -1):
        at, distance, singles = right - (step < 0), 0, 0
        while words[at].size and distance < _SEARCH_CHARACTERS:
            word, distance_bin = words[at], 1 + _distance_bin(distance)
            if step > 0:
                facts.to_de = facts.to_de or distance_bin * (word.last == ord("的"))
                facts.to_verb = facts.to_verb or distance_bin * (word.tag == ord("v"))
            elif among(word.tag, "vp") and not facts.head:
                facts.from_head, facts.head = distance_bin, word.tag
            singles += singles == distance and word.size == 1
            at, distance = at + step, distance + word.size
        facts.singles_after, facts.singles_before = facts.singles_before, min(singles, 4)


@kernel
def describe_junction(
    text: Span[Position], clause_facts: ClauseFacts, word: int, at: int, facts: JunctionFacts
) -> None:
    """Fills in the facts of the junction before `at`, a position in the word number `word`."""
    position, words = text[at], clause_facts.words
    left = word + (position.offset > 0)
    copy(words[left : left + CONTEXT_WIDTH], facts.words)
    copy(words[word + CONTEXT_WIDTH : word + 2 * CONTEXT_WIDTH], facts.words[CONTEXT_WIDTH:])
    copy(clause_facts.characters[at : at + 2 * CONTEXT_WIDTH], facts.characters)
    facts.nothing, facts.offset = 0, min(position.offset, 5)
    facts.split, facts.gap = position.flags & PART_BEGINS != 0, position.flags & WRITTEN_GAP != 0
    facts.from_start, facts.to_end = _distance_bin(at), _distance_bin(len(text) - at)
    _describe_surroundings(words, word + CONTEXT_WIDTH, facts)
