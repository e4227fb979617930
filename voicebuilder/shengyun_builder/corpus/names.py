"""Reads the text of each recording from its file's name."""

import re
from collections import Counter

from shengyun_builder.corpus.audio_index import AudioIndex, take_of
from shengyun_builder.corpus.given_pinyin import HAN
from shengyun_builder.corpus.recording import Entry

# What recorders call a file. Some are words too, so those count only with a number.
_DEFAULT_NAME = re.compile(
    r"(新录音|新錄音|标准录音|我的录音|语音备忘录|未命名)[\W\d_]*"
    r"|(录音|錄音|录制|语音|音频|音轨|片段)[\W_]*\d[\W\d_]*"
)
_TAG = re.compile(r"^(?:【[^】]*】|\[[^]]*\])")
_TEXT = re.compile(rf"(\d*)({HAN.pattern}(?:.*{HAN.pattern})?)(\d*)([。？！]?)")
_TWO_PARTS = re.compile(f"{HAN.pattern} *- *{HAN.pattern}")
MIN_FOR_A_SERIES = 3
LABEL = "its name is a label, not what is said"


def read_names(index: AudioIndex) -> list[Entry]:
    """Without a tag such as 【开心】, a prefix such as `cmn-` or a take number; `_` marks a gap."""
    takes = {take_of(audio): audio for audio in index.files}.values()
    found = {audio: m for audio in takes if (m := _TEXT.search(_TAG.sub("", audio.stem)))}
    words = Counter("".join(HAN.findall(match[2])) for match in found.values())
    # Digits that most names have at one end number the files.
    numbered = [2 * sum(bool(m[end]) for m in found.values()) > len(found) for end in (1, 3)]
    entries = []
    for audio, match in found.items():
        before, after = match[1] * (not numbered[0]), match[3] * (not numbered[1])
        text, fault = f"{before}{match[2]}{after}{match[4]}".replace("_", "，"), ""
        alike = words["".join(HAN.findall(text))]
        in_series = alike >= MIN_FOR_A_SERIES and 2 * alike > len(found)
        if in_series or _DEFAULT_NAME.fullmatch(audio.stem):
            fault = LABEL
        elif _TWO_PARTS.search(text):
            fault = "its name has two parts, and either may be what is said"
        doubt = "the digits in its name were read as part of the text" * bool(before or after)
        name = index.name(audio.with_suffix(""))
        entries.append(Entry(0, name, text, fault=fault, doubt=doubt))
    return entries
