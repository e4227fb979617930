"""Tone sandhi: 一, 不, and chains of third tones."""

from collections.abc import Container, Sequence

from shengyun.text.clause import FOREIGN
from shengyun.text.mandarin.erhua import TAIL
from shengyun.text.mandarin.lexicon import Analysis, Word
from shengyun.text.mandarin.plain_yi import keeps_first_tone

# A third tone turns to the second before these even when they are weakened: 哪里, 小姐.
_WEAK_THIRD = "里姐鼠手法点理好起走脑摆"
_WEAK_FOURTH = "个下是"


def _repeats(text: str, at: int) -> bool:
    return 0 < at < len(text) - 1 and text[at - 1] == text[at + 1]


def _before_fourth(text: str, readings: list[str], at: int) -> bool:
    tone = readings[at + 1][-1:]
    return tone == "4" or (tone == "5" and text[at + 1] in _WEAK_FOURTH)


def _bu(text: str, readings: list[str], at: int) -> str:
    if _repeats(text, at) and "不" not in (text[at - 2 : at - 1], text[at + 1]):
        return "bu5"  # 是不是
    return "bu2" if _before_fourth(text, readings, at) and text[at + 1] != "不" else "bu4"


def _yi(analysis: Analysis, at: int, word: Word, follows_short_word: bool) -> str:
    text, readings = analysis.text, analysis.readings
    if keeps_first_tone(text, at, word, analysis.words):
        return "yi1"
    if _repeats(text, at) and follows_short_word and text[at - 2 : at - 1] != "一":
        return "yi5"  # 看一看, but not 一个一个
    return "yi2" if _before_fourth(text, readings, at) else "yi4"


def apply_yi_bu(analysis: Analysis, surface: list[str], fixed: Container[int]) -> None:
    """Sets `surface`, and restores the citation tone in the readings. 一 is kept where `fixed`."""
    text, readings = analysis.text, analysis.readings
    if "一" not in text and "不" not in text:
        return
    for at, character in enumerate(text):
        if character == "一" and readings[at][:-1] == "yi":
            readings[at] = "yi1"
        elif character == "不" and readings[at][:-1] == "bu":
            readings[at] = "bu4"
    previous_start = -1
    for word in analysis.words:
        for at in range(word.start, min(word.end, len(text) - 1)):
            if text[at] == "不" and surface[at] == "bu4":
                surface[at] = _bu(text, readings, at)
            elif text[at] == "一" and surface[at] == "yi1" and at not in fixed:
                follows_short_word = at - 1 == (word.start if at > word.start else previous_start)
                surface[at] = _yi(analysis, at, word, follows_short_word)
        previous_start = word.start


def apply_third_tone(analysis: Analysis, surface: list[str], bonds: Sequence[int]) -> None:
    """Works outwards from the tightest junction: 展览馆 is 2-2-3, and 纸老虎 is 3-2-3.

    `bonds[at]` is how closely position `at` is bound to the one before; below 0, not at all.
    """
    text, pairs = analysis.text, []
    for left in [at for at, reading in enumerate(surface) if reading[-1:] == "3"]:
        at = left + 1
        while at < len(surface) and surface[at] == TAIL:
            at += 1
        tone = surface[at][-1:] if at < len(surface) and bonds[at] >= 0 else ""
        if tone == "3" or (tone == "5" and _was_third(text, left, at)):
            pairs.append((-bonds[at], left, at))
    for _, left, right in sorted(pairs):
        if surface[right][-1] != "2":
            surface[left] = surface[left][:-1] + "2"


def _was_third(text: str, left: int, at: int) -> bool:
    if text[left] == text[at]:  # doubled nouns, unlike verbs, keep the low tone
        return text[at] not in "姐奶姥宝嫂婶痒崽" + FOREIGN
    return text[at] in _WEAK_THIRD
