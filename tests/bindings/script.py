"""A text with every kind of control. The C, Java and JavaScript tests each write it again."""

from shengyun import Language, Mark, Paragraph, Pause, Pitch, Reading, SayAs, Speed, Volume

SCRIPT = [
    *(
        "您好，",
        Reading("仇", "qiu2"),
        "先生",
        Pause(0.3),
        Mark("1"),
        "房号",
        SayAs("1208", "digits"),
    ),
    *(Paragraph(), Speed(1.5), "快", Pitch(3), "高", Volume(0.5), "轻，", Language("en"), "205"),
    *(Language(None), "，比分", SayAs("3:2", "score"), Mark("2")),
]


def report_on_script(voice):
    """Gives the lines that a binding must print: a hash of the samples, syllables and marks."""
    audio, hashed = voice.synthesize(SCRIPT), 0
    for sample in memoryview(audio.pcm).cast("H"):
        hashed = (hashed * 31 + sample) % 2**32
    syllables = [(s.text, s.start_time, s.end_time) for s in audio.syllables]
    return [
        str(hashed),
        "".join(f"{name}@{round(a * 16000)}-{round(b * 16000)};" for name, a, b in syllables),
        "".join(f"{m.text}:{m.start}@{round(m.start_time * 16000)};" for m in audio.marks),
    ]


def assert_fades(fade, unstopped):
    """The fade is the next 5 ms of loud speech, falling from its full level to nothing."""
    assert len(fade) == 80 and fade[-1] == 0 and abs(fade[0] - unstopped[0]) <= 20
    assert all(abs(quiet) <= abs(loud) for quiet, loud in zip(fade, unstopped[:80], strict=True))
    assert max(map(abs, fade)) > 300
