"""Symbols and ASCII punctuation: said, kept as punctuation, or silent, by their neighbours."""

from shengyun.text.normalize import numerals
from shengyun.text.normalize.characters import is_han
from shengyun.text.normalize.money import find_currency
from shengyun.text.normalize.site import Said, Site, is_digit, is_latin

_NAMES = {
    **{"&": "和", "@": "艾特", "%": "百分号", "‰": "千分号", "‱": "万分号", "℃": "摄氏度"},
    **{"℉": "华氏度", "°": "度", "′": "撇", "″": "两撇", "№": "第", "§": "第"},
    **dict(
        zip(
            "αβγδεζηθικλμνξοπρστυφχψωΔΣΩΦ",
            "阿尔法 贝塔 伽马 德尔塔 艾普西隆 泽塔 伊塔 西塔 约塔 卡帕 拉姆达 缪 纽 克西 奥密克戎 派 柔 "
            "西格玛 陶 宇普西隆 斐 凯 普西 欧米伽 德尔塔 西格玛 欧米伽 斐".split(),
            strict=True,
        )
    ),
}
# A plain comma is a pause among a rule's words, so marks are given in their Chinese forms.
_PUNCTUATION = {",": "，", "|": "，", "→": "，", "←": "，", "⇒": "，", "–": "—", "•": "、"}
_KEYS = {"#": "井号", "*": "星号"}
_GREEK = range(0x370, 0x400)


def read(site: Site) -> Said | None:
    char, end = site.text[site.at], site.at + 1
    if char in "-~":
        from shengyun.text.normalize import dashes

        return dashes.read(site)
    if currency := find_currency(site, site.at):
        from shengyun.text.normalize import quantities

        if site.match(r"-\d", currency[0]):
            amount = quantities.find_amount(site, currency[0] + 1)
            if amount and not amount.unit:
                amount.take_currency(currency[1])
                return amount.end, "负" + amount.say(counted=True)
        return quantities.read(site) or currency
    if char in ",;?()[]{}\"'|→←⇒–" or (char == "!" and site.text[end : end + 1] != "="):
        return end, _PUNCTUATION.get(char, char)
    if char in _NAMES:
        return _named(site, char)
    if char.isnumeric() and char not in "⁰¹²³⁴⁵⁶⁷⁸⁹":
        return end, _numeral(site, char)
    return _by_neighbours(site, char) or _mathematical(site, char)


def _named(site: Site, char: str) -> Said | None:
    end = site.at + 1
    nearby = site.text[max(0, site.at - 2) : site.at + 3]
    if ord(char) in _GREEK and sum(ord(other) in _GREEK for other in nearby) >= 3:
        return None  # a Greek word
    if char in "°μ":
        from shengyun.text.normalize.units import find_unit

        if unit := find_unit(site, site.at):
            return unit
    return end, _NAMES[char]


def _numeral(site: Site, char: str) -> str:
    """½, Ⅳ or ③."""
    from unicodedata import normalize, numeric

    above, slash, below = normalize("NFKC", char).partition("⁄")
    if slash:
        mixed = "又" if is_digit(site.before[-1:]) else ""
        return f"{mixed}{numerals.cardinal(below)}分之{numerals.cardinal(above)}"
    return numerals.cardinal(int(numeric(char))) + ("、" if char >= "①" else "")


def _by_neighbours(site: Site, char: str) -> Said | None:
    end = site.at + 1
    before, after = site.before, site.after(end)
    last, first = before.rstrip(" ")[-1:], after.lstrip(" ")[:1]
    if char == ".":
        if after[:1] == ".":
            return end + len(after) - len(after.lstrip(".")), "…"
        starts_word = is_latin(after[:1]) and (after[0].islower() or after.startswith("NET"))
        if is_digit(after[:1]) and (before[-1:] in " =(" or is_latin(last)):
            if fraction := site.match(r"\.(\d+)"):
                return fraction.end(), "零" * (not is_latin(last)) + "点" + numerals.digits(
                    fraction[1]
                )
        return end, "点" if starts_word else "."
    if char == ":":
        spaced_ratio = is_digit(last) and is_digit(first) and before[-1] == " "
        return end, "比" if spaced_ratio else ":"
    if char in "·•":
        return end, "乘" if is_digit(last) and is_digit(first) else "" if char == "·" else "、"
    if char == "/":
        return _slash(site, last, first)
    if char in _KEYS:
        if after.startswith(("键", "号")):
            return end, _KEYS[char][0] if after[0] == "号" else _KEYS[char]
        if char == "*":
            return end, "星号" if before.endswith(("按", "拨", "拨打")) else "乘"
        if is_latin(before[-1:]):
            return end, "sharp"
        if is_digit(before[-1:]) and is_han(after[:1]) and "拨" not in before[-12:]:
            return end, "号"  # 3#楼
        return end, "井号" if "按" in before[-3:] or "拨" in before[-12:] else ""
    if char == "々":
        return (end, last) if is_han(last) else None
    if char == "_":
        return end, "下划线" if is_latin(last) and is_digit(first) else ""
    return (end, "") if char in "`\\" else None


def _slash(site: Site, last: str, first: str) -> Said:
    from shengyun.text.normalize.arithmetic import in_arithmetic
    from shengyun.text.normalize.units import PER, simple_unit

    end = site.at + 1
    priced = any(map(is_digit, site.before[-7:])) or site.before.endswith(("元", "米", "克", "次"))
    if priced and site.after(end).startswith(PER):
        return end, "每"
    if priced and (unit := simple_unit(site, end, sure=True)):
        return unit[0], "每" + unit[1]
    if priced and not is_digit(last) and site.match(r"100 ?(?:g|km|m[lL]|克|公里|毫升)", end):
        return end, "每"
    if in_arithmetic(site, site.at):
        return end, "除以"
    if is_han(last) and is_han(first):
        return end, "、"
    is_path = (
        site.match(r"/[a-z][\w.-]+")
        and not is_han(site.after(end).lstrip("abcdefghijklmnopqrstuvwxyz")[:1])
        or "/" in site.before[-12:]
        and is_latin(first)
    )
    return end, "斜杠" if is_path or (is_digit(last) and is_digit(first)) else "" if is_latin(
        last
    ) and is_latin(first) else "、"


def _mathematical(site: Site, char: str) -> Said | None:
    from shengyun.text.normalize import arithmetic

    end = site.at + 1
    last, first = site.before.rstrip(" ")[-1:], site.after(end).lstrip(" =")[:1]
    if char == "^" or char in arithmetic.RAISED:
        return arithmetic.read_power(site) or (end, "")
    if (
        char == "+"
        and is_digit(site.text[end : end + 1])
        and not (last.isascii() and last.isalnum())
    ):
        from shengyun.text.normalize import telephone

        if said := telephone.read(site):
            return said
        if site.match(r"\+86\b"):
            return end + 2, "加八六"
        summed = last in tuple(")）%²³") or any(map(is_digit, site.before[-3:])) and is_han(last)
        return end, "加" if summed or site.before.endswith(("分", "经验", "值")) else "正"
    if char in "<>":
        compares = (
            is_digit(first)
            or first in tuple("-¥$")
            or is_digit(last)
            or (is_latin(last) and is_latin(first) and not is_latin(site.before.rstrip(" ")[-2:-1]))
        )
        if not compares:
            return end, "，"  # brackets, or steps of a menu
    if char in "√×" and not (first.isascii() and first or first in tuple("（π√")):
        return end, "对" if char == "√" else "乘" if is_han(first) and is_han(last) else "叉"
    return arithmetic.read_operator(site) or ((end, "!") if char == "!" else None)
