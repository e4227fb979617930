"""Fits the pitch and level templates: additive tables, by robust ridge regression."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shengyun.core.phones import PHONES
from shengyun.core.phrase import QUESTION
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.core.voice import layout
from shengyun.core.voice.layout import CITATION_ROWS, POINTS
from shengyun.library import core
from shengyun.native.kernel import array_of
from shengyun_builder import columns
from shengyun_builder.arrays import Array, records
from shengyun_builder.columns import TARGET_WIDTH
from shengyun_builder.draft_voice import draft_voice
from shengyun_builder.rows import is_vowel
from shengyun_builder.train.questions import COLUMN_SIZES

TEMPLATE_TABLES = (
    (columns.TONE,),
    (columns.TO_END, columns.ENDING),
    (columns.PROGRESS, columns.CONTINUES),
    (columns.TONE, columns.TONE_BEFORE),
    (columns.TONE, columns.TONE_AFTER),
    (columns.TONE, columns.TONE_BEFORE, columns.TONE_AFTER),
    (columns.TONE, columns.TONE_BEFORE, columns.TONE_TWO_BEFORE),
    (columns.TONE, columns.TONE_BEFORE, columns.BREAK_BEFORE),
    (columns.TONE, columns.TONE_AFTER, columns.BREAK_AFTER),
    (columns.TONE, columns.PROGRESS),
    (columns.TONE, columns.LAST_ENDING),
    (columns.TONE, columns.INITIAL_MANNER),
    (columns.TONE, columns.BREAK_BEFORE, columns.BREAK_AFTER),
    (columns.WORD_POSITION, columns.WORD_LENGTH),
    (columns.FROM_START, columns.CONTINUES),
    (columns.FROM_BREAK,),
    (columns.TO_BREAK,),
    (columns.PHRASE_LENGTH,),
    (columns.PHONE,),
)
TABLES_SECTION = np.array(
    [[*((c, COLUMN_SIZES[c]) for c in table), (0, 1), (0, 1)][:3] for table in TEMPLATE_TABLES],
    np.uint8,
)


def table_rows(asked: tuple[int, ...]) -> int:
    return math.prod(COLUMN_SIZES[column] for column in asked)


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


def _row_numbers(rows: Array, asked: tuple[int, ...]) -> Array:
    first = sum(map(table_rows, TEMPLATE_TABLES[: TEMPLATE_TABLES.index(asked)]))
    sizes = [COLUMN_SIZES[column] for column in asked]
    return np.asarray(first + np.ravel_multi_index(tuple(rows[:, asked].T), sizes))


def table_of(templates: Array, *asked: int) -> Array:
    first = _row_numbers(np.zeros((1, columns.WIDTH), int), asked)[0]
    sizes = [COLUMN_SIZES[column] for column in asked]
    return templates[first : first + table_rows(asked)].reshape(*sizes, -1)


def _prior(register: float, level: float) -> Array:
    templates = np.zeros((TEMPLATE_ROWS, columns.TEMPLATE_WIDTH))
    citation = register + (CITATION_TONES - 3.1) * SEMITONES_A_LETTER
    templates[CITATION_ROW:] = np.column_stack([citation, np.full(len(citation), level)])
    tones = table_of(templates, columns.TONE)
    tones[:] = templates[CITATION_ROW]
    tones[:CITATION_ROWS, :POINTS] = (citation + register) / 2
    for to_end, rise in enumerate(QUESTION_RISE):
        table_of(templates, columns.TO_END, columns.ENDING)[to_end, QUESTION, :POINTS] = rise
    for eighth, rows in enumerate(table_of(templates, columns.PROGRESS, columns.CONTINUES)):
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
    tables = {"templates": templates, "durations": durations, "duration_tree": duration_tree}
    voice, found = draft_voice({"tables": TABLES_SECTION, **tables}, 1), array_of(Target, len(rows))
    core.predict_targets(voice, records(rows, Context), found)
    return np.array(memoryview(found).cast("B").cast("f")).reshape(-1, TARGET_WIDTH)  # type: ignore[arg-type]


def apply_templates(templates: Array, rows: Array) -> Array:
    no_durations = np.zeros(2 * len(PHONES), np.float32)
    one_leaf = np.full(columns.NODE_WIDTH, layout.LEAF, np.int32)
    return predict_targets(rows, templates, no_durations, one_leaf)[:, : columns.TEMPLATE_WIDTH]
