"""Measured units to a pack: train, screen, cluster, prune, encode."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shengyun.runtime.packs.sections import join_sections
from shengyun_builder.bridge.columns import PHONE, RUN_AUDIO
from shengyun_builder.codec import CODECS
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_english, is_vowel
from shengyun_builder.errors import BuildError
from shengyun_builder.options import Options
from shengyun_builder.pack.audio import cut_runs, encode_runs, kept_marks
from shengyun_builder.pack.equalizer import fit_equaliser
from shengyun_builder.pack.tables import PARTS, Blueprint, make_tables
from shengyun_builder.pack.writer import about_section, foreseen_size
from shengyun_builder.prune.coverage import coverage_tiers, protected
from shengyun_builder.prune.fitting import largest_fitting
from shengyun_builder.prune.isodata import LeafClusters
from shengyun_builder.prune.screen import Screening, screen
from shengyun_builder.prune.three_level import prune_by_levels
from shengyun_builder.prune.usage import prune_by_use
from shengyun_builder.train.contrast import with_clear_tones
from shengyun_builder.train.durations import fit_durations
from shengyun_builder.train.prosody import default_durations, default_melody
from shengyun_builder.train.settings import fit_settings, pace_by_choice, unhurried
from shengyun_builder.train.templates import apply_templates, fit_templates, raised
from shengyun_builder.train.unit_trees import grow_forest, spectral_vectors, tree_vectors
from shengyun_builder.units.material import Material

FAILURE_FAULT = 1000  # ranks any failed unit after all that passed
# With less English than this, about two minutes, Mandarin stand-ins are clearer.
MIN_ENGLISH_PHONES, MIN_ENGLISH_KINDS = 1500, 36
# In pruning, a use of an English unit counts so much. That halves the room that English takes in a
# distilled voice, which leaves it as well understood and makes Mandarin clearer.
DISTILLED_ENGLISH_WEIGHT = 0.2
ROOM_LIFT = 0.6  # semitones; echo is rougher where pitch is lowered than where it is raised
MAX_UNUSED = 0.02  # of the size limit, before a better guess at the codec's cost is tried
BORROWING_CREDIT = (
    "Some voiceless consonants are borrowed from shengyun's {} voice, which is synthetic speech "
    "from Kokoro-82M (hexgrad, Apache-2.0)."
)


class Built(NamedTuple):
    pack: bytes
    blueprint: Blueprint
    screening: Screening  # of whole phones
    kept: Array  # of their halves


def has_english(phones: Array) -> bool:
    found = phones["context"][is_english(phones["context"]), PHONE]
    return len(found) >= MIN_ENGLISH_PHONES and len(set(found)) >= MIN_ENGLISH_KINDS


def plan(material: Material, options: Options) -> tuple[Blueprint, Screening]:
    phones, halves, english = material.phones, material.units, has_english(material.phones)
    mandarin = ~is_english(phones["context"])
    if not (mandarin & is_vowel(phones["context"]) & (phones["voiced"] > 0.5)).any():
        raise BuildError("the recordings hold no voiced Mandarin syllable")
    templates = fit_templates(phones)
    predicted = apply_templates(templates, phones["context"])
    screening = screen(phones, predicted, mandarin | english)
    is_default = material.takes_default_prosody
    settings = fit_settings(phones[mandarin], options, material.room is not None, is_default)
    if is_default:
        spoken = default_melody(templates, phones["context"])
    else:
        spoken = with_clear_tones(templates, phones["context"], predicted)
    if is_default and options.durations == "z-score":  # The `default` voice has no other model.
        durations = default_durations(phones[mandarin])
    else:
        trusted = phones[~screening.failures["alignment confidence"]]
        own = fit_durations(trusted, options.durations == "z-score")
        settings, durations = pace_by_choice(settings, unhurried(own, phones[mandarin]))
    blueprint = Blueprint(
        halves,
        screening.penalties.repeat(PARTS),
        grow_forest(halves, tree_vectors(halves, options.features)),
        raised(spoken, ROOM_LIFT) if material.room else spoken,
        durations,
        settings,
        english,
        CODECS[options.codec].delay,
    )
    return blueprint, screening


def _prune(
    phones: Array,
    blueprint: Blueprint,
    screening: Screening,
    options: Options,
    size_of: Callable[[Array], int],
    cache: Path,
) -> Array:
    passed, limit = screening.passed.repeat(PARTS), options.max_size
    faults = blueprint.penalties + FAILURE_FAULT * ~passed
    tiers = coverage_tiers(blueprint.units, screening.storable.repeat(PARTS), faults)
    if size_of(tiers[0]) > limit:
        raise BuildError(
            f"one unit of each sound needs {size_of(tiers[0])} bytes; raise --max-size"
        )
    # A failed unit is kept only where nothing else has its sound, whatever the tone.
    tiers[-1] &= passed | tiers[-2]
    everything, safe = passed | tiers[-1], protected(tiers, size_of, limit)

    def fits(kept: Array) -> bool:
        return size_of(kept) <= limit

    if fits(everything):
        return everything
    if options.pruning == "usage":
        english_weight = DISTILLED_ENGLISH_WEIGHT if options.distilled else 1.0
        return prune_by_use(blueprint, everything, size_of, limit, cache, english_weight)
    # The papers' methods keep or drop whole phones.
    if options.pruning == "isodata":
        forest = grow_forest(phones, tree_vectors(phones, options.features))
        vectors = spectral_vectors(phones, options.features)
        clusters = LeafClusters(phones, vectors, forest, screening.passed)
        return largest_fitting(lambda share: clusters.keep(share).repeat(PARTS) | safe, fits, safe)
    vectors = spectral_vectors(phones, options.features, three_frames=True)
    kept = prune_by_levels(phones, vectors, screening, lambda some: fits(some.repeat(PARTS) | safe))
    return np.asarray(kept.repeat(PARTS) | safe)


def write_pack(
    material: Material, blueprint: Blueprint, kept: Array, options: Options, cache: Path
) -> bytes:
    tables = make_tables(blueprint, kept)
    equaliser = fit_equaliser(material.corpus, material.room is not None)
    cuts = cut_runs(material.corpus, tables.runs, equaliser)
    encoded = encode_runs(cuts, options.codec, cache)
    tables.sections["runs"][:, RUN_AUDIO] = np.cumsum([0, *map(len, encoded[:-1])])
    sections = {name: values.tobytes() for name, values in tables.sections.items()}
    sections["about"] = about_section(options, blueprint.english)
    sections["marks"] = kept_marks(material.corpus, material.units[kept])
    return join_sections(sections | {"audio": b"".join(encoded)})


def build(material: Material, options: Options, cache: Path) -> Built:
    if material.lender:
        credits = (options.credit.strip(), BORROWING_CREDIT.format(material.lender))
        options = options._replace(credit=" ".join(credits))
    blueprint, screening = plan(material, options)
    about, limit = about_section(options, blueprint.english), options.max_size
    size_of = partial(foreseen_size, blueprint, about, CODECS[options.codec].frame_bytes)
    goal, is_first = limit, True
    while True:
        asked = options._replace(max_size=goal)
        kept = _prune(material.phones, blueprint, screening, asked, size_of, cache)
        pack = write_pack(material, blueprint, kept, options, cache)
        foreseen, slack = size_of(kept), MAX_UNUSED * limit
        could_grow = is_first and len(pack) + slack < limit < foreseen + slack
        if len(pack) <= limit and not could_grow:
            return Built(pack, blueprint, screening, kept)
        goal, is_first = int(min(goal, foreseen) * limit / len(pack)) - limit // 500, False
