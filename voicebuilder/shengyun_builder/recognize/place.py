"""Gives text by sound: to files that no table names, and to the pieces of long takes."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

import soundfile

from shengyun.runtime.files import replacing
from shengyun_builder.analysis.load import standardise
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.recording import Corpus, Recording, Skipped
from shengyun_builder.corpus.sound import LONGEST_SECONDS, read_speech, seconds_of
from shengyun_builder.corpus.transcript import MAX_SYLLABLES
from shengyun_builder.errors import BuildError, UnusableError
from shengyun_builder.recognize.book import Book
from shengyun_builder.recognize.lines import Lines, spoken_phrases
from shengyun_builder.recognize.network import hear
from shengyun_builder.recognize.pauses import pieces
from shengyun_builder.text.script import Line

LONGEST_LINE = 30  # seconds
LONG_TEXT = 100  # characters, below which no file is opened to learn its length
MIN_FOUND = 0.25  # of the pieces; so few fit some part of a wrong text by chance
UNSAID = "it says no part of the text"


def hear_samples(samples: Array, rate: int) -> Array:
    return hear(fbank(standardise(samples, rate)))


def _is_long(recording: Recording) -> bool:
    if len(recording.text) < LONG_TEXT:
        return False
    phrases = spoken_phrases(Line(recording.text))
    try:
        too_many = sum(len(phrase.syllables) for phrase in phrases) > MAX_SYLLABLES
        return too_many or seconds_of(recording.audio) > LONGEST_SECONDS / 2
    except UnusableError:
        return False  # it is reported when it is analysed


def _split(take: Recording, name: str, book: Book, folder: Path) -> Iterator[Recording | Skipped]:
    folder.mkdir(parents=True, exist_ok=True)
    for start, samples, rate in pieces(take.audio):
        label = f"{name} at {int(start // 60)}:{start % 60:04.1f}"
        if not (line := book.said_in(hear_samples(samples, rate))):
            yield Skipped(label, UNSAID)
            continue
        path = folder / f"{hashlib.sha256(samples.tobytes()).hexdigest()[:32]}.flac"
        if not path.exists():
            with replacing(str(path)) as file:
                soundfile.write(file, samples.clip(-1, 1), rate, "PCM_24", format="FLAC")
        yield Recording(path, *line, speaker=take.speaker, label=label)


def _unless_chance(
    items: Iterable[Recording | Skipped], corpus: Corpus
) -> list[Recording | Skipped]:
    found = list(items)
    matched = sum(isinstance(item, Recording) for item in found)
    unsaid = sum(isinstance(item, Skipped) and item.cause == UNSAID for item in found)
    if matched >= MIN_FOUND * (matched + unsaid):
        return found
    return [Skipped(corpus.name(i), UNSAID) if isinstance(i, Recording) else i for i in found]


def _in_order(path: Path) -> list[tuple[str, int]]:
    """新录音 2 comes before 新录音 10."""
    return [(text, int(n or 0)) for text, n in re.findall(r"(\D*)(\d{0,9})", path.as_posix())]


def _place_unnamed(
    corpus: Corpus, split: Callable[[Recording, str, Book], Iterator[Recording | Skipped]]
) -> Iterator[Recording | Skipped]:
    lines, book, last = Lines(corpus.spare), cache(partial(Book, corpus.spare)), -1
    for audio in sorted(corpus.unnamed, key=_in_order):
        take, found = Recording(audio, ""), None
        try:
            if seconds_of(audio) <= LONGEST_LINE:
                heard = hear_samples(*read_speech(audio))
                found = lines.said_in(heard, (last + 1, last, last + 2))
            if found is None:
                yield from split(take, corpus.name(take), book())
            else:
                last = found
                yield Recording(audio, *corpus.spare[found])
        except UnusableError as error:
            yield Skipped(corpus.name(take), str(error))


def place(corpus: Corpus, cache_folder: Path) -> Corpus:
    """The corpus with every recording short, and with a text."""
    split = partial(_split, folder=cache_folder / "pieces")
    found: list[Recording | Skipped] = []
    for recording in corpus.recordings:
        if not _is_long(recording):
            found.append(recording)
            continue
        book, name = Book([*map(Line, recording.text.splitlines())]), corpus.name(recording)
        try:
            found += _unless_chance(split(recording, name, book), corpus)
        except UnusableError as error:
            found.append(Skipped(name, str(error)))
    placed = _unless_chance(_place_unnamed(corpus, split), corpus) if corpus.unnamed else []
    recordings = [item for item in found + placed if isinstance(item, Recording)]
    skipped = [item for item in found + placed if isinstance(item, Skipped)]
    if corpus.refusal and not recordings:
        raise BuildError(f"{corpus.refusal}; nor could any be matched to a line by its sound")
    layouts, earlier = corpus.layouts, corpus.skipped
    if any(isinstance(item, Recording) for item in placed):
        layouts = (*layouts, "matched by sound")
        earlier = [notice for notice in earlier if notice not in corpus.settled_by_sound]
    else:
        skipped = [item for item in found if isinstance(item, Skipped)]
    return corpus._replace(
        recordings=recordings, skipped=earlier + skipped, layouts=layouts, unnamed=()
    )
