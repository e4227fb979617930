"""Recordings are checked against their text, matched to it, and split, all by their sound."""

import shutil
import tracemalloc

import numpy as np
import pytest
import soundfile
from scipy import signal
from support import SHARED, samples_of

from shengyun import Voice
from shengyun_builder.align.textgrid import write_textgrid
from shengyun_builder.cli import main
from shengyun_builder.corpus import open_corpus
from shengyun_builder.errors import BuildError
from shengyun_builder.recognize.pauses import pieces
from shengyun_builder.recognize.place import place
from shengyun_builder.text.script import best_lines, natural_sentences, reading_lines
from shengyun_builder.units.material import gather_material

LINES = list(best_lines(4))[:24]


@pytest.fixture(scope="module")
def takes(corpus):
    return [soundfile.read(corpus / f"{number}.wav")[0] for number in range(len(LINES))]


def write_corpus(folder, takes, texts):
    for number, take in enumerate(takes):
        soundfile.write(folder / f"{number:02}.wav", take, 16000)
    rows = (f"{number:02}.wav\t{text}\n" for number, text in enumerate(texts))
    (folder / "table.tsv").write_text("".join(rows), "utf-8")
    return open_corpus(folder)


def texts_of(material):
    return [aligned.utterance.recording.text for aligned in material.corpus]


def letters(texts):
    return "".join(filter(str.isalnum, "".join(texts)))


def test_a_missed_line_is_repaired_and_called_shifted(takes, tmp_path, cache):
    texts = [line.text for line in LINES]
    material = gather_material(write_corpus(tmp_path, takes[:7] + takes[8:], texts), cache)
    assert texts_of(material) == texts[:7] + texts[8:]
    (warning,) = material.warnings
    assert warning.startswith("07.wav, 08.wav, 09.wav and 13 more: shifted")


def test_another_table_is_refused(takes, tmp_path, cache):
    with pytest.raises(BuildError, match="24 of 24 recordings do not match their text"):
        gather_material(write_corpus(tmp_path, takes, natural_sentences()[100:124]), cache)


@pytest.mark.skipif(not (SHARED / "eval/human").exists(), reason="needs ../shared")
def test_a_human_that_the_model_never_heard(tmp_path, cache):
    rows = [row.split("\t") for row in (SHARED / "eval/human.tsv").read_text("utf-8").splitlines()]
    takes = [soundfile.read(next((SHARED / "eval/human").glob(f"{name}.*")))[0] for name, _ in rows]
    texts = [text for _, text in rows[:41]]
    material = gather_material(write_corpus(tmp_path, takes[:10] + takes[11:41], texts), cache)
    assert all(
        a.utterance.recording.text == texts[n + (n >= 10)]
        for a in material.corpus
        if (n := int(a.utterance.name[:2]))
    )
    assert len(material.corpus) >= 38


@pytest.mark.parametrize("table", ["metadata.tsv", "script.txt", None])
def test_a_phones_own_names_are_matched_by_sound(takes, tmp_path, cache, capsys, table):
    order = [0, 1, 1, 5, 4, 9, 10, 11, 12, 13, 20]
    for number, line in enumerate(order, 1):
        soundfile.write(tmp_path / f"新录音 {number}.wav", takes[line], 16000)
    soundfile.write(tmp_path / "新录音 12.wav", takes[3][::-1], 16000)
    if table:
        shape = "{0:04}.wav\t{1}\t{2}" if table.endswith("tsv") else "{0}. {1}"
        rows = (shape.format(number, *line) for number, line in enumerate(LINES, 1))
        (tmp_path / table).write_text("\n".join(rows), "utf-8")
    found = place(open_corpus(tmp_path, by_sound=True), cache)
    assert [each.text for each in found.recordings] == [LINES[line].text for line in order]
    assert all(name.startswith("新录音 12.wav") for name, _ in found.skipped)
    assert main(["check", str(tmp_path)]) == 0
    assert "matched by sound" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["chapter.txt", "chapter.srt", "other name.txt"])
def test_a_long_take_is_split_despite_slips(takes, voice, tmp_path, cache, name):
    aside = samples_of(voice.synthesize("等一下，这句我刚才好像念得不太对")) / 32768
    order = [*range(9), 8, *range(9, 14), *range(16, 24)]
    said = [aside, *(takes[number] for number in order)]
    soundfile.write(
        tmp_path / "chapter.mp3", np.concatenate([np.pad(t, 4000) for t in said]), 16000
    )
    text = "".join(line.text for line in LINES)
    if name.endswith("srt"):
        cues = (
            f"{n}\n00:00:{n:02},000 --> 00:00:{n:02},900\n{LINES[n].text}\n\n" for n in range(24)
        )
        text = "".join(cues)
    (tmp_path / name).write_text(text, "utf-8")
    material = gather_material(open_corpus(tmp_path, by_sound=True), cache)
    assert letters(texts_of(material)) == letters(LINES[number].text for number in order)
    assert [cause for _, cause in material.skipped] == ["it says no part of the text"]
    assert material.skipped[0].name.startswith("chapter.mp3 at 0:00")


@pytest.mark.skipif(not (SHARED / "corpora").exists(), reason="needs ../shared")
def test_other_sentences_are_not_taken_for_lines_of_the_script(tmp_path, cache, capfd):
    for path in sorted((SHARED / "corpora/sentences/audio").iterdir())[:1200:30]:
        shutil.copy(path, tmp_path)
    with pytest.raises(BuildError, match="nor could any be matched"):
        place(open_corpus(tmp_path, by_sound=True), cache)
    assert capfd.readouterr().err == ""


def test_a_long_take_beside_another_books_text_is_refused(takes, tmp_path, cache):
    soundfile.write(tmp_path / "a.wav", np.concatenate([np.pad(t, 4000) for t in takes]), 16000)
    others = (line.text for line in reading_lines() if line not in LINES)
    (tmp_path / "a.txt").write_text("".join(others), "utf-8")
    with pytest.raises(BuildError, match="says no part of the text"):
        gather_material(open_corpus(tmp_path, by_sound=True), cache)


def test_a_longer_take_needs_no_more_memory(takes, tmp_path):
    peaks = []
    for repeats in (1, 8):
        with soundfile.SoundFile(tmp_path / "take.wav", "w", 16000, 1) as file:
            for take in takes * repeats:
                file.write(np.pad(take, 4000))
        tracemalloc.start()
        assert sum(1 for _ in pieces(tmp_path / "take.wav")) >= repeats * len(takes)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


def test_a_stale_or_strayed_textgrid_is_not_trusted(corpus, material, tmp_path, cache):
    folder = shutil.copytree(corpus, tmp_path / "corpus")
    for aligned, delay in zip(material.corpus[:3], (0.0, 0.03, 0.8), strict=True):
        utterance, moved = aligned.utterance, aligned.bounds + int(delay * 16000)
        samples = np.pad(soundfile.read(utterance.recording.audio)[0], (0, 16000))
        soundfile.write(folder / utterance.name, samples, 16000)
        path = (folder / utterance.name).with_suffix(".TextGrid")
        write_textgrid(path, utterance.phrases, moved, len(samples) + 3200)
    ((name, cause),) = gather_material(open_corpus(folder), cache).ignored_textgrids
    assert name == material.corpus[2].utterance.name
    assert "stale or of another take: it is 0.8 s off" in cause


def spoiled(kind, number, take, chance):
    if kind == "noisy":
        return take + chance.normal(0, take.std() / 10, len(take))
    if kind == "reverberation":
        echo = 0.03 * chance.normal(size=12000) * 10 ** (-3 * np.arange(12000) / 12000)
        return signal.fftconvolve(np.pad(take, 4000), np.append(1, echo)) / 3
    if kind == "narrow-band":
        return signal.resample_poly(signal.resample_poly(take, 1, 2), 2, 1)
    if kind == "several speakers" and number % 3 == 0:
        return samples_of(Voice.load("male").synthesize(LINES[number].text)) / 32768
    return take


@pytest.mark.parametrize(
    "kind", ["noisy", "reverberation", "narrow-band", "several speakers", None]
)
def test_poor_conditions_get_one_warning(takes, tmp_path, capsys, kind):
    chance = np.random.default_rng(0)
    changed = [spoiled(kind, number, take, chance) for number, take in enumerate(takes)]
    write_corpus(tmp_path, changed, [line.text for line in LINES])
    assert main(["check", str(tmp_path)]) == 0
    told = capsys.readouterr().err.splitlines()
    assert [kind in line for line in told] == [True] * bool(kind)
