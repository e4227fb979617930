"""Prepares the recordings for cutting: it cleans them and borrows consonants."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.marks import place_marks
from shengyun_builder.analysis.pitch import PITCH_HOP
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.analysis.store import fetch
from shengyun_builder.borrow.grafting import Loan, Speech, graft, match_loan
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import context_rows, is_english, is_vowel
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
MAX_LEARNED = 1000  # recordings that the phones' average spectra are taken from


class Restoration(NamedTuple):
    """What is done to each recording, in order. A step that is None is left out."""

    room: Room | None = None
    articulation: Articulation | None = None
    loan: Loan | None = None


def _speech(aligned: Aligned, steps: Restoration) -> Speech:
    """Takes every step but the borrowing."""
    (samples,) = fetch(aligned.utterance.analysis, "samples")
    phones = np.concatenate([context_rows(p)[:, PHONE] for p in aligned.utterance.phrases])
    samples = clean(samples, steps.room, aligned) if steps.room else samples.astype(np.float32)
    if steps.articulation:
        samples = articulate(samples, aligned, steps.articulation)
    return Speech(samples, phones, aligned.bounds)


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
    return loan if taken >= MIN_BORROWED * sum(len(s.initials()) for s in recordings) else None


def plan_restoration(
    corpus: list[Aligned], room: Room | None, may_clean: bool, may_borrow: bool, slurred: bool
) -> Restoration:
    steps = Restoration(room if may_clean else None)
    if steps.room or slurred:
        some = [corpus[number] for number in spread_over(len(corpus), MAX_LEARNED)]
        recordings = ((_speech(aligned, steps).samples, aligned) for aligned in some)
        steps = steps._replace(articulation=learn_articulation(recordings))
    return steps._replace(loan=_find_loan(corpus, room, steps) if may_borrow else None)


def _restored(aligned: Aligned, steps: Restoration) -> dict[str, Array]:
    speech, (hertz,) = _speech(aligned, steps), fetch(aligned.utterance.analysis, "hertz")
    samples, borrowed = (
        graft(speech, steps.loan) if steps.loan else (speech.samples, np.zeros(0, int))
    )
    # The pitch tracker follows a vowel's echo into the next consonant, which would then buzz.
    for start, end in speech.bounds[speech.initials() if steps.room else borrowed]:
        hertz[(start + LINGERING_VOICE) // PITCH_HOP : end // PITCH_HOP] = 0
    return {
        "samples": samples.round().clip(-32767, 32767).astype(np.int16),
        "hertz": hertz,
        "marks": place_marks(samples, hertz),
        "fbank": fbank(samples),
        "borrowed": np.isin(np.arange(len(speech.phones)), borrowed),
    }


def _restore(steps: Restoration, folder: Path, aligned: Aligned) -> Aligned:
    utterance = aligned.utterance
    name = fingerprint(utterance.analysis.name, utterance.phrases, aligned.bounds.tobytes())
    if not (path := folder / f"{fingerprint(folder.name, name)}.npz").exists():
        save(path, _restored(aligned, steps))
    return aligned._replace(utterance=utterance._replace(analysis=path))


def restore(corpus: list[Aligned], steps: Restoration, cache: Path) -> list[Aligned]:
    """Each recording gets a new analysis, which also flags the phones that are `borrowed`."""
    code = code_version("units/*.py", "borrow/*.py", "pack/cleaning.py", "analysis/*.py")
    key = fingerprint(code, *(np.asarray(part).tobytes() for step in steps for part in step or ()))
    return list(each("restore", partial(_restore, steps, cache / "restored" / key), corpus))
