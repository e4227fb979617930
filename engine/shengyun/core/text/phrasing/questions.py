"""Recognises a question that has no question mark."""

from shengyun.core.formats.language.lexicon import (
    ASKING_END,
    ASKING_START,
    ASKING_WORD,
    TELLING_WORD,
    Lexicon,
)
from shengyun.core.phonology.phrase import QUESTION, STATEMENT
from shengyun.core.text.clause.clause_buffer import NO_ENDING
from shengyun.core.text.clause.positions import Position
from shengyun.core.text.mandarin.rules import apply_rules
from shengyun.native.kernel import Table, kernel


@kernel
def _fits_anywhere(lexicon: Lexicon, section: int, text: Table[Position]) -> bool:
    """Returns whether a section of rules says yes at any position of the clause."""
    at = 0
    while at < len(text) and not apply_rules(lexicon, section, text, at):
        at += 1
    return at < len(text)


@kernel
def infer_ending(lexicon: Lexicon, text: Table[Position], written: int) -> int:
    """Returns a clause's ending: `written`, from its punctuation, unless its words ask.

    A statement that ends in 吗 is a question. With no punctuation, the rules for questions decide.
    """
    last = len(text) - 1
    if written != NO_ENDING:
        return QUESTION if written == STATEMENT and text[last].plain == ord("吗") else written
    if apply_rules(lexicon, ASKING_END, text, last) or apply_rules(lexicon, ASKING_START, text, 0):
        return QUESTION
    asks = _fits_anywhere(lexicon, ASKING_WORD, text) and not _fits_anywhere(
        lexicon, TELLING_WORD, text
    )
    return QUESTION if asks else STATEMENT
