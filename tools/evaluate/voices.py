"""Scores each voice, and any reference recordings, on a list of sentences; see docs/quality.md."""

import argparse
import re
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from shengyun import Voice
from shengyun.runtime.analysis.phrases import read
from tools.evaluate import models
from tools.evaluate.intonation import agreement, pitch_range
from tools.evaluate.sounds import RATE, Samples, load, read_list


def _toneless(text: str) -> str:
    return " ".join(syllable.surface[:-1] for phrase in read(text) for syllable in phrase.syllables)


def _understanding(
    rows: list[list[str]],
    sounds: list[Samples],
    transcribe: Callable[[Samples, str], str],
    show: bool,
) -> str:
    errors = total = exact = 0
    for (name, text, *key), samples in zip(rows, sounds, strict=True):
        heard, wanted = transcribe(samples, "zh"), models.syllables(text)
        wrong = models.edits(wanted, models.syllables(heard))
        errors, total = errors + wrong, total + len(wanted)
        right = models.holds_key(heard, key[0], _toneless(key[0])) if key else not wrong
        exact += right
        if show and not right:
            print(f"  {name} {text} -> {heard}")
    return f"syl={100 * errors / total:.1f} exact={exact}/{len(rows)}"


def _english(
    rows: list[list[str]],
    sounds: list[Samples],
    transcribe: Callable[[Samples, str], str],
    show: bool,
) -> str:
    found: list[bool] = []
    for (name, text, *_), samples in zip(rows, sounds, strict=True):
        heard = transcribe(samples, "mixed" if re.search("[\u4e00-\u9fff]", text) else "en")
        found += (words := models.english_words_heard(text, heard))
        if show and not all(words):
            print(f"  {name} {text} -> {heard}")
    return f"heard={100 * np.mean(found):.1f}"


def _readings(
    rows: list[list[str]], references: list[Samples], arguments: argparse.Namespace
) -> Iterator[tuple[str, list[Samples]]]:
    if references:
        yield "reference", references
    how = {"speed": arguments.speed, "join": arguments.join, "rate": RATE}
    for name in arguments.voices:
        voice = Voice.load(name)
        spoken = (voice.synthesize(row[1], **how) for row in rows)
        yield name, [np.frombuffer(audio.pcm, np.int16) / np.float32(32768) for audio in spoken]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path, help="rows of id, text and an optional key")
    parser.add_argument("voices", nargs="*", default=["default"])
    parser.add_argument("--whisper", type=Path, help="a faster-whisper model's folder, for syl")
    parser.add_argument("--english", action="store_true", help="score Latin words in place of syl")
    parser.add_argument("--mos", action="store_true")
    parser.add_argument("--nat", type=Path, help="the folder of NISQA-TTS's weights")
    parser.add_argument(
        "--reference", type=Path, help="recordings of the list, to score too and for pitch"
    )
    parser.add_argument("--speed", type=float, default=1.0)
    parser.add_argument("--join", default="psola")
    parser.add_argument("--show", action="store_true", help="print each misheard sentence")
    arguments = parser.parse_intermixed_args()
    rows = read_list(arguments.list)
    transcribe = arguments.whisper and models.recogniser(arguments.whisper)
    quality = arguments.mos and models.quality_model()
    naturalness = arguments.nat and models.naturalness_model(arguments.nat)
    count = sum(len(phrase.syllables) for row in rows for phrase in read(row[1]))
    references = [load(arguments.reference, row[0]) for row in rows if arguments.reference]
    for name, sounds in _readings(rows, references, arguments):
        figures = [f"pace={count * RATE / sum(map(len, sounds)):.2f}"]
        figures.append(
            f"level_sd={np.std([20 * np.log10(samples.std()) for samples in sounds]):.1f}"
        )
        if transcribe:
            score = _english if arguments.english else _understanding
            figures.append(score(rows, sounds, transcribe, arguments.show))
        for kind, model in (("mos", quality), ("nat", naturalness)):
            if model:
                figures.append(f"{kind}={np.mean([model(samples) for samples in sounds]):.2f}")
        if references:
            figures.append(f"range={np.mean(list(map(pitch_range, sounds))):.2f}")
        if references and sounds is not references:
            figures.append(f"pitch={np.mean(list(map(agreement, references, sounds))):.2f}")
        print(name, *figures, flush=True)


if __name__ == "__main__":
    main()
