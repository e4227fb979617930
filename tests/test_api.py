import itertools
import multiprocessing
import pickle
import shutil
import threading
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, SENTENCE, samples_of

import shengyun
from shengyun import OptionError, OutputError, PackError, TextError, UserLexicon, Voice


def test_the_public_names():
    assert set(shengyun.__all__) == {
        *(
            "Voice",
            "Stream",
            "Audio",
            "Readings",
            "Pause",
            "Mark",
            "Speed",
            "Pitch",
            "Volume",
            "Reading",
            "SayAs",
            "Language",
            "Paragraph",
            "Timing",
            "Span",
            "UserLexicon",
        ),
        *("ShengyunError", "TextError", "PackError", "OptionError", "OutputError"),
    }


def test_streaming_gives_the_same_audio_a_phrase_at_a_time(voice):
    chunks = list(voice.stream(SENTENCE))
    assert len(chunks) == 2
    assert b"".join(chunk.pcm for chunk in chunks) == voice.synthesize(SENTENCE).pcm


def test_pieces_are_spoken_before_the_rest_arrives(voice):
    text, taken = "你好。一共是3.5元，谢谢。", []
    stream = voice.stream(taken.append(piece) or piece for piece in text)
    first = next(stream)
    assert "".join(taken) == "你好。"
    chunks, whole = [first, *stream], voice.synthesize(text)
    assert b"".join(chunk.pcm for chunk in chunks) == whole.pcm
    assert tuple(word for chunk in chunks for word in chunk.words) == whole.words


@pytest.mark.parametrize("rate", [8000, 44100])
def test_words_are_tied_to_the_input_and_to_the_sound(voice, rate):
    text = "价格是1280元。谢谢"
    audio = voice.synthesize(text, rate=rate)
    assert [word.text for word in audio.words] == [
        text[word.start : word.end] for word in audio.words
    ]
    assert "".join(word.text for word in audio.words) == "价格是1280元谢谢"
    samples = samples_of(audio)
    for word in audio.words:
        assert samples[int(word.start_time * rate) : int(word.end_time * rate)].std() > 500
    pause = samples[
        int(audio.words[-2].end_time * rate) + 100 : int(audio.words[-1].start_time * rate) - 300
    ]
    assert len(pause) > 0.3 * rate
    assert not pause.any()


def test_marks_and_breaks(voice):
    text = '<speak>你好<break time="1s"/><mark name="here"/>再见<mark name="end"/></speak>'
    audio = voice.synthesize(text, ssml=True)
    here, end = audio.marks
    assert (here.text, here.start, end.text) == ("here", text.index("<mark"), "end")
    assert here.start_time == pytest.approx(audio.words[-1].start_time, abs=0.02)
    assert here.start_time - audio.words[0].end_time == pytest.approx(1, abs=0.02)
    assert end.start_time == pytest.approx(audio.words[-1].end_time, abs=0.06)
    assert b"".join(chunk.pcm for chunk in voice.stream(iter(text), ssml=True)) == audio.pcm


@pytest.mark.parametrize("before", ["", "你好"])
def test_a_long_pause_is_streamed_in_pieces_and_keeps_its_length(voice, before):
    text = before + '<break time="9.5s"/>' * 500 + "再见"
    chunks = [(chunk.duration, chunk.words) for chunk in voice.stream(text, ssml=True, rate=8000)]
    assert max(duration for duration, _ in chunks) < 12
    short = voice.synthesize(before + '<break time="9.5s"/>再见', ssml=True, rate=8000)
    assert sum(duration for duration, _ in chunks) == pytest.approx(short.duration + 499 * 9.5)
    assert chunks[-1][1][0].start_time == pytest.approx(short.words[-1].start_time + 499 * 9.5)


def test_what_cannot_be_spoken_is_returned_not_printed(voice, capfd):
    assert voice.synthesize("你好안녕").skipped == (("안녕", 2, 4),)
    assert capfd.readouterr() == ("", "")


def test_a_lexicon_changes_the_reading(voice):
    own = voice.synthesize("朝阳", lexicon=UserLexicon({"朝阳": "zhāo yáng"}))
    assert own.pcm == voice.synthesize("[[zhao1 yang2]]").pcm
    assert own.pcm == voice.synthesize("朝阳", lexicon={"朝阳": "zhāo yáng"}).pcm
    assert own.pcm == next(voice.stream("朝阳", lexicon={"朝阳": "zhāo yáng"})).pcm


def test_arguments_of_the_wrong_type_are_named(voice):
    with pytest.raises(OptionError, match=r"UserLexicon\.load"):
        voice.stream("好", lexicon="mine.txt")
    with pytest.raises(TextError, match="must be strings"):
        voice.stream("好", lexicon={"好": ["hao3"]})
    with pytest.raises(PackError, match="not int"):
        Voice.load(1)
    with pytest.raises(PackError, match=r"Voice\.load"):
        Voice("default")


def test_a_voice_states_its_languages(voice, pack):
    assert voice.languages in (("zh",), ("zh", "en"))
    assert pack.about["languages"] == " ".join(voice.languages) == "zh en"


def test_a_voice_and_its_results_pass_between_processes(tmp_path, monkeypatch):
    shutil.copy(ROOT / "tests/voice/version1.voice", tmp_path / "mine.voice")
    monkeypatch.chdir(tmp_path)
    voice = Voice.load("mine.voice")
    monkeypatch.chdir(ROOT)
    say = partial(voice.synthesize, lexicon=UserLexicon({"朝阳": "zhao1 yang2"}))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        audio = pool.submit(say, "朝阳").result()
        assert isinstance(pool.submit(say, "好", speed=9).exception(), OptionError)
    assert (audio.pcm, audio.words) == (say("朝阳").pcm, say("朝阳").words)
    assert pickle.loads(pickle.dumps(voice)) is pickle.loads(pickle.dumps(voice))


def test_closing_takes_no_more_text(voice):
    taken = itertools.count()
    stream = voice.stream("你好。" for _ in taken)
    next(stream)
    stream.close()
    assert list(stream) == []
    assert next(taken) == 1


@pytest.mark.parametrize("text", ["你好。再见。", ["你好。", "再见。"]])
def test_a_dropped_stream_is_freed_without_the_collector(voice, text):
    stream = voice.stream(text)
    next(stream)
    alive = weakref.ref(stream)
    del stream
    assert alive() is None


def test_another_thread_may_close_a_waiting_stream(voice):
    waiting, closed = threading.Event(), threading.Event()

    def pieces():
        yield "还没说完"
        waiting.set()
        closed.wait()
        yield from itertools.repeat("好")

    stream = voice.stream(pieces())
    with ThreadPoolExecutor() as pool:
        heard = pool.submit(list, stream)
        waiting.wait()
        stream.close()
        closed.set()
        assert heard.result() == []


def test_eight_threads_give_the_same_audio(voice):
    texts = [f"第{number}位顾客，请到{number % 7}号窗口。" for number in range(200)]
    with ThreadPoolExecutor(8) as pool:
        shared = list(pool.map(lambda text: voice.synthesize(text).pcm, texts))
    assert shared == [voice.synthesize(text).pcm for text in texts]


@pytest.mark.parametrize(
    "setting",
    [
        {"speed": 0},
        {"speed": np.nan},
        {"pitch": 13},
        {"volume": -1},
        {"rate": 7999},
        {"rate": "x"},
        {"join": "x"},
    ],
)
def test_bad_settings_are_refused_at_the_call(voice, setting):
    with pytest.raises(OptionError, match=next(iter(setting))):
        voice.stream("你好", **setting)


def test_bad_text_is_refused_at_the_call(voice):
    with pytest.raises(TextError, match="limit is 100,000"):
        voice.synthesize("好" * 100_001)
    with pytest.raises(TextError, match="limit is 10,000,000"):
        voice.stream("好" * 10_000_001)
    with pytest.raises(TextError, match="not bytes"):
        voice.stream(b"abc")


@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "mp3"])
def test_saved_files_hold_the_speech(voice, tmp_path, suffix):
    audio = voice.synthesize(SENTENCE)
    audio.save(tmp_path / f"a.{suffix}")
    samples, rate = soundfile.read(tmp_path / f"a.{suffix}")
    assert (rate, len(samples)) == (16000, len(audio.pcm) // 2)
    assert np.corrcoef(samples, samples_of(audio))[0, 1] > 0.95
    with pytest.raises(OutputError, match="must end in"):
        audio.save(tmp_path / "a.txt")


@pytest.mark.parametrize("rate", [8000, 48000])
@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "mp3"])
def test_saved_empty_speech_opens(voice, tmp_path, suffix, rate):
    voice.synthesize("……", rate=rate).save(tmp_path / f"a.{suffix}")
    samples, found = soundfile.read(tmp_path / f"a.{suffix}", dtype="int16")
    assert (found, len(samples), samples.any()) == (
        rate,
        0 if suffix == "wav" else rate / 10,
        False,
    )


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.lists(
        st.text(max_size=4) | st.sampled_from([*"你好儿一不，。？12.:%aB \n", "[[ma1]]", "哪儿"])
    ).map("".join),
    st.floats(0.5, 3),
    st.floats(-12, 12),
)
def test_any_text_is_spoken_with_ordered_timings(voice, text, speed, pitch):
    audio = voice.synthesize(text, speed=speed, pitch=pitch)
    times = [time for word in audio.words for time in (word.start_time, word.end_time)]
    assert times == sorted(times)
    assert all(0 <= time <= audio.duration + 1e-3 for time in times)
    assert all(word.text == text[word.start : word.end] for word in audio.words)
