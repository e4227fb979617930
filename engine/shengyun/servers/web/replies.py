"""Makes a reply's body in steps of one phrase, so that no client holds a thread for long."""

import base64
import json
from collections.abc import Generator, Iterator
from typing import NamedTuple

from shengyun.audio import Audio
from shengyun.output.encoders import StreamBuffer, open_encoder
from shengyun.runtime.analysis.phrases import read
from shengyun.servers.service import Service
from shengyun.servers.web.requests import RequestError, SpeechRequest

# These state their length first, and some decoders need it, so a short reply is sent whole.
COUNTED_KINDS, WHOLE_SECONDS = ("wav", "flac"), 10
RAW_KINDS = ("wav", "pcm")  # the others cost more to encode than to say, and go a second at a time
BLANK_SECONDS = 0.2


class Step(NamedTuple):
    data: bytes = b""
    last: bool = False
    reached: int = 0  # the offset in the text up to which sound has been made
    begun: Audio | None = None  # the phrase whose sound this step has begun to encode


Steps = Generator[Step, None, None]


def _chunks(
    service: Service, request: SpeechRequest, syllables: bool
) -> Iterator[tuple[Audio, int]]:
    """A paragraph of punctuation is a short silence, since an error would stop a book."""
    silent, unspoken, reached = True, "", 0
    for chunk in service.say(request.voice, request.how, request.text, request.ssml, syllables):
        silent = silent and not chunk.pcm
        unspoken = unspoken or "".join(span.text for span in chunk.skipped)
        reached = max([reached, *(word.end for word in chunk.words)])
        yield chunk, reached
    if silent and unspoken:
        raise RequestError(f"the text has nothing to speak; cannot speak {unspoken[:40]!r}")
    if silent:
        rate = request.how.rate
        yield Audio(bytes(2 * round(BLANK_SECONDS * rate)), rate), len(request.text)


def sound(service: Service, request: SpeechRequest, syllables: bool = False) -> Steps:
    buffer, size, reached = StreamBuffer(), 0, 0
    held_back = 2 * request.how.rate * WHOLE_SECONDS if request.kind in COUNTED_KINDS else 0
    with open_encoder(request.kind, buffer, request.how.rate, streamed=True) as write:
        for chunk, reached in _chunks(service, request, syllables):
            step = max(len(chunk.pcm), 1) if request.kind in RAW_KINDS else 2 * request.how.rate
            for start in range(0, max(len(chunk.pcm), 1), step):
                write(piece := chunk.pcm[start : start + step])
                size += len(piece)
                data = buffer.take() if size > held_back else b""
                yield Step(data, reached=reached, begun=None if start else chunk)
    yield Step(buffer.take(), last=True, reached=reached)


def _event(kind: str, **fields: object) -> bytes:
    return f"data: {json.dumps({'type': f'speech.audio.{kind}', **fields})}\n\n".encode()


def sound_events(service: Service, request: SpeechRequest) -> Steps:
    """OpenAI's server-sent events. Its usage must be given; a character counts as a token."""
    timings: dict[str, list[object]] = {"words": [], "syllables": [], "marks": []}
    for data, last, reached, begun in sound(service, request, syllables=True):
        for name, waiting in timings.items():
            waiting += (timing._asdict() for timing in getattr(begun, name, ()))
        if data or (last and any(timings.values())):
            audio = base64.b64encode(data).decode()
            yield Step(_event("delta", audio=audio, rate=request.how.rate, end=reached, **timings))
            timings = {name: [] for name in timings}
        else:
            yield Step()
    count = len(request.text)
    usage = {"input_tokens": count, "output_tokens": 0, "total_tokens": count}
    yield Step(_event("done", usage=usage), last=True)


def readings(service: Service, request: SpeechRequest) -> Steps:
    """A voice with no English of its own says the Mandarin stand-ins."""
    own_english = "en" in request.voice.languages
    text, syllables, skipped = "", [], []
    for phrase in read(
        request.text, lexicon=service.lexicon, ssml=request.ssml, markup=request.how.markup
    ):
        text += phrase.text
        syllables += [
            {"start": s.start, "end": s.end, "pinyin": s.pinyin, "surface": s.surface}
            | ({"english": s.english} if own_english and s.english is not None else {})
            for s in phrase.syllables
        ]
        skipped += [span._asdict() for span in phrase.skipped]
        yield Step()
    found = {"text": text, "syllables": syllables, "skipped": skipped}
    yield Step(json.dumps(found, ensure_ascii=False).encode(errors="replace"), last=True)
