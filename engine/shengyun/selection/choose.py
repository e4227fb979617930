"""Context rows to targets, and targets to units."""

from array import array

from shengyun.context import WIDTH
from shengyun.native import call, zeros
from shengyun.prosody.targets import TARGET_WIDTH
from shengyun.selection.beam import BEAM
from shengyun.voice.pack import Pack


def predict(pack: Pack, rows: "array[int]") -> "array[float]":
    targets = zeros("f", len(rows) // WIDTH * TARGET_WIDTH)
    call("predict_targets", rows, pack.templates, pack.durations, pack.duration_tree, targets)
    return targets


def choose(pack: Pack, rows: "array[int]", targets: "array[float]") -> "array[int]":
    count = len(rows) // WIDTH
    candidates, costs = zeros("i", count * BEAM), zeros("f", count * BEAM)
    tables = (pack.settings, pack.phones, pack.unit_trees, pack.units)
    call("preselect", rows, targets, *tables, candidates, costs)
    trail, chosen = zeros("i", count * BEAM), zeros("i", count)
    call("search", rows, pack.settings, pack.units, pack.places, candidates, costs, trail, chosen)
    return chosen
