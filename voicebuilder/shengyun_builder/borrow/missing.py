"""Makes examples of a voiceless initial that a corpus lacks altogether.

A few recordings are copied, with the lender's initial in place of one that is made at the same
place in the mouth. The speaker's vowel then already starts in the right way.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from shengyun.core.phonology.phones import PHONE_ID, PHONES, is_pinyin, parse
from shengyun.runtime.analysis.phrases import Phrase, Syllable
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.pitch import PITCH_HOP
from shengyun_builder.borrow.grafting import OWN_FADES, Loan, Speech, grafted
from shengyun_builder.borrow.lender import initials_of, lend
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import phones_of

SAME_PLACE = [row.split() for row in ("b p f", "d t", "g k h", "j q x", "zh ch sh", "z c s")]
COPIES = 4  # recordings for each missing initial


def _respelled(syllable: Syllable, initial: str, replaced: list[str]) -> Syllable:
    if syllable.english is not None or (own := PHONES[parse(syllable.surface)[0]]) not in replaced:
        return syllable
    pinyin = initial + syllable.surface.removeprefix(own)
    return syllable._replace(pinyin=pinyin, surface=pinyin) if is_pinyin(pinyin) else syllable


def _respellings(
    corpus: list[Aligned], initial: str, replaced: list[str]
) -> Iterator[tuple[Aligned, list[Phrase]]]:
    for aligned in corpus:
        phrases = [
            phrase._replace(syllables=[_respelled(s, initial, replaced) for s in phrase.syllables])
            for phrase in aligned.utterance.phrases
        ]
        if phrases != aligned.utterance.phrases:
            yield aligned, phrases


def plan_copies(corpus: list[Aligned]) -> list[tuple[Aligned, list[Phrase]]]:
    """Gives the recordings to copy, each with what its copy will say."""
    present = {phone for aligned in corpus for phone in phones_of(aligned.utterance.phrases)}
    return [
        copy
        for alike in SAME_PLACE
        for initial in alike
        if PHONE_ID[initial] not in present
        for copy in islice(_respellings(corpus, initial, alike), COPIES)
    ]


def replace_initials(
    speech: Speech, hertz: Array, phones: Array, loan: Loan
) -> tuple[Speech, Array]:
    """Gives the speech with the new `phones` in it, and its pitch. Short places are lengthened."""
    samples, bounds, sounds = speech.samples, speech.bounds.copy(), {}
    chance = np.random.default_rng(len(samples))
    for at in np.flatnonzero(phones != speech.phones).tolist():
        initials, (start, end) = initials_of(loan.voice)[phones[at]], bounds[at]
        usual = np.median([len(sound) for sound in initials.sounds])
        frames, place = max(int(usual - (end - start)) // PITCH_HOP, 0), end - OWN_FADES[1]
        samples = np.insert(samples, place, np.zeros(frames * PITCH_HOP))
        hertz = np.insert(hertz, place // PITCH_HOP, np.zeros(frames))
        bounds[bounds > place] += frames * PITCH_HOP
        sounds[at] = lend(initials, phones[at + 1], bounds[at, 1] - start, chance)
    lengthened = Speech(samples, phones, bounds)
    # The speaker's own initial is another sound, so none of it may stay underneath.
    samples = grafted(lengthened, sounds, loan._replace(own_share=0))
    return lengthened._replace(samples=samples), hertz
