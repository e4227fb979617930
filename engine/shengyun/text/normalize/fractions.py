"""Fractions, and other numbers parted by a slash."""

from shengyun.text.normalize import numerals
from shengyun.text.normalize.arithmetic import in_arithmetic
from shengyun.text.normalize.site import Said, Site, mentions, words

_PAIRED = words("血压 mmHg 毫米汞柱 尺码 型号 轮胎 规格")


def say_fraction(above: str, below: str) -> str:
    return f"{numerals.number(below)}分之{numerals.number(above)}"


def read(site: Site) -> Said | None:
    mixed = site.match(r"(\d{1,3}) ([1-9])/([2-9]|1\d)(?![\d/])")
    if mixed and int(mixed[2]) < int(mixed[3]):
        return mixed.end(), f"{numerals.cardinal(mixed[1])}又 {say_fraction(mixed[2], mixed[3])}"
    if series := site.match(r"\d+(?:/\d+){2,}"):
        return series.end(), "、".join(map(numerals.number, series[0].split("/")))
    found = site.match(r"(\d{1,9})/(\d{1,9})(?!\d|\.\d)")
    if found is None:
        return None
    above, below, end = found[1], found[2], found.end()
    if site.after(end).startswith(("赛季", "学年", "年度", "财年")):
        return end, f"{numerals.digits(above)} 到{numerals.digits(below)}"
    if site.before.endswith("第"):
        return end, f"{numerals.cardinal(above)} 斜杠 {numerals.cardinal(below)}"
    if site.after(end).startswith(("℃", "°")):
        return found.start(2), numerals.cardinal(above) + " 到"  # a forecast's low and high
    if mentions(site.clause_before() + site.after(end)[:5], _PAIRED) or found[0] == "24/7":
        return found.start(2), numerals.cardinal(above) + "、"
    if int(below) == 0 or (int(above) % int(below) == 0 and in_arithmetic(site, found.end(1))):
        return found.start(2), numerals.cardinal(above) + " 除以"
    return end, say_fraction(above, below)
