"""What a stream promises to a caller that is not Python."""

import random
import subprocess
import sys
from itertools import pairwise

import pytest
from support import ROOT

from shengyun.core.api import events, input_options, status
from shengyun.core.api.settings import PSOLA, RAW, SINUSOIDAL, CallerSettings, Settings
from shengyun.errors import TextError
from shengyun.runtime import header
from shengyun.runtime.language import language, open_language
from shengyun.runtime.resources import data_path
from tools.evaluate import fuzz
from tools.evaluate.streams import CoreError, RawStream

TEXT = "2024年5月1日，气温-3℃。哪儿有WiFi？It costs $5.20, he said.\n他说Ж了：“好！”"


def cut_anywhere(data, chance):
    cuts = sorted(chance.choices(range(len(data) + 1), k=chance.randrange(len(data) + 1)))
    return [data[start:end] for start, end in zip([0, *cuts], [*cuts, len(data)], strict=True)]


@pytest.mark.parametrize("seed", range(12))
def test_nothing_depends_on_how_text_and_samples_are_cut_or_on_the_cache(pack, seed):
    chance = random.Random(seed)
    text = (TEXT if seed < 3 else fuzz.odd_text(chance)[:80]).encode()
    settings = Settings(1, 0, 1, chance.choice([16000, 22050]), (PSOLA, RAW, SINUSOIDAL)[seed % 3])
    whole = RawStream(pack, settings).say([text])
    sizes = iter(lambda: chance.choice([1, 7, 256, 5000]), None)
    cut = RawStream(pack, settings, chance.choice([60_000, 400_000])).say(
        cut_anywhere(text, chance), sizes
    )
    assert (cut.pcm, cut.events) == (whole.pcm, whole.events)


def test_the_package_gives_the_streams_own_samples_and_words(pack, voice):
    stream, audio = RawStream(pack).say([TEXT.encode()]), voice.synthesize(TEXT)
    told = [(kind, TEXT.encode()[start:end].decode()) for kind, start, end, *_ in stream.events]
    assert stream.pcm == audio.pcm
    assert [text for kind, text in told if kind == events.EVENT_WORD] == [
        w.text for w in audio.words
    ]
    assert [text for kind, text in told if kind == events.EVENT_SKIPPED] == ["Ж"]


def test_a_stream_is_used_again_after_a_stop(pack):
    stream = RawStream(pack)
    stream.stream.push(bytearray("这些不说了，也不说这些。还有".encode()))
    stream.stream.pull(header.Samples(100))
    assert (
        stream.stream.reset(CallerSettings(1, 0, 1, 16000, input_options.BYTES), None) == status.OK
    )
    assert stream.say([TEXT.encode()]).pcm == RawStream(pack).say([TEXT.encode()]).pcm


@pytest.mark.parametrize("unit", ["7", "好", "a", "3.", "W ", "行1"])
def test_an_endless_run_is_split_and_never_cut_short(pack, unit):
    text = unit * (1000 // len(unit))
    stream = RawStream(pack, Settings(3, 0, 1, 16000, PSOLA)).say([text.encode()])
    heard = {at for _, start, end, *_ in stream.events for at in range(start, end)}
    assert heard >= {at for at, byte in enumerate(text.encode()) if byte not in b". "}


def test_a_gsm_stream_fits_in_96_kb(pack):
    assert pack.record.stream_size() <= 96_000


@pytest.mark.parametrize("text", [b"\xff", b"a\xc0\x80", "好".encode()[:2], b"\xed\xa0\x80"])
def test_bad_utf8_is_refused(pack, text):
    with pytest.raises(CoreError, match=str(status.BAD_TEXT)):
        RawStream(pack).say([text])


def test_a_bad_block_or_setting_is_refused(pack):
    def start(size):
        return header.Stream(size).start(language(), pack.record)

    size = pack.record.stream_size()
    assert start(size) == status.OK
    assert start(size - 8) == start(16) == start(1001) == status.SMALL_BLOCK
    misplaced = header.Stream(size + 8)
    misplaced.address += 1
    assert misplaced.start(language(), pack.record) == status.MISALIGNED
    for settings, problem in [
        ((float("nan"), 0, 1, 16000, PSOLA), status.BAD_ARGUMENT),
        ((1, 0, 1, 16000, 9), status.BAD_ARGUMENT),
        ((2, 0, 1, 16000, RAW), status.RAW_CHANGE),
    ]:
        with pytest.raises(CoreError, match=str(problem)):
            RawStream(pack, Settings(*settings))


@pytest.mark.parametrize(("at", "cause"), [(0, "not a language"), (8, "newer"), (-1, "damaged")])
def test_a_changed_language_file_is_refused(tmp_path, at, cause):
    with open(data_path("full.language"), "rb") as file:
        data = bytearray(file.read())
    data[at] ^= 2
    (tmp_path / "a.language").write_bytes(data)
    with pytest.raises(TextError, match=cause):
        open_language(str(tmp_path / "a.language"), verify=True)


@pytest.mark.parametrize(("kind", "rounds"), [("text", 60), ("lexicon", 200), ("language", 150)])
def test_no_fuzzed_input_crashes_or_hangs_the_core(kind, rounds):
    """In a process of its own, where a stray write stops that and not the test run."""
    command = [sys.executable, "-m", "tools.evaluate.fuzz", kind, str(rounds)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout.split()[-1]) == (0, str(rounds - 1)), done.stderr


@pytest.mark.parametrize(
    "text", ["车牌京A12345", "拨13800138000或010-6234-5678", "1.2.3.4:80", "7" * 300, "a" * 200]
)
def test_each_part_of_the_text_is_in_one_word(voice, text):
    words = voice.synthesize(text).words
    assert all(first.end <= second.start for first, second in pairwise(words))
    assert "".join(word.text for word in words).replace("-", "") == text.replace("-", "")


def test_offsets_wrap_round_to_zero(pack):
    first, text = 2**31 - 10, "今天拨打13800138000，Ж好".encode()
    plain, late = RawStream(pack).say([text]), RawStream(pack)
    late.stream.set_offsets(first, 0)
    assert late.say([text]).pcm == plain.pcm
    moved = [(k, (first + a) % 2**31, (first + b) % 2**31, *t) for k, a, b, *t in plain.events]
    assert late.events == moved
