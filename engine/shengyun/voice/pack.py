"""Opens a voice pack, checks all of it, and lends its sections to the kernels in place."""

import io
import mmap
import os
import zlib

from shengyun.context import Inventory
from shengyun.core.phones import FIRST_ENGLISH, PHONES
from shengyun.errors import PackError
from shengyun.old_native import Region, call
from shengyun.records import NamedTuple
from shengyun.voice import layout
from shengyun.voice.layout import HEADER, SECTIONS
from shengyun.voice.locate import is_bundled
from shengyun.voice.reader import Reader
from shengyun.voice.sections import find_sections, read_about

TABLES = list(SECTIONS)[1:]


class Pack(NamedTuple):
    about: dict[str, str]
    version: int
    rate: int
    decoder: str
    parts: int  # units to a phone
    inventory: Inventory
    read_audio: Reader
    settings: Region
    traits: Region
    tables: Region
    templates: Region
    durations: Region
    duration_tree: Region
    kinds: Region
    unit_trees: Region
    order: Region
    units: Region
    edges: Region
    runs: Region
    marks: Region
    audio: Region
    whole: memoryview | None  # the file's bytes, if it came from one


def _check_header(header: bytes, size: int) -> int:
    """The checksum that the header promises."""
    if not header or not layout.MAGIC.startswith(header[: len(layout.MAGIC)]):
        raise PackError("not a voice pack")
    if size < HEADER.size:
        raise PackError(f"truncated: it has only {size} bytes")
    _, version, promised_size, checksum = HEADER.unpack(header)
    if not 1 <= version <= layout.VERSION:
        raise PackError(
            f"it has format version {version}; this release reads 1 to {layout.VERSION}"
        )
    if size != promised_size:
        state = "truncated" if size < promised_size else "damaged"
        raise PackError(f"{state}: it has {size} bytes, not {promised_size}")
    return int(checksum)


def _inventory(about: dict[str, str], traits: Region) -> Inventory:
    names = about.get("phones", "").split()
    numbers = {name: number for number, name in enumerate(names)}
    english = "en" in about["languages"].split()
    counted = len(names) * layout.TRAIT_WIDTH == traits.memory.nbytes
    if not (counted and len(names) <= layout.MOST_PHONES and numbers.get(PHONES[0]) == 0):
        raise PackError("damaged: its list of phones is inconsistent")
    if missing := [
        name for name in PHONES[: None if english else FIRST_ENGLISH] if name not in numbers
    ]:
        raise PackError(f"it does not list the phone {missing[0]}")
    return Inventory(
        bytes(numbers.get(name, 0) for name in PHONES).ljust(256, b"\0"), traits, english
    )


def _rate(about: dict[str, str]) -> int:
    codec, rate = about.get("codec"), about.get("rate", "")
    if codec not in (layout.GSM, layout.OPUS):
        raise PackError(f"it uses an unknown codec, {codec!r}")
    rates = range(layout.LOWEST_RATE, layout.HIGHEST_RATE + 1)
    number = int(rate) if rate.isdecimal() and len(rate) < 6 else 0
    if number not in (layout.OPUS_RATES if codec == layout.OPUS else rates):
        raise PackError(f"{codec} cannot have a sample rate of {rate!r}")
    return number


def assemble_pack(
    about: dict[str, str], sections: dict[str, memoryview], version: int = layout.VERSION
) -> Pack:
    """Unchecked."""
    regions = {name: Region(sections[name]) for name in TABLES}
    inventory, rate = _inventory(about, regions["traits"]), _rate(about)
    decoder = layout.OGG if (version, about["codec"]) == (1, layout.OPUS) else about["codec"]
    parts = 1 if sections["units"][layout.PART] == layout.WHOLE else 2
    reader = Reader(regions["audio"])
    return Pack(about, version, rate, decoder, parts, inventory, reader, whole=None, **regions)


def read_pack(view: memoryview) -> Pack:
    """A pack from bytes whose header is sound. Kernels check no bounds, so this checks them all."""
    version = HEADER.unpack_from(view)[1]
    if version == 1:
        from shengyun.voice.format1 import adapt

        about, sections = adapt(view)
    else:
        sections = find_sections(view, SECTIONS)
        about = read_about(sections["about"])
    pack = assemble_pack(about, sections, version)
    tables = (getattr(pack, name) for name in TABLES)
    if faulty := call("find_fault", *tables, pack.parts, pack.decoder == layout.GSM):
        raise PackError(f"damaged: its {list(SECTIONS)[faulty]} section is inconsistent")
    return pack._replace(whole=view)


def _private_copy(file: io.BufferedReader, size: int) -> memoryview:
    """A mapped file that is written over, as `cp` does, would crash the kernels."""
    view = memoryview(mmap.mmap(-1, size, access=mmap.ACCESS_COPY))
    file.seek(0)
    copied = file.readinto(view)
    if _check_header(bytes(view[: HEADER.size]), copied) != zlib.crc32(view[HEADER.size :]):
        raise PackError("damaged: its checksum is wrong")
    return view


def open_pack(path: str | os.PathLike[str]) -> Pack:
    """A bundled pack is mapped, and skips only the checksum, a tenth of a short command's time."""
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            _check_header(file.read(HEADER.size), size)
            if not is_bundled(path):
                return read_pack(_private_copy(file, size))
            memory = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
            pack = read_pack(memoryview(memory))
            if pack.decoder == layout.OPUS:
                pack.read_audio.use_file(file.fileno(), Region(memory))
        return pack
    except (OSError, ValueError, PackError) as error:
        cause = getattr(error, "strerror", None) or error
        raise PackError(f"cannot load voice {os.fspath(path)}: {cause}") from None
