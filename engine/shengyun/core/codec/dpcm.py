"""Keeps decoded speech in a byte a sample, with an error 40 dB below it at every frequency.

Every run passes through this form, so the speech does not depend on what happens to be remembered.
"""

from shengyun.core.codec.gsm import saturate
from shengyun.core.formats.voice.layout import GSM_FRAME
from shengyun.core.maths import rounded
from shengyun.native.kernel import Record, Span, i8, i16, i32, kernel, local, room, u8, u16

PAGE, BLOCK = GSM_FRAME, 32  # samples
_LEAK = 3  # a sample is predicted as 7/8 of the one before
_MOST_STEPS, _LARGEST_STEP = 127, 255


class Block(Record):
    step: u8
    changes: Span[i8] = room(BLOCK)  # in such steps


class Page(Record):
    next: u16  # in its chain
    blocks: Span[Block] = room(PAGE // BLOCK)


class Changes(Record):
    values: Span[i32] = room(BLOCK)


@kernel
def squeeze(samples: Span[i16], page: Page) -> None:
    """`samples` starts with the one before the page's."""
    changes = local(Changes).values
    for number, block in enumerate(page.blocks):
        own, largest = samples[number * BLOCK :], 0
        for at in range(BLOCK):
            changes[at] = own[at + 1] - own[at] + (own[at] >> _LEAK)
            largest = max(largest, abs(changes[at]))
        block.step = min(largest // _MOST_STEPS + 1, _LARGEST_STEP)
        scale = 1 / block.step
        for at in range(BLOCK):
            block.changes[at] = rounded(min(max(changes[at] * scale, -_MOST_STEPS), _MOST_STEPS))


@kernel
def expand(value: int, page: Page, samples: Span[i16]) -> int:
    """`value` is what this gave for the page before, or 0."""
    values = local(Changes).values
    for number, block in enumerate(page.blocks):
        own, step = samples[number * BLOCK :], block.step
        for at in range(BLOCK):
            values[at] = value = value + block.changes[at] * step - (value >> _LEAK)
        for at in range(BLOCK):
            own[at] = saturate(values[at])
    return value
