"""Takes text through the core a clause at a time, so that its readings can be seen and changed."""

from collections.abc import Iterable, Iterator

from shengyun.core.phonology.phrase import Summary
from shengyun.core.text.analysis import Analysis
from shengyun.core.text.clause.clause_buffer import CLAUSE_FULL
from shengyun.core.text.clause.positions import Position
from shengyun.documents.items import Item
from shengyun.native.kernel import Span
from shengyun.runtime.analysis.phrases import Phrase, phrase_of
from shengyun.runtime.analysis.text_analysis import TextAnalysis
from shengyun.runtime.library import kernels


class ClauseReader:
    """No clause is broken for breath. Its phrase is made once the next one is asked for."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.phrases: list[Phrase] = []

    def clauses(self, items: Iterable[Item]) -> Iterator[Span[Position]]:
        """Each has its words and its readings before sandhi, and lasts until the next."""
        analysis, summary, goes_on = TextAnalysis(), Summary(), False
        clause = analysis.block.view(Analysis).frontend.analyzer.clause
        for _ in analysis.feed(items):
            while (count := kernels.next_clause(analysis.block)) >= 0:
                yield clause.positions[:count]
                kernels.finish_clause(analysis.block, summary)
                phrase = phrase_of(summary, self._text, {})
                self.phrases.append(_joined(self.phrases.pop(), phrase) if goes_on else phrase)
                goes_on = clause.state == CLAUSE_FULL


def _joined(first: Phrase, rest: Phrase) -> Phrase:
    return rest._replace(
        syllables=first.syllables + rest.syllables,
        text=first.text + rest.text,
        skipped=first.skipped + rest.skipped,
        shown=[*first.shown, *rest.shown],
    )
