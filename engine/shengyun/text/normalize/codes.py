"""Numbers that name something and go digit by digit: codes, rooms, trains, telephones."""

from shengyun.text.normalize import measures, numerals
from shengyun.text.normalize.labels import SURE, is_labelled, label_of
from shengyun.text.normalize.site import Said, Site, is_digit, is_latin, mentions, words

_AFTER = words(
    "次列车 次航班 次高铁 次动车 次火车 次车 次特快 次快车 次班车 次旅客 航班 房间 室 房 号房 "
    "号病房 号包 号会议 号教室 号宿舍 会议室 教室 病房 包厢 包间 宿舍 寝室 办公室 诊室 国道 省道 "
    "热线 客服 电话 报警 急救 错误 页面 端口 开头 结尾 尾号 路公交 路车 路汽车 路电车 路巴士 部队 "
    "医院 航线 客机 工程 计划 号柜 号工 诊室 考场"
)
_TWO_DIGIT_NAMES = {
    "84": ("消毒",),
    "58": ("同城",),
    "51": ("假期", "小长假", "劳动节"),
    "61": ("儿童节",),
    "38": ("妇女节",),
}
_INDEXED = words("图 表 式 例 题 附录 章节 练习")
_UNCOUNTED_FROM = 7  # digits


def read(site: Site) -> Said | None:
    found = site.match(r"\d+")
    if found is None:
        return None
    figures, end = found[0], found.end()
    after = site.after(end)
    if (len(figures) == 1 and after[:1] not in ("-", " ")) or measures.is_ordinal(site):
        return None
    if after[:1] in (".", ",", ":") and is_digit(after[1:2]) and not _is_list(site, after):
        return None
    if len(figures) == 8 and mentions(site.label[-4:], ("日期", "生日", "有效期")):
        from shengyun.text.normalize.dates import say_date

        if said := say_date(figures[:4], figures[4:6], figures[6:]):
            return end, said
    if after[:1] in ("-", " ") and is_digit(after[1:2]) and (grouped := _grouped(site)):
        return grouped
    if len(figures) >= 3 and is_latin(after[:1]) and (mixed := _with_letters(site, end)):
        return mixed
    return (end, numerals.code(figures)) if _is_code(site, figures, end) else None


def _is_list(site: Site, after: str) -> bool:
    return after[0] == "," and label_of(site).endswith(SURE)


def _is_code(site: Site, figures: str, end: int) -> bool:
    size, after, label = len(figures), site.after(end), label_of(site)
    if size > numerals.MAX_DIGITS or (size > 2 and figures[0] == "0"):
        return True
    if size == 1 or (after[:1] == "年" and size == 4):
        return False
    counted = measures.has_unit(site, end)
    if label.endswith(SURE):
        if size < 5 and not is_labelled(site):
            return False
        return not counted or (
            size >= 4 and not after.startswith(("元", "个", "次", "条", "万", "多"))
        )
    if size == 2:
        return after.startswith(_TWO_DIGIT_NAMES.get(figures, ()))
    if counted and size < 11 and after[0] in "元个人万亿米克%":
        return False  # spares the commonest amounts the rest
    from shengyun.text.normalize.addresses import is_room
    from shengyun.text.normalize.named_numbers import is_name, is_security

    if is_name(site, figures, end):
        return True
    if after.startswith(_AFTER):
        return not (figures.endswith("00") and measures.is_amount(site))
    if after[:1] == "路" and size == 3:
        return not figures.endswith("00")
    if after[:1] == "号":
        return size >= 4 and not mentions(label[-1:], ("路", "街", "道", "弄"))
    if size == 11 and figures[0] == "1" and figures[1] > "2" and not figures.endswith("00000"):
        return not after.startswith(("元", "人", "个"))
    if counted:
        return False
    if size <= 4 and label.endswith(("单元", "栋", "幢", "号楼", "座")):
        return True  # a flat
    if is_labelled(site) or is_room(site, figures, after) or is_security(site, figures, after):
        return True
    around = site.before + after
    if size == 3 or (measures.is_amount(site) and not mentions(after[:8], SURE)):
        return False
    if figures.endswith("000"):
        return size >= 6 and mentions(after[:8], SURE)
    is_bank_line = size == 5 and figures.startswith(("955", "953"))
    return size >= _UNCOUNTED_FROM or is_bank_line or mentions(around, SURE)


def _grouped(site: Site) -> Said | None:
    """Groups of digits parted by dashes or spaces, where they are neither a range nor a sum."""
    found = site.match(r"\d+([- ])\d++(?:\1\d+)*+(?![.:,]\d|%)")
    if found is None:
        return None
    groups, end, dashed = found[0].split(found[1]), found.end(), found[1] == "-"
    labelled = is_labelled(site) and not measures.has_unit(site, end)
    if labelled and (min(map(len, groups)) >= 3 or not dashed):
        return end, ",".join(map(numerals.code, groups))
    if not dashed:
        return None
    from shengyun.text.normalize.addresses import is_house_number
    from shengyun.text.normalize.arithmetic import in_arithmetic

    if in_arithmetic(site, site.at + len(groups[0])):
        return None
    if len(groups) == 2 and site.after(end).startswith(("赛季", "学年", "财年", "年")):
        return None
    if site.after(end).startswith(("阵型", "阵形", "战术")):
        return end, numerals.digits("".join(groups))
    low, high = (int(group[: numerals.MAX_DIGITS]) for group in groups[:2])
    is_offer = site.before.endswith(("满", "满减")) and not site.before.endswith("未满")
    if is_offer and len(groups) == 2 and low > high:  # 满199-50
        return end, " 减".join(map(numerals.cardinal, groups))
    no_range = low >= high and not measures.has_unit(site, end)
    indexed = site.label.endswith(_INDEXED) and not measures.has_unit(site, end)
    if no_range and len(groups) == 2 and min(map(len, groups)) == 4:
        return end, ",".join(map(numerals.code, groups))
    if (
        labelled
        or len(groups) > 2
        or no_range
        or indexed
        or is_house_number(site, groups[0], groups[1], end)
    ):
        return end, " 杠".join(map(numerals.label, groups))
    return None


def _with_letters(site: Site, end: int) -> Said | None:
    """Codes that begin with digits, such as 1080P or an identity number that ends in X."""
    found = site.match("[0-9A-Za-z]+")
    if found is None or site.match(r"\d+[xX]\d+(?:[xX]\d+)?[a-z]{0,2}\b"):
        return None
    long = end - site.at >= 12 or (len(found[0]) >= 8 and not found[0][end - site.at :].isalpha())
    if (is_labelled(site) or long) and not measures.has_unit(site, end):
        from shengyun.text.normalize.alphanumeric import say_serial

        return found.end(), say_serial(found[0])
    if found[0][end - site.at :] in ("p", "P", "i", "Ti"):
        return end, numerals.digits(site.text[site.at : end])
    return None
