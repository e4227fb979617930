"""Finds a user's own words in text. Their readings win over the built-in ones."""

from shengyun.core.phonology.sounds import ENGLISH, WORD_END
from shengyun.core.text.input.cells import (
    BEGINS,
    BOUNDARY,
    BOUNDARY_CODE,
    DIGIT,
    HAN,
    SHOWN,
    SOUND,
    USER_WORD,
    Block,
    Cell,
)
from shengyun.core.text.lexicon.entry_format import (
    CHINESE,
    HEAD,
    LENGTH_MASK,
    LONGEST_WORD,
    WRITTEN,
)
from shengyun.native.kernel import Record, Span, Table, clear, copy, i32, kernel, u16

_CASELESS_FROM = 3  # in shorter words case matters: 3M and 3m, IT and it
_CASE_BIT = 32
_CASES_KEPT = 16  # letters, of which a locked cell's `sound` tells whose case is not the entry's
LONGEST_GIVEN = 128  # cells; an entry that has more is spoken in pieces
_SPREAD = 0x01000193  # FNV's prime


class UserLexicon(Record):
    """An index that streams share, and only read. All zeros means empty."""

    slots: Span[i32]  # a hash table of places in `entries`; never full, and 0 is free
    lengths: Span[i32]  # by a word's first character: a bit for each length that such words have
    entries: Span[u16]
    kinds: int  # of all its entries


@kernel
def caseless(code: int) -> int:
    return code + _CASE_BIT * (ord("A") <= code <= ord("Z"))


@kernel
def hashed(so_far: int, code: int) -> int:
    mixed = (so_far ^ caseless(code)) * _SPREAD
    return mixed ^ mixed >> 15


@kernel
def character(user: UserLexicon, entry: int, at: int) -> int:
    return user.entries[entry + 1 + 2 * at] + (user.entries[entry + 2 + 2 * at] << 16)


@kernel
def _sounds(user: UserLexicon, place: int) -> Span[u16]:
    """Of the entry at `place`, or the rest of the one that it is in."""
    if user.entries[place] & HEAD:
        place += 1 + 2 * (user.entries[place] & LENGTH_MASK)
    end = place
    while user.entries[end] < HEAD and end - place <= LONGEST_GIVEN:
        end += 1
    return user.entries[place:end]


@kernel
def _entry_for(user: UserLexicon, cells: Span[Cell], kind: int, key: int) -> int:
    """The entry that is just these cells, or else the first that differs only in case, or 0."""
    found = 0
    while user.slots[key & len(user.slots) - 1]:
        entry, key = user.slots[key & len(user.slots) - 1], key + 1
        if user.entries[entry] == HEAD + kind + len(cells):
            same, alike = 0, 0
            for at, cell in enumerate(cells):
                code, listed = (
                    cell.plain if kind == CHINESE else cell.code,
                    character(user, entry, at),
                )
                same, alike = same + (code == listed), alike + (caseless(code) == caseless(listed))
            if same == len(cells):
                return entry
            if alike == len(cells) >= _CASELESS_FROM and not found:
                found = entry
    return found


@kernel
def exact_slot(user: UserLexicon, word: Span[Cell], kind: int) -> int:
    """That of the entry for just this word, or else a free one."""
    key = 0
    for cell in word:
        key = hashed(key, cell.plain if kind == CHINESE else cell.code)
    while entry := user.slots[key & len(user.slots) - 1]:
        same = 0
        for at, cell in enumerate(
            word if user.entries[entry] == HEAD + kind + len(word) else word[:0]
        ):
            same += character(user, entry, at) == (cell.plain if kind == CHINESE else cell.code)
        if same == len(word):
            break
        key += 1
    return key & len(user.slots) - 1


@kernel
def _splits_a_word(cells: Table[Cell], at: int) -> bool:
    """Whether `at` is inside a Latin word or a number."""
    before, after = cells[at - 1], cells[at]
    if before.code == ord("."):
        return cells[at - 2].shape == DIGIT and after.shape == DIGIT
    if before.shape == DIGIT:
        return cells[at + (after.code == ord("."))].shape == DIGIT
    return ord("a") <= caseless(before.code) <= ord("z") >= caseless(after.code) >= ord("a")


@kernel
def _longest(user: UserLexicon, cells: Span[Cell], at: int, kind: int) -> int:
    """The longest entry of this kind at `at`, or 0."""
    first = cells[at].plain if kind == CHINESE else cells[at].code
    lengths, key, found = user.lengths[caseless(first) & len(user.lengths) - 1], 0, 0
    for size in range(1, min(LONGEST_WORD, len(cells) - at) + 1):
        cell = cells[at + size - 1]
        if not lengths >> size - 1 or (kind == CHINESE and cell.shape != HAN):
            break
        key = hashed(key, cell.plain if kind == CHINESE else cell.code)
        if lengths >> size - 1 & 1 and not _splits_a_word(cells, at + size):
            found = _entry_for(user, cells[at : at + size], kind, key) or found
    return found


@kernel
def chinese_entry(user: UserLexicon, cells: Span[Cell], at: int) -> Span[u16]:
    """The reading of the longest entry among the HAN cells from `at` on, or nothing.

    It has a syllable for each cell, and TAIL for a 儿 that is only a tail.
    """
    entry = _longest(user, cells, at, CHINESE) if user.kinds & CHINESE else 0
    return _sounds(user, entry) if entry else user.entries[:0]


@kernel
def written_word_length(user: UserLexicon, cells: Span[Cell], at: int) -> int:
    """Gives the number of cells that `lock_user_words` would make into one at `at`, or 0."""
    if not user.kinds & WRITTEN or _splits_a_word(cells, at):
        return 0
    entry = _longest(user, cells, at, WRITTEN)
    return user.entries[entry] & LENGTH_MASK if entry else 0


@kernel
def _lock(user: UserLexicon, entry: int, word: Span[Cell]) -> None:
    cell, cases = word[0], 0
    for at in range(min(len(word), _CASES_KEPT)):
        cases |= (word[at].code != character(user, entry, at)) << at
    cell.code, cell.plain, cell.sound = BOUNDARY_CODE, entry, cases
    cell.end, cell.shape, cell.flags = word[len(word) - 1].end, BOUNDARY, cell.flags | USER_WORD


@kernel
def lock_user_words(user: UserLexicon, block: Block) -> None:
    """Makes one USER_WORD cell of each entry that is not Chinese, or is said in English."""
    if not user.kinds & WRITTEN:
        return
    cells = block.cells[block.first : block.count]
    at, kept, may_start = 0, 0, True
    while at < len(cells):
        entry = _longest(user, cells, at, WRITTEN) if may_start else 0
        end = at + (user.entries[entry] & LENGTH_MASK if entry else 1)
        may_start = entry != 0 or not _splits_a_word(cells, end)
        if entry:
            _lock(user, entry, cells[at:end])
        copy(cells[at], cells[kept])
        at, kept = end, kept + 1
    block.count = block.first + kept


@kernel
def _write(spoken: Cell, locked: Cell, shape: int, code: int) -> None:
    clear(spoken)
    spoken.start, spoken.end = locked.start, locked.end
    spoken.shape, spoken.code, spoken.plain = shape, code, code


@kernel
def user_word_cells(user: UserLexicon, cell: Cell, spoken: Span[Cell]) -> int:
    """Writes a USER_WORD as SHOWN cells and SOUND cells, and gives their number, or 0 for no room.

    `cell` loses the flag once all is written. Until then, call again with more room.
    """
    head, sounds = user.entries[cell.plain], _sounds(user, cell.plain)
    shown = head & LENGTH_MASK if head & HEAD else 0
    count = min(len(sounds), LONGEST_GIVEN - shown)
    while sounds[count - 1] >= ENGLISH and sounds[count - 1] != WORD_END:
        count -= 1
    if shown + count > len(spoken):
        return 0
    for at in range(shown):
        case = _CASE_BIT * (at < _CASES_KEPT and cell.sound >> at & 1)
        _write(spoken[at], cell, SHOWN, character(user, cell.plain, at) ^ case)
    for at in range(count):
        _write(spoken[shown + at], cell, SOUND, sounds[at])
    spoken[0].flags = BEGINS
    cell.plain += (1 + 2 * shown if shown else 0) + count
    if count == len(sounds):
        cell.plain, cell.sound, cell.flags = BOUNDARY_CODE, 0, cell.flags & ~USER_WORD
    return shown + count
