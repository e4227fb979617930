"""The folder that is recorded into: its lines, its takes and its table."""

import io
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

import soundfile

from shengyun.documents.input.decode import read_text
from shengyun.files import replacing
from shengyun_builder.arrays import Array
from shengyun_builder.errors import BuildError
from shengyun_builder.script import TABLE_HEADER, Line

TABLE = "metadata.tsv"
SPARES = ".takes"  # hidden, so that the builder takes nothing in it for the corpus


class Row(NamedTuple):
    file: str
    line: Line


def _read_table(path: Path) -> list[Row]:
    header, *lines = read_text(path).splitlines() or [TABLE_HEADER]
    rows: list[Row] = []
    for number, line in enumerate(lines, 2):
        file, *cells = line.split("\t")
        is_ours = file.endswith(".wav") and Path(file).name == file and len(cells) in (1, 2)
        if line.strip() and not (is_ours and file not in (row.file for row in rows)):
            raise BuildError(f"{path} line {number} is not a new WAV file's name and its text")
        rows += [Row(file, Line(*cells))] if line.strip() else []
    if header.rstrip() not in (TABLE_HEADER, TABLE_HEADER.rpartition("\t")[0]):
        raise BuildError(
            f"{path} does not have the columns file, text and pinyin; use a new folder"
        )
    return rows


class Folder:
    """A table that is already there comes first and keeps its rows, so it can be a script too."""

    def __init__(self, path: Path, script: Iterable[Line]) -> None:
        path.mkdir(parents=True, exist_ok=True)
        self.path, self.rows = path, _read_table(path / TABLE) if (path / TABLE).exists() else []
        self._listed = set(range(len(self.rows)))
        taken = {row.file for row in self.rows} | {f"{file.stem}.wav" for file in path.iterdir()}
        names = (name for number in count(1) if (name := f"{number:04}.wav") not in taken)
        known = {row.line.text for row in self.rows}
        self.rows += [Row(next(names), line) for line in script if line.text not in known]

    def take(self, number: int) -> Path:
        return self.path / self.rows[number].file

    def _spare(self, number: int, count: int) -> Path:
        return self.path / SPARES / f"{self.take(number).stem}-{count}.wav"

    def _last_count(self, number: int) -> int:
        names = (file.stem.rpartition("-") for file in self.path.glob(f"{SPARES}/*.wav"))
        stem = self.take(number).stem
        return max((int(n) for name, _, n in names if name == stem and n.isdecimal()), default=0)

    def _set_aside(self, number: int, sound: bytes) -> Path:
        spare = self._spare(number, self._last_count(number) + 1)
        spare.parent.mkdir(exist_ok=True)
        with replacing(str(spare)) as file:
            file.write(sound)
        return spare

    def last_spare(self, number: int) -> Path:
        if not (last := self._last_count(number)):
            raise BuildError(f"line {number + 1} has no other take")
        return self._spare(number, last)

    def use(self, number: int, spare: Path) -> None:
        """Makes a spare take the line's own. The one that it replaces becomes a spare."""
        if self.take(number).exists():
            self._set_aside(number, self.take(number).read_bytes())
        spare.replace(self.take(number))

    def save(self, number: int, samples: Array, rate: int) -> Path:
        """As a spare. The table goes first, so that no take is ever without its text."""
        listed = sorted({*self._listed, number})
        rows = ("\t".join((self.rows[n].file, *self.rows[n].line)) for n in listed)
        with replacing(str(self.path / TABLE)) as file:
            file.write("\n".join((TABLE_HEADER, *rows, "")).encode())
        self._listed.add(number)
        # In memory first, since libsndfile hides a failure to write.
        sound = io.BytesIO()
        soundfile.write(sound, samples.clip(-1, 1), rate, "PCM_24", format="WAV")
        return self._set_aside(number, sound.getvalue())
