"""Silences faces made of characters, and the short codes that stand for emoji."""

from collections.abc import Iterator

from shengyun.documents.passage import Edit, Passage, mentions, pattern, words
from shengyun.documents.shapes import shapes

# Codes for the signs that carry meaning.
_SIGNS = {
    **dict.fromkeys(("x", "cross_mark", "heavy_multiplication_x"), "❌"),
    **dict.fromkeys(("white_check_mark", "heavy_check_mark"), "✅"),
    **{"star": "⭐", "arrow_right": "→"},
}
_CODE = r"(?<![A-Za-z\d]):((?:[a-z][a-z\d_-]*|[-+]1|100|\d[a-z]+_\w+)):(?![A-Za-z\d/\\])"
_STICKERS = frozenset(  # as WeChat, QQ and Weibo copy them
    words(
        "微笑 撇嘴 色 发呆 得意 流泪 害羞 闭嘴 睡 大哭 尴尬 发怒 调皮 呲牙 惊讶 难过 囧 抓狂 吐 "
        "偷笑 愉快 白眼 傲慢 困 惊恐 流汗 憨笑 悠闲 奋斗 咒骂 疑问 嘘 晕 衰 骷髅 敲打 再见 擦汗 "
        "抠鼻 鼓掌 坏笑 哈欠 鄙视 委屈 快哭了 阴险 亲亲 可怜 笑脸 生病 脸红 破涕为笑 恐惧 失望 "
        "无语 嘿哈 捂脸 奸笑 机智 皱眉 耶 吃瓜 加油 汗 天啊 社会社会 旺柴 好的 打脸 哇 翻白眼 "
        "让我看看 叹气 苦涩 裂开 嘴唇 爱心 心碎 拥抱 强 弱 握手 胜利 抱拳 勾引 拳头 合十 啤酒 咖啡 "
        "蛋糕 玫瑰 凋谢 菜刀 炸弹 便便 月亮 太阳 庆祝 礼物 红包 烟花 爆竹 猪头 跳跳 发抖 转圈 笑哭 "
        "笑cry 允悲 哈哈 嘻嘻 doge 狗头 二哈 心 泪 赞 怒 酷 可爱 思考 吃惊 大笑 比心 鲜花 蜡烛 "
        "摊手 跪了 滑稽 OK Emm 666"
    )
)
_BARE = (
    r"(?<![A-Za-z\d])(?:"
    r"\*?\^[-_.oOvVwω▽0]*\^\*?|([-=>@*~;+→←TQoOxXuU$])(?:_+|﹏)\1|[oO0]_[oO0]|>[_.﹏wω]*<|=[.。wωv3]="
    r"|-[.。]-|Q[AwWvV]Q|T[AwvoO^.]T|[oO]w[oO]|[uU]w[uU]|[oO]rz|OTL|OTZ|O\.[oO]|o\.O"
    r"|(?<=[^\x00-\x7f])[xX]D+(?=\W*$)|(?<![^ ])[:;]-?[DPp](?![^ ])"
    r"|:-?[DPp](?=[~!。！，\s]*$)|[:;]['-]?\)+|:'?-?\((?=[。！，\s]*$)"
    r")(?:\|\|+|#|b\b)?(?![A-Za-z\d])"
)
_FOND = words("爱 喜欢 谢 想你 晚安 早安 么么 亲 抱 快乐 开心 加油 宝贝 比心 ove hank")
_PARTICLES = tuple("你您啦哦呀哟呢啊吧哒嘛喔~！!，。")
_HAN_FEATURES = "皿益口囗艹灬丿乀へ人一二三彡罒亖乂凸"
_FEATURES = frozenset(
    "▽∇∀ω^￣¯ДдﾟεﻌʖಠಥಡᴗᵕツʘㅂㅁㅅД◕◔●◡‿╯╰︿︶︵﹏・･´｀`๑•˘°ーˇ⊙≧≦□皿益＾_＿◉✿❛꒳ㄒ╥¬눈"
)
_FACING = {">": "<", "≧": "≦", "＞": "＜"}
_ARMS = "\\/~*_<>=^#!|oOdbmvwyYσΣψφε∑√γ／＼＿～﹏¯:"


def drop_emoticons(passage: Passage) -> None:
    _drop_codes(passage)
    passage.rewrite(_bracketed(passage.text))
    passage.rewrite(_bare(passage.text))


def _drop_codes(passage: Passage) -> None:
    text = passage.text
    if text.count(":") > 1:
        codes = pattern(_CODE).finditer(text)
        passage.rewrite((*found.span(), _SIGNS.get(found[1], " ")) for found in codes)
    if "[" in text:
        named = pattern(r"(?<!\[)\[([^][]{1,4})\](?![(键]|按钮)").finditer(passage.text)
        passage.rewrite((*found.span(), " ") for found in named if found[1] in _STICKERS)


def _bare(text: str) -> Iterator[Edit]:
    for found in pattern(rf"{_BARE}|</?3+(?=[\s~!！。，]*(?:$|<3))").finditer(text):
        before = text[: found.start()].rstrip()
        if found[0][0] == "<" and not (
            mentions(before[-8:], _FOND) or before.endswith((*_PARTICLES, "<3")) or not before
        ):
            continue  # less than three
        closes = found[0][-1] == ")" and before.count("(") > before.count(")")
        names = found[0] in (":D", ":P") and before.endswith(
            ("答案", "选", "选项", "级", "档", "盘")
        )
        if not (closes or names or found[0] in ("x_x", "u_u")):
            yield *found.span(), " "


def _bracketed(text: str) -> Iterator[Edit]:
    done = 0
    for found in pattern(r"[(（ʕ][^()（）\n]{1,16}[)）ʔ]").finditer(text):
        start, end = found.span()
        if start >= done and _is_face(found[0][1:-1]):
            while start > done and _is_arm(text, start - 1):
                start -= 1
            while end < len(text) and _is_arm(text, end):
                end += 1
            done = end = len(text) - len(text[end:].lstrip("zZ"))
            yield start, end, " "


def _is_face(inside: str) -> bool:
    marks = "".join(char for char in inside if shapes(char) not in "SI")
    shape = shapes("".join("." if char in _HAN_FEATURES else char for char in marks))
    if inside in ("ツ", "_ _", "._."):
        return True
    if len(marks) < 2 or "H" in shape or not marks.strip(_HAN_FEATURES + "、，"):
        return False
    mirrored = any(map(_are_eyes, marks, marks[1:], marks[2:]))
    if ("D" in shape or "LL" in shape) and not marks.startswith(":3"):
        return bool(
            pattern(r"^(?:ToT|TAT|QAQ)$|([=*^￣ˇ˘≧>])[03][<≦]?(?:\1|(?<=[<≦]))").search(marks)
        )
    if pattern(r"^[:;][зε3]|-ω-|=ω=|/ω[＼\\]").search(marks):
        return True
    if pattern(r"[A-Za-z][-+*/=^_<>≧≦·][A-Za-zω(]|ω[-+=A-Za-z]|°[CFNSEW]").search(marks):
        return mirrored and marks[0] in "TQoO^=*>"  # mathematics, or a unit
    foreign_word = shape.count("F") >= len(shape) - 1 and len(set(marks) & _FEATURES) < 2
    if foreign_word and len(set(marks)) == len(marks):
        return False
    features = sum(char in _FEATURES for char in marks)
    return mirrored or (features >= 2 - ("F" in shape) and marks.strip("_＿") != "")


def _are_eyes(left: str, mouth: str, right: str) -> bool:
    if (
        mouth in "/,，、"
        or mouth == left
        or left in ":：,/"
        or (left.isalnum() and left not in "TQoO0xX")
    ):
        return False
    return right in (left, _FACING.get(left)) and left not in "★☆√×✓✗"


def _is_arm(text: str, at: int) -> bool:
    char, shape = text[at], shapes(text[at])
    if shape == "L":
        return char in _ARMS and not {"L", "D"} & set(
            shapes(text[at - 1 : at] + text[at + 1 : at + 2])
        )
    return char in _ARMS or shape in "EFI" or (shape == "V" and char > "\uff60") or char in "︵︶凸"
