"""Whisper, for what is understood, Distill-MOS, for quality, and NISQA-TTS, for naturalness."""

import json
import re
import sys
import types
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import cn2an
import numpy as np
from faster_whisper import WhisperModel
from opencc import OpenCC
from pypinyin import lazy_pinyin

from tools.evaluate.sounds import RATE, Samples, levelled

TO_SIMPLIFIED = OpenCC("t2s")
PROMPTS = {
    "zh": "以下是普通话的句子。",
    "mixed": "以下是普通话的句子，里面有English单词，比如hello和computer。",
    "en": None,
}
DIGITS = "零一二三四五六七八九"


def recogniser(folder: Path) -> Callable[[Samples, str], str]:
    """It is told which of PROMPTS the speech is."""
    model = WhisperModel(str(folder), compute_type="int8")

    def transcribe(samples: Samples, kind: str) -> str:
        segments, _ = model.transcribe(
            levelled(samples),
            language="en" if kind == "en" else "zh",
            beam_size=5,
            temperature=0,
            without_timestamps=True,
            initial_prompt=PROMPTS[kind],
            max_new_tokens=80,
        )
        return str(TO_SIMPLIFIED.convert("".join(segment.text for segment in segments)))

    return transcribe


def quality_model() -> Callable[[Samples], float]:
    # Distill-MOS imports torchaudio only to read files.
    sys.modules.setdefault("torchaudio", types.ModuleType("torchaudio"))
    import distillmos
    import torch

    model = distillmos.ConvTransformerSQAModel().eval().requires_grad_(False)
    return lambda samples: float(model(torch.from_numpy(levelled(samples))[None]))


def naturalness_model(folder: Path) -> Callable[[Samples], float]:
    """`folder` has the model's arguments in shape.json, and its state in weights.npz."""
    import librosa
    import torch
    from nisqa.NISQA_lib import NISQA

    shape = json.loads((folder / "shape.json").read_text("utf-8"))
    weights = {name: torch.from_numpy(v) for name, v in np.load(folder / "weights.npz").items()}
    model = NISQA(**shape).eval().requires_grad_(False)
    model.load_state_dict(weights)
    frames = {"n_fft": 4096, "hop_length": 160, "win_length": 320, "pad_mode": "reflect"}

    def score(samples: Samples) -> float:
        bands = librosa.feature.melspectrogram(
            y=levelled(samples), sr=RATE, power=1, n_mels=48, fmax=8000, **frames
        )
        decibels = torch.from_numpy(librosa.amplitude_to_db(bands, amin=1e-4))
        patches = decibels.unfold(1, 15, 1).permute(1, 0, 2)[None, :, None]
        return float(model(patches, torch.tensor([patches.shape[1]])))

    return score


def english_words_heard(text: str, transcript: str) -> list[bool]:
    """For each Latin word of the text, whether the transcript holds it, case and spaces aside."""
    wanted, heard = (re.findall("[a-z]+", t.lower().replace("'", "")) for t in (text, transcript))
    joined = {"".join(heard[at : at + n]) for at in range(len(heard)) for n in range(1, 6)}
    pairs = [False, *(left + right in joined for left, right in pairwise(wanted)), False]
    return [word in joined or any(pairs[at : at + 2]) for at, word in enumerate(wanted)]


def syllables(text: str) -> list[str]:
    """Without tones: the recogniser guesses those from context."""
    spelled = cn2an.transform(text, "an2cn") if re.search(r"\d", text) else text
    return list(lazy_pinyin("".join(re.findall(r"[\u4e00-\u9fff]|[A-Za-z]+", spelled))))


def edits(reference: Sequence[str], heard: Sequence[str]) -> int:
    """Edit distance, capped at the reference's length against runaway transcripts."""
    row = list(range(len(heard) + 1))
    for i, wanted in enumerate(reference, 1):
        diagonal, row[0] = row[0], i
        for j, got in enumerate(heard, 1):
            diagonal, row[j] = row[j], min(row[j] + 1, row[j - 1] + 1, diagonal + (wanted != got))
    return min(row[-1], len(reference))


def _spellings(text: str) -> set[str]:
    """The text's sounds, with its numbers read as amounts and digit by digit."""
    text = re.sub(r"(?<=\d)[-, ，、]+(?=\d)", "", text.upper())
    text = re.sub(r"\.(?=\d+分)", "点", text)  # the recogniser writes some times as decimals
    by_digit = re.sub(r"[0-9]", lambda digit: DIGITS[int(digit[0])], text)
    sounds = (f" {' '.join(syllables(spelled))} " for spelled in (text, by_digit))
    return {sound.replace(" liang", " er").replace(" yao", " yi") for sound in sounds}


def holds_key(heard: str, key: str, said: str) -> bool:
    """`said` is the key's toneless pinyin, since letters may be written as what they sound like."""
    return any(
        wanted in found for wanted in {f" {said} ", *_spellings(key)} for found in _spellings(heard)
    )
