"""Turns the dispatcher's texts, characters, keys and icons into text for the engine."""

import html
import os
import re
import unicodedata
from functools import lru_cache
from itertools import accumulate, islice
from typing import NamedTuple

from shengyun.documents.shapes import is_han
from shengyun.runtime.analysis import phrases
from shengyun.servers.speechd.names import CAPITAL, KEYPAD, KEYS, SYMBOLS, UNNAMED, named_at
from shengyun.servers.speechd.numbers import said_with_numbers

ICON_FOLDER = "/usr/share/sounds/sound-icons"
_TAG = re.compile(r"""(<[/?!]?[A-Za-z-](?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+>)""")
_MARK = re.compile(r"""<mark\s+name\s*=\s*(["'])(.*?)\1""", re.DOTALL)
_FRAME = re.compile(r"</?speak\b|<[?!]")
_ENGLISH_FRAME = re.compile(r"<speak\b.*lang\s*=\s*.en\b", re.DOTALL)
_SPLIT_DECIMAL = re.compile(r"(?<=\d) \.(?=\d)")  # the dispatcher's tables turn 3.5 into 3 .5
_ENTITY = re.compile(r"&#?\w{1,8};")
_SENTENCE_END = re.compile(r"(?<=[。！？\n])|(?<=[.!?] )")
_DIGITS = str.maketrans("0123456789", "零一二三四五六七八九")
_PAUSING = ",.;:?!，。、；：？！…"


class Icon(NamedTuple):
    path: str


class ReadingOptions(NamedTuple):
    """How the listener has asked for text to be read."""

    punctuation: str = "none"
    spelling: bool = False
    capitals: str = "none"
    english: bool = False


class Message(NamedTuple):
    text: str
    ssml: bool = False
    marks: tuple[tuple[int, str], ...] = ()  # by offset; SSML holds its own
    icon: Icon | None = None  # played first


def _icon(name: str) -> Icon | None:
    path = os.path.join(ICON_FOLDER, name)
    return Icon(path) if "/" not in name and os.path.isfile(path) else None


def _character(char: str, manner: ReadingOptions) -> str:
    """Never nothing: a key that makes no sound seems not to have been pressed."""
    if manner.english and char in SYMBOLS:
        return unicodedata.name(char, "tab").lower().replace("-", " ")
    if char in SYMBOLS:
        return SYMBOLS[char]
    plain = unicodedata.normalize("NFKC", char)
    if len(plain) == 1 and plain.isascii() and plain.isalnum():
        announced = plain.isupper() and manner.capitals != "none"
        if manner.english:
            return "capital " * announced + plain.upper()
        return CAPITAL * announced + plain.upper().translate(_DIGITS)
    if plain in SYMBOLS or _is_spoken(char):
        return SYMBOLS.get(plain, char)
    return f"{UNNAMED}，{' '.join(f'{ord(char):04X}').translate(_DIGITS)}"


@lru_cache(maxsize=4096)
def _is_spoken(char: str) -> bool:
    return any(phrase.syllables for phrase in phrases.read(char))


def _spelled(text: str, manner: ReadingOptions) -> str:
    return "".join(f"{_character(char, manner)}，" for char in text if not char.isspace())


def _key(name: str, manner: ReadingOptions) -> str:
    """Such as `a`, `shift_kp-enter` or `control_alt_delete`."""
    words = []
    for part in re.findall(r"[^_]+|(?<![^_])_$", name):
        if part.startswith("kp-") and (part := part[3:]):
            words.append("keypad" if manner.english else KEYPAD)
        if len(part) == 1:
            words.append(_character(part, manner))
        elif re.fullmatch(r"f\d+", part):
            words.append(f"F {part[1:]}")
        else:
            spaced = part.replace("-", " ")
            words.append(spaced if manner.english else KEYS.get(part.lower(), spaced))
    return " ".join(words)


def _named(sentence: str, at: int, before_sign: bool, manner: ReadingOptions) -> str:
    char = sentence[at]
    # A time would take the 分 of 分号 for its own.
    lead = "，" if char in ";；" and sentence[at - 1 : at].isdecimal() else " "
    # After a colon, unlike a word or a comma, `-3` is signed and 比分 still makes a score.
    pause = "：" if before_sign or char in ":：" else "，" if char in _PAUSING else " "
    return lead + _character(char, manner) + pause


def _with_names(sentence: str, manner: ReadingOptions, english: bool) -> list[str]:
    """Each character, or its name. A sign that a number's reading says is left to the number."""
    named = named_at(manner.punctuation)
    signs = {at for at, char in enumerate(sentence) if char in named}
    has_both = signs and any(map(str.isdecimal, sentence))
    usual = said_with_numbers(sentence, english) if has_both else {}
    left = signs & usual.keys()
    while True:
        pieces = list(sentence)
        for at in signs - left:
            pieces[at] = _named(sentence, at, at + 1 in left, manner)
        if not left or left == signs:
            return pieces
        # A name can change how a number is read: 5/1 after 日期 is a date, but not after 冒号.
        text, starts = "".join(pieces), [0, *accumulate(map(len, pieces))]
        said = said_with_numbers(text, english and not any(map(is_han, text)))
        changed = {at for at in left if said.get(starts[at]) != usual[at]}
        if not changed:
            return pieces
        left -= changed


def _worded(runs: list[str], tags: list[str], manner: ReadingOptions, english: bool) -> list[str]:
    """Unless its own symbol tables are off, the dispatcher has named the punctuation already."""
    if manner.spelling:
        return [_spelled(run, manner) for run in runs]
    if not named_at(manner.punctuation):
        return runs
    gaps = ["" if _MARK.match(tag) else "\n" for tag in tags]  # a mark does not part a number
    sentences = _SENTENCE_END.split("".join(map(str.__add__, runs, gaps)))
    pieces = (piece for each in sentences for piece in _with_names(each, manner, english))
    return [
        "".join(islice(pieces, len(run + gap))).removesuffix(gap)
        for run, gap in zip(runs, gaps, strict=True)
    ]


def _unescaped(text: str) -> str:
    # `html` alone would also take the `&copy` of a URL for an entity.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _in_english(body: str) -> Message:
    """Without this, a number that stands alone is read in Chinese."""
    return Message(f'<speak xml:lang="en">{body}</speak>', ssml=True)


def read_text(document: str, manner: ReadingOptions, obey_markup: bool = True) -> Message:
    """All text comes as SSML. If it has only marks, it is read as plain text, lines and all."""
    parts = _TAG.split(document)
    runs = [_SPLIT_DECIMAL.sub(".", _unescaped(run)) for run in parts[::2]]
    tags = [*parts[1::2], ""]
    styled = any(not _FRAME.match(tag) and not _MARK.match(tag) for tag in tags[:-1])
    english = manner.english or any(_ENGLISH_FRAME.match(tag) for tag in tags)
    english = english and not any(map(is_han, "".join(runs)))
    runs = _worded(runs, tags, manner, english)
    english = english and not any(map(is_han, "".join(runs)))
    if obey_markup and (styled or english):
        # The frame is dropped, as a message that resumes after a pause has only its end.
        body = "".join(
            html.escape(run, quote=False).replace("\n", " " if styled else "<p/>")
            + ("" if _FRAME.match(tag) else tag)
            for run, tag in zip(runs, tags, strict=True)
        )
        return _in_english(body) if english else Message(body, ssml=True)
    marks, offset = [], 0
    for run, tag in zip(runs, tags, strict=True):
        offset += len(run)
        if mark := _MARK.match(tag):
            marks.append((offset, _unescaped(mark[2])))
    return Message("".join(runs), marks=tuple(marks))


def read(command: str, text: str, manner: ReadingOptions) -> Message:
    if command == "SPEAK":
        return read_text(text, manner)
    if command == "SOUND_ICON":
        icon = _icon(text)
        return Message("" if icon else re.sub("[-_/.]", " ", text), icon=icon)
    icon = _icon("capital") if manner.capitals == "icon" and text[-1:].isupper() else None
    if icon:
        manner = manner._replace(capitals="none")
    said = _key(text, manner)
    return (_in_english(html.escape(said)) if manner.english else Message(said))._replace(icon=icon)
