"""Phrases to context rows, rows to targets, and targets to units."""

from array import array

from shengyun.context import WIDTH, describe
from shengyun.old_native import call, zeros
from shengyun.prosody.targets import TARGET_WIDTH
from shengyun.records import NamedTuple
from shengyun.selection.beam import BEAM, JOIN_WORK, SIDES
from shengyun.text.phrase import COMMA, Phrase
from shengyun.voice.layout import TRAIT_WIDTH
from shengyun.voice.pack import Pack


class Selection(NamedTuple):
    """Rows and targets are for each phone; the rest is for each of its `Pack.parts` units."""

    rows: "array[int]"
    targets: "array[float]"
    chosen: "array[int]"
    candidates: "array[int]"  # BEAM each, padded with -1
    costs: "array[float]"  # how badly each candidate fits its target
    paths: "array[float]"  # the cost of the best way to each candidate


def _neighbour_table(pack: Pack) -> "array[float]":
    return zeros("f", SIDES * (pack.traits.memory.nbytes // TRAIT_WIDTH) ** 2)


def select(pack: Pack, rows: "array[int]", neighbours: "array[float] | None" = None) -> Selection:
    """The rows may be those of several phrases. `neighbours` keeps costs for the next call."""
    neighbours = neighbours or _neighbour_table(pack)
    phones = len(rows) // WIDTH
    targets, size = zeros("f", phones * TARGET_WIDTH), phones * pack.parts * BEAM
    prosody = (pack.tables, pack.templates, pack.durations, pack.duration_tree, pack.rate)
    call("predict_targets", rows, pack.traits, *prosody, targets)
    if pack.inventory.english:
        call("fit_borrowed_words", rows, pack.traits, pack.rate, targets)
    candidates, costs, paths = zeros("i", size), zeros("f", size), zeros("f", size)
    voice, trees = (pack.settings, pack.traits, pack.units), (pack.kinds, pack.unit_trees)
    call("preselect", rows, targets, *voice, *trees, pack.order, neighbours, candidates, costs)
    work, chosen = zeros("i", 2 * size), zeros("i", phones * pack.parts)
    joins = (pack.settings, pack.traits, pack.edges, pack.runs)
    call("search", rows, *joins, candidates, costs, paths, work, zeros("f", JOIN_WORK), chosen)
    return Selection(rows, targets, chosen, candidates, costs, paths)


class Selector:
    """Takes the phrases of a text to their units, in order."""

    def __init__(self, pack: Pack) -> None:
        self._pack, self._continues, self._neighbours = pack, False, _neighbour_table(pack)

    def __call__(self, phrase: Phrase) -> Selection:
        rows = describe(phrase, self._continues, self._pack.inventory)
        self._continues = phrase.ending <= COMMA
        return select(self._pack, rows, self._neighbours)
