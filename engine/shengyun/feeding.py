"""Hands a document to the core's reader, as fast as that takes it."""

from __future__ import annotations

from shengyun.core import markers
from shengyun.documents.marked import Item, Marker, Text
from shengyun.documents.plain import read_plain
from shengyun.language import code_points, utf8
from shengyun.library import core
from shengyun.native.kernel import array_of, f32, u16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from shengyun.lexicon import UserLexicon


def feed_text(
    reader: Any, text: str, lexicon: UserLexicon | None, ssml: bool, marks: list[str]
) -> Iterator[None]:
    """Bad SSML raises `TextError` at the call. See `feed` for the rest."""
    user_words = tuple(lexicon.overrides) if lexicon else ()
    if lexicon:
        core.use_index(reader, lexicon._index)
    if not ssml:
        return feed(reader, read_plain(text, user_words), marks)
    from shengyun.documents.ssml.document import read_ssml  # 15 ms

    return feed(reader, read_ssml(text, user_words), marks)


def feed(reader: Any, items: Iterable[Item], marks: list[str]) -> Iterator[None]:
    """Pauses whenever the reader's phrases are to be taken. `marks` gets the name of each mark."""
    for item in items:
        if isinstance(item, Text):
            core.place_text(reader, item.start, item.end)
            encoded, done = utf8(item.text), 0
            while (done := done + core.push_text(reader, encoded, done)) < len(encoded):
                yield
        elif isinstance(item, Marker):
            yield from _feed_marker(reader, item, marks)
        else:
            parts = code_points(item.shown), array_of(u16, item.sounds)
            while not core.push_reading(reader, *parts, item.start, item.end):
                yield
    while not core.flush_text(reader):
        yield
    yield


def _feed_marker(reader: Any, marker: Marker, marks: list[str]) -> Iterator[None]:
    number, left = marker.number, marker.amount
    if marker.kind == markers.MARK:
        number = len(marks)
        marks.append(marker.name)
    while True:  # pauses add up
        amount = array_of(f32, [min(left, markers.MOST_AMOUNT)])
        while not core.push_marker(reader, marker.kind, number, amount, marker.start, marker.end):
            yield
        if marker.kind != markers.PAUSE or (left := left - markers.MOST_AMOUNT) <= 0:
            return
