"""Settles what a block's spaces, dashes and look-alikes mean, before any number is read."""

from shengyun.core.language.characters import EMOJI, Characters
from shengyun.core.language.file import Language
from shengyun.core.language.grammar import TIDY
from shengyun.core.text.cells import (
    DIGIT,
    HAN,
    LAYOUT_SPACE,
    LETTER,
    PAUSE,
    PUNCTUATION,
    SAY_AS,
    SPACE,
    SYMBOL,
    Block,
    Cell,
)
from shengyun.core.text.characters import kind_of, shape_of
from shengyun.core.text.glosses import take_gloss
from shengyun.core.text.grammar.choosing import Contest, choose
from shengyun.core.text.grammar.saying import Writer, say
from shengyun.core.text.grammar.state import FAILED, Matcher, matcher_in
from shengyun.native.kernel import Record, Span, among, clear, copy, kernel, local, room, u8

_PHRASE = 3.5  # characters; stretches that are shorter on average are words
_HEADLINE = 5  # characters, beyond which a space beside a number parts two headlines
_GONE = -1


class _Replacement(Record):
    cells: Span[Cell] = room(1)


@kernel
def _skip(cells: Span[Cell], at: int, step: int, shapes: int) -> int:
    """The first place from `at` on whose shape has no bit in `shapes`. It may be outside."""
    while 0 <= at < len(cells) and shapes >> cells[at].shape & 1:
        at += step
    return at


@kernel
def _shape_at(cells: Span[Cell], at: int) -> int:
    return cells[at].shape if 0 <= at < len(cells) else PUNCTUATION


@kernel
def _is_in_phrases(clause: Span[Cell]) -> bool:
    """Whether its spaces part phrases or lines of verse, and not words."""
    count = total = longest = 0
    at = _skip(clause, 0, 1, 1 << SPACE)
    while at < len(clause):
        size = _skip(clause, at, 1, ~(1 << SPACE)) - at
        count, total, longest = count + 1, total + size, max(longest, size)
        at = _skip(clause, at + size, 1, 1 << SPACE)
    return (longest >= 3 and total == count * longest) or total >= _PHRASE * count


@kernel
def _pauses(clause: Span[Cell], start: int, end: int, in_phrases: bool, least: int) -> bool:
    """Whether the space from `start` to `end` does, if `least` characters make a phrase."""
    left = start - 1 - _skip(clause, start - 1, -1, ~(1 << SPACE))
    right = _skip(clause, end, 1, ~(1 << SPACE)) - end
    if (
        not (left and right)
        or among(clause[start - 1].code, ",.;:!?\"'")
        or among(clause[end].code, "的了")
    ):
        return False
    if clause[start - 1].code == ord("的") and left == 3:  # 尊敬的 张先生
        return False
    last, first, figures = clause[start - 1].shape, clause[end].shape, 1 << DIGIT | 1 << SYMBOL
    if last == first == HAN:
        return min(left, right) >= least and in_phrases
    # 销量增长20% 创下新高: this writer puts no spaces round numbers.
    ends = (
        last == SYMBOL and first == _shape_at(clause, _skip(clause, start - 1, -1, figures)) == HAN
    )
    begins = first == DIGIT and last == _shape_at(clause, _skip(clause, end, 1, figures)) == HAN
    return (ends or begins) and min(left, right) > _HEADLINE


@kernel
def _settle_spaces(characters: Characters, clause: Span[Cell], least: int) -> None:
    """Gives each space a new code: a comma, a plain space or _GONE."""
    in_phrases, start = _is_in_phrases(clause), _skip(clause, 0, 1, ~(1 << SPACE))
    while start < len(clause):
        end, first = _skip(clause, start, 1, 1 << SPACE), clause[start]
        is_plain = first.code == ord(" ") or kind_of(characters, first.code) == EMOJI
        is_wide, is_layout = end > start + 1 or not is_plain, False
        for cell in clause[start:end]:
            is_layout, cell.code = is_layout or cell.code == LAYOUT_SPACE, _GONE
        before, after = _shape_at(clause, start - 1), _shape_at(clause, end)
        if not is_layout and _pauses(clause, start, end, in_phrases or is_wide, least):
            first.code = ord("，")
        elif min(before, after) != HAN or max(before, after) not in (DIGIT, LETTER, SYMBOL):
            first.code = ord(" ")
        start = _skip(clause, end, 1, ~(1 << SPACE))


@kernel
def _has_comma(block: Block) -> bool:
    """In this sentence, as far as it is known."""
    for at in range(block.count - 1, -1, -1):
        if block.cells[at].code == ord("，") and block.cells[at].sound != 1:
            return True
        if at < block.first and among(block.cells[at].code, "。！？\n"):
            break
    return False


@kernel
def _recode(characters: Characters, cell: Cell, code: int) -> None:
    cell.code, cell.plain, cell.shape = code, code, shape_of(characters, code)


@kernel
def _compact(block: Block) -> None:
    kept = block.first
    for cell in block.cells[block.first : block.count]:
        copy(cell, block.cells[kept])
        kept += cell.code != _GONE
    block.count = kept


@kernel
def _tidy_spaces(characters: Characters, block: Block) -> None:
    # Where a writer has commas to pause with, a space is more often a slip.
    cells, least, start = block.cells[block.first : block.count], 4 if _has_comma(block) else 2, 0
    for end in range(len(cells) + 1):
        if end == len(cells) or cells[end].shape == PUNCTUATION or cells[end].flags & SAY_AS:
            _settle_spaces(characters, cells[start:end], least)
            start = end + 1
    for cell in cells:
        if cell.shape == SPACE and cell.code != _GONE:
            cell.sound = cell.code == ord("，")  # so that it is not taken for the writer's own
            _recode(characters, cell, ord("，") if cell.sound else ord(" "))
    _compact(block)


@kernel
def _apply_patterns(language: Language, matcher: Matcher, block: Block) -> None:
    """A `tidy` pattern puts one character, or none, in the place of what it fits."""
    cells, contest, writer, at = matcher.cells, local(Contest), local(Writer), block.first
    while at < len(cells):
        end, is_mark = at + 1, cells[at].shape in (SYMBOL, PUNCTUATION)
        if is_mark and (best := choose(matcher, TIDY, at, contest, False)) != FAILED:
            chosen = language.grammar.proposals[contest.candidates[best].proposal]
            clear(writer)
            writer.room, writer.in_english = local(_Replacement).cells, True
            end = max(say(matcher, chosen.pattern, at, len(cells), False, writer), end)
            for cell in cells[at:end]:
                cell.code = _GONE
            if writer.count:
                code = ord(",") if writer.room[0].shape == PAUSE else writer.room[0].code
                _recode(language.characters, cells[at], code)
                cells[at].end = cells[end - 1].end
        at = end
    _compact(block)


@kernel
def _drop_glosses(language: Language, block: Block) -> None:
    cells = block.cells[block.first : block.count]
    for at in range(len(cells)):
        for cell in cells[
            at : max(at, take_gloss(language, cells, at) if among(cells[at].code, "(（") else 0)
        ]:
            cell.code = _GONE
    _compact(block)


@kernel
def tidy(language: Language, block: Block, scratch: Span[u8]) -> None:
    """The block can only get shorter."""
    _drop_glosses(language, block)
    _tidy_spaces(language.characters, block)
    matcher = matcher_in(scratch, language.grammar, block.cells[: block.count])
    _apply_patterns(language, matcher, block)
