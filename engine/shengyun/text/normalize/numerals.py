"""Numbers as Chinese words. 壹 stands for a 一 that keeps its first tone."""

MAX_DIGITS = 16  # up to thousands of 万亿
_NAMES = "零壹二三四五六七八九"
_PLAIN = str.maketrans("0123456789", _NAMES)
_RADIO = str.maketrans("0123456789", _NAMES.replace("壹", "幺"))
_PLACES = ((10**8, "亿"), (10**4, "万"), (1000, "千"), (100, "百"), (10, "十"))
_UNPAUSED = 6


def digits(figures: str) -> str:
    return figures.translate(_PLAIN)


def code(figures: str) -> str:
    """Digit by digit with 幺, in groups of three or four."""
    size = len(figures)
    if size == 11:
        sizes = [3, 4, 4]
    elif size <= 5:
        sizes = [size]
    else:
        threes = -size % 4
        sizes = [3] * threes + [4] * ((size - 3 * threes) // 4)
    groups, at = [], 0
    for length in sizes:
        groups.append(figures[at : at + length].translate(_RADIO))
        at += length
    return ("," if size > _UNPAUSED else " ").join(groups)


def cardinal(figures: str | int, *, liang: bool = True) -> str:
    """`liang` says 两千 and 两万, as amounts do and ordinals do not."""
    if len(str(figures)) > MAX_DIGITS:
        return code(str(figures))
    said = _compose(int(figures), liang)
    return said[1:] if said.startswith("壹十") else said


def _compose(value: int, liang: bool) -> str:
    for place, name in _PLACES:
        if value >= place:
            count, rest = divmod(value, place)
            if count == 1 and place > 10:
                head = "一"
            elif count == 2 and place >= 1000 and liang:
                head = "两"
            else:
                head = _compose(count, liang)
            gap = "零" if rest * 10 < place else ""
            return head + name + (gap + _compose(rest, liang) if rest else "")
    return _NAMES[value]


def decimal(whole: str, fraction: str = "") -> str:
    if len(fraction) > _UNPAUSED:
        tail = " ".join(digits(fraction[at : at + 4]) for at in range(0, len(fraction), 4))
        return f"{cardinal(whole)}点{tail}"
    return cardinal(whole) + ("点" + digits(fraction) if fraction else "")


def number(written: str) -> str:
    """A cardinal or a decimal, such as 1,024.5."""
    whole, _, fraction = written.replace(",", "").partition(".")
    return decimal(whole, fraction)


def count(figures: str | int) -> str:
    """A cardinal before a measure word: 两个, and a 一 that may change its tone."""
    said = cardinal(figures)
    return {"壹": "一", "二": "两"}.get(said, said)


def label(figures: str) -> str:
    """A number that names something: B12 is 十二, but G1234 and 007 go digit by digit."""
    short = len(figures) <= 2 and (figures[0] != "0" or figures == "0")
    return cardinal(figures) if short else code(figures)
