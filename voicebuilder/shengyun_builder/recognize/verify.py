"""Checks that each recording says its text, and repairs a table whose lines have shifted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shengyun.errors import TextError
from shengyun_builder.align.utterance import Utterance, with_text
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.jobs import each
from shengyun_builder.corpus.recording import Skipped
from shengyun_builder.errors import BuildError, UnusableError
from shengyun_builder.recognize.fit import SAID, UNSAID, mismatch, wording
from shengyun_builder.recognize.lines import Lines
from shengyun_builder.recognize.network import hear
from shengyun_builder.text.script import Line

MISMATCH = "does not match its text"
NEAR_SHIFTS = (0, 1, -1, 2, -2)
# A shorter text is misjudged too often: it must be plainly wrong, or shifted as its neighbour is.
SURE_SYLLABLES, SHORT_UNSAID = 5, 1.1


class Verified(NamedTuple):
    utterances: list[Utterance]
    skipped: list[Skipped]
    repaired: list[Skipped]


def _heard(utterance: Utterance) -> Array:
    return hear(fetch(utterance.analysis, "fbank")[0])


def _mismatch(utterance: Utterance) -> float:
    return mismatch(_heard(utterance), wording(utterance.phrases))


def _is_short(utterance: Utterance) -> bool:
    return sum(len(phrase.syllables) for phrase in utterance.phrases) < SURE_SYLLABLES


def _find_shifts(utterances: list[Utterance], suspects: list[int], lines: Lines) -> dict[int, int]:
    """How many lines after its own each suspect's text is, where that can be told."""
    shifts, last = {}, 0
    for number in suspects:
        expected = (number + shift for shift in (0, last, *(last + n for n in NEAR_SHIFTS)))
        if (found := lines.said_in(_heard(utterances[number]), expected)) not in (None, number):
            assert found is not None
            last = shifts[number] = found - number
    return {
        number: shift
        for number, shift in shifts.items()
        if not _is_short(utterances[number])
        or shift in (shifts.get(number - 1), shifts.get(number + 1))
    }


def _shift_notice(shift: int) -> str:
    side = "later" if shift > 0 else "earlier"
    return f"shifted: it says the text of a {side} line ({shift:+}), and was given that"


def verify(utterances: list[Utterance], spare: Sequence[Line]) -> Verified:
    """`spare` are the table's lines that have no recording."""
    shares = list(each("listen", _mismatch, utterances))
    suspects = [number for number, share in enumerate(shares) if share >= SAID]
    own = [Line(u.recording.text, u.recording.pinyin) for u in utterances]
    lines = Lines([*own, *spare] if suspects else [])
    shifts, result = _find_shifts(utterances, suspects, lines), Verified([], [], [])
    for number, (utterance, share) in enumerate(zip(utterances, shares, strict=True)):
        # Where its neighbours have shifted, a doubtful text is not believed.
        is_amid_shifts = not shifts.keys().isdisjoint((number - 1, number + 1))
        limit = SAID if is_amid_shifts else SHORT_UNSAID if _is_short(utterance) else UNSAID
        if number in shifts:
            try:
                result.utterances.append(with_text(utterance, lines.lines[number + shifts[number]]))
                result.repaired.append(Skipped(utterance.name, _shift_notice(shifts[number])))
            except (TextError, UnusableError) as error:
                result.skipped.append(Skipped(utterance.name, str(error)))
        elif share >= limit:
            result.skipped.append(Skipped(utterance.name, MISMATCH))
        else:
            result.utterances.append(utterance)
    wrong = np.count_nonzero(
        [share >= UNSAID and n not in shifts for n, share in enumerate(shares)]
    )
    if 2 * wrong > len(utterances) or not result.utterances:
        raise BuildError(
            f"{wrong} of {len(utterances)} recordings do not match their text, or any other line; "
            "see with `voicebuilder check` which text each was given"
        )
    return result
