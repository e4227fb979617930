"""Takes UTF-8 and controls, in pieces cut anywhere, and gathers them into one block at a time.

Once a block `is_cut`, nothing more is taken until `next_block`.
"""

from shengyun.core.api import controls, markers, status
from shengyun.core.api.controls import Control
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
def _part_at_control(intake: Intake, kind: int, start: int) -> None:
    """Keeps a number or a Latin word from running across a control, as 138 and 0013 would.

    A Chinese character on either side is still seen, so that 2, a mark and 个 are 两个.
    """
    text, intake.after_control = uncut(intake), False
    if len(text) and cells.HAN not in (kind, text[len(text) - 1].shape):
        add_cell(intake, cells.BOUNDARY_CODE, start, start + 1)


@kernel
def _width(intake: Intake, code: int) -> int:
    """Returns how far a character moves the offsets on."""
    if intake.unit == markers.BYTES:
        return 1 + (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF)
    return 1 + (intake.unit == markers.UTF_16 and code > 0xFFFF)


@kernel
def _add_character(intake: Intake, code: int) -> None:
    start, end = intake.offset, intake.shared_end
    if not end:
        end = intake.offset = start + _width(intake, code)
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
    if intake.after_control:
        _part_at_control(intake, kind, start)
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
    """Returns how many bytes it took. It stops at a bad one, with BAD_TEXT if that is the first."""
    for at, byte in enumerate(text):
        if intake.is_cut:
            return at
        if not accepts(intake.decoder, byte):
            if at == 0:
                _drop_broken_character(intake)
            return at if at else status.BAD_TEXT
        if decode_byte(intake.decoder, byte):
            _add_character(intake, intake.decoder.code)
    return len(text)


@kernel
def _has_room(intake: Intake, count: int) -> bool:
    """Returns whether so many more controls can wait. If not, it cuts a block to send some on."""
    is_crowded = (
        len(uncut(intake)) >= FULL
    )  # A control may put a boundary before the next character.
    if not intake.is_cut and (is_crowded or intake.waiting_count + count > MOST_WAITING):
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
    intake.after_control = False
    if len(uncut(intake)) > FULL:
        cut_after(intake, quiet_cut(uncut(intake)))


@kernel
def _waiting_shape(kind: int) -> int:
    """Returns the shape of the cell that stands for a pause or a change of prosody."""
    if kind == controls.CONTROL_PAUSE:
        return cells.PAUSE
    return cells.SPEED + kind - controls.CONTROL_SPEED  # Pitch and volume follow speed in both.


@kernel
def _is_valid(control: Control) -> bool:
    kind, amount = control.kind, control.amount
    if kind == controls.CONTROL_LANGUAGE:
        return controls.LANGUAGE_AUTO <= control.number <= controls.LANGUAGE_ENGLISH
    if kind == controls.CONTROL_SAY_AS:
        return controls.SAY_AS_AUTO <= control.number <= _KINDS
    if kind == controls.CONTROL_PITCH:
        return abs(amount) <= controls.MAX_AMOUNT
    if kind in (controls.CONTROL_PAUSE, controls.CONTROL_SPEED, controls.CONTROL_VOLUME):
        return 0 <= amount <= controls.MAX_AMOUNT
    return 0 <= kind <= controls.CONTROL_SKIPPED


@kernel
def take_control(intake: Intake, control: Control) -> int:
    """Returns 1 if it was taken, 0 if a block must be read first, or BAD_ARGUMENT."""
    if not _is_valid(control):
        return status.BAD_ARGUMENT
    if not _has_room(intake, 1):
        return 0
    kind, number = control.kind, control.number
    start, end = intake.offset, intake.shared_end or intake.offset
    if kind == controls.CONTROL_LANGUAGE:
        declared = cells.DECLARED * (number != controls.LANGUAGE_AUTO)
        english = cells.ENGLISH * (number == controls.LANGUAGE_ENGLISH)
        intake.flags = intake.flags & cells.SAY_AS | declared | english
    elif kind == controls.CONTROL_SAY_AS:
        intake.flags, intake.tag = intake.flags & ~cells.SAY_AS, 0
        _add_boundary(intake, start, end)
        if number != controls.SAY_AS_AUTO:
            intake.flags, intake.tag = intake.flags | cells.SAY_AS, number - 1
    elif kind == controls.CONTROL_PARAGRAPH:
        _add_character(intake, ord("\n"))
        intake.offset = start  # The line end is not in the caller's text.
    elif kind == controls.CONTROL_SEPARATOR:
        _add_boundary(intake, start, end)
    elif kind == controls.CONTROL_WORD_BREAK:
        _add_waiting(intake, cells.BOUNDARY, cells.BOUNDARY_CODE, start, end)
    elif kind == controls.CONTROL_SKIPPED:
        _add_waiting(intake, cells.SKIPPED, 0, start, end)
    elif kind == controls.CONTROL_MARK:
        _add_waiting(intake, cells.MARK, number, start, end)
    else:
        _add_waiting(intake, _waiting_shape(kind), bits_of(control.amount), start, end)
    intake.after_control |= kind <= controls.CONTROL_VOLUME
    return 1


@kernel
def take_reading(intake: Intake, shown: Span[i32], sounds: Span[u16]) -> int:
    """Takes code points with the sounds to say them by. It returns as `take_control` does."""
    if not _has_room(intake, len(shown) + len(sounds)):
        return 0
    first, start, width = intake.waiting[intake.waiting_count], intake.offset, 0
    for code in shown:
        width += _width(intake, code)
    end, at = intake.shared_end or start + width, start
    for code in shown:
        # Each character has a place of its own, unless the caller has given them all another.
        own_start, own_end = (
            (at, at + _width(intake, code)) if end - start == width else (start, end)
        )
        _add_waiting(intake, cells.SHOWN, code, own_start, own_end)
        intake.waiting[intake.waiting_count - 1].plain = simplified(intake.language.lexicon, code)
        at = own_end
    for sound in sounds:
        _add_waiting(intake, cells.SOUND, sound, start, end)
    first.flags = cells.BEGINS
    _add_boundary(intake, start, end)
    intake.offset = start if intake.shared_end else end
    return 1


@kernel
def flush_intake(intake: Intake, ends_line: bool) -> None:
    """Makes a block of all that is held. No other block may be waiting to be read."""
    if ends_line:
        end_markup_line(intake)
    cut_after(intake, len(uncut(intake)))
    intake.is_flushed, intake.ends_line = True, ends_line
