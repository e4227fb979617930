import numpy as np
import pytest
import soundfile
from scipy import signal
from support import SENTENCE, samples_of

from shengyun import Voice
from shengyun.core.phonology.phones import FRICATIVE, VOWEL
from shengyun.runtime.packs.pack import open_pack
from shengyun_builder.analysis.load import PAD
from shengyun_builder.analysis.store import fetch
from shengyun_builder.cli import main
from shengyun_builder.common.context_rows import SORTS, phones_of
from shengyun_builder.pack.cleaning import Room, clean, measure_room
from shengyun_builder.recognize.conditions import frame_levels

LEAD = 4000


def decibels(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)))


@pytest.fixture(scope="module")
def recordings(material):
    """Each has room for a background before and after."""
    return [
        (np.pad(fetch(each.utterance.analysis, "samples")[0], LEAD) * 1.0, each.bounds + LEAD)
        for each in material.corpus[:20]
    ]


def test_clean_recordings_are_left_alone(material):
    assert material.room is None


@pytest.mark.parametrize("below", [20, 35])
def test_noise_is_reduced_and_speech_is_kept(recordings, below):
    chance, size = np.random.default_rng(below), 3000 * 10 ** (-below / 20)
    noisy = [(dry + chance.normal(0, size, len(dry)), bounds) for dry, bounds in recordings]
    cleaned = clean(noisy[0][0], measure_room(noisy))
    assert decibels(cleaned[:LEAD]) < decibels(noisy[0][0][:LEAD]) - 11
    assert decibels(cleaned - recordings[0][0]) < decibels(recordings[0][0]) - 15


def test_echo_is_reduced(recordings):
    echo = np.random.default_rng(0).normal(size=8000) * np.exp(-np.arange(8000) / 930)
    response = np.concatenate([[1], np.zeros(60), 0.4 * echo / np.linalg.norm(echo)])
    wet = [(signal.fftconvolve(dry, response)[: len(dry)], bounds) for dry, bounds in recordings]
    room, falls = measure_room(wet), []
    for samples, bounds in wet:
        cleaned, tail = clean(samples, room), slice(bounds[-1, 1] + 800, bounds[-1, 1] + 2400)
        falls.append(decibels(samples[tail]) - decibels(cleaned[tail]))
        assert decibels(cleaned) > decibels(samples) - 2
    assert np.median(falls) > 6


def test_speech_that_is_cut_tight_is_not_taken_for_noise(recordings):
    tight = [
        (np.pad(samples[bounds[0, 0] : bounds[3, 1]], PAD), bounds[:4] - bounds[0, 0] + PAD)
        for samples, bounds in recordings
    ]
    room = measure_room(tight)
    assert room is None or not room.noise.any()


def test_a_build_cleans_and_borrows_unless_it_is_told_not_to(corpus, cache, tmp_path, capsys):
    chance, rows = np.random.default_rng(0), (corpus / "metadata.tsv").read_text("utf-8")
    (tmp_path / "metadata.tsv").write_text("\n".join(rows.splitlines()[:21]), "utf-8")
    for number in range(20):
        dry = np.pad(soundfile.read(corpus / f"{number}.wav")[0], LEAD)
        noise = chance.normal(0, dry.std() / 15, len(dry))
        soundfile.write(tmp_path / f"{number}.wav", 0.8 * (dry + noise), 16000)
    floors, pack = [], str(tmp_path / "a.voice")
    for flags in ([], ["--no-clean", "--no-borrow"]):
        assert main(["build", str(tmp_path), "-o", pack, "--cache", str(cache), *flags]) == 0
        told, credit = capsys.readouterr().out, open_pack(pack).about["credit"]
        assert ("noise and echo were reduced" in told) == (not flags)
        accounts = told, credit, (tmp_path / "a.voice.html").read_text("utf-8")
        assert all(("borrowed" in account) == (not flags) for account in accounts)
        spoken = samples_of(Voice.load(pack).synthesize(SENTENCE.replace("，", "")))
        floors.append(np.percentile(frame_levels(spoken[:-2000].astype(np.float32)), 5))
    assert floors[0] < floors[1] - 5


def test_a_voiceless_consonant_loses_the_hum_of_the_vowel_before(material):
    aligned, silent = material.corpus[0], Room(np.zeros(257), np.zeros(257))
    phones = phones_of(aligned.utterance.phrases)
    hum = 1000 * np.sin(np.arange(aligned.bounds[-1, 1] + PAD) * 2 * np.pi * 200 / 16000)
    cleaned, falls = clean(hum, silent, aligned), {}
    for sort in (FRICATIVE, VOWEL):
        middle = max(aligned.bounds[SORTS[phones] == sort], key=np.ptp).sum() // 2
        falls[sort] = decibels(hum[middle:][:160]) - decibels(cleaned[middle:][:160])
    assert falls[FRICATIVE] > 7 and abs(falls[VOWEL]) < 0.5
