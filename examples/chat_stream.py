"""Speaks a reply while it is still being written: python examples/chat_stream.py reply.wav"""

import sys
import wave
from collections.abc import Iterator

from shengyun import Voice


def tokens() -> Iterator[str]:
    """Stands for a chat model."""
    yield from ["好的", "，明天", "**最高", "气温**", "是2", "3.", "5℃", "。记得", "带伞", "！"]


with wave.open(sys.argv[1], "wb") as file, Voice.load().stream(tokens(), rate=24000) as speech:
    file.setparams((1, 2, 24000, 0, "NONE", ""))
    for chunk in speech:
        file.writeframes(chunk.pcm)
        for word in chunk.words:
            print(f"{word.start_time:5.2f} s  {word.text}")
