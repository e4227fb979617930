"""What a corpus is, whatever its layout on disk."""

from pathlib import Path
from typing import NamedTuple

from shengyun_builder.text.script import Line


class Entry(NamedTuple):
    """One text as a transcript gives it, before it is paired with a sound."""

    line: int  # 0 if the whole file is one text
    name: str  # what it calls the audio file
    text: str
    pinyin: str = ""
    speaker: str = ""
    fault: str = ""  # why it must not be used
    doubt: str = ""  # what the user should check, though it is used


class Recording(NamedTuple):
    audio: Path
    text: str
    pinyin: str = ""
    textgrid: Path | None = None
    speaker: str = ""
    label: str = ""  # for a piece of a long take: the take, and the time in it


class Skipped(NamedTuple):
    name: str
    cause: str


class Corpus(NamedTuple):
    root: Path
    recordings: list[Recording]
    skipped: list[Skipped]
    layouts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    spare: tuple[Line, ...] = ()  # texts that no recording has
    unnamed: tuple[Path, ...] = ()  # audio to be matched to those by its sound
    settled_by_sound: frozenset[Skipped] = frozenset()  # what is no longer so once it has been
    refusal: str = ""  # why the corpus is of no use if none can be

    def name(self, recording: Recording) -> str:
        return recording.label or recording.audio.relative_to(self.root).as_posix()
