"""`voicebuilder distill`: the lines that it asks for, their review, and the voice that it makes."""

import re
import shlex
import subprocess
import sys
from collections import Counter
from functools import partial
from itertools import islice

import pytest
from support import SENTENCE, SPEAK, samples_of

from shengyun import Voice
from shengyun.core.phonology.phones import PHONE_ID
from shengyun.runtime.analysis.phrases import read
from shengyun_builder.cli import main
from shengyun_builder.corpus import open_corpus
from shengyun_builder.distill.lines import minutes_for, prompt_lines, script_lines
from shengyun_builder.distill.reading import Reader
from shengyun_builder.distill.review import MISREAD, SLURRED, WRONG_TONES
from shengyun_builder.distill.source import LineError, Sound, Source
from shengyun_builder.distill.weak_sounds import lines_for
from shengyun_builder.errors import BuildError
from shengyun_builder.record.folder import Folder
from shengyun_builder.text.script import reading_lines, seconds_for

LINES = list(islice(reading_lines(), 40, 50))
OPPOSITE_TONES = str.maketrans("1234", "3412")


class Model:
    """Reads with a voice, after first making the `mistakes` that are listed for a text."""

    def __init__(self, voice, mistakes=()):
        self.voice, self.mistakes, self.asked = voice, dict(mistakes), Counter()

    def say(self, text):
        mistake = self.mistakes.get(text, [])[self.asked[text] :][:1]
        self.asked[text] += 1
        if mistake == [LineError]:
            raise LineError("it is down")
        if mistake == [MISREAD]:
            text = text[: len(text) // 3]
        if mistake == [WRONG_TONES]:
            pinyin = " ".join(s.surface for phrase in read(text) for s in phrase.syllables)
            text = f"[[{pinyin.translate(OPPOSITE_TONES)}]]"
        audio = self.voice.synthesize(text, speed=1.7 if mistake == [SLURRED] else 1)
        return Sound(samples_of(audio) / 32768, audio.rate)

    def slowed(self, speed):
        return None


@pytest.mark.parametrize(
    ("own_speed", "refuses", "last_speed"), [(1, False, 1), (1.25, False, 0.8), (1.25, True, 1)]
)
def test_a_hurried_source_is_asked_to_slow_down(voice, tmp_path, own_speed, refuses, last_speed):
    speeds = []

    def request(text, speed=1):
        if refuses and speed != 1:
            raise BuildError("speed is not a field")
        speeds.append(speed)
        return voice.synthesize(text, speed=own_speed * speed).pcm

    source = Source(request, 16000, lambda speed: partial(request, speed=speed))
    Reader(source).read(Folder(tmp_path, LINES), "script")
    assert speeds[0] == 1 and speeds[-1] == pytest.approx(last_speed, abs=0.04)
    assert len(open_corpus(tmp_path).recordings) == len(LINES)


def test_a_faulty_line_is_asked_for_again_and_a_good_one_is_not(voice, tmp_path):
    faults = {LINES[5].text: [MISREAD], LINES[6].text: [SLURRED], LINES[7].text: [WRONG_TONES]}
    model = Model(voice, faults | {LINES[8].text: [MISREAD] * 9})
    (reader := Reader(model)).read(folder := Folder(tmp_path, LINES), "script")
    assert list(model.asked.values()) == [1, 1, 1, 1, 1, 2, 2, 2, 3, 1]
    assert reader.asked_again == {MISREAD: 2, SLURRED: 1, WRONG_TONES: 1}
    assert reader.unmended == {MISREAD: 1} and not folder.take(8).exists()
    Reader(Model(voice)).read(good := Folder(tmp_path / "good", LINES[5:8]), "script")
    assert all(good.take(n).read_bytes() == folder.take(5 + n).read_bytes() for n in range(3))


def test_a_stopped_run_keeps_its_lines_and_asks_only_for_the_rest(voice, tmp_path):
    broken = Model(voice, {line.text: [LineError] for line in LINES[4:]})
    with pytest.raises(BuildError, match="it is down; run the same command again"):
        Reader(broken).read(Folder(tmp_path, LINES), "script")
    assert len(open_corpus(tmp_path).recordings) == 4
    Reader(mended := Model(voice)).read(Folder(tmp_path, LINES), "script")
    assert list(mended.asked) == [line.text for line in LINES[4:]]
    assert len(open_corpus(tmp_path).recordings) == len(LINES)


def test_a_larger_voice_asks_for_more_and_english_can_be_left_out():
    small, large = (script_lines(minutes_for(size), True) for size in (1_000_000, 3_000_000))
    assert sum(map(seconds_for, large)) == pytest.approx(3 * sum(map(seconds_for, small)), 0.05)
    assert sum(line.text.isascii() for line in large) > 100
    assert not any(re.search("[a-z]", line.text) for line in script_lines(45, False))


def test_prompts_are_written_out_with_other_numbers_too():
    texts = [line.text for line in prompt_lines(["收款36.5元", "--请重试"])]
    assert texts[:2] == ["收款三十六点五元", "请重试"]
    assert len(texts) > 30 and not re.search(r"\d", "".join(texts))


@pytest.mark.slow
def test_the_sounds_that_are_needed_most_are_asked_for_first():
    needs = {
        (PHONE_ID["c"], 0, 1, PHONE_ID["ou"]): 9.0,
        (PHONE_ID["n"], 0, 1, PHONE_ID["uan"]): 5.0,
    }
    first = next(lines_for(needs))
    assert "cou" in first.pinyin and "nuan" in first.pinyin


@pytest.fixture
def url():
    command = [
        sys.executable,
        "-c",
        "from shengyun.servers.web.cli import main; main()",
        "--port",
        "0",
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        yield re.search(r"http://[\d.:]+", server.stderr.readline())[0] + "/v1"
        server.terminate()


@pytest.mark.slow
def test_a_voice_is_distilled_from_speak_server(url, cache, tmp_path, capsys):
    pack, takes = tmp_path / "a.voice", tmp_path / "takes"
    words = [
        "distill",
        str(takes),
        f"-o{pack}",
        f"--cache={cache}",
        "--minutes=2.5",
        "--no-english",
    ]
    assert main([*words, "--url", url, "--voice=default"]) == 0
    assert "weak sounds" in capsys.readouterr().err
    assert samples_of(Voice.load(pack).synthesize(SENTENCE)).std() > 1000
    table, before = (takes / "metadata.tsv").read_text("utf-8"), pack.read_bytes()
    assert len(table.splitlines()) > 1 + len(script_lines(2.5, False))

    assert main([*words, "--url", url, "--voice=male"]) == 1
    assert "read by the voice 'default'" in capsys.readouterr().err and pack.read_bytes() == before

    (prompts := tmp_path / "prompts.txt").write_text("支付失败，请重试\n", "utf-8")
    command = shlex.join([*SPEAK, "-o", "{wav}", "{text}"])
    assert main([*words, "--command", command, f"--for={prompts}", "--max-size=300kB"]) == 0
    added = (takes / "metadata.tsv").read_text("utf-8").removeprefix(table)
    assert added.split()[1:] == ["支付失败，请重试"] and pack.stat().st_size <= 300_000
