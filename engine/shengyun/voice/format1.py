"""Adapts a format 1 pack to format 2 as it is loaded. Its marks and audio stay in place."""

from array import array

from shengyun.core import phones
from shengyun.errors import PackError
from shengyun.voice import layout
from shengyun.voice.sections import find_sections, read_about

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
LATER_SETTINGS = {layout.PITCH_EASING: 0.02, layout.LEVEL_EASING: 0.02}
HEAD, TAIL, FAINT = 15, 29, 43  # in a unit


def _tables() -> bytearray:
    described = bytearray()
    for table in TABLES.split():
        pairs = [bytes((column, EXTENTS[column])) for column in map(int, table.split(","))]
        described += b"".join(pairs) + b"\0\1" * (3 - len(pairs))
    return described


def _widened(section: memoryview, old: int, new: int, columns: range, fill: int) -> "array[int]":
    values = array("i", bytes(section))
    rows = array("i", [fill]) * (len(values) // old * new)
    for source, column in enumerate(columns):
        rows[column::new] = values[source::old]
    return rows


def _nodes(section: memoryview) -> "array[int]":
    nodes = _widened(section, NODE, layout.NODE_WIDTH, range(3), 0)
    for source, column in enumerate((layout.NO, layout.VALUE, layout.COUNT), 3):
        nodes[column :: layout.NODE_WIDTH] = array("i", bytes(section))[source::NODE]
    return nodes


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


def adapt(view: memoryview) -> tuple[dict[str, str], dict[str, memoryview]]:
    old = find_sections(view, SECTIONS)
    about = read_about(old["about"])
    about |= {"rate": "16000", "phones": " ".join(phones.PHONES[:PHONE_COUNT]), "languages": "zh"}
    settings = array("f", bytes(old["settings"][: SECTIONS["settings"]]))
    settings.extend(LATER_SETTINGS.get(n, 0) for n in range(len(settings), layout.SETTING_COUNT))
    new = {
        "settings": settings,
        "traits": bytearray(phones.TRAITS[: PHONE_COUNT * layout.TRAIT_WIDTH]),
        "tables": _tables(),
        "duration_tree": _nodes(old["duration_tree"]),
        "kinds": _widened(
            old["phones"], PHONE_ROW, layout.KIND_WIDTH, range(PHONE_ROW), layout.NO_TREE
        ),
        "unit_trees": _nodes(old["unit_trees"]),
        **_units(bytes(old["units"]), array("i", bytes(old["places"]))),
    }
    return about, old | {name: memoryview(values).cast("B") for name, values in new.items()}
