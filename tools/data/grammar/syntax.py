"""Parses one pattern or test."""

import re
from typing import Any, NamedTuple

ENDLESS = 30_000  # more cells than any block has
_TOKEN = re.compile(
    r"""(?P<repeat>(?<=\S)(?:[?*+]|\{\d+(?:,\d*)?\}))
    |(?P<compare>[a-z]+<=?[a-z]+(?:[-+]\d+)?)
    |(?P<text>i?"(?:[^"\\]|\\.)*")
    |(?P<set>\[(?:[^]\\]|\\.)+\])
    |(?P<list>i?\{[^}]+\})
    |(?P<range>\d+\.\.\d+)
    |(?P<gap>~~?\d+)
    |(?P<within>within\ \d+)
    |(?P<tag>tag\(\w+\))
    |(?P<label>[a-z]\w*:)
    |(?P<call>(?:[a-z]\w*|_)\()
    |(?P<same>=[a-z]\w*)
    |(?P<name>[a-z]\w*)
    |(?P<bare>[^\x00-\x7f]+)
    |(?P<mark>!<|[()|!&<$_])
    |(?P<stray>\S)""",
    re.VERBOSE | re.ASCII,
)
_REPEATS = {"?": (0, 1), "*": (0, ENDLESS), "+": (1, ENDLESS)}
_LOOKS = {
    "&": ("ahead", True),
    "!": ("ahead", False),
    "<": ("behind", True),
    "!<": ("behind", False),
}


class GrammarError(ValueError):
    pass


class Node(NamedTuple):
    kind: str
    value: Any = None
    parts: tuple["Node", ...] = ()


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: "\n" if found[1] == "n" else found[1], text)


def sequence(*parts: Node) -> Node:
    return parts[0] if len(parts) == 1 else Node("sequence", None, parts)


def either(*parts: Node) -> Node:
    return parts[0] if len(parts) == 1 else Node("either", None, parts)


def _look(side: str, expected: bool, inner: Node) -> Node:
    return Node("look", (side, expected), (inner,))


def _words(words: list[str], any_case: bool = False) -> Node:
    return Node("words", (tuple((word, None) for word in words), any_case))


def _characters(written: str) -> list[str]:
    def spread(found: re.Match[str]) -> str:
        return "".join(map(chr, range(ord(found[0][0]), ord(found[0][2]) + 1)))

    return list(unescape(re.sub(r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]", spread, written)))


def _comparison(written: str) -> Node:
    """Kept as "the first is at least the second, plus so much"."""
    low, high, offset = re.findall(r"[a-z]+|[-+]\d+", written + "+0")[:3]
    if "<=" in written:
        return Node("at_least", (high, low, -int(offset)))
    return _look("ahead", False, Node("at_least", (low, high, int(offset))))


def _in_context(parts: list[Node]) -> Node:
    """`A _ B` looks to each side of the subject."""
    places = [at for at, part in enumerate(parts) if part.kind == "subject"]
    if not places:
        return sequence(*parts)
    if len(places) > 1:
        raise GrammarError("two subjects (_) in one context; join contexts with `and`")
    before, subject, after = parts[: places[0]], parts[places[0]], parts[places[0] + 1 :]
    sides = [_look(s, True, sequence(*p)) for s, p in (("before", before), ("after", after)) if p]
    inside = [Node("test", "_", subject.parts)] if subject.parts else []
    return Node("context", None, (*inside, *sides))


class _Parser:
    def __init__(self, source: str) -> None:
        self.tokens = [(str(found.lastgroup), found[0]) for found in _TOKEN.finditer(source)]
        self.tokens.append(("end", "the end"))

    def take(self, *texts: str) -> bool:
        if self.tokens[0][1] in texts:
            return bool(self.tokens.pop(0))
        return False

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise GrammarError(f"expected {text}, not {self.tokens[0][1]}")

    def any_of(self) -> Node:
        parts = [self.all_of()]
        while self.take("or", "|"):
            parts.append(self.all_of())
        return either(*parts)

    def all_of(self) -> Node:
        parts = [self.negation()]
        while self.take("and"):
            parts.append(self.negation())
        return sequence(*parts)

    def negation(self) -> Node:
        if self.take("not"):
            return _look("ahead", False, self.negation())
        parts = [self.prefixed()]
        while self.tokens[0][1] not in ("or", "|", "and", ")", "the end"):
            if self.tokens[0][0] == "within":
                gap = Node("gap", (False, int(self.tokens.pop(0)[1].split()[1])))
                cue, subject = sequence(*parts), Node("subject")
                return either(_in_context([cue, gap, subject]), _in_context([subject, gap, cue]))
            parts.append(self.prefixed())
        return _in_context(parts)

    def prefixed(self) -> Node:
        kind, text = self.tokens[0]
        if kind == "label" and self.take(text):
            return Node("capture", text[:-1], (self.prefixed(),))
        if kind == "mark" and text in _LOOKS and self.take(text):
            return _look(*_LOOKS[text], self.prefixed())
        node = self.atom()
        if self.tokens[0][0] == "repeat":
            text = self.tokens.pop(0)[1]
            bounds = text.strip("{}").split(",")
            counts = _REPEATS.get(text) or (int(bounds[0]), int(bounds[-1] or ENDLESS))
            return Node("repeat", counts, (node,))
        return node

    def bracketed(self) -> Node:
        node = self.any_of()
        self.expect(")")
        return node

    def atom(self) -> Node:
        kind, text = self.tokens.pop(0)
        any_case = text[0] == "i"
        match kind:
            case "text":
                return _words([unescape(text[any_case + 1 : -1])], any_case)
            case "bare":
                return _words([text])
            case "set":
                return _words(_characters(text[1:-1]))
            case "list":
                return _words(text[any_case + 1 : -1].split(), any_case)
            case "range":
                return Node("number", tuple(map(int, text.split(".."))))
            case "gap":
                return Node("gap", (text[1] != "~", int(text.lstrip("~"))))
            case "tag":
                return Node("tag", text[4:-1])
            case "compare":
                return _comparison(text)
            case "call":
                return Node("subject" if text == "_(" else "test", text[:-1], (self.bracketed(),))
            case "same" | "name":
                return Node(kind, text.lstrip("="))
            case "mark" if text in "($_":
                return (
                    self.bracketed() if text == "(" else Node("end" if text == "$" else "subject")
                )
        raise GrammarError(f"did not expect {text}")


def parse(source: str) -> Node:
    """`PATTERN if TEST` tests what the pattern took."""
    parser = _Parser(source)
    if ("name", "if") not in parser.tokens:
        node = parser.any_of()
        parser.expect("the end")
        return node
    split = parser.tokens.index(("name", "if"))
    condition, parser.tokens = parser.tokens[split + 1 :], [*parser.tokens[:split], ("end", ")")]
    taken = Node("capture", "if", (parser.bracketed(),))
    parser.tokens = condition
    test = parser.any_of()
    parser.expect("the end")
    return sequence(taken, Node("test", "if", (test,)))
