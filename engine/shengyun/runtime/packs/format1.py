"""Converts a format 1 pack to format 2 as it is loaded."""

from array import array
from typing import Any

from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.rows import Kind, Node, Tuning
from shengyun.core.phonology import phones
from shengyun.errors import PackError
from shengyun.native.kernel import array_of, i32, size_of
from shengyun.runtime.library import kernels
from shengyun.runtime.packs.sections import find_sections, join_sections

PHONE_COUNT = 61
UNIT, NODE, PHONE_ROW = 45, 6, 12
SECTIONS = {
    "about": 1,
    "settings": 4 * 23,
    "templates": 4 * 6 * 1580,
    "durations": 4 * 2 * PHONE_COUNT,
    "duration_tree": 4 * NODE,
    "phones": 4 * PHONE_ROW * PHONE_COUNT,
    "unit_trees": 4 * NODE,
    "units": UNIT,
    "places": 12,
    "marks": 1,
    "audio": 1,
}
# The template tables that it fixed, as context columns, and the extent of each column.
TABLES = "4 11,14 13,16 4,6 4,7 4,6,7 4,6,8 4,6,5 4,7,5 4,13 4,15 4,17 5,9 10,16 12 0"
EXTENTS = (PHONE_COUNT, 0, 0, 0, 7, 4, 7, 7, 7, 6, 16, 16, 16, 8, 5, 6, 2, 9)
EASING = 0.02  # seconds, of pitch and level
HEAD, TAIL, FAINT = 15, 29, 43  # in a unit


def _tables() -> bytearray:
    described = bytearray()
    for table in TABLES.split():
        pairs = [bytes((column, EXTENTS[column])) for column in map(int, table.split(","))]
        described += b"".join(pairs) + b"\0\1" * (3 - len(pairs))
    return described


def _rows(section: memoryview, width: int) -> list["array[int]"]:
    values = array("i", bytes(section))
    return [values[at : at + width] for at in range(0, len(values), width)]


def _nodes(section: memoryview) -> bytes:
    """Its sets had 64 phones."""
    nodes = (Node(row[0], tuple(row[1:3]), *row[3:]) for row in _rows(section, NODE))
    return b"".join(map(bytes, nodes))


def _kinds(section: memoryview) -> bytes:
    treeless = (layout.NO_TREE,) * layout.CLASSES
    kinds = (
        Kind(*row[:3], (*row[3:], *treeless)[: layout.CLASSES]) for row in _rows(section, PHONE_ROW)
    )
    return b"".join(map(bytes, kinds))


def _units(units: bytes, places: "array[int]") -> dict[str, "array[int] | bytearray"]:
    """It stored units in the order of their trees, each with its own place and both edges."""
    if len(places) * UNIT != len(units) * 3:
        raise PackError("damaged: its places section is inconsistent")
    rows, edges, runs = bytearray(), bytearray(), array("i")
    order, following = array("i", places[::3]), None
    for number, old in enumerate(sorted(range(len(order)), key=places[2::3].__getitem__)):
        unit, (frame, offset, mark) = (
            units[old * UNIT : (old + 1) * UNIT],
            places[3 * old : 3 * old + 3],
        )
        if (frame, mark) != following:
            if not 0 <= frame < 2**31 // layout.GSM_BYTES:
                raise PackError("damaged: its places section is inconsistent")
            runs.extend((number, mark, frame * layout.GSM_BYTES, offset))
            edges += unit[HEAD:TAIL]
        phone, partner, before, after = unit[:4]
        beside = (partner or before, after) if phone >= phones.FIRST_FINAL else (before, partner)
        rows += bytes((phone, *beside, *unit[4:6], layout.WHOLE)) + unit[6:HEAD] + unit[FAINT:]
        edges += unit[TAIL:FAINT]
        order[old], following = number, (frame, mark + unit[6])
    return {"order": order, "units": rows, "edges": edges, "runs": runs}


def converted(pack: memoryview) -> bytes:
    """Of a pack whose header is sound. The core has still to check what this gives."""
    if (misplaced := kernels.misplaced_section(pack, array_of(i32, SECTIONS.values()))) >= 0:
        raise PackError(f"damaged: its {list(SECTIONS)[misplaced]} section is misplaced")
    old = find_sections(pack, tuple(SECTIONS))
    about = bytes(old["about"]) + b"\n"
    about += f"rate=16000\nlanguages=zh\nphones={' '.join(phones.PHONES[:PHONE_COUNT])}".encode()
    tuning: Any = Tuning
    tuning = tuning.from_buffer_copy(
        bytes(old["settings"][: SECTIONS["settings"]]).ljust(size_of(Tuning), b"\0")
    )
    tuning.pitch_easing = tuning.level_easing = EASING
    new = {
        "about": (b"\n" + about).replace(b"\ncodec=opus\n", b"\ncodec=ogg\n"),
        "settings": tuning,
        "traits": phones.PHONE_TRAITS[
            : PHONE_COUNT * len(phones.PHONE_TRAITS) // len(phones.PHONES)
        ],
        "tables": _tables(),
        "duration_tree": _nodes(old["duration_tree"]),
        "kinds": _kinds(old["phones"]),
        "unit_trees": _nodes(old["unit_trees"]),
        **_units(bytes(old["units"]), array("i", bytes(old["places"]))),
    }
    return join_sections({**old, **{name: bytes(values) for name, values in new.items()}})
