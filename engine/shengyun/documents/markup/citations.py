"""Silences the marks with which articles and chat models cite their sources."""

from collections.abc import Iterator

from shengyun.documents.passage import Edit, Passage, pattern, words

_NAMED = (
    # The dagger of 【4:0†source】 has become a space by now.
    r":?contentReference\[[^]]*\](?:\{index=\d+\})?|\[cite_(?:start|end)\]|\[\^[\w-]+\^?\]:?"
    r"|[\[【](?i:citation|cite|oaicite|ref|reference|source|doc|web|webpage|note|注|註|来源|引用|参考)"
    r"[:：_ ]{0,2}\d[-\d,， ]*[]】]|【\d+(?::\d+[ †][^】]*|[ †][!-~][^】]*)】"
    r"|\ue200[^\ue201]*\ue201"
    r"|\[(?:citation needed|edit|来源请求|來源請求|需要引用|需要解释|原创研究\??|编辑|編輯)\]"
)
_NUMBERS = r"[1-9]\d{0,2}(?: ?[-–—~,，、;] ?\d{1,3})*"
_NUMBERED = rf"(?:\^?(?:\[\[{_NUMBERS}\]\]|[\[【〔]\^?{_NUMBERS}[]】〕])\^?)+"
# After these, numbers in brackets are what the sentence is about.
_TAKES_NUMBER = words("等于 为 是 按 选 选择 选项 回复 输入 点击 第 文献 见 如 图 表 式 = ` [")
_TAKES_NUMBERS = _TAKES_NUMBER + words(
    "区间 范围 定义域 值域 数组 列表 向量 矩阵 集合 序列 坐标 输出 返回 得到 属于 变成 在 ∈ ∪ ∩ + ×"
)
_YET_CITED = words(
    "的选择 的选项 认为 行为 作为 存在 现在 所在 意见 常见 罕见 少见 可见 发表 代表 方式 模式 形式"
)
_ABOUT_NUMBERS = words("= 键 号 区间 之间 范围 上的 内的 上单调")
_ARRAYS = r"(?<![A-Za-z])(?:[A-Za-z]|arr|array|list|lst|nums|data|argv|args|dp|items|\w+_\w+)$"


def drop_citations(passage: Passage) -> None:
    if not frozenset("[【〔\ue200").isdisjoint(passage.text):
        passage.replace(_NAMED)
        passage.rewrite(_numbered(passage.text))


def _numbered(text: str) -> Iterator[Edit]:
    kept_until = -2
    for found in pattern(_NUMBERED).finditer(text):
        start, end = found.span()
        before, after = text[max(start - 12, 0) : start], text[end : end + 4].lstrip()
        lead = before.rstrip(" :：")
        takers = _TAKES_NUMBERS if "," in found[0] else _TAKES_NUMBER
        numbers_item = not lead and found[0][0] != "[" and after[:1].isalnum()
        if (
            numbers_item
            or start - kept_until <= 1  # 区间[1,2]和[3,4]
            or (lead.endswith(takers) and not lead.endswith(_YET_CITED))
            or after.startswith(_ABOUT_NUMBERS)
            or pattern(_ARRAYS).search(before)
        ):
            kept_until = end
        else:
            yield start, end, " " * (before[-1:] + after[:1]).isdigit()
