import pytest
import tokens
from hypothesis import given, settings
from hypothesis import strategies as st
from tokens import tokenize

from shengyun.errors import TextError

FRAGMENTS = [
    *("<break/>", "<s>", "</s>", '<mark name="a"/>', '<sub alias="1">', "</sub>", "&lt;", "\r\n"),
    *('<say-as interpret-as="date">', "</say-as>", "<![CDATA[1]]>", "1", "km", "好", "\ud800", "<"),
]


def read(source, *kinds):
    return [token for token in tokenize(source, ssml=True) if token.kind in kinds]


def said(source):
    return "".join(t.text for t in read(source, tokens.HAN, tokens.READING, tokens.SPELLED))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('<?xml version="1.0" encoding="GBK"?>\n<speak xml:lang="zh">你好</speak>', "你好"),
        ("有<emphasis>2</emphasis>个<other a='>'>人</other>", "有两个人"),
        ("验证码<break/>1234", "验证码幺二三四"),
        ("1<break/>2", "一二"),
        ("3&lt;5&#x4e2a;", "三小于五个"),
        ('<sub alias="世贸组织2号">WTO</sub>', "世贸组织二号"),
        ("<metadata>作者</metadata>好<!-- 注 -->", "好"),
    ],
)
def test_text(source, words):
    assert said(source) == words


@pytest.mark.parametrize(
    ("attributes", "content", "words"),
    [
        ('"cardinal"', "10086", "一万零八十六"),
        ('"digits"', "2021", "二零二一"),
        ('"characters"', "ok1", "ok一"),
        ('"ordinal"', "2", "第二"),
        ('"telephone"', "110", "幺幺零"),
        ('"date" format="dmy"', "1/2/2024", "二零二四年二月一日"),
        ('"date"', "20240201", "二零二四年二月一日"),
        ('"time"', "2:05", "两点零五分"),
        ('"duration"', "2:05", "两分五秒"),
        ('"duration" format="h:m"', "5:30", "五小时三十分钟"),
        ('"duration" format="hm"', "5:30", "五小时三十分钟"),
        ('"duration" format="m:s:ms"', "1:02:500", "一分二点五秒"),
        ('"duration" format="h"', "2", "两小时"),
        ('"time" format="hms12"', "4:00pm", "下午四点"),
        ('"date"', "????0922", "九月二十二日"),
        ('"date" format="md"', "0922", "九月二十二日"),
        ('"fraction"', "3+1/2", "三又二分之一"),
        ('"fraction"', "2½", "二又二分之一"),
        ('"currency"', "99.9 USD", "九十九点九美元"),
        ('"telephone"', "5551212x34", "五五五幺二幺二分机三四"),
        ('"address"', "长江路120号2-304", "长江路一百二十号二杠三零四"),
        ('"id"', "a_12", "a下划线一二"),
        ('"expletive"', "混蛋", ""),
        ('"fraction"', "1/2", "二分之一"),
        ('"currency"', "12.50", "十二点五元"),
        ('"date"', "明天3点", "明天三点"),
        ('"unheard-of"', "2个", "两个"),
    ],
)
def test_say_as(attributes, content, words):
    assert said(f"<say-as interpret-as={attributes}>{content}</say-as>") == words


def test_offsets_point_into_the_source():
    source = '<speak>😀去\r\n<mark name="m"/><phoneme ph="chóng qìng">重庆</phoneme>玩</speak>'
    found = read(source, tokens.HAN, tokens.MARK, tokens.SPELLED)
    assert [source[t.start : t.end] for t in found] == ["去", '<mark name="m"/>', "重庆", "玩"]
    assert (found[1].text, found[2].pinyin) == ("m", ("chong2", "qing4"))


def test_breaks_are_bounded():
    source = '<break time="250ms"/><break time="999s"/><break strength="none"/>'
    assert [token.seconds for token in read(source, tokens.PAUSE)] == [0.25, 10, 0]


AZURE = '<voice name="zh-CN-XiaoxiaoNeural">{}</voice>'


@pytest.mark.parametrize(
    ("frame", "attributes", "style"),
    [
        ("{}", 'rate="0%" pitch="0%" volume="0%"', (1, 0, 1)),
        ("{}", 'rate="+0%" pitch="+0Hz" volume="+0%"', (1, 0, 1)),
        ("{}", 'rate="0" pitch="0Hz" volume=""', (1, 0, 1)),
        ("{}", 'rate="10.00%" pitch="0"', (1.1, 0, 1)),
        ("{}", 'rate="80%" volume="0"', (0.8, 0, 0)),
        ("{}", 'rate="Slow"', (0.8, 0, 1)),
        (AZURE, 'rate="50%" volume="50%"', (1.5, 0, 1.5)),
        (AZURE, 'rate="-20%" volume="50"', (0.8, 0, 0.5)),
    ],
)
def test_prosody_as_the_vendors_write_it(frame, attributes, style):
    source = frame.format(f"<prosody {attributes}>好</prosody>")
    assert read(source, tokens.STYLE)[0].style == pytest.approx(style)


def test_azure_silences_and_bookmarks():
    source = AZURE.format(
        '<mstts:silence type="Sentenceboundary" value="200ms"/>'
        '<mstts:silence type="Tailing-exact" value="1s"/>'
        '甲。<bookmark mark="m"/>乙<break time="500"/>丙。'
    )
    found = read(source, tokens.HAN, tokens.PAUSE, tokens.MARK)
    assert [token.text or token.seconds for token in found] == ["甲", 0.2, "m", "乙", 0.5, "丙", 1]


@pytest.mark.parametrize(
    ("name", "surname"),
    [("曾小凡", ("zeng1",)), ("老单", ("shan4",)), (" 尉迟恭", ("yu4", "chi2"))],
)
def test_a_name_begins_with_a_surname(name, surname):
    source = f'<say-as interpret-as="name">{name}</say-as>'
    assert [token.pinyin for token in read(source, tokens.SPELLED)] == [surname]
    assert said(source) == name.strip()


@pytest.mark.parametrize(
    ("alphabet", "written"), [("sapi", "chong 2 - qing 4"), ("x-amazon-pinyin", "chong2-qing4")]
)
def test_vendors_pinyin(alphabet, written):
    source = f'<phoneme alphabet="{alphabet}" ph="{written}">重庆</phoneme>'
    assert read(source, tokens.SPELLED)[0].pinyin == ("chong2", "qing4")


def test_indentation_is_no_pause():
    assert read("<speak>\n  今天的天气\n  <w>非常晴朗</w>\n</speak>", tokens.PUNCTUATION) == []


def test_prosody_nests_and_is_bounded():
    source = (
        '<prosody rate="200%" pitch="+3st">甲'
        '<prosody rate="+300%" pitch="+20st" volume="50%">乙</prosody></prosody>'
    )
    styles = [token.style for token in read(source, tokens.STYLE)]
    assert styles == [(2, 3, 1), (6, 12, 0.5), (2, 3, 1), (1, 0, 1)]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("<speak>\n你好<s>啊</speak>", r"line 2, column \d+: expected </s>"),
        ("你好<prosody>啊", "line 1, column 3: <prosody> is never closed"),
        ("好</s>", "no opening tag"),
        ("甲 & 乙", "&amp;"),
        ('\n\n好<break time="soon"/>', "line 3, column 2: <break>: bad time 'soon'"),
        ('<prosody rate="nan">好</prosody>', "bad rate"),
        ('<phoneme ph="xyz9">好</phoneme>', "column 1: <phoneme>: 'xyz9' is not pinyin"),
        ('<phoneme alphabet="ipa" ph="a">好</phoneme>', "not supported"),
        ("<mark/>", "name is missing"),
        ('<!DOCTYPE a [<!ENTITY b "好">]><speak>&b;</speak>', "not supported"),
        ("&b;", "undefined entity"),
    ],
)
def test_errors_come_first_and_say_where(source, message):
    with pytest.raises(TextError, match=message):
        tokenize(source, ssml=True)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=6).map("".join))
def test_any_markup_is_read_in_order_or_refused(source):
    try:
        found = tokenize(source, ssml=True)
    except TextError as error:
        assert "line" in str(error)
    else:
        starts = [token.start for token in found]
        assert starts == sorted(starts)
