"""The native module: under the real Speech Dispatcher, and alone on its pipes."""

import fcntl
import os
import re
import select
import shutil
import subprocess
import threading
import time
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from integrations.dispatcher import ENDINGS, Client, dispatching
from integrations.servers import command
from support import SENTENCE, samples_of

from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.packs.locate import installed_voices
from shengyun.servers.speechd import messages, names
from shengyun.servers.speechd.messages import ReadingOptions

needs_dispatcher = pytest.mark.skipif(not shutil.which("spd-say"), reason="needs speech-dispatcher")


@pytest.fixture(scope="module")
def folder(voice_home):
    if not shutil.which("spd-say"):
        pytest.skip("needs speech-dispatcher")
    with dispatching("MaxQueueSize 16000", 'Voice "default"', voice_home) as running:
        yield running


@pytest.fixture
def client(folder):
    return Client(folder)


def plays(pcm, audio):
    """The dispatcher turns the volume down a little, and pads with silence."""
    heard, spoken = np.frombuffer(pcm, np.int16), samples_of(audio)
    padding = len(heard) - len(spoken)
    return padding >= 0 and np.abs(heard - 0.925 * np.pad(spoken, (0, padding))).max() < 1.1


@pytest.mark.parametrize("language", ["zh-CN", "de", "C"])
@pytest.mark.parametrize("text", ["你好，一共3.5元. 谢谢", ".你好\n.\n再见", "1<2 & 好"])
def test_text_is_played_as_speak_says_it(client, voice, language, text):
    client.set(language=language)
    assert plays(client.say(text), voice.synthesize(text))
    assert client.events == ["BEGIN", "END"]


def test_rate_pitch_and_volume(client, voice):
    client.set(rate=50, pitch=-50, volume=0)
    spoken = voice.synthesize("你好", speed=2, pitch=-3, volume=0.5)
    assert plays(client.say("你好"), spoken)


@pytest.mark.parametrize("text", ["……", "<speak> </speak>", "안", "<speak/>"])
def test_a_message_with_nothing_to_say_ends_and_the_voice_goes_on(client, voice, text):
    client.set(ssml_mode="on")
    assert (client.say(text), client.events) == (b"", ["BEGIN", "END"])
    assert plays(client.say("你好"), voice.synthesize("你好"))


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("CHAR", "好", "好"),
        ("CHAR", "a", "A"),
        ("CHAR", "2", "二"),
        ("CHAR", "space", "空格"),
        ("CHAR", ".", "点"),
        ("CHAR", "_", "下划线"),
        ("CHAR", "<", "小于号"),
        ("CHAR", "。", "句号"),
        ("CHAR", "안", "字符，C 五 四 八"),
        ("KEY", "A", "大写A"),
        ("KEY", "shift_kp-enter", "shift 小键盘 回车"),
        ("KEY", "control_alt_f12", "control alt F 12"),
        ("KEY", "kp--", "小键盘 减号"),
        ("SOUND_ICON", "no-such-icon", "no such icon"),
    ],
)
def test_characters_and_keys(client, voice, kind, text, said):
    client.set(language="zh-CN", cap_let_recogn="spell")
    assert plays(client.say(text, kind), voice.synthesize(said))


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ({"punctuation": "none"}, "甲#乙(丙。"),
        ({"punctuation": "some"}, "甲 井号 乙(丙。"),
        ({"punctuation": "most"}, "甲 井号 乙 左括号 丙。"),
        ({"punctuation": "all"}, "甲 井号 乙 左括号 丙 句号，"),
        ({"spelling": "on"}, "甲，井号，乙，左括号，丙，句号，"),
    ],
)
def test_punctuation_and_spelling(client, voice, setting, said):
    client.set(language="zh", **setting)
    assert plays(client.say("甲#乙(丙。"), voice.synthesize(said))


def words_of(message):
    phrases = read(message.text, ssml=message.ssml)
    return re.sub(r"[^\w ]", "", "".join(phrase.text for phrase in phrases))


NUMBERS = "9:30 9：30 -3℃ 2024-05-01 2024/5/1 50% ５０％ 3.5 1,000 ¥35.5 -$5 3~5 1/2 5km/h 30°"


@pytest.mark.parametrize("level", ["some", "most", "all"])
def test_a_sign_that_a_number_says_is_not_named(level):
    for text in [*NUMBERS.split(), "9:30-10:00", "1+1=2", "138-1234-5678"]:
        assert messages.read_text(text, ReadingOptions(level)).text == text


@pytest.mark.parametrize(
    ("level", "text", "said"),
    [
        ("some", "涨50%，#1，a/b", "涨百分之五十井号一a斜杠b"),
        ("most", "时间：9:30；甲-乙", "时间冒号九点三十分分号甲减号乙"),
        ("most", "(-3)", "左括号负三右括号"),
        ("most", "x=-1", "x等号负一"),
        ("most", "比分：21:15", "比分冒号二十一比十五"),
        ("most", "日期：5/1", "日期冒号五斜杠一"),  # and not a fraction
        ("most", "COVID-19", "COVID减号十九"),
        ("all", "3.5，好。1,2", "三点五逗号好句号一逗号二"),
        ("all", "1.", "一点"),
        ("most", '<speak>(9<mark name="m"/>:30)</speak>', "左括号九点三十分右括号"),
        ("most", '<speak>9:30<break time="1s"/>9<break/>:30</speak>', "九点三十分九冒号三十"),
    ],
)
def test_other_signs_beside_numbers_are_still_named(level, text, said):
    assert words_of(messages.read_text(text, ReadingOptions(level))) == said


def test_an_english_listener_hears_a_numbers_sign_once():
    manner = ReadingOptions("all", english=True)
    assert words_of(messages.read_text("9:30", manner)) == "nine thirty"
    assert words_of(messages.read_text("&amp; 1.5", manner)) == "ampersand one point five"
    assert "9:30" in messages.read_text("\x01 9:30", manner).text


def test_marks_keep_their_places_among_named_signs():
    message = messages.read_text(
        '#<mark name="a"/>9:30。(<mark name="b"/>好', ReadingOptions("most")
    )
    assert [message.text[at] for at, _ in message.marks] == ["9", "好"]


def test_voices_are_listed_and_chosen(client, voice, small_voice):
    listed = client.ask("LIST SYNTHESIS_VOICES")
    assert {f"{name}\tzh-CN\tnone" for name in (*installed_voices(), "mine")} <= set(listed)
    assert ("default\ten-US\tnone" in listed) == ("en" in voice.languages)
    assert "mine\ten-US\tnone" not in listed
    for setting, expected in [
        ({"voice_type": "male1"}, voice),  # the configuration names one
        ({"voice_type": "male2"}, small_voice),
        ({"synthesis_voice": "default"}, voice),
        ({"synthesis_voice": "mine"}, small_voice),
    ]:
        client.set(language="zh", **setting)
        assert plays(client.say("你好"), expected.synthesize("你好"))


def test_marks_are_reported_in_order(client, voice):
    client.set(ssml_mode="on")
    text = '<speak><mark name="0:2"/>你好 <mark name="a&amp;b"/>世界<mark name="end"/></speak>'
    assert plays(client.say(text), voice.synthesize("你好 世界"))
    assert client.events == ["BEGIN", "0:2", "a&b", "end", "END"]


def test_markup_is_obeyed_and_bad_markup_loses_no_word(client, voice):
    client.set(ssml_mode="on")
    text = '<speak>你好<break time="1s"/><mark name="m"/>再见</speak>'
    assert plays(client.say(text), voice.synthesize(text, ssml=True))
    assert client.events == ["BEGIN", "m", "END"]
    bad = '<speak><prosody rate="warp">你好<mark name="m"/>再见</speak>'
    assert plays(client.say(bad), voice.synthesize("你好再见"))
    assert client.events == ["BEGIN", "m", "END"]


def test_stop_ends_a_long_message_and_the_next_is_whole(client, folder, voice):
    client.say("好")
    for _ in range(3):
        before = (folder / "heard").stat().st_size
        client.send(SENTENCE * 1000)
        client.wait_for("BEGIN")
        client.ask("CANCEL self")
        client.wait_for(*ENDINGS)
        assert (folder / "heard").stat().st_size - before < 500 * len(
            voice.synthesize(SENTENCE).pcm
        )
        assert client.events == ["BEGIN", "CANCELED"]
        assert plays(client.say("你好"), voice.synthesize("你好"))


@needs_dispatcher
@pytest.mark.parametrize("sentence", ["你好. ", "你好。"], ids=["marked", "unmarked"])
def test_pause_and_resume(strict_device, sentence):
    """The dispatcher can miss a pause unless, as with a real card, playing lags behind us."""
    with dispatching("MaxQueueSize 32000", "Voice default", device=strict_device) as folder:
        client, card, over = Client(folder), folder / "heard", threading.Event()
        os.mkfifo(card)
        reader = os.open(card, os.O_RDWR | os.O_NONBLOCK)

        def play():
            while not over.wait(0.001 if "PAUSED" in client.events else 0.05):
                with suppress(BlockingIOError):
                    os.read(reader, 4096)

        fcntl.fcntl(reader, fcntl.F_SETPIPE_SZ, 4096)
        client.send(sentence * 7)
        client.wait_for("BEGIN")
        select.select([reader], [], [], 60)
        time.sleep(0.3)
        client.ask("PAUSE self")
        threading.Thread(target=play).start()
        try:
            client.wait_for(*ENDINGS)
            client.ask("RESUME self")
            client.wait_for("END")
        finally:
            over.set()
    assert client.events == ["BEGIN", "PAUSED", "RESUMED", "END"]


@needs_dispatcher
def test_with_debians_symbol_tables_and_a_configuration(voice, tmp_path):
    (tmp_path / "my words.txt").write_text("朝阳 zhao1 yang2\n", "utf-8")
    own = f'# mine\nVoice default\nLexicon "{tmp_path}/my words.txt"\nSpeed 1.5  # faster\n'
    with dispatching('SymbolsPreproc "char"\nSymbolsPreprocFile "symbols.dic"', own) as folder:
        client = Client(folder)
        client.set(language="zh-CN")
        for kind, text, said in [
            ("SPEAK", "朝阳", "[[zhao1 yang2]]"),
            ("CHAR", "#", "井号"),
            ("SPEAK", "3.5", "3.5"),
        ]:
            assert plays(client.say(text, kind), voice.synthesize(said, speed=1.5))


@needs_dispatcher
def test_with_the_symbol_tables_off_numbers_arrive_whole(voice):
    tables, text = 'SymbolsPreproc "no"\nSymbolsPreprocFile "symbols.dic"', "涨3.5%，气温-3℃"
    with dispatching(tables, "Voice default") as folder:
        client = Client(folder)
        client.set(language="zh-CN")
        assert plays(client.say(text), voice.synthesize(text))
        client.set(punctuation="most")
        assert plays(client.say(f"9:30{text}"), voice.synthesize(f"9:30{text}"))
        client.set(punctuation="all")
        assert plays(client.say("好#"), voice.synthesize("好 井号"))


def spoken_alone(text, then="", ending=b"702 END\n"):
    """The samples before each mark, with the module on plain pipes."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command("speechd"), stdin=pipe, stdout=pipe) as module:
        module.stdin.write(f"INIT\nSPEAK\n{text}\n.\n{then}".encode())
        module.stdin.flush()
        count, found = 0, {}
        while (line := module.stdout.readline()) != ending:
            assert line not in (b"", b"702 END\n")
            if line.startswith(b"705-num_samples="):
                count += int(line[16:])
            elif line.startswith(b"700-"):
                found[line[4:-1].decode()] = count
        assert (
            module.communicate(b"STOP\nNONSENSE\nQUIT\n")[0]
            == b"300 ERR UNKNOWN COMMAND\n210 OK QUIT\n"
        )
    return found


def test_a_pause_does_not_wait_for_a_mark():
    assert spoken_alone(SENTENCE, "PAUSE\n", b"704 PAUSE\n") == {"__spd_-1": 0}


def test_a_mark_falls_where_its_word_starts(voice):
    words = voice.synthesize("今天天气很好，我们走吧").words
    marked = "".join(f'<mark name="{w.start}"/>{w.text}' + "，" * (w.end == 6) for w in words)
    assert spoken_alone(marked) == {str(w.start): round(w.start_time * 16000) for w in words}


@pytest.mark.parametrize(
    ("line", "cause"), [("Voice nobody", "nobody"), ("\nSped 2", "line 2"), ("Speed 9", "speed")]
)
def test_a_bad_configuration_is_told_to_the_dispatcher(tmp_path, line, cause):
    (tmp_path / "a.conf").write_text(line)
    words = [*command("speechd"), tmp_path / "a.conf"]
    done = subprocess.run(words, input="INIT\n", capture_output=True, text=True)
    assert re.fullmatch(f"399-.*{cause}.*\n399 ERR CANT INIT MODULE\n", done.stdout)


def test_icons_are_played_from_their_folder_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(messages, "ICON_FOLDER", str(tmp_path))
    (tmp_path / "capital").touch()
    capital = messages.read("CHAR", "A", ReadingOptions(capitals="icon"))
    assert (capital.text, capital.icon) == ("A", (str(tmp_path / "capital"),))
    assert messages.read("SOUND_ICON", "capital", ReadingOptions()).icon == capital.icon
    assert messages.read("SOUND_ICON", str(tmp_path / "capital"), ReadingOptions()).icon is None


@pytest.mark.parametrize(
    ("kind", "text", "english", "said"),
    [
        ("KEY", "control_num-lock_A_,", True, "control num lock capital A comma"),
        ("CHAR", "2", True, "two"),
        ("SPEAK", "<speak>12</speak>", True, "twelve"),
        ("SPEAK", "<speak>12个</speak>", True, "十二个"),
        ("SPEAK", '<speak xml:lang="en-US">12</speak>', False, "twelve"),
        ("SPEAK", "<speak>12</speak>", False, "十二"),
    ],
)
def test_an_english_listener_hears_english_names_and_numbers(kind, text, english, said):
    message = messages.read(kind, text, ReadingOptions(capitals="spell", english=english))
    assert "".join(phrase.text for phrase in read(message.text, ssml=message.ssml)) == said


def test_every_name_can_be_spoken(voice):
    audio = voice.synthesize("，".join([*names.SYMBOLS.values(), *names.KEYS.values()]), speed=3)
    assert audio.pcm and not audio.skipped


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.characters(codec="utf-8") | st.characters(codec="ascii"), st.booleans())
def test_every_character_makes_a_sound(voice, char, english):
    message = messages.read("CHAR", char, ReadingOptions(english=english))
    assert voice.synthesize(message.text, ssml=message.ssml).words
