"""Prepares the recordings for cutting: it cleans them and borrows consonants."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.marks import place_marks
from shengyun_builder.analysis.pitch import PITCH_HOP
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.analysis.store import fetch
from shengyun_builder.borrow.grafting import Loan, Speech, graft, match_loan
from shengyun_builder.borrow.missing import plan_copies, replace_initials
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_english, is_vowel, phones_of
from shengyun_builder.common.jobs import code_version, each, fingerprint, save
from shengyun_builder.pack.cleaning import Room, clean
from shengyun_builder.prune.distinctness import confusability
from shengyun_builder.recognize.conditions import spread_over
from shengyun_builder.units.articulation import Articulation, articulate, learn_articulation

LINGERING_VOICE = 240  # samples at the start of a voiceless initial that may truly be voiced
# A speaker who needs fewer than this share of the initials keeps all of them as they are.
MIN_BORROWED = 0.05
# A speaker slurs if a classifier is this unsure of the average final, in nats. Careful speakers
# are under 0.25, and fluent ones over 0.6.
SLURRED = 0.45
CLEAN_STRENGTH = 0.55  # More would cost speech with no room in it too much naturalness.
MAX_LEARNED = 1000  # recordings that the phones' average spectra are taken from


class Restoration(NamedTuple):
    """What is done to each recording, in order. A step that is None is left out."""

    room: Room | None = None
    articulation: Articulation | None = None
    loan: Loan | None = None


def _speech(aligned: Aligned, steps: Restoration) -> Speech:
    """Takes every step but the borrowing."""
    (samples,) = fetch(aligned.utterance.analysis, "samples")
    samples = clean(samples, steps.room, aligned) if steps.room else samples.astype(np.float32)
    if steps.articulation:
        samples = articulate(samples, aligned, steps.articulation)
    return Speech(samples, phones_of(aligned.utterance.phrases), aligned.bounds)


def is_slurred(phones: Array) -> bool:
    finals = phones[is_vowel(phones["context"]) & ~is_english(phones["context"])]
    return bool(len(finals) and confusability(finals).mean() > SLURRED)


def _find_loan(corpus: list[Aligned], room: Room | None, steps: Restoration) -> Loan | None:
    """Tries a bundled voice's consonants on some recordings. Gives None if they are not needed."""
    some = [corpus[number] for number in spread_over(len(corpus))]
    hertz = np.concatenate([fetch(aligned.utterance.analysis, "hertz")[0] for aligned in some])
    recordings = [_speech(aligned, steps) for aligned in some]
    if not (hertz.any() and (loan := match_loan(recordings, np.median(hertz[hertz > 0]), room))):
        return None
    taken = sum(len(graft(speech, loan)[1]) for speech in recordings)
    if taken >= MIN_BORROWED * sum(len(speech.initials()) for speech in recordings):
        return loan
    # At this price, only the initials that the corpus lacks are borrowed.
    return loan._replace(price=np.inf) if plan_copies(corpus) else None


def plan_restoration(
    corpus: list[Aligned], room: Room | None, may_clean: bool, may_borrow: bool, slurs: bool
) -> Restoration:
    """The vowels are filtered if they are from a room, or if the speaker `slurs`."""
    steps = Restoration(room if may_clean else None)
    if steps.room or slurs:
        some = [corpus[number] for number in spread_over(len(corpus), MAX_LEARNED)]
        recordings = ((_speech(aligned, steps).samples, aligned) for aligned in some)
        articulation = learn_articulation(recordings, 1.0 if steps.room else CLEAN_STRENGTH)
        steps = steps._replace(articulation=articulation)
    return steps._replace(loan=_find_loan(corpus, room, steps) if may_borrow else None)


def _analysis(speech: Speech, hertz: Array, borrowed: Array, has_room: bool) -> dict[str, Array]:
    # The pitch tracker follows a vowel's echo into the next consonant, which would then buzz.
    for start, end in speech.bounds[speech.initials() if has_room else borrowed]:
        hertz[(start + LINGERING_VOICE) // PITCH_HOP : end // PITCH_HOP] = 0
    return {
        "samples": speech.samples.round().clip(-32767, 32767).astype(np.int16),
        "hertz": hertz,
        "marks": place_marks(speech.samples, hertz),
        "fbank": fbank(speech.samples),
        "borrowed": np.isin(np.arange(len(speech.phones)), borrowed),
    }


def _restored(aligned: Aligned, steps: Restoration) -> dict[str, Array]:
    speech, (hertz,) = _speech(aligned, steps), fetch(aligned.utterance.analysis, "hertz")
    samples, borrowed = (
        graft(speech, steps.loan) if steps.loan else (speech.samples, np.zeros(0, int))
    )
    return _analysis(speech._replace(samples=samples), hertz, borrowed, bool(steps.room))


def _restore(steps: Restoration, folder: Path, aligned: Aligned) -> Aligned:
    utterance = aligned.utterance
    name = fingerprint(utterance.analysis.name, utterance.phrases, aligned.bounds.tobytes())
    if not (path := folder / f"{fingerprint(folder.name, name)}.npz").exists():
        save(path, _restored(aligned, steps))
    return aligned._replace(utterance=utterance._replace(analysis=path))


def _copy(restored: Aligned, phrases: list[Phrase], loan: Loan) -> Aligned:
    source, own = restored.utterance.analysis, _speech(restored, Restoration())
    hertz, was_borrowed = fetch(source, "hertz", "borrowed")
    speech, hertz = replace_initials(own, hertz, phones_of(phrases), loan)
    borrowed = np.flatnonzero(was_borrowed | (speech.phones != own.phones))
    path = source.with_stem(fingerprint(source.name, phrases))
    save(path, _analysis(speech, hertz, borrowed, False))
    utterance = restored.utterance._replace(phrases=phrases, analysis=path)
    return restored._replace(utterance=utterance, bounds=speech.bounds)


def restore(corpus: list[Aligned], steps: Restoration, cache: Path) -> list[Aligned]:
    """Each recording gets a new analysis, which also flags the phones that are `borrowed`.

    Copies that hold the initials that the corpus lacks come last.
    """
    code = code_version("units/*.py", "borrow/*.py", "pack/cleaning.py", "analysis/*.py")
    key = fingerprint(code, *(np.asarray(part).tobytes() for step in steps for part in step or ()))
    restored = list(each("restore", partial(_restore, steps, cache / "restored" / key), corpus))
    if steps.loan:
        restored += [_copy(*planned, steps.loan) for planned in plan_copies(restored)]
    return restored
