"""Spells a phrase in Kokoro's tokens."""

from typing import NamedTuple

from misaki.zh import ZHG2P

from shengyun.core.phonology.phones import SILENCE, parse, split_syllable
from shengyun.core.phonology.phrase import COMMA, IN_WORD, QUESTION
from shengyun.runtime.analysis.phrases import Phrase

OWN_SPELLINGS = {"yo": "jɔ", "kiu": "kʰjou", "fai": "fai", "tei": "tʰei", "rua": "ɻwa"}
TONE_MARKS = {"1": "→", "2": "↗", "3": "↓", "4": "↘", "5": ""}
STRESS_MARKS = {"1": "ˈ", "2": "ˌ"}
VOICELESS = {"B": "P", "D": "T", "G": "K"}
# Any other ARPAbet phone is its own name in lower case.
ARPABET = dict(
    entry.split(":")
    for entry in (
        "AA:ɑ AE:æ AH:ʌ AH0:ə AO:ɔ AW:W AY:I EH:ɛ ER:ɜɹ ER0:əɹ EY:A IH:ɪ IY:i OW:O OY:Y UH:ʊ UW:u "
        "CH:ʧ DH:ð G:ɡ HH:h JH:ʤ NG:ŋ R:ɹ SH:ʃ TH:θ Y:j ZH:ʒ"
    ).split()
)


class Spelling(NamedTuple):
    tokens: str
    finals: list[tuple[int, int]]  # where each Mandarin final starts and ends
    english: list[tuple[int, int]]  # and each English word


def _mandarin(pinyin: str) -> list[tuple[str, str]]:
    """The tokens of the initial and of the final, and then those of an erhua tail."""
    initial, _, _, erhua = parse(pinyin)
    body, tone = pinyin[: -2 if erhua else -1], pinyin[-1]
    if body in OWN_SPELLINGS:
        tokens = OWN_SPELLINGS[body] + TONE_MARKS[tone]
    else:
        spoken = "".join(split_syllable(body)) if body in ("m", "n", "ng", "hm", "hng") else body
        tokens = ZHG2P.py2ipa(spoken + tone).replace("\u032f", "")
    cut = 0 if initial == SILENCE else 1 + (tokens[1] == "ʰ")
    if not erhua:
        return [(tokens[:cut], tokens[cut:])]
    return [(tokens[:cut], tokens[cut:].removesuffix("n")), ("", "ɚ")]


def _english(phone: str) -> str:
    bare = phone.rstrip("012")
    return STRESS_MARKS.get(phone[-1], "") + ARPABET.get(phone, ARPABET.get(bare, bare.lower()))


def _english_word(word: str, in_chinese: bool) -> str:
    """Mandarin ears hear P as B unless it is aspirated, and B as L unless it is voiceless."""
    tokens = ""
    for syllable in word.split(" . "):
        first, *rest = syllable.split()
        is_aspirated = first in ("P", "T", "K") and syllable.rstrip("BCDFGHJKLMNPRSTVZ ")[-1] != "0"
        first = VOICELESS.get(first, first) if in_chinese and not tokens else first
        tokens += _english(first) + "ʰ" * is_aspirated + "".join(map(_english, rest))
    return tokens


def spell(phrase: Phrase) -> Spelling:
    """For a phrase with one item for each English word."""
    text, finals, english = "", [], []
    in_chinese = any(syllable.english is None for syllable in phrase.syllables)
    for syllable in phrase.syllables:
        if syllable.english:
            text = text.rstrip() + " " * bool(text)
            word = _english_word(syllable.english, in_chinese)
            english.append((len(text), len(text + word)))
            text += word + " "
            continue
        for initial, final in _mandarin(syllable.surface):
            finals.append((len(text + initial), len(text + initial + final)))
            text += initial + final
        text += "" if syllable.boundary == IN_WORD else " "
    # English keeps the model's own melody, which punctuation steers.
    mark = "." if finals else "?" if phrase.ending == QUESTION else ".,"[phrase.ending <= COMMA]
    return Spelling(text.rstrip() + mark, finals, english)
