"""Dashes and tildes, which may mean minus, negative, "to", or nothing."""

from shengyun.text.normalize import measures, numerals, quantities
from shengyun.text.normalize.arithmetic import (
    TESTED,
    between_quantities,
    in_arithmetic,
    in_word_formula,
)
from shengyun.text.normalize.characters import HAN, is_han, shapes
from shengyun.text.normalize.passage import pattern
from shengyun.text.normalize.site import Said, Site, is_digit, is_latin, mentions, words

_FIGURES = "0123456789.:一二两三四五六七八九十"
_CALENDAR = words("年 月 日 号 点 时 分 半 秒 世纪 年代 月份 点半 点钟")
_MAGNITUDES = words("千 万 亿 万元")
_UPPER_ENDS = words("周 星期 礼拜 次日 凌晨 早上 上午 中午 下午 晚上 第 零下 今")
# After a Chinese word a dash is a minus, unless the word is known to take a number as its name.
_MODELS = words(
    "米格 伊尔 雅克 空警 东风 红旗 长征 神舟 天宫 嫦娥 北斗 猎鹰 星舰 质子 白介素 新冠 欧米伽 ω"
)
_SHORT_MODELS = r"[歼运轰直苏图安米碳碘铀钴铯氦]-|卡-(?:2[5-9]|3[12]|5[02])(?!\d)"
_NUMBERED = (
    *"器机灯室",
    *words(
        "附件 附录 附表 附图 表格 图表 图片 报告 方案 任务 步骤 选项 版本 章 节点 设备 窗口 "
        "仓库 通道 插座 开关 空调 灯带 门锁 音箱 摄像头 温度计"
    ),
)
_FROZEN = words("冷冻 冷藏 冰箱 冰柜 冷库")
_MADE = words(
    "号 系列 型 卫星 导弹 火箭 战机 战斗机 轰炸机 运输机 直升机 客机 飞机 坦克 发动机 病毒"
)
_SIGNED = words("负 正 绝对值 相反数 平方 数轴 坐标 等于 大于 小于 函数 方程 范围 区间 扣 误差")
_GRADE = r"(?<![A-Za-z\d-])(?:A{1,3}|B{1,3}|C{1,3}|[DESO]|AB|Rh|RH)$"
_GRADED = words("成绩 考 评 级 得 拿 分 绩点 信用 作业 论文 展望 给")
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
    if site.text[site.at] == "~":
        return site.at + 1, _tilde(site, before, after)
    said = _dash(site, before, after)
    if said == "负" and (name := _numbered_name(site)):
        return name
    return site.at + 1, said


def _after_model(site: Site) -> bool:
    """歼-20, but not 江苏-5 or 东风-5%."""
    if site.match(r"-[\d.]+(?:[%‰℃°度元块万亿]|摄氏)"):
        return False
    if site.before.endswith(_MODELS):
        return True
    if not (site.at and site.match(_SHORT_MODELS, site.at - 1)):
        return False
    from shengyun.text.mandarin.lexicon import analyse

    head = site.before[-4:]
    head = head[len(shapes(head).rstrip(HAN)) :]
    return analyse(head).words[-1].start == len(head) - 1 or head.endswith(("如图", "见图"))


def _numbered_name(site: Site) -> Said | None:
    """哨兵-2卫星 and 附件-2."""
    found = site.match(r"-(\d{1,4})(?![\d%]|[.,/]\d| ?[-~到至] ?[-+]?\d)")
    if not found or not is_han(site.before[-1:]):
        return None
    figures, end = found[1], found.end()
    # 会议室-301 is a room and 附件-2024 a year, but 手机-3000 is what was spent.
    numbered = site.before.endswith(_NUMBERED) and pattern(r"\d\d?(?:0[1-9])?|20[1-3]\d").fullmatch(
        figures
    )
    labelled = numbered or site.match(r"-0\d") or site.match(r"[A-Z]{1,3}\b", end)
    if not (site.after(end).startswith(_MADE) or (labelled and not measures.has_unit(site, end))):
        return None
    if mentions(site.clause_before() + site.clause_after(end), _SIGNED + _FROZEN):
        return None
    return end, numerals.digits(figures) if len(figures) > 2 else numerals.label(figures)


def _after_grade(site: Site, after: str) -> str | None:
    """The minus of B-, and of a blood group."""
    grade = pattern(_GRADE).search(site.before)
    if grade is None or site.match("-[A-Za-z0-9]"):
        return None
    around = site.before[-12:] + after[:6]
    if "血" in around or grade[0] in ("Rh", "RH"):
        return "阴性"
    ends = not after[:1].isalnum() and after[:1] not in ("-", ">")
    graded = grade.start() > 0 and mentions(around, _GRADED)
    return "减" if ends or graded or after[0] in "级的和或到" else None


def _subtracts_words(site: Site, before: str, after: str) -> bool:
    last, first = before[-1:], after[:1]
    if not (last.isalnum() or last in tuple(")）%")) or before.endswith(("等于", "为", "是")):
        return False
    in_formula = in_word_formula(site) or between_quantities(before, after)
    return in_formula and first != "-" and (is_han(last) or is_han(first))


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
    if is_latin(last) and (grade := _after_grade(site, after)):
        return grade
    if last in tuple("(（") and first in tuple(")）") and mentions(before[-8:], TESTED):
        return "阴性"
    if _subtracts_words(site, before, after):
        return "减"
    if _joins_range(before, after):
        return "到"
    if numeric and before.endswith(("UTC", "GMT")):
        return "减"
    touches = site.before[-1:] != " "
    if numeric and site.text[site.at + 1] != " " and not (operand_before and touches):
        silent = before.endswith(("零下", "负")) or _after_model(site)
        return "" if silent else quantities.minus(site, site.at + 1)
    is_hyphen = touches and (is_latin(last) or is_digit(last) or is_latin(first))
    return "" if is_hyphen and first not in ("-", "") else "—"
