"""What the core makes of a stretch of Chinese, for training."""

from functools import cache

from shengyun.core.formats.language.file import Language
from shengyun.core.formats.language.polyphones import MAX_CHOICES, Polyphone
from shengyun.core.phonology.sounds import syllable_name
from shengyun.core.text.clause.analyzer import CLAUSE_SCRATCH_BYTES
from shengyun.core.text.clause.clause_buffer import Clause, add_position
from shengyun.core.text.clause.positions import MAX_POSITIONS, Position
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.mandarin.network import LstmState, NetworkQuery, run_network
from shengyun.core.text.mandarin.polyphones import network_penalties, polyphone_of
from shengyun.core.text.mandarin.pronounce import find_words
from shengyun.core.text.mandarin.segmentation import character_number
from shengyun.native.calling import items_of
from shengyun.native.kernel import (
    Record,
    Span,
    array_of,
    clear,
    f32,
    i32,
    kernel,
    local,
    room,
    u8,
    u16,
)
from tools.data.language.opened import full_language


class _Work(Record):
    clause: Clause
    scratch: Span[u8] = room(CLAUSE_SCRATCH_BYTES)
    rows: Span[u16] = room(MAX_POSITIONS)
    queries: Span[NetworkQuery] = room(1)


@kernel
def _find_words(language: Language, text: Span[i32], work: _Work) -> None:
    for code in text[: min(len(text), MAX_POSITIONS)]:
        add_position(language.lexicon, work.clause, code, 0, 0)
    user = local(UserLexicon)
    clear(user)
    find_words(language.lexicon, user, work.clause.positions[: work.clause.count], work.scratch)


@kernel
def _doubt(language: Language, text: Span[i32], at: int, work: _Work, doubts: Span[f32]) -> None:
    lexicon, model, rows = language.lexicon, language.polyphones, work.rows[: len(text)]
    for place, code in enumerate(text):
        simple = lexicon.characters[character_number(lexicon, code)].simplified
        rows[place] = lexicon.characters[simple].row
    work.queries[0].at = at
    run_network(model, rows, work.queries, local(LstmState))
    polyphone = polyphone_of(lexicon, model, character_number(lexicon, text[at]))
    network_penalties(model, polyphone, work.queries[0], len(rows), doubts)


def analyse(text: str) -> Span[Position]:
    """Its words, and its readings by the dictionary alone. `A` stands for a Latin syllable."""
    _find_words(full_language(), array_of(i32, map(ord, text)), work := _Work())
    return array_of(Position, work.clause.positions[: work.clause.count])


def doubts_of(text: str, at: int) -> list[float]:
    """The network's, of each choice for the character at `at` in a text within the WINDOW."""
    _doubt(
        full_language(),
        array_of(i32, map(ord, text)),
        at,
        _Work(),
        doubts := array_of(f32, MAX_CHOICES),
    )
    return list(doubts)[: len(choices_of(text[at]))]


def polyphone(character: str) -> Polyphone:
    lexicon, model = full_language().lexicon, full_language().polyphones
    number = items_of(lexicon.characters)[character_number(lexicon, ord(character))].polyphone
    found: Polyphone = items_of(model.polyphones)[number]
    return found


@cache
def choices_of(character: str) -> list[str]:
    own, choices = polyphone(character), items_of(full_language().polyphones.choices)
    return [syllable_name(c.sound) for c in choices[own.first_choice :][: own.choice_count]]
