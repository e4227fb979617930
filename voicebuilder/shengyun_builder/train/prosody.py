"""The `default` voice's targets for pitch and length, for a speaker who slurs."""

import numpy as np

from shengyun.core.formats.voice.layout import POINTS
from shengyun.core.phonology.phones import FIRST_ENGLISH
from shengyun.runtime.packs.pack import open_pack
from shengyun.runtime.resources import data_path
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_english, is_vowel
from shengyun_builder.shrink.inventory import table
from shengyun_builder.train.durations import DurationModel
from shengyun_builder.train.settings import syllable_seconds
from shengyun_builder.train.templates import apply_templates, raised

DEFAULT_VOICE = "default.voice"
# The `default` voice's units are longer than its targets, by about this factor.
DEFAULT_STRETCH = 1.1
SLOW_SYLLABLE_SECONDS = 0.31  # Longer syllables would sound rough if cut to its lengths.


def default_melody(templates: Array, rows: Array) -> Array:
    """Gives the `default` voice's templates for pitch, at the speaker's own average pitch.

    `rows` are the corpus's contexts. The templates for the level stay the speaker's.
    """
    theirs = table(open_pack(data_path(DEFAULT_VOICE)), "templates", np.float32)
    mixed = np.hstack([theirs[:, :POINTS], templates[:, POINTS:]])
    finals = rows[is_vowel(rows) & ~is_english(rows)]
    gaps = apply_templates(templates, finals) - apply_templates(mixed, finals)
    return raised(mixed, round(float(gaps[:, :POINTS].mean()), 2))


def default_durations(mandarin: Array) -> DurationModel:
    """Gives the `default` voice's model, slowed if the speaker of these phones is very slow."""
    pack = open_pack(data_path(DEFAULT_VOICE))
    slowing = max(syllable_seconds(mandarin) / SLOW_SYLLABLE_SECONDS, 1)
    statistics = table(pack, "durations", np.float32).copy()
    statistics[:FIRST_ENGLISH] *= DEFAULT_STRETCH * slowing
    return DurationModel(statistics.round(), table(pack, "duration_tree", np.int32).copy())
