"""Classes of common words: groups of grammar words, and what lemminflect says the others may be."""

from functools import cache

import lemminflect
from wordfreq import top_n_list

from shengyun.core.formats.language import english as part

COUNT = 24_000  # of the commonest words, not all of which have a class
_GROUPS = (
    "the",
    "a an",
    "my your his its our their whose",
    "her",
    "this that",
    "these those both several many few",
    "no any each every another some such",
    "i you we they",
    "he she it",
    "me him us them itself himself herself themselves yourself myself something everything",
    "who which",
    "what how why where",
    "to",
    "of",
    "in on at by for with from into about through during without under between against per via",
    "as than like",
    "up down out off away back around",
    "and or",
    "but if when because while although so before after until since unless",
    "can could will would shall should may might must cannot can't won't couldn't wouldn't"
    " shouldn't i'll you'll we'll they'll it'll he'll she'll let's please",
    "do does did don't doesn't didn't",
    "is are am isn't aren't it's that's i'm you're we're they're he's she's there's",
    "was were wasn't weren't",
    "be been being",
    "have has had having i've you've we've they've haven't hasn't hadn't",
    "not never",
    "also often always usually sometimes still just then now already",
    "very too quite more most less",
    "one",
    "two three four five six seven eight nine ten twenty thirty forty fifty hundred thousand",
    "yesterday ago last once recently earlier",
)
_BITS = {"NOUN": part.NOUN, "VERB": part.VERB, "ADJ": part.ADJECTIVE, "ADV": part.ADVERB}


def _open_class(word: str) -> int:
    found = 0
    for kind, lemmas in lemminflect.getAllLemmas(word).items():
        forms = lemminflect.getAllInflections(lemmas[0], kind)
        if kind == "VERB" and word not in lemmas and not word.endswith("s"):
            found |= part.ADJECTIVE | part.PLURAL if word.endswith("ing") else part.PAST
        elif kind in _BITS:
            is_in_s = word not in lemmas and word in (*forms.get("NNS", ()), *forms.get("VBZ", ()))
            found |= _BITS[kind] | part.PLURAL * is_in_s
    return found


@cache
def word_classes() -> dict[str, int]:
    """The groups first, and then the commonest."""
    groups = enumerate(_GROUPS, part.FIRST_GROUP)
    classes = {word: number for number, group in groups for word in group.split()}
    for word in top_n_list("en", COUNT):
        if word not in classes and len(word) > 1 and (found := _open_class(word)):
            classes[word] = found
    return classes
