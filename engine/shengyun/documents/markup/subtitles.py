"""Leaves only the words of SubRip, WebVTT and LRC."""

from collections.abc import Iterator
from itertools import zip_longest

from shengyun.documents.passage import Edit, Passage, mentions, pattern

_TIME = r"\d{1,3}:\d\d?(?::\d\d?)?(?:[.,，]\d{1,3})?"
_TIMING = rf"{_TIME} *--> *{_TIME}"
_NOTES = r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)"
_MARKS = (
    rf"\[{_TIMING}\]|{_TIMING}(?: +\w+:\S+)*"
    r"|\[\d{1,3}:[0-5]\d\.\d{1,3}\]|<\d{1,3}:\d\d(?::\d\d)?\.\d{1,3}>"
    # Without a fraction, only a song's first minutes tell a stamp from a time of day.
    r"|(?:^|(?<=\]))\[0[0-7]:[0-5]\d(?::\d\d)?\]|\[00:\d\d:\d\d[.,]\d+\]"
    r"|^\s*\[(?:ti|ar|al|au|by|re|ve|id|la|offset|length|tool|hash|sign|total|kana):[^]]*\]"
    r"|\{\\(?:an?\d|[ibus][01]|pos|move|fad|f[ns]|\d?c&|k|be|blur|bord|shad|r\})[^{}]*\}?"
    r"|</?[cv](?:\.[\w.-]+)?>|<v(?:\.[\w.-]+)? [^<>]+>"
)


def begins_cues(text: str) -> bool:
    return bool(pattern(rf"\ufeff?\s*+(?:WEBVTT(?:\s|$)|(?:\d+\s*\n\s*)?{_TIMING})").match(text))


class Cues:
    """Follows a subtitle file a line at a time."""

    def __init__(self) -> None:
        self._after_blank = True
        self._in_note = False
        self._number = 1  # of the next cue

    def blank(self, lines: list[str]) -> list[str]:
        """`lines`, with spaces in place of those that are not spoken."""
        pairs = zip_longest(lines, lines[1:], fillvalue="")
        return [line if self.is_spoken(line, after) else " " * len(line) for line, after in pairs]

    def is_spoken(self, line: str, following: str) -> bool:
        """`following` is empty if the next line has not arrived."""
        line = line.strip().lstrip("\ufeff")
        first, self._after_blank = self._after_blank, not line
        if timing := pattern(_TIMING).match(line):
            self._in_note, self._number = False, self._number + 1
            return timing.end() < len(line)  # `drop_stamps` tells settings from words
        if first:
            self._in_note = bool(pattern(_NOTES).match(line))
        if not following.strip():
            names_cue = first and line == str(self._number)
        else:
            names_cue = (first or line.isdigit()) and bool(
                pattern(_TIMING).match(following.strip())
            )
        return not (self._in_note or names_cue)


def find_cue_lines(text: str) -> Iterator[Edit]:
    cues = Cues()
    for found in pattern(r"(?m)^.*(?=\n?(.*))").finditer(text):
        if not cues.is_spoken(found[0], found[1]):
            yield *found.span(), ""


def drop_stamps(passage: Passage) -> None:
    """What needs no whole file to be recognised: timings, LRC's tags, and styling."""
    if mentions(passage.text, ("[", "<", "\\", "-->")):
        passage.replace(_MARKS)
    if "\\N" in passage.text:
        passage.replace(r"(?<![!-~])\\N|\\N(?![!-~])", "\n")
