"""A line as the page shows it: its characters, each under its pinyin."""

import re
import unicodedata

from shengyun_builder.recognize.lines import spoken_phrases
from shengyun_builder.text.script import Line

TONE_MARKS = dict(zip("12345", ("\u0304", "\u0301", "\u030c", "\u0300", ""), strict=True))


def tone_marked(syllable: str) -> str:
    """The mark goes on a or e, on the o of ou, or else on the last vowel."""
    body = syllable[:-1].replace("v", "ü")
    vowel = re.search("[ae]|o(?=u)|[iouü](?![aeiouü])|[mn]$|n(?=g$)", body.removesuffix("r"))
    at = vowel.end() if vowel else len(body)
    return unicodedata.normalize("NFC", body[:at] + TONE_MARKS[syllable[-1]] + body[at:])


def ruby(line: Line) -> list[tuple[str, str]]:
    """All of the text in parts, each with its pinyin or none."""
    parts: list[tuple[str, str]] = []
    done = 0
    for syllable in (s for phrase in spoken_phrases(line) for s in phrase.syllables):
        if syllable.english is not None:
            continue
        if syllable.start < done:  # a number is many syllables
            parts[-1] = (parts[-1][0], f"{parts[-1][1]} {tone_marked(syllable.surface)}")
            continue
        parts.append((line.text[done : syllable.start], ""))
        parts.append((line.text[syllable.start : syllable.end], tone_marked(syllable.surface)))
        done = syllable.end
    return [part for part in (*parts, (line.text[done:], "")) if part[0]]
