"""Link targets and other addresses, of any length."""

import pytest
import tokens
from tokens import gather, tokenize

from shengyun import TextError
from shengyun.documents.input import token_stream
from shengyun.runtime import recent_text

SPOKEN = (tokens.HAN, tokens.READING, tokens.SPELLED, tokens.SKIPPED)
SILENT = [
    "请看[说明]({})再说",
    "请看![说明]({})再说",
    '请看[说明]({} "标题，在此。")再说',
    "请看[说明](<{}>)再说",
    "请看[![说明]({0})]({0})再说",
    "请看说明\n[1]: {}\n再说",
    '请看说明\n\n[图]: <{}> "Title"\n再说',
    '请看<a href="{}" title="甲，乙">说明</a>再说',
    "请看说明<img alt='A small cat, asleep' src='{}' width=3>再说",
]


def said(text, **options):
    return "".join(token.text for token in tokenize(text, **options) if token.kind in SPOKEN)


def said_in_pieces(text):
    stretches = list(gather(text[at : at + 7] for at in range(0, len(text), 7)))
    assert "".join(stretch for _, stretch in stretches) == text
    assert all(text.startswith(stretch, offset) for offset, stretch in stretches)
    return said(text, in_pieces=True)


@pytest.mark.parametrize("size", [1, 20, 26, 29, 150, 248, 1000])
@pytest.mark.parametrize("start", ["https://a.cn/b_(c)?sig=", "data:image/png;base64,"])
@pytest.mark.parametrize("form", SILENT)
def test_a_target_is_silent_whole_and_in_pieces(form, start, size):
    text = form.format(start + "iVBO+w0/" * size)
    assert said(text) == said_in_pieces(text) == "请看说明再说"


def test_a_cited_link_is_silent_in_markdown():
    text = f"请看说明[[2]](https://a.cn/{'a1' * 3000})再说"
    assert said(text, markup="markdown") == "请看说明再说"


@pytest.mark.parametrize("before", range(180, 260, 7))
def test_a_target_is_silent_wherever_the_block_fills(before):
    assert (
        said("好" * before + f"[说明](https://a.cn/{'a1' * 40})再说") == "好" * before + "说明再说"
    )


def test_a_relative_target_and_a_row_of_links_are_silent():
    text = f"[图](../{'a1' * 3000}.png)"
    assert said(text) == said_in_pieces(text) == "图"
    text = f"[图](https://a.cn/{'a1' * 70})" * 40
    assert said(text) == said_in_pieces(text) == "图" * 40


def test_a_target_is_silent_in_ssml_and_in_a_huge_attribute():
    assert said(f"<speak>[图](https://a.cn/{'a1' * 3000})</speak>", ssml=True) == "图"
    assert said(f'<img src="data:image/png;base64,{"a1 " * 50_000}">好') == "好"


@pytest.mark.parametrize("form", ["见{}再说", "见<{}>再说", "见 {}. 再说", "见[图]({}"])
def test_an_endless_address_is_read_as_far_as_its_host_and_the_rest_is_reported(form):
    for host, rest in (("https://a.cn", "/b?sig="), ("", "data:image/png;base64,")):
        text = form.format(host + (rest := rest + "a1" * 3000))
        assert said(text) == said_in_pieces(text) and said(text).count(rest) == 1
        assert said(text).replace(rest, "") == said(form.format(host))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[注意]: 别忘了带伞", "别忘了带伞"),
        ("[官网]: https://a.cn 欢迎访问", "a点cn欢迎访问"),
        ("见https://a.cn/b", "a点cn斜杠b"),
        ("[[ni3 hao3]](问候)", "问候"),
    ],
)
def test_what_is_no_target_is_still_read(text, words):
    assert said(text).endswith(words)


def test_offsets_pass_over_a_target():
    text = f"甲\n[乙](https://a.cn/{'a1' * 3000})丙\n丁"
    assert [text[t.start : t.end] for t in tokenize(text) if t.kind == tokens.HAN] == [*"甲乙丙丁"]


@pytest.mark.parametrize("opening", ["[a](", '<a href="'])
@pytest.mark.parametrize("prose", ["好", "word "])
def test_prose_after_a_mark_that_is_never_closed_still_flows(opening, prose):
    assert max(len(text) for _, text in gather([opening, prose * 5000])) <= token_stream.LIMIT


def test_a_link_or_a_tag_that_never_ends_is_refused(monkeypatch, voice):
    monkeypatch.setattr(recent_text, "MAX_STREAMED", 5000)
    monkeypatch.setattr(token_stream, "LONGEST_TAG", 5000)
    for opening in ("[a](https://a.cn/", '<a href="'):
        with pytest.raises(TextError, match="is longer than 5,000"):
            list(voice.stream([opening, "a" * 9000]))
