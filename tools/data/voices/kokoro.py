"""Speaks phrases with Kokoro, so that their parts can be used again in other places.

Kokoro's own tones sag on unusual sequences, and it slurs and pauses where it likes. Here
its pitch is drawn towards templates, which gives units the contours that the engine will ask for,
and every syllable gets time and energy enough to be clear by itself.
"""

import json
from pathlib import Path

import numpy as np
import onnxruntime
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

from shengyun.core.formats.voice.layout import POINTS
from shengyun.core.phonology.phones import NEUTRAL_TONE, TAIL_TONE
from shengyun.core.phonology.phrase import COMMA
from shengyun.core.prosody.context import PHRASE_BREAK
from shengyun.runtime.analysis.phrases import Phrase, read
from shengyun_builder.bridge.columns import BREAK_AFTER, TONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import (
    context_rows,
    is_english,
    is_vowel,
    with_whole_words,
)
from shengyun_builder.train.contrast import emphasis_for
from shengyun_builder.train.templates import CITATION_ROW, INTONATION, apply_templates
from tools.data.voices.decoder import Decoder
from tools.data.voices.model_files import DURATIONS, STAGES
from tools.data.voices.phonemes import Spelling, spell
from tools.data.voices.speakers import Speaker

# Durations are in frames of 25 ms, and pitch and energy have two values a frame.
# A token's duration is that of the sound of the next one.
LEADING_SILENCE, TRAILING_SILENCE = 6, 7
SHORTEST_FINAL = 5  # with a full tone; a shorter one is too slurred to use elsewhere
SHORTEST_BORROWED = 11  # a letter or an English word among Chinese ones
LONGEST_GAP, PHRASE_LENGTHENING = (3, 2, 3), 2  # the first is for a space and its neighbours
ENGLISH_SPEED = 0.9
STYLE_ROW = 60  # Kokoro has a style for each length of text; one keeps the voice the same
LOWEST_VOICED_HERTZ = 55
RANGE = 1.45  # templates are averages, and so flatter than any one reading
ENGLISH_RANGE = 0.8
# So much of the model's own melody is kept, as far as a syllable stays within so many semitones.
OWN_SHARE, MAX_STRAY = 0.6, 1.2
EVENNESS = 0.5  # the share of a weak syllable's missing energy that it is given
CALIBRATION = "今天天气很好我们一起去公园散步吧。"


class Kokoro:
    def __init__(self, folder: Path, speaker: Speaker) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 3
        self._stages = {
            name: onnxruntime.InferenceSession(folder / f"{name}.onnx", options) for name in STAGES
        }
        self._vocabulary = json.loads((folder / "vocab.json").read_text("utf-8"))["vocab"]
        timbre, manner = (
            np.mean(
                [np.fromfile(folder / f"{name}.bin", np.float32) for name in names], axis=0
            ).reshape(-1, 2, 128)[STYLE_ROW]
            for names in (speaker.timbre, speaker.manner)
        )
        self._style = np.append(timbre[0], manner[1])
        self._speaker, self._templates = speaker, np.load(INTONATION)
        # As the builder would sharpen them, so that the engine need not bend the units.
        self._templates[:CITATION_ROW] += emphasis_for(self._templates)[:CITATION_ROW] / RANGE
        self._decoder, self._moments = Decoder(folder / "decoder.npz"), dict[str, Array]()
        self._speak_phrase(next(read(CALIBRATION)), False, trailing=None)

    def _run(self, stage: str, inputs: dict[str, Array]) -> list[Array]:
        session = self._stages[stage]
        wanted = {value.name: inputs[value.name] for value in session.get_inputs()}
        return list(session.run(None, wanted))

    def _articulate(self, spelling: Spelling, finals: Array, durations: Array) -> None:
        text = spelling.tokens
        for at, token in enumerate(text[:-3]):
            if token == " " and durations[at - 1 : at + 2].sum() >= sum(LONGEST_GAP):
                durations[at - 1 : at + 2] = np.minimum(durations[at - 1 : at + 2], LONGEST_GAP)
        previous_end = 0
        for (start, end), row in zip(spelling.finals, finals, strict=True):
            while (
                row[TONE] < NEUTRAL_TONE
                and durations[start : end + (text[end] == " ")].sum() < SHORTEST_FINAL
            ):
                durations[start + durations[start:end].argmin()] += 1
            if previous_end and row[TONE] != TAIL_TONE:
                has_initial = bool(text[previous_end:start].strip())
                durations[start - has_initial] += 1
            for _ in range(PHRASE_LENGTHENING * int(row[BREAK_AFTER] == PHRASE_BREAK)):
                durations[start + durations[start:end].argmin()] += 1
            previous_end = end
        for start, end in spelling.english if len(finals) else ():
            while durations[start : end + 1].sum() < SHORTEST_BORROWED:
                durations[start + durations[start : end + 1].argmin()] += 1

    def _pitch(self, finals: Array, spans: Array, english: Array, own: Array) -> Array:
        """Hertz for each half frame. `spans` are those of the finals, and `english` flags."""
        voiced, frames = own > LOWEST_VOICED_HERTZ, np.arange(len(own)) + 0.5
        natural = np.interp(frames, frames[voiced], 12 * np.log2(own[voiced]))
        slow = gaussian_filter1d(natural, 1.5)
        contours = apply_templates(self._templates, finals)[:, :POINTS]
        contours = (contours - self._templates[CITATION_ROW, 0]) * RANGE
        times = spans[:, :1] + np.diff(spans) * (np.arange(POINTS) + 0.5) / POINTS
        gaps = contours - np.interp(times, frames, slow)
        free = np.flatnonzero(english & voiced)[2:-2]
        middle = np.median(slow[free if len(free) else voiced])
        changes = (ENGLISH_RANGE - 1) * (slow[free] - middle) - middle
        if len(finals):
            register = np.median(gaps)
            strays = np.sqrt(np.mean((gaps - register) ** 2, axis=1, keepdims=True))
            left = np.minimum(OWN_SHARE, MAX_STRAY / np.maximum(strays, 1e-6)) * (len(finals) > 1)
            gaps -= left * (gaps - register)
        times, order = np.unique(np.append(times, free + 0.5), return_index=True)
        curve = PchipInterpolator(times, np.append(gaps, changes)[order])
        change = curve((np.arange(-1, len(own) + 1) + 0.5).clip(times[0], times[-1]))
        semitones = natural + np.convolve(change, [0.25, 0.5, 0.25], "valid")
        semitones = np.logaddexp(semitones, -self._speaker.deepest)
        return np.where(voiced, self._speaker.hertz * 2 ** (semitones / 12), own).astype(np.float32)

    def _energy(self, finals: Array, spans: Array, own: Array) -> Array:
        full = spans[finals[:, TONE] < NEUTRAL_TONE].astype(int)
        if not len(full):
            return own
        peaks = np.array([own[start : end + 1].max() for start, end in full])
        lifts = EVENNESS * np.maximum(np.percentile(peaks, 75) - peaks, 0)
        lift = np.interp(np.arange(len(own)), full.mean(axis=1), lifts)
        return np.asarray(own + lift * (own / 4).clip(0, 1), np.float32)

    def _speak_phrase(
        self, phrase: Phrase, continues: bool, trailing: int | None = TRAILING_SILENCE
    ) -> Array:
        spelling, rows = spell(with_whole_words(phrase)), context_rows(phrase, continues)
        text, finals = spelling.tokens, rows[is_vowel(rows) & ~is_english(rows)]
        speed = self._speaker.speed if len(finals) else ENGLISH_SPEED
        inputs = {
            "input_ids": np.array([[0, *(self._vocabulary[token] for token in text), 0]]),
            "style": self._style[None],
            "speed": np.array([speed], np.float32),
        }
        inputs[DURATIONS] = self._run("durations", inputs)[0]
        durations = inputs[DURATIONS][0]
        # Kokoro fills a stretched leading silence with a vowel.
        durations[0] = round(durations[0] * speed) - 1
        self._articulate(spelling, finals, durations)
        pitch, energy, features = (values[0] for values in self._run("prosody", inputs))

        starts = 2 * np.append(0, np.cumsum(durations)).astype(int)
        spans = starts[np.array(spelling.finals, int).reshape(-1, 2)].astype(float)
        spans[:, 1] += [durations[end] * (text[end] == " ") for _, end in spelling.finals]
        spans[-1:, 1:] -= 0.15 * np.diff(spans[-1:])  # its end is already fading
        english = np.zeros(len(pitch), bool)
        for start, end in spelling.english:
            english[starts[start] : starts[end + 1]] = True
        pitch, energy = (
            self._pitch(finals, spans, english, pitch),
            self._energy(finals, spans, energy),
        )

        # Silence costs as much time as speech.
        first = int(max(durations[0] - LEADING_SILENCE, 0))
        last = len(pitch) // 2 if trailing is None else starts[len(text) - 1] // 2 + trailing
        halves, chance = slice(2 * first, 2 * last), np.random.default_rng(list(text.encode()))
        given = (features.T[first:last], pitch[halves], energy[halves], self._style[:128])
        return self._decoder(*given, self._moments, chance)

    def speak(self, phrases: list[Phrase]) -> Array:
        """Each phrase is spoken by itself, since Kokoro runs on through commas."""
        continuing = [False, *(phrase.ending <= COMMA for phrase in phrases[:-1])]
        pairs = zip(phrases, continuing, strict=True)
        return np.concatenate([self._speak_phrase(*pair) for pair in pairs])
