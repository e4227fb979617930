"""Opens a voice pack in place, and says what is wrong with one that the core refuses."""

from __future__ import annotations

import mmap
import os

from shengyun.core.api import status
from shengyun.core.formats.voice import layout
from shengyun.errors import PackError
from shengyun.runtime import header
from shengyun.runtime.files import read_whole
from shengyun.runtime.library import kernels
from shengyun.runtime.packs.audio_file import read_audio_from
from shengyun.runtime.packs.locate import is_bundled
from shengyun.runtime.packs.opus import lend_decoder

_AUDIO_PLACE = layout.HEADER_BYTES // 4 + 2 * layout.AUDIO
_DAMAGE = {
    layout.CHECKSUM: "damaged: its checksum is wrong",
    layout.MISPLACED: "damaged: its {section} section is misplaced",
    layout.INCONSISTENT: "damaged: its {section} section is inconsistent",
    layout.PHONE_LIST: "damaged: its list of phones is inconsistent",
    layout.MISSING_PHONE: "it does not list the phone {phone}",
    layout.CODEC: "it uses an unknown codec, {codec!r}",
    layout.SAMPLE_RATE: "{codec} cannot have a sample rate of {rate!r}",
}


class Pack:
    def __init__(self, whole: memoryview, verify: bool = False) -> None:
        """`whole` is a pack's bytes, 8-aligned. Its checksum is compared only to `verify`."""
        self.whole = self.memory = whole
        self.record = header.Voice()
        self.version, problem = _number(whole, 2), self.record.open(whole, is_trusted=not verify)
        if problem == status.OLDER_FILE:
            from shengyun.runtime.packs.format1 import converted  # 11 ms

            self.memory = memoryview(converted(whole))
            problem = self.record.open(self.memory, is_trusted=True)
        if problem:
            raise PackError(self._describe(problem))
        self.about = self._about()
        self.rate, self.parts = int(self.about["rate"]), kernels.voice_parts(self.record)
        self.english = "en" in self.about["languages"].split()
        self.idle_stream: list[header.Stream | None] = [None]  # empty while it is in use
        self.errors: list[BaseException] = []  # of a decoder that Python lends
        if self.about["codec"] != "gsm":
            lend_decoder(
                self.record, self.section("audio"), self.about["codec"], self.rate, self.errors
            )

    def section(self, name: str) -> memoryview:
        place = layout.HEADER_BYTES // 4 + 2 * layout.SECTIONS.index(name)
        return self.memory[_number(self.memory, place) :][: _number(self.memory, place + 1)]

    def _about(self) -> dict[str, str]:
        try:
            lines = str(self.section("about"), "utf-8").split("\n")
        except UnicodeDecodeError:
            raise PackError("damaged: its description is not UTF-8") from None
        about = {key: value for key, _, value in (line.partition("=") for line in lines) if key}
        return {"name": "", "licence": "", "credit": "", "languages": "zh", **about}

    def _describe(self, problem: int) -> str:
        size, (number, fault) = (
            len(self.memory),
            divmod(kernels.voice_fault(self.record), layout.FAULTS),
        )
        if problem == status.WRONG_FILE:
            return "not a voice pack"
        if size < layout.HEADER_BYTES:
            return f"truncated: it has only {size} bytes"
        if problem == status.NEWER_FILE:
            newest = layout.PACK_VERSION
            return f"it has format version {self.version}; this release reads 1 to {newest}"
        if fault == layout.SIZE:
            state = "truncated" if size < _number(self.memory, 3) else "damaged"
            return f"{state}: it has {size} bytes, not {_number(self.memory, 3)}"
        from shengyun.core.phonology.phones import PHONES  # 3 ms

        about = self._about() if fault >= layout.PHONE_LIST else {}
        section = layout.SECTIONS[number % len(layout.SECTIONS)]
        named = {"codec": about.get("codec"), "rate": about.get("rate", "")}
        return _DAMAGE[fault].format(section=section, phone=PHONES[number], **named)


def _number(pack: memoryview, place: int) -> int:
    return int.from_bytes(pack[4 * place : 4 * place + 4], "little")


def open_pack(path: str | os.PathLike[str], may_map: bool = False) -> Pack:
    """Copies a pack into memory, since a mapped file that is written over, as by `cp`, would crash.

    A process that ends soon `may_map` a bundled pack, and so skips its reading and its checksum.
    """
    try:
        with open(path, "rb") as file:
            if may_map and is_bundled(path):
                mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
                start = _number(memoryview(mapped), _AUDIO_PLACE)
                pack = Pack(memoryview(mapped))
                read_audio_from(file, pack.record, mapped, start)
                return pack
            if not layout.PACK_MAGIC.startswith(file.peek(1)[: len(layout.PACK_MAGIC)] or b"?"):
                raise PackError("not a voice pack")
            return Pack(read_whole(file), verify=True)
    except (OSError, ValueError, PackError) as error:
        cause = getattr(error, "strerror", None) or error
        raise PackError(f"cannot load voice {os.fspath(path)}: {cause}") from None
