"""Reads and writes boundaries as Praat TextGrids."""

import tempfile
from pathlib import Path

import numpy as np
from praatio import textgrid

from shengyun.core.formats.voice.layout import RATE
from shengyun.core.phonology.phones import ERHUA_TAIL, FIRST_ENGLISH, FIRST_FINAL, PHONES
from shengyun.documents.input.decode import read_text
from shengyun.runtime.analysis.phrases import Phrase
from shengyun.runtime.files import replacing
from shengyun_builder.analysis.load import PAD
from shengyun_builder.bridge.columns import PHONE, SYLLABLE, TONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import context_rows
from shengyun_builder.errors import UnusableError

PAUSE_LABELS = {"", "sil", "sp", "sp1", "sp2", "pau", "spn", "<sil>", "<eps>", "#"}
GLIDES = {"y", "w"}
MAX_CORRECTION, MAX_CORRECTED = 0.08, 0.4  # seconds; the share of boundaries that may pass it


def _units(phrases: list[Phrase]) -> tuple[Array, Array]:
    """Context rows, and whether each begins a syllable."""
    rows = [context_rows(phrase) for phrase in phrases]
    begins = [np.diff(part[:, SYLLABLE].astype(int), prepend=-1) > 0 for part in rows]
    return np.vstack(rows), np.concatenate(begins)


def _tiers(path: Path) -> list[Array]:
    """For each interval tier, the samples at which its speech intervals start and end."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "utf8.TextGrid")
            copy.write_text(read_text(path), "utf-8")
            grid = textgrid.openTextgrid(str(copy), False, "silence", "rename")
    except Exception as error:  # praatio raises whatever its parser trips over
        raise UnusableError(f"{path.name} is not a readable TextGrid") from error
    tiers = []
    for tier in grid.tiers:
        if isinstance(tier, textgrid.IntervalTier):
            spans, glide = [], None
            for start, end, label in tier.entries:
                if label.lower() in GLIDES:
                    glide = start
                elif label.lower() not in PAUSE_LABELS:
                    spans.append((start if glide is None else glide, end))
                    glide = None
            tiers.append(np.round(np.array(spans) * RATE).astype(np.int64) + PAD)
    return tiers


def _fit(aligned: Array, begins: Array, given: Array) -> Array:
    """Give each group of units its interval; boundaries inside a group stay the aligner's."""
    bounds = aligned.copy()
    members = np.split(np.arange(len(begins)), np.flatnonzero(begins)[1:])
    for units, (start, end) in zip(members, given, strict=True):
        edges = np.array([start, *aligned[units[1:], 0], end])
        if (np.diff(edges) <= 0).any():
            lengths = np.cumsum([0, *np.diff(aligned[units]).ravel()])
            edges = start + (end - start) * lengths // lengths[-1]
        bounds[units] = np.column_stack([edges[:-1], edges[1:]])
    return bounds


def _checked(path: Path, given: Array, heard_starts: Array) -> Array:
    """Corrections move a few boundaries a little. A grid of another take moves most of them."""
    offsets = (given[:, 0] - heard_starts) / RATE
    if np.mean(np.abs(offsets) > MAX_CORRECTION) > MAX_CORRECTED:
        raise UnusableError(
            f"{path.name} is stale or of another take: it is {np.abs(offsets).mean():.1f} s off"
        )
    return given


def read_bounds(path: Path, phrases: list[Phrase], aligned: Array, length: int) -> Array:
    """Boundaries from the finest tier that has one interval for each unit or syllable."""
    rows, syllable_begins = _units(phrases)
    tiers = _tiers(path)
    for begins in (np.ones(len(rows), bool), rows[:, PHONE] != ERHUA_TAIL, syllable_begins):
        for given in tiers:
            if len(given) == begins.sum() and given.min() >= 0 and given.max() <= length:
                return _fit(aligned, begins, _checked(path, given, aligned[begins, 0]))
    raise UnusableError(
        f"{path.name} has no tier of {len(rows)} phones or {syllable_begins.sum()} syllables"
        " within the recording"
    )


def write_textgrid(path: Path, phrases: list[Phrase], bounds: Array, length: int) -> None:
    rows, begins = _units(phrases)
    seconds = (length - 2 * PAD) / RATE
    edges = np.clip((bounds - PAD) / RATE, 0, seconds)
    # A unit that the aligner put in the padding still needs an interval of its own.
    for unit in range(len(edges)):
        room = seconds - 0.001 * (len(edges) - unit - 1)
        edges[unit, 0] = min(max(edges[unit, 0], edges[unit - 1, 1] if unit else 0), room - 0.001)
        edges[unit, 1] = min(max(edges[unit, 1], edges[unit, 0] + 0.001), room)
    phones = [
        PHONES[r[PHONE]] + (str(r[TONE]) if FIRST_FINAL <= r[PHONE] < FIRST_ENGLISH else "")
        for r in rows
    ]
    syllables = [
        syllable.english or syllable.surface for phrase in phrases for syllable in phrase.syllables
    ]
    grid = textgrid.Textgrid(0, seconds)
    for name, starts, ends, labels in (
        ("syllables", edges[begins, 0], edges[np.roll(begins, -1), 1], syllables),
        ("phones", edges[:, 0], edges[:, 1], phones),
    ):
        entries = list(zip(starts.round(6).tolist(), ends.round(6).tolist(), labels, strict=True))
        grid.addTier(textgrid.IntervalTier(name, entries, 0, seconds), reportingMode="silence")
    with tempfile.TemporaryDirectory() as folder, replacing(str(path)) as file:
        draft = Path(folder, "draft.TextGrid")
        grid.save(str(draft), "long_textgrid", includeBlankSpaces=True)
        file.write(draft.read_bytes())
