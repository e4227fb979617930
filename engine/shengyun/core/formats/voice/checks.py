"""Checks every index and number in a pack that the other kernels trust."""

from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME, MAX_RUN
from shengyun.core.formats.voice.records import Voice, marks_length
from shengyun.core.formats.voice.rows import Node, Tuning
from shengyun.core.prosody.context import CONTEXT_COLUMNS
from shengyun.native.kernel import Span, f32, kernel, size_of, u8, view

# Far beyond any real value, and small enough that no sum overflows.
_LARGEST_NUMBER, _LARGEST_TEMPLATE = 1e5, 200.0
_SLOWEST_PACE, _FASTEST_PACE = 0.5, 2.0


@kernel
def _all_within(values: Span[f32], lowest: float, highest: float) -> bool:
    valid = True  # with no early return, the loop can be vectorised
    for value in values:
        valid &= (lowest <= value) & (value <= highest)
    return valid


@kernel
def _is_range(first: int, count: int, total: int) -> bool:
    """Returns whether `count` items from `first` are at least one, and lie within `total` items."""
    return first >= 0 and 0 < count <= total - first


@kernel
def _settings_are_valid(settings: Span[f32]) -> bool:
    if 4 * len(settings) < size_of(Tuning) or not _all_within(settings, 0, _LARGEST_NUMBER):
        return False
    return _SLOWEST_PACE <= view(settings, Tuning)[0].pace <= _FASTEST_PACE


@kernel
def _traits_are_valid(voice: Voice) -> bool:
    highest = 0
    for value in view(voice.traits, u8):
        highest = max(highest, value)
    return highest < layout.CLASSES


@kernel
def _tables_are_valid(voice: Voice) -> bool:
    """Returns whether the tables use real columns, and account for exactly the pack's templates."""
    left = len(voice.templates) - layout.CITATION_ROWS
    for table in voice.tables:
        rows = 1
        for axis in table.axes:
            rows *= axis.extent * (axis.column < CONTEXT_COLUMNS)
        if not 0 < rows <= left:
            return False
        left -= rows
    return left == 0


@kernel
def _is_tree(nodes: Span[Node]) -> bool:
    """Returns whether each node is a leaf or precedes its children, so that every walk ends."""
    for at, node in enumerate(nodes):
        branches = 0 <= node.column < CONTEXT_COLUMNS and at + 1 < node.no < len(nodes)
        if node.column != layout.LEAF and not branches:
            return False
    return True


@kernel
def _unit_trees_are_valid(voice: Voice) -> bool:
    for node in voice.unit_trees:
        if not _is_range(node.value, node.examples, len(voice.order)):
            return False
    return _is_tree(voice.unit_trees)


@kernel
def _kinds_are_valid(voice: Voice) -> bool:
    """Returns whether each part of every phone leads to some units, and to trees that exist."""
    kinds, parts = voice.kinds, voice.parts
    if len(kinds) != len(voice.traits) * parts:
        return False
    for at in range(parts, len(kinds)):  # silence is never said
        if not 0 < kinds[at].stand_in < len(voice.traits):
            return False
        kind = kinds[kinds[at].stand_in * parts + at % parts]
        if not _is_range(kind.first_unit, kind.unit_count, len(voice.order)):
            return False
        for root in kind.roots:
            if not layout.NO_TREE <= root < len(voice.unit_trees):
                return False
    return True


@kernel
def _order_is_valid(voice: Voice) -> bool:
    valid = True
    for unit in voice.order:
        valid &= (unit >= 0) & (unit < len(voice.units))
    return valid


@kernel
def _units_are_valid(voice: Voice) -> bool:
    for unit in voice.units:
        if max(unit.phone, unit.previous, unit.next) >= len(voice.traits) or not unit.mark_count:
            return False
        if not voice.parts - 1 <= unit.part <= 2 * (voice.parts - 1):
            return False
    return True


@kernel
def _marks_are_valid(voice: Voice) -> bool:
    short = False
    for mark in voice.marks:
        short |= (mark > 0) & (mark < layout.MIN_PERIOD)
    return not short


@kernel
def _runs_are_valid(voice: Voice) -> bool:
    """Returns whether the runs cover all units, and lie within the marks and any GSM audio.

    It also sets the voice's `longest_run`.
    """
    end = len(voice.units)
    for at in range(len(voice.runs) - 1, -1, -1):
        run, count = voice.runs[at], 0
        if not (0 <= run.unit < end <= run.unit + MAX_RUN and 0 <= run.lead <= MAX_RUN):
            return False
        for unit in voice.units[run.unit : end]:
            count += unit.mark_count
        if count > MAX_RUN or not _is_range(run.mark, count, len(voice.marks)):
            return False
        reach = run.lead + marks_length(voice.marks[run.mark : run.mark + count])
        frames = (reach + GSM_FRAME - 1) // GSM_FRAME
        if reach > MAX_RUN or run.audio < 0:
            return False
        is_gsm = voice.codec == layout.GSM
        if is_gsm and not _is_range(run.audio, frames * GSM_BYTES, len(voice.audio)):
            return False
        end, voice.longest_run = run.unit, max(voice.longest_run, frames * GSM_FRAME)
    return end == 0


@kernel
def inconsistent_section(voice: Voice, settings: Span[f32]) -> int:
    """Returns the number of the first section that fails its check, or 0 if all pass."""
    if not _settings_are_valid(settings):
        return layout.SETTINGS
    templates, durations = view(voice.templates, f32), view(voice.durations, f32)
    is_timed = len(voice.durations) == len(voice.traits)
    # No check relies on another.
    for section, is_valid in (
        (layout.TRAITS, _traits_are_valid(voice)),
        (layout.TABLES, _tables_are_valid(voice)),
        (layout.TEMPLATES, _all_within(templates, -_LARGEST_TEMPLATE, _LARGEST_TEMPLATE)),
        (layout.DURATIONS, is_timed and _all_within(durations, 0, _LARGEST_NUMBER)),
        (layout.DURATION_TREE, _is_tree(voice.duration_tree)),
        (layout.UNIT_TREES, _unit_trees_are_valid(voice)),
        (layout.KINDS, _kinds_are_valid(voice)),
        (layout.ORDER, _order_is_valid(voice)),
        (layout.UNITS, _units_are_valid(voice)),
        (layout.EDGES, len(voice.edges) == len(voice.units) + len(voice.runs)),
        (layout.MARKS, _marks_are_valid(voice)),
        (layout.RUNS, _runs_are_valid(voice)),
    ):
        if not is_valid:
            return section
    return 0
