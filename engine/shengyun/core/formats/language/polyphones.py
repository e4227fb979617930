"""The language file's models of polyphones: weighed clues, and g2pM's network."""

from shengyun.native.kernel import Record, Span, Table, f32, i8, i32, room, u8, u16

MOST_CHOICES = 6
NO_OUTPUT = 65535
SHORTEST_VERSE, LONGEST_VERSE = 4, 9  # characters
MEANING, VIEWS, NEARBY = 48, 6, 8
MEANING_SCALE, WEIGHT_SCALE, TRUST_SCALE = 256, 24, 100

# The network is one bidirectional LSTM layer and two dense layers.
EMBEDDING, HIDDEN, GATES = 64, 32, 128
BEGIN_ROW, END_ROW, UNKNOWN_ROW = range(3)


class Polyphone(Record):
    section: u16  # of the lexicon's rules
    surname: u16  # its reading as one, if that is special
    first_choice: u16
    first_lesson: u16  # what was learned of each choice in turn
    trust: u8  # the weight of the network beside the lessons, in steps of 1 / TRUST_SCALE
    choice_count: u8


class Choice(Record):
    sound: u16
    output: u16  # of the network, or NO_OUTPUT
    cost: u16  # of its rarity, in steps of 1 / COST_PER_NAT


class Gates(Record):
    """What one input adds to each of the LSTM's gates, in steps of `scale`."""

    weights: Span[i8] = room(GATES)
    scale: float


class Direction(Record):
    inputs: Span[Gates] = room(EMBEDDING + HIDDEN)
    biases: Span[f32] = room(GATES)


class Network(Record):
    forward: Direction
    backward: Direction
    dense: Span[f32] = room(2 * HIDDEN * HIDDEN)  # a row for each unit of each direction
    dense_biases: Span[f32] = room(HIDDEN)


class Output(Record):
    weights: Span[i8] = room(HIDDEN)
    scale: float
    bias: float


class Lesson(Record):
    """Where its parts start. They end where the next one's do."""

    clues: int
    affinities: int


class Polyphones(Record):
    polyphones: Table[Polyphone]
    choices: Table[Choice]
    lessons: Table[Lesson]
    clues: Table[i32]  # the top 24 bits of a clue's CRC-32, ascending, then its weight as an i8
    affinities: Table[i8]  # a weight for each axis of the VIEWS of meaning, unless all are 0
    meanings: Table[i8]  # MEANING for each row
    embeddings: Table[i8]  # EMBEDDING for each row
    network: Table[Network]  # one, or none in a small language
    outputs: Table[Output]
    verse: Table[i8]  # the weights of `text/mandarin/verse.py`: some others, then one for each row
