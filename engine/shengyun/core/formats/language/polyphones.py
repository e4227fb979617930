"""The language file's models of polyphones: a linear model of features, and g2pM's network."""

from shengyun.native.kernel import Record, Span, Table, f32, i8, i32, room, u8, u16

MAX_CHOICES = 6
NO_OUTPUT = 65535
SHORTEST_VERSE, LONGEST_VERSE = 4, 9  # characters
MEANING, VIEWS, NEARBY = 48, 6, 8
MEANING_SCALE, POLYPHONE_WEIGHT_SCALE, TRUST_SCALE = 256, 24, 100

# The network is one bidirectional LSTM layer and two dense layers.
EMBEDDING, HIDDEN, GATES = 64, 32, 128
BEGIN_ROW, END_ROW, UNKNOWN_ROW = range(3)


class Polyphone(Record):
    """A character with several readings: its rules, and where its choices and their weights are."""

    section: u16  # its section of the lexicon's rules
    surname: u16  # its reading as a surname, if that is special
    first_choice: u16
    first_lesson: u16  # the index in `lessons` of its first choice's weights
    trust: u8  # the weight of the network against the linear model, times TRUST_SCALE
    choice_count: u8


class Choice(Record):
    """One of the readings of a polyphone."""

    sound: u16
    output: u16  # the network's output for it, or NO_OUTPUT
    cost: u16  # how rare it is, in steps of 1 / COST_PER_NAT


class Gates(Record):
    """What one input adds to each of the LSTM's gates, in steps of `scale`."""

    weights: Span[i8] = room(GATES)
    scale: float


class Direction(Record):
    """The weights of one direction of the LSTM."""

    inputs: Span[Gates] = room(EMBEDDING + HIDDEN)
    biases: Span[f32] = room(GATES)


class Network(Record):
    """The weights of g2pM's bidirectional LSTM, and of the dense layer after it."""

    forward: Direction
    backward: Direction
    dense: Span[f32] = room(2 * HIDDEN * HIDDEN)  # a row for each unit of each direction
    dense_biases: Span[f32] = room(HIDDEN)


class Output(Record):
    """The weights of one output of the network's last layer, in steps of `scale`."""

    weights: Span[i8] = room(HIDDEN)
    scale: float
    bias: float


class ReadingWeights(Record):
    """Where one reading's weights start in `clues` and `affinities`. The next one's end them."""

    clues: int
    affinities: int


class Polyphones(Record):
    """The tables of the models that choose a polyphone's reading."""

    polyphones: Table[Polyphone]
    choices: Table[Choice]
    lessons: Table[ReadingWeights]
    clues: Table[i32]  # the top 24 bits of a clue's CRC-32, ascending, then its weight as an i8
    affinities: Table[i8]  # a weight for each axis of the VIEWS of meaning, unless all are 0
    meanings: Table[i8]  # MEANING for each row
    embeddings: Table[i8]  # EMBEDDING for each row
    network: Table[Network]  # one, or none in a small language
    outputs: Table[Output]
    verse: Table[i8]  # the weights of `text/mandarin/verse.py`: some others, then one for each row
