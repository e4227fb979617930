"""Labels the breaks of a large text: `python -m tools.train.phrasing.teacher TEXT OUT`.

The teacher is a small network over Chinese BERT's view of the two characters at a junction. It
learns from `text/`, and OUT gets lines like those, for `train.py`.
"""

import random
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import torch

from tools.data.lexicon.teacher import Case, encoded
from tools.train.phrasing.labelled import NONE, PHRASE, labelled_lines, unmarked

CLAUSES, LONGEST_LINE = 12_000, 100
FURTHEST = 11  # characters to the clause's ends
DISTANCE_SCALE = 3.0  # or the two distances would be lost among BERT's numbers
HIDDEN, EPOCHS, BATCH, STEP = 256, 6, 128, 1e-3
PHRASE_CHANCE = 0.4
_HAN = re.compile("[\u4e00-\u9fff]+")
_CLAUSE = re.compile("(?<=[。，！？])[\u4e00-\u9fff]{7,24}[，。]")


def junctions(texts: list[str]) -> tuple[list[tuple[int, int]], Any]:
    """Each one's text and the index after it, and what the teacher sees there."""
    vectors = encoded([Case(text, at) for text in texts for at in range(len(text))])
    places, rows, distances, first = [], [], [], 0
    for number, text in enumerate(texts):
        for run in _HAN.finditer(text):
            for at in range(run.start() + 1, run.end()):
                places.append((number, at))
                rows.append((first + at - 1, first + at))
                distances.append((at - run.start(), run.end() - at))
        first += len(text)
    near = DISTANCE_SCALE * np.eye(FURTHEST + 1, dtype=np.float16)[np.minimum(distances, FURTHEST)]
    return places, torch.tensor(np.concatenate([vectors[np.array(rows)], near], 2)).flatten(1)


def trained() -> Any:
    lines = dict(map(unmarked, labelled_lines()))
    texts = [text for text in lines if len(text) < LONGEST_LINE]
    places, seen = junctions(texts)
    levels = torch.tensor([min(lines[texts[n]].get(at, NONE), PHRASE) for n, at in places])
    torch.manual_seed(0)
    nn = torch.nn
    first, last = nn.Linear(seen.shape[1], HIDDEN), nn.Linear(HIDDEN, PHRASE + 1)
    network = nn.Sequential(nn.Dropout(0.2), first, nn.GELU(), nn.Dropout(0.3), last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1)
    for epoch in range(EPOCHS):
        optimiser.param_groups[0]["lr"] = STEP * (1 - epoch / EPOCHS)
        for some in torch.randperm(len(levels)).split(BATCH):
            optimiser.zero_grad()
            nn.functional.cross_entropy(network(seen[some].float()), levels[some]).backward()
            optimiser.step()
    return network.eval()


def main() -> None:
    source, output = map(Path, sys.argv[1:3])
    clauses = sorted(set(_CLAUSE.findall(source.read_text("utf-8"))))
    random.Random(0).shuffle(clauses)
    network, (places, seen) = trained(), junctions(clauses[:CLAUSES])
    with torch.no_grad():
        chances = torch.cat([network(some.float()).softmax(1) for some in seen.split(BATCH)])
    lines = [list(clause) for clause in clauses[:CLAUSES]]
    for (number, at), row in zip(places, chances.tolist(), strict=True):
        lines[number][at - 1] += "/" if row[PHRASE] > PHRASE_CHANCE else " " * (row[NONE] < 0.5)
    output.write_text("".join("".join(line) + "\n" for line in lines), "utf-8")


if __name__ == "__main__":
    main()
