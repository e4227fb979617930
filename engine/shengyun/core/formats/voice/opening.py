"""Opens a voice pack in place."""

from shengyun.core.api import status
from shengyun.core.formats.checksum import crc32
from shengyun.core.formats.voice import layout, rows
from shengyun.core.formats.voice.about import NO_FAULT, read_codec, read_phones, same_bytes
from shengyun.core.formats.voice.checks import inconsistent_section
from shengyun.core.formats.voice.layout import (
    ALIGNMENT,
    EXTENT_BYTES,
    FAULTS,
    HEADER_BYTES,
    PACK_MAGIC,
)
from shengyun.core.formats.voice.records import Voice
from shengyun.core.formats.voice.rows import ROW_BYTES, PackHeader, SectionExtent
from shengyun.native.kernel import Span, address_of, clear, f32, i32, kernel, size_of, u8, view


@kernel
def misplaced_section(pack: Span[u8], row_bytes: Span[i32]) -> int:
    """Returns the first section that is empty, misaligned, outside the pack or not whole rows.

    Returns -1 if there is none. `row_bytes` has each section's row size, so either format suits.
    """
    first = HEADER_BYTES + EXTENT_BYTES * len(row_bytes)
    if len(pack) < first:
        return 0
    for number, extent in enumerate(view(pack[HEADER_BYTES:first], SectionExtent)):
        is_inside = first <= extent.offset and 0 < extent.size <= len(pack) - extent.offset
        if not is_inside or extent.offset % ALIGNMENT or extent.size % row_bytes[number]:
            return number
    return -1


@kernel
def _section(pack: Span[u8], number: int) -> Span[u8]:
    """Returns the bytes of a section, whose extent has been checked."""
    extent = view(pack[HEADER_BYTES:], SectionExtent)[number]
    return pack[extent.offset : extent.offset + extent.size]


@kernel
def _point_at_sections(voice: Voice, pack: Span[u8]) -> None:
    voice.about = _section(pack, layout.ABOUT)
    voice.traits = view(_section(pack, layout.TRAITS), rows.Traits)
    voice.tables = view(_section(pack, layout.TABLES), rows.TemplateTable)
    voice.templates = view(_section(pack, layout.TEMPLATES), rows.Template)
    voice.durations = view(_section(pack, layout.DURATIONS), rows.Duration)
    voice.duration_tree = view(_section(pack, layout.DURATION_TREE), rows.Node)
    voice.kinds = view(_section(pack, layout.KINDS), rows.Kind)
    voice.unit_trees = view(_section(pack, layout.UNIT_TREES), rows.Node)
    voice.order = view(_section(pack, layout.ORDER), i32)
    voice.units = view(_section(pack, layout.UNITS), rows.Unit)
    voice.edges = view(_section(pack, layout.EDGES), rows.Edge)
    voice.runs = view(_section(pack, layout.RUNS), rows.Run)
    voice.marks = _section(pack, layout.MARKS)
    voice.audio = _section(pack, layout.AUDIO)
    voice.parts = 1 if voice.units[0].part == layout.WHOLE else 2


@kernel
def _read_sections(voice: Voice, pack: Span[u8]) -> int:
    """Points `voice` at the pack's sections, and checks them. Returns a fault, or NO_FAULT."""
    if (section := misplaced_section(pack, ROW_BYTES)) >= 0:
        return layout.MISPLACED + FAULTS * section
    _point_at_sections(voice, pack)
    if (fault := read_phones(voice)) != NO_FAULT or (fault := read_codec(voice)) != NO_FAULT:
        return fault
    settings = view(_section(pack, layout.SETTINGS), f32)
    if section := inconsistent_section(voice, settings):
        return layout.INCONSISTENT + FAULTS * section
    voice.tuning = view(settings, rows.Tuning)[0]
    return NO_FAULT


@kernel
def open_voice(voice: Voice, pack: Span[u8], verify: bool) -> int:
    """Checks a pack, with its checksum if `verify`, and points `voice` into it. Returns a status.

    `pack` must be 4-aligned, and outlive `voice`. After DAMAGED_FILE, `voice.fault` tells more.
    """
    clear(voice)
    known = min(len(pack), len(PACK_MAGIC))
    if not (known and same_bytes(pack[:known], PACK_MAGIC[:known])):
        return status.WRONG_FILE
    if len(pack) < HEADER_BYTES:
        return status.TRUNCATED_FILE
    if int(address_of(pack)) % size_of(i32):
        return status.MISALIGNED
    header = view(pack, PackHeader)[0]
    if not 1 <= header.version <= layout.PACK_VERSION:
        return status.NEWER_FILE
    if len(pack) != header.size:
        voice.fault = layout.SIZE
        return status.DAMAGED_FILE if 0 <= header.size < len(pack) else status.TRUNCATED_FILE
    if verify and crc32(pack[HEADER_BYTES:]) != header.checksum:
        voice.fault = layout.CHECKSUM
        return status.DAMAGED_FILE
    if header.version < layout.PACK_VERSION:
        return status.OLDER_FILE
    voice.fault = _read_sections(voice, pack)
    return status.OK if voice.fault == NO_FAULT else status.DAMAGED_FILE
