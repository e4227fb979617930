"""Reads and writes english.bin: MAGIC, each section's offset and size (uint32), the sections.

licence   CMUdict's
letters   the letter of each graphone
sounds    the ARPAbet of each graphone, with commas between graphones
blocks    uint32: where each block starts in `words`, and where the last one ends
words     as `core/formats/language/english.py` describes them, like `weights` and `scales`
common    the words that compounds may be made of, with spaces between
outputs   the ARPAbet of each output of the letter-to-sound network, with commas between
choices   uint8: the outputs that each letter of ALPHABET may have, each list ended by END
"""

from array import array

from tools import ROOT

PATH = ROOT / "data/text/english.bin"
MAGIC = b"SYENG\0\0\1"
SECTIONS = "licence letters sounds blocks words common outputs choices weights scales".split()
BY_NAME = "*"  # the sound of each letter of an acronym
END = 255
_HEADER = len(MAGIC) + 8 * len(SECTIONS)


def read_sections() -> dict[str, bytes]:
    file = PATH.read_bytes()
    table = array("I", file[len(MAGIC) : _HEADER])
    if not file.startswith(MAGIC) or table[-2] + table[-1] != len(file):
        raise ValueError(f"{PATH} is not a whole dictionary of this version")
    places = zip(SECTIONS, table[::2], table[1::2], strict=True)
    return {name: file[offset : offset + size] for name, offset, size in places}


def pack(sections: dict[str, bytes]) -> bytes:
    table, body = array("I"), bytearray()
    for name in SECTIONS:
        body += bytes(-(_HEADER + len(body)) % 16)
        table.extend((_HEADER + len(body), len(sections[name])))
        body += sections[name]
    return MAGIC + table.tobytes() + body
