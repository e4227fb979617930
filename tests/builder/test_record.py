"""`voicebuilder record`, in a real browser whose microphone plays a file."""

import json
import re
import subprocess
import sys
import urllib.error
import urllib.request
from collections import Counter
from contextlib import contextmanager
from urllib.parse import quote

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect, sync_playwright
from scipy import signal
from support import BROWSER_OFFLINE, CHROMIUM, samples_of

from shengyun import Voice
from shengyun_builder.cli import main
from shengyun_builder.corpus.audio_index import files_below
from shengyun_builder.record.folder import Folder
from shengyun_builder.record.judge import PROBLEMS, problems, reaches_the_end
from shengyun_builder.record.prompt import ruby, tone_marked
from shengyun_builder.record.room import ADVICE, examine
from shengyun_builder.text.script import Line, best_lines

LINES = list(best_lines(0.2))
CLIP_NEXT_TAKE = """() => {
  const real = fetch;
  const body = new Float32Array(44100).map((_, at) => at % 200 < 100 ? 1 : -1);
  window.fetch = (path, how) => (window.fetch = real)(path, { ...how, body });
}"""
KEEP_TRACK = """const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async how => {
  const stream = await open(how);
  window.track = stream.getTracks()[0];
  return stream;
};"""
expect.set_options(timeout=40_000)


def take_of(voice, line, before=0.4, after=0.4):
    samples = samples_of(voice.synthesize(line.text)) / 32768
    return np.pad(samples, (int(before * 16000), int(after * 16000)))


@contextmanager
def studio(folder, cache, *options):
    command = [sys.executable, "-m", "shengyun_builder", "record", folder, "--no-browser"]
    command += ["--minutes=0.2", f"--cache={cache}", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", process.stderr.readline())[0]
        finally:
            process.terminate()
        assert process.stderr.read() == ""


@contextmanager
def browser_hearing(said, tmp_path):
    soundfile.write(tmp_path / "microphone.wav", said, 16000)
    fake = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"]
    fake.append(f"--use-file-for-fake-audio-capture={tmp_path / 'microphone.wav'}%noloop")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=BROWSER_OFFLINE + fake)
        yield browser.new_context().new_page()


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_a_line_is_recorded_retaken_resumed_built_and_heard(voice, tmp_path, cache):
    said, folder = take_of(voice, LINES[0], before=1.5, after=60), tmp_path / "小明"

    def press(key):
        page.keyboard.press(key)
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")

    def is_playing():
        page.wait_for_function("audio.currentTime > 0")
        return page.evaluate("audio.duration")

    with browser_hearing(said, tmp_path) as page:
        with studio(folder, cache) as address:
            page.goto(address)
            expect(page.locator("rt")).to_have_text([*map(tone_marked, LINES[0].pinyin.split())])
            press("Space")
            expect(page.get_by_role("status")).to_contain_text("Recording")
            page.wait_for_function("level.value > -30")
            page.wait_for_timeout(1000 * (len(said) / 16000 - 61.5) + 1000)
            page.screenshot(path=tmp_path / "recording.png")
            press("Space")
            expect(page.get_by_role("status")).to_contain_text("Line 1 is saved")
            expect(page.locator("#place")).to_have_text(f"2 / {len(LINES)}")
            assert page.evaluate("syllables.value") > 5
            press("p")
            saved, kind = (folder / "0001.wav").read_bytes(), soundfile.info(folder / "0001.wav")
            assert is_playing() == pytest.approx(kind.duration, abs=0.01)
            assert kind.subtype == "PCM_24"

            press("r")
            expect(page.locator("#place")).to_have_text(f"1 / {len(LINES)} ✓")
            page.wait_for_timeout(500)
            press("Space")
            expect(page.get_by_role("alert")).to_contain_text("Nothing was heard")
            expect(page.get_by_role("status")).to_contain_text("replaces nothing")
            assert (folder / "0001.wav").read_bytes() == saved

            press("r")
            page.evaluate(CLIP_NEXT_TAKE)
            press("Space")
            expect(page.get_by_role("alert")).to_contain_text("Clipped")
            expect(page.get_by_role("status")).to_contain_text("第 1 句仍用原来的录音")
            expect(page.get_by_role("status")).to_contain_text("Line 1 keeps its earlier take")
            assert (folder / "0001.wav").read_bytes() == saved
            press("p")
            assert is_playing() < 1.1 < kind.duration
            press("u")
            expect(page.get_by_role("status")).to_contain_text("its earlier take is kept")
            expect(page.locator("#use")).to_be_hidden()
            assert soundfile.info(folder / "0001.wav").duration < 1.1
            (folder / ".takes/0001-2.wav").replace(folder / "0001.wav")
            assert (folder / "0001.wav").read_bytes() == saved
        press("b")
        expect(page.get_by_role("alert")).to_contain_text("voicebuilder has stopped")
        with studio(folder, cache) as address:
            page.goto(address)
            expect(page.locator("#place")).to_have_text(f"2 / {len(LINES)}")
            press("b")
            expect(page.locator("#told")).to_contain_text("1 used, 0 skipped")
            page.get_by_label("Text to hear").fill("你好 <b>")
            press("Enter")
            heard = Voice.load(folder / "小明.voice").synthesize("你好 <b>")
            assert is_playing() == pytest.approx(heard.duration, abs=0.01)
            page.screenshot(path=tmp_path / "built.png")
    assert (folder / "metadata.tsv").read_text("utf-8").splitlines()[1:] == [
        "\t".join(("0001.wav", *LINES[0]))
    ]


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_lines_are_recorded_hands_free_and_none_is_lost(voice, tmp_path, cache, monkeypatch):
    """The second line is first misread, and the third is read while the server is stopped."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    takes = [take_of(voice, LINES[n], 0, 3.6) for n in (0, 0, 1, 2)]
    said, folder = np.pad(np.concatenate(takes), (24000, 960000)), tmp_path / "mine"
    said += np.random.default_rng(0).normal(0, 2e-4, len(said))
    with browser_hearing(said, tmp_path) as page:
        with studio(folder, cache) as address:
            page.goto(address)
            expect(page.locator("#room")).to_contain_text("test the room")
            expect(page.locator("body")).to_have_attribute("aria-busy", "false")
            page.keyboard.press("h")
            expect(page.locator("#room")).to_contain_text("The room is good")
            expect(page.get_by_role("alert")).to_contain_text("does not sound like the line")
            expect(page.locator("#place")).to_have_text(f"2 / {len(LINES)} ⚠")
            page.screenshot(path=tmp_path / "flagged.png")
            expect(page.locator("#place")).to_have_text(f"3 / {len(LINES)}")
        expect(page.locator("#waiting")).to_contain_text("voicebuilder has stopped")
        page.screenshot(path=tmp_path / "waiting.png")
        page.close()
        page = page.context.new_page()
        with studio(folder, cache) as again:
            assert again == address
            page.goto(address)
            expect(page.locator("#counts")).to_contain_text("✓ 3")
            expect(page.locator("#waiting")).to_be_hidden()
            expect(page.locator("body")).to_have_attribute("aria-busy", "false")
            page.get_by_title(LINES[1].text).click()
            expect(page.locator("#place")).to_have_text(f"2 / {len(LINES)} ✓")
            expect(page.locator("body")).to_have_attribute("aria-busy", "false")
            page.keyboard.press("b")
            expect(page.locator("#stage")).to_contain_text("ing")
            expect(page.locator("#told")).to_contain_text("3 used, 0 skipped")
            page.get_by_role("button", name="Install the voice").click()
            expect(page.locator("#told")).to_contain_text("speak -v mine")
            page.screenshot(path=tmp_path / "installed.png")
    assert Voice.load("mine").synthesize("你好").duration > 0.2
    for number in range(3):
        assert problems(*soundfile.read(folder / f"000{number + 1}.wav"), LINES[number]) == []


def test_the_room_test_names_what_to_change(voice):
    good, chance = take_of(voice, LINES[0]) / 2, np.random.default_rng(0)
    echo = chance.normal(size=12000) * np.exp(-np.arange(12000) / 1800)
    takes = {
        "noise": good + chance.normal(0, good.std() / 20, len(good)),
        "echo": signal.fftconvolve(good, 0.7 * echo / np.linalg.norm(echo)),
        "faint": good / 30,
        "loud": (12 * good).clip(-1, 1),
    }
    assert examine(good, 16000).is_good
    for name, take in takes.items():
        assert examine(take, 16000).advice == [ADVICE[name]], name


def test_two_recorders_keep_each_other_s_rows(tmp_path):
    one, other = Folder(tmp_path, LINES), Folder(tmp_path, LINES[::-1])
    for folder, number, length in ((one, 0, 10), (other, 0, 20), (one, 1, 30), (other, -1, 40)):
        folder.use(number, folder.save(number, np.zeros(length), 16000))
    rows = Folder(tmp_path, []).rows
    lengths = {row.line: soundfile.info(tmp_path / row.file).frames for row in rows}
    assert lengths == {LINES[0]: 40, LINES[-1]: 20, LINES[1]: 30}


def test_a_take_that_cannot_be_written_is_asked_for_again(voice, tmp_path, cache):
    (tmp_path / ".takes").touch()
    body = take_of(voice, LINES[1]).astype("<f4").tobytes()
    with studio(tmp_path, cache) as address:
        path = f"{address}/takes/0/16000?text={quote(LINES[1].text)}"
        request = urllib.request.Request(path, body, method="PUT")
        with pytest.raises(urllib.error.HTTPError) as refusal:
            urllib.request.urlopen(request)
        assert json.load(refusal.value)["retry"]
        (tmp_path / ".takes").unlink()
        assert json.load(urllib.request.urlopen(request))["done"] == [1]


def test_only_the_page_is_answered_and_bad_takes_are_refused(tmp_path, cache):
    def ask(path, method="GET", body=None, **headers):
        try:
            request = urllib.request.Request(address + path, body, headers, method=method)
            return json.load(urllib.request.urlopen(request))
        except urllib.error.HTTPError as error:
            return error.code, json.load(error)["error"]

    with studio(tmp_path / "a", cache) as address:
        assert ask("/progress")["done"] == []
        assert ask("/progress", Host="elsewhere.example")[0] == 403
        assert ask("/takes/0/48000", "PUT", bytes(8), Origin="http://elsewhere.example")[0] == 403
        assert ask("/takes/99/48000", "PUT", bytes(8)) == (
            400,
            "没有这一句。 There is no line 100.",
        )
        assert ask("/takes/0/48000", "PUT", b"\xff" * 8)[0] == 400
        assert ask("/build", "POST") == (400, "请先录一句。 Record a line first.")
        assert "another folder" in ask("/takes/0/48000?folder=/other", "PUT", bytes(8))[1]
    assert list((tmp_path / "a").iterdir()) == []


def test_a_flagged_retake_replaces_nothing_and_every_take_is_kept(voice, tmp_path, cache):
    def put(number, samples):
        body = samples.astype("<f4").tobytes()
        request = urllib.request.Request(f"{address}/takes/{number}/16000", body, method="PUT")
        return json.load(urllib.request.urlopen(request))["outcome"]

    # A folder as the first release wrote it.
    good, own = take_of(voice, LINES[0]), tmp_path / "0001.wav"
    table = "file\ttext\tpinyin\n" + "\t".join(("0001.wav", *LINES[0])) + "\n"
    (tmp_path / "metadata.tsv").write_text(table, "utf-8")
    soundfile.write(own, good, 16000, "PCM_24")
    first, loudest = own.read_bytes(), int(np.abs(good[16000:-16000]).argmax()) + 16000
    flagged = [(12 * good).clip(-1, 1), good[: loudest + 400], take_of(voice, LINES[1])]
    with studio(tmp_path, cache) as address:
        assert [put(0, take) for take in (*flagged, 0 * good)] == [*["spare"] * 3, "dropped"]
        assert own.read_bytes() == first
        assert put(0, good / 2) == "replaced"
        assert (tmp_path / "metadata.tsv").read_text("utf-8") == table
        assert put(1, flagged[0]) == "saved"  # there is none to replace
    assert soundfile.read(own)[0] == pytest.approx(good / 2, abs=1e-6)
    spares = sorted((tmp_path / ".takes").iterdir())
    assert [soundfile.info(spare).frames for spare in spares[:3]] == [*map(len, flagged)]
    assert [spare.read_bytes() for spare in spares[3:]] == [first]
    assert [file.name for file in files_below(tmp_path)] == ["0001.wav", "0002.wav", "metadata.tsv"]


def test_what_is_wrong_with_a_take(voice):
    good = take_of(voice, LINES[0])
    noise = np.random.default_rng(0).normal(0, good.std() / 8, len(good))
    loudest = int(np.abs(good[16000:-16000]).argmax()) + 16000
    takes = {
        "silent": 0 * good,
        "clipped": (12 * good).clip(-1, 1),
        "noisy": good + noise,
        "start": good[loudest - 400 :],
        "end": good[: loudest + 400],
        "other": take_of(voice, LINES[1]),
        "partial": take_of(voice, Line(LINES[0].text[: len(LINES[0].text) // 2])),
        "misread": np.concatenate([good, good]),
    }
    assert problems(good, 16000, LINES[0]) == []
    for name, take in takes.items():
        assert problems(take, 16000, LINES[0]) == [PROBLEMS[name]], name


@pytest.mark.parametrize("name", ["default", "male"])
def test_misreadings_are_flagged_and_good_takes_are_not(name):
    voice, lines, flagged = Voice.load(name), list(best_lines(2))[-20:], Counter()
    for line, other in zip(lines, lines[::-1], strict=True):
        text = line.text
        readings = {
            "good": text,
            "half": text[: len(text) // 2],
            "second half": text[len(text) // 2 :],
            "restart": f"{text[:4]}，{text}",
            "twice": text * 2,
            "chatter": f"{text}好了，下一句",
            "wrong": text[:2] + other.text[:4] + text[6:],
        }
        for kind, said in readings.items():
            flagged[kind] += bool(problems(take_of(voice, Line(said)), 16000, line))
    assert flagged.pop("good") <= 1 and min(flagged.values()) >= 17, flagged


def test_a_pause_at_a_comma_is_not_the_end_of_the_line(voice):
    line = Line("我们明天上午一起去银行，好吗？")
    assert reaches_the_end(take_of(voice, line), 16000, line)
    assert not reaches_the_end(take_of(voice, Line(line.text[:-3])), 16000, line)


def open_recorder(page, address):
    page.goto(address)
    expect(page.locator("#place")).to_contain_text("/")
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_a_second_input_is_heard_through_a_long_pause_at_a_comma(voice, tmp_path, cache):
    line, folder = Line("我们明天上午一起去银行，好吗？"), tmp_path / "mine"
    folder.mkdir()
    (folder / "metadata.tsv").write_text(f"file\ttext\na.wav\t{line.text}\n", "utf-8")
    parts = take_of(voice, Line(line.text[:-3]), 1.5, 2), take_of(voice, Line("好吗？"), 0, 60)
    said = np.concatenate(parts) + np.random.default_rng(0).normal(0, 2e-4, sum(map(len, parts)))
    with (
        browser_hearing(np.column_stack([0 * said, said]), tmp_path) as page,
        studio(folder, cache) as address,
    ):
        open_recorder(page, address)
        page.keyboard.press("h")
        expect(page.locator("#counts")).to_contain_text("✓ 1")
        expect(page.locator("#trouble")).to_contain_text("Nothing is heard yet")
    assert not (folder / ".flagged/a").exists() and not list(folder.glob(".takes/*"))


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_a_dead_or_unplugged_microphone_is_named(tmp_path, cache):
    with (
        browser_hearing(np.zeros(16000), tmp_path) as page,
        studio(tmp_path / "a", cache) as address,
    ):
        page.add_init_script(KEEP_TRACK)
        open_recorder(page, address)
        page.keyboard.press("h")
        expect(page.get_by_role("alert")).to_contain_text("gives no signal")
        expect(page.locator("#mode")).to_be_empty()
        page.screenshot(path=tmp_path / "dead.png")
        page.evaluate("track.dispatchEvent(new Event('ended'))")
        expect(page.get_by_role("alert")).to_contain_text("disconnected")
        expect(page.locator("#hands")).to_have_attribute("aria-pressed", "false")


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_a_kept_take_waits_for_its_own_folder_and_its_warning_is_shown(voice, tmp_path, cache):
    with browser_hearing(take_of(voice, LINES[1], 1.5, 60), tmp_path) as page:
        with studio(tmp_path / "one", cache) as address:
            open_recorder(page, address)
        page.keyboard.press("h")
        expect(page.locator("#unsent")).to_have_text("1")
        with studio(tmp_path / "two", cache, port := f"--port={address.rpartition(':')[2]}"):
            expect(page.locator("#waiting")).to_contain_text("another folder")
            page.close()
            open_recorder(page := page.context.new_page(), address)
            expect(page.locator("#others")).to_contain_text(str(tmp_path / "one"))
            page.screenshot(path=tmp_path / "others.png")
        with studio(tmp_path / "one", cache, port):
            open_recorder(page, address)
            expect(page.get_by_role("alert")).to_contain_text("Line 1 is saved — 听起来不是")
            page.screenshot(path=tmp_path / "late.png")
    assert (tmp_path / "one/0001.wav").exists() and not list(tmp_path.glob("two/**/*.wav"))


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
def test_a_build_outlasts_a_reload_and_flags_what_it_rejects(voice, tmp_path, cache):
    folder = Folder(tmp_path / "mine", LINES)
    for number, line in enumerate([*LINES[:2], Line("这句话和文稿没有一点关系，完全是别的内容。")]):
        folder.use(number, folder.save(number, take_of(voice, line), 16000))
    with browser_hearing(np.zeros(9), tmp_path) as page, studio(folder.path, cache) as address:
        open_recorder(page, address)
        page.keyboard.press("b")
        expect(page.locator("#building")).to_be_visible()
        page.reload()
        expect(page.locator("#building")).to_be_visible()
        expect(page.locator("#told")).to_contain_text("2 used, 1 skipped")
        expect(page.locator("#counts")).to_contain_text("✓ 2 已录 done · ⚠ 1")
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")
        page.get_by_title(LINES[2].text).click()
        expect(page.get_by_role("alert")).to_contain_text("The build skipped this take: does not")


def test_a_folder_keeps_what_it_holds(tmp_path, capsys):
    (tmp_path / "metadata.tsv").write_text("file\ttext\nmine.wav\t我自己的句子\n", "utf-8")
    (tmp_path / "0001.m4a").write_text("something else")
    folder = Folder(tmp_path, LINES)
    folder.save(2, np.zeros(9), 16000)
    assert [row.file for row in Folder(tmp_path, []).rows] == ["mine.wav", "0003.wav"]
    assert Folder(tmp_path, LINES).rows[1].line == LINES[1]
    for table in ("id|text\n", "file\ttext\n../a.wav\t你好\n"):
        (tmp_path / "metadata.tsv").write_text(table, "utf-8")
        assert main(["record", str(tmp_path), "--no-browser"]) == 1
        assert "metadata.tsv" in capsys.readouterr().err


def test_pinyin_has_its_marks_in_place():
    plain = "hao3 liu4 gui1 lve4 nv3 zhou1 xiong2 nar3 er4 de5 ng4 xue2 shuang1 guo2".split()
    assert (
        " ".join(map(tone_marked, plain))
        == "hǎo liù guī lüè nǚ zhōu xióng nǎr èr de ǹg xué shuāng guó"
    )
    assert ruby(Line("买12个app。")) == [
        ("买", "mǎi"),
        ("12", "shí èr"),
        ("个", "gè"),
        ("app。", ""),
    ]
