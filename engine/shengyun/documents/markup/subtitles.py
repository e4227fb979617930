"""Leaves only the words of SubRip, WebVTT and LRC."""

from collections.abc import Iterator
from itertools import zip_longest

from shengyun.documents.passage import Edit, pattern

_TIME = r"\d{1,3}:\d\d?(?::\d\d?)?"
_FRACTION = r"[.,，]\d{1,3}"
_TIMING = rf"{_TIME}(?:{_FRACTION})? *--> *{_TIME}(?:{_FRACTION})?"
# Without its fractions, a timing could be a timetable's line and a stamp could be a log's.
_SURE_TIMING = rf"{_TIME}{_FRACTION} *--> *{_TIME}{_FRACTION}"
_SURE_STAMP = r"\[\d{1,3}:[0-5]\d\.\d{1,3}\]"
_STAMP = r"\[\d{1,3}:[0-5]\d(?::\d\d)?(?:[.,]\d{1,3})?\]"
_LYRICS_TAG = r"\[(?:ti|ar|al|au|by|re|ve|id|la|offset|length|tool|hash|sign|total|kana):[^]\n]*\]"
_SETTINGS = r"(?: +(?:align|position|line|size|vertical|region|[XY][12]):\S+)*"
_NOTES = r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)"
_LINE_START = r"(?m:^)[\ufeff ]*"
# These can be nothing else, and so need no whole file to be recognised.
_SURE_MARKS = (
    rf"{_LINE_START}(?:\[{_SURE_TIMING}\]|{_SURE_TIMING}{_SETTINGS}|(?:{_SURE_STAMP})+)"
    r"|<\d{1,3}:\d\d(?::\d\d)?\.\d{1,3}>|</?[cv]\.[\w.-]+>|</[cv]>"
    r"|(?:(?m:^)|(?<=>)|(?<=\n- ))<v(?:\.[\w.-]+)? [^<>\n\d][^<>\n]*>"
    r"|\{\\(?:an?\d|[ibus][01]|pos\(|move\(|fade?\(|fn|fs\d|\d?c&|k[fo]?\d|be\d|blur\d|bord\d"
    r"|shad\d|r(?=\}))[^{}\n]*\}"
)
_LYRICS_MARKS = rf"{_LINE_START}(?:{_LYRICS_TAG}|{_STAMP})+"
_LINE_BREAK = r"(?<![!-~])\\N(?![!-~])|(?<=[^\x00-\x7f])\\N(?=[A-Z][a-z ])"


def begins_subtitles(text: str) -> bool:
    """Tells whether the text begins as only a subtitle or lyrics file does."""
    cues = rf"WEBVTT(?:\s|$)|(?:\d+\s*\n\s*)?{_SURE_TIMING}"
    lyrics = rf"(?:{_LYRICS_TAG}\s*)+{_STAMP}|{_SURE_STAMP}"
    return bool(pattern(rf"\ufeff?\s*+(?:{cues}|{lyrics})").match(text))


class Cues:
    """Follows a subtitle file a line at a time."""

    def __init__(self) -> None:
        self._after_blank = True
        self._in_note = False
        self._number = 1  # of the next cue

    def blank(self, lines: list[str]) -> list[str]:
        """Gives the lines, with spaces in the place of what is not spoken."""
        pairs = zip_longest(lines, lines[1:], fillvalue="")
        return [line[self.first_spoken(line, after) :].rjust(len(line)) for line, after in pairs]

    def first_spoken(self, line: str, following: str) -> int:
        """Gives where the line's words begin. `following` is empty if it has not arrived."""
        if not self._is_spoken(line, following):
            return len(line)
        marks = None if self._number > 1 else pattern(_LYRICS_MARKS).match(line)
        return marks.end() if marks else 0

    def _is_spoken(self, line: str, following: str) -> bool:
        line = line.strip().lstrip("\ufeff")
        first, self._after_blank = self._after_blank, not line
        if pattern(rf"{_TIMING}{_SETTINGS}\Z|{_SURE_TIMING}").match(line):
            self._in_note, self._number = False, self._number + 1
            return not pattern(_TIMING + _SETTINGS).fullmatch(line)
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
        if count := cues.first_spoken(found[0], found[1]):
            yield found.start(), found.start() + count, ""


def find_sure_marks(text: str) -> Iterator[Edit]:
    """Finds the timings, stamps and styling that can be nothing else, in any text."""
    for found in pattern(rf"{_SURE_MARKS}|({_LINE_BREAK})").finditer(text):
        yield *found.span(), "\n" if found[1] else ""
