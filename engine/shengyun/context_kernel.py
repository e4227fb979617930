"""Fills in the context rows that `context.py` defines."""

from shengyun import context
from shengyun.context import (
    BREAK_AFTER,
    FROM_BREAK,
    FROM_START,
    PAUSE_BREAK,
    PHRASE_BREAK,
    SLOT_WIDTH,
    TO_BREAK,
    TO_END,
    TONE,
    WIDTH,
    WORD_BREAK,
    WORD_LENGTH,
)
from shengyun.core.phones import CODA, TAIL_TONE
from shengyun.old_native.kernel import U8, entry, kernel
from shengyun.text.phrase import WORD
from shengyun.voice.layout import TRAIT_MANNER, TRAIT_WIDTH


@kernel
def is_tail(slots: U8, at: int) -> bool:
    """The tail of erhua has a tone of its own, but counts with its syllable."""
    return bool(at < len(slots) and slots[at + context.SLOT_TONE] == TAIL_TONE)


@kernel
def describe_neighbours(sounds: U8, slots: U8, traits: U8, rows: U8) -> None:
    first = before = two_before = 0
    for at in range(0, len(slots), SLOT_WIDTH):
        end, vowel = first + slots[at + context.SLOT_SIZE], first + slots[at + context.SLOT_ONSET]
        tone = slots[at + context.SLOT_TONE]
        if end == first:
            continue
        initial = sounds[vowel - 1] if vowel > first else 0
        for index in range(first, end):
            row = rows[index * WIDTH :]
            row[context.PHONE] = sounds[index]
            row[context.PARTNER] = initial if index == vowel else sounds[vowel]
            row[context.BEFORE] = sounds[first - 1] if first else 0
            row[context.AFTER] = sounds[end] if end < len(sounds) else 0
            row[context.PREVIOUS] = sounds[index - 1] if index else 0
            row[context.NEXT] = sounds[index + 1] if index + 1 < len(sounds) else 0
            row[TONE] = CODA if index > vowel else tone
            row[context.TONE_BEFORE], row[context.TONE_TWO_BEFORE] = before, two_before
            row[context.INITIAL_MANNER] = traits[initial * TRAIT_WIDTH + TRAIT_MANNER]
        first, before, two_before = end, tone, before


@kernel
def count_forwards(slots: U8, boundaries: U8, rows: U8) -> int:
    """Returns the number of syllables. WORD_LENGTH is left as the count from the word's start."""
    first, index, count, in_word, in_phrase, level = 0, -1, -1, 0, 0, PAUSE_BREAK
    for at in range(0, len(slots), SLOT_WIDTH):
        index += slots[at + context.SLOT_BEGINS]
        end = first + slots[at + context.SLOT_SIZE]
        if end > first and not is_tail(slots, at):
            if first:
                begins = slots[at + context.SLOT_BEGINS]
                level = max(boundaries[index - 1] - WORD, 0) if begins else 0
            count += 1
            in_word = 0 if level >= WORD_BREAK else in_word + 1
            in_phrase = 0 if level >= PHRASE_BREAK else in_phrase + 1
        for phone in range(first, end):
            row = rows[phone * WIDTH :]
            row[context.SYLLABLE], row[context.BREAK_BEFORE] = min(index, 255), level
            row[FROM_START], row[FROM_BREAK] = min(count, 15), min(in_phrase, 7)
            row[WORD_LENGTH] = min(in_word, 5)
        first = end
    return count + 1


@kernel
def count_backwards(slots: U8, count: int, ending: int, continues: int, rows: U8) -> None:
    end, to_end, in_word, in_phrase, level, after = len(rows) // WIDTH, 0, 0, 0, PAUSE_BREAK, 0
    for at in range(len(slots) - SLOT_WIDTH, -1, -SLOT_WIDTH):
        first = end - slots[at + context.SLOT_SIZE]
        if first == end:
            continue
        for phone in range(first, end):
            row = rows[phone * WIDTH :]
            if row[WORD_LENGTH]:
                row[context.WORD_POSITION] = context.MIDDLE if in_word else context.LAST
            else:
                row[context.WORD_POSITION] = context.FIRST if in_word else context.ALONE
            row[WORD_LENGTH] = min(row[WORD_LENGTH] + in_word + 1, 5)
            row[TO_END], row[TO_BREAK], row[BREAK_AFTER] = min(to_end, 15), min(in_phrase, 7), level
            row[context.PHRASE_LENGTH] = min(count, 15)
            row[context.PROGRESS] = 8 * (count - 1 - to_end) // count
            row[context.ENDING], row[context.LAST_ENDING] = ending, 0 if to_end else ending + 1
            row[context.CONTINUES], row[context.TONE_AFTER] = continues, after
        if not is_tail(slots, at):
            level, to_end = rows[first * WIDTH + context.BREAK_BEFORE], to_end + 1
            in_word = 0 if level >= WORD_BREAK else in_word + 1
            in_phrase = 0 if level >= PHRASE_BREAK else in_phrase + 1
        end, after = first, slots[at + context.SLOT_TONE]


@entry
def describe_phones(
    sounds: U8, slots: U8, boundaries: U8, traits: U8, ending: int, continues: int, rows: U8
) -> int:
    describe_neighbours(sounds, slots, traits, rows)
    count_backwards(slots, count_forwards(slots, boundaries, rows), ending, continues, rows)
    return 0
