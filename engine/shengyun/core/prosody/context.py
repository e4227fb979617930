"""The context features of a phone, which index the pitch templates and steer the trees.

The builder labels recorded phones with these same rows, so training and synthesis agree.
"""

from shengyun.core.formats.voice.layout import LEAF, MAX_PHONES
from shengyun.core.formats.voice.rows import Node
from shengyun.native.kernel import Record, Span, kernel, size_of, u8, view

# A syllable's position in its prosodic word.
WORD_ALONE, WORD_INITIAL, WORD_MEDIAL, WORD_FINAL = range(4)
# The strength of the break beside a syllable.
NO_BREAK, PROSODIC_WORD_BREAK, PHRASE_BREAK, PAUSE_BREAK = range(4)
# The counts of syllables in a context are capped at these.
MAX_CONTEXT_WORD_LENGTH, MAX_BREAK_DISTANCE, MAX_EDGE_DISTANCE = 5, 7, 15


class Context(Record):
    """The features of one phone, a byte each.

    Packs refer to these columns by number, so new ones go just before `syllable`.
    """

    phone: u8  # as the voice numbers it
    partner: u8  # a consonant's vowel; the consonant before a vowel in its syllable, or silence
    before: u8  # the phone before the syllable
    after: u8  # the phone after the syllable
    tone: u8
    word_position: u8  # in the prosodic word
    tone_before: u8  # 0 at the edge of the phrase
    tone_after: u8
    tone_two_before: u8
    word_length: u8
    from_start: u8  # syllables since the start of the phrase
    to_end: u8
    phrase_length: u8
    progress: u8  # which eighth of the phrase it is in, from 0
    ending: u8
    last_ending: u8  # 1 + the ending on the last syllable, otherwise 0
    continues: u8  # 1 if the phrase is not the first of its sentence
    initial_manner: u8
    previous: u8  # the phone before this one
    next: u8
    break_before: u8  # the break before the syllable
    break_after: u8
    from_break: u8  # syllables since the start of the prosodic phrase
    to_break: u8
    role: u8  # no pack asks about it
    syllable: u8  # index into the phrase's syllables, never asked about


CONTEXT_COLUMNS = size_of(Context) - 2  # packs may ask about all but `role` and `syllable`


@kernel
def columns_of(rows: Span[Context], index: int) -> Span[u8]:
    """Returns one phone's context as bytes, to be indexed by column number."""
    return view(rows[index : index + 1], u8)


@kernel
def walk_tree(nodes: Span[Node], root: int, columns: Span[u8], min_examples: int) -> Node:
    """Walks a decision tree from `root`, and returns the node that a context reaches.

    The walk stops short of a leaf if the next node has fewer than `min_examples` examples.
    """
    at = root
    while nodes[at].column != LEAF:
        value = columns[nodes[at].column] % MAX_PHONES
        child = at + 1 if nodes[at].yes[value // 32] >> value % 32 & 1 else nodes[at].no
        if nodes[child].examples < min_examples:
            break
        at = child
    return nodes[at]
