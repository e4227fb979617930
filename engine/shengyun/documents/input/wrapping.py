"""Finds the line ends that only a fixed width put into a text.

A line is full if the next one's first word would not have fitted on it. Full lines are joined
where several share one width and read as prose, and not as verse, headings or a list.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate, groupby, pairwise

from shengyun.documents.passage import Edit, pattern
from shengyun.documents.shapes import HAN, shapes
from shengyun.runtime.language import splits_word

# Widths are in columns, of which a Chinese character has two.
_NARROWEST = 16
_WIDE = 30  # from here a full line or two need no split word to prove it
_OVERHANG = 4  # closing marks may hang past the margin
_FEWEST_FULL = 2  # lines; a single one shows no width
# To join two numbers, so many lines that end in no number must have exactly the same width.
_FEWEST_WITNESSES = 3
_NUMBER_END = r"[0-9０-９〇零一二两三四五六七八九十百千万亿][.,:]?\Z"
_NUMBER_START = r"[-.,:]?[0-9０-９]|[〇零一二两三四五六七八九十百千万亿]"
_DEFINITION = r"\[[^][]+\]:"  # It gives a Markdown reference its address.
_SECTION = 20_000  # characters that share one width
_ENDS = tuple("。！？!?.…：:；;")
_CLOSERS = "”’」』）)\"'* \t\r\u3000"
_NUMERAL = "[0-9一二三四五六七八九十百零]+"
_HEADING = rf"#+ |第{_NUMERAL}[章节節回部篇课課条條](?:\s|\u3000|$)|[一二三四五六七八九十]+、"
_ITEM = (
    rf"{_HEADING}|[-*+] |[>|•●■◆▪※★①-⑳]|```|[-=]{{3}}|\[\d\d:|\d\d?[.、．)）](?!\d)"
    rf"|[（(]{_NUMERAL}[)）]"
)


def find_wraps(text: str) -> Iterator[Edit]:
    start = 0
    while start < len(text):
        end = len(text)
        if end - start > 2 * _SECTION:
            stop = pattern(r"[。.]\r?\n").search(text, start + _SECTION)
            end = stop.end() if stop else end
        lines = text[start:end].split("\n")
        starts = list(accumulate((len(line) + 1 for line in lines), initial=start))
        for index, gap in _joins([line.removesuffix("\r") for line in lines]):
            line, following = lines[index : index + 2]
            yield starts[index] + len(line.rstrip()), starts[index + 1] + _indent(following), gap
        start = end


def _columns(text: str) -> int:
    return (len(text) + len(text.encode("utf-8", "replace"))) // 2


def _characters(text: str) -> int:
    """Many tools count every character alike."""
    return 2 * len(text)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_closed(line: str) -> bool:
    return line.rstrip(_CLOSERS).endswith(_ENDS)


def _is_punctuated(line: str) -> bool:
    return bool(pattern(r"[，。、；！？].|[,.] .").search(line.rstrip(_CLOSERS)))


def _may_run_on(line: str, following: str) -> bool:
    first, second = line.strip(), following.strip()
    if not (first and second) or line.endswith("  ") or pattern(_ITEM).match(second):
        return False
    if pattern(_DEFINITION).match(first) or pattern(_DEFINITION).match(second):
        return False
    if pattern(_HEADING).match(first) and not pattern("[，。]").search(first):
        return False
    indented = _columns(following[: _indent(following)]) > max(_columns(line[: _indent(line)]), 1)
    return not indented or bool(pattern(_ITEM).match(first))


def _joins(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Each line that runs on, and what stands between it and the next."""
    running = [at for at, pair in enumerate(pairwise(lines)) if _may_run_on(*pair)]
    unfinished = {at for at in running if not _is_closed(lines[at])}
    if not unfinished:
        return
    width, full, exact = max(
        (_full_lines(lines, running, unfinished, measure) for measure in (_columns, _characters)),
        key=lambda found: (len(found[1]), found[2]),
    )
    if len(full) < _FEWEST_FULL:
        return
    count = len(unfinished.intersection(full))
    # In wrapped text, few lines stop short both of the margin and of a sentence's end.
    regular = 3 * count >= 2 * (len(unfinished) - 2)
    runs = [[at for _, at in run] for _, run in groupby(enumerate(full), lambda p: p[1] - p[0])]
    passages = [(run, [line.strip() for line in lines[run[0] : run[-1] + 2]]) for run in runs]
    passages = [(run, passage) for run, passage in passages if not _is_verse(passage)]
    prose = [run for run, passage in passages if _is_prose(passage, width, regular)]
    if regular and 2 * sum(map(len, prose)) > len(full):
        prose = [run for run, _ in passages]
    joined = [at for run in prose for at in run]
    numeric = {at for at in joined if _is_between_numbers(lines[at], lines[at + 1])}
    # A closing mark may hang past the margin.
    others = [lines[at] for at in joined if at not in numeric]
    others += [line[:-1] for line in others if line.endswith(("，", "。"))]
    columns, characters = Counter(map(_columns, others)), Counter(map(len, others))
    for at in joined:
        gap, size = _gap(lines[at], lines[at + 1], exact, count), _columns(lines[at])
        # A Chinese character that did not fit leaves one column empty.
        witnesses = max(columns[size] + columns[size - 1], characters[len(lines[at])])
        if gap or at not in numeric or witnesses >= _FEWEST_WITNESSES:
            yield at, gap


def _is_between_numbers(line: str, following: str) -> bool:
    ends = pattern(_NUMBER_END).search(line.rstrip()[-2:])
    return bool(ends and pattern(_NUMBER_START).match(following.lstrip()))


def _full_lines(
    lines: list[str], running: list[int], unfinished: set[int], measure: Callable[[str], int]
) -> tuple[int, list[int], bool]:
    """The width, the lines that fill it, and whether they all do so exactly."""
    widths = list(map(measure, lines))
    candidates = sorted(widths[at] for at in unfinished)
    prose = sorted(size for size, line in zip(widths, lines, strict=True) if _is_punctuated(line))

    def support(width: int) -> int:
        near = bisect_right(candidates, width) - bisect_left(candidates, width - width // 12 - 2)
        too_long = len(prose) - bisect_right(prose, width + _OVERHANG)
        return near * width if width >= _NARROWEST and 5 * too_long <= near else 0

    width = max(set(candidates), key=support)
    if not support(width):
        return 0, [], False
    least = width - width // 12
    full = [
        at
        for at in running
        if least < widths[at] + measure(_first_word(lines[at + 1], lines[at]))
        and width // 3 < widths[at] <= width + _OVERHANG
    ]
    return width, full, all(0 <= width - widths[at] < 2 for at in full)


def _first_word(line: str, previous: str) -> str:
    if pattern(r"\S [!-~]+$").search(previous):  # a tool that breaks at spaces, if it can
        return line.split()[0] + " "
    found = pattern(r"[“（《「]*(?:[!-~]+|.)[，。、；：！？”）》」]*").match(line.lstrip())
    word = found[0] if found else ""
    return word + " " * word.isascii()


def _is_verse(passage: list[str]) -> bool:
    """Lines of one length, with their marks in the same places."""
    metres = {shapes(line).rstrip("PY") for line in passage}
    return len(metres) == 1 and "L" not in metres.pop()


def _is_prose(passage: list[str], width: int, regular: bool) -> bool:
    has_sentence = _is_closed(passage[-1]) or any("。" in line[:-1] for line in passage)
    if not has_sentence:
        return False
    joins = len(passage) - 1
    if width >= _WIDE and (regular or joins >= 3) and any(map(_is_punctuated, passage[:-1])):
        return True
    if regular and joins >= 3 and sum(map(_is_punctuated, passage)) >= 2:
        return True
    return 5 * sum(map(_splits_a_word, passage, passage[1:])) >= joins


def _splits_a_word(line: str, following: str) -> bool:
    """Or an English sentence."""
    sides = shapes(line[-1] + following[0])
    if sides != HAN * 2:
        return sides == "LL" and following[0].islower()
    return splits_word(line[-4:], following[:4])


def _gap(line: str, following: str, exact: bool, count: int) -> str:
    """A wrap stands for a space between Latin words, unless lines were cut wherever they filled."""
    last, first = line.rstrip()[-1], following.lstrip()[0]
    if not (last + first).isascii() or last == "-":
        return ""
    if line[-1] == " " or _indent(following) == 1:
        return " "
    if line.isascii() and following.isascii():
        return "" if exact and count >= 4 else " "
    return "" if exact or "L" not in shapes(last + first) else " "
