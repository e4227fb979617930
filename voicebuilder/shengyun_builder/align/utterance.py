"""Pairs each usable recording with its reading and its analysis."""

from pathlib import Path
from typing import NamedTuple

from shengyun.errors import TextError
from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.analysis.store import analyse, analysis_path
from shengyun_builder.common.context_rows import with_whole_words
from shengyun_builder.common.jobs import each
from shengyun_builder.corpus.recording import Corpus, Recording, Skipped
from shengyun_builder.corpus.transcript import read_recording
from shengyun_builder.errors import UnusableError
from shengyun_builder.text.script import Line


class Utterance(NamedTuple):
    name: str
    recording: Recording
    phrases: list[Phrase]
    analysis: Path


def _read(recording: Recording) -> list[Phrase]:
    return [with_whole_words(phrase) for phrase in read_recording(recording) if phrase.syllables]


def with_text(utterance: Utterance, line: Line) -> Utterance:
    recording = utterance.recording._replace(text=line.text, pinyin=line.pinyin)
    return utterance._replace(recording=recording, phrases=_read(recording))


def prepare(corpus: Corpus, cache: Path) -> tuple[list[Utterance], list[Skipped]]:
    utterances, skipped = [], list(corpus.skipped)
    for recording in corpus.recordings:
        name = corpus.name(recording)
        try:
            path = analysis_path(recording.audio, cache)
            utterances.append(Utterance(name, recording, _read(recording), path))
        except (TextError, UnusableError) as error:
            skipped.append(Skipped(name, str(error)))
    new = [utterance for utterance in utterances if not utterance.analysis.exists()]
    jobs = [(utterance.recording.audio, utterance.analysis) for utterance in new]
    causes = zip(new, each("analyse", analyse, jobs, processes=True), strict=True)
    failed = {utterance.name: cause for utterance, cause in causes if cause}
    skipped += [Skipped(*failure) for failure in failed.items()]
    return [utterance for utterance in utterances if utterance.name not in failed], skipped
