"""How a Latin word is said among its neighbours: weak forms, homographs, names, shouting."""

from shengyun.core.language.english import English
from shengyun.core.text.cells import BEGINS, LETTER, Cell
from shengyun.core.text.english.reading import Reading, reading_in, spell
from shengyun.core.text.english.strings import String, append, emptied, held
from shengyun.native.kernel import Span, kernel, local, u8, u16

MOST_LETTERS = 64  # that are said in one call
MOST_SOUNDS = 10 * MOST_LETTERS  # the name of W has ten
SCRATCH_BYTES = 5000


@kernel
def latin_sounds(
    english: English, cells: Span[Cell], at: int, sounds: Span[u16], scratch: Span[u8]
) -> tuple[int, int]:
    """Says the word whose first LETTER is at `at` in spoken `cells`, which are all its context.

    Gives where it ends, and how many sounds it has put in `sounds`, which has room for MOST_SOUNDS.
    A word of over MOST_LETTERS ends early, and the next call takes up the rest. `scratch` is
    4-aligned and has SCRATCH_BYTES.
    """
    word, reading, end = emptied(local(String)), reading_in(sounds, local(Reading)), at
    while end < min(len(cells), at + MOST_LETTERS) and cells[end].shape == LETTER:
        if end > at and cells[end].flags & BEGINS:
            break
        append(word, cells[end].code)
        end += 1
    spell(english, reading, held(word))
    return end, reading.count
