"""Finds a clause's words, and their readings before sandhi."""

from shengyun.core.formats.language.lexicon import DOUBLED_VERB, MAX_WORD, TAGS, Lexicon
from shengyun.core.phonology.phones import NEUTRAL_TONE
from shengyun.core.phonology.sounds import BODY, ERHUA, TAIL, TONE_MASK, syllable_code
from shengyun.core.text.clause.positions import (
    AMBIGUOUS,
    ANALYSIS_FLAGS,
    CERTAIN,
    FORCED_BOUNDARY,
    FROM_WORD,
    IN_LATIN_RUN,
    IS_ENGLISH,
    JOINED,
    PART_BEGINS,
    USER_BOUNDARY,
    USER_JOINED,
    Position,
)
from shengyun.core.text.input.cells import HAN, LETTER, Cell
from shengyun.core.text.lexicon.lookup import UserLexicon, chinese_entry
from shengyun.core.text.mandarin.rules import apply_rules
from shengyun.core.text.mandarin.segmentation import SegmentationNode, find_path, form_of, word_at
from shengyun.native.kernel import Span, kernel, u8, view

FULL_ER = syllable_code("er2")
# e with erhua would be spelled er, which is another syllable.
_NO_ERHUA_BODY = syllable_code("e5") // BODY
_TAG_LETTERS = TAGS.encode().ljust(32, b"x")
_PAIR_SPLITS = 0b1010101010  # as `Form.splits`: a part ends after every second character


@kernel
def _find_user_words(user: UserLexicon, text: Span[Position], cells: Span[Cell]) -> None:
    """Gives each match in the user's lexicon its reading, and marks it as one word."""
    for at, position in enumerate(text):
        cell = cells[at]
        cell.code = cell.plain = position.plain
        cell.shape = LETTER if position.flags & IN_LATIN_RUN else HAN
    at = 0
    while at < len(text):
        sounds = chinese_entry(user, cells, at)
        end = min(at + len(sounds), len(text))
        for place in range(at, end):
            text[place].given = sounds[place - at]
        if end - at > 1:
            for place in range(at, min(end + 1, len(text))):
                text[place].flags |= USER_JOINED if at < place < end else USER_BOUNDARY
        at = max(end, at + 1)


@kernel
def _set_word(word: Span[Position], tag: int, splits: int) -> None:
    """Marks positions as one word with this tag. `splits` has its parts, as `Form.splits` does."""
    for offset, position in enumerate(word):
        position.offset, position.size, position.tag = offset, len(word), tag
        in_english = position.flags & IS_ENGLISH != 0 and not position.english_count
        begins_part = splits << 1 >> offset & 1 and not in_english
        position.flags = position.flags & ~PART_BEGINS | (PART_BEGINS if begins_part else 0)


@kernel
def _read_word(lexicon: Lexicon, word: Span[Position], entry: int) -> None:
    """Sets a word's readings and their certainty, from its dictionary entry, or 0 for none."""
    are_listed, at = form_of(lexicon, entry).listed if entry else 0, entry + len(word) - 1
    for offset, position in enumerate(word):
        character, is_listed = lexicon.characters[position.number], are_listed >> (offset & 15) & 1
        listed, at = lexicon.words[at] * is_listed, at + is_listed
        reading, certainty = listed or character.reading, FROM_WORD
        if not entry or (is_listed and not listed):
            reading, certainty = (
                position.pinned or reading,
                CERTAIN if position.pinned else AMBIGUOUS,
            )
        position.reading = position.given or lexicon.sounds[reading]
        position.certainty = CERTAIN if position.given or not character.polyphone else certainty


@kernel
def _join_given_words(text: Span[Position]) -> None:
    """Makes a noun of what the input or the user gives as one word, and of any unknown word."""
    start = 0
    while start < len(text):
        end = start + 1
        while end < len(text) and text[end].flags & (JOINED | USER_JOINED):
            end += 1
        if end <= start + text[start].size and text[start].tag != ord("x"):
            start += text[start].size
            continue
        end = max(end, start + text[start].size)
        while start < end:
            size = min(MAX_WORD, end - start)
            _set_word(text[start : start + size], ord("n"), _PAIR_SPLITS)
            start += size


@kernel
def find_words(
    lexicon: Lexicon, user: UserLexicon, text: Span[Position], scratch: Span[u8]
) -> None:
    """Segments a clause into words, and sets each reading from the dictionary or the input."""
    nodes, flags = view(scratch, SegmentationNode)[: len(text)], 0
    for position in text:
        position.flags &= ~ANALYSIS_FLAGS
    if user.kinds:
        _find_user_words(user, text, view(scratch, Cell)[: len(text)])
    for at, position in enumerate(text):
        nodes[at].number, nodes[at].is_cut = (
            position.number,
            position.flags & (FORCED_BOUNDARY | USER_BOUNDARY) != 0,
        )
        flags |= position.flags
    find_path(lexicon, nodes)
    start = 0
    while start < len(text):
        entry, (size, tag) = nodes[start].entry, word_at(lexicon, nodes[start])
        word = text[start : start + size]
        _set_word(word, _TAG_LETTERS[tag], form_of(lexicon, entry).splits if entry else 0)
        _read_word(lexicon, word, entry)
        start += size
    if flags & (IN_LATIN_RUN | USER_JOINED):
        _join_given_words(text)


@kernel
def neutralize_reduplication(lexicon: Lexicon, text: Span[Position]) -> None:
    """Gives the neutral tone to the second half of verbs such as 看看 and 想想.

    No dictionary lists them all.
    """
    for at in range(1, len(text)):
        first, second = text[at - 1], text[at]
        is_free = first.plain == second.plain and second.certainty != FROM_WORD and not second.given
        if is_free and apply_rules(lexicon, DOUBLED_VERB, text, at):
            second.reading = first.reading & ~TONE_MASK | NEUTRAL_TONE


@kernel
def takes_erhua(position: Position) -> bool:
    """Returns whether a position's syllable can take the erhua suffix."""
    body = position.reading // BODY
    is_plain = not (position.reading & ERHUA or position.flags & IS_ENGLISH)
    return is_plain and body > TAIL // BODY and body != _NO_ERHUA_BODY


@kernel
def restore_stranded_er(text: Span[Position]) -> None:
    """Makes 儿 a syllable of its own wherever nothing before it can take the erhua suffix."""
    for at, position in enumerate(text):
        if position.reading == TAIL and not (at and takes_erhua(text[at - 1])):
            position.reading = FULL_ER
