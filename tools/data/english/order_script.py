"""Orders English sentences so that every prefix covers as much as it can, and reports coverage."""

import argparse
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

from shengyun.runtime.analysis.phrases import read
from tools.data.english.arpabet import BREAK, is_vowel

Pair = tuple[str, str]
_COMMON_WORDS = 600
_NEEDED = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety "
    "hundred thousand million billion first second third fourth fifth sixth seventh eighth ninth "
    "tenth monday tuesday wednesday thursday friday saturday sunday january february march april "
    "may june july august september october november december"
).split()
_RANKED_WORDS = 20_000
_REPEAT = 0.35  # what each further copy of a pair is worth, against the one before
_SILENCE = "sil"


def phone_pairs(sentence: str) -> list[Pair]:
    """Within and across words, with a vowel either stressed or not."""
    phones = [_SILENCE]
    for phrase in read(sentence):
        said = " ".join(syllable.english or "" for syllable in phrase.syllables)
        phones += said.replace(BREAK, " ").replace("2", "1").split()
        phones += [_SILENCE] * (not phrase.text[-1:].isalpha())
    return list(pairwise(phones))


def pair_frequencies(words: dict[str, float]) -> dict[Pair, float]:
    """Across words, neighbours are taken to be independent."""
    found: dict[Pair, float] = Counter()  # type: ignore[assignment]
    firsts: dict[str, float] = Counter({_SILENCE: 0.1})  # type: ignore[assignment]
    lasts = firsts.copy()
    for word, frequency in words.items():
        said = [s.english or s.surface for p in read(word) for s in p.syllables if s.english != ""]
        phones = said[0].replace(BREAK, " ").replace("2", "1").split()
        if len(said) == 1 and said[0].isupper() and any(map(is_vowel, phones)):
            weak = phone_pairs(f"{word} things") if frequency > 2e-4 else []
            phones = [second for _, second in weak[:-4]] or phones
            for pair in pairwise(phones):
                found[pair] += frequency
            firsts[phones[0]] += frequency
            lasts[phones[-1]] += frequency
    for last, before in lasts.items():
        for first, after in firsts.items():
            found[last, first] += before * after * (first != _SILENCE or last != _SILENCE)
    total = sum(found.values())
    return {pair: frequency / total for pair, frequency in found.items()}


def order(sentences: list[str], pairs: dict[Pair, float], common: list[str]) -> list[str]:
    """Greedy, by gain for each phone. The root of a frequency gives rare pairs a chance."""
    worth: dict[Pair | str, float] = {pair: share**0.5 for pair, share in pairs.items()}
    worth.update(dict.fromkeys(common, 0.004))
    spoken = {sentence: phone_pairs(sentence) for sentence in sentences}
    items = {s: {*spoken[s], *re.findall("[a-z']+", s.lower())} & worth.keys() for s in sentences}
    ordered = []
    while items:
        best = max(
            items, key=lambda s: sum(sorted(map(worth.__getitem__, items[s]))) / len(spoken[s])
        )
        for item in items.pop(best):
            worth[item] *= 0 if isinstance(item, str) else _REPEAT
        ordered.append(best)
    return ordered


def main() -> None:
    from wordfreq import get_frequency_dict, top_n_list

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("script", type=Path, help="a sentence a line; rewritten in place")
    parser.add_argument("--keep", type=int, default=420)
    arguments = parser.parse_args()
    frequencies = get_frequency_dict("en")
    ranked = [word for word in top_n_list("en", _RANKED_WORDS) if re.fullmatch("[a-z']+", word)]
    pairs = pair_frequencies({word: frequencies[word] for word in ranked})
    common = ranked[:_COMMON_WORDS] + _NEEDED
    sentences = arguments.script.read_text("utf-8").splitlines()
    ordered = order(sentences, pairs, common)[: arguments.keep]
    arguments.script.write_text("".join(f"{line}\n" for line in ordered), "utf-8")
    for count in (50, 100, 200, len(ordered)):
        covered = {pair for line in ordered[:count] for pair in phone_pairs(line)}
        share = sum(pairs.get(pair, 0) for pair in covered)
        print(f"{count} lines: {len(covered)} pairs, {share:.1%} of running English")
    words = set(re.findall("[a-z']+", " ".join(ordered).lower()))
    print("missing:", *(word for word in common if word not in words))


if __name__ == "__main__":
    main()
