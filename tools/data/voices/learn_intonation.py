"""Learns from a corpus of sentences the pitch templates that others start from."""

import argparse
from pathlib import Path

import numpy as np

from shengyun.core.formats.voice.layout import CITATION_ROWS, POINTS
from shengyun.core.phonology.phrase import QUESTION
from shengyun_builder.bridge import columns
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.jobs import default_cache
from shengyun_builder.corpus import open_corpus
from shengyun_builder.train.templates import (
    CITATION_ROW,
    INTONATION,
    TEMPLATE_ROWS,
    fit_templates,
    table_of,
)
from shengyun_builder.units.material import gather_material

# Chao's tone letters, 1 (low) to 5 (high), for each tone in isolation. They finish
# early, while the voice is still strong.
CITATION_TONES = np.array(
    [
        [3.0] * 5,
        [4.7, 4.8, 4.8, 4.8, 4.7],
        [2.5, 2.6, 3.5, 4.6, 5.0],
        [2.5, 1.3, 1.1, 2.4, 3.2],
        [5.2, 4.6, 3.1, 1.8, 1.3],
        [3.2, 3.0, 2.7, 2.4, 2.1],
        [3.0] * 5,
    ]
)
SEMITONES_A_LETTER = 2.6
# What is assumed where a corpus has no examples, in semitones.
QUESTION_RISE = (3.0, 1.5, 0.7)  # on the last syllables, backwards
DECLINATION = 0.2  # for each eighth of a phrase


def _assumed() -> Array:
    templates = np.zeros((TEMPLATE_ROWS, columns.TEMPLATE_WIDTH))
    citation = (CITATION_TONES - 3.1) * SEMITONES_A_LETTER
    templates[CITATION_ROW:, :POINTS] = citation
    tones = table_of(templates, columns.TONE)
    tones[:] = templates[CITATION_ROW]
    tones[:CITATION_ROWS, :POINTS] = citation / 2
    for to_end, rise in enumerate(QUESTION_RISE):
        table_of(templates, columns.TO_END, columns.ENDING)[to_end, QUESTION, :POINTS] = rise
    for eighth, rows in enumerate(table_of(templates, columns.PROGRESS, columns.CONTINUES)):
        rows[:, :POINTS] = DECLINATION * (3.5 - eighth)
    return templates


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    material = gather_material(open_corpus(parser.parse_args().corpus), default_cache())
    np.save(INTONATION, fit_templates(material.phones, _assumed()))


if __name__ == "__main__":
    main()
