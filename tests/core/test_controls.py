"""Controls, syllables, readings and the stop, through the header and through Python."""

import random
from itertools import pairwise

import numpy as np
import pytest
from support import ROOT, SENTENCE, samples_of

from shengyun import (
    Language,
    Mark,
    OptionError,
    Paragraph,
    Pause,
    Pitch,
    Reading,
    SayAs,
    Speed,
    TextError,
    Voice,
    Volume,
)
from shengyun.core.api import controls, events, status
from shengyun.core.api.controls import Control
from shengyun.runtime import header
from shengyun.runtime.analysis.phrases import read
from tools.evaluate import fuzz
from tools.evaluate.streams import CoreError, RawStream

PAUSE, MARK = Control(controls.CONTROL_PAUSE, 0, 0.5), Control(controls.CONTROL_MARK, 7)
DIGITS, USUAL = Control(controls.CONTROL_SAY_AS, 1), Control(controls.CONTROL_SAY_AS, 0)
ENGLISH = Control(controls.CONTROL_LANGUAGE, controls.LANGUAGE_ENGLISH)
# What stands between two texts: in Python, in C and in SSML.
CASES = [
    ("请稍等", [Pause(0.5)], [PAUSE], '<break time="500ms"/>', "好了。"),
    ("138", [Pause(0.5)], [PAUSE], '<break time="500ms"/>', "0013"),
    ("有2", [Mark("m")], [MARK], '<mark name="m"/>', "个人"),
    ("3", [Mark("m")], [MARK], '<mark name="m"/>', ".5"),
    (
        "房号",
        [SayAs("1208", "digits")],
        [DIGITS, b"1208", USUAL],
        '<say-as interpret-as="digits">1208</say-as>',
        "到了",
    ),
    (
        "他姓",
        [Reading("仇", "qiu2")],
        [("仇".encode(), b"qiu2")],
        '<phoneme ph="qiu2">仇</phoneme>',
        "吗？",
    ),
    (
        "去",
        [Reading("那儿x", "nar4 - /K AE1 T/")],
        [("那儿x".encode(), b"nar4 - /K AE1 T/")],
        '<phoneme ph="nar4 - /K AE1 T/">那儿x</phoneme>',
        "吧",
    ),
    ("上一段", [Paragraph()], [Control(controls.CONTROL_PARAGRAPH)], "<p/>", "下一段"),
    ("英文是", [Language("en"), "205"], [ENGLISH, b"205"], '<lang xml:lang="en">205</lang>', ""),
    (
        "这是",
        [Speed(1.5), "快的"],
        [Control(controls.CONTROL_SPEED, 0, 1.5), "快的".encode()],
        '<prosody rate="150%">快的</prosody>',
        "",
    ),
    (
        "这是",
        [Pitch(3), "高的"],
        [Control(controls.CONTROL_PITCH, 0, 3), "高的".encode()],
        '<prosody pitch="+3st">高的</prosody>',
        "",
    ),
    (
        "这是",
        [Volume(0), "轻的"],
        [Control(controls.CONTROL_VOLUME, 0, 0), "轻的".encode()],
        '<prosody volume="silent">轻的</prosody>',
        "",
    ),
]


def said(found):
    return " ".join(each.text for each in found.syllables)


@pytest.mark.parametrize(("before", "in_python", "in_c", "in_ssml", "after"), CASES)
def test_a_control_is_the_same_in_python_c_and_ssml(
    voice, pack, before, in_python, in_c, in_ssml, after
):
    pcm = voice.synthesize(f"<speak>{before}{in_ssml}{after}</speak>", ssml=True).pcm
    assert voice.synthesize([before, *in_python, after]).pcm == pcm
    assert b"".join(c.pcm for c in voice.stream(iter([*before, *in_python, *after]))) == pcm
    assert RawStream(pack).say([before.encode(), *in_c, after.encode()]).pcm == pcm


def test_a_live_pause_after_a_sentence_is_as_long_as_asked(voice):
    pieces = ["你好。", Pause(0.8), "再见。"]
    for words in (
        voice.synthesize(pieces).words,
        [w for c in voice.stream(iter(pieces)) for w in c.words],
    ):
        assert words[1].start_time - words[0].end_time == pytest.approx(0.8, abs=0.01)


def test_what_comes_before_a_live_pause_does_not_wait_for_more(voice):
    def pieces():
        yield from ("请稍等", Pause(0.2))
        raise AssertionError("more text was asked for")

    assert said(next(voice.stream(pieces()))) == "qing3 shao1 deng3"


def test_a_mark_has_its_place_and_its_time(voice, pack):
    audio = voice.synthesize(["在", Reading("重庆", "chong2 qing4"), Mark("a"), "下车", Mark("b")])
    assert [(m.text, m.start, m.end) for m in audio.marks] == [("a", 3, 3), ("b", 5, 5)]
    assert [m.start_time for m in audio.marks] == [
        audio.syllables[3].start_time,
        audio.words[-1].end_time,
    ]
    assert "".join(word.text for word in audio.words) == "在重庆下车"
    found = (
        RawStream(pack).say(["在".encode(), ("重庆".encode(), b"chong2qing4"), MARK, b"a"]).events
    )
    assert [(e[1], e[5]) for e in found if e[0] == events.EVENT_MARK] == [(9, 7)]


def test_events_stay_in_the_order_of_time_if_offsets_go_backwards(pack):
    stream = RawStream(pack)
    stream.stream.set_offsets(100, 0)
    stream.stream.push_control(MARK)
    stream.stream.set_offsets(0, 0)
    times = [event[3] for event in stream.say(["好Ж好".encode()]).events]
    assert len(times) == 4 and times == sorted(times)


def test_a_language_holds_past_a_flush(pack):
    stream = RawStream(pack)
    stream.stream.set_output(events.OUTPUT_SYLLABLES)
    stream.say([ENGLISH, b"1"]).say([b"2"])
    assert [event[5] for event in stream.events] == ["W AH1 N", "T UW1"]


def test_syllables_have_their_readings_after_sandhi(voice):
    audio = voice.synthesize("你好，这儿买2个hello？")
    assert said(audio) == "ni2 hao3 zher4 mai2 liang3 ge4 HH AH0 L OW1"
    spans = [(0, 1), (1, 2), (3, 5), (5, 6), (6, 7), (7, 8), (8, 13), (8, 13)]
    assert [(each.start, each.end) for each in audio.syllables] == spans
    assert all(0.04 < each.end_time - each.start_time < 0.6 for each in audio.syllables)


@pytest.mark.parametrize("seed", range(20))
def test_syllables_fill_their_words_and_are_the_readings(voice, seed):
    text = fuzz.odd_text(random.Random(seed))[:60] + "，open the door"
    audio, readings = voice.synthesize(text, speed=2), voice.readings(text)
    assert [each[:3] for each in audio.syllables] == list(readings.syllables)
    assert audio.skipped == readings.skipped
    assert all(a.end_time <= b.start_time for a, b in pairwise(audio.syllables))
    assert {w.start_time for w in audio.words} <= {s.start_time for s in audio.syllables}
    assert {w.end_time for w in audio.words} <= {s.end_time for s in audio.syllables}
    analysed = [s for phrase in read(text) for s in phrase.syllables]
    names = [s.surface if s.english is None else s.english.replace(" . ", " ") for s in analysed]
    assert said(readings).split() == " ".join(names).split()


def test_a_voice_without_english_gives_the_syllables_that_it_says():
    voice = Voice.load(ROOT / "tests/voice/version1.voice")
    assert all(each.text[0].islower() for each in voice.readings("hello").syllables)


@pytest.mark.parametrize("seed", range(10))
def test_any_mix_of_controls_loses_no_text_and_no_mark(voice, seed):
    chance = random.Random(seed)
    choices = [
        Pause(0.01),
        Speed(2),
        Pitch(-1),
        Volume(2),
        Paragraph(),
        Language("en"),
        Language(None),
    ]
    choices += [
        "好",
        "7",
        "a",
        "3.5",
        "1" * 250,
        Reading("长", "zhang3"),
        SayAs("12", "digits"),
        Mark(""),
    ]
    pieces = [
        Mark(str(n)) if p == Mark("") else p for n, p in enumerate(chance.choices(choices, k=60))
    ]
    pieces += [Mark(f"last {n}") for n in range(200)]
    text = "".join(p if isinstance(p, str) else getattr(p, "text", "") for p in pieces)
    chunks = list(voice.stream(iter(pieces) if seed % 2 else pieces, speed=6))
    heard = {at for chunk in chunks for s in chunk.syllables for at in range(s.start, s.end)}
    assert heard >= {at for at, char in enumerate(text) if char.isalnum()}
    assert [m.text for c in chunks for m in c.marks] == [
        p.name for p in pieces if isinstance(p, Mark)
    ]


def test_a_long_reading_is_said_whole(voice):
    reading = " - ".join(["nar3 hao3", "/HH AH0 L OW1/"] * 20)
    assert len(voice.readings([Reading("好" * 90, reading)]).syllables) == 80


@pytest.mark.parametrize(
    "make",
    [
        *(lambda: Pause(-1), lambda: Pause("1"), lambda: Pause(float("nan")), lambda: Speed(0)),
        *(lambda: Pitch(99), lambda: Volume(5), lambda: Language("fr"), lambda: SayAs("1", "x")),
    ],
)
def test_a_control_out_of_range_is_refused_when_it_is_made(make):
    with pytest.raises(OptionError):
        make()


def test_other_bad_pieces_are_refused(voice, pack):
    for make in (
        *(lambda: Mark(1), lambda: Reading("好", "xyz"), lambda: voice.synthesize(["好", 1])),
        lambda: voice.synthesize(["<speak>", Pause(1), "</speak>"], ssml=True),
    ):
        with pytest.raises(TextError):
            make()
    for pieces, problem in [
        ([(b"a", b"xyz")], status.BAD_READING),
        ([(b"a" * 33, b"a1")], status.BAD_READING),
        ([(b"a", b"a1 " * 51)], status.BAD_READING),
        ([(b"\xff", b"a1")], status.BAD_TEXT),
        ([b"\xe5", PAUSE], status.BAD_TEXT),
    ]:
        with pytest.raises(CoreError, match=str(problem)):
            RawStream(pack).say(pieces)


def test_a_stop_fades_out_and_leaves_the_stream_ready(voice, pack):
    whole, stream = voice.synthesize(SENTENCE), RawStream(pack)
    samples = samples_of(whole)
    for cut in random.Random(0).sample(range(1, 14000), 50):
        stream.stream.set_output(events.OUTPUT_SOUND)
        stream.stream.push(bytearray(SENTENCE.encode()))
        stream.stream.flush()
        assert stream.stream.pull(header.Samples(cut)) == cut
        room = header.Samples(500)
        assert stream.stream.stop(room) == 80
        fade = np.frombuffer(room.pcm, np.int16)[:80]
        assert fade[-1] == 0 and abs(fade[0] - samples[cut]) <= 20
        # No step is larger than the speech's own.
        assert (
            np.abs(np.diff(fade)).max() <= np.abs(np.diff(samples[cut : cut + 80])).max() * 1.1 + 2
        )
        assert np.abs(samples_of(whole.fade_out(cut / 16000)) - fade).max() <= 1
    assert stream.say([SENTENCE.encode()]).pcm == whole.pcm
