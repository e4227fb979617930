"""Finds a web address that is too long for a block. Spelling it would take minutes."""

from shengyun.core.text.input.cells import ASCII_DIGIT, LETTER, Cell
from shengyun.core.text.input.characters import begins_with
from shengyun.native.kernel import Span, among, kernel

# An address is cut short if it has so many characters after its host. A link's target is silent
# anyway, so there any part that makes some room will do.
_MIN_OMITTED_PATH, _MIN_OMITTED_LINK_PATH = 200, 32


@kernel
def is_address_character(code: int) -> bool:
    """Returns whether a character may be part of a web address."""
    return ord("!") <= code <= ord("~") and not among(code, '"<>')


@kernel
def address_run_start(cells: Span[Cell]) -> int:
    """Returns the index where the run of address characters at the end of `cells` begins."""
    start = len(cells)
    while start and is_address_character(cells[start - 1].code):
        start -= 1
    return start


@kernel
def _host_end(cells: Span[Cell], at: int) -> int:
    """Returns the end of the host name, with any user and port, that starts at `at`."""
    while at < len(cells) and (
        cells[at].shape in (LETTER, ASCII_DIGIT) or among(cells[at].code, ".:@-")
    ):
        at += 1
    return at


@kernel
def _is_data_address(cells: Span[Cell]) -> bool:
    """Returns whether the cells begin with `data:` and a media type, as in data:image/png."""
    end = _host_end(cells, 0) if begins_with(cells, b"data:") else len(cells)
    return end < len(cells) and cells[end].code == ord("/")


@kernel
def find_address_path(cells: Span[Cell], is_full: bool) -> tuple[int, int, bool]:
    """Looks for an address at the end of a block. `is_full` says that the block has no room left.

    Returns the index where its part after the host begins, or -1 if there is no address; how many
    of its parentheses are open; and whether that part is to be left out.
    """
    start, tail, depth, in_link = address_run_start(cells), -1, 0, False
    for at in range(start, len(cells)):
        rest, code = cells[at:], cells[at].code
        if at and begins_with(cells[at - 1 :], b"]("):
            is_relative = len(rest) > 1 and among(rest[1].code, "./")
            tail, depth, in_link = at + 1 if is_relative else -1, 0, True
        elif code == ord(")") and not depth:
            tail, in_link = -1, False
        elif among(code, "()"):
            depth += 1 if code == ord("(") else -1
        elif tail < 0 and begins_with(rest, b"://"):
            tail = _host_end(cells, at + len(b"://"))
        elif tail < 0 and _is_data_address(rest):
            tail = at
    least = _MIN_OMITTED_LINK_PATH if in_link or not start else _MIN_OMITTED_PATH
    return tail, depth, tail >= 0 and len(cells) - tail >= least and (is_full or in_link)
