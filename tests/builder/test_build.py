import shutil

import numpy as np
import pytest
import soundfile
import soxr
from support import SENTENCE, SHARED, samples_of

from shengyun import Voice
from shengyun.core.phonology.phones import FIRST_ENGLISH, syllables
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.analysis.load import PAD
from shengyun_builder.bridge.columns import SYLLABLE
from shengyun_builder.cli import main
from shengyun_builder.common import jobs
from shengyun_builder.common.context_rows import context_rows
from shengyun_builder.corpus import open_corpus
from shengyun_builder.errors import BuildError
from shengyun_builder.options import Options
from shengyun_builder.pipeline import build
from shengyun_builder.text.script import script_text
from shengyun_builder.units.material import gather_material


def says_anything(voice):
    audio = voice.synthesize("，".join(f"[[{body}2 {body}4]]" for body in sorted(syllables())))
    samples = samples_of(audio)
    spans = [
        samples[int(word.start_time * 16000) : int(word.end_time * 16000)] for word in audio.words
    ]
    return len(spans) >= len(syllables()) and min(span.std() for span in spans) > 200


@pytest.mark.parametrize(
    "choice",
    [
        {},
        pytest.param(
            {"pruning": "isodata", "features": "fbank", "durations": "raw"}, marks=pytest.mark.slow
        ),
        {"pruning": "three-level", "relax": "context", "chunks": False},
        pytest.param({"pruning": "isodata", "codec": "opus"}, marks=pytest.mark.slow),
    ],
    ids=lambda choice: "-".join(map(str, choice.values())),
)
def test_each_method_meets_the_limit_repeatably_and_keeps_every_phone(material, cache, choice):
    options = Options(max_size=600_000, **choice)
    built = build(material, options, cache)
    assert 450_000 < len(built.pack) <= 600_000
    phones = material.units["context"][:, 0]
    assert set(phones[built.kept]) == set(phones[phones < FIRST_ENGLISH])
    assert says_anything(Voice(Pack(memoryview(bytearray(built.pack)))))
    assert build(material, options, cache).pack == built.pack


@pytest.mark.slow
def test_english_units_are_used_when_there_are_enough(voice, corpus, cache, material, tmp_path):
    folder, lines = shutil.copytree(corpus, tmp_path / "corpus"), script_text("english.txt")[:70]
    rows = [f"\nen{number}.wav\t{line}\t" for number, line in enumerate(lines)]
    for number, line in enumerate(lines):
        voice.synthesize(line).save(folder / f"en{number}.wav")
    with open(folder / "metadata.tsv", "a", encoding="utf-8") as table:
        table.writelines(rows)
    bilingual = gather_material(open_corpus(folder), cache)
    assert bilingual.skipped == []
    aligned = next(a for a in bilingual.corpus if a.utterance.name == "en0.wav")
    firsts = np.diff(context_rows(aligned.utterance.phrases[0])[:, SYLLABLE], prepend=255) != 0
    starts = [word.start_time for word in voice.synthesize(lines[0]).words]
    assert np.abs((aligned.bounds[firsts, 0] - PAD) / 16000 - starts).mean() < 0.03

    options = Options(max_size=1_200_000, pruning="isodata")
    for given, languages in ((bilingual, ("zh", "en")), (material, ("zh",))):
        built = Voice(Pack(memoryview(bytearray(build(given, options, cache).pack))))
        assert built.languages == languages
        assert samples_of(built.synthesize("Open the settings menu.")).std() > 1000


def test_a_limit_that_cannot_be_met(material, cache):
    with pytest.raises(BuildError, match="raise --max-size"):
        build(material, Options(max_size=50_000), cache)


@pytest.mark.slow
def test_the_commands(corpus, cache, material, tmp_path, capsys, monkeypatch):
    pack, grids = tmp_path / "a.voice", tmp_path / "grids"
    common = [str(corpus), "--max-size", "600kB", "--name", "<b>小明", "--licence", "CC0"]
    assert main(["build", *common, "-o", str(pack), "--cache", str(cache)]) == 0
    assert (Voice.load(pack).name, Voice.load(pack).licence) == ("<b>小明", "CC0")
    report = (tmp_path / "a.voice.html").read_text("utf-8")
    assert "&lt;b&gt;小明" in report
    assert "<b>" not in report
    assert report.count('src="') == report.count('src="data:') >= 8

    # With nothing cached, and in processes, the bytes are the same.
    monkeypatch.setattr(jobs, "MIN_FOR_PROCESSES", 60)
    assert (
        main(["build", *common, "-o", str(tmp_path / "b"), "--cache", str(tmp_path / "new")]) == 0
    )
    assert (tmp_path / "b").read_bytes() == pack.read_bytes()

    capsys.readouterr()
    assert main(["inspect", str(pack)]) == 0
    assert f"{pack.stat().st_size:,} bytes" in capsys.readouterr().out

    aligning = ["align", str(corpus), "-o", str(grids), "--cache", str(cache)]
    assert main(aligning) == 0
    (grids / "0.TextGrid").write_text("being corrected")
    assert main(aligning) == 0
    again = gather_material(open_corpus(corpus, textgrids=grids), cache)
    assert [name for name, _ in again.ignored_textgrids] == ["0.wav"]
    for ours, theirs in zip(again.corpus, material.corpus, strict=True):
        assert np.array_equal(ours.bounds[1:-1], theirs.bounds[1:-1])


def test_bad_recordings_are_named_and_odd_ones_used(corpus, cache, tmp_path):
    folder = shutil.copytree(corpus, tmp_path / "corpus")
    speech = [soundfile.read(folder / f"{number}.wav")[0] for number in range(8)]
    (folder / "0.wav").write_bytes(b"not audio")
    soundfile.write(folder / "1.wav", 0 * speech[1], 16000)
    soundfile.write(folder / "2.wav", 0.5 * (30 * speech[2]).clip(-1, 1), 16000)
    soundfile.write(folder / "3.wav", speech[7][::-1], 16000)
    quiet = soxr.resample(speech[4], 16000, 44100) / 30
    soundfile.write(folder / "4.wav", np.column_stack([quiet, -quiet]), 44100, "PCM_24")
    for number, suffix in ((5, "mp3"), (6, "ogg")):
        (folder / f"{number}.wav").unlink()
        soundfile.write(folder / f"{number}.{suffix}", speech[number], 16000)
    causes = {
        name: cause.split(":")[0]
        for name, cause in gather_material(open_corpus(folder), cache).skipped
    }
    assert causes == {
        "0.wav": "unreadable",
        "1.wav": "silent",
        "2.wav": "clipped",
        "3.wav": "does not match its text",
    }


def test_one_word_is_enough_for_a_voice_and_the_gaps_are_named(voice, tmp_path, cache, capsys):
    voice.synthesize("你好").save(tmp_path / "你好.wav")
    assert (
        main(["build", str(tmp_path), "-o", str(tmp_path / "a.voice"), "--cache", str(cache)]) == 0
    )
    assert "m (said as n)" in capsys.readouterr().out
    assert Voice.load(tmp_path / "a.voice").synthesize(SENTENCE).duration > 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["build", "nowhere", "-o", "a.voice"], "nowhere does not exist"),
        (["build", ".", "-o", "nowhere/a.voice"], "cannot write"),
        (["inspect", __file__], "not a voice pack"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    assert main(words) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(not (SHARED / "corpora").exists(), reason="needs the corpora in ../shared")
@pytest.mark.xdist_group("real_recordings")
@pytest.mark.parametrize("name", ["sentences", "words"])
def test_200_real_recordings_give_a_voice_under_1_mb(cache, name):
    whole = open_corpus(SHARED / "corpora" / name)
    assert len(whole.recordings) > 4000
    material = gather_material(whole._replace(recordings=whole.recordings[::20][:200]), cache)
    assert len(material.corpus) > 190
    built = build(material, Options(max_size=1_000_000), cache)
    assert len(built.pack) <= 1_000_000
    assert says_anything(Voice(Pack(memoryview(bytearray(built.pack)))))
