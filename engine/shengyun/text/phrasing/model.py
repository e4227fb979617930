"""The trained break model, mapped and used in place."""

import mmap
from array import array
from functools import cache

from shengyun import old_native as native
from shengyun.errors import TextError
from shengyun.resources import data_path
from shengyun.text.clause import Clause
from shengyun.text.mandarin.erhua import TAIL
from shengyun.text.mandarin.lexicon import Analysis, code_points
from shengyun.text.mandarin.lexicon_format import TAGS
from shengyun.text.phrasing import model_format as mf

_TAGS = {tag: ord(tag) << mf.TAG_SHIFT for tag in TAGS}
_INTEGER, _FLOAT = array("i", [0]), array("f", [0])
_LONGEST_UNPARTED = 4  # of a spelled word; a longer run of letters may part between its pairs


@cache
def _model() -> tuple[native.Region, native.Region]:
    path = data_path("text", "phrasing.bin")
    try:
        with open(path, "rb") as file:
            memory = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    except (OSError, ValueError) as error:
        raise TextError(f"cannot open the phrasing model {path}: {error}") from error
    if memory[: len(mf.MAGIC)] != mf.MAGIC:
        raise TextError(f"{path} is not a phrasing model of this version; reinstall the package")
    table_at = len(mf.MAGIC) + 4 * mf.NUMBERS
    templates, extra = divmod(len(memory) - table_at - 2 * mf.TEMPLATES_AT, 2 * mf.TEMPLATE_FIELDS)
    if templates < 1 or extra:
        raise TextError(f"{path} is cut short; reinstall the package")
    return native.Region(memory[len(mf.MAGIC) : table_at]), native.Region(memory[table_at:])


def word_numbers(analysis: Analysis) -> list[int]:
    return [
        word.splits << mf.SPLITS_SHIFT | _TAGS[word.tag] | word.end - word.start
        for word in analysis.words
    ]


def set_flags(clause: Clause, analysis: Analysis, flags: "array[int]") -> None:
    count = len(analysis.text)
    for at in clause.gaps:
        if at < count:
            flags[at] = mf.SPACED
    if TAIL in analysis.readings:
        for at, reading in enumerate(analysis.readings):
            if reading == TAIL:
                flags[at] = mf.SEALED
    if clause.whole:
        for start, end in clause.whole:
            if end - start <= _LONGEST_UNPARTED:
                for at in range(start + 1, end):
                    flags[at] = mf.SEALED
        for at, phones in clause.english.items():
            if not phones:
                flags[at] = mf.SEALED


def predict_breaks(
    clause: Clause, analysis: Analysis
) -> tuple["array[int]", "array[int]", "array[int]"]:
    """By position: the boundary after it, its bond to the last, the gain of a pause after it."""
    count = len(analysis.text)
    lists = _INTEGER * (count * mf.INTEGERS + mf.SPARE_INTEGERS)
    if count:
        set_flags(clause, analysis, lists)
        text = code_points(analysis.text)
        floats = _FLOAT * (count * mf.FLOATS + mf.SPARE_FLOATS)
        words = array("i", word_numbers(analysis))
        native.call("predict_breaks", *_model(), text, words, lists, floats)
    bonds_at, gains_at = mf.BONDS * count, mf.PAUSE_GAINS * count
    boundaries, gains = lists[bonds_at - count : bonds_at], lists[gains_at : gains_at + count]
    if len(clause.english) > 1:
        from shengyun.text.phrasing.english import phrase_english

        phrase_english(clause, boundaries, gains)
    return boundaries, lists[bonds_at:gains_at], gains
