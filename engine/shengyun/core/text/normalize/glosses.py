"""A gloss such as 单（shàn） sets the reading of what it follows, and is not said again."""

from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.phones import parse, syllables
from shengyun.core.phonology.sounds import BODIES, BODY
from shengyun.core.text.english.pinyin_names import add_pinyin_word
from shengyun.core.text.english.strings import contents
from shengyun.core.text.english.syllabification import ReadingBuffer, start_reading
from shengyun.core.text.english.words import LatinWord, load_letters
from shengyun.core.text.input.cells import HAN, LETTER, WHITESPACE, Cell
from shengyun.core.text.mandarin.polyphones import choices_of, polyphone_of
from shengyun.core.text.mandarin.segmentation import character_number
from shengyun.native.kernel import Record, Span, among, kernel, local, room, u16

_MAX_GLOSS_SYLLABLES, _MAX_GLOSS_LETTERS = 8, 24
_MAX_BETWEEN = 3  # characters, from those that it glosses to the bracket
# The scores of `_match_score`.
_SAME_SYLLABLE, _SAME_FINAL, _POSSIBLE_READING = 4, 2, 1
_FINAL_OF_BODY = bytes(parse(body + "1")[1] if body in syllables() else 0 for body in BODIES)


class _Gloss(Record):
    """Scratch memory for parsing one gloss."""

    reading: ReadingBuffer
    word: LatinWord
    sounds: Span[u16] = room(_MAX_GLOSS_SYLLABLES + 1)


@kernel
def _read_gloss(language: Language, cells: Span[Cell], at: int, gloss: _Gloss) -> int:
    """Parses pinyin with a tone mark, from `at` to a closing bracket. Returns its end, or 0."""
    reading, is_marked = start_reading(gloss.sounds, gloss.reading), False
    while at < len(cells) and not among(cells[at].code, ")）"):
        end = at
        while end < len(cells) and (cells[end].shape == LETTER or among(cells[end].code, "'’")):
            end += 1
        if end > at:
            load_letters(
                language.english, cells[at : min(end, at + _MAX_GLOSS_LETTERS)], gloss.word
            )
            lower, marks = contents(gloss.word.lower), contents(gloss.word.marks)
            if end - at > _MAX_GLOSS_LETTERS or not add_pinyin_word(
                language.english, reading, lower, marks
            ):
                return 0
            is_marked |= not gloss.word.is_ascii
        elif cells[at].shape != WHITESPACE:
            return 0
        at = max(end, at + 1)
    return at + 1 if is_marked and at < len(cells) and reading.count <= _MAX_GLOSS_SYLLABLES else 0


@kernel
def _match_score(language: Language, cell: Cell, sound: int) -> int:
    """Scores how well a syllable suits a character, ignoring tone. 0 means not at all."""
    lexicon, number = language.lexicon, character_number(language.lexicon, cell.plain)
    polyphone, character = (
        polyphone_of(lexicon, language.polyphones, number),
        lexicon.characters[number],
    )
    own, body = lexicon.sounds[character.reading] // BODY, sound // BODY
    is_same = body in (own, polyphone.surname // BODY)
    for choice in choices_of(language.polyphones, polyphone):
        is_same |= choice.sound // BODY == body
    if is_same:
        return _SAME_SYLLABLE
    if _FINAL_OF_BODY[own % len(_FINAL_OF_BODY)] == _FINAL_OF_BODY[body % len(_FINAL_OF_BODY)]:
        return _SAME_FINAL
    return _POSSIBLE_READING if character.polyphone or not own else 0


@kernel
def apply_gloss(language: Language, cells: Span[Cell], at: int) -> int:
    """Sets the readings of the Chinese characters that a gloss in brackets at `at` annotates.

    Returns the index after the closing bracket, or 0 if there is no gloss.
    """
    gloss, run = local(_Gloss), 0
    while run < at and cells[at - run - 1].shape == HAN:
        run += 1
    end = _read_gloss(language, cells, at + 1, gloss) if run and among(cells[at].code, "(（") else 0
    sounds, best, highest = gloss.sounds[: gloss.reading.count if end else 0], 0, 0
    for between in range(min(run - len(sounds), _MAX_BETWEEN) + 1 if end else 0):
        first, score, all_may = at - between - len(sounds), 0, True
        for offset, sound in enumerate(sounds):
            match_score = _match_score(language, cells[first + offset], sound)
            score, all_may = score + match_score, all_may and match_score > 0
        # Further back than the bracket, every syllable must be a reading of its character. Next to
        # it, all must be possible, or the average match must be better than a shared final.
        least = (
            _SAME_SYLLABLE * len(sounds)
            if between
            else 1
            if all_may
            else _SAME_FINAL * len(sounds) + 1
        )
        if score >= least and score > highest:
            best, highest = first, score
    for offset, sound in enumerate(sounds[: len(sounds) if highest else 0]):
        cells[best + offset].sound = sound
    return end if highest else 0
