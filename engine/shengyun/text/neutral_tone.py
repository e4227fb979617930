"""The neutral tone of a doubled verb (看看, 想想), which no dictionary lists in full."""

from shengyun.text.lexicon import Analysis
from shengyun.text.lexicon_format import CERTAIN, OPEN

_DOUBLED_VERBS = frozenset(
    "看听说读写想试问找走坐等尝闻摸猜算聊谈逛玩歇躺洗擦扫查学练帮动笑讲瞧翻比数量称教转"
    "劝催改搜唱跳跑睡晒换修理管用吃喝拍碰敲摇点挥揉按亲抱陪夸救"
)


def weaken_doubled_verbs(analysis: Analysis) -> None:
    text, readings = analysis.text, analysis.readings
    for word in analysis.words:
        at = word.start
        if text[at] not in _DOUBLED_VERBS or text[at + 1 : at + 2] != text[at]:
            continue
        doubled = len(word.text) == 2 or (
            len(word.text) == 1 and any(w.start == at + 1 == w.end - 1 for w in analysis.words)
        )
        # 点点 and 等等 are as often "a little" and "and so on", and 数数 is "count numbers".
        if doubled and text[at] not in "点等数" and analysis.certainty[at + 1] in (OPEN, CERTAIN):
            readings[at + 1] = readings[at][:-1] + "5"
