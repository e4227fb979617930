"""Repeats the papers' objective tests on a corpus; see docs/methods.md."""

import argparse
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from shengyun.core.formats.voice import layout
from shengyun.core.phonology.phones import STOP
from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.analysis.units import Selector
from shengyun.runtime.packs.pack import Pack, open_pack
from shengyun_builder.analysis.spectra import HOP, mfcc
from shengyun_builder.analysis.store import fetch
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import AFTER, BEFORE, PARTNER, PHONE, TARGET_DURATION, WIDTH
from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.common.context_rows import SORTS, is_english, is_vowel
from shengyun_builder.common.jobs import default_cache
from shengyun_builder.corpus import open_corpus
from shengyun_builder.options import Options
from shengyun_builder.pipeline import plan
from shengyun_builder.prune.three_level import representatives
from shengyun_builder.train.cart import leaf_for
from shengyun_builder.train.durations import fit_durations
from shengyun_builder.train.templates import TEMPLATE_ROWS, predict_targets
from shengyun_builder.train.unit_trees import grow_forest, spectral_vectors, unit_types
from shengyun_builder.units.material import Material, gather_material
from shengyun_builder.units.measure import lengths

HELD_OUT_CONTEXTS = 12
MIN_IN_LEAF = 15


def durations(units: Array) -> None:
    held = units["utterance"] % 10 == 0
    rows, actual = np.ascontiguousarray(units["context"][held]), lengths(units[held])
    no_templates = np.zeros((TEMPLATE_ROWS, columns.TEMPLATE_WIDTH), np.float32)
    for name in ("z-score", "raw"):
        model = fit_durations(units[~held], name == "z-score")
        predicted = predict_targets(rows, no_templates, *model)[:, TARGET_DURATION]
        close = np.mean(np.abs(predicted - actual) <= 0.02 * layout.RATE)
        correlation = np.corrcoef(predicted, actual)[0, 1]
        print(f"durations, {name}: r={correlation:.3f}, {close:.1%} within 20 ms")


def _warped_distance(left: Array, right: Array) -> float:
    total = np.append(0, np.full(len(right), np.inf))
    for row in cdist(left, right):
        before, total[0] = total.copy(), np.inf
        for at, distance in enumerate(row):
            total[at + 1] = distance + min(before[at], before[at + 1], total[at])
    return float(total[-1] / (len(left) + len(right)))


def held_out_contexts(material: Material, passed: Array) -> None:
    """Which tree finds closer units for triphones that it never saw."""
    units, rows = material.phones, material.phones["context"].astype(int)
    outer = np.where(is_vowel(rows), rows[:, AFTER], rows[:, BEFORE])
    triphones = groups((rows[:, PHONE] * 128 + rows[:, PARTNER]) * 128 + outer).values()
    types, chance = unit_types(units), np.random.default_rng(0)
    usable = [m for m in triphones if 10 <= len(m) <= 30 and (types == types[m[0]]).sum() > 200]
    if len(usable) < HELD_OUT_CONTEXTS:
        print("held-out contexts: the corpus is too small")
        return
    held = [usable[at] for at in chance.choice(len(usable), HELD_OUT_CONTEXTS, replace=False)]
    seen = np.setdiff1d(np.arange(len(units)), np.concatenate(held))

    def frames(unit: int) -> Array:
        (bands,) = fetch(material.corpus[units["utterance"][unit]].utterance.analysis, "fbank")
        start, end = units["span"][unit] // HOP
        return mfcc(bands[start : end + 1])

    vectors, distances = spectral_vectors(units[seen], "mfcc", three_frames=True), []
    # The baseline clusters the middle state alone, asking any question at any depth.
    for values, levelled in ((vectors, True), (vectors[:, 13:26].copy(), False)):
        forest = grow_forest(units[seen], values, MIN_IN_LEAF, levelled)
        kept = representatives(units[seen], forest, passed[seen])
        share = lengths(units[seen][kept]).sum() / lengths(units).sum()
        print(f"{'three-level' if levelled else 'baseline'} tree keeps {share:.0%} of the speech")
        for members in held:
            pairs = []
            for unit in members[:10]:
                leaf, own = leaf_for(forest[types[unit]], rows[unit]), frames(unit)
                pairs += [_warped_distance(own, frames(other)) for other in seen[leaf[kept[leaf]]]]
            distances.append(np.mean(pairs))
    ours, baseline = np.reshape(distances, (2, -1))
    print(f"three-level is closer in {(ours < baseline).sum()} of {HELD_OUT_CONTEXTS} contexts")
    print(f"  mean DTW distance {ours.mean():.2f} against {baseline.mean():.2f}")


def spectral_distance(left: Array, right: Array) -> float:
    ours, theirs = (edge[columns.EDGE_SPECTRUM :] * -layout.SPECTRUM_STEP for edge in (left, right))
    return float((np.exp(ours) - np.exp(theirs)) @ (ours - theirs))


def join_distances(pack: Pack, sentences: list[str]) -> None:
    edges = np.frombuffer(pack.section("edges"), np.uint8).reshape(-1, columns.EDGE_WIDTH)
    run_starts = np.frombuffer(pack.section("runs"), np.int32)[:: columns.RUN_WIDTH]
    settings = np.frombuffer(pack.section("settings"), np.float32)
    for chunks in (1, 0):
        settings[columns.CHUNKS], inside, between = chunks, list[float](), list[float]()
        for phrase in read("\n".join(sentences)):
            described, _, _, units = Selector(pack)(phrase)
            rows, chosen = np.frombuffer(b"".join(map(bytes, described)), np.uint8), list(units)
            heads = np.add(chosen, np.searchsorted(run_starts, chosen, "right") - 1)
            for index, (left, right) in enumerate(pairwise(heads), 1):
                in_closure = index % 2 and SORTS[rows[index // 2 * WIDTH + PHONE]] == STOP
                joins = between if in_closure else inside
                joins.append(spectral_distance(edges[left + 1], edges[right]))
        means = f"{np.mean(inside + between):.4f} at all joins, {np.mean(inside):.4f} inside chunks"
        print(f"mean KL {'with' if chunks else 'without'} chunks: {means}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("pack", type=Path, help="built from that corpus")
    parser.add_argument("list", type=Path, help="rows of id and text")
    arguments = parser.parse_args()
    material = gather_material(open_corpus(arguments.corpus), default_cache())
    screening = plan(material, Options())[1]
    failures = list(screening.failures.values())
    print(f"the paper's three criteria remove {np.any(failures[:3], axis=0).mean():.1%}")
    print(f"all criteria remove {1 - screening.passed.mean():.1%}")
    durations(material.phones[~is_english(material.phones["context"])])
    held_out_contexts(material, screening.passed)
    rows = arguments.list.read_text("utf-8").splitlines()
    join_distances(open_pack(arguments.pack), [row.split("\t")[1] for row in rows])


if __name__ == "__main__":
    main()
