"""A corpus taken as far as measured units: the stages that no size limit changes."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from shengyun_builder.align.corpus import Aligned, align_corpus
from shengyun_builder.align.utterance import prepare
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.causes import summarise
from shengyun_builder.corpus.recording import Corpus, Recording, Skipped
from shengyun_builder.errors import BuildError
from shengyun_builder.pack.cleaning import Room, measure_room
from shengyun_builder.recognize.conditions import condition_warnings, measure, spread_over
from shengyun_builder.recognize.place import place
from shengyun_builder.recognize.verify import verify
from shengyun_builder.units.halve import halve_phones
from shengyun_builder.units.measure import measure_corpus
from shengyun_builder.units.restore import Restoration, is_slurred, plan_restoration, restore


class Material(NamedTuple):
    corpus: list[Aligned]
    phones: Array
    units: Array  # two for each phone
    skipped: list[Skipped]
    ignored_textgrids: list[Skipped]
    warnings: tuple[str, ...] = ()
    room: Room | None = None  # if it is worth taking out
    restoration: Restoration = Restoration()
    takes_default_prosody: bool = False  # The voice then has the `default` voice's melody and pace.

    @property
    def recordings(self) -> list[Aligned]:
        """They are the `corpus` without the copies that borrowing adds at its end."""
        firsts = dict[Recording, Aligned]()
        for aligned in self.corpus:
            firsts.setdefault(aligned.utterance.recording, aligned)
        return list(firsts.values())

    @property
    def lender(self) -> str:
        """It names the bundled voice that any consonants are borrowed from."""
        return self.restoration.loan.voice if self.restoration.loan else ""

    def borrowed(self) -> Array:
        """Flags each of the `phones` that is the lender's."""
        if not self.lender:
            return np.zeros(len(self.phones), bool)
        return np.concatenate([fetch(a.utterance.analysis, "borrowed")[0] for a in self.corpus])


def gather_material(
    corpus: Corpus, cache: Path, clean: bool = False, borrow: bool = False, distilled: bool = False
) -> Material:
    """The units are of the sound as it was recorded, unless a flag allows a change.

    It may `clean` away a room or slurring, and `borrow` consonants. The speech of a model that is
    `distilled` is always treated as slurred, since that makes even a careful model's voice clearer.
    """
    corpus = place(corpus, cache)
    utterances, unusable = prepare(corpus, cache)
    if not utterances:
        raise BuildError(f"no recording is usable ({summarise(unusable)[-1]})")
    utterances, unsaid, repaired = verify(utterances, corpus.spare)
    aligned, mismatched, ignored = align_corpus(utterances, cache)
    judged = [utterances[number] for number in spread_over(len(utterances))]
    conditions = [measure(*fetch(each.analysis, "samples", "hertz")) for each in judged]
    warnings = summarise(repaired) + condition_warnings([u.name for u in judged], conditions)
    some = (aligned[number] for number in spread_over(len(aligned)))
    room = measure_room(
        (fetch(each.utterance.analysis, "samples")[0], each.bounds) for each in some
    )
    slurs = distilled or (clean and not room and is_slurred(measure_corpus(aligned, cache)))
    if any(steps := plan_restoration(aligned, room, clean, borrow, slurs)):
        aligned = restore(aligned, steps, cache)
    phones = measure_corpus(aligned, cache)
    units, skipped = halve_phones(aligned, phones, cache), unusable + unsaid + mismatched
    return Material(aligned, phones, units, skipped, ignored, tuple(warnings), room, steps, slurs)
