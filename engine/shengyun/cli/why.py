"""`speak --show why`: which patterns fitted each number or symbol, and which won."""

from collections.abc import Iterator
from itertools import groupby

from shengyun.core.formats.language.grammar import CUE_WEIGHT_SCALE, MAX_CUES
from shengyun.core.text.normalize.trace_records import TraceEntry
from shengyun.lexicon import UserLexicon
from shengyun.native.kernel import array_of, i32
from shengyun.runtime.analysis.text_analysis import TextAnalysis
from shengyun.runtime.language import language
from shengyun.runtime.library import kernels

_MAX_REASONS, _MAX_PROPOSALS, _MAX_NOTES = 4096, 4096, 1 << 20


def explain(
    text: str, lexicon: UserLexicon | None, ssml: bool, markup: str | None
) -> Iterator[str]:
    """For each place: what is written there, then each pattern with its score, reading and cues."""
    notes, first_cues = bytearray(_MAX_NOTES), array_of(i32, _MAX_PROPOSALS)
    count = kernels.grammar_notes(language(), notes, first_cues)
    names = notes.rstrip(b"\0").decode().split("\n")
    analysis, reasons = TextAnalysis(lexicon, markup), array_of(TraceEntry, _MAX_REASONS)
    for _ in analysis.feed_text(text, ssml):
        while (found := kernels.next_trace(analysis.block, False, reasons)) >= 0:
            for _, group in groupby(reasons[:found], lambda reason: reason.first):
                rivals = sorted(group, key=lambda reason: (not reason.has_won, -reason.score))
                if len(rivals) > 1 or names[rivals[0].proposal] != "word":
                    yield text[rivals[0].start : rivals[0].end]
                    for reason in rivals:
                        cues = names[count + first_cues[reason.proposal] :]
                        yield from _lines(reason, names[reason.proposal], cues)


def _lines(reason: TraceEntry, name: str, cues: list[str]) -> Iterator[str]:
    said = " ".join("".join(map(chr, reason.said[: reason.said_count])).split())
    star = "*" if reason.has_won else " "
    yield f"  {star} {reason.score / CUE_WEIGHT_SCALE:+5.1f}  {name}  {said}"
    yield from (f"{'':12}{cues[n]}" for n in range(MAX_CUES) if reason.cues[n // 8] >> n % 8 & 1)
