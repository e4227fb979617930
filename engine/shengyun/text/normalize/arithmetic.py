"""Operators and powers, and whether a dash or a slash stands in a sum."""

from shengyun.text.normalize import numerals
from shengyun.text.normalize.characters import is_han
from shengyun.text.normalize.site import Said, Site, is_digit, words

OPERATORS = {
    **{"+": "加", "×": "乘", "÷": "除以", "=": "等于", "≈": "约等于", "≠": "不等于", "±": "正负"},
    **{"<": "小于", ">": "大于", "≤": "小于等于", "≥": "大于等于", "√": "根号", "∞": "无穷大"},
    **{
        "<=": "小于等于",
        ">=": "大于等于",
        "!=": "不等于",
        "==": "等于",
        "+/-": "正负",
        "+-": "正负",
    },
    **{
        "∠": "角",
        "△": "三角形",
        "⊥": "垂直于",
        "∥": "平行于",
        "∵": "因为",
        "∴": "所以",
        "∈": "属于",
    },
    **{"∪": "并", "∩": "交", "∑": "求和", "∫": "积分", "≡": "恒等于", "≌": "全等于"},
}
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ"
_LOWERED = str.maketrans(RAISED, "0123456789-+n")
_IN_SUMS = "0123456789abcnxyz.,+-*/×÷=≈≠<>≤≥()（）^√²³π% "
_PROOF = frozenset("=≈≠×÷*+^√²")
_ASKS = words("等于 得 是多少 是几 的结果 的值 的差 的商 约等于")


def in_arithmetic(site: Site, at: int) -> bool:
    before, after = site.text[max(0, at - 40) : at], site.text[at : at + 40]
    head, tail = before.rstrip(_IN_SUMS), after.lstrip(_IN_SUMS)
    written = (before[len(head) :] + after[: len(after) - len(tail)]).strip("+ ")
    if tail.startswith(_ASKS) and not tail.startswith(("得到", "得分")):
        return True
    return head.rstrip(":：").endswith(("计算", "算一下", "算算")) or not _PROOF.isdisjoint(written)


def read_power(site: Site) -> Said | None:
    if site.text[site.at] == "^":
        found = site.match(r"\^[({](-?(?:\d+|[a-z]))[)}]|\^(-?\d+|[a-z]\b)")
        if found is None:
            return None
        end, power = found.end(), found[1] or found[2]
    else:
        after = site.after(site.at)
        size = len(after) - len(after.lstrip(RAISED))
        end, power = site.at + size, after[:size].translate(_LOWERED)
    if is_han(site.before[-1:]) and not site.before.endswith(("米", "秒")):
        return end, ""  # a footnote
    if power in ("2", "3"):
        return end, "的平方" if power == "2" else "的立方"
    sign, exponent = "负" * (power[0] == "-"), power.replace("-", "").replace("+", "")
    if not exponent:
        return end, sign or "正"  # an ion's charge
    said = numerals.cardinal(exponent) if is_digit(exponent) else numerals.digits(exponent)
    return end, f"的{sign}{said}次方"


def read_operator(site: Site) -> Said | None:
    for size in (3, 2, 1):
        written = site.text[site.at : site.at + size]
        if written in OPERATORS:
            end = site.at + len(written)
            if written == "=" and (asked := site.match(r" ?(?=\?|？)", end)):
                return asked.end(), "等于多少"
            return end, OPERATORS[written]
    return None
