"""Follows Markdown's fenced code and a chat model's <think> block, which may be of any length."""

from shengyun.core.text.input.cells import WHITESPACE, Cell
from shengyun.core.text.input.characters import begins_with
from shengyun.native.kernel import Record, Span, among, kernel

_SHORTEST_FENCE = 3
_THINK_END = b"</think"  # It is also how </thinking> begins.
_NO_FENCE = -1


class OmittedBlock(Record):
    """The state of a code block or <think> block that is being left out of the speech."""

    mark: int  # the fence's character, "<" in a <think> block, or 0 outside any block
    length: int  # characters in the opening fence
    matched: int  # characters of the closing fence or tag so far, or _NO_FENCE on a line of code


@kernel
def open_fence(block: OmittedBlock, line: Span[Cell]) -> int:
    """Opens a code block if this whole line is a fence. Returns the fence's index, or -1."""
    start = 0  # A fence may be inside a quotation or a list's item.
    while start < len(line) and (
        line[start].shape == WHITESPACE or among(line[start].code, ">-*+.0123456789")
    ):
        start += 1
    if start == len(line) or not among(line[start].code, "`~"):
        return -1
    if start and line[start - 1].shape != WHITESPACE and line[start - 1].code != ord(">"):
        return -1
    mark, end = line[start].code, start
    while end < len(line) and line[end].code == mark:
        end += 1
    for cell in line[end:]:
        # Tildes before Chinese are a flourish.
        if cell.code == mark or (mark == ord("~") and cell.code > ord("~")):
            return -1
    if end - start < _SHORTEST_FENCE:
        return -1
    block.mark, block.length, block.matched = mark, end - start, 0
    return start


@kernel
def open_think(block: OmittedBlock, cells: Span[Cell]) -> int:
    """Opens a block if the cells end in <think> or <thinking>. Returns the tag's index, or -1."""
    start = len(cells) - 1
    while start > 0 and cells[start].code != ord("<"):
        start -= 1
    tag = cells[max(start, 0) :]
    is_tag = (len(tag) == len(b"<think>") and begins_with(tag, b"<think>")) or (
        len(tag) == len(b"<thinking>") and begins_with(tag, b"<thinking>")
    )
    if not is_tag or (start and among(cells[start - 1].code, '`"“「')):  # The text may quote it.
        return -1
    block.mark, block.matched = ord("<"), 0
    return start


@kernel
def end_line(block: OmittedBlock) -> None:
    """Closes a code block if the line that has ended was its closing fence."""
    if block.mark != ord("<") and block.matched >= block.length:
        block.mark = 0
    block.matched = 0


@kernel
def follow_block(block: OmittedBlock, code: int) -> None:
    """Follows one character of an open block, other than a line's end, to find where it closes."""
    if block.mark != ord("<"):
        if code == block.mark and block.matched != _NO_FENCE:
            block.matched += 1
        elif not (among(code, " \t") or (code == ord(">") and not block.matched)):
            block.matched = _NO_FENCE
    elif block.matched < len(_THINK_END):
        is_next = code == _THINK_END[block.matched]
        block.matched = block.matched + 1 if is_next else int(code == _THINK_END[0])
    elif code == ord(">"):
        block.mark = 0
    elif not among(code, "ing "):
        block.matched = 0
