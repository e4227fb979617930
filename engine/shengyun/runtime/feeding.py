"""Hands a document to the core's reader, as fast as that takes it."""

from __future__ import annotations

from shengyun.core.api import markers
from shengyun.documents.formats import markup_in_core
from shengyun.documents.items import Item, Marker, Text
from shengyun.documents.plain import read_plain
from shengyun.native.kernel import array_of, f32, u16
from shengyun.runtime.language import code_points, utf8
from shengyun.runtime.library import core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from shengyun.lexicon import UserLexicon


def feed_text(
    reader: Any,
    text: str,
    lexicon: UserLexicon | None,
    ssml: bool,
    marks: list[str],
    markup: str | None = None,
) -> Iterator[None]:
    """Feeds a whole text. Bad SSML raises `TextError` at the call. See `feed` for the rest."""
    return feed(reader, items_for(reader, text, lexicon, ssml, markup), marks)


def items_for(
    reader: Any, text: str, lexicon: UserLexicon | None, ssml: bool, markup: str | None
) -> Iterator[Item]:
    """Gives the reader the lexicon and the format, and gives what it is then to be fed."""
    user_words = tuple(lexicon.overrides) if lexicon else ()
    if lexicon:
        core.use_index(reader, lexicon._index)
    core.use_markup(reader, markup_in_core(markup))
    if not ssml:
        return read_plain(text, user_words, markup)
    from shengyun.documents.ssml.document import read_ssml  # 15 ms

    return read_ssml(text, user_words, markup)


def feed(
    reader: Any, items: Iterable[Item], marks: list[str], shift: int = 0, goes_on: bool = False
) -> Iterator[None]:
    """Pauses whenever the reader's phrases are to be taken. `marks` gets the name of each mark.

    `shift` is added to the offsets of text. If the text `goes_on`, its line does not end here, and
    markup that is still open waits for the rest.
    """
    for item in items:
        if isinstance(item, Text):
            core.place_text(reader, item.start + shift, item.end and item.end + shift)
            encoded, done = utf8(item.text), 0
            while (done := done + core.push_text(reader, encoded, done)) < len(encoded):
                yield
        elif isinstance(item, Marker):
            yield from _feed_marker(reader, item, marks)
        else:
            parts = code_points(item.shown), array_of(u16, item.sounds)
            while not core.push_reading(reader, *parts, item.start, item.end):
                yield
    if goes_on:
        yield  # A block that has been cut must be taken before the rest can be asked about.
        if core.awaits_markup(reader):
            return
    while not (core.flush_mid_line if goes_on else core.flush_text)(reader):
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
