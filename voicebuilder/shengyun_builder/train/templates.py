"""Fits the pitch and level templates: additive tables, by robust ridge regression."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shengyun import context
from shengyun.core.phones import PHONES, TRAITS
from shengyun.old_native import call
from shengyun.prosody.targets import TARGET_WIDTH
from shengyun.core.phrase import QUESTION
from shengyun.voice import layout
from shengyun.core.voice.layout import CITATION_ROWS
from shengyun.core.voice.layout import POINTS
from shengyun_builder.arrays import Array, region
from shengyun_builder.rows import is_vowel
from shengyun_builder.train.questions import COLUMN_SIZES

TEMPLATE_TABLES = (
    (context.TONE,),
    (context.TO_END, context.ENDING),
    (context.PROGRESS, context.CONTINUES),
    (context.TONE, context.TONE_BEFORE),
    (context.TONE, context.TONE_AFTER),
    (context.TONE, context.TONE_BEFORE, context.TONE_AFTER),
    (context.TONE, context.TONE_BEFORE, context.TONE_TWO_BEFORE),
    (context.TONE, context.TONE_BEFORE, context.BREAK_BEFORE),
    (context.TONE, context.TONE_AFTER, context.BREAK_AFTER),
    (context.TONE, context.PROGRESS),
    (context.TONE, context.LAST_ENDING),
    (context.TONE, context.INITIAL_MANNER),
    (context.TONE, context.BREAK_BEFORE, context.BREAK_AFTER),
    (context.WORD_POSITION, context.WORD_LENGTH),
    (context.FROM_START, context.CONTINUES),
    (context.FROM_BREAK,),
    (context.TO_BREAK,),
    (context.PHRASE_LENGTH,),
    (context.PHONE,),
)
TABLES_SECTION = np.array(
    [[*((c, COLUMN_SIZES[c]) for c in table), (0, 1), (0, 1)][:3] for table in TEMPLATE_TABLES],
    np.uint8,
)


def table_rows(columns: tuple[int, ...]) -> int:
    return math.prod(COLUMN_SIZES[column] for column in columns)


CITATION_ROW = sum(map(table_rows, TEMPLATE_TABLES))
TEMPLATE_ROWS = CITATION_ROW + CITATION_ROWS
RIDGE = 12.0  # examples that a template needs before it is half believed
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


def _row_numbers(rows: Array, columns: tuple[int, ...]) -> Array:
    first = sum(map(table_rows, TEMPLATE_TABLES[: TEMPLATE_TABLES.index(columns)]))
    sizes = [COLUMN_SIZES[column] for column in columns]
    return np.asarray(first + np.ravel_multi_index(tuple(rows[:, columns].T), sizes))


def table_of(templates: Array, *columns: int) -> Array:
    first = _row_numbers(np.zeros((1, context.WIDTH), int), columns)[0]
    sizes = [COLUMN_SIZES[column] for column in columns]
    return templates[first : first + table_rows(columns)].reshape(*sizes, -1)


def _prior(register: float, level: float) -> Array:
    templates = np.zeros((TEMPLATE_ROWS, layout.TEMPLATE_WIDTH))
    citation = register + (CITATION_TONES - 3.1) * SEMITONES_A_LETTER
    templates[CITATION_ROW:] = np.column_stack([citation, np.full(len(citation), level)])
    tones = table_of(templates, context.TONE)
    tones[:] = templates[CITATION_ROW]
    tones[:CITATION_ROWS, :POINTS] = (citation + register) / 2
    for to_end, rise in enumerate(QUESTION_RISE):
        table_of(templates, context.TO_END, context.ENDING)[to_end, QUESTION, :POINTS] = rise
    for eighth, rows in enumerate(table_of(templates, context.PROGRESS, context.CONTINUES)):
        rows[:, :POINTS] = DECLINATION * (3.5 - eighth)
    return templates


def fit_templates(units: Array) -> Array:
    finals = units[is_vowel(units["context"]) & (units["voiced"] > 0.3)]
    values = np.column_stack([finals["contour"], finals["level"]])
    templates = _prior(float(np.median(finals["contour"])), float(np.median(finals["level"])))
    chosen = np.column_stack([_row_numbers(finals["context"], table) for table in TEMPLATE_TABLES])
    starts = np.arange(len(chosen) + 1) * chosen.shape[1]
    shape = (len(chosen), TEMPLATE_ROWS)
    design = sparse.csr_matrix((np.ones(chosen.size), chosen.ravel(), starts), shape)
    rest = values - design @ templates
    weights = np.ones(len(finals))
    for _ in range(3):
        weighted = design.T @ sparse.diags(weights)
        normal = weighted @ design + RIDGE * sparse.identity(TEMPLATE_ROWS)
        change = splu(normal.tocsc(), "MMD_AT_PLUS_A").solve(weighted @ rest)
        # Tracking errors and misread tones count less on the next pass.
        weights = 1 / (1 + ((rest - design @ change)[:, :POINTS] ** 2).mean(axis=1) / 9) ** 2
    return np.asarray(np.round(templates + change, 2), np.float32)


def predict_targets(rows: Array, templates: Array, durations: Array, duration_tree: Array) -> Array:
    """What the engine predicts for context rows, with no pack to hand."""
    targets, traits = np.zeros((len(rows), TARGET_WIDTH), np.float32), np.array(list(TRAITS), "u1")
    given = (rows.copy(), traits, TABLES_SECTION, templates, durations, duration_tree)
    call("predict_targets", *map(region, given), layout.RATE, region(targets))
    return targets


def apply_templates(templates: Array, rows: Array) -> Array:
    no_durations = np.zeros(2 * len(PHONES), np.float32)
    one_leaf = np.full(layout.NODE_WIDTH, layout.LEAF, np.int32)
    return predict_targets(rows, templates, no_durations, one_leaf)[:, : layout.TEMPLATE_WIDTH]
