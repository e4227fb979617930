"""Reads a table of no known layout. Columns are told by the user, by a header or by content."""

from collections import Counter
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from functools import partial

from shengyun.errors import TextError
from shengyun_builder.corpus.audio_index import AUDIO_NAME
from shengyun_builder.corpus.causes import some_of
from shengyun_builder.corpus.given_pinyin import HAN, looks_like_pinyin
from shengyun_builder.corpus.recording import Entry
from shengyun_builder.corpus.source import Row, Source, split_rows

NAMES_NONE = "it names none of the audio files"
DELIMITERS = "\t|,;，"
PUNCTUATION = (",", ";", "，")  # delimiters that a text may hold
SAMPLE = 200  # the rows that columns are judged by
HEADERS = {
    "text": "text sentence transcript transcription 文本 文字 句子 内容 台词 文案 录音文本".split(),
    "pinyin": ["pinyin", "拼音"],
    "speaker": "speaker speaker_id speaker_name spk 说话人 发音人 朗读者 角色".split(),
}

Columns = dict[str, int]


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _totals(rows: list[Row], score: Callable[[str], int]) -> Counter[int]:
    totals: Counter[int] = Counter()
    for _, cells in rows[:SAMPLE]:
        totals.update(dict(enumerate(map(score, cells))))
    return +totals


def _names_audio(source: Source, cell: str) -> int:
    # A column of row numbers can match numbered files too, but less well.
    found = source.find(cell)
    return 0 if not found else 2 if found[0].stem.casefold() in cell.casefold() else 1


def delimiter_of(source: Source) -> str:
    def fit(delimiter: str) -> int:
        rows = [row for row in split_rows(source.lines[:SAMPLE], delimiter) if len(row[1]) > 1]
        return max(_totals(rows, partial(_names_audio, source)).values(), default=0)

    fits = {delimiter: fit(delimiter) for delimiter in DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    if not fits[best]:
        best = max(DELIMITERS, key=lambda mark: sum(mark in line for line in source.lines))
    return " " if 2 * fits[best] < fit(" ") else best


def _headed(cells: list[str]) -> Columns:
    named = [(at, role) for at, cell in enumerate(cells) for role in HEADERS]
    return {role: at for at, role in reversed(named) if cells[at].casefold() in HEADERS[role]}


def _mostly(truths: Iterable[object]) -> bool:
    counts = Counter(map(bool, truths))
    return counts[True] > counts[False]


def _text_columns(rows: list[Row], taken: Iterable[int], joinable: bool) -> list[int]:
    """One column, or the neighbours that unquoted commas made of it."""
    totals = _totals(rows, lambda cell: len(HAN.findall(cell)))
    values = {at: [_cell(cells, at) for _, cells in rows[:SAMPLE]] for at in totals.keys() - taken}
    found = sorted(values, key=lambda at: (-totals[at], at))
    found = [at for at in found if _mostly(map(HAN.search, values[at]))] or found[:1]
    found = [at for at in found if len(set(values[at])) > 1] or found  # a label never changes

    def restates_first(at: int) -> bool:  # as LJSpeech's text with its numbers spelled out
        pairs = zip(values[found[0]], values[at], strict=True)
        return _mostly(SequenceMatcher(None, *pair).ratio() >= 0.5 for pair in pairs)

    found = sorted(found[:1] + [at for at in found[1:] if not restates_first(at)])
    if len(found) > 1 and not (joinable and found[-1] - found[0] < len(found)):
        choices = " or ".join(f"{at + 1} ({max(values[at][:3], key=len)[:20]!r})" for at in found)
        raise TextError(
            f"its text may be in column {choices}; name the columns, as in --columns file,-,text"
        )
    return found


def _pinyin_column(rows: list[Row], columns: Columns) -> Columns:
    counts: Counter[int] = Counter()
    for _, cells in rows[:SAMPLE]:
        text = _cell(cells, columns["text"])
        for at in set(range(len(cells))) - set(columns.values()):
            long_enough = len(cells[at]) >= 2 * len(HAN.findall(text))
            counts[at] += long_enough and looks_like_pinyin(cells[at], text)
    return {"pinyin": counts.most_common(1)[0][0]} if +counts else {}


def _rejoin(rows: list[Row], text: int, width: int, delimiter: str) -> set[int]:
    """Gives the text back the cells that its own commas cut off. Returns those rows' numbers.

    A table that is typed by hand seldom quotes its text, which would then end at its first comma.
    """
    rejoined = set()
    for number, cells in rows:
        while len(cells) > max(width, text + 1) and any(cells[text + 1 :]):
            if looks_like_pinyin(cells[text + 1], cells[text]) or not cells[text + 1]:
                break
            cells[text] += delimiter + cells.pop(text + 1)
            rejoined.add(number)
    return rejoined


def _refuse_if_transcript(source: Source, rows: list[Row]) -> None:
    names = [cell for _, cells in rows for cell in cells if AUDIO_NAME.fullmatch(cell)]
    if names or any("text" in _headed(cells) for _, cells in rows[:5] if len(cells) > 1):
        files = some_of([source.index.name(path) for path in source.index.files])
        listed = f": it lists {some_of(names)}" if names else ""
        raise TextError(f"{NAMES_NONE} ({files}){listed}")


def read_rows(source: Source, rows: list[Row], delimiter: str = "") -> list[Entry]:
    """Nothing, if this is no transcript. `TextError`, if it is one that cannot be followed."""
    rows = [row for row in rows if any(row[1])]
    columns = {role: at for at, role in enumerate(source.columns) if role != "-"}
    naming = _totals(rows, partial(_names_audio, source))
    if not naming or (columns and columns["file"] not in naming):
        _refuse_if_transcript(source, rows)
        return []
    file = columns.setdefault("file", min(naming, key=lambda at: (-naming[at], at)))
    first = next(at for at, (_, cells) in enumerate(rows) if source.find(_cell(cells, file)))
    header = next((cells for _, cells in reversed(rows[:first]) if _headed(cells)), [])
    # Titles and headers go, but not the rows of files that are missing.
    numbered = (at for at in range(first) if any(map(str.isdecimal, _cell(rows[at][1], file))))
    start = [cells for _, cells in rows].index(header) + 1 if header else next(numbered, first)
    rows = rows[start:]

    spread = 1
    if not source.columns:
        columns = _headed(header) | columns
    if "text" not in columns:
        found = _text_columns(rows, columns.values(), delimiter in PUNCTUATION and not start)
        if not found:
            return []
        columns["text"], spread = found[0], len(found)
    text = columns["text"]
    rejoined: set[int] = set()
    if delimiter in PUNCTUATION:
        shortest = min((len(cells) for _, cells in rows if len(cells) >= text + spread), default=0)
        width = len(header) or len(source.columns) or shortest - spread + 1
        rejoined = _rejoin(rows, text, width, delimiter)
    if not source.columns and "pinyin" not in columns:
        columns |= _pinyin_column(rows, columns)
    doubt = f"what follows {delimiter!r} was read as more text; if it is not, use --columns"
    entries = []
    for number, cells in rows:
        name, said, pinyin, speaker = (_cell(cells, columns.get(r)) for r in ("file", *HEADERS))
        entries.append(Entry(number, name, said, pinyin, speaker, "", doubt * (number in rejoined)))
    return entries
