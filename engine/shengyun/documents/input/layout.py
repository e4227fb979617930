"""Takes away what a document holds for the eye alone: tags, cue timings and line wraps."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import merge

from shengyun.documents.input.wrapping import find_wraps
from shengyun.documents.markup import html, subtitles
from shengyun.documents.passage import Edit

_PART = 1000  # characters gathered before they are handed on, at the next line end


def find_edits(text: str, markup: str | None) -> Iterator[Edit]:
    """In order of their starts. They may overlap, and then the longest of the first counts."""
    is_page = markup == "html" or (markup is None and html.is_page(text))
    is_subtitles = markup == "subtitles" or (markup is None and subtitles.begins_subtitles(text))
    found = [subtitles.find_cue_lines(text)] if is_subtitles else []
    if not is_page:
        found.append(subtitles.find_sure_marks(text))
    if "<" in text or is_page:
        found.append(html.find_tags(text, is_page))
    if "\n" in text and not (is_page or is_subtitles):
        found.append(find_wraps(text))
    return iter(merge(*found, key=lambda edit: (edit[0], -edit[1])))


def lay_out(text: str, markup: str | None = None) -> Iterator[tuple[str, Sequence[int]]]:
    """The edited text in parts, each with the offsets of its characters in `text`."""
    parts: list[str] = []
    offsets: list[int] = []
    done = 0
    for start, end, replacement in _closed(find_edits(text, markup), len(text)):
        if start < done:
            continue
        full = len(offsets) + start - done > _PART
        if full and (cut := text.find("\n", done, start) + 1):
            yield "".join(parts) + text[done:cut], [*offsets, *range(done, cut)]
            parts, offsets, done = [], [], text.rfind("\n", done, start) + 1
            yield text[cut:done], range(cut, done)
        if not offsets and start == len(text):
            yield text[done:], range(done, start)
            return
        parts += text[done:start], replacement
        offsets += (*range(done, start), *[start] * len(replacement))
        done = end
        if full and replacement == "\n":
            yield "".join(parts), offsets
            parts, offsets = [], []
    yield "".join(parts), offsets


def _closed(edits: Iterable[Edit], size: int) -> Iterator[Edit]:
    yield from edits
    yield size, size, ""
