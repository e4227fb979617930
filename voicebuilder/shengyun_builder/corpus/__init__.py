"""Recognises a corpus's layout and lists its recordings."""

import math
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from shengyun.documents.input.decode import read_text
from shengyun.errors import TextError
from shengyun_builder.corpus.audio_index import (
    AUDIO_SUFFIXES,
    AudioIndex,
    audio_named_in,
    files_below,
    take_of,
)
from shengyun_builder.corpus.causes import some_of, summarise
from shengyun_builder.corpus.layouts import read_source
from shengyun_builder.corpus.loose_text import SUBTITLE_SUFFIXES, loose_lines
from shengyun_builder.corpus.names import LABEL, read_names
from shengyun_builder.corpus.pairing import NO_AUDIO, NO_TRANSCRIPT, Claim, find_textgrids, pair
from shengyun_builder.corpus.recording import Corpus, Skipped
from shengyun_builder.corpus.source import WORKBOOK_SUFFIXES, Source
from shengyun_builder.corpus.speakers import choose_speaker
from shengyun_builder.corpus.table import NAMES_NONE
from shengyun_builder.errors import BuildError
from shengyun_builder.text.script import Line, best_lines

TRANSCRIPT_SUFFIXES = (
    *".tsv .csv .txt .psv .list .lab .trn .jsonl".split(),
    *WORKBOOK_SUFFIXES,
    *SUBTITLE_SUFFIXES,
)
TRANSCRIPT_NAMES = ("text", "txt.done.data")
UNREAD_SUFFIXES = ".json .parquet .doc .docx .pdf .numbers".split()
_NOTES = re.compile("readme|licen[cs]e|copying|(使用|录音)?说明", re.IGNORECASE)


def _may_be_transcript(path: Path) -> bool:
    return path.suffix.lower() in TRANSCRIPT_SUFFIXES or path.name in TRANSCRIPT_NAMES


def _index_elsewhere(folder: Path, transcripts: list[Path], encoding: str | None) -> AudioIndex:
    """Of the audio that the transcripts name by its path."""
    found: set[Path] = set()
    for path in [*transcripts, *(p.with_name("wav.scp") for p in transcripts if p.name == "text")]:
        with suppress(TextError):
            found |= audio_named_in(path, read_text(path, encoding))
    if not found:
        raise BuildError(f"there is no WAV, FLAC, MP3, Ogg, M4A or other audio file in {folder}")
    return AudioIndex(Path(os.path.commonpath([os.path.abspath(folder), *found])), sorted(found))


def _read(sources: list[Source]) -> tuple[list[Claim], list[str], list[Skipped]]:
    """What the transcripts say, their layouts, and those that cannot be followed."""
    claims, layouts, faults = [], [], []
    for source in sources:
        try:
            read = read_source(source)
        except TextError as error:
            faults.append(Skipped(source.name, str(error)))
            continue
        if read:
            layout, entries = read
            layouts.append(layout.name)
            for entry in entries:
                place = f"{source.name} line {entry.line}" if entry.line else source.name
                claims.append(Claim(entry, place, source.find(entry.name), layout.rank))
    return claims, layouts, faults


def _refusal(path: Path, skipped: list[Skipped], files: list[Path], read: bool) -> str:
    cause = summarise(skipped)[0]
    if unread := [file.name for file in files if file.suffix.lower() in UNREAD_SUFFIXES]:
        cause += f"; {some_of(unread)} cannot be read, so make a table of file and text"
    elif not read:
        cause += "; a table needs a column of Chinese text, a header, or --columns"
    return f"no recording in {path} has a transcript ({cause})"


def _for_matching(corpus: Corpus, unnamed: list[Path], unread: list[Source]) -> Corpus:
    """With no text to hand, the audio may be a reading of our own script."""
    spare = (*corpus.spare, *(line for source in unread for line in loose_lines(source)))
    takes = {take_of(audio): audio for audio in sorted(unnamed, key=_lossless_last)}
    settled = (NO_TRANSCRIPT, NO_AUDIO, NAMES_NONE, LABEL)
    return corpus._replace(
        spare=spare or tuple(best_lines(math.inf, english=True)),
        unnamed=tuple(takes.values()),
        settled_by_sound=frozenset(s for s in corpus.skipped if s.cause.startswith(settled)),
    )


def _lossless_last(audio: Path) -> int:
    return -AUDIO_SUFFIXES.index(audio.suffix.lower())


def open_corpus(
    path: Path,
    encoding: str | None = None,
    textgrids: Path | None = None,
    *,
    columns: Sequence[str] = (),
    speaker: str | None = None,
    by_sound: bool = False,
) -> Corpus:
    """`path` is a folder, or one transcript. `columns` says what each column of a table holds.

    With `by_sound`, audio that mostly lacks a transcript is left for `listen.place` to match.
    """
    for given in (path, textgrids):
        if given and not given.exists():
            raise BuildError(f"{given} does not exist")
    folder = path if path.is_dir() else path.parent
    files = files_below(folder)
    transcripts = list(filter(_may_be_transcript, files)) if path.is_dir() else [path]
    index = AudioIndex(folder, files)
    if not index.files:
        transcripts = [Path(os.path.abspath(file)) for file in transcripts]
        index = _index_elsewhere(folder, transcripts, encoding)
    sources = [
        Source(file, index, encoding, tuple(columns))
        for file in transcripts
        if file == path or not _NOTES.fullmatch(file.stem) or index.find(file.stem, file.parent)
    ]
    claims, layouts, faults = _read(sources)
    # Beside a table, even one that cannot be followed, names are only names.
    if path.is_dir() and not faults and not any(claim.entry.line for claim in claims):
        named = {audio for claim in claims for audio in claim.found}
        for entry in read_names(index):
            if named.isdisjoint(found := index.find(entry.name, index.root)):
                claims.append(Claim(entry, index.name(found[0]), found))
                layouts.append("text in the file names")
    recordings, skipped, doubts, unnamed = pair(claims, index)
    unnamed += [claim.found[0] for claim in claims if claim.entry.fault == LABEL]
    refusal = "" if recordings else _refusal(path, faults + skipped, files, bool(claims or faults))
    # A table that is refused for any other reason must be mended, not guessed at.
    by_sound &= all(fault.cause.startswith(NAMES_NONE) for fault in faults)
    by_sound &= len(unnamed) > len(recordings) and speaker is None
    if refusal and not by_sound:
        raise BuildError(refusal)
    grids = find_textgrids(
        textgrids or folder, files_below(textgrids) if textgrids else files, index
    )
    corpus = Corpus(
        index.root,
        [each._replace(textgrid=grids.get(take_of(each.audio))) for each in recordings],
        faults + skipped,
        tuple(dict.fromkeys(layouts)),
        tuple(summarise(doubts)),
        tuple(Line(c.entry.text, c.entry.pinyin) for c in claims if not c.found and c.entry.text),
        refusal=refusal,
    )
    if by_sound:
        read = {claim.place.rpartition(" line ")[0] or claim.place for claim in claims}
        corpus = _for_matching(corpus, unnamed, [s for s in sources if s.name not in read])
    return choose_speaker(corpus, speaker)
