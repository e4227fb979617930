"""Predicts pitch and level from templates, and duration from the z-score tree."""

import numpy as np

from shengyun.context import PHONE, PHRASE_LENGTH, TONE, TONE_AFTER, WIDTH
from shengyun.native.kernel import F32, I32, U8, entry, kernel
from shengyun.phones import FIRST_FINAL, TAIL_TONE
from shengyun.prosody.targets import TARGET_DURATION, TARGET_WIDTH
from shengyun.voice import layout
from shengyun.voice.layout import CITATION_ROW, NODE_WIDTH, RATE, TEMPLATE_WIDTH, VALUE, Z_SCALE
from shengyun.voice.tree import descend

SHORTEST, LONGEST = 0.015 * RATE, 0.8 * RATE
# Seconds that the final of a lone syllable lasts with its decay, by tone.
CITATION_SECONDS = np.array([0, 0.38, 0.40, 0.48, 0.33, 0.22, 0.12])


def _table_strides() -> I32:
    """For each table, what each context column adds to the row number, then its first row."""
    strides = np.zeros((len(layout.TEMPLATE_TABLES), WIDTH + 1), np.int32)
    first = 0
    for table, columns in enumerate(layout.TEMPLATE_TABLES):
        for place, column in enumerate(columns):
            strides[table, column] = layout.table_rows(columns[place + 1 :])
        strides[table, WIDTH] = first
        first += layout.table_rows(columns)
    return strides


STRIDES = _table_strides()


@kernel
def add_template(templates: F32, row: int, target: F32) -> None:
    for value in range(TEMPLATE_WIDTH):
        target[value] += templates[row * TEMPLATE_WIDTH + value]


@entry
def predict_targets(
    rows: U8, templates: F32, durations: F32, duration_tree: I32, targets: F32
) -> int:
    """Fill the zeroed `targets`, one for each context row."""
    for unit in range(len(rows) // WIDTH):
        row = rows[unit * WIDTH : (unit + 1) * WIDTH]
        target = targets[unit * TARGET_WIDTH : (unit + 1) * TARGET_WIDTH]
        phone = row[PHONE]
        score = duration_tree[descend(duration_tree, 0, row, 0) * NODE_WIDTH + VALUE] / Z_SCALE
        duration = durations[2 * phone] + score * durations[2 * phone + 1]
        if phone >= FIRST_FINAL and row[PHRASE_LENGTH] == 1 and row[TONE] != TAIL_TONE:
            add_template(templates, CITATION_ROW + row[TONE], target)
            share = 0.7 if row[TONE_AFTER] == TAIL_TONE else 1.0
            duration = max(duration, share * CITATION_SECONDS[row[TONE]] * RATE)
        elif phone >= FIRST_FINAL:
            for table in range(len(STRIDES)):
                index = STRIDES[table, WIDTH]
                for column in range(WIDTH):
                    index += STRIDES[table, column] * row[column]
                add_template(templates, index, target)
        target[TARGET_DURATION] = min(max(duration, SHORTEST), LONGEST)
    return 0
