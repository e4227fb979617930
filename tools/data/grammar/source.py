"""Reads the statements of the grammar's files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from shengyun.core.formats.language.grammar import STAGES
from tools import ROOT
from tools.data.grammar.syntax import GrammarError, Node, parse, unescape
from tools.data.language.rules import strings

FOLDER = ROOT / "data/grammar"
WEIGHTS = "weights.tsv"
_HEADING = re.compile(r"(words|form|test|hook|\w+) ([a-z]\w*)(?: (-?[\d.]+)|(, any case))?:(.*)")
_CUE = re.compile(r"([-+][\d.]+) (.+)")
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_ENTRY = re.compile(rf"({_QUOTED}|[^\s=]+)(?:=({_QUOTED}|\S*))?")


@dataclass
class Cue:
    text: str
    test: Node
    prior: float
    weight: float


@dataclass
class Rule:
    """A word list, a form, a test, a hook, or a proposal of one of the STAGES."""

    kind: str
    name: str
    place: str
    prior: float = 0.0
    weight: float = 0.0
    alternatives: list[tuple[Node, str | None]] = field(default_factory=list)  # with templates
    cues: list[Cue] = field(default_factory=list)

    @property
    def key(self) -> str:
        """Proposals have names of their own, since no pattern can mention one."""
        return f"{self.kind} {self.name}" if self.kind in STAGES else self.name


def _unquoted(text: str) -> str:
    return unescape(text[1:-1]) if re.fullmatch(_QUOTED, text) else text


def _lines(path: Path) -> Iterator[tuple[str, str]]:
    """With their places. One that is indented by more than four goes on from the last."""
    joined: list[list[str]] = []
    for number, line in enumerate(path.read_text("utf-8").split("\n"), 1):
        line = re.sub(r"^ *#.*|  # .*", "", line).rstrip(" ")
        if line.startswith(" " * 5) and joined:
            joined[-1][1] += " " + line.lstrip(" ")
        elif line:
            joined.append([f"{path.name}, line {number}", line])
    return ((place, line) for place, line in joined)


def _add_line(rule: Rule, line: str) -> None:
    if rule.kind == "words":
        (words, any_case), found = rule.alternatives[0][0].value, _ENTRY.finditer(line)
        if _ENTRY.sub("", line).strip():
            raise GrammarError("a word that begins with = must be in quotes")
        added = [(_unquoted(e[1]), e[2] and _unquoted(e[2])) for e in found]
        if re.fullmatch(r"@\w+", line):  # a set of data/text/word_rules.txt
            added = [(word, None) for word in strings(line)]
        rule.alternatives[0] = Node("words", ((*words, *added), any_case)), None
    elif cue := _CUE.fullmatch(line):
        if rule.kind not in STAGES:
            raise GrammarError("only a proposal has cues")
        rule.cues.append(Cue(cue[2], parse(cue[2]), float(cue[1]), float(cue[1])))
    else:
        pattern, arrow, template = (line + " ").rpartition(" -> ")
        template, only, test = template.partition(" if ")
        said = _unquoted(template.strip(" ")) if arrow else None
        rule.alternatives.append((parse(pattern + only + test if arrow else line), said))


def _start_rule(place: str, line: str) -> tuple[Rule, str]:
    heading = _HEADING.fullmatch(line)
    if not heading or heading[1] not in ("words", "form", "test", "hook", *STAGES):
        raise GrammarError(
            "expected `words`, `form`, `test`, `hook` or a stage, a name and a colon"
        )
    weight = float(heading[3] or 0)
    rule = Rule(heading[1], heading[2], place, weight, weight)
    if rule.kind == "words":
        rule.alternatives.append((Node("words", ((), bool(heading[4]))), None))
    return rule, heading[5]


def read_rules(folder: Path = FOLDER) -> dict[str, Rule]:
    """By their keys, with the learned weights in place of the written ones."""
    rules: dict[str, Rule] = {}
    for path in sorted(folder.rglob("*.txt")):
        for place, line in _lines(path):
            try:
                if not line.startswith(" ") or not rules:
                    rule, line = _start_rule(place, line)
                    if rules.setdefault(rule.key, rule) is not rule:
                        raise GrammarError(f"{rule.key} is also at {rules[rule.key].place}")
                if line := line.strip(" "):
                    _add_line(rule, line)
            except GrammarError as error:
                raise GrammarError(f"{place}: {error}") from None
    _take_weights(rules, folder / WEIGHTS)
    return rules


def _take_weights(rules: dict[str, Rule], path: Path) -> None:
    """The file has what training added to each written weight; a new cue has nothing added."""
    lines = path.read_text("utf-8").split("\n")[1:-1] if path.exists() else []
    changes = {(key, cue): float(change) for key, cue, change in (x.split("\t") for x in lines)}
    for rule in rules.values():
        rule.weight += changes.get((rule.key, ""), 0)
        for cue in rule.cues:
            cue.weight += changes.get((rule.key, cue.text), 0)
