"""g2pM's bidirectional LSTM (Park and Lee, 2020), which scores a polyphone's readings."""

from shengyun.core.formats.language.lexicon import COST_PER_NAT
from shengyun.core.formats.language.polyphones import (
    BEGIN_ROW,
    EMBEDDING,
    END_ROW,
    GATES,
    HIDDEN,
    MAX_CHOICES,
    Choice,
    Direction,
    Polyphones,
)
from shengyun.core.maths import exp
from shengyun.native.kernel import (
    Record,
    Span,
    clear,
    copy,
    f32,
    kernel,
    room,
    u16,
)


class LstmState(Record):
    """The LSTM's working memory, for one direction at a time."""

    inputs: Span[f32] = room(EMBEDDING + HIDDEN)  # an embedding, then the last hidden state
    cells: Span[f32] = room(HIDDEN)
    gates: Span[f32] = room(GATES)  # input, forget, cell and output


class NetworkQuery(Record):
    """A polyphone that the network is asked about."""

    at: int  # its index in the rows that the network reads
    scores: Span[f32] = room(MAX_CHOICES)  # for the caller's use
    dense: Span[f32] = room(HIDDEN)  # the first dense layer's output there, before the ReLU


@kernel
def _add_product(total: Span[f32], matrix: Span[f32], inputs: Span[f32]) -> None:
    """Adds the product of `inputs` and a row-major matrix to `total`."""
    for row, value in enumerate(inputs):
        weights = matrix[row * len(total) :]
        for column in range(len(total)):
            total[column] += value * weights[column]


@kernel
def _sigmoid(value: float) -> float:
    return 1 / (1 + exp(-value))


@kernel
def _tanh(value: float) -> float:
    return 2 * _sigmoid(value + value) - 1


@kernel
def _lstm_step(model: Polyphones, direction: Direction, row: int, state: LstmState) -> None:
    """Advances the LSTM by one character, given as its embedding row."""
    gates, cells = state.gates, state.cells
    for at, value in enumerate(model.embeddings[row * EMBEDDING : (row + 1) * EMBEDDING]):
        state.inputs[at] = value
    copy(direction.biases, gates)
    for at, own in enumerate(direction.inputs):
        scaled = state.inputs[at] * own.scale
        for gate, weight in enumerate(own.weights):
            gates[gate] += scaled * weight
    for at in range(HIDDEN):
        kept = _sigmoid(gates[HIDDEN + at]) * cells[at]
        cells[at] = kept + _sigmoid(gates[at]) * _tanh(gates[2 * HIDDEN + at])
        state.inputs[EMBEDDING + at] = _sigmoid(gates[3 * HIDDEN + at]) * _tanh(cells[at])


@kernel
def run_network(
    model: Polyphones, rows: Span[u16], queries: Span[NetworkQuery], state: LstmState
) -> None:
    """Runs the LSTM both ways over characters' embedding rows, and fills in each query's `dense`.

    The queries must be in ascending order. If the language has no network, `dense` is all zeros.
    """
    for query in queries:
        clear(query.dense)
    for network in model.network[:1]:
        for query in queries:
            copy(network.dense_biases, query.dense)
        for is_backward in range(2):
            direction = network.backward if is_backward else network.forward
            step, at = 1 - 2 * is_backward, len(rows) if is_backward else -1
            clear(state)
            _lstm_step(model, direction, END_ROW if is_backward else BEGIN_ROW, state)
            for number in range(len(queries)):
                query = queries[len(queries) - 1 - number if is_backward else number]
                while at != query.at:
                    at += step
                    _lstm_step(model, direction, rows[at], state)
                dense = network.dense[is_backward * HIDDEN * HIDDEN :]
                _add_product(query.dense, dense, state.inputs[EMBEDDING:])


@kernel
def network_score(model: Polyphones, choice: Choice, query: NetworkQuery) -> float:
    """Returns the network's score in nats for one reading, which must have an output."""
    output = model.outputs[choice.output]
    score = 0.0
    for at, weight in enumerate(output.weights):
        score += weight * max(query.dense[at], 0.0)
    return score * output.scale + output.bias - choice.cost / COST_PER_NAT
