"""The server's page, in a real browser."""

import io
import re

import pytest
import soundfile
from integrations.servers import serving
from playwright.sync_api import expect, sync_playwright
from support import BROWSER_OFFLINE, CHROMIUM, SENTENCE

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
expect.set_options(timeout=60_000)


# Hands the page one event of its sound for each call of `release`.
VALVE = """() => {
    const fetch = window.fetch;
    window.fetch = async (path, options) => {
        const reply = await fetch(path, options);
        if (path !== "speak") return reply;
        const events = (await reply.text()).split(/(?<=\\n\\n)/);
        return new Response(new ReadableStream({ start(stream) {
            const send = text => stream.enqueue(new TextEncoder().encode(text));
            window.release = count => send(events.splice(0, count).join(""));
            window.cut = () => stream.error(new TypeError("network error"));
            options.signal.onabort = () => stream.error(window.aborted = options.signal.reason);
            release(1);
        } }));
    };
}"""


@pytest.fixture(scope="module")
def tab(voice_home):
    with serving("web", "--api-key=sesame", env=voice_home) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=BROWSER_OFFLINE)
        yield browser.new_page(base_url=server.url)
        browser.close()


@pytest.fixture
def page(tab):
    """It starts with the refusal that asks for the key."""
    tab.goto("/")
    expect(tab.get_by_label("API key")).to_be_hidden()
    tab.get_by_role("button", name="Speak").click()
    expect(tab.get_by_role("alert")).to_contain_text("API key")
    tab.get_by_label("API key").fill("sesame")
    return tab


def say(page, text):
    page.get_by_label("Text").fill(text)
    page.get_by_role("button", name="Speak").click()


def until(page, condition):
    """`wait_for_function` would need eval, which the page's policy forbids."""
    page.locator("audio").evaluate(
        f"""audio => new Promise((done, fail) => {{
            const timer = setInterval(() => ({condition}) && done(clearInterval(timer)), 10);
            setTimeout(() => fail(`at ${{audio.currentTime}} of ${{audio.duration}} s`), 60000);
        }})"""
    )


def holds(seconds):
    return f"Math.abs(audio.duration - {seconds}) < 0.01"


def test_it_plays_the_chosen_voice_and_shows_the_readings(page, small_voice):
    page.get_by_label("Voice").select_option("mine")
    page.get_by_label("Speed").fill("1.5")
    say(page, "😀你好，绿水六楼，走12步")
    readings = ["ní", "hǎo", "lǜ", "shuǐ", "liù", "lóu", "zǒu", "shí èr", "bù"]
    expect(page.locator("rt")).to_have_text(readings)
    expect(page.locator("ruby").first).to_have_text("你ní")
    expect(page.locator("#said")).to_contain_text("走十二步")
    spoken = small_voice.synthesize("😀你好，绿水六楼，走12步", speed=1.5)
    until(page, f"audio.currentTime && {holds(spoken.duration)}")


def test_a_long_text_has_its_true_length(page, voice):
    say(page, SENTENCE * 4)
    spoken = voice.synthesize(SENTENCE * 4)
    until(page, f"audio.currentTime && {holds(spoken.duration)}")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    data = download.value.path().read_bytes()
    assert (data[44:], int.from_bytes(data[40:44], "little")) == (spoken.pcm, len(spoken.pcm))
    assert soundfile.info(io.BytesIO(data)).duration == spoken.duration


@pytest.fixture
def begun(page):
    """The first of three phrases has arrived, and is heard."""
    page.evaluate(VALVE)
    say(page, "你好，" + SENTENCE)
    until(page, "audio.currentTime")
    return page


def test_it_starts_at_once_shows_progress_and_goes_on_where_it_ran_out(begun, voice):
    expect(begun.locator("#percent")).to_have_text("9%")
    expect(begun.get_by_role("link", name="Download")).to_be_hidden()
    until(begun, "audio.ended")
    reached = begun.locator("audio").evaluate(
        "audio => (audio.onplaying = () => window.resumed = audio.currentTime, audio.duration)"
    )
    begun.evaluate("() => release(1)")
    expect(begun.locator("#percent")).to_have_text("42%")
    until(begun, f"window.resumed > {reached - 0.01}")
    begun.evaluate("() => release(9)")
    expect(begun.get_by_role("progressbar")).to_be_hidden()
    until(begun, f"!audio.paused && {holds(voice.synthesize('你好，' + SENTENCE).duration)}")


def test_a_pause_holds_while_the_rest_arrives(begun, voice):
    begun.locator("audio").evaluate("audio => { audio.pause(); audio.currentTime = 0.1; }")
    begun.evaluate("() => release(9)")
    whole = holds(voice.synthesize("你好，" + SENTENCE).duration)
    until(begun, f"{whole} && audio.paused && Math.abs(audio.currentTime - 0.1) < 0.01")


def test_stop_ends_the_sound_and_the_request(begun):
    begun.get_by_role("button", name="Stop").click()
    until(begun, "audio.paused && window.aborted")
    expect(begun.get_by_role("progressbar")).to_be_hidden()
    expect(begun.get_by_role("alert", include_hidden=True)).to_be_empty()
    expect(begun.get_by_role("button", name="Speak")).to_be_focused()


def test_errors_are_in_both_languages(page):
    expect(page.get_by_role("alert")).to_contain_text("密钥")
    page.route("**/*", lambda route: route.abort())
    say(page, "好")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("连不上.*cannot be reached"))
    page.unroute("**/*")


def test_back_keeps_the_sliders_figure(page):
    page.get_by_label("Speed").fill("2.5")
    page.goto("/v1/models")
    page.go_back()
    expect(page.locator("#speed")).to_have_value("2.5")
    expect(page.locator("#pace")).to_have_text("2.5")


def test_a_new_text_replaces_one_that_is_arriving(begun, voice):
    say(begun, "再见了朋友")
    until(begun, f"window.aborted && {holds(voice.synthesize('再见了朋友').duration)}")
    expect(begun.get_by_role("progressbar")).to_be_visible()


def test_a_part_does_not_pass_for_the_whole(begun):
    begun.evaluate("() => cut()")
    expect(begun.get_by_role("alert")).to_contain_text("incomplete")
    expect(begun.get_by_role("link", name="Download")).to_be_hidden()


def test_an_app_on_another_origin_is_served_only_if_allowed(tab):
    call = """url => fetch(url + "/v1/audio/speech", {
        method: "POST",
        headers: { Authorization: "Bearer a", "Content-Type": "application/json" },
        body: JSON.stringify({ input: "好", response_format: "wav" }),
    }).then(reply => reply.status, error => error.name)"""
    tab.goto("/v1/models")  # a document without the page's policy
    origin = tab.evaluate("location.origin")
    with serving("web", f"--allow-origin={origin}") as other:
        assert tab.evaluate(call, other.url) == 200
        tab.goto(f"{other.url}/v1/models")
        assert tab.evaluate(call, origin) == "TypeError"


def test_text_stays_text_and_what_is_unspoken_is_named(page):
    say(page, "好<img src=x><b>好</b>안녕")
    expect(page.get_by_role("alert")).to_contain_text("안녕")
    assert page.locator("#result img, #result b").count() == 0
    say(page, "好" * 10_001)
    expect(page.get_by_role("alert")).to_contain_text("limit is 10,000")
