"""`python -m tools.data.language.build [FOLDER]` writes the language file, and the builder's list
of words.
"""

import sys
import zlib
from ctypes import c_int32
from pathlib import Path

from shengyun.core.formats.language.file import (
    LANGUAGE_MAGIC,
    LANGUAGE_VERSION,
    TABLE_ALIGNMENT,
    LanguageHeader,
    TableExtent,
    table_kinds,
)
from shengyun.native.kernel import array_of, size_of, u8
from shengyun.runtime.files import replacing
from tools import ROOT
from tools.data.language import (
    characters,
    english,
    grammar,
    lexicon,
    lexicon_source,
    phrasing,
    polyphones,
)
from tools.data.language.kept import Kept, everything

DEFAULT = ROOT / "data"
Parts = dict[str, dict[str, bytes]]


def compile_parts(kept: Kept | None = None) -> Parts:
    kept = kept or everything()
    parts = {
        maker.__name__.rpartition(".")[2]: maker.tables()
        for maker in (characters, phrasing, english, grammar)
    }
    return parts | {"lexicon": lexicon.tables(kept), "polyphones": polyphones.tables(kept)}


def pack(parts: Parts) -> bytes:
    kinds = table_kinds()
    start = size_of(LanguageHeader) + len(kinds) * size_of(TableExtent)
    places, body = bytearray(), bytearray()
    for part, name, item in kinds:
        table = parts[part][name]
        count, spare = divmod(len(table), size_of(item))
        if spare:
            raise ValueError(f"{part}.{name} does not hold a whole number of items")
        body += bytes(-(start + len(body)) % TABLE_ALIGNMENT)
        places += bytes(TableExtent(start + len(body), count))
        body += table
    checksum = c_int32(zlib.crc32(places + body)).value
    header = LanguageHeader(
        array_of(u8, LANGUAGE_MAGIC), LANGUAGE_VERSION, start + len(body), checksum
    )
    return bytes(header) + places + body


def build(folder: Path = DEFAULT) -> None:
    frequent = "".join(f"{word}\t{cost}\n" for word, cost in lexicon_source.frequent_words())
    for name, data in (
        ("frequent.tsv", frequent.encode()),
        ("full.language", pack(compile_parts())),
    ):
        with replacing(str(folder / name)) as file:  # running processes have the old one mapped
            file.write(data)


if __name__ == "__main__":
    build(*map(Path, sys.argv[1:]))
