"""Regroups a chat model's tokens into stretches that can be spoken at once.

No stretch ends inside a number, a tag or a formula. The core itself waits for the rest of a link.
"""

from shengyun.documents.passage import pattern
from shengyun.documents.shapes import shapes
from shengyun.errors import TextError

MAX_UNPUNCTUATED = 80  # characters without punctuation, after which any quiet place will do
LIMIT = 2000  # characters, after which anything but a tag is cut
LONGEST_TAG = 10_000_000  # A picture may be written out in its attribute.
_LOOK_BACK = 200  # characters in which an open tag or formula is looked for
_ATTRIBUTE = r"<[A-Za-z][\w:-]*+(?: ++[\w:@.-]++)++ ?= ?\Z"
_QUIET = "H" * 12
_ENDS = "。！？；，"
_ASCII_ENDS = ".,!?;"
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # a date may follow their comma


class TokenBuffer:
    """Stretches are (offset, text), and do not depend on how the input was divided."""

    def __init__(self) -> None:
        self._held = ""
        self._earlier: list[str] = []  # the start of a stretch that a tag has made long
        self._offset = 0
        self._in_tag = False

    def feed(self, piece: str) -> list[tuple[int, str]]:
        """The stretches that `piece` completes."""
        ready = []
        for char in piece:
            if not self._in_tag and self._ends_before(char):
                ready += self.flush()
            self._follow_tag(char)
            self._held += char
            if char == "\n" or (len(self._held) >= LIMIT and not self._wait_for_tag()):
                ready += self.flush()
            elif not self._in_tag and (size := self._complete()):
                ready.append(self._release(size))
        return ready

    def flush(self) -> list[tuple[int, str]]:
        """Whatever is held, for the end of the input."""
        self._in_tag = False
        return [self._release(len(self._held))] if self._held else []

    def _release(self, size: int) -> tuple[int, str]:
        offset, text = self._offset, "".join(self._earlier) + self._held[:size]
        self._offset, self._held, self._earlier = offset + len(text), self._held[size:], []
        return offset, text

    def _wait_for_tag(self) -> bool:
        """Half a tag would be spelled out. Most is set aside, so that time stays linear."""
        if not (self._in_tag and pattern("[!-~]{40}").search(self._held)):
            return False  # It is prose, after a quote that was never closed.
        size = LIMIT - _LOOK_BACK
        if len(self._earlier) * size > LONGEST_TAG:
            raise TextError(f"a tag is longer than {LONGEST_TAG:,} characters")
        self._earlier.append(self._held[:size])
        self._held = self._held[size:]
        return True

    def _follow_tag(self, char: str) -> None:
        if char == ">":
            self._in_tag = False
        elif char in "\"'" and not self._in_tag and "=" in self._held[-2:]:
            self._in_tag = bool(pattern(_ATTRIBUTE).search(self._held[-_LOOK_BACK:]))

    def _ends_before(self, char: str) -> bool:
        """Marks that may be part of a number or an address end a stretch only in hindsight."""
        held = self._held
        if held.endswith("，"):
            return not char.isdigit()
        if not held or held[-1] not in _ASCII_ENDS:
            return False
        if shapes(char) != "H" and not (char.isspace() and "H" in shapes(held[-8:])):
            return False
        return _may_end(held) and not self._in_markup()

    def _english_end(self) -> int:
        """English is cut before a word, since a number alone would not show its language."""
        held = self._held
        if held[-2:-1] != " " or held[-3:-2] not in tuple(_ASCII_ENDS) or not held[-1].isalpha():
            return 0
        head = held[:-2]
        word = head.rsplit(None, 1)[-1][:-1]
        if head[-1] == "." and (held[-1].islower() or "." in word or _is_short_name(word)):
            return 0
        if head[-1] == "," and word.startswith(_DAYS):
            return 0
        if any(map(str.isdigit, head)) and head.count(" ") < 3:
            return 0
        return len(head) if _may_end(head) and not self._in_markup() else 0

    def _in_markup(self) -> bool:
        """Whether a formula or a tag is open."""
        held = self._held[-_LOOK_BACK:]
        if held.rfind("\\(") > held.rfind("\\)") or held.rfind("\\[") > held.rfind("\\]"):
            return True
        formula = held.rpartition("$")[2] if held.count("$") % 2 else ""
        tag = held.rpartition("<")[2] if held.rfind("<") > held.rfind(">") else ""
        is_price = formula[:1].isdigit() and not any(sign in formula for sign in "\\^=")
        return (bool(formula) and not is_price) or "=" in tag

    def _complete(self) -> int:
        """How many of the held characters can be spoken now."""
        held = self._held
        if held[-1] in _ENDS:
            return 0 if held[-1] == "，" and held[-2:-1].isdigit() else len(held)
        if (size := self._english_end()) or len(held) < MAX_UNPUNCTUATED:
            return size
        tail = shapes(held[-len(_QUIET) :])
        if tail == _QUIET:
            return len(held) - len(_QUIET) // 2
        between_words = tail.endswith("LSL") and not self._in_markup()
        if between_words or (held[-2] in "、：" and tail.endswith("H")):
            return len(held) - 1
        return len(held) - 2 if len(held) >= 3 * MAX_UNPUNCTUATED and tail.endswith("HHHH") else 0


def _may_end(held: str) -> bool:
    item = held.lstrip(" #*>")
    numbers_item = item[:-1].rstrip("*").isdigit()
    is_entity = held[-1] == ";" and "&" in held[-10:]
    abbreviated = held.endswith(("No.", "NO.", "Mr.", "Mrs.", "Dr.", "vs.", ".m."))
    return not (numbers_item or is_entity or abbreviated)


def _is_short_name(word: str) -> bool:
    """It may be a title or an initial: Prof. Li, John F. Kennedy."""
    word = word.lstrip('("“*')
    return len(word) <= 4 and word[:1].isupper()
