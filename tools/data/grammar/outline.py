"""What can be told of a pattern without running it."""

from collections.abc import Iterator

from shengyun.core.formats.language.grammar import CAPITAL, CLAUSE_END
from shengyun.core.text.input import cells
from tools.data.grammar.source import Rule
from tools.data.grammar.syntax import GrammarError, Node, either

_ANY = (1 << cells.WRITTEN_FORM) - 1 | CAPITAL | CLAUSE_END
CLASSES = {
    "han": 1 << cells.HAN,
    "digit": 1 << cells.ASCII_DIGIT,
    "lower": 1 << cells.LETTER,
    "upper": CAPITAL,
    "letter": 1 << cells.LETTER | CAPITAL,
    "symbol": 1 << cells.SYMBOL,
    "punctuation": 1 << cells.PUNCTUATION,
    "stop": CLAUSE_END,
    "space": 1 << cells.WHITESPACE,
    "foreign": 1 << cells.UNSPEAKABLE,
    "boundary": 1 << cells.BOUNDARY,
    "any": _ANY,
}
CHECKS = ("look", "context", "test", "at_least", "end")  # the kinds of node that take no cell
Rules = dict[str, Rule]


def named(rules: Rules, name: str) -> Rule:
    if name not in rules:
        raise GrammarError(f"nothing is named {name}")
    return rules[name]


def body(rule: Rule) -> Node:
    return either(*(pattern for pattern, _ in rule.alternatives))


def classes_of(node: Node) -> int:
    """Of a pattern that is a class, or a choice of classes; otherwise 0."""
    if node.kind == "either" and all(masks := [classes_of(part) for part in node.parts]):
        return sum(1 << bit for bit in range(_ANY.bit_length()) if any(m >> bit & 1 for m in masks))
    return CLASSES.get(node.value, 0) if node.kind == "name" else 0


def is_check(node: Node, rules: Rules) -> bool:
    if node.kind == "name":
        is_rule = node.value not in CLASSES and node.value != "edge"
        return is_check(body(named(rules, node.value)), rules) if is_rule else node.value == "edge"
    if node.kind in ("sequence", "either"):
        return all(is_check(part, rules) for part in node.parts)
    return node.kind in CHECKS


def walk(node: Node) -> Iterator[Node]:
    """Not into a test of a capture, which has captures of its own."""
    yield node
    for part in () if node.kind == "test" else node.parts:
        yield from walk(part)


def mentioned_captures(node: Node) -> set[str]:
    found = {part.value for part in walk(node) if part.kind in ("test", "same")}
    found.update(*(part.value[:2] for part in walk(node) if part.kind == "at_least"))
    return found - {"_"}


def beginnings(node: Node, rules: Rules) -> tuple[set[int | str], bool]:
    """The classes and characters that it may begin with, and whether it may take nothing."""
    if is_check(node, rules):
        return set(), True
    if mask := classes_of(node):
        return {mask}, False
    if node.kind == "name":
        return beginnings(body(rules[node.value]), rules)
    if node.kind == "words":
        firsts = "".join(word[0] for word, _ in node.value[0])
        return set(firsts + firsts.swapcase() * node.value[1]), False
    if not node.parts:
        return {CLASSES["digit" if node.kind == "number" else "any"]}, node.kind != "number"
    found: set[int | str] = set()
    may_be_empty = node.kind != "either"
    for part in node.parts:
        first, is_optional = beginnings(part, rules)
        found |= first
        if node.kind == "either":
            may_be_empty |= is_optional
        elif not is_optional:
            return found, node.kind == "repeat" and not node.value[0]
    return found, may_be_empty
