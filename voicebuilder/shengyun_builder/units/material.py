"""A corpus taken as far as measured units: the stages that no option or size limit changes."""

from pathlib import Path
from typing import NamedTuple

from shengyun_builder.align.corpus import Aligned, align_corpus
from shengyun_builder.align.utterance import prepare
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.causes import summarise
from shengyun_builder.corpus.recording import Corpus, Skipped
from shengyun_builder.errors import BuildError
from shengyun_builder.pack.cleaning import Room, measure_room
from shengyun_builder.recognize.conditions import condition_warnings, measure, spread_over
from shengyun_builder.recognize.place import place
from shengyun_builder.recognize.verify import verify
from shengyun_builder.units.halve import halve_phones
from shengyun_builder.units.measure import measure_corpus


class Material(NamedTuple):
    corpus: list[Aligned]
    phones: Array
    units: Array  # two for each phone
    skipped: list[Skipped]
    ignored_textgrids: list[Skipped]
    warnings: tuple[str, ...] = ()
    room: Room | None = None  # if it is worth taking out


def gather_material(corpus: Corpus, cache: Path) -> Material:
    corpus = place(corpus, cache)
    utterances, unusable = prepare(corpus, cache)
    if not utterances:
        raise BuildError(f"no recording is usable ({summarise(unusable)[-1]})")
    utterances, unsaid, repaired = verify(utterances, corpus.spare)
    aligned, mismatched, ignored = align_corpus(utterances, cache)
    phones = measure_corpus(aligned, cache)
    judged = [utterances[number] for number in spread_over(len(utterances))]
    conditions = [measure(*fetch(each.analysis, "samples", "hertz")) for each in judged]
    warnings = summarise(repaired) + condition_warnings([u.name for u in judged], conditions)
    units, skipped = halve_phones(aligned, phones, cache), unusable + unsaid + mismatched
    some = (aligned[number] for number in spread_over(len(aligned)))
    room = measure_room(
        (fetch(each.utterance.analysis, "samples")[0], each.bounds) for each in some
    )
    return Material(aligned, phones, units, skipped, ignored, tuple(warnings), room)
