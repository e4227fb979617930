"""Offers a borrowed initial for each of a recording's own, and takes it where it costs less."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from shengyun.core.formats.voice.layout import RATE
from shengyun_builder.analysis.spectra import HOP, fbank
from shengyun_builder.borrow.lender import initials_of, is_voiceless_initial, lend
from shengyun_builder.common.arrays import Array
from shengyun_builder.pack.cleaning import MAX_ECHO, Room
from shengyun_builder.recognize.fit import WORST_FRAME
from shengyun_builder.recognize.network import THIRDS, hear

SHORTEST = 320  # samples; a shorter place has no room for a consonant
HIGHEST_MAN = 165.0  # hertz; a lower speaker borrows from `male`
SPECTRUM_POINTS, SMOOTHED_POINTS, COLOUR_TAPS = 128, 7, 65
LOWEST_MATCHED = 1250.0  # hertz; below this, a speaker's consonants hold mostly echo and voice
GAIN, GAIN_IN_A_ROOM = -2.0, 0.0  # decibels
# So much of the speaker's own consonant stays, so that the room does not fall silent. It fades
# to that over the first count of samples, as the last vowel dies away, and back over the second.
OWN_SHARE, OWN_SHARE_IN_A_ROOM, OWN_FADES = 0.25, 0.55, (320, 64)
ECHO_GAIN, ECHO_DECAY, ECHO_DELAY, ECHO_LENGTH = 0.6, 500, 80, 2400  # a factor, and then samples
# A borrowed consonant must be this much clearer than the speaker's own, in nats a frame. The model
# hears through echo, which a listener does not once it is cut and compressed.
PRICE, PRICE_IN_A_ROOM = 0.5, -1.0


class Speech(NamedTuple):
    """A recording, with its phones and the samples at which each starts and ends."""

    samples: Array
    phones: Array
    bounds: Array

    def initials(self) -> Array:
        is_long = np.diff(self.bounds)[:, 0] >= SHORTEST
        return np.flatnonzero((is_voiceless_initial(self.phones) & is_long)[:-1])


class Loan(NamedTuple):
    voice: str
    response: Array  # the filter that gives its consonants the speaker's level, colour and room
    price: float
    own_share: float


def _echo(room: Room) -> Array:
    tail = np.random.default_rng(0).normal(size=ECHO_LENGTH)
    tail *= np.exp(-np.arange(ECHO_LENGTH) / ECHO_DECAY) * (np.arange(ECHO_LENGTH) >= ECHO_DELAY)
    gain = ECHO_GAIN * np.sqrt(np.median(room.echo) / MAX_ECHO)
    return np.asarray(signal.unit_impulse(ECHO_LENGTH) + gain * tail / np.linalg.norm(tail))


def match_loan(recordings: Iterable[Speech], hertz: float, room: Room | None) -> Loan | None:
    """`hertz` is the speaker's usual pitch. There is no loan if there is nothing to match.

    One filter serves all consonants, so that they stay as distinct as the lender's are.
    """
    voice, chance = "male" if hertz < HIGHEST_MAN else "female", np.random.default_rng(0)
    own, lent = [], []
    for speech in recordings:
        for at in speech.initials():
            start, end = speech.bounds[at]
            sound = lend(
                initials_of(voice)[speech.phones[at]], speech.phones[at + 1], end - start, chance
            )
            # The first half has the most echo, and the very end may have some of the vowel.
            inside = slice(len(sound) // 2, -HOP // 2)
            own.append(speech.samples[start:end][inside])
            lent.append(sound[inside])
    if sum(map(len, own)) < RATE // 2:
        return None
    (places, ours), (_, theirs) = (
        signal.welch(np.concatenate(sounds), RATE, nperseg=SPECTRUM_POINTS)
        for sounds in (own, lent)
    )
    decibels = ndimage.uniform_filter1d(10 * np.log10((ours + 1e-9) / theirs), SMOOTHED_POINTS)
    decibels = np.interp(np.maximum(places, LOWEST_MATCHED), places, decibels)
    decibels += GAIN_IN_A_ROOM if room else GAIN
    colour = signal.firwin2(COLOUR_TAPS, places, 10 ** (decibels / 20), fs=RATE)
    if room:
        return Loan(voice, np.convolve(colour, _echo(room)), PRICE_IN_A_ROOM, OWN_SHARE_IN_A_ROOM)
    return Loan(voice, colour, PRICE, OWN_SHARE)


def grafted(speech: Speech, sounds: dict[int, Array], loan: Loan) -> Array:
    lent, share = np.zeros((2, len(speech.samples)))
    for at, sound in sounds.items():
        place, times = slice(*speech.bounds[at]), np.arange(len(sound))
        lent[place] = sound
        share[place] = np.minimum(times / OWN_FADES[0], times[::-1] / OWN_FADES[1]).clip(0, 1)
    lent = signal.fftconvolve(lent, loan.response)[COLOUR_TAPS // 2 :][: len(lent)]
    return np.asarray(speech.samples * (1 - (1 - loan.own_share) * share) + lent)


def _costs(speech: Speech, initials: Array) -> Array:
    """Tells how unlike its phone the acoustic model finds each initial, in nats a frame."""
    heard = hear(fbank(speech.samples))
    losses = -heard.reshape(len(heard), -1, THIRDS).max(axis=2).clip(WORST_FRAME)
    return np.array(
        [losses[slice(*speech.bounds[at] // HOP), speech.phones[at]].mean() for at in initials]
    )


def graft(speech: Speech, loan: Loan) -> tuple[Array, Array]:
    """Gives the new samples, and the indices of the phones that were borrowed."""
    initials, lender = speech.initials(), initials_of(loan.voice)
    chance = np.random.default_rng(len(speech.samples))
    sounds = {
        at: lend(lender[speech.phones[at]], speech.phones[at + 1], length, chance)
        for at, length in zip(initials, np.diff(speech.bounds)[initials, 0], strict=True)
    }
    offered = speech._replace(samples=grafted(speech, sounds, loan))
    taken = initials[_costs(offered, initials) + loan.price < _costs(speech, initials)]
    return grafted(speech, {at: sounds[at] for at in taken}, loan), taken
