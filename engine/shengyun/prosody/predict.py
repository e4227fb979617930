"""Predicts pitch and level from templates, and duration from the z-score tree."""

import numpy as np

from shengyun.context import PHONE, PHRASE_LENGTH, TONE, TONE_AFTER, WIDTH
from shengyun.core.phones import TAIL_TONE, VOWEL
from shengyun.old_native.kernel import F32, I32, U8, entry, kernel
from shengyun.prosody.targets import TARGET_DURATION, TARGET_WIDTH
from shengyun.voice.layout import (
    CITATION_ROWS,
    NODE_WIDTH,
    TABLE_WIDTH,
    TEMPLATE_WIDTH,
    VALUE,
    Z_SCALE,
)
from shengyun.voice.tree import descend
from shengyun.voice.units import sort_of

SHORTEST, LONGEST = 0.015, 0.8  # seconds
# Seconds that the final of a lone syllable lasts with its decay, by tone.
CITATION_SECONDS = np.array([0, 0.38, 0.40, 0.48, 0.33, 0.22])


@kernel
def add_template(templates: F32, row: int, target: F32) -> None:
    for value in range(TEMPLATE_WIDTH):
        target[value] += templates[row * TEMPLATE_WIDTH + value]


@kernel
def add_tables(row: U8, tables: U8, templates: F32, target: F32) -> None:
    first = 0
    for table in range(0, len(tables), TABLE_WIDTH):
        index, size = 0, 1
        for at in range(table, table + TABLE_WIDTH, 2):
            extent = int(tables[at + 1])
            index, size = index * extent + min(int(row[tables[at]]), extent - 1), size * extent
        add_template(templates, first + index, target)
        first += size


@entry
def predict_targets(
    rows: U8,
    traits: U8,
    tables: U8,
    templates: F32,
    durations: F32,
    duration_tree: I32,
    rate: int,
    targets: F32,
) -> int:
    """Fill the zeroed `targets`, one for each context row."""
    for index in range(len(rows) // WIDTH):
        row = rows[index * WIDTH : (index + 1) * WIDTH]
        target = targets[index * TARGET_WIDTH : (index + 1) * TARGET_WIDTH]
        phone = row[PHONE]
        score = duration_tree[descend(duration_tree, 0, row, 0) * NODE_WIDTH + VALUE] / Z_SCALE
        duration = durations[2 * phone] + score * durations[2 * phone + 1]
        if sort_of(traits, phone) == VOWEL:
            if row[PHRASE_LENGTH] == 1 and row[TONE] < TAIL_TONE:
                citation = len(templates) // TEMPLATE_WIDTH - CITATION_ROWS
                add_template(templates, citation + row[TONE], target)
                share = 0.7 if row[TONE_AFTER] == TAIL_TONE else 1.0
                duration = max(duration, share * CITATION_SECONDS[row[TONE]] * rate)
            else:
                add_tables(row, tables, templates, target)
        target[TARGET_DURATION] = min(max(duration, SHORTEST * rate), LONGEST * rate)
    return 0
