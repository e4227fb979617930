"""`voicebuilder check`: how a corpus was understood, without the work of a build."""

import argparse
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from shengyun.cli.running import complain, printable
from shengyun.core.phonology.phones import syllables
from shengyun.errors import TextError
from shengyun_builder.analysis.load import load_speech
from shengyun_builder.analysis.pitch import track_pitch
from shengyun_builder.corpus import open_corpus
from shengyun_builder.corpus.causes import some_of, summarise
from shengyun_builder.corpus.recording import Corpus, Skipped
from shengyun_builder.corpus.sound import seconds_of
from shengyun_builder.corpus.speakers import list_speakers
from shengyun_builder.corpus.transcript import read_recording
from shengyun_builder.errors import BuildError, UnusableError
from shengyun_builder.recognize.conditions import (
    MIN_SECONDS,
    condition_warnings,
    measure,
    spread_over,
)
from shengyun_builder.recognize.lines import is_unsaid
from shengyun_builder.recognize.place import place
from shengyun_builder.report.summary import print_facts
from shengyun_builder.text.script import Line


def given_corpus(arguments: argparse.Namespace) -> Corpus:
    return open_corpus(
        arguments.corpus,
        arguments.encoding,
        arguments.textgrids,
        columns=arguments.columns,
        speaker=arguments.speaker,
        by_sound=True,
    )


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain("voicebuilder", f"warning: {warning}")


def tell_skipped(skipped: Iterable[Skipped]) -> None:
    for line in summarise(skipped):
        complain("voicebuilder", f"skipped {line}")


def _sample_warnings(corpus: Corpus) -> list[str]:
    """From a few recordings, spread over the corpus."""
    names, conditions, unsaid = [], [], []
    for recording in (corpus.recordings[n] for n in spread_over(len(corpus.recordings))):
        with suppress(UnusableError):
            samples = load_speech(recording.audio)
            if np.count_nonzero(hertz := track_pitch(samples)):
                names.append(corpus.name(recording))
                conditions.append(measure(samples, hertz))
                if is_unsaid(Line(recording.text, recording.pinyin), samples):
                    unsaid.append(names[-1])
    found = condition_warnings(names, conditions)
    if len(unsaid) > 1 and sum(condition.seconds for condition in conditions) >= MIN_SECONDS:
        found.append(
            f"{len(unsaid)} of {len(names)} recordings that were sampled do not match their text "
            f"({some_of(unsaid)}); a build repairs shifted lines, and skips the rest"
        )
    return found


def check(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _check(place(given_corpus(arguments), Path(folder)))


def _check(corpus: Corpus) -> None:
    usable, skipped, total = [], list(corpus.skipped), 0.0
    heard: set[str] = set()
    for recording in corpus.recordings:
        try:
            phrases, seconds = read_recording(recording), seconds_of(recording.audio)
        except (TextError, UnusableError) as error:
            skipped.append(Skipped(corpus.name(recording), str(error)))
            continue
        usable.append(recording)
        total += seconds
        heard.update(s.surface[:-1] for p in phrases for s in p.syllables if s.english is None)
        cells = corpus.name(recording), f"{seconds:.1f} s", recording.text, recording.pinyin
        print("\t".join(map(printable, cells)).rstrip())
    corpus = corpus._replace(recordings=usable)
    with_pinyin = sum(bool(recording.pinyin) for recording in usable)
    with_grids = sum(bool(recording.textgrid) for recording in usable)
    print_facts(
        {
            "layout": ", ".join(corpus.layouts),
            "speakers": some_of(list_speakers(corpus)) or "not named",
            "recordings": f"{len(usable):,} ({with_pinyin:,} with pinyin, "
            f"{with_grids:,} with a TextGrid), {len(skipped):,} skipped",
            "minutes": f"{total / 60:.1f}, with silence",
            "syllables": f"{len(heard & syllables())} of {len(syllables())}",
        }
    )
    sys.stdout.flush()  # so that what follows comes last
    tell_skipped(skipped)
    warn([*corpus.warnings, *_sample_warnings(corpus)])
    if not usable:
        raise BuildError("no recording is usable")
