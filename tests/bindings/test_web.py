"""The WebAssembly module in Node, and its page in a real browser."""

import functools
import http.server
import importlib.util
import json
import re
import shutil
import subprocess
import threading

import pytest
from playwright.sync_api import expect, sync_playwright
from support import BROWSER_OFFLINE, CHROMIUM, ROOT, SENTENCE, speak

from shengyun import UserLexicon, __version__
from shengyun.core.api.settings import RANGES
from tools.release.library.build import MAKERS

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("ziglang"), reason="needs Zig, which `make library` installs"
)
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs node")
needs_browser = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
expect.set_options(timeout=60_000)
OPENING = """
import { readFileSync } from "node:fs";
import { Speaker } from "./shengyun.js";
const files = { language: readFileSync("full.language"), voice: readFileSync("default.voice") };
const tell = value => console.log(JSON.stringify(value));
const joined = (chunks, part) => chunks.flatMap(chunk => [...chunk[part]]);
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    MAKERS["web"](folder, tmp_path_factory.mktemp("work"))
    return folder


def node(folder, source):
    command = ["node", "--input-type=module", "-e", OPENING + source]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


@needs_node
def test_the_module_says_what_python_does(folder, voice):
    text, how = "😀银行9:30开门，Жopen it。", {"speed": 1.5, "pitch": 2, "rate": 22050}
    (samples, words, skipped), pieces = node(
        folder,
        f"""const speaker = await Speaker.open({{ ...files, lexicon: "银行 yin2 xing2" }});
        const whole = [...speaker.say("{text}", {json.dumps(how)})];
        tell(["samples", "words", "skipped"].map(part => joined(whole, part)));
        speaker.reset({json.dumps(how)});
        const cut = [..."{text}"].flatMap(piece => [...speaker.push(piece)]);
        tell(joined([...cut, ...speaker.flush()], "samples"));""",
    )
    audio = voice.synthesize(text, lexicon=UserLexicon({"银行": "yin2 xing2"}), **how)
    assert samples == pieces == memoryview(audio.pcm).cast("h").tolist()
    assert [(w["start"] - 1, w["endTime"]) for w in words] == [(w[1], w[4]) for w in audio.words]
    assert skipped == [{"start": 11, "end": 12}]


@needs_node
def test_the_module_names_what_is_wrong_and_stops(folder):
    *problems, left = node(
        folder,
        """const speaker = await Speaker.open(files);
        for (const act of [
            () => Speaker.open({ ...files, voice: files.voice.subarray(0, 999) }),
            () => Speaker.open({ ...files, lexicon: "好 hao3\\n坏" }),
            () => Speaker.open({}), () => speaker.reset({ speed: 9 }), () => [...speaker.say(1)],
        ]) await Promise.resolve().then(act).catch(error => tell(error.message));
        const chunks = speaker.say("你好。".repeat(9999));
        chunks.next(), speaker.reset(), tell([...chunks, ...speaker.flush()]);""",
    )
    causes = ["voice: the file is cut short", "line 2", "ArrayBuffer", "settings", "a string"]
    assert all(cause in problem for cause, problem in zip(causes, problems, strict=True))
    assert left == []


@pytest.fixture(scope="module")
def browser_and_address(folder):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            with sync_playwright() as driver:
                browser = driver.chromium.launch(executable_path=CHROMIUM, args=BROWSER_OFFLINE)
                yield browser, f"http://127.0.0.1:{server.server_port}/"
                browser.close()
        finally:
            server.shutdown()


@pytest.fixture
def page(browser_and_address):
    browser, address = browser_and_address
    page = browser.new_page(base_url=address, viewport={"width": 340, "height": 640})
    yield page
    page.close()


@needs_browser
def test_the_page_follows_the_words_on_a_phone(page):
    page.goto("/")
    page.get_by_label("Text").fill("😀<b>Ж" + SENTENCE)
    page.get_by_role("button", name="Speak").click()
    expect(page.locator("#amount")).to_have_text(re.compile(r"^(\S+) / \1 MB"))
    page.wait_for_function("document.querySelector('mark')?.textContent === '公园'")
    expect(page.get_by_role("alert")).to_contain_text("Ж")
    assert not page.locator("b").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    expect(page.get_by_role("button", name="Stop")).to_be_disabled()


@needs_browser
def test_the_page_stops_and_saves(page, voice):
    page.goto("/")
    page.get_by_label("Text").fill(SENTENCE * 500)
    page.get_by_role("button", name="Speak").click()
    expect(page.locator("mark")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("mark")).to_have_count(0)
    page.get_by_label("Text").fill(SENTENCE)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").click()
    assert saved.value.path().read_bytes()[44:] == voice.synthesize(SENTENCE).pcm


@needs_browser
@pytest.mark.parametrize("markup", ["", "markdown", "none"])
def test_the_page_reads_an_article_as_speak_does(page, markup):
    text = (ROOT / "tests/text/article.md").read_text("utf-8")
    page.goto("/")
    page.get_by_label("Text").fill(text)
    page.get_by_label("Format").select_option(markup)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").click()
    spoken = speak("--stdout", *[f"--markup={markup}"] * bool(markup), "--", text).stdout
    assert saved.value.path().read_bytes()[44:] == spoken[44:] != b""


@needs_browser
def test_saving_shows_progress_can_be_stopped_and_names_what_is_lost(page):
    def save(text):
        page.get_by_label("Text").fill(text)
        page.get_by_role("button", name="Save").click()

    downloads = []
    page.on("download", lambda download: downloads.append(download))
    page.goto("/")
    save(SENTENCE * 5000)
    page.wait_for_function("document.querySelector('#saving progress').value > 0")
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#saving")).to_be_hidden()
    expect(page.get_by_role("button", name="Speak")).to_be_focused()
    save("……")
    expect(page.get_by_role("alert")).to_contain_text("Nothing to speak")
    with page.expect_download():
        save("好Ж")
    expect(page.get_by_role("alert")).to_contain_text("Cannot speak: Ж")
    assert len(downloads) == 1


@needs_browser
def test_the_marked_word_and_stop_are_on_a_small_screen(page, tmp_path):
    page.set_viewport_size({"width": 320, "height": 480})
    page.add_init_script("navigator.audioSession = {}")
    page.goto("/")
    page.get_by_label("Text").fill(SENTENCE * 30)
    page.get_by_role("button", name="Speak").click()
    expect(page.locator("mark")).to_be_in_viewport(ratio=0.9)
    expect(page.get_by_role("button", name="Stop")).to_be_in_viewport()
    assert page.evaluate("navigator.audioSession.type") == "playback"
    page.screenshot(path=tmp_path / "small.png")


@needs_browser
def test_the_credits_are_a_page_and_back_keeps_the_sliders_figure(page, tmp_path):
    page.goto("/")
    page.get_by_label("Speed").fill("2.5")
    page.get_by_role("link", name="Credits").click()
    expect(page.get_by_role("cell", name="Numba", exact=True)).to_be_visible()
    expect(page.locator("body")).to_contain_text("许可协议")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    page.screenshot(path=tmp_path / "credits.png")
    page.go_back()
    expect(page.locator("#speed")).to_have_value("2.5")
    expect(page.locator("output").first).to_have_text("2.5")


def test_the_package_has_its_version_and_true_ranges(folder):
    assert json.loads((folder / "package.json").read_text())["version"] == __version__
    types = (folder / "shengyun.d.ts").read_text("utf-8")
    assert all(f"{low} to {high}" in types for low, high in RANGES.values())


@needs_browser
def test_the_page_names_a_missing_file(page, folder):
    (folder / "default.voice").rename(folder / "away")
    try:
        page.goto("/")
        expect(page.get_by_role("alert")).to_contain_text("default.voice: 404")
    finally:
        (folder / "away").rename(folder / "default.voice")
