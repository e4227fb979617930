"""Fractions, and other numbers parted by a slash."""

from shengyun.text.normalize import measures, numerals
from shengyun.text.normalize.arithmetic import in_arithmetic
from shengyun.text.normalize.characters import shapes
from shengyun.text.normalize.site import Said, Site, mentions, words

_PAIRED = words("血压 mmHg 毫米汞柱 尺码 型号 轮胎 规格")
_CHOICES = words("可选 支持 兼容 适用 提供 分别 换乘 乘坐 选择 两种 两个版本 两档 都")
_SHARES = words("得分 评分 进度 完成 答对 命中 概率 比例 占 剩 已 快门 页")
_NUMBER = r"\d{1,9}(?:\.\d+)?"


def say_fraction(above: str, below: str) -> str:
    return f"{numerals.number(below)}分之{numerals.number(above)}"


def read(site: Site) -> Said | None:
    mixed = site.match(r"(\d{1,3}) ([1-9])/([2-9]|1\d)(?![\d/])")
    if mixed and int(mixed[2]) < int(mixed[3]):
        return mixed.end(), f"{numerals.cardinal(mixed[1])}又 {say_fraction(mixed[2], mixed[3])}"
    series = site.match(rf"{_NUMBER}(?:/{_NUMBER})+(?![\d.])")
    if series is None:
        return None
    numbers, end = series[0].split("/"), series.end()
    if sorted(numbers) == ["211", "985"]:  # kinds of university
        return end, "、".join(map(numerals.code, numbers))
    if _is_rating(site, numbers, end):
        return end, f"{numerals.number(numbers[0])}，满分{numerals.number(numbers[1])}"
    if len(numbers) > 2 or _is_choice(site, numbers[0], numbers[1], end):
        return _listed(site, numbers, end)
    above, below = numbers
    slash = site.at + len(above)
    if "." in series[0]:
        return None
    if site.after(end).startswith(("赛季", "学年", "年度", "财年")):
        return end, f"{numerals.digits(above)} 到{numerals.digits(below)}"
    if site.before.endswith("第"):
        return end, f"{numerals.cardinal(above)} 斜杠 {numerals.cardinal(below)}"
    if site.after(end).startswith(("℃", "°")):
        return slash + 1, numerals.cardinal(above) + " 到"  # a forecast's low and high
    if mentions(site.clause_before() + site.after(end)[:5], _PAIRED) or series[0] == "24/7":
        return slash + 1, numerals.cardinal(above) + "、"
    if int(below) == 0 or (int(above) % int(below) == 0 and in_arithmetic(site, slash)):
        return slash + 1, numerals.cardinal(above) + " 除以"
    return end, say_fraction(above, below)


def _is_rating(site: Site, numbers: list[str], end: int) -> bool:
    """4.5/5: with a decimal it is no fraction."""
    if len(numbers) != 2 or "." not in numbers[0] or numbers[1] not in ("5", "10", "4.0", "5.0"):
        return False
    counted = measures.has_unit(site, end) and site.text[end] != "分"
    return not (counted or in_arithmetic(site, site.at + len(numbers[0])))


def _listed(site: Site, numbers: list[str], end: int) -> Said:
    """The last number is left to the rules that read its unit."""
    counted = measures.counts(site, site.after(end))
    said = (numerals.count(n) if counted and n == "2" else numerals.number(n) for n in numbers[:-1])
    return end - len(numbers[-1]), "、".join(said) + "、"


def _is_choice(site: Site, first: str, second: str, end: int) -> bool:
    """1/2号线 and 128/256GB, but not 1/2杯 or 3/4英寸."""
    after, clause = site.after(end), site.clause_before()
    low, high = float(first), float(second)
    if after.startswith(("赛季", "学年", "年度", "财年", "℃", "°", "的")) or high in (0, low):
        return False
    if after.startswith((*measures.NUMBERED_PLACES, "号", "月", "代", "码", "岁")):
        return not after.startswith(("路程", "层厚", "班的"))
    if clause.endswith(("周", "星期")) and low < high < 8:
        return True
    if clause.endswith("第"):
        return high - low <= 2 and after[:1] in tuple("节章题排组周轮课条项期集")
    if in_arithmetic(site, site.at + len(first)) or mentions(clause[-5:] + after[:1], _SHARES):
        return False
    named = shapes(clause.rstrip()[-2:]) == "LL" or clause.endswith(
        ("安卓", "鸿蒙", "小米", "版本")
    )
    common = low < high and (high <= 10 or low == 1 or (high in (16, 32, 64) and low % 2 == 1))
    if named and low > 1 and abs(high - low) <= 4:
        return True
    if measures.has_unit(site, end):
        return not common or "." in first + second or (low > 1 and mentions(clause, _CHOICES))
    return mentions(clause + site.clause_after(end), _CHOICES) and not common
