"""Text that does not say what it is, such as prose, Markdown, a web page or subtitles."""

from __future__ import annotations

from shengyun.documents.marked import Item, runs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    Part = tuple[str, Sequence[int]]  # a text, and where each of its characters is in the source

_SHORTEST_WRAP = 8  # characters
_PROSE_MARKS = frozenset("，。！？.")
_SENTENCE_ENDS = "。\n！？"
_LONGEST = 1200  # characters that lose their markup together
_MARKS = frozenset("[&<\\{*_`|【〔\ue200^﹏ʕ［＆＜＼｛＊＿｀｜\ufffb")
_LONGER_MARKS = (
    *"~~ ～～ == --> :) :( :- :'( :D :P :p ;) ;- =. =。= =w= =ω= =v= =3= -.- -。- XD xD".split(),
    *"QAQ QwQ QWQ QvQ QVQ TAT TvT TwT ToT TOT T.T wO owo uwu wU".split(),
    *"orz Orz OTL OTZ O.O O.o o.O".split(),
)
_LINE_MARKS = tuple("#>+-•·=＃＞＋－\ufeff\u200b")


def read_plain(text: str, user_words: Sequence[str] = ()) -> Iterator[Item]:
    """Made as they are asked for. No markup is seen inside the `user_words`."""
    if not may_have_layout(text):
        return without_markup([(text, range(len(text)))], user_words)
    from shengyun.documents.input.layout import lay_out  # 11 ms

    return without_markup(lay_out(text), user_words)


def without_markup(parts: Iterable[Part], user_words: Sequence[str]) -> Iterator[Item]:
    previous = ""
    for sentence, offsets in _sentences(parts):
        if _may_have_markup(sentence):
            from shengyun.documents.markup.stripping import strip_markup  # 12 ms

            yield from strip_markup(sentence, offsets, previous, user_words)
        else:
            yield from runs(sentence, offsets)
        previous = sentence


def _may_have_markup(text: str) -> bool:
    return (
        not _MARKS.isdisjoint(text)
        or any(map(text.__contains__, _LONGER_MARKS))
        or text.count("$") > 1
        or any(
            part.isascii() and not (len(part) == 2 and part.isdigit())
            for part in text.split(":")[1:-1]
        )  # as in :star:
        or any(map(_may_be_face, text.replace("（", "(").split("(")[1:]))
        or text.lstrip().startswith(_LINE_MARKS)
    )


def _may_be_face(bracketed: str) -> bool:
    return not ("0" <= bracketed[:1] <= "9" or "一" <= bracketed[:1] <= "鿿")


def _sentences(parts: Iterable[Part]) -> Iterator[Part]:
    for text, offsets in _without_targets(parts):
        start = 0
        while start < len(text):
            end = reach = start + _LONGEST
            for mark in _SENTENCE_ENDS:
                end = text.find(mark, start, end) + 1 or end
            if end == reach < len(text):
                end = max(text.rfind(mark, start + _LONGEST // 2, end) for mark in "， ") + 1 or end
            yield text[start:end], offsets[start:end]
            start = end


def _without_targets(parts: Iterable[Part]) -> Iterator[Part]:
    for text, offsets in parts:
        if "](" in text or "://" in text or "data:" in text:
            from shengyun.documents.markup.addresses import without_targets  # 9 ms

            yield from without_targets(text, offsets)
        else:
            yield text, offsets


def may_have_layout(text: str) -> bool:
    """A cheap test for tags, subtitles, or a line that stops short of its sentence's end."""
    if "<" in text or "-->" in text:
        return True
    start, end, last_size = 0, text.find("\n"), 0
    while end >= 0:
        following = text.find("\n", end + 1)
        size, next_size = end - start, (len(text) if following < 0 else following) - end - 1
        # A full line is not much shorter than its neighbours, though Latin letters are narrow.
        may_be_full = size >= _SHORTEST_WRAP and next_size and max(last_size, next_size) < 2 * size
        if may_be_full and text[end - 1 - (text[end - 1] == "\r")] not in "。！？”":
            both = text[start : end + 1 + next_size]
            if not _PROSE_MARKS.isdisjoint(both):
                return True
        start, end, last_size = end + 1, following, size
    return False
