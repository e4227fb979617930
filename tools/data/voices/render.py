"""Renders the script with Kokoro into a corpus folder. It resumes where it stopped."""

import argparse
from pathlib import Path

import numpy as np
import soundfile

from shengyun.runtime.files import replacing
from shengyun_builder.common.jobs import each, fingerprint
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.text.script import Line
from shengyun_builder.train.templates import INTONATION
from tools.data.voices.decoder import RATE
from tools.data.voices.kokoro import Kokoro
from tools.data.voices.model_files import MODEL_SHA256, prepare_model
from tools.data.voices.script import source_lines
from tools.data.voices.speakers import SPEAKERS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("speaker", choices=SPEAKERS)
    parser.add_argument("model", type=Path, help="a folder to keep the prepared model in")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--kokoro", type=Path, help="a copy of the model's repository on the hub")
    arguments = parser.parse_args()
    prepare_model(arguments.model, arguments.kokoro)
    arguments.corpus.mkdir(parents=True, exist_ok=True)
    speaker = SPEAKERS[arguments.speaker]
    sources = (INTONATION, *map(Path(__file__).with_name, ("kokoro.py", "decoder.py")))
    kokoro, method = (
        Kokoro(arguments.model, speaker),
        fingerprint(speaker, MODEL_SHA256, *map(Path.read_bytes, sources)),
    )

    def render(line: Line) -> str:
        phrases = [
            p for p in read_transcript(line.text, line.pinyin.split() or None) if p.syllables
        ]
        sounds = [
            (s.english, s.surface * (s.english is None)) for p in phrases for s in p.syllables
        ]
        name = fingerprint(method, line.text, sounds)[:12] + ".flac"
        if not (arguments.corpus / name).exists():
            samples = kokoro.speak(phrases)
            with replacing(str(arguments.corpus / name)) as file:
                soundfile.write(file, 0.8 * samples / np.abs(samples).max(), RATE, format="FLAC")
        return f"{name}\t{line.text}\t{line.pinyin}\n"

    rows = "".join(each("render", render, source_lines()))
    (arguments.corpus / "metadata.tsv").write_text("file\ttext\tpinyin\n" + rows, "utf-8")


if __name__ == "__main__":
    main()
