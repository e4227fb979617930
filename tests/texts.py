"""Seeded texts in which words, numbers and codes stand among marks that look like markup."""

import random
import re

WORDS = "取件 状态 弱 高 会议 答案 微笑 编辑 来源 王 人 一 二 型号 心情".split()
NUMBERS = "1 3 7 12 25 386 666 4-6 1,2 8-2-315 3:15 07:35 165/95 2.5 3_3".split()
CODES = "OK OTL TAT XD QAQ orz D P x ref doc edit note admin error warning T_T Kx7 o v w".split()
PAIRS = [
    *(
        "[]",
        "【】",
        "〔〕",
        "()",
        "（）",
        "::",
        "**",
        "__",
        "``",
        "^^",
        "<>",
        "||",
        "{}",
        "==",
        "~~",
    ),
    *(
        ("**", "**"),
        ("~~", "~~"),
        ("[[", "]]"),
        ("[弱](", ")"),
        ("![", "]"),
        ("^[", "]"),
        ("\\[", "\\]"),
    ),
]
MARKS = [
    *"*_^#>-|:~=`\\ ，。\n",
    "**",
    "- ",
    "> ",
    "## ",
    " --> ",
    "***",
    "]: ",
    "\u200d",
    "\u0301",
]
# What can be nothing but syntax, and so may be silent. It is drawn wider than the engine's own.
SYNTAX = re.compile(
    r"\[\^\d|```|~~~|\]\((?:#|\./)|\[x\]|\[\[[A-Za-z]|\[\d+:\d+\.|\\[A-Za-z]|[_^]\{|\x1b"
    r"|(?:^|[^是型号\s]|\n)\s*(?:QAQ|orz)|T_T(?![\w.])|[，。~\n][\s\u200d\u0301]*T_T|[~]\s*(?:XD|:[DP])"
    r"|:(?:warning|x):|:-[DP]|=[3vw]=|[>^][ovw_][<^]|[^\w]o\W{0,6}[(（]|[(（]QAQ|\\\[3_3|\^[_3x人一]\^",
)


def marked_text(chance):
    parts = []
    for _ in range(chance.randint(2, 6)):
        content = chance.choice(chance.choice([WORDS, NUMBERS, CODES]))
        opener, closer = chance.choice(PAIRS) if chance.random() < 0.6 else ("", "")
        parts += opener, content, closer, chance.choice(MARKS) * (chance.random() < 0.4)
    return "".join(parts)


def texts_with_no_syntax(seed, count):
    chance, found = random.Random(seed), []
    while len(found) < count:
        text = marked_text(chance)
        found += [] if SYNTAX.search(re.sub("[\u200d\u0301]", "", text)) else [text]
    return found
