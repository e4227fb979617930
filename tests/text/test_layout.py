"""Wrapped lines, web pages and subtitles, and the pauses that spaces make."""

import textwrap
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import HAN, READING, tokenize

from shengyun.cli.lines import read_by_line
from shengyun.documents.markup.subtitles import Cues
from shengyun.runtime.analysis.phrases import read

PARAGRAPHS = [
    "昨天下午我去了一趟楼下的银行，取了1200元现金，又给远在重庆的外婆寄了一个包裹。"
    "工作人员说，如果天气不出问题，三天之内就能送到，运费一共是23.5元。",
    "回家的路上下起了小雨，我只好躲进一家书店，翻了半个小时的杂志，直到天色完全暗下来才离开。",
]
ENGLISH = (
    "The committee met on May 5, 2020 and agreed that the new library should open before the "
    "end of the year. Dr. Smith said that about 300 readers had already asked for a card."
)
SPACED = (
    "上个月我用新买的 iPhone 拍了差不多 300 张照片，回家以后全部传到了那台旧的 Linux "
    "电脑上，前后一共花了 25 分钟，比我想的要快得多。后来我又挑出其中的 12 张，送去店里洗了出来。"
)
SRT = (
    "1\n00:00:01,000 --> 00:00:03,000\n<i>你好</i>\n\n"
    "2\n00:00:04,000 --> 00:00:06,000 X1:40 X2:600\n{\\an8}还剩几个\n3\n"
)
VTT = (
    "WEBVTT - 标题\nKind: captions\n\nNOTE 不要读\n这一行\n\nSTYLE\n::cue { color: red }\n\n"
    "开场\n00:01.000 --> 00:03.000 align:start position:10%\n<v 小王>你好</v>\n\n"
    "00:04.000 --> 00:06.000\n<c.yellow>还剩</c><00:00:05.000>几个\n3\n"
)
LRC = (
    "[ti:歌名]\n[ar:歌手]\n[offset:0]\n[00:01.00]你好\n[00:04.00][01:04.00]还剩几个\n[00:06.00]3\n"
)


def phrases(text):
    return [phrase.text for phrase in read(text) if phrase.syllables]


def sound(text):
    return [
        ([(s.surface, s.boundary) for s in phrase.syllables], phrase.ending)
        for phrase in read(text)
        if phrase.syllables
    ]


def by_characters(text, width):
    return [text[at : at + width] for at in range(0, len(text), width)]


def by_columns(text, width):
    lines, used = [""], 0
    for char in text:
        size = 1 + (unicodedata.east_asian_width(char) in "WF")
        if used + size > 2 * width:
            lines, used = [*lines, ""], 0
        lines[-1], used = lines[-1] + char, used + size
    return lines


def with_hanging_marks(text, width):
    lines = []
    while text:
        size = width + (text[width : width + 1] in "，。")
        lines, text = [*lines, text[:size]], text[size:]
    return lines


@pytest.mark.parametrize("wrap", [by_characters, by_columns, with_hanging_marks, textwrap.wrap])
@pytest.mark.parametrize(
    ("indent", "line_end", "between"), [("", "\n", "\n\n"), ("\u3000\u3000", "\r\n", "\r\n")]
)
def test_wrapped_text_reads_as_if_it_were_not(wrap, indent, line_end, between):
    whole = sound("\n".join(["取钱", *PARAGRAPHS]))
    for width in range(10, 44, 4):
        wrapped = [line_end.join(wrap(indent + p, width)) for p in PARAGRAPHS]
        assert sound(between.join(["取钱", *wrapped])) == whole, width


@pytest.mark.parametrize("text", [ENGLISH, SPACED * 2], ids=["english", "chinese"])
@pytest.mark.parametrize("width", [30, 40, 50, 72])
def test_text_wrapped_at_its_spaces(text, width):
    assert sound(textwrap.fill(text, width)) == sound(text)


@pytest.mark.parametrize(
    "text",
    [
        "我下午要去一趟银\n行办事。",
        "尊敬的用户，您本月的水费和电费一共是420\n18日之前请到营业厅办理。",
        "一号楼的住户，本月应交的物业费是350\n二号楼的住户，本月应交的物业费是420\n18日前缴清。",
        "".join(f"{n}号楼的住户，本月应交的物业费是{n}50\n" for n in range(1, 7)) + "18日前缴清。",
        "尊敬的用户，您本月的水费和电费一共是三百\n五十天之内请到营业厅办理。",
    ],
)
def test_a_lone_full_line_and_lines_that_end_in_numbers_are_not_joined(text):
    assert sound(text) == [phrase for line in text.split("\n") for phrase in sound(line)]


def test_a_number_is_joined_where_several_other_lines_show_the_width():
    lines = by_characters(text := "".join(PARAGRAPHS), 19)
    assert lines[0].endswith("12") and sound("\n".join(lines)) == sound(text)


@pytest.mark.parametrize(
    "text",
    [
        "床前明月光，疑是地上霜\n举头望明月，低头思故乡。",
        "两个黄鹂鸣翠柳，一行白鹭上青天\n窗含西岭千秋雪，门泊东吴万里船。",
        "轻轻的我走了\n正如我轻轻的来\n我轻轻的招一招手\n作别西天的云彩。",
        "关于进一步做好安全生产工作的通知\n各单位请认真落实。",
        "第一章 小镇上来了一个陌生的客人\n那天早上，雾很大。",
        "- 先把米洗干净，再加上两碗清水\n- 然后盖上锅盖，用小火慢慢地煮\n- 关火。",
        "客厅的灯已经打开，亮度是一半\n卧室空调已关闭，窗户还开着呢\n门锁好了",
    ],
)
def test_verse_headings_and_lists_keep_their_pauses(text):
    assert sound(text) == [phrase for line in text.split("\n") for phrase in sound(line)]


def test_a_wrapped_list_item_runs_on():
    text = (
        "1. 请带上身份证，到离家最近的银\n   行办理，不要委托别人，以免耽\n   误时间。\n"
        "2. 办好以后，请保管好回执"
    )
    assert "".join(phrases(text)).count("银行") == 1
    assert sound(text) == sound(text.replace("\n   ", ""))


def test_a_long_wrapped_file_keeps_its_offsets():
    text = "\n".join(line for p in PARAGRAPHS * 200 for line in [*by_characters(p, 30), ""])
    found = list(tokenize(text))
    assert all(text[t.start : t.end] == t.text for t in found if t.kind == HAN)
    assert [t.text for t in found if t.kind == READING] == ["一千二百", "二十三点五"] * 200
    assert sum(t.text == "\n" for t in found) == 2 * 400 - 1


def test_each_line_is_shown_with_its_own_words():
    text = "标题\n\n我今天下午要去一趟银\n行办理业务，然后去超\n市。\n"
    lines = list(read_by_line(text, None, False, False))
    assert ["".join(p.text for p in line) for line in lines] == [
        "标题",
        "",
        "我今天下午要去一趟银",
        "行办理业务，然后去超",
        "市。",
    ]
    assert lines[3][0].syllables[0][:3] == (0, 1, "hang2")


def test_a_page_gives_its_words_and_pauses():
    page = (
        '<!DOCTYPE html>\n<html><head><meta charset="utf-8"><title>新闻</title>\n'
        "<style>\np > b { color: red }\n</style><script>if (a<b) go('。')</script></head>\n"
        '<body><!-- 广告\n位 --><h1>大雨</h1><p title="甲。乙">去银\n  行取<b>2</b>元</p>'
        "<ul><li>甲<li>乙</ul><table><tr><td>1</td><td>2</td></tr></table>5m<sup>2</sup><br>完"
    )
    assert phrases(page) == [*"新闻 大雨 去银行取两元 甲 乙 一， 二， 五平方米 完".split()]


@pytest.mark.parametrize("text", ["用`<div>`包住", "List<String>类型", "若a<b>c", "按<Enter>"])
def test_what_only_looks_like_a_tag_is_read(text):
    assert text.partition("<")[2].partition(">")[0] in "".join(phrases(text))


@pytest.mark.parametrize("text", [SRT, VTT, LRC, "\ufeff" + SRT.replace("\n", "\r\n")])
def test_subtitles_give_only_their_words(text):
    assert phrases(text) == ["你好", "还剩几个", "三"]


def test_cues_are_followed_as_they_arrive():
    cues = Cues()
    lines = [line for arrived in SRT.split("\n") for line in cues.blank([arrived])]
    assert [said for line in lines for said in phrases(line)] == ["你好", "还剩几个", "三"]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("床前明月光 疑是地上霜", 2),
        ("人之初 性本善 性相近 习相远", 4),
        ("暴雨来袭\u3000多地停课", 2),
        ("全年销量增长20% 创下历史新高", 2),
        ("好的 我马上就过来", 2),
        ("请 张三 到 三号 窗口", 1),
        ("这个月一共卖出 300 台新的机器", 1),
    ],
)
def test_spaces_between_phrases_pause(text, count):
    assert len(phrases(text)) == count


@pytest.mark.parametrize("dot", "·•・‧")
def test_the_dot_of_a_name_is_no_pause(dot):
    assert phrases(f"卡尔{dot}马克思来了") == ["卡尔·马克思来了"]
    assert len(phrases("便宜 • 好用")) == 2


FRAGMENTS = [
    *"<p> </p> <br> <script> </script> <!-- --> <![CDATA[ ]]> <td> <sup> 2 </sup> &#0;".split(),
    *r"$ $$ \( \) \[ \] \frac \sqrt \sum \text { } [ ] ^ _ | \left \\ x -".split(),
    *"00:01.000 [00:01.00] &amp;".split(),
    *"( ) （ ） ▽ ^ : ★ ☆ ↑ → ✓ ❌ × √ ○ * [1] 【 】 WEBVTT 1.5 / 年 w T 好 。 ，".split(),
    *("\n", "\r\n", " ", " --> ", "今天下午我们要去一趟银", "\ufe0f"),
]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join))
def test_any_markup_gives_tokens_in_order_and_a_line_for_a_line(text):
    found = list(tokenize(text))
    assert all(0 <= token.start < token.end <= len(text) for token in found)
    assert [token.start for token in found] == sorted(token.start for token in found)
    assert (
        len(list(read_by_line(text, None, False, False))) == text.removesuffix("\n").count("\n") + 1
    )
