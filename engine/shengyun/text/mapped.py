"""Maps a compiled data file: its magic, a 32-bit offset and size for each section, then those."""

import mmap
from collections.abc import Sequence

from shengyun.errors import TextError


def map_sections(path: str, what: str, magic: bytes, names: Sequence[str]) -> dict[str, memoryview]:
    try:
        with open(path, "rb") as file:
            memory = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    except (OSError, ValueError) as error:
        raise TextError(f"cannot open the built-in {what} {path}: {error}") from error
    header = len(magic) + 8 * len(names)
    if len(memory) < header or memory[: len(magic)] != magic:
        raise TextError(f"{path} is not a {what} of this version; reinstall the package")
    table = memory[len(magic) : header].cast("I")
    if table[-2] + table[-1] != len(memory):
        raise TextError(f"{path} is cut short; reinstall the package")
    spans = zip(names, table[::2], table[1::2], strict=True)
    return {name: memory[offset : offset + size] for name, offset, size in spans}
