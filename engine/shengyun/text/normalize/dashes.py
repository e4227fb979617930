"""Dashes and tildes, which may mean minus, negative, "to", or nothing."""

from shengyun.text.normalize import quantities
from shengyun.text.normalize.arithmetic import in_arithmetic
from shengyun.text.normalize.characters import is_han
from shengyun.text.normalize.site import Said, Site, is_digit, is_latin, words

_FIGURES = "0123456789.:一二两三四五六七八九十"
_CALENDAR = words("年 月 日 号 点 时 分 半 秒 世纪 年代 月份 点半 点钟")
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
    if after.startswith(_UPPER_ENDS):
        return unit in _CALENDAR or (unit == "" and is_digit(before[-1])) or after[0] in "第零"
    if not numbered:
        return False
    if not unit:
        return is_digit(before[-1]) or not is_digit(after[0])
    return (
        rest.startswith((unit, unit[-1]))
        or (unit in _CALENDAR and rest.startswith(_CALENDAR))
        or (unit in ("万", "千", "亿", "万元") and rest.startswith(("万", "千", "亿")))
    )


def read(site: Site) -> Said:
    mark, end = site.text[site.at], site.at + 1
    before, after = site.before.rstrip(" "), site.after(end).lstrip(" ")
    last, first = before[-1:], after[:1]
    numeric = is_digit(first) or first in tuple("¥$€£√π∞½")
    if mark == "~":
        ranged = _joins_range(before, after) or (
            (numeric or first == "-") and any(map(is_digit, before[-5:]))
        )
        if ranged or (is_latin(last) and is_latin(first)):
            return end, "到"
        return end, "约" if numeric and not is_han(last) else "" if not after else "，"
    operand_before = is_digit(last) or is_latin(last) or last in tuple(")）²³%π")
    operand_after = numeric or is_latin(first) or first in tuple("(（")
    if operand_after and in_arithmetic(site, site.at):
        return end, "减" if operand_before else "负"
    if _joins_range(before, after):
        return end, "到"
    if numeric and before.endswith(("UTC", "GMT")):
        return end, "减"
    touches = site.before[-1:] != " "
    if numeric and site.text[end] != " " and not (operand_before and touches):
        if before.endswith(("零下", "负", *_MODELS)):
            return end, ""
        return end, quantities.minus(site, end)
    if touches and (is_latin(last) or is_digit(last) or is_latin(first)) and first not in ("-", ""):
        return end, ""  # a hyphen
    return end, "—"
