"""The lengths of the pauses between phrases."""

from shengyun.core.phonology.phrase import (
    BREATH,
    COMMA,
    EXCLAMATION,
    LIST_ITEM_END,
    QUESTION,
    STATEMENT,
    Phrase,
)
from shengyun.native.kernel import array_of, f32, i64, kernel, wide

_SECONDS = {BREATH: 0.1, COMMA: 0.22, STATEMENT: 0.45, QUESTION: 0.45, EXCLAMATION: 0.42}
PAUSE_SECONDS = array_of(f32, (_SECONDS[ending] for ending in sorted(_SECONDS)))
LIST_SECONDS = 0.15  # the pause between the items of a list
# Only this much of a pause follows its phrase. The rest comes before the next, if there is one.
TAIL_SECONDS = 0.05


@kernel
def default_pause(phrase: Phrase) -> float:
    """Returns the seconds of pause that suit a phrase's ending. The phrase must have syllables."""
    is_listed = phrase.syllables[len(phrase.syllables) - 1].role == LIST_ITEM_END
    return LIST_SECONDS if is_listed and phrase.ending == COMMA else PAUSE_SECONDS[phrase.ending]


@kernel
def pause_length(seconds: float, rate: int) -> i64:
    """Converts seconds to samples, in 64 bits, since markup can ask for a pause of hours."""
    whole = int(seconds)
    return wide(whole) * rate + int(min(seconds - whole, 1.0) * rate + 0.5)
