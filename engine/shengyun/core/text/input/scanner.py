"""Takes UTF-8 and markers, in pieces cut anywhere, and gathers them into one block at a time.

Once a block `is_cut`, nothing more is taken until `next_block`.
"""

from shengyun.core.api import markers, status
from shengyun.core.formats.language.characters import EMOJI, INVISIBLE, VARIANT
from shengyun.core.text.input import cells
from shengyun.core.text.input.block_boundaries import link_start, natural_cut, quiet_cut
from shengyun.core.text.input.characters import folded, kind_of
from shengyun.core.text.input.composition import NEGATING_SLASH, composed
from shengyun.core.text.input.editing import recode
from shengyun.core.text.input.input_buffer import (
    FULL,
    MOST_WAITING,
    Intake,
    add_cell,
    cut_after,
    keep_only,
    set_cell,
    uncut,
)
from shengyun.core.text.input.markup.long_addresses import address_run_start, address_tail
from shengyun.core.text.input.markup.marks import is_unfinished
from shengyun.core.text.input.markup.streaming import end_markup_line, follow_markup, is_omitted
from shengyun.core.text.input.utf8 import accepts, decode_byte
from shengyun.core.text.mandarin.segmentation import simplified
from shengyun.native.kernel import (
    Span,
    among,
    bits_of,
    clear,
    i32,
    kernel,
    u8,
    u16,
)

_ESCAPE, _JOINER = 0x1B, 0x200D
# `Intake.recent` has two bits for each of the latest characters.
_WIDE_DIGIT, _WIDE_COMMA = 1, 2
_THOUSANDS, _FIVE_CHARACTERS = 0b01_10_01_01_01, 0b11_11_11_11_11  # １，０００
_KINDS = len(cells.SAY_AS_KINDS)


@kernel
def _forced_cut(intake: Intake, has_markup: bool) -> int:
    """Gives how many cells make a block, when there is room for no more."""
    text = uncut(intake)
    count = link_start(text) if has_markup and is_unfinished(intake.language, text) else 0
    tail, _, _ = address_tail(text, True)
    if not count and tail >= 0:
        count = address_run_start(text)
    # The last character stays, in case a combining mark follows it.
    return count or min(quiet_cut(text), len(text) - 1)


@kernel
def _cut_if_due(intake: Intake, has_markup: bool) -> None:
    text = uncut(intake)
    count = natural_cut(text)
    is_line = text[len(text) - 1].code == ord("\n")
    if count and (is_line or not (has_markup and is_unfinished(intake.language, text[:count]))):
        cut_after(intake, count)
    elif len(text) > FULL:
        cut_after(intake, _forced_cut(intake, has_markup))


@kernel
def _combine(intake: Intake, mark: int, end: int) -> None:
    """Composes an invisible character with the one before it, if it is a combining mark."""
    text = uncut(intake)
    if not len(text):
        return
    last = text[len(text) - 1]
    if whole := composed(last.code, mark):
        recode(intake.language.characters, last, whole)
        last.end = end
    elif mark == NEGATING_SLASH and last.shape == cells.SYMBOL:
        last.shape, last.end = cells.FOREIGN, end  # Without its slash it would say the opposite.


@kernel
def _follow_escape(intake: Intake) -> None:
    """Drops a terminal's colour code, such as `ESC [1;31m`, when its last cell has come."""
    size, newest = intake.held - intake.escape_at, intake.block.cells[intake.held - 1]
    if size > 1 and newest.shape == cells.LETTER:
        keep_only(intake, intake.escape_at - intake.block.first)
    elif not (newest.code == ord("[") if size == 1 else among(newest.code, "0123456789;")):
        intake.escape_at = -1


@kernel
def _follow_thousands(intake: Intake, code: int) -> None:
    """Among full-width digits, a full-width comma parts thousands."""
    is_digit = ord("０") <= code <= ord("９")
    latest = _WIDE_DIGIT if is_digit else _WIDE_COMMA if code == ord("，") else 0
    intake.recent = (intake.recent << 2 | latest) & _FIVE_CHARACTERS
    text = uncut(intake)
    if intake.recent == _THOUSANDS and len(text) >= 4 and text[len(text) - 4].code == ord("，"):
        comma = text[len(text) - 4]
        comma.code, comma.plain, comma.shape = ord(","), ord(","), cells.SYMBOL


@kernel
def _add_character(intake: Intake, code: int, size: int) -> None:
    """`size` is its length in bytes."""
    start, end = intake.offset, intake.shared_end
    if not end:
        units = 1 + (intake.unit == markers.UTF_16 and code > 0xFFFF)
        end = intake.offset = start + (size if intake.unit == markers.BYTES else units)
    if is_omitted(intake, code, start, end):
        return
    kind = kind_of(intake.language.characters, code)
    # After a joiner, a sign such as ♂ is part of the emoji before it. A numeral such as ① is not.
    is_sign = kind == EMOJI or (kind == cells.SYMBOL and among(code, "♂♀➡↔⭐🌟"))
    is_joined, intake.after_joiner = is_sign and intake.after_joiner, code == _JOINER
    if code == _ESCAPE:
        intake.escape_at = intake.held
    if kind == INVISIBLE:
        _combine(intake, code, end)
    if kind == INVISIBLE or is_joined:
        return
    if kind == VARIANT:
        for part in folded(intake.language.characters, code):
            add_cell(intake, part, start, end)
    else:
        add_cell(intake, code, start, end)
    _follow_thousands(intake, code)
    if 0 <= intake.escape_at < intake.held:
        _follow_escape(intake)
    if len(uncut(intake)):
        has_markup = intake.markup != markers.MARKUP_NONE and not intake.flags & cells.SAY_AS
        if has_markup:
            follow_markup(intake)
        _cut_if_due(intake, has_markup)


@kernel
def _drop_broken_character(intake: Intake) -> None:
    """The digits on each side of it must not become one number."""
    clear(intake.decoder)
    text = uncut(intake)
    if len(text) and text[len(text) - 1].shape == cells.DIGIT:
        _add_boundary(intake, text[len(text) - 1].start, text[len(text) - 1].end)


@kernel
def take_text(intake: Intake, text: Span[u8]) -> int:
    """How many bytes were taken. It stops at a bad one, and gives BAD_TEXT if that is the first."""
    for at, byte in enumerate(text):
        if intake.is_cut:
            return at
        if not accepts(intake.decoder, byte):
            if at == 0:
                _drop_broken_character(intake)
            return at if at else status.BAD_TEXT
        if decode_byte(intake.decoder, byte):
            _add_character(intake, intake.decoder.code, intake.decoder.size)
    return len(text)


@kernel
def place_next(intake: Intake, start: int, end: int) -> None:
    """What follows is counted from `start`; or, unless `end` is 0, is all from `start` to `end`."""
    intake.offset, intake.shared_end = start, end


@kernel
def _has_room(intake: Intake, count: int) -> bool:
    """For so many more markers. If not, the block is cut, which sends some on."""
    if not intake.is_cut and intake.waiting_count + count > MOST_WAITING:
        cut_after(intake, quiet_cut(uncut(intake)))
    return not intake.is_cut


@kernel
def _add_waiting(intake: Intake, shape: int, code: int, start: int, end: int) -> None:
    set_cell(intake.waiting[intake.waiting_count], shape, code, start, end)
    intake.places[intake.waiting_count] = intake.held
    intake.waiting_count += 1


@kernel
def _add_boundary(intake: Intake, start: int, end: int) -> None:
    add_cell(intake, cells.BOUNDARY_CODE, start, end)
    if len(uncut(intake)) > FULL:
        cut_after(intake, quiet_cut(uncut(intake)))


@kernel
def take_marker(intake: Intake, kind: int, number: int, amount: float, start: int, end: int) -> int:
    """Of a kind in `markers.py`. Gives 1 if it was taken, 0 if the block is cut, or an error."""
    if not _has_room(intake, 1):
        return 0
    if kind == markers.LANGUAGE and markers.ANY <= number <= markers.ENGLISH:
        declared = cells.DECLARED * (number != markers.ANY)
        english = cells.ENGLISH * (number == markers.ENGLISH)
        intake.flags = intake.flags & cells.SAY_AS | declared | english
    elif kind == markers.SAY_AS and markers.ANY <= number < _KINDS:
        intake.flags, intake.tag = intake.flags & ~cells.SAY_AS, 0
        _add_boundary(intake, start, end)
        if number != markers.ANY:
            intake.flags, intake.tag = intake.flags | cells.SAY_AS, number
    elif kind == markers.BOUNDARY:
        _add_boundary(intake, start, end)
    elif kind == markers.WORD_BREAK:
        _add_waiting(intake, cells.BOUNDARY, cells.BOUNDARY_CODE, start, end)
    elif kind in (markers.MARK, markers.SKIPPED):
        _add_waiting(intake, kind, number, start, end)
    elif markers.PAUSE <= kind <= markers.VOLUME and abs(amount) <= markers.MOST_AMOUNT:
        if amount < 0 and kind != markers.PITCH:
            return status.BAD_ARGUMENT
        _add_waiting(intake, kind, bits_of(amount), start, end)
    else:
        return status.BAD_ARGUMENT
    return 1


@kernel
def take_reading(intake: Intake, shown: Span[i32], sounds: Span[u16], start: int, end: int) -> int:
    """Code points, to be said with these sounds of `sounds.py`. Answers as `take_marker` does."""
    if not (len(shown) <= markers.MOST_SHOWN and 0 < len(sounds) <= markers.MOST_SOUNDS):
        return status.BAD_ARGUMENT
    if not _has_room(intake, len(shown) + len(sounds)):
        return 0
    first = intake.waiting[intake.waiting_count]
    is_in_place = end - start == len(shown) and intake.unit == markers.CODE_POINTS
    for at, code in enumerate(shown):
        own_start, own_end = (start + at, start + at + 1) if is_in_place else (start, end)
        _add_waiting(intake, cells.SHOWN, code, own_start, own_end)
        intake.waiting[intake.waiting_count - 1].plain = simplified(intake.language.lexicon, code)
    for sound in sounds:
        _add_waiting(intake, cells.SOUND, sound, start, end)
    first.flags = cells.BEGINS
    _add_boundary(intake, start, end)
    return 1


@kernel
def flush_intake(intake: Intake, ends_line: bool) -> int:
    """Makes a block of all that is held. Answers as `take_marker` does."""
    if intake.is_cut:
        return 0
    if intake.decoder.missing:
        clear(intake.decoder)
        return status.BAD_TEXT
    if ends_line:
        end_markup_line(intake)
    cut_after(intake, len(uncut(intake)))
    intake.is_flushed, intake.ends_line = True, ends_line
    return 1
