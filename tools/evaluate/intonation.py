"""How closely pitch follows another speaker's reading of the same text."""

import librosa
import numpy as np
import parselmouth

from tools.evaluate.sounds import RATE, Samples

HOP = 160


def _analyse(samples: Samples) -> tuple[Samples, Samples]:
    """Normalised MFCC, and semitones (NaN where unvoiced)."""
    samples, _ = librosa.effects.trim(
        samples.astype(float), top_db=35, frame_length=512, hop_length=HOP
    )
    mfcc = librosa.feature.mfcc(y=samples, sr=RATE, n_mfcc=13, n_fft=512, hop_length=HOP, n_mels=26)
    track = parselmouth.Sound(samples, RATE).to_pitch(0.01, 70, 520)
    hertz = np.array([track.get_value_at_time(i * HOP / RATE) for i in range(mfcc.shape[1])])
    semitones = 12 * np.log2(hertz / np.nanmedian(hertz))
    semitones[np.abs(semitones) > 10] = np.nan  # octave errors
    return (mfcc - mfcc.mean(1, keepdims=True)) / mfcc.std(1, keepdims=True), semitones


def agreement(reference: Samples, other: Samples) -> float:
    """The contours' correlation after time alignment, with level and declination removed."""
    (our_spectra, ours), (their_spectra, theirs) = _analyse(reference), _analyse(other)
    _, path = librosa.sequence.dtw(our_spectra, their_spectra)
    pairs = np.column_stack([ours[path[:, 0]], theirs[path[:, 1]]])
    voiced = np.isfinite(pairs).all(1)
    if voiced.sum() < 10:
        return 0.0
    line = np.vander(path[voiced, 0], 2)
    rest = pairs[voiced] - line @ np.linalg.lstsq(line, pairs[voiced], rcond=None)[0]
    return float(np.corrcoef(rest.T)[0, 1])


def pitch_range(samples: Samples) -> float:
    """The standard deviation of its pitch, in semitones."""
    return float(np.nanstd(_analyse(samples)[1]))
