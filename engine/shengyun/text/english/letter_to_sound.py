"""The phones of a word that the dictionary lacks, by beam search over the network's scores."""

import math
from array import array
from collections.abc import Mapping
from functools import cache

from shengyun import old_native as native
from shengyun.text.english import dictionary_format as df
from shengyun.text.english.dictionary import built_in
from shengyun.text.english.letter_features import History, spelling_features

BEAM = 4
_MARGIN = 5.0  # nats; a reading this much worse than the best is dropped


class Network:
    def __init__(self, sections: Mapping[str, memoryview]) -> None:
        self._outputs = str(sections["outputs"], "ascii").split(",")
        lists = bytes(sections["choices"]).split(bytes([df.END]))
        self._choices = {
            letter: array("i", list(outputs))
            for letter, outputs in zip(df.ALPHABET, lists, strict=False)
        }
        self._model = [native.Region(sections[name]) for name in ("weights", "scales")]

    def guess(self, word: str, beam: int = BEAM) -> list[str]:
        """Exactly one vowel has the main stress. Empty if no likely reading has a vowel."""
        paths = [(0.0, "", History())]  # cost, phones, and what the next letter sees
        for letter, seen in zip(word[::-1], spelling_features(word)[::-1], strict=True):
            choices, grown = self._choices[letter], []
            for cost, phones, history in paths:
                costs = self._costs(seen + history.features(), choices)
                for output, added in zip(choices, costs, strict=True):
                    if not (history.has_main_stress and "1" in self._outputs[output]):
                        grown.append((cost + added, output, phones, history))
            grown.sort()
            paths = [
                (cost, f"{self._outputs[output]} {rest}", past.after(output, self._outputs[output]))
                for cost, output, rest, past in grown[:beam]
                if cost < grown[0][0] + _MARGIN
            ]
        phones = min(paths, key=lambda path: not path[2].has_main_stress)[1]
        if "1" not in phones:
            phones = phones.replace("2" if "2" in phones else "0", "1", 1)
        return phones.split() if "1" in phones else []

    def _costs(self, features: list[int], choices: "array[int]") -> list[float]:
        scores, scratch = native.zeros("f", len(choices)), native.zeros("f", 2 * df.WIDTH)
        native.call("score_sounds", *self._model, array("i", features), choices, scores, scratch)
        best = max(scores)
        total = best + math.log(sum(math.exp(score - best) for score in scores))
        return [total - score for score in scores]


@cache
def _network() -> Network:
    return Network(built_in().sections)


def guess(word: str) -> list[str]:
    """Of a word in lower case."""
    return _network().guess(word)
