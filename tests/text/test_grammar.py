"""The pattern language, its trainer's lattice, and `--show why`."""

import pytest
from support import speak

from shengyun.runtime import language as loaded
from shengyun.runtime.analysis.phrases import read
from tools.data.grammar.lattice import contests
from tools.data.grammar.source import read_rules
from tools.data.grammar.syntax import GrammarError
from tools.data.language import build, grammar

BASE = "chinese other -9: any -> 某\n"


@pytest.fixture(scope="module")
def parts():
    return build.compile_parts()


@pytest.fixture
def reading(parts, tmp_path, monkeypatch):
    def read_with(source, text):
        (tmp_path / "a.txt").write_text(BASE + source, "utf-8")
        tables = grammar.tables(read_rules(tmp_path))
        (tmp_path / "a.language").write_bytes(build.pack(parts | {"grammar": tables}))
        monkeypatch.setattr(loaded, "_opened", [loaded.open_language(str(tmp_path / "a.language"))])
        return "".join(phrase.text for phrase in read(text))

    return read_with


@pytest.mark.parametrize(
    ("source", "text", "expected"),
    [
        ("words n: 1=一 12=十二\nchinese a: n", "121", "十二一"),
        ("words n, any case: kg=公斤\nchinese a: n", "KG", "公斤"),
        ('words n: 1=一 2=二\nchinese a: x:n "/" y:n -> {y}分之{x}', "1/2", "二分之一"),
        ("words n: 1=一 2=二\nchinese a: digit+ -> {n* _}", "212", "二一二"),
        ('chinese a: digit+ "9" -> 尾', "1999", "尾"),
        ("chinese a: 1..12 -> 月", "12，13", "月，某月"),
        ('chinese a: a:digit "-" b:digit a<b -> 升', "1-2，2-1", "升，某某某"),
        ("chinese a: a:digit =a -> 双", "11，12", "双，某某"),
        ("chinese a: <第 digit !号 -> 序", "第1，第1号，1", "第序，第某号，某"),
        ("chinese a: digit -> 序 if 第 _ or _ 名", "第1，1名，1个", "第序，序名，某个"),
        ("chinese a -10: digit -> 号\n    +2 房间 ~3 _", "房间是1，是1", "房间是号，是某"),
        ('form f: digit | letter\nform g: f f f\nchinese a: g+ "1" -> 组', "a1bc2d1", "组"),
        ("chinese a: digit -> 短\nchinese b: digit{2} -> 长", "12", "长"),
        ("chinese a: digit -> 名 if tag(v) _", "吃1，桌子1", "吃名，桌子某"),
    ],
)
def test_patterns(reading, source, text, expected):
    assert reading(source, text) == expected


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("chinese a: (digit", r"a.txt, line 2: expected \)"),
        ("words a: =v=", "must be in quotes"),
        ("chinese a: nothing", "line 2: nothing is named nothing"),
        ("chinese a: digit -> {n}", "the pattern has no n"),
        ("form a: digit\nform a: letter", "line 3: a is also at a.txt, line 2"),
        ("chinese a: digit\n    +1 第", "no subject"),
    ],
)
def test_a_mistake_is_named_with_its_line(reading, source, cause):
    with pytest.raises(GrammarError, match=cause):
        reading(source, "")


def test_the_lattice_finds_the_choice_that_a_reading_needs():
    for text, wanted in (("房间305", "三零五"), ("房间305", "三百零五")):
        contest, *_ = contests(text, [f"房间{wanted}"])
        assert {edge.said for edge, is_right in contest if is_right} == {wanted}
    assert contests("房间305", ["房间四"]) is None


def test_show_why_names_the_winner_its_rivals_and_its_cues():
    written, winner, *rest = speak("--show", "why", "请到305房间").stdout.decode().splitlines()
    assert (written, winner.split()[::2], winner.split()[-1]) == ("305", ["*", "code"], "三零五")
    assert "_ named_thing" in map(str.strip, rest)
    assert ["number", "三百零五"] in [line.split()[1:] for line in rest]
