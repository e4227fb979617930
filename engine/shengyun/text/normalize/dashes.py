"""Dashes and tildes, which may mean minus, negative, "to", or nothing."""

from shengyun.text.normalize import quantities
from shengyun.text.normalize.arithmetic import in_arithmetic
from shengyun.text.normalize.characters import is_han
from shengyun.text.normalize.site import Said, Site, is_digit, is_latin, words

_FIGURES = "0123456789.:一二两三四五六七八九十"
_CALENDAR = words("年 月 日 号 点 时 分 半 秒 世纪 年代 月份 点半 点钟")
_MAGNITUDES = words("千 万 亿 万元")
_UPPER_ENDS = words("周 星期 礼拜 次日 凌晨 早上 上午 中午 下午 晚上 第 零下 今")
_MODELS = words("歼 运 轰 直 苏 米格 东风 红旗 碳 碘 铀 钴 铯 图 新冠 欧米伽 ω")
_DAYS = tuple("一二三四五六日天")


def _joins_range(before: str, after: str) -> bool:
    """Whether both sides are the same kind of thing: 3天-5天, 9:00-18:00, 周一-周五."""
    if before.endswith(_DAYS) and before[:-1].endswith(("周", "星期", "礼拜")):
        return after.startswith(("周", "星期", "礼拜", *_DAYS))
    last = max(map(before.rfind, _FIGURES))
    if last < 0 or len(before) - last > 5:
        return False
    unit, rest = before[last + 1 :], after.lstrip("-¥$").lstrip(_FIGURES)
    numbered = len(rest) < len(after.lstrip("-¥$"))
    if not all(char.isalnum() or char in "%‰°℃℉/" for char in unit):
        return False
    if after.startswith(_UPPER_ENDS):
        return unit in _CALENDAR or (unit == "" and is_digit(before[-1])) or after[0] in "第零"
    if not numbered:
        return False
    if not unit:
        return is_digit(before[-1]) or not is_digit(after[0])
    alike = any(unit in kind and rest.startswith(kind) for kind in (_CALENDAR, _MAGNITUDES))
    return alike or rest.startswith((unit, unit[-1]))


def read(site: Site) -> Said:
    before, after = site.before.rstrip(" "), site.after(site.at + 1).lstrip(" ")
    say = _tilde if site.text[site.at] == "~" else _dash
    return site.at + 1, say(site, before, after)


def _is_number(char: str) -> bool:
    return is_digit(char) or char in tuple("¥$€£√π∞½")


def _tilde(site: Site, before: str, after: str) -> str:
    last, first = before[-1:], after[:1]
    numbers = (_is_number(first) or first == "-") and any(map(is_digit, site.clause_before()[-5:]))
    if numbers or _joins_range(before, after) or (is_latin(last) and is_latin(first)):
        return "到"
    if _is_number(first) and not is_han(last):
        return "约"
    return "，" if after else ""


def _dash(site: Site, before: str, after: str) -> str:
    last, first = before[-1:], after[:1]
    numeric = _is_number(first)
    operand_before = is_digit(last) or is_latin(last) or last in tuple(")）²³%π")
    operand_after = numeric or is_latin(first) or first in ("(", "（")
    if operand_after and in_arithmetic(site, site.at):
        return "减" if operand_before else "负"
    if _joins_range(before, after):
        return "到"
    if numeric and before.endswith(("UTC", "GMT")):
        return "减"
    touches = site.before[-1:] != " "
    if numeric and site.text[site.at + 1] != " " and not (operand_before and touches):
        return (
            "" if before.endswith(("零下", "负", *_MODELS)) else quantities.minus(site, site.at + 1)
        )
    is_hyphen = touches and (is_latin(last) or is_digit(last) or is_latin(first))
    return "" if is_hyphen and first not in ("-", "") else "—"
