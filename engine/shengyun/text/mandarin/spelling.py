"""Reads pinyin as people write it: with tone marks or numbers, spaced or run together."""

from shengyun.core.phones import is_pinyin, syllables
from shengyun.errors import TextError

_COMBINING_TONES = {"\u0304": "1", "\u0301": "2", "\u030c": "3", "\u0306": "3", "\u0300": "4"}
_SEPARATORS = str.maketrans(dict.fromkeys("'’‘-·,，_", " ") | {"ɑ": "a", "ɡ": "g"})
_LONGEST = len("zhuangr")
_INTERJECTIONS = ("m", "n", "ng", "hm", "hng", "o")  # never part of a longer word

# Letters with the tone marked on each ("" for none), and the tone number that follows them.
_Run = tuple[str, list[str], str]


def parse_pinyin(text: str) -> tuple[str, ...]:
    """Numbered syllables: `Chóngqìng` and `chong2 qing4` both give ("chong2", "qing4")."""
    found: list[str] = []
    for letters, marks, number in _runs(text):
        if letters == "r" and found and is_pinyin(merged := f"{found[-1][:-1]}r{found[-1][-1]}"):
            found[-1] = merged
            continue
        divided = _divide(letters, marks, number)
        if divided is None:
            raise TextError(f"{_quote(text)} is not pinyin: cannot read {_quote(letters + number)}")
        found += divided
    if not found:
        raise TextError("the pinyin is empty")
    return tuple(found)


def _quote(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")


def _runs(text: str) -> list[_Run]:
    plain = text
    if not plain.isascii():
        from unicodedata import category, normalize

        plain = "".join(c for c in normalize("NFKD", plain) if category(c) != "Cf")
    plain = plain.lower().translate(_SEPARATORS).replace("u:", "v").replace("u\u0308", "v")
    runs: list[_Run] = []
    letters: list[str] = []
    marks: list[str] = []
    for char in plain + " ":
        if "a" <= char <= "z":
            letters.append(char)
            marks.append("")
        elif char in _COMBINING_TONES and letters and not marks[-1]:
            marks[-1] = _COMBINING_TONES[char]
        elif letters and (char in "012345" or char.isspace()):
            runs.append(("".join(letters), marks, char.strip().replace("0", "5")))
            letters, marks = [], []
        elif not char.isspace():
            raise TextError(f"{_quote(text)} is not pinyin: unexpected {char!r}")
    return runs


def _standard(body: str) -> str:
    if body[0] in "jqxy":
        return body.replace("v", "u")
    return body.replace("ue", "ve") if body[0] in "nl" else body


def _divide(letters: str, marks: list[str], number: str) -> list[str] | None:
    """The cheapest division into syllables, found from the end backwards."""
    size = len(letters)
    best: dict[int, tuple[int, int, str]] = {size: (0, size, "")}  # cost, next index, syllable
    for start in range(size - 1, -1, -1):
        for end in range(min(size, start + _LONGEST), start, -1):
            body = _standard(letters[start:end])
            tones = [mark for mark in marks[start:end] if mark]
            if end == size and number and tones != [number]:
                tones.append(number)
            if end not in best or len(tones) > 1 or not is_pinyin(body + "5"):
                continue
            if body.removesuffix("r") in _INTERJECTIONS and end - start < size:
                continue
            # Pinyin puts an apostrophe before a, o and e, so a consonant starts the next syllable.
            cost = best[end][0] + 2 + 5 * (start > 0 and body[0] in "aoe")
            cost += body not in syllables()
            if start not in best or cost < best[start][0]:
                best[start] = (cost, end, body + (tones[0] if tones else "5"))
    if 0 not in best:
        return None
    divided, index = [], 0
    while index < size:
        _, index, syllable = best[index]
        divided.append(syllable)
    return divided
