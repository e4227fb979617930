"""Parses XML into a flat list of tags and text, with character offsets."""

import re
from typing import NamedTuple
from xml.parsers import expat

from shengyun.errors import TextError

OPEN, CLOSE, TEXT = range(3)
_ROOT = "<ssml-input>"  # put around the input, so that <speak> is optional
_TAG = re.compile(r"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")
_PROLOGUE = re.compile(r"\ufeff?\s*(?:<\?xml\s[^>]*\?>)?")


class Event(NamedTuple):
    kind: int
    value: str  # the element's name, or the text
    start: int
    end: int
    attributes: dict[str, str]


def error_at(source: str, offset: int, problem: str) -> TextError:
    line, column = source.count("\n", 0, offset) + 1, offset - source.rfind("\n", 0, offset)
    return TextError(f"SSML, line {line}, column {column}: {problem}")


def parse(source: str) -> list[Event]:
    """A document type can only precede the root, so none is ever read and no entity defined."""
    prologue = _PROLOGUE.match(source)
    return _Reader(source, prologue.end() if prologue else 0).read()


class _Reader:
    def __init__(self, source: str, start: int) -> None:
        self._source = source
        self._data = f"{_ROOT}{source[start:]}</{_ROOT[1:]}".encode("utf-8", "surrogatepass")
        self._byte, self._offset = 0, start - len(_ROOT)
        self._events: list[Event] = []
        self._open: list[Event] = []
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._on_open
        self._parser.EndElementHandler = self._on_close
        self._parser.CharacterDataHandler = self._on_text

    def read(self) -> list[Event]:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            raise self._explain(expat.ErrorString(error.code)) from None
        return self._events[1:-1]

    def _position(self, byte: int) -> int:
        if byte < self._byte:
            return self._offset
        self._offset += len(self._data[self._byte : byte].decode("utf-8", "replace"))
        self._byte = byte
        return self._offset

    def _tag_end(self, start: int) -> int:
        tag = _TAG.match(self._source, start)
        return tag.end() if tag else start

    def _on_open(self, name: str, attributes: dict[str, str]) -> None:
        start = self._position(self._parser.CurrentByteIndex)
        event = Event(OPEN, name, start, self._tag_end(start), attributes)
        self._events.append(event)
        self._open.append(event)

    def _on_close(self, name: str) -> None:
        opened, start = self._open.pop(), self._position(self._parser.CurrentByteIndex)
        is_empty = self._source.endswith("/>", opened.start, opened.end)
        self._events.append(
            Event(CLOSE, name, start, start if is_empty else self._tag_end(start), {})
        )

    def _on_text(self, text: str) -> None:
        start = self._position(self._parser.CurrentByteIndex)
        self._events.append(Event(TEXT, text, start, start + len(text), {}))

    def _explain(self, problem: str) -> TextError:
        source = self._source
        at = max(0, min(len(source), self._position(self._parser.ErrorByteIndex)))
        near = source[max(0, at - 12) : at + 10]
        if "<!DOCTYPE" in near or "<!ENTITY" in near:
            problem = "document types and entity declarations are not supported"
        elif problem == expat.errors.XML_ERROR_TAG_MISMATCH:
            if len(self._open) == 1:
                problem = "this closing tag has no opening tag"
            elif at == len(source):
                at, problem = self._open[-1].start, f"<{self._open[-1].value}> is never closed"
            else:
                problem = f"expected </{self._open[-1].value}>"
        elif problem == expat.errors.XML_ERROR_INVALID_TOKEN:
            problem = "malformed markup (quote attribute values; write & as &amp; and < as &lt;)"
        return error_at(source, at, problem)
