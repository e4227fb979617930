import asyncio
import os
import subprocess
from unittest.mock import AsyncMock, Mock

import pytest
from integrations.servers import command, serving
from wyoming.client import AsyncTcpClient
from wyoming.event import Event
from wyoming.info import Describe, Info
from wyoming.tts import (
    Synthesize,
    SynthesizeChunk,
    SynthesizeStart,
    SynthesizeStop,
    SynthesizeVoice,
)

from shengyun import OutputError
from shengyun.runtime.packs.locate import installed_voices
from shengyun.servers.wyoming.cli import announce

TEXT = "客厅的灯已经打开。现在是26.5度。"


@pytest.fixture(scope="module")
def port(voice_home):
    with serving("wyoming", env=voice_home) as server:
        assert "broken.voice" in server.greeting
        yield server.port


def converse(port, *steps):
    """Each step is an event to send, raw bytes, or the type of event to read up to."""

    async def talk():
        received = []
        async with AsyncTcpClient("127.0.0.1", port) as client:
            for step in steps:
                if isinstance(step, bytes):
                    client._writer.write(step)
                elif isinstance(step, str):
                    received.append(await client.read_event())
                    while received[-1].type != step:
                        received.append(await client.read_event())
                else:
                    await client.write_event(step if isinstance(step, Event) else step.event())
        return received

    return asyncio.run(asyncio.wait_for(talk(), 300))


def heard(events):
    return b"".join(event.payload for event in events if event.type == "audio-chunk")


def test_it_describes_itself(port, voice):
    (program,) = Info.from_event(converse(port, Describe(), "info")[0]).tts
    assert program.supports_synthesize_streaming
    languages = {each.name: each.languages for each in program.voices}
    assert set(languages) == {*installed_voices(), "mine", "male"}
    assert program.voices[0].name == "default"
    assert languages["mine"] == ["zh-CN", "zh"]
    assert languages["default"] == ["zh-CN", "zh"] + ["en-US", "en"] * ("en" in voice.languages)


def test_a_client_chooses_its_voice(port, voice, small_voice):
    mine = SynthesizeVoice("mine")
    events = converse(
        port,
        *(Synthesize("好", mine), "audio-stop"),
        *(SynthesizeStart(mine), SynthesizeChunk("好"), SynthesizeStop(), "synthesize-stopped"),
        *(Synthesize("好", SynthesizeVoice("gone")), "audio-stop"),
    )
    assert heard(events) == 2 * small_voice.synthesize("好").pcm + voice.synthesize("好").pcm


FAKE_ZEROCONF = """
import sys
AsyncServiceInfo = lambda *names, addresses, port: (*names, addresses, port)
class AsyncZeroconf:
    async def async_register_service(self, service):
        print(service, file=sys.stderr)
"""


def test_zeroconf_announces_the_address_that_is_served(tmp_path):
    (tmp_path / "zeroconf").mkdir()
    (tmp_path / "zeroconf/__init__.py").write_text("class Error(Exception): pass")
    (tmp_path / "zeroconf/asyncio.py").write_text(FAKE_ZEROCONF)
    with serving("wyoming", "--zeroconf", "hall", env={"PYTHONPATH": str(tmp_path)}) as server:
        kind = "_wyoming._tcp.local."
        assert str((kind, f"hall.{kind}", [bytes([127, 0, 0, 1])], server.port)) in server.greeting
        assert "only this machine" in server.greeting


def test_zeroconf_finds_an_address_for_a_wildcard_and_names_its_failures(monkeypatch):
    announcer = Mock(return_value=AsyncMock())
    monkeypatch.setattr("wyoming.zeroconf.HomeAssistantZeroconf", announcer)
    asyncio.run(announce("hall", ["::", "0.0.0.0"], 10200))
    announcer.assert_called_once_with(10200, "hall", None)
    announcer.side_effect = OSError("Network is unreachable")
    with pytest.raises(OutputError, match=r"cannot announce shengyun-.*unreachable"):
        asyncio.run(announce("", ["0.0.0.0"], 10200))


@pytest.mark.parametrize(
    ("server", "words", "module", "extra"),
    [
        ("wyoming", [], "wyoming", "wyoming"),
        ("wyoming", ["--zeroconf"], "zeroconf", "zeroconf"),
        ("web", [], "aiohttp", "server"),
    ],
)
def test_a_missing_library_names_its_extra(tmp_path, server, words, module, extra):
    (tmp_path / f"{module}.py").write_text("raise ImportError('missing')")
    env = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run([*command(server), "--port=0", *words], env=env, capture_output=True)
    (line,) = done.stderr.decode().splitlines()
    assert (done.returncode, f"[{extra}] extra" in line) == (1, True)


def test_a_plain_request(port, voice):
    events = converse(port, Synthesize(TEXT), "audio-stop")
    assert (events[0].type, events[0].data["rate"]) == ("audio-start", 16000)
    assert heard(events) == voice.synthesize(TEXT).pcm


def test_a_stream_is_spoken_early_and_once(port, voice):
    events = converse(
        port,
        *(SynthesizeStart(), SynthesizeChunk(TEXT[:14]), "audio-chunk", SynthesizeChunk(TEXT[14:])),
        *(Synthesize(TEXT), SynthesizeStop(), "synthesize-stopped"),
        *(Synthesize("好"), "audio-stop"),
    )
    assert heard(events) == voice.synthesize(TEXT).pcm + voice.synthesize("好").pcm


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (Synthesize("好" * 100_001), "limit is 100,000"),
        (b'{"type": "synthesize", "data_length": 999999999}\n', "limit is 1,000,000"),
        (Event("synthesize", {"text": 5}), "must be a string"),
        (b"[1]\n", "not a Wyoming event"),
    ],
    ids=["long text", "large event", "no text", "no event"],
)
def test_a_bad_request_is_told_why_and_the_server_goes_on(port, request_, cause):
    assert cause in converse(port, request_, "error")[-1].data["text"]
    assert heard(converse(port, Synthesize("好"), "audio-stop"))
