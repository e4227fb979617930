"""Makes the tables of `core/language/polyphones.py`."""

from language import lexicon_source as source
from language.rules import section_numbers, surnames
from shengyun.core.language.polyphones import UNTAUGHT, Choice, Network, Polyphone
from shengyun.core.sounds import syllable_code
from shengyun.native.kernel import size_of


def tables() -> dict[str, bytes]:
    stored, names, sections = source.sections(), source.syllables(), section_numbers()
    candidates, named = stored["candidates"].cast("H"), surnames()
    polyphones, choices = [Polyphone()], list[Choice]()
    for character, offset in source.polyphones():
        count, lesson, trust = (
            (0, UNTAUGHT, 0) if offset == source.RULED else candidates[offset : offset + 3]
        )
        surname = syllable_code(named[character]) if character in named else 0
        polyphones.append(
            Polyphone(sections[character], surname, len(choices), lesson, trust, count)
        )
        for at in range(offset + 3, offset + 3 + 3 * count, 3):
            reading, output, cost = candidates[at : at + 3]
            choices.append(Choice(syllable_code(names[reading]), output, cost))
    kept = ("lessons", "clues", "affinities", "meanings", "embeddings")
    return {
        "polyphones": b"".join(map(bytes, polyphones)),
        "choices": b"".join(map(bytes, choices)),
        "network": bytes(stored["weights"][: size_of(Network)]),
        "outputs": bytes(stored["weights"][size_of(Network) :]),
        **{name: bytes(stored[name]) for name in kept},
    }
