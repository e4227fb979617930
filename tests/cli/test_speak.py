import io
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
import soundfile
from support import ROOT, SENTENCE, SPEAK, speak

from shengyun.cli.arguments import parse_arguments
from shengyun.cli.options import read_arguments
from shengyun.runtime.packs.locate import find_voice

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def pcm_of(wav):
    return soundfile.read(io.BytesIO(wav), dtype="int16")[0].tobytes()


def test_every_way_in_and_out_gives_the_same_speech(voice, tmp_path):
    expected = voice.synthesize(SENTENCE).pcm
    (tmp_path / "gbk.txt").write_bytes(SENTENCE.encode("gbk") + b"\r\n")
    assert speak(SENTENCE, "-o", tmp_path / "a.wav").returncode == 0
    assert pcm_of((tmp_path / "a.wav").read_bytes()) == expected
    assert pcm_of(speak("--stdout", "-f", tmp_path / "gbk.txt").stdout) == expected
    assert pcm_of(speak("--stdout", stdin=SENTENCE.encode()).stdout) == expected


def test_show_gives_a_line_for_each_line():
    text = "还要再等2天\n\n你好，哪儿\n".encode()
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    shown = speak("--show", "text", stdin=text, env=ascii_locale).stdout.decode()
    assert shown == "还要再等两天\n\n你好，哪儿\n"
    assert speak("--show", "pinyin", stdin=text).stdout.split(b"\n")[1:] == [
        b"",
        b"ni2 hao3 nar3",
        b"",
    ]
    lines = [json.loads(line) for line in speak("--show", "json", stdin=text).stdout.splitlines()]
    assert lines[1] == {"text": "", "syllables": []}
    first = {"start": 0, "end": 1, "pinyin": "ni3", "surface": "ni2", "break": 0}
    assert lines[2]["syllables"][0] == first
    units = speak("--show", "units", "你好").stdout.decode().splitlines()
    assert [line.split("\t")[1] for line in units] == ["phone", "n", "i", "h", "ao"]


def test_show_phones_prints_what_the_chosen_voice_says():
    text = "打开template和F\n\n你好".encode()
    shown = speak("--show", "phones", "-v", "male", stdin=text).stdout.decode()
    assert shown == "da3 kai1 {T EH1 M P L AH0 T} he2 {EH1 F}\n\nni2 hao3\n"
    old = speak("--show", "phones", "-v", ROOT / "tests/voice/version1.voice", stdin=text)
    assert old.stdout == speak("--show", "pinyin", stdin=text).stdout


@pytest.mark.parametrize(
    "text",
    ["<speak>\n你好。\n再见</speak>", "<speak/>\n<speak>你好</speak>\n<speak>再见</speak>"],
)
def test_show_keeps_the_lines_of_ssml(text):
    assert (
        speak("--ssml", "--show", "pinyin", stdin=text.encode()).stdout
        == b"\nni2 hao3\nzai4 jian4\n"
    )


def test_a_lexicon_and_the_text_may_differ_in_encoding(tmp_path):
    (tmp_path / "mine.txt").write_text("朝阳 zhao1 yang2\n", "utf-8")
    options = ["--lexicon", tmp_path / "mine.txt", "--encoding", "gbk", "--show", "pinyin"]
    assert speak(*options, stdin="朝阳".encode("gbk")).stdout == b"zhao1 yang2\n"


def test_an_argument_is_read_in_the_encoding_that_is_given():
    ambiguous = "一模".encode("gbk")
    words = ["--show", "text", "--encoding", "gbk", ambiguous.decode()]
    assert speak(*words).stdout.decode() == "一模\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["", "-o", "a.wav"], "empty"),
        (["-o", "a.wav"], "nothing to speak"),
        (["。", "-o", "a.wav"], "nothing to speak"),
        (["-f", "missing.txt", "-o", "a.wav"], "missing.txt"),
        (["好", "-o", "missing/a.wav"], "cannot write missing/a.wav"),
        (["好", "-o", "."], "cannot write"),
        (["好", "-o", "/dev/full"], "No space"),
        (["好", "-o", "a.doc"], "must end in"),
        (["好", "-o", "a.mp3", "-r", "9000"], "no rate of 9000"),
        (["好", "-o", "a.wav", "--subtitles", "a.wav"], "same file"),
        (["好", "-o", "a.wav", "-v", "cut.voice"], "truncated"),
        (["好", "-o", "a.wav", "-v", "old.wav"], "not a voice pack"),
        (["好", "-o", "-", "--subtitles", "-"], "same file"),
        (["好", "-o", "/dev/fd/77"], "cannot write"),
        (["好", "-o", "a.wav", "--encoding", "morse"], "unknown encoding"),
        (["好", "-o", "a.wav", "-s", "9"], "speed must be"),
        (["好", "-o", "a.wav", "-s", "fast"], "invalid float"),
        (["<speak>好", "--ssml", "-o", "old.wav"], "line 1"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(tmp_path, words, cause):
    (tmp_path / "cut.voice").write_bytes(Path(find_voice(None)).read_bytes()[:5000])
    (tmp_path / "old.wav").write_bytes(b"precious")
    done = speak(*words, cwd=tmp_path)
    assert done.returncode != 0
    (line,) = done.stderr.decode().splitlines()
    assert cause in line
    assert sorted(os.listdir(tmp_path)) == ["cut.voice", "old.wav"]
    assert (tmp_path / "old.wav").read_bytes() == b"precious"


def test_unspeakable_text_is_reported_and_the_rest_spoken(voice):
    done = speak("--stdout", "你好안녕")
    assert done.stderr.decode() == "speak: cannot speak '안녕' at character 3\n"
    assert pcm_of(done.stdout) == voice.synthesize("你好").pcm


def test_subtitles(voice, tmp_path):
    text = "一共12元。Thank you！"
    speak(text, "-o", tmp_path / "a.wav", "--subtitles", tmp_path / "a.srt")
    cues = [
        cue.split("\n") for cue in (tmp_path / "a.srt").read_text("utf-8").strip().split("\n\n")
    ]
    assert [(cue[0], cue[2]) for cue in cues] == [("1", "一共12元。"), ("2", "Thank you！")]
    end = float(cues[1][1].split(" --> 00:00:")[1].replace(",", "."))
    assert end == pytest.approx(voice.synthesize(text).words[-1].end_time, abs=0.001)


def test_subtitles_have_the_form_that_their_suffix_names(tmp_path):
    def written(name):
        speak("好，a<b", "-o", tmp_path / "a.wav", "--subtitles", tmp_path / name)
        return (tmp_path / name).read_text("utf-8")

    timing = r"00:00:0\d\.\d{3} --> 00:00:0\d\.\d{3}"
    assert re.fullmatch(rf"WEBVTT\n\n{timing}\n好，\n\n{timing}\na&lt;b\n\n", written("a.vtt"))
    assert re.fullmatch(r"\[00:00\.00\]好，\n\[00:00\.\d\d\]a＜b\n", written("a.LRC"))
    refused = speak("好", "-o", tmp_path / "b.wav", "--subtitles", tmp_path / "b.ass")
    assert b".srt, .vtt or .lrc" in refused.stderr and not list(tmp_path.glob("b.*"))


@pytest.mark.parametrize(
    ("words", "cues"),
    [
        (["他说：“**好**！”\n- 看[《家》](http://a.cn)吧……"], "他说：|“好！”|看《家》吧……"),
        (['He said, "a well-known fact."'], 'He said,|"a well-known fact."'),
        (["京A12345，请拨13800138000。"], "京A|12345，|请拨138|0013|8000。"),
        (["--ssml", '<s>好<mark name="a"/>，</s><sub alias="一">1</sub>！'], "好，|1！"),
    ],
)
def test_cues_keep_punctuation_and_lose_markup(tmp_path, words, cues):
    for done in (
        speak("-o", tmp_path / "a.wav", "--subtitles", "-", *words),
        speak("-o", tmp_path / "a.wav", "--subtitles", "-", *words[:-1], stdin=words[-1].encode()),
    ):
        assert done.stdout.decode().split("\n")[2::4] == cues.split("|")


def test_a_piped_line_is_spoken_at_once_and_ctrl_c_is_quiet(voice):
    expected = voice.synthesize("你好").pcm
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen([*SPEAK, "--stdout"], preexec_fn=restore, **PIPES) as process:
        process.stdin.write("你好\n".encode())
        process.stdin.flush()
        assert process.stdout.read(44 + len(expected))[44:] == expected
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([*SPEAK, "--stdout", SENTENCE * 50], **PIPES) as process:
        process.stdout.read(100)
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


def test_progress_is_shown_on_a_terminal(tmp_path):
    ours, theirs = os.openpty()
    subprocess.run([*SPEAK, SENTENCE * 60, "-o", tmp_path / "a.wav"], stderr=theirs, check=True)
    assert b"%\r" in os.read(ours, 1000)


def test_a_file_is_unwrapped_and_a_pipe_is_not(tmp_path):
    text = "我今天下午要去一趟银\n行办理业务，然后去超\n市。\n".encode()
    (tmp_path / "wrapped.txt").write_bytes(text)
    from_file = speak("--show", "pinyin", "-f", tmp_path / "wrapped.txt").stdout.splitlines()
    assert [len(line.split()) for line in from_file] == [10, 9, 1]
    assert from_file[1].startswith(b"hang2")
    piped = speak("--show", "json", stdin=text).stdout.splitlines()
    assert json.loads(piped[0])["syllables"][-1]["break"] == 3


@pytest.mark.parametrize(
    ("name", "text", "option", "shown"),
    [
        ("a.md", "好[1]\n```\nx\n```", [], "好"),
        ("a.MD", "好[1]", ["--markup", "none"], "好[一]"),
        ("a.txt", "好[1]", [], "好[一]"),
        ("a.htm", "银\n行<sup>2</sup>", [], "银行"),
        ("a.lrc", "[03:15]好", [], "好"),
    ],
)
def test_a_suffix_or_an_option_states_the_format(tmp_path, name, text, option, shown):
    (tmp_path / name).write_text(text, "utf-8")
    done = speak("--show", "text", "-f", tmp_path / name, *option)
    assert "".join(done.stdout.decode().split()) == shown
    assert (b"cannot speak '```" in done.stderr) == ("```" in text)


@pytest.mark.parametrize("lexicon_encoding", ["utf-8", "utf-16", "gbk"])
def test_a_lexicon_need_not_be_in_the_texts_encoding(tmp_path, lexicon_encoding):
    (tmp_path / "own").write_text("仇\tqiu2", lexicon_encoding)
    options = ["--show=pinyin", "--lexicon", tmp_path / "own", "--encoding", "gbk"]
    assert speak(*options, stdin="仇".encode("gbk")).stdout == b"qiu2\n"


def test_a_pipe_in_another_encoding_is_told_to_name_it():
    done = speak("--show", "text", stdin="欢迎光临".encode("gbk"))
    assert (done.returncode, done.stdout) == (1, b"") and b"--encoding" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "[ti:歌]\n\n[00:05]你好\n",
        "1\n00:00:01,000 --> 00:00:02,000\n你好\n",
        "<html><script>\ngo()</script>\n<p>你好</p>\n",
    ],
)
def test_piped_subtitles_and_pages_give_only_their_words(text):
    assert speak("--show", "text", stdin=text.encode()).stdout.decode() == "\n\n你好\n"


@pytest.mark.parametrize("words", [[], [""], ["你好"], ["你好", "a -o b", "1.5"]])
def test_text_alone_gets_the_defaults_of_the_parser(words):
    assert vars(read_arguments(words)) == vars(parse_arguments(words))
