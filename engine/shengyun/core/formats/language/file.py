"""Opens a language file: a header, the extent of each table of `Language`, then the tables.

Numbers are little-endian, and each table starts at a multiple of TABLE_ALIGNMENT bytes.
"""

from typing import Any

from shengyun.core.api import status
from shengyun.core.formats.checksum import crc32
from shengyun.core.formats.language.characters import Characters
from shengyun.core.formats.language.english import English
from shengyun.core.formats.language.grammar import Grammar
from shengyun.core.formats.language.lexicon import Lexicon
from shengyun.core.formats.language.phrasing import Phrasing
from shengyun.core.formats.language.polyphones import Polyphones
from shengyun.native.kernel import (
    Record,
    Span,
    Table,
    address_of,
    array_of,
    i32,
    kernel,
    room,
    size_of,
    u8,
    view,
)

LANGUAGE_MAGIC, LANGUAGE_VERSION = b"SYLANG\r\n", 1
TABLE_ALIGNMENT = 4


class Language(Record):
    """An open language file: all its tables, in the file's order, pointing into its bytes."""

    characters: Characters
    lexicon: Lexicon
    polyphones: Polyphones
    phrasing: Phrasing
    english: English
    grammar: Grammar


class LanguageHeader(Record):
    """The first bytes of a language file."""

    magic: Span[u8] = room(len(LANGUAGE_MAGIC))
    version: int
    size: int  # of the whole file, in bytes
    checksum: int  # CRC-32 of all that follows the header


class TableExtent(Record):
    """Where a table lies in the file."""

    offset: int  # in bytes, from the start of the file
    count: int  # of items


class _AnyTable(Record):
    """A table of any item type, so that a `Language` can be filled as an array of them."""

    items: Table[u8]


def table_kinds() -> list[tuple[str, str, Any]]:
    """Returns the part, the name and the item class of each table, in the file's order."""
    parts = vars(Language)["_fields_"]
    return [(part, name, table.item) for part, kind in parts for name, table in kind._fields_]


_ITEM_SIZES = array_of(i32, (size_of(item) for _, _, item in table_kinds()))


@kernel
def _check_header(file: Span[u8]) -> int:
    """Checks the file's magic, alignment, version and size, and returns a status."""
    for at, byte in enumerate(LANGUAGE_MAGIC):
        if at < len(file) and file[at] != byte:
            return status.WRONG_FILE
    if len(file) < size_of(LanguageHeader):
        return status.TRUNCATED_FILE
    if int(address_of(file)) % TABLE_ALIGNMENT:
        return status.MISALIGNED
    header = view(file, LanguageHeader)[0]
    if header.version > LANGUAGE_VERSION:
        return status.NEWER_FILE
    if header.version < LANGUAGE_VERSION or header.size < size_of(LanguageHeader):
        return status.DAMAGED_FILE
    return status.TRUNCATED_FILE if len(file) < header.size else status.OK


@kernel
def open_language(file: Span[u8], opened: Span[Language]) -> int:
    """Points the one record in `opened` at the tables in `file`, and returns a status.

    It reads only the start of the file. Damage inside a table cannot harm memory, and
    `check_language` finds it.
    """
    problem = _check_header(file)
    if problem:
        return problem
    size = view(file, LanguageHeader)[0].size
    extents, tables = (
        view(file[size_of(LanguageHeader) : size], TableExtent),
        view(opened, _AnyTable),
    )
    if len(extents) < len(_ITEM_SIZES):
        return status.DAMAGED_FILE
    for at, item_size in enumerate(_ITEM_SIZES):
        offset, count = extents[at].offset, extents[at].count
        is_placed = 0 <= offset <= size and offset % TABLE_ALIGNMENT == 0
        if not (is_placed and 0 <= count <= (size - offset) // item_size):
            return status.DAMAGED_FILE
        tables[at].items = file[offset : offset + count]
    return status.OK


@kernel
def check_language(file: Span[u8]) -> int:
    """Checks the header and the checksum, which reads the whole file. Returns a status."""
    problem = _check_header(file)
    if problem:
        return problem
    header = view(file, LanguageHeader)[0]
    is_whole = crc32(file[size_of(LanguageHeader) : header.size]) == header.checksum
    return status.OK if is_whole else status.DAMAGED_FILE
