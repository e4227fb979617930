"""Whisper, for what is understood, and Distill-MOS, for quality."""

import re
import sys
import types
from collections.abc import Callable, Sequence
from pathlib import Path

import cn2an
from faster_whisper import WhisperModel
from opencc import OpenCC
from pypinyin import lazy_pinyin

from evaluation.sounds import Samples, levelled

TO_SIMPLIFIED = OpenCC("t2s")
DIGITS = "零一二三四五六七八九"


def recogniser(folder: Path) -> Callable[[Samples], str]:
    model = WhisperModel(str(folder), compute_type="int8")

    def transcribe(samples: Samples) -> str:
        segments, _ = model.transcribe(
            levelled(samples),
            language="zh",
            beam_size=5,
            temperature=0,
            without_timestamps=True,
            initial_prompt="以下是普通话的句子。",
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
