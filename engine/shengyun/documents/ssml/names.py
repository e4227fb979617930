"""say-as "name": the text begins with a surname."""

from shengyun.core.sounds import syllable_code
from shengyun.documents.marked import Item, Reading, Text
from shengyun.documents.shapes import shapes

_SINGLE = {
    entry[0]: entry[1:]
    for entry in (
        "单shan4 解xie4 区ou1 任ren2 缪miao4 曾zeng1 仇qiu2 朴piao2 查zha1 盖ge3 华hua4 乐yue4 "
        "宁ning4 燕yan1 纪ji3 应ying1 曲qu1 翟zhai2 覃qin2 葛ge3 柏bai3 卜bu3 薄bo2 阚kan4 "
        "召shao4 折she2 秘bi4 员yun4 繁po2 哈ha3 沈shen3 尉wei4 隗wei3 莘shen1 殷yin1 蔚yu4 "
        "占zhan1 郇huan2 祭zhai4 过guo1 种chong2 都du1 那na1 能nai4 句gou1 相xiang4"
    ).split()
}
_DOUBLE = {
    **{"单于": ("chan2", "yu2"), "尉迟": ("yu4", "chi2"), "万俟": ("mo4", "qi2")},
    **{"长孙": ("zhang3", "sun1"), "澹台": ("tan2", "tai2"), "令狐": ("ling2", "hu2")},
}


def with_surname(text: str, start: int) -> list[Item]:
    """Empty unless `text`, which is at `start`, is a Chinese name whose surname needs telling."""
    name = text.strip()
    start += text.index(name)
    if not name or shapes(name).strip("H"):
        return []
    lead = int(name[0] in "小老阿" and len(name) == 2)
    surname = name[:2] if name[:2] in _DOUBLE else name[lead]
    if surname not in _DOUBLE and surname not in _SINGLE:
        return []
    first, last = start + lead, start + lead + len(surname)
    sounds = list(map(syllable_code, _DOUBLE.get(surname) or (_SINGLE[surname],)))
    given = Reading(surname, sounds, first, last)
    return [Text(name[:lead], start), given, Text(name[last - start :], last)]
