"""Rewrites meanings.npy from multilingual BERT's character vectors: `python -m
tools.data.lexicon.meanings`.

Characters of like meaning get like vectors, so that 干辣椒 teaches 干海带. It needs
`huggingface_hub` and `safetensors`.
"""

from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file

from shengyun.core.formats.language.polyphones import MEANING, MEANING_SCALE
from tools.data.lexicon import lessons, model, sources

BERT = "google-bert/bert-base-multilingual-cased"
COMMON = 3000  # characters, which the axes are fitted to


def main() -> None:
    tokens = Path(hf_hub_download(BERT, "vocab.txt")).read_text("utf-8").split("\n")
    tensors = load_file(hf_hub_download(BERT, "model.safetensors"))
    vectors = dict(zip(tokens, tensors["bert.embeddings.word_embeddings.weight"], strict=False))
    rows = model.convert().rows
    counts = dict.fromkeys((c for c in rows if c in vectors and sources.is_han(c)), 0)
    for word, (count, _) in sources.word_counts().items():
        for character in filter(counts.__contains__, word):
            counts[character] += count
    known = sorted(counts, key=lambda character: -counts[character])
    centred = np.array([vectors[character] for character in known], np.float64)
    centred -= centred[:COMMON].mean(axis=0)
    reduced = centred @ np.linalg.svd(centred[:COMMON], full_matrices=False)[2][:MEANING].T
    reduced *= MEANING_SCALE / np.linalg.norm(reduced, axis=1, keepdims=True)
    table = np.zeros((len(rows), MEANING), np.int8)
    table[[rows[character] for character in known]] = reduced.round().clip(-127, 127)
    np.save(lessons.MEANINGS, table)


if __name__ == "__main__":
    main()
