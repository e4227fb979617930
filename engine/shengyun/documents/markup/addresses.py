"""Takes out link targets before text is cut into blocks, since one may be longer than a block."""

from collections.abc import Iterator, Sequence

from shengyun.documents.markup.markdown import DEFINITION, TARGET
from shengyun.documents.passage import Edit, Passage, pattern

_HINT = r"\]\(|://|data:"
# Spelling more than this takes a minute, and tells a listener nothing.
_ENDLESS = r"(?:(?P<host>://[\w.:@-]{0,200}+)|\bdata:[\w.+-]++/)[!#-;=?-~]{200,}+"


def without_targets(text: str, offsets: Sequence[int]) -> Iterator[tuple[str, Sequence[int]]]:
    """The text in parts that end at line ends, each with its characters' offsets."""
    done = 0
    while hint := pattern(_HINT).search(text, done):
        start = text.rfind("\n", done, hint.start()) + 1 or done
        end = text.find("\n", hint.end()) + 1 or len(text)
        yield text[done:start], offsets[done:start]
        line = Passage(text[start:end], offsets[start:end])
        line.replace(DEFINITION)
        line.rewrite(_emptied(line.text))
        line.rewrite(_shortened(line.text))
        yield line.text, line.offsets
        done = end
    yield text[done:], offsets[done:]


def _emptied(line: str) -> Iterator[Edit]:
    """The brackets stay, to show the link. What follows inline pinyin may be a remark."""
    for found in pattern(TARGET).finditer(line):
        if not line.endswith("]", 0, found.start()) or "/" in found[0]:
            yield found.start() + 2, found.end() - 1, ""


def _shortened(line: str) -> Iterator[Edit]:
    """An endless address keeps only its host, and the punctuation after it."""
    for found in pattern(_ENDLESS).finditer(line):
        end = found.start() + len(found[0].rstrip(".,;!?)'"))
        start = found.end("host") if found["host"] else found.start()
        yield start, max(start, end), ""
