"""The language file's model of prosodic breaks: hashed features, and a lattice's factors."""

from shengyun.native.kernel import Record, Span, Table, f32, i8, room, u16

# A perfect hash. A key's low bits pick a bucket, and its high bits, XORed with the bucket's
# shift, a slot. A pruned model has fewer of both, by powers of two.
KEY_BITS, BUCKET_BITS = 30, 14
BUCKETS, SLOTS = 1 << BUCKET_BITS, 1 << KEY_BITS - BUCKET_BITS
# A feature has four weights, in steps of 1 / BREAK_WEIGHT_SCALE. They are the log odds that its
# junction ends a prosodic word; a phrase too; a prosodic word of one syllable; and a breath group,
# beyond a phrase's odds.
FOR_WORD, FOR_PHRASE, FOR_SINGLE, FOR_PAUSE = range(4)
SLOT_COLUMNS, BREAK_WEIGHT_SCALE = 4, 48
# In the slot of a word or a character, the columns hold these facts instead.
KNOWN_CLASS, KNOWN_NAME_USE, KNOWN_TAG, KNOWN_RARITY = range(4)
TEMPLATE_FACTS, MAX_TEMPLATES = 5, 64

# A state of the lattice is the length so far of the prosodic word and of the phrase.
WORD_LENGTHS, PHRASE_LENGTHS = 4, 9
STATES = WORD_LENGTHS * PHRASE_LENGTHS
ENDS_WORD, ENDS_PHRASE, ENDS_FIRST_PHRASE, ENDS_LAST_PHRASE, ENDS_ONLY_PHRASE = range(5)
ENDING_KINDS = 5


class HashSlot(Record):
    """One slot of the perfect hash: a feature's weights, or the facts of a word or a character."""

    bucket: u16  # the bucket of its key, plus 1
    columns: Span[i8] = room(SLOT_COLUMNS)


class FeatureTemplate(Record):
    """A kind of feature: the facts about a junction that are hashed together into a key."""

    is_inside: u16  # whether it is for junctions inside a word
    seed: u16
    facts: Span[u16] = room(TEMPLATE_FACTS)  # which numbers of `features.JunctionFacts` it combines


class Lengths(Record):
    """The lattice's factors for word and phrase lengths, and the thresholds for a break."""

    factors: Span[f32] = room(ENDING_KINDS * STATES)
    word_threshold: float  # the probability above which a prosodic word ends
    phrase_threshold: float


class Phrasing(Record):
    """The tables of the model that places prosodic breaks."""

    lengths: Table[Lengths]  # just one
    shifts: Table[u16]
    slots: Table[HashSlot]
    templates: Table[FeatureTemplate]
