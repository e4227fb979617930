"""Arrows, stars, ticks and crosses: words where they carry meaning, and silence as decoration."""

from collections.abc import Iterator

from shengyun.text.normalize import numerals
from shengyun.text.normalize.characters import HAN, shapes
from shengyun.text.normalize.passage import Edit, Passage, pattern
from shengyun.text.normalize.site import is_digit, mentions, words

_TICKS, _CROSSES = "✓✔✅☑√🗸⭕", "✗✘❌❎☒✖✕×🚫⛔"
_BOXES = "□☐☑☒"
_FILLED, _HOLLOW = "★⭐🌟", "☆✩"
_ARROWS = {
    **dict.fromkeys("↑⬆⇧↗▲🔺", "上"),
    **dict.fromkeys("↓⬇⇩↘▼🔻", "下"),
    **dict.fromkeys("←⬅⇦⟵", "左"),
    **dict.fromkeys("→➡➔➜➝➞⇨⟶⇒⟹", "右"),
}
_NAMED = {
    **{"♂": ("男", "male"), "♀": ("女", "female"), "♯": ("升", "sharp"), "♭": ("降", "flat")},
    **{"⌘": ("Command", "Command"), "⌥": ("Option", "Option"), "⌀": ("直径", "diameter")},
    **{"➕": ("+", "+"), "➖": ("减", "minus"), "➗": ("÷", "÷"), "⇌": ("可逆生成", "yields")},
    **dict.fromkeys("↔⟷⇄⇆", ("与", "to and from")),
    **dict.fromkeys("⇔⟺", ("等价于", "if and only if")),
}
_STAR = f"[{_FILLED}{_HOLLOW}]\ufe0f?"
_SIGN = (
    f"(?P<stars>{_STAR}(?: ?{_STAR})*)|[-=]{{1,2}}>"
    f"|(?P<sign>[{_TICKS}{_CROSSES}{''.join(_ARROWS)}{''.join(_NAMED)}○◯□☐])\ufe0f?(?:(?P=sign)\ufe0f?)*"
)
_RATED = words("级 度 分 价 数 推荐 评 给 打 星")
_PRESSES = words("按 按下 按住")
_DIRECTS = words("方向键 箭头 向 往 +")
_POINTING = words("链接 下方 上方 如下 下面 上面 点击 戳 这里 关注 扫码 详情 看 见")
_STEPS = words("设置 点击 打开 进入 选择 菜单 依次 首页 路径 步骤 流程 文件 点开 找到")
_AGREES = words("正确 对 完成 成功 通过 已 搞定 好 可以 是 推荐 支持 OK done Done")
_FAILS = words("失败 错误 not Not Don't No Wrong wrong Failed failed")
_DENIES = _FAILS + words("错 不 没 未 无 别 勿 禁 否 误 避免 拒绝 取消")
_EDGES = "，。！？；,;!?|\n"


def read_signs(passage: Passage, previous: str, english: bool) -> None:
    passage.rewrite(_signs(passage.text, previous, english))


def leads_through_menu(text: str) -> bool:
    return mentions(text, _STEPS)


def _signs(text: str, previous: str, english: bool) -> Iterator[Edit]:
    for found in pattern(_SIGN).finditer(text):
        start, end = found.span()
        before = text[max(start - 24, 0) : start].rstrip(" *\ufe0f")
        after = text[end : end + 24].lstrip(" *")
        sign, repeated = found["sign"] or "→", len(found[0].replace("\ufe0f", "")) > 1
        if "\u200d" in before[-1:]:
            continue  # part of one emoji
        if found["stars"]:
            said = _stars(found[0], before, after, text.count(found[0]) > 1)
        elif sign in _NAMED:
            said = _NAMED[sign]
        elif sign in _ARROWS:
            said = _arrow(sign, before, after, repeated and bool(found["sign"]))
        elif sign in _BOXES and _is_form(text):
            chinese, other = ("未选", "unchecked,") if sign in "□☐" else ("已选", "checked,")
            said = "，" * bool(_clause(before, -1)) + chinese, other
        elif sign in "○◯□☐":
            said = _blank(found[0], before, after)
        elif (
            sign == "×"
            and (repeated or after[:1] in tuple("年月日"))
            and shapes(after[:1]) == HAN
            and not is_digit(before[-1:])
        ):
            said = "某" * len(found[0]), "X"
        elif sign in "√×✕✖" and _calculates(sign, before, after, repeated):
            said = ("×", "×") if sign == "✖" else None
        else:
            said = _verdict(sign, before, after, mentions(previous + text, tuple(_CROSSES[:5])))
        if said is not None:
            yield start, end, f" {said[1]} " if english else said[0]


def _is_form(text: str) -> bool:
    return mentions(text, ("□", "☐")) and mentions(text, ("☑", "☒"))


def _clause(text: str, side: int) -> str:
    return str(pattern(rf"[{_EDGES}]|\.(?: |$)").split(text)[side].strip(" -#>"))


def _stars(run: str, before: str, after: str, framing: bool) -> tuple[str, str] | None:
    count, hollow = sum(map(run.count, _FILLED)), sum(map(run.count, _HOLLOW))
    if count + hollow == 1 and (is_digit(before[-1:]) or before.endswith(tuple("一两三四五颗"))):
        return "" if after[:1] == "星" else "星", "stars"
    if count + hollow == 1 and before.endswith(tuple("带标有")):
        return "星号"[: 2 - after.startswith("号")], "star"
    labelled = before.rstrip(":：是为了").endswith(_RATED) or before.endswith((":", "：", "|"))
    is_rating = pattern(f"[{_FILLED}\ufe0f ]+[{_HOLLOW} ]*").fullmatch(run) and count + hollow <= 10
    stands_out = count + hollow > 1 and (not framing or (hollow and count + hollow == 5))
    if not (is_rating and (labelled or stands_out)) or pattern(r"[（(]?\d(?:\.\d)?[星分/]").match(
        after
    ):
        return None
    unit = "" if after[:1] == "星" else "星"
    pause = "" if after.startswith(("级", "好评", "酒店", "的", "推荐", "星", "以")) else " "
    return numerals.count(count).replace(
        "壹", "一"
    ) + unit + pause, f"{count} star{'s' * (count > 1)}"


def _arrow(sign: str, before: str, after: str, repeated: bool) -> tuple[str, str] | None:
    way = _ARROWS[sign]
    english = {"上": "up", "下": "down", "左": "left", "右": "right"}[way]
    others = "".join(_ARROWS) + "/、和或 "
    if after.lstrip(others).startswith(("键", "方向键", "箭头", "按钮", "key", "arrow")):
        return way, english
    if (lead := before.rstrip(others)).endswith(_PRESSES + _DIRECTS) and not lead.endswith(
        ("方向", "倾向", "走向", "趋向")
    ):
        return way + "键" * lead.endswith(_PRESSES), english
    left, right = _clause(before, -1), _clause(after, 0)
    if way in "上下":
        measured = is_digit(right[:1]) and not pattern(r"\d+[.、](?!\d)").match(right)
        points = not left or mentions(left[-6:], _POINTING) or sign in "▲▼🔺🔻"
        if (points and not (measured and (left or "%" in right[:7]))) or left.endswith(
            tuple("升降涨跌")
        ):
            return None
        if pattern(r"[A-Z][a-z]?[\d₂₃₄]$").search(left) and ("=" in left or "+" in left):
            return "气体" if way == "上" else "沉淀", english
        return "上升" if way == "上" else "下降", english
    if way == "左" or repeated or not (left and right) or left.endswith((":", "：")):
        return "，", "—"
    if sign in "⇒⟹" and pattern("[=<>≥≤]").search(left):
        return "，推出", "so"
    if pattern(r"[A-Z][a-z]?[\d₂₃₄]? ?\+ ?\d?[A-Z]").search(left):
        return "生成", "yields"
    changes = any(map(is_digit, left[-6:])) and any(map(is_digit, right[:4]))
    if not changes and (leads_through_menu(before) or right.startswith(("到", "变", "导致"))):
        return "，", "—"
    return "到", "to"


def _blank(run: str, before: str, after: str) -> tuple[str, str] | None:
    """The zero of 二○二四, and the box of 3+□=5."""
    figures = tuple("一二三四五六七八九")
    if run[0] not in _BOXES and (before.endswith(figures) or after.startswith(figures)) and before:
        return "零" * len(run), "zero"
    if before.endswith(tuple("+-×÷=")) or after.startswith(tuple("+×÷=里")):
        return ("方框", "box") if run[0] in _BOXES else ("圆圈", "circle")
    return None


def _calculates(sign: str, before: str, after: str, repeated: bool) -> bool:
    operand = shapes(after[:1]) in ("D", "L") or after[:1] in tuple("(（π√¥$-")
    if sign == "√":
        return operand
    if repeated or before.endswith(tuple("打画个")):
        return False
    ends_operand = before[-1:].isalnum() or before.endswith(tuple(")）%°²³"))
    among_ticks = pattern(r"[✓✔✅]|√(?![\w(（])").search(_clause(before, -1) + _clause(after, 0))
    return ends_operand and (operand or (after[:1].isalpha() and not among_ticks))


def _verdict(sign: str, before: str, after: str, contrasted: bool) -> tuple[str, str] | None:
    """`contrasted` tells that a cross stands nearby, which makes a tick more than a bullet."""
    right = sign in _TICKS
    left, claim = _clause(before, -1), _clause(after, 0)
    if left.endswith(tuple("打画划个“")):
        return ("勾", "tick") if right else ("叉", "cross")
    labelled = left.endswith((":", "："))
    if not claim and (before.endswith("|") or (labelled and not mentions(left, ("答", "判断")))):
        return ("是", "yes") if right else ("否", "no")
    signs_lead = pattern(f"(?:^|[{_EDGES}：:])[-# *]*[{_TICKS}{_CROSSES}]").search(before)
    is_claim = claim[:1].isalnum() or claim[:1] in ("“", "「")
    if is_claim and (not left or labelled or signs_lead or not contrasted):
        said = _before_claim(sign, claim, contrasted)
        return said and ("，" * bool(left) + said[0], said[1])
    if left[-1:] not in tuple("(（[【:："):
        decorates = sign == "✅" and not contrasted
        if decorates or mentions(left[-4:], _AGREES if right else _DENIES):
            return " ", ""
    return ("对 ", "yes") if right else ("错 ", "no")


def _before_claim(sign: str, claim: str, contrasted: bool) -> tuple[str, str] | None:
    """A cross reverses a claim, unless its words already do."""
    if sign in _TICKS:
        says_so = claim.startswith(("正确", "对", "已完成", "完成", "已通过", "通过", "成功"))
        return ("正确，", "right,") if contrasted and not says_so else None
    if mentions(claim[:2], _DENIES) or mentions(claim[:8], _FAILS):
        return None
    return ("禁止", "no") if sign in "🚫⛔" else ("错误，", "wrong,")
