"""Fits the pitch and level templates: additive tables, by robust ridge regression."""

import math
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.layout import CITATION_ROWS, POINTS
from shengyun.core.phonology.phones import PHONES
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.native.kernel import array_of
from shengyun.runtime.library import kernels
from shengyun.runtime.resources import data_path
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import TARGET_WIDTH
from shengyun_builder.bridge.draft_voice import draft_voice
from shengyun_builder.common.arrays import Array, records
from shengyun_builder.common.context_rows import is_vowel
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
INTONATION = Path(data_path("builder", "intonation.npy"))


def _row_numbers(rows: Array, asked: tuple[int, ...]) -> Array:
    first = sum(map(table_rows, TEMPLATE_TABLES[: TEMPLATE_TABLES.index(asked)]))
    sizes = [COLUMN_SIZES[column] for column in asked]
    return np.asarray(first + np.ravel_multi_index(tuple(rows[:, asked].T), sizes))


def table_of(templates: Array, *asked: int) -> Array:
    first = _row_numbers(np.zeros((1, columns.WIDTH), int), asked)[0]
    sizes = [COLUMN_SIZES[column] for column in asked]
    return templates[first : first + table_rows(asked)].reshape(*sizes, -1)


def _prior(usual: Array, register: float, level: float) -> Array:
    """The `usual` templates, moved to a speaker's own register and level."""
    templates = usual.astype(float)
    change = [*[register] * POINTS, level] - templates[CITATION_ROW]
    templates[CITATION_ROW:] += change
    table_of(templates, columns.TONE)[:] += change
    return templates


def raised(templates: Array, semitones: float) -> Array:
    register, *_, level = templates[CITATION_ROW]
    return _prior(templates, register + semitones, level).astype(np.float32)


def fit_templates(units: Array, usual: Array | None = None) -> Array:
    """Where the units are few, they stay near the `usual` ones, by default a large corpus's."""
    usual = np.load(INTONATION) if usual is None else usual
    finals = units[is_vowel(units["context"]) & (units["voiced"] > 0.3)]
    values = np.column_stack([finals["contour"], finals["level"]])
    templates = _prior(
        usual, float(np.median(finals["contour"])), float(np.median(finals["level"]))
    )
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
    kernels.predict_targets(voice, records(rows, Context), found)
    return np.array(memoryview(found).cast("B").cast("f")).reshape(-1, TARGET_WIDTH)  # type: ignore[arg-type]


def apply_templates(templates: Array, rows: Array) -> Array:
    no_durations = np.zeros(2 * len(PHONES), np.float32)
    one_leaf = np.full(columns.NODE_WIDTH, layout.LEAF, np.int32)
    return predict_targets(rows, templates, no_durations, one_leaf)[:, : columns.TEMPLATE_WIDTH]
