"""Finds the sounds that a draft voice says worst, and writes lines of words that hold them."""

import heapq
from collections import Counter
from collections.abc import Iterator

import numpy as np

from shengyun.core.phonology.phones import SILENCE
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.preselect import Candidates
from shengyun.native.kernel import array_of
from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.library import kernels
from shengyun_builder.bridge.columns import NEXT, PHONE, PREVIOUS, TONE
from shengyun_builder.bridge.draft_voice import draft_voice
from shengyun_builder.common.arrays import Array, records
from shengyun_builder.common.context_rows import context_rows, is_vowel
from shengyun_builder.options import Options
from shengyun_builder.pack.tables import PARTS, make_tables
from shengyun_builder.pipeline import plan
from shengyun_builder.prune.usage_text import usage_contexts
from shengyun_builder.text.frequent_words import frequent_words
from shengyun_builder.text.script import Line
from shengyun_builder.units.material import Material

WORDS = 30_000  # Rarer words are more often misread.
# A clause has three words. Its first borders on a pause at the start, and its last at the end.
PAUSED_HALVES = (0, None, 1)
BATCH = 200  # phrases
FLATTENING = 0.7  # It gives rare sounds more than their share, since no context helps a listener.
STILL_NEEDED = 0.3  # the share of a sound's need that is left once a word has it

Sound = tuple[int, ...]  # a phone, its tone, which half of it, and the neighbour on that side


def _sounds(rows: Array) -> list[Sound]:
    """Gives one for each half of each phone, in order."""
    tones = rows[:, TONE] * is_vowel(rows)
    return [
        (phone, tone, half, neighbour)
        for phone, tone, *neighbours in np.column_stack(
            [rows[:, PHONE], tones, rows[:, PREVIOUS], rows[:, NEXT]]
        ).tolist()
        for half, neighbour in enumerate(neighbours)
    ]


def sound_needs(material: Material) -> dict[Sound, float]:
    """Sums, over a large text, how far the best unit for each sound costs more than is usual."""
    blueprint, screening = plan(material._replace(takes_default_prosody=True), Options())
    kept = screening.passed.repeat(PARTS)
    voice, phrases = (
        draft_voice(make_tables(blueprint, kept).sections, PARTS),
        usage_contexts(False),
    )
    sounds, costs = list[Sound](), list[int]()
    for start in range(0, len(phrases), BATCH):
        rows = np.vstack(phrases[start : start + BATCH])
        slots = array_of(Candidates, PARTS * len(rows))
        kernels.find_candidates(voice, records(rows, Context), array_of(Target, len(rows)), slots)
        sounds += _sounds(rows)
        costs += (slot.costs[0] for slot in slots)
    excess, counts = dict.fromkeys(sounds, 0.0), Counter(sounds)
    for sound, cost in zip(
        sounds, np.subtract(costs, np.median(costs)).clip(0).tolist(), strict=True
    ):
        excess[sound] += cost
    return {sound: total / counts[sound] ** (1 - FLATTENING) for sound, total in excess.items()}


def _word_sounds() -> dict[str, list[Sound]]:
    # A lone character may be a polyphone, which the source could read in another way.
    words = [word for word, _ in frequent_words(WORDS) if 1 < len(word) < 5]
    return {word: _sounds(context_rows(next(read(word)))) for word in words}


def _neediest_words(
    words: dict[str, list[Sound]], needs: dict[Sound, float], paused_half: int | None
) -> Iterator[str]:
    """A sound beside a pause counts only on that side of the word which will have a pause."""
    held = {
        word: {sound for sound in sounds if sound[3] != SILENCE or sound[2] == paused_half}
        for word, sounds in words.items()
    }

    def rank(word: str) -> tuple[float, str]:
        return -sum(needs.get(sound, 0) for sound in held[word]) / len(word), word

    heap = sorted(map(rank, words))
    while heap:
        old = heapq.heappop(heap)
        if (new := rank(old[1])) != old:  # Needs only fall, so an unchanged rank is the best.
            heapq.heappush(heap, new)
            continue
        yield old[1]
        for sound in held[old[1]] & needs.keys():
            needs[sound] *= STILL_NEEDED


def lines_for(needs: dict[Sound, float]) -> Iterator[Line]:
    """Yields the most useful lines first. They need not make sense, since a machine reads them."""
    words, needs = _word_sounds(), dict(needs)
    places = (_neediest_words(words, needs, half) for half in PAUSED_HALVES)
    clauses = map("".join, zip(*places, strict=False))
    for first, second in zip(clauses, clauses, strict=False):
        text = f"{first}，{second}。"
        yield Line(text, " ".join(s.surface for phrase in read(text) for s in phrase.syllables))
