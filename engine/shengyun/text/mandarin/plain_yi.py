"""Where 一 keeps its first tone: in numbers, ordinals, labels and names, and ending a word."""

from shengyun.text.mandarin.lexicon import Word
from shengyun.text.mandarin.surnames import FAMILY_NAMES, GIVEN_NAMES

_DIGITS = tuple("零〇一二三四五六七八九")
_POWERS = tuple("百千万亿")
_ORDINAL_BEFORE = ("星期", "礼拜", "分之")
_ORDINAL_AFTER = tuple(
    (
        "月 号 楼 年级 等奖 等功 等座 等舱 等品 季度 单元 级 审 环路 线城市 线员工 把手 氧化 "
        "路公交 路车 是 加 减 乘 除以 等于 档 挡 类疫苗 类医疗 品官 中学 附院 附小 中队 大队 "
        "分队 分厂 分部 车间 食堂 汽 本线 模考试 诊室 病区 站台 孩政策 孩家庭"
    ).split()
)
# A numeral after these ends a word, so the 一 of 周五一起 and 唯一一次 starts afresh.
_ENDS_A_WORD = tuple("周期拜初第月十唯统万之")
_HEADS_OF_YI = "统唯万之单专初周逐归合如划不无其"
_UNEVEN = tuple(
    pair + "不" for pair in "深浅 大小 长短 高低 说法 形状 颜色 标准 看法 程度 快慢 厚薄".split()
)
_STUDENTS = ("新生", "学生", "的", "时", "那年", "上学期", "下学期")
# After these, a word-final 一 still counts what follows: 这一天, 同一个.
_COUNTING_AFTER = tuple("这那哪每某另同上下前后又再")
# Things that are numbered: 方案一, 图一.
_NUMBERED = tuple(
    (
        "方案 方法 方式 步骤 场景 房间 通道 模式 选项 问题 案例 示例 例 图 表 附件 附录 附表 "
        "实验 任务 阶段 级别 等级 类型 类别 版本 线路 路线 窗口 设备 开关 插座 按钮 按键 端口 "
        "接口 频道 声道 轨道 科目 单元 章节 卷 练习 习题 题 规则 原则 条件 情况 情形 原因 理由 "
        "要点 重点 误区 技巧 建议 提示 目标 套餐 计划 策略 思路 观点 材料 样本 样品 组 区域 分区 "
        "楼层 车位 工位 座位 仓库 车间 教室 卧室 会议室 闹钟 定时器 传感器 摄像头 屏幕 显示器 "
        "用户 玩家 选手 角色 嘉宾 被告 原告 证据 定理 公式 命题 假设 结论 活动 环节 关卡 配置 "
        "预设 档位 挡位 风速 音量 亮度 灯 卡 卡槽 序号 编号 数字 号码 项目 专题 模块 参数 变量 "
        "地址 账户 联系人 文件 文档 页面 菜单 特点 优点 缺点 症状 做法 解法 答案 亮点 看点 疑问 "
        "谣言 真相 妙招 秘诀 病例 方向 站点 机位 镜头 片段 讲"
    ).split()
)
_PRESSED = tuple("按 请按 回复 输入 选 选择 拨 按下 键入 填 等于 大于 小于 加 减 乘以 除以".split())
# What 一 can count or begin. Before anything else it stands alone.
_COUNTED = (
    "个位名只条张把件本辆台部双对副套份块片点些下次遍回趟场顿声句段篇首封页行排列群批堆串束朵棵根支"
    "枝颗粒滴杯碗瓶盒包袋箱桶盘锅勺口头匹座栋间层扇面道门家所种类样项笔节堂期届轮局步脚手眼天年周"
    "夜晚分秒刻小会阵生世辈代岁米厘毫公千克斤两吨升度元角毛倍半成百万亿旦直定起共般切边再律致向同"
    "旁身心路时早大整组户人枚幅架艘卷则例发股丝线番言字处方体概贯连并齐味目举无如经"
)
_AFTER_LABEL = (*"的和与及跟或比中里已没未不更最也都还就是为在有被将正至到", "所示")


def _is_in_number(text: str, at: int, word: Word) -> bool:
    before, after = text[at - 1 : at], text[at + 1 : at + 2]
    if after in _POWERS:
        return before in ("十", "第")
    if before in ("十", "零", "〇", "第") or after in _DIGITS or after == "十":
        return True
    if before in _DIGITS and not text.endswith(_ENDS_A_WORD, 0, at - 1):
        return True
    if before in _POWERS and at > word.start:
        return True
    if after in ("点", "比", "对") and text.startswith(_DIGITS, at + 2):
        # Not 一点一点, 一点一滴 or 比一比.
        following = text[at + 3 : at + 4]
        is_pair = text[at + 2] == "一" and following in ("滴", "撇", "横", "画", "划")
        return after not in (before, following) and not is_pair
    return False


def _ends_a_word(text: str, at: int, word: Word) -> bool:
    """统一, and 统一战线, where it ends the first part."""
    if text.endswith(_UNEVEN, 0, at) or (
        text[at - 1 : at] == "无" and text[at + 1] not in _COUNTED
    ):
        return True
    if at == word.start or text[at - 1] in _COUNTING_AFTER:
        return False
    ends_part = word.splits >> (at - word.start) & 1 and text[at - 1] in _HEADS_OF_YI
    return at == word.end - 1 or bool(ends_part) or text.endswith(_ORDINAL_BEFORE, 0, at)


def _is_ordinal(text: str, at: int) -> bool:
    before, after = text[at - 1 : at], text[at + 1 : at + 2]
    if before in ("大", "高", "初", "研") and text.startswith(_STUDENTS, at + 1):
        return True
    if after == "级" and "一级" in (text[at - 2 : at], text[at + 2 : at + 4]):
        return False
    if after == "日":
        return before == "月" or (
            text.startswith(tuple("至到起"), at + 2) and text[at + 3 : at + 4] != "夜"
        )
    if after == "线":
        return (
            not text.startswith(("希望", "生机", "光", "天", "之", "曙光", "阳光", "转机"), at + 2)
            and before != "悬"
        )
    if after in ("档", "挡"):
        return not (
            text.endswith(tuple("高低大小升降加减了"), 0, at)
            or "节目" in text[at:]
            or before in _COUNTING_AFTER
        )
    if after in ("层", "班", "期", "组", "队", "区", "栋", "排"):
        return _names_a_place(text, at)
    return text.startswith(_ORDINAL_AFTER, at + 1) and before not in _COUNTING_AFTER


def _names_a_place(text: str, at: int) -> bool:
    """在一层 and 三年级一班 are ordinals; 一层灰 and 下一班 are counts."""
    if text.endswith(("负", "地下", "级", "在", "到", "楼", "去"), 0, at):
        return not text.startswith(tuple("楼车薄厚"), at + 2)
    return at == 0 and text[at + 2 : at + 3] in ("", *"的是有到大")


def _is_label(text: str, at: int, word: Word) -> bool:
    """方案一更好, but not 方案一出来就被否决, nor 房间一片漆黑."""
    if text.startswith(_AFTER_LABEL, at + 1) and word.end == at + 1:
        follows_name = at > 0 and (
            text[at + 1] in "的和与及跟或已也还是" or text.endswith(_NUMBERED, 0, at)
        )
        return follows_name and "就" not in text[at + 2 :] and text[at + 1] != text[at - 1]
    if text[at + 1] in _COUNTED and word.end > at + 1:
        return False
    if text[at + 1] in (text[at - 1], *_COUNTED):
        return False
    is_numbered = text.endswith(_NUMBERED, 0, at) and not _soon_after(text, at)
    return is_numbered or (text.endswith(_PRESSED, 0, at) and "就" not in text[at:])


def _soon_after(text: str, at: int) -> bool:
    """一 as "as soon as": 一到家就睡. With no 就, a verb that ends its clause says the same."""
    rest = text[at + 2 :]
    return "就" in rest or "便" in rest.replace("便宜", "").replace("方便", "") or len(rest) < 2


def _is_given(text: str, at: int, words: list[Word]) -> bool:
    return text[at] in GIVEN_NAMES or any(w.start == at and w.tag in "xN" for w in words)


def _is_in_name(text: str, at: int, word: Word, words: list[Word]) -> bool:
    """王一楠."""
    if not at or text[at - 1] not in FAMILY_NAMES:
        return False
    named = word.tag == "N" and word.start == at - 1
    return named or (
        word.end == at + 1 and text[at + 1] not in _COUNTED and _is_given(text, at + 1, words)
    )


def keeps_first_tone(text: str, at: int, word: Word, words: list[Word]) -> bool:
    """For a 一 that does not end its clause."""
    return (
        _is_in_number(text, at, word)
        or _ends_a_word(text, at, word)
        or _is_ordinal(text, at)
        or _is_label(text, at, word)
        or _is_in_name(text, at, word, words)
    )
