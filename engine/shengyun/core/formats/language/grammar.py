"""The language file's patterns, as `tools/data/grammar/` compiles them from `data/grammar/`."""

from shengyun.native.kernel import Record, Table, i16, u8, u16

# The opcodes of a pattern's steps. Those up to OP_SAME consume cells of the input.
OP_STOP = 0  # fails; it is what a damaged table reads as
OP_CHARACTER = 1  # takes the character `value`
OP_RUN = 2  # takes `slot` to `value` cells of the classes `target`, the most first
OP_SKIP = 3  # the same, the fewest first
OP_WORD = 4  # takes a word of the list `target`, the longest first; in any case, if `slot` is set
OP_NUMBER = 5  # takes all the digits, if they are worth from `target` to `value`
OP_TAGGED = 6  # takes a character whose word's class has its bit set in `value`
OP_SAME = 7  # takes what the capture `slot` took
OP_END = 8  # holds at the end of the subject
OP_EDGE = 9  # holds except inside a Chinese word
OP_AT_LEAST = (
    10  # holds if the number in the capture `slot` is at least that in `target` plus `value`
)
OP_LOOK = 11  # holds if the pattern `target` fits at the side `slot` and `value` is 1, or neither
OP_TEST = 12  # holds if the pattern `target` fits the capture `slot`: all of it, if `value` is 1
OP_MARK = 13  # notes the place in the mark `slot`
OP_FORK = 14  # goes on, and comes back on failure to skip `value` steps
OP_JUMP = 15  # skips `value` steps
OP_ACCEPT = 16  # ends a pattern that the template `target` says; 0 is that of the last OP_WORD
# The opcodes of a template's steps, which write the output. OP_STOP ends a template.
OP_WRITE = 17  # the character `value`, of the shape `slot`, with the sound `target`
OP_COPY = 18  # the capture `slot`, as it is written
OP_SAY = 19  # the capture `slot`, by the pattern `target`
OP_SAY_EACH = 20  # the same, piece by piece
OP_CALL = 21  # in a pattern: goes to the step `target`, keeping the way back in `slot`
OP_RETURN = 22
MAX_CALLS = 16  # the deepest nesting of calls

# Where OP_LOOK looks: from the place reached, or from the ends of the subject.
LOOK_AHEAD, LOOK_BEHIND, LOOK_AFTER, LOOK_BEFORE = range(4)
# A cell's class is the bit of its shape, except for capitals and the marks that end a clause.
CAPITAL, CLAUSE_END = 1 << 8, 1 << 9
CLAUSE_ENDS = "，。！？；,;!?\n"
MAX_CAPTURES = 16  # in one pattern; capture 0 is the subject

STAGES = ("tidy", "chinese", "english", "markup", "markdown")
TIDY_STAGE, CHINESE_STAGE, ENGLISH_STAGE, MARKUP_STAGE, MARKDOWN_STAGE = range(len(STAGES))
CUE_WEIGHT_SCALE = 16
MAX_CUES = 64  # in one proposal
SPREAD = 0x3D4D51CB  # an odd multiplier with well-mixed bits, for hashing
MAX_PROBES = 128  # in a search for a `Letter`; the table has so many spare places at its end


class Step(Record):
    """One instruction of a pattern or a template: the opcode `does`, and its operands."""

    does: u8
    slot: u8
    target: u16
    value: int


class Letter(Record):
    """A node of the word lists' tries: one character of a word. One hash table holds them all."""

    code: int  # 0 where the table is empty
    previous: u16  # the place of the letter before it, or the list's number, which is no place
    template: u16  # the template of the word that ends here, if one does


class Proposal(Record):
    """A pattern that offers a reading of some text, with the weight and the cues that score it."""

    first_codes: int  # bit (code % 31) is set for each character that it may begin with
    first_classes: u16  # or it begins with any character of these classes
    pattern: u16
    first_cue: u16
    cue_count: u8
    stage: u8
    weight: i16
    spare: u16


class Cue(Record):
    """A test of a match's context, and the weight that it adds to the proposal's score."""

    test: u16
    weight: i16


class Hook(Record):
    """A pattern that the core asks for by name."""

    name_hash: int
    pattern: int


class Grammar(Record):
    """The compiled patterns that normalize text."""

    steps: Table[Step]
    letters: Table[Letter]
    proposals: Table[Proposal]
    cues: Table[Cue]
    hooks: Table[Hook]
    notes: Table[u8]  # UTF-8: a line that names each proposal, then one for each cue


def hook_hash(name: str) -> int:
    """Returns the signed 32-bit hash of a hook's name. It must agree with `backtracking.py`."""
    hashed = 0
    for char in name:
        hashed = ((hashed + ord(char)) * SPREAD + 2**31) % 2**32 - 2**31
    return hashed
