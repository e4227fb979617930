"""`python -m language.build [FOLDER]` writes the language file, and the builder's list of words."""

import os
import sys
import zlib
from ctypes import c_int32
from pathlib import Path

from language import characters, english, grammar, lexicon, lexicon_source, phrasing, polyphones
from shengyun.core.language.file import ALIGNMENT, MAGIC, VERSION, Header, Place, table_kinds
from shengyun.native.kernel import array_of, size_of, u8

DEFAULT = Path(__file__).parents[2] / "data"
Parts = dict[str, dict[str, bytes]]


def compile_parts() -> Parts:
    makers = (characters, lexicon, polyphones, phrasing, english, grammar)
    return {maker.__name__.rpartition(".")[2]: maker.tables() for maker in makers}


def pack(parts: Parts) -> bytes:
    kinds = table_kinds()
    start = size_of(Header) + len(kinds) * size_of(Place)
    places, body = bytearray(), bytearray()
    for part, name, item in kinds:
        table = parts[part][name]
        count, spare = divmod(len(table), size_of(item))
        if spare:
            raise ValueError(f"{part}.{name} does not hold a whole number of items")
        body += bytes(-(start + len(body)) % ALIGNMENT)
        places += bytes(Place(start + len(body), count))
        body += table
    checksum = c_int32(zlib.crc32(places + body)).value
    header = Header(array_of(u8, MAGIC), VERSION, start + len(body), checksum)
    return bytes(header) + places + body


def build(folder: Path = DEFAULT) -> None:
    frequent = "".join(f"{word}\t{cost}\n" for word, cost in lexicon_source.frequent_words())
    for name, data in (
        ("frequent.tsv", frequent.encode()),
        ("full.language", pack(compile_parts())),
    ):
        # Running processes have the old file mapped, so it is replaced and not overwritten.
        unfinished = folder / f"{name}.{os.getpid()}"
        unfinished.write_bytes(data)
        unfinished.replace(folder / name)


if __name__ == "__main__":
    build(*map(Path, sys.argv[1:]))
