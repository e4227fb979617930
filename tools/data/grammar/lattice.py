"""Every way in which the grammar could read a text, and which choices give the right reading."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from shengyun.core.formats.language.grammar import MAX_CUES
from shengyun.core.text.normalize.trace_records import TraceEntry
from shengyun.native.kernel import array_of
from shengyun.runtime.analysis.text_analysis import TextAnalysis
from shengyun.runtime.library import kernels

_REASONS = array_of(TraceEntry, 8192)


class Edge(NamedTuple):
    end: int
    said: str
    score: int
    proposal: int
    cues: tuple[int, ...]  # the proposal's that hold


Contest = list[tuple[Edge, bool]]  # each with whether it leads to a right reading


def letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))


def _edges(text: str) -> list[list[Edge]]:
    """Those that start at each character."""
    analysis, found = TextAnalysis(), list[list[Edge]]()
    for _ in analysis.feed_text(text):
        while (count := kernels.next_trace(analysis.block, True, _REASONS)) >= 0:
            shift = len(found) - _REASONS[0].first
            for reason in _REASONS[:count]:
                found += ([] for _ in range(len(found), reason.first + shift + 1))
                said = letters("".join(map(chr, reason.said[: reason.said_count])))
                cues = tuple(n for n in range(MAX_CUES) if reason.cues[n // 8] >> n % 8 & 1)
                found[-1].append(
                    Edge(reason.after + shift, said, reason.score, reason.proposal, cues)
                )
    return found


def contests(text: str, readings: Sequence[str]) -> list[Contest] | None:
    """Along the best right way, where a choice can go wrong. None if no way is right."""
    edges, wanted = _edges(text), list(map(letters, readings))

    @cache
    def may_finish(at: int, said: str) -> bool:
        if at == len(edges):
            return said in wanted
        is_begun = any(reading.startswith(said) for reading in wanted)
        return is_begun and any(may_finish(edge.end, said + edge.said) for edge in edges[at])

    def walk() -> Iterator[Contest]:
        at, said = 0, ""
        while at < len(edges):
            contest = [(edge, may_finish(edge.end, said + edge.said)) for edge in edges[at]]
            best = max((edge for edge, is_right in contest if is_right), key=lambda e: e.score)
            if not all(is_right for _, is_right in contest):
                yield contest
            at, said = best.end, said + best.said

    return list(walk()) if may_finish(0, "") else None
