"""Rewrites LaTeX mathematics as the words and signs that the ordinary rules read."""

from collections.abc import Iterator

from shengyun.documents.markup.latex_commands import FUNCTIONS, SAID, SILENT, TEXT, WITH_SETTING
from shengyun.documents.passage import Edit, Passage, pattern
from shengyun.documents.shapes import BOUNDARY, HAN, is_latin, shapes

_ESCAPED = r"[^\\\s^=+{]+\\\]"  # Markdown escapes the brackets of \[a word\] in the same way.
_DELIMITED = (
    rf"\$\$(?P<display>[^$]+)\$\$|\\\((?P<round>.+?)\\\)|\\\[(?P<square>(?!{_ESCAPED}).+?)\\\]"
    r"|(?<![A-Za-z\d\\])\$(?P<inline>(?:\\.|[^$\\\n])+)\$(?![A-Za-z\d])"
)
_GROUP = r"\{[^{}]*\}"
_UNITS = r"(?:[ckm]m|kg|m[lL]|min|k?Hz|k?Pa|kW|mol|km/h|m/s)\b"
_NUMBER = r"\d+(?:(?:,|\{,\})\d{3}(?!\d))*(?:\.\d*(?=\\dot)|\.\d+)?"
_ATOM = rf"\\[A-Za-z]+|\\.|{_NUMBER}(?: ?{_UNITS})?|[A-Za-z]+|\S"
_COMMANDS = frozenset((*SAID, *FUNCTIONS, *TEXT, *WITH_SETTING))
_SPOKEN_COMMANDS = _COMMANDS.difference(SILENT, TEXT, WITH_SETTING)
_DEEPEST = 30
_BOUNDED = ("\\sum", "\\prod", "\\int", "\\lim")
_OPERAND_ENDS = tuple(")]}|!%°'")
_VALUES = frozenset("αβγδεζηθικλμνξοπρστυφχψωΔΩΦ∞°%…′")


def read_formulas(passage: Passage, english: bool) -> None:
    passage.rewrite(_delimited(passage.text, english))
    if "\\" in passage.text or "{" in passage.text:
        passage.rewrite(_undelimited(passage.text, english))
    passage.replace(r"(?<!\$)\$\$(?!\$)")  # its partner is on another line


def _delimited(text: str, english: bool) -> Iterator[Edit]:
    at = 0
    while found := pattern(_DELIMITED).search(text, at):
        kind = found.lastgroup or ""
        if kind == "inline" and not _is_formula(found[kind]):
            at = found.start() + 1
            continue
        start, end = found.span()
        if not english:  # spaces round a formula are typography
            start = max(len(text[:start].rstrip(" ")), at)
            end = len(text) - len(text[end:].lstrip(" "))
        yield start, found.start(kind), "，" * (text[start - 1 : start] == "$")
        yield from _Formula(text, *found.span(kind), english).edits()
        yield found.end(kind), end, ""
        at = end


def _is_formula(inside: str) -> bool:
    """Not the stretch between two prices."""
    if "\\" in inside or "_{" in inside:
        return True
    if HAN in shapes(inside) or "，" in inside:
        return "=" in inside and not inside[0].isdecimal()
    return not pattern(r"^\d.* [a-z]{2,} |^\s*$|^\d[\d.,]*[-~/ ]+$").search(inside)


def _undelimited(text: str, english: bool) -> Iterator[Edit]:
    """A chat model's display spans lines, and its delimiters are often lost in copying."""
    run = rf"(?:{_GROUP}|[!-#%-)+-_a-~{'' if english else ' '}])+"
    for found in pattern(run).finditer(text):
        names = pattern(r"\\([A-Za-z]+|[][()%])").findall(found[0])
        # With no braces, a silent command could be a folder's name or a face's arm.
        has_braces = pattern(r"\\[A-Za-z]+\{").search(found[0])
        known = not (_COMMANDS if has_braces else _SPOKEN_COMMANDS).isdisjoint(names)
        is_path = pattern(r"[A-Za-z]:\\|\\\\\w+\\|\.\\\w|\\\w+\.[a-z]{2,4}\b").search(found[0])
        if (known or pattern(r"[\w)][_^]\{").search(found[0])) and not is_path:
            yield from _Formula(text, *found.span(), english).edits()


class _Formula:
    def __init__(self, text: str, start: int, end: int, english: bool) -> None:
        self._text, self._at, self._end, self._english = text, start, end, english
        self._after_operand = False
        self._last = ""  # the previous atom, as written
        self._depth = 0

    def edits(self) -> Iterator[Edit]:
        """One for each atom, so that timings still point at what is being said."""
        if pattern(r"\d+-\d+|[\d.]+ ?[mgLVW]").fullmatch(self._text, self._at, self._end):
            return  # a range or a measurement
        while self._peek():
            start, said = self._at, self._next()
            written = self._text[start : self._at]
            if said.endswith(plain := written.lstrip()):
                yield start, self._at - len(plain), said.removesuffix(plain)
            else:
                yield start, self._at, said
        if self._at < self._end:
            yield self._at, self._end, ""

    def _peek(self) -> str:
        found = pattern(_ATOM).search(self._text, self._at, self._end)
        return found[0] if found else ""

    def _take(self, size: int | None = None) -> str:
        atom = self._peek()[:size]
        self._at = self._text.index(atom, self._at) + len(atom)
        return atom

    def _words(self, chinese: str, english: str) -> str:
        return f" {english} " if self._english else chinese

    def _until(self, closer: str) -> str:
        said, self._after_operand, self._last = "", False, ""
        while self._peek() not in (closer, ""):
            said += self._next()
        self._take()
        self._after_operand = True
        return said

    def _argument(self) -> str:
        """A group, a command, or one character: \\frac12 is a half."""
        self._after_operand, self._last = False, ""
        said = self._take(1) if self._peek().isalnum() else self._next()
        self._after_operand = True
        return said

    def _raw_group(self) -> str:
        found = pattern(rf" *({_GROUP})").match(self._text, self._at, self._end)
        self._at = found.end() if found else self._at
        return found[1][1:-1] if found else ""

    def _next(self) -> str:
        atom = self._take()
        if self._depth > _DEEPEST:
            return atom.lstrip("\\")
        self._depth += 1
        said = self._command(atom) if atom.startswith("\\") else self._plain(atom)
        self._depth -= 1
        self._last = atom if said else self._last
        return said

    def _plain(self, atom: str) -> str:
        follows, text = self._after_operand, self._text
        self._after_operand = atom[:1].isalnum() or atom.endswith(_OPERAND_ENDS)
        if atom[:1].isdecimal():
            if atom.endswith("."):  # before a recurring digit
                atom = atom[:-1] + self._words("点", "point")
            return BOUNDARY * follows + atom.replace("{,}", ",")
        if is_latin(atom):
            is_word = atom in FUNCTIONS or (len(atom) > 3 and atom[1:].islower())
            unit = self._last in ("^", "\\circ", "°") and atom in ("C", "F")
            apart = follows and not unit
            return BOUNDARY * apart + (atom if is_word else BOUNDARY.join(atom))
        if atom == "{":
            return self._until("}")
        if atom == "(" and is_latin(self._last[-1:]) and text[self._at + 1 : self._at + 2] == ")":
            return BOUNDARY + self._until(")")  # f(x) takes no pause
        if atom == "|" and not follows and "|" in text[self._at : self._end]:
            return self._words(*SAID["abs"]).format(self._until("|"))
        if atom == "^":
            return self._power()
        if atom == "_":
            return BOUNDARY + self._argument()
        if atom == "-" and not follows:
            sign = self._peek()[:1].isdecimal() and "circ" in text[self._at : self._end]
            return atom if sign else self._words("负", "minus")
        said = {
            "-": ("减", "minus"),
            "+": ("加" if follows else "正", "plus"),
            "*": ("乘", "times"),
            "<": SAID["lt"],
            ">": SAID["gt"],
            ":": ("比", "to"),
            "!": ("的阶乘", "factorial"),
            "'": ("撇", "prime"),
        }.get(atom)
        if atom == "/" and not (self._last[:1].isdecimal() and self._peek()[:1].isdecimal()):
            said = None if self._last[1:] in TEXT else ("除以", "over")
        if said and self._peek() != "=":
            return self._words(*said)
        return "" if atom in "}&~" else {"[": "(", "]": ")"}.get(atom, atom)  # and no citation

    def _power(self) -> str:
        of_unit = self._last[1:] in TEXT or bool(pattern(r"\d ?[a-z]").search(self._last))
        power = self._argument()
        if power in ("°", "′") or (power in ("2", "3") and (of_unit or self._english)):
            return {"2": "²", "3": "³"}.get(power, power)
        if power in ("2", "3"):
            return "的平方" if power == "2" else "的立方"
        return self._words(f"的{power}次方", f"to the power of {power}")

    def _command(self, atom: str) -> str:
        name = atom[1:]
        if name in TEXT:
            self._after_operand = True
            said = self._raw_group().replace("\\", " ").replace("~", " ").replace("^", "")
            return f" {said} " if self._english else said.strip()
        if name in WITH_SETTING:
            if self._raw_group() in ("array", "tabular") and name == "begin":
                self._raw_group()
            return ""
        if name == "log" and self._peek() == "_":
            return self._logarithm()
        if name not in SAID:
            self._after_operand = False
            return f"{BOUNDARY}{name}{BOUNDARY}"
        chinese, english = SAID[name]
        said = chinese if chinese == english else self._words(chinese, english)
        if atom in _BOUNDED:
            return self._with_bounds(said)
        if "{0}" in said:
            return self._with_arguments(name, said)
        if name in ("left", "right") and self._peek() == ".":
            self._take()
        if said:
            self._after_operand = said in _VALUES
        return said

    def _with_arguments(self, name: str, said: str) -> str:
        mixed = name.endswith("frac") and self._last[:1].isdecimal()
        if name == "sqrt" and self._peek() == "[":
            self._take()
            degree = self._until("]")
            said = self._words(degree + BOUNDARY + "次根号", f"root {degree} of").replace("{", "")
            return said + self._argument() + BOUNDARY
        arguments = [self._argument() for _ in range(said.count("{"))]
        lead = self._words("又", "and") if mixed and "".join(arguments).isdigit() else BOUNDARY
        return lead + said.format(*(argument + BOUNDARY for argument in arguments))

    def _logarithm(self) -> str:
        self._take()
        base, self._after_operand = self._argument() + BOUNDARY, False
        number = self._until(")") if self._peek() == "(" and self._take() else self._next()
        return self._words(f"以{base}为底{number}{BOUNDARY}的对数", f"log base {base} of {number}")

    def _with_bounds(self, name: str) -> str:
        bounds = {}
        while self._peek() in ("_", "^", "\\limits"):
            if (mark := self._take()) != "\\limits":
                bounds[mark] = self._argument() + BOUNDARY
        low, high = bounds.get("_", ""), bounds.get("^", "")
        self._after_operand = False
        if low and high:
            return self._words(f"从{low}到{high}{name}，", f"{name} from {low} to {high} of")
        return self._words(f"{low}的{name}，", f"{name} for {low} of") if low else name
