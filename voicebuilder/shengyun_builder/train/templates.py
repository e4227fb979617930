"""Fits the pitch and level templates: additive tables, by robust ridge regression."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shengyun import context
from shengyun.native import call
from shengyun.phones import FIRST_FINAL, PHONES
from shengyun.prosody.targets import TARGET_WIDTH
from shengyun.text.phrase import QUESTION
from shengyun.voice import layout
from shengyun.voice.layout import CITATION_ROW, POINTS, TEMPLATE_TABLES, table_rows
from shengyun_builder.arrays import Array, region

RIDGE = 12.0  # examples that a template needs before it is half believed
# Chao's tone letters, 1 (low) to 5 (high), for each tone in isolation. They finish
# early, while the voice is still strong.
CITATION_TONES = np.array(
    [
        [3.0] * 5,
        [4.7, 4.8, 4.8, 4.8, 4.7],
        [2.5, 2.6, 3.5, 4.6, 5.0],
        [2.1, 1.1, 1.2, 2.5, 3.2],
        [5.2, 4.6, 3.1, 1.8, 1.3],
        [3.2, 3.0, 2.7, 2.4, 2.1],
        [3.0] * 5,
    ]
)
SEMITONES_A_LETTER = 2.6
# What is assumed where a corpus has no examples, in semitones.
QUESTION_RISE = (3.0, 1.5, 0.7)  # on the last syllables, backwards
DECLINATION = 0.2  # for each eighth of a phrase


def _row_numbers(rows: Array, columns: tuple[int, ...]) -> Array:
    first = sum(map(table_rows, TEMPLATE_TABLES[: TEMPLATE_TABLES.index(columns)]))
    sizes = [layout.COLUMN_SIZES[column] for column in columns]
    return np.asarray(first + np.ravel_multi_index(tuple(rows[:, columns].T), sizes))


def _table(templates: Array, *columns: int) -> Array:
    first = _row_numbers(np.zeros((1, context.WIDTH), int), columns)[0]
    sizes = [layout.COLUMN_SIZES[column] for column in columns]
    return templates[first : first + table_rows(columns)].reshape(*sizes, -1)


def _prior(register: float, level: float) -> Array:
    templates = np.zeros((layout.TEMPLATE_ROWS, layout.TEMPLATE_WIDTH))
    citation = register + (CITATION_TONES - 3.1) * SEMITONES_A_LETTER
    templates[CITATION_ROW:] = np.column_stack([citation, np.full(len(citation), level)])
    tones = _table(templates, context.TONE)
    tones[:] = templates[CITATION_ROW:]
    tones[:, :POINTS] = (citation + register) / 2
    for to_end, rise in enumerate(QUESTION_RISE):
        _table(templates, context.TO_END, context.ENDING)[to_end, QUESTION, :POINTS] = rise
    for eighth, rows in enumerate(_table(templates, context.PROGRESS, context.CONTINUES)):
        rows[:, :POINTS] = DECLINATION * (3.5 - eighth)
    return templates


def fit_templates(units: Array) -> Array:
    finals = units[(units["context"][:, context.PHONE] >= FIRST_FINAL) & (units["voiced"] > 0.3)]
    values = np.column_stack([finals["contour"], finals["level"]])
    templates = _prior(float(np.median(finals["contour"])), float(np.median(finals["level"])))
    chosen = np.column_stack([_row_numbers(finals["context"], table) for table in TEMPLATE_TABLES])
    starts = np.arange(len(chosen) + 1) * chosen.shape[1]
    shape = (len(chosen), layout.TEMPLATE_ROWS)
    design = sparse.csr_matrix((np.ones(chosen.size), chosen.ravel(), starts), shape)
    rest = values - design @ templates
    weights = np.ones(len(finals))
    for _ in range(3):
        weighted = design.T @ sparse.diags(weights)
        normal = weighted @ design + RIDGE * sparse.identity(layout.TEMPLATE_ROWS)
        change = splu(normal.tocsc(), "MMD_AT_PLUS_A").solve(weighted @ rest)
        # Tracking errors and misread tones count less on the next pass.
        weights = 1 / (1 + ((rest - design @ change)[:, :POINTS] ** 2).mean(axis=1) / 9) ** 2
    return np.asarray(np.round(templates + change, 2), np.float32)


def apply_templates(templates: Array, rows: Array) -> Array:
    """What the engine predicts for context rows, with no pack to hand."""
    targets = np.zeros((len(rows), TARGET_WIDTH), np.float32)
    no_durations = np.zeros(2 * len(PHONES), np.float32)
    one_leaf = np.full(layout.NODE_WIDTH, layout.LEAF, np.int32)
    call("predict_targets", *map(region, (rows.copy(), templates, no_durations, one_leaf, targets)))
    return targets[:, : layout.TEMPLATE_WIDTH]
