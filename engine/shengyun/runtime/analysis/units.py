"""The steps from a phrase to its units, one at a time: for `--show units` and the builder."""

from typing import Any, NamedTuple

from shengyun.core.phonology import phrase as records
from shengyun.core.phonology import sounds
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.preselect import Candidates
from shengyun.native.calling import span_of
from shengyun.native.kernel import Span, array_of, i32, u8
from shengyun.runtime.analysis.phrases import Phrase
from shengyun.runtime.library import kernels
from shengyun.runtime.packs.pack import Pack


class Selection(NamedTuple):
    """Rows and targets are for each phone; the rest is for each of its `Pack.parts` units."""

    rows: Span[Context]
    targets: Span[Target]
    slots: Span[Candidates]
    chosen: Span[i32]


def describe(
    phrase: Phrase, continues: bool = False, pack: Pack | None = None, english: bool = True
) -> Span[Context]:
    """A row for each phone, as that voice has them, or as `phones.py` numbers them."""
    syllables, phones = array_of(records.Syllable, len(phrase.syllables)), list[int]()
    for own, given in zip(syllables, phrase.syllables, strict=True):
        word = list(map(sounds.phone_code, (given.english or "").split()))
        own.surface, own.boundary = sounds.syllable_code(given.surface), given.boundary
        own.role = given.role
        own.is_english, own.english_at, own.english_count = (
            given.english is not None,
            len(phones),
            len(word),
        )
        phones += word
    coded, rows = array_of(u8, phones), array_of(Context, 3 * len(syllables) + len(phones))
    whole = records.Phrase(span_of(syllables), span_of(coded), phrase.ending)
    if pack is None:
        count = kernels.describe_for_any_voice(english, whole, continues, rows)
    else:
        count = kernels.describe_phrase(pack.record, whole, continues, rows)
    kind: Any = Context
    described: Span[Context] = (kind * count).from_buffer(rows)
    return described


def select(pack: Pack, rows: Span[Context]) -> Selection:
    """The rows may be those of several phrases."""
    count = len(rows) * pack.parts
    found = Selection(
        rows, array_of(Target, len(rows)), array_of(Candidates, count), array_of(i32, count)
    )
    kernels.find_candidates(pack.record, rows, found.targets, found.slots)
    kernels.search(pack.record, rows, found.slots, found.chosen)
    return found


class Selector:
    """Takes the phrases of a text to their units, in order."""

    def __init__(self, pack: Pack) -> None:
        self._pack, self._continues = pack, False

    def __call__(self, phrase: Phrase) -> Selection:
        rows = describe(phrase, self._continues, self._pack)
        self._continues = phrase.ending <= records.COMMA
        return select(self._pack, rows)
