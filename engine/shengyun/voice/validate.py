"""Checks every index and number in a pack that a kernel will trust."""

import numpy as np

from shengyun import context
from shengyun.old_native.kernel import F32, I32, U8, entry, kernel
from shengyun.voice import layout
from shengyun.voice.layout import COLUMN, COUNT, KIND_WIDTH, NODE_WIDTH, RUN_WIDTH, VALUE
from shengyun.voice.units import span_of, unit_row

(
    SETTINGS,
    TRAITS,
    TABLES,
    TEMPLATES,
    DURATIONS,
    DURATION_TREE,
    KINDS,
    TREES,
    ORDER,
    UNITS,
    EDGES,
    RUNS,
    MARKS,
) = range(1, 14)


@kernel
def all_within(values: F32, lowest: float, highest: float) -> bool:
    for value in values:  # noqa: SIM110
        if not lowest <= value <= highest:
            return False
    return True


@kernel
def is_tree(nodes: I32) -> bool:
    """Children come after their parent, so every walk ends."""
    count = len(nodes) // NODE_WIDTH
    for node in range(count):
        column, no = nodes[node * NODE_WIDTH + COLUMN], nodes[node * NODE_WIDTH + layout.NO]
        if column != layout.LEAF and not (0 <= column < context.SYLLABLE and node + 1 < no < count):
            return False
    return True


@kernel
def is_range(first: int, count: int, total: int) -> bool:
    return bool(first >= 0 and count > 0 and np.int64(first) + count <= total)


@kernel
def tables_are_sound(tables: U8, template_count: int) -> bool:
    total = layout.CITATION_ROWS
    for table in range(0, len(tables), layout.TABLE_WIDTH):
        rows = 1
        for at in range(table, table + layout.TABLE_WIDTH, 2):
            if tables[at] >= context.SYLLABLE or not tables[at + 1]:
                return False
            rows *= tables[at + 1]
        total += rows
    return total == template_count


@kernel
def kinds_are_sound(kinds: I32, parts: int, node_count: int, unit_count: int) -> bool:
    for kind in range(parts, len(kinds) // KIND_WIDTH):
        speaker = np.int64(kinds[kind * KIND_WIDTH + layout.STAND_IN]) * parts + kind % parts
        if not parts <= speaker < len(kinds) // KIND_WIDTH:
            return False
        row = kinds[speaker * KIND_WIDTH : (speaker + 1) * KIND_WIDTH]
        if not is_range(row[layout.FIRST_UNIT], row[layout.UNIT_COUNT], unit_count):
            return False
        for root in row[layout.ROOTS :]:
            if not layout.NO_TREE <= root < node_count:
                return False
    return True


@kernel
def units_are_sound(units: U8, phone_count: int, parts: int) -> bool:
    for number in range(len(units) // layout.UNIT_WIDTH):
        unit = unit_row(units, number)
        phone = max(unit[layout.UNIT_PHONE], unit[layout.UNIT_PREVIOUS], unit[layout.UNIT_NEXT])
        if phone >= phone_count or not unit[layout.MARK_COUNT]:
            return False
        if not parts - 1 <= unit[layout.PART] <= 2 * (parts - 1):
            return False
    return True


@kernel
def marks_are_sound(marks: U8) -> bool:
    """With no early return, it is vectorised."""
    short = False
    for at in range(len(marks)):
        short |= (marks[at] > 0) & (marks[at] < layout.MIN_PERIOD)
    return not short


@kernel
def runs_are_sound(runs: I32, units: U8, marks: U8, audio_size: int, is_gsm: int) -> bool:
    end = len(units) // layout.UNIT_WIDTH
    for at in range(len(runs) - RUN_WIDTH, -1, -RUN_WIDTH):
        run, count = runs[at:], 0
        if not 0 <= run[layout.RUN_UNIT] < end:
            return False
        for unit in range(run[layout.RUN_UNIT], end):
            count += unit_row(units, unit)[layout.MARK_COUNT]
        if not is_range(run[layout.RUN_MARK], count, len(marks)):
            return False
        reach = np.int64(run[layout.RUN_LEAD]) + span_of(marks[run[layout.RUN_MARK] :][:count])
        if run[layout.RUN_LEAD] < 0 or reach > layout.MAX_RUN or run[layout.RUN_AUDIO] < 0:
            return False
        size = int(reach + layout.GSM_FRAME - 1) // layout.GSM_FRAME * layout.GSM_BYTES
        if is_gsm and not is_range(run[layout.RUN_AUDIO], size, audio_size):
            return False
        end = run[layout.RUN_UNIT]
    return end == 0


@entry
def find_fault(
    settings: F32,
    traits: U8,
    tables: U8,
    templates: F32,
    durations: F32,
    duration_tree: I32,
    kinds: I32,
    trees: I32,
    order: I32,
    units: U8,
    edges: U8,
    runs: I32,
    marks: U8,
    audio: U8,
    parts: int,
    is_gsm: int,
) -> int:
    """The number of a section that is at fault, or 0."""
    unit_count, phone_count = len(units) // layout.UNIT_WIDTH, len(traits) // layout.TRAIT_WIDTH
    if len(settings) < layout.SETTING_COUNT or not all_within(settings, 0, 1e5):
        return SETTINGS
    if not 0.5 <= settings[layout.PACE] <= 2:
        return SETTINGS
    for value in traits:
        if value >= layout.CLASSES:
            return TRAITS
    if not tables_are_sound(tables, len(templates) // layout.TEMPLATE_WIDTH):
        return TABLES
    if not all_within(templates, -200, 200):
        return TEMPLATES
    if len(durations) != 2 * phone_count or not all_within(durations, 0, 1e5):
        return DURATIONS
    if not is_tree(duration_tree):
        return DURATION_TREE
    if not is_tree(trees):
        return TREES
    for at in range(0, len(trees), NODE_WIDTH):
        if not is_range(trees[at + VALUE], trees[at + COUNT], len(order)):
            return TREES
    if len(kinds) != phone_count * parts * KIND_WIDTH:
        return KINDS
    if not kinds_are_sound(kinds, parts, len(trees) // NODE_WIDTH, len(order)):
        return KINDS
    for unit in order:
        if not 0 <= unit < unit_count:
            return ORDER
    if not units_are_sound(units, phone_count, parts):
        return UNITS
    if len(edges) != (unit_count + len(runs) // RUN_WIDTH) * layout.EDGE_WIDTH:
        return EDGES
    if not marks_are_sound(marks):
        return MARKS
    return 0 if runs_are_sound(runs, units, marks, len(audio), is_gsm) else RUNS
