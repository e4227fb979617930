"""Tone sandhi: 一, 不, and chains of third tones."""

from shengyun.core.formats.language.lexicon import (
    SANDHI_OF_BU,
    SANDHI_OF_YI,
    WEAKENED_THIRD,
    Lexicon,
)
from shengyun.core.phonology.phones import NEUTRAL_TONE
from shengyun.core.phonology.sounds import TAIL, TONE_MASK, syllable_code
from shengyun.core.text.clause.positions import Position
from shengyun.core.text.mandarin.rules import apply_rules
from shengyun.core.text.phrasing.breaks import NO_BOND, Junction
from shengyun.native.kernel import Span, Table, kernel

_YI, _BU = syllable_code("yi1"), syllable_code("bu4")


@kernel
def apply_yi_bu(lexicon: Lexicon, text: Span[Position]) -> None:
    """Sets each position's `surface`, with the sandhi of 一 and 不.

    Their `reading` gets the citation tone back. A 一 whose reading is given keeps that tone.
    """
    for position in text:
        position.surface = position.reading
        citation = _YI if position.plain == ord("一") else _BU if position.plain == ord("不") else 0
        if citation and position.reading | TONE_MASK == citation | TONE_MASK:
            position.reading = citation
    for at, position in enumerate(text[: len(text) - 1]):
        if position.plain == ord("不") and position.surface == _BU:
            position.surface = apply_rules(lexicon, SANDHI_OF_BU, text, at) or _BU
        elif position.plain == ord("一") and position.surface == _YI and not position.given:
            position.surface = apply_rules(lexicon, SANDHI_OF_YI, text, at) or _YI


@kernel
def _next_syllable(text: Table[Position], at: int) -> int:
    """Returns the index of the syllable after `at`, passing over erhua suffixes."""
    while text[at + 1].surface == TAIL:
        at += 1
    return at + 1


@kernel
def _sandhi_bond(lexicon: Lexicon, text: Span[Position], junctions: Span[Junction], at: int) -> int:
    """Returns the bond of a third tone to the next syllable, if that is or was a third tone too.

    Otherwise it returns NO_BOND.
    """
    right = _next_syllable(text, at)
    if text[at].surface & TONE_MASK != 3 or right == len(text):
        return NO_BOND
    tone = text[right].surface & TONE_MASK
    was_third = tone == NEUTRAL_TONE and apply_rules(lexicon, WEAKENED_THIRD, text, right) != 0
    return junctions[right - 1].bond if tone == 3 or was_third else NO_BOND


@kernel
def apply_third_tone(lexicon: Lexicon, text: Span[Position], junctions: Span[Junction]) -> None:
    """Applies third-tone sandhi to each `surface`, and uses up the junctions' bonds.

    It works outwards from the tightest junction: 展览馆 is 2-2-3, and 纸老虎 is 3-2-3.
    """
    for at, junction in enumerate(junctions):
        junction.bond = _sandhi_bond(lexicon, text, junctions, at)
    while True:
        left = 0
        for at, junction in enumerate(junctions):
            left = at if junction.bond > junctions[left].bond else left
        if junctions[left].bond <= NO_BOND:
            return
        junctions[left].bond = NO_BOND
        if text[_next_syllable(text, left)].surface & TONE_MASK != 2:
            text[left].surface -= 1
