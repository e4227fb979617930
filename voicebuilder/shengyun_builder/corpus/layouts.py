"""A reader for each layout. It gives nothing for a file that is not of its layout."""

import re
from collections.abc import Callable
from typing import NamedTuple

from shengyun.errors import TextError
from shengyun_builder.corpus.audio_index import AUDIO_NAME
from shengyun_builder.corpus.given_pinyin import HAN, looks_like_pinyin
from shengyun_builder.corpus.loose_text import SUBTITLE_SUFFIXES, words_only
from shengyun_builder.corpus.recording import Entry
from shengyun_builder.corpus.source import (
    WORKBOOK_SUFFIXES,
    Source,
    json_rows,
    sheets,
    split_rows,
)
from shengyun_builder.corpus.table import HEADERS, delimiter_of, read_rows

SIDECAR_SUFFIXES = (".txt", ".lab", *SUBTITLE_SUFFIXES)
MAX_PLAIN_LINES = 4  # a longer text is a document, whose lines may be wrapped
TEXT_FOLDERS = {"text", "texts", "txt", "lab", "labs", "transcripts"}
LANGUAGES = ("ZH", "EN")
_BETWEEN_WORDS = re.compile(f"(?<={HAN.pattern}) +(?={HAN.pattern})")


def _matches(source: Source, pattern: str) -> list[tuple[int, re.Match[str]]]:
    """Of each line, if most have the pattern. A line that lacks it leaves its audio unnamed."""
    lines = [(number, line) for number, line in source.filled_lines() if line[0] != "#"]
    found = [(n, match) for n, line in lines if (match := re.fullmatch(pattern, line))]
    return found if 2 * len(found) > len(lines) else []


def _language_fault(languages: list[str]) -> str:
    other = [language for language in languages if language.upper() not in LANGUAGES]
    return f"its language is {other[0]}" if other else ""


def _aishell_speaker(name: str) -> str:
    return name[:7] if name.startswith("SSB") else ""


def _aishell3_labels(source: Source) -> list[Entry]:
    """`%` ends a prosodic word, and `$` a phrase."""
    entries = []
    for number, match in _matches(source, r"([^|]+)\|([^|]+\$) *\|([^|]+)\$"):
        text = match[3].replace("%", "#1").replace("$", "#3") + "#4"
        pinyin = " ".join(re.sub("[%$]", " ", match[2]).split())
        entries.append(Entry(number, match[1], text, pinyin, _aishell_speaker(match[1])))
    return entries


def _aishell3_content(source: Source) -> list[Entry]:
    entries = []
    for number, match in _matches(source, rf"(\S+)((?:\s+{HAN.pattern}+ [a-z]+[1-5]){{2,}})"):
        name, words = match[1], match[2].split()
        text, pinyin = "".join(words[::2]), " ".join(words[1::2])
        entries.append(Entry(number, name, text, pinyin, _aishell_speaker(name)))
    return entries


def _baker(source: Source) -> list[Entry]:
    """The pinyin is on an indented line of its own."""
    entries: list[Entry] = []
    for number, line in source.filled_lines():
        if entries and source.lines[number - 1][0] in " \t" and not HAN.search(line):
            entries[-1] = entries[-1]._replace(pinyin=line)
        else:
            name, *text = line.split(None, 1)
            entries.append(Entry(number, name, "".join(text)))
    return entries if any(e.text and looks_like_pinyin(e.pinyin) for e in entries) else []


def _thchs30(source: Source) -> list[Entry]:
    """Words, pinyin and phones, or the name of the file that has them."""
    if source.suffix != ".trn":
        return []
    lines = [line for _, line in source.filled_lines()]
    if lines and lines[0].endswith(".trn"):
        lines = [line for _, line in source.beside(lines[0]).filled_lines()]
    text, pinyin, *_ = *lines, "", ""
    speaker = "".join(re.findall(r"^[A-D]\d+(?=_)", source.path.name))
    return [Entry(0, source.path.stem, _BETWEEN_WORDS.sub("", text), pinyin, speaker)]


def _kaldi(source: Source) -> list[Entry]:
    def by_utterance(name: str) -> dict[str, str]:
        file = source.beside(name)
        rows = split_rows(file.lines, " ") if file.path.is_file() else []
        return {cells[0]: cells[1] for _, cells in rows if len(cells) > 1}

    if source.path.name != "text":
        return []
    if by_utterance("segments"):
        raise TextError("its utterances are segments of longer files; give each a file of its own")
    files, speakers, entries = by_utterance("wav.scp"), by_utterance("utt2spk"), []
    for number, line in source.filled_lines():
        utterance, *words = line.split()
        name = files.get(utterance, utterance)
        if name.endswith("|"):  # a command, which is never run
            name = next(filter(AUDIO_NAME.fullmatch, name.split()), utterance)
        text = _BETWEEN_WORDS.sub("", " ".join(words))
        entries.append(Entry(number, name, text, speaker=speakers.get(utterance, "")))
    return entries


def _festvox(source: Source) -> list[Entry]:
    found = _matches(source, r'\(\s*(\S+)\s+"(.*)"\s*\)')
    return [Entry(number, match[1], match[2].replace('\\"', '"')) for number, match in found]


def _common_voice(source: Source) -> list[Entry]:
    header = source.lines[0].split("\t")
    if not {"client_id", "path", "sentence"} <= set(header):
        return []
    fault = "Common Voice's listeners rejected it" * (source.path.stem == "invalidated")
    doubt = "Common Voice's listeners have not confirmed it" * (source.path.stem == "other")
    entries = []
    for number, line in source.filled_lines()[1:]:
        row = dict(zip(header, line.split("\t") + [""] * len(header), strict=False))
        name, text, speaker = row["path"], row["sentence"], row["client_id"][:12]
        entries.append(Entry(number, name, text, "", speaker, fault, doubt))
    return entries


def _gpt_sovits(source: Source) -> list[Entry]:
    """File, speaker, language and text. Bert-VITS2 adds phones after them."""
    found = _matches(source, r"([^|]+)\|([^|]*)\|((?i:zh|en|ja|jp|ko|yue))\|([^|]*)(?:\|.*)?")
    return [Entry(n, m[1], m[4], "", m[2], _language_fault([m[3]])) for n, m in found]


def _vits(source: Source) -> list[Entry]:
    tag, entries = re.compile(r"\[([A-Z]{2})\]"), []
    for number, match in _matches(source, r"([^|]+)\|(?:([^|]*)\|)?(\[[A-Z]{2}\].*\[[A-Z]{2}\])"):
        text, fault = tag.sub("", match[3]), _language_fault(tag.findall(match[3]))
        entries.append(Entry(number, match[1], text, "", match[2] or "", fault))
    return entries


def _piper(source: Source) -> list[Entry]:
    """File, speaker and text. Unlike LJSpeech's second column, a speaker recurs."""
    found = _matches(source, r"([^|]+)\|([^|]+)\|([^|]*)")
    entries = [Entry(n, m[1].strip(), m[3].strip(), speaker=m[2].strip()) for n, m in found]
    speakers, texts = {e.speaker for e in entries}, {e.text for e in entries}
    headed = any(text.casefold() in HEADERS["text"] for text in texts)
    recurs = 3 * len(speakers) <= 2 * len(texts) and not all(map(looks_like_pinyin, speakers))
    return entries if recurs and not headed and any(map(HAN.search, texts)) else []


def _sidecar(source: Source) -> list[Entry]:
    """Lines of text and lines of pinyin, beside their audio or in a folder of texts."""
    if source.suffix not in SIDECAR_SUFFIXES:
        return []
    name = source.name.removesuffix(source.path.suffix)
    apart = not TEXT_FOLDERS.isdisjoint(name.lower().split("/")[:-1])
    if not any(apart or audio.parent == source.path.parent for audio in source.find(name)):
        return []
    lines = [line for _, line in source.filled_lines()]
    if source.suffix in SUBTITLE_SUFFIXES or len(lines) > MAX_PLAIN_LINES:
        lines = words_only("\n".join(source.lines), source.name).split("\n")
    chinese = "\n".join(filter(HAN.search, lines))
    pinyin = [line for line in lines if looks_like_pinyin(line, chinese)]
    text = "\n".join(line for line in lines if line not in pinyin)
    return [Entry(0, name, text, " ".join(pinyin))]


def _workbook(source: Source) -> list[Entry]:
    entries, faults = [], []
    for rows in sheets(source):
        try:
            entries += read_rows(source, rows)
        except TextError as error:  # another sheet may be the transcript
            faults.append(error)
    if faults and not entries:
        raise faults[0]
    return entries


def _table(source: Source) -> list[Entry]:
    delimiter = delimiter_of(source)
    if delimiter == " ":
        return []
    return read_rows(source, split_rows(source.lines, delimiter), delimiter)


def _spaced_list(source: Source) -> list[Entry]:
    return read_rows(source, split_rows(source.lines, " "))


class Layout(NamedTuple):
    name: str
    read: Callable[[Source], list[Entry]]
    rank: int = 0  # where two give one file a text, the lower is believed


WORKBOOK = Layout("workbook", _workbook)
JSON_LINES = Layout("JSON lines", lambda source: read_rows(source, json_rows(source)))
SIDECAR = Layout("a text file for each recording", _sidecar, 1)
KNOWN = (
    Layout("THCHS-30", _thchs30),
    Layout("Kaldi", _kaldi),
    Layout("Common Voice", _common_voice),
    Layout("AISHELL-3", _aishell3_labels),
    Layout("AISHELL-3", _aishell3_content),
    Layout("Festvox", _festvox),
    Layout("GPT-SoVITS", _gpt_sovits),
    Layout("VITS", _vits),
    Layout("Piper", _piper),
    Layout("Baker", _baker),
)
# Numbered notes look like a list with spaces, so that is believed least.
TABLES = (Layout("table", _table), Layout("list", _spaced_list, 2))


def read_source(source: Source) -> tuple[Layout, list[Entry]] | None:
    """`TextError` if it may be a transcript, but cannot be read."""
    tried: tuple[Layout, ...] = (SIDECAR, *(() if source.columns else KNOWN), *TABLES)
    if source.suffix in WORKBOOK_SUFFIXES:
        tried = (WORKBOOK,)
    elif source.suffix in SUBTITLE_SUFFIXES:
        tried = (SIDECAR,)
    elif source.suffix == ".jsonl":
        tried = (JSON_LINES,)
    return next(((layout, found) for layout in tried if (found := layout.read(source))), None)
