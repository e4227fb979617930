"""Finds where a text is English, and not Chinese with an English name or unit in it."""

from shengyun.core.formats.language.english import (
    GRAMMAR_WORDS,
    LABELS,
    NOT_WORDS,
    PRODUCTS,
    English,
)
from shengyun.core.formats.language.file import Language
from shengyun.core.text.english.dictionary import MISSING, entry_kind
from shengyun.core.text.english.strings import (
    APOSTROPHE,
    String,
    append,
    contents,
    count_capitals,
    emptied,
    is_listed,
    is_same,
    is_title,
    lowered,
    rfind,
)
from shengyun.core.text.english.word_classes import key_of_word, listed_class
from shengyun.core.text.input.cells import (
    ASCII_DIGIT,
    BOUNDARY,
    HAN,
    IN_ENGLISH,
    LANGUAGE_DECLARED,
    LETTER,
    WHITESPACE,
    Cell,
    TextBlock,
)
from shengyun.core.text.normalize.grammar.backtracking import hook_matches
from shengyun.native.kernel import Record, Span, Table, among, clear, kernel, local, u8

_SHORTEST_CLAUSE = 9  # characters


class _WordCounts(Record):
    """Counts of the kinds of word that show a stretch of text to be English."""

    words: int
    grammar: int  # such as "the" and "is"
    long_grammar: int  # those that are no letter, and not the AM of a time
    labels: int  # capitalised words that make even two words English, unlike Windows
    common: int  # capitalised everyday words
    products: int  # words that show those to be part of a name
    ordinary: int  # other dictionary words in lower case, which are no names
    figures: int  # numbers that are written in an English way
    longest: int  # letters in a row


@kernel
def _is_chinese(cell: Cell) -> bool:
    """Returns whether a cell is a Chinese character or Chinese punctuation."""
    return cell.shape == HAN or among(cell.code, "，。！？、；：《》【】「」")


@kernel
def _is_gap(cells: Span[Cell], at: int) -> bool:
    """Returns whether `at` is a space, a boundary or a new line, or is outside the cells."""
    return (
        not 0 <= at < len(cells)
        or cells[at].shape in (WHITESPACE, BOUNDARY)
        or cells[at].code == 10
    )


@kernel
def _count_word(english: English, word: Table[u8], counts: _WordCounts) -> None:
    """Adds one word to the counts."""
    lower = lowered(word, local(String))
    counts.words += 1
    is_common = len(word) > 2 and is_title(word) and listed_class(english, key_of_word(lower)) != 0
    counts.labels += is_listed(english, LABELS, lower)
    counts.common += is_common
    counts.products += is_listed(english, PRODUCTS, lower) or (counts.words == 1 and not is_common)
    if is_listed(english, GRAMMAR_WORDS, lower):
        counts.grammar += not (is_same(word, b"A") or is_same(word, b"IT"))
        counts.long_grammar += len(word) > 1 and not is_same(lower, b"am")
    elif len(word) > 2 and not count_capitals(word) and not is_listed(english, NOT_WORDS, word):
        counts.ordinary += entry_kind(english, word[rfind(word, b"-") + 1 :]) != MISSING


@kernel
def _load_word(cells: Span[Cell], at: int, word: String) -> int:
    """Appends the word at `at`, with its inner apostrophes and hyphens, and returns its end."""
    while at < len(cells):
        code = APOSTROPHE if cells[at].code == ord("’") else cells[at].code
        goes_on = among(code, "'-") and at + 1 < len(cells) and cells[at + 1].shape == LETTER
        if cells[at].shape != LETTER and not goes_on:
            break
        append(word, min(code, ord("z")))
        at += 1
    return at


@kernel
def _count_words(language: Language, cells: Span[Cell], counts: _WordCounts) -> _WordCounts:
    """Counts the words and numbers of a stretch, and returns the counts."""
    clear(counts)
    at, word = 0, local(String)
    while at < len(cells):
        end = max(_load_word(cells, at, emptied(word)), at + 1)
        if cells[at].shape == ASCII_DIGIT:
            counts.figures += hook_matches(language.grammar, b"english_figure", cells, at, 1)
        elif cells[at].shape == LETTER:
            after, counts.longest = end, max(counts.longest, end - at)
            while after < len(cells) and among(cells[after].code, '.,;:!?)]"”’…—'):
                after += 1
            if (_is_gap(cells, at - 1) or among(cells[at - 1].code, '(["“‘—')) and _is_gap(
                cells, after
            ):
                _count_word(language.english, contents(word), counts)
        at = end
    return counts


@kernel
def _mark(cells: Span[Cell]) -> None:
    """Sets IN_ENGLISH on the cells whose language markup has not declared."""
    for cell in cells:
        if not cell.flags & LANGUAGE_DECLARED:
            cell.flags |= IN_ENGLISH


@kernel
def _mark_clause(language: Language, cells: Span[Cell], start: int, end: int) -> None:
    """Marks a stretch among Chinese as English, if it has the words to be a clause."""
    found = _count_words(language, cells[start:end], local(_WordCounts))
    is_sentence = found.ordinary >= 4 or (found.grammar and found.grammar + found.ordinary >= 2)
    if found.words >= 3 and is_sentence:
        # A number that touches Chinese belongs to it.
        if start and cells[start - 1].shape == HAN:
            while cells[start].shape != LETTER:
                start += 1
        if end < len(cells) and cells[end].shape == HAN:
            while cells[end - 1].shape != LETTER:
                end -= 1
        _mark(cells[start:end])


@kernel
def _is_english_line(language: Language, block: TextBlock, line: int) -> bool:
    """Returns whether a line with no Chinese, which starts at the cell `line`, is English.

    A line with no words has the language of the text before it.
    """
    follows = block.first > 0 and block.cells[block.first - 1].flags & IN_ENGLISH != 0
    found = _count_words(language, block.cells[line : block.count], local(_WordCounts))
    if follows and not (line == block.first and found.longest >= 3):
        return True
    is_sentence = found.long_grammar > 0 and found.words > 1
    is_reading = found.common > 0 and not found.products
    return is_sentence or is_reading or found.labels + found.ordinary + found.figures > 0


@kernel
def mark_english(language: Language, block: TextBlock) -> None:
    """Sets IN_ENGLISH on the cells that the English grammar should normalize.

    Cells with LANGUAGE_DECLARED stay as they are.
    """
    cells, line = block.cells[: block.count], block.first
    while line and not among(cells[line - 1].code, "。！？\n"):
        line -= 1
    start, has_chinese = block.first, False
    for cell in cells[line:]:
        has_chinese |= _is_chinese(cell)
    if not has_chinese and _is_english_line(language, block, line):
        _mark(cells[block.first :])
    for end in range(block.first, len(cells) + 1 if has_chinese else 0):
        if end == len(cells) or _is_chinese(cells[end]):
            if end - start >= _SHORTEST_CLAUSE:
                _mark_clause(language, cells, start, end)
            start = end + 1
