"""Numbers that have become names, and the words that show it."""

from shengyun.text.normalize import measures
from shengyun.text.normalize.characters import is_han
from shengyun.text.normalize.site import Site, mentions, words


def _cues(listed: dict[str, str]) -> dict[str, tuple[str, ...]]:
    table: dict[str, tuple[str, ...]] = {}
    for numbers, cues in listed.items():
        table |= {number: table.get(number, ()) + words(cues) for number in numbers.split()}
    return table


# Anywhere near the number.
_AROUND = _cues(
    {
        "985 211": "高校 大学 院校 毕业 名校 硕士 学校 本科 学历 考上 工程",
        "996 955 965": "工作 加班 制 上班 公司 作息",
        "618": "大促 购物 活动 期间 电商 预售 年中 京东 淘宝 下单 买 打折 双11 双十一 划算 优惠",
        "315": "晚会 曝光 消费者 打假",
        "520 521 1314": "表白 快乐 礼物 这天 当天 那天 送 领证 情人 女朋友 男朋友 爱",
        "360": "浏览器 安全 公司 杀毒 卫士 搜索",
        "911 718": "事件 保时捷 恐怖 辆 开 跑车",
        "163 126 139": "邮箱",
        "304 316 201": "不锈钢 材质",
        "925 999 990 750 950 9999": "银 足金 黄金 纯金 铂金 感冒灵 镯 项链 戒指 耳 首饰 纯度",
        "737 747 757 767 777 787 320 330 350 380": "波音 空客 客机 机型 飞机 航班 坐的",
        "110 119 120 122 114 911 112": (
            "电话 报警 警察 民警 火警 火灾 着火 起火 失火 消防 急救 救护 求助 求救 晕倒 受伤 事故 "
            "紧急 危险 联系 呼叫 接警 出警 查号 医院 拨"
        ),
        "400 401 403 404 405 408 429 500 502 503 504 301 302 304": (
            "服务器 接口 网页 页面 网站 状态码 报错 网关 重定向 请求 浏览器 HTTP http API nginx "
            "Nginx"
        ),
        "1050 1060 1070 1080 1650 1660 2060 2070 2080 3050 3060 3070 3080 3090 4060 4070 4080 "
        "4090 5060 5070 5080 5090": "显卡 显存 英伟达",
    }
)
# Straight after it.
_BEFORE = _cues(
    {
        "502 101 401": "胶 粘",
        "711": "便利 买",
        "798": "艺术",
        "1688": "网 平台 上",
        "110 119 120 122": "车 指挥 已 赶到 到达 来了 中心 和1 或1 、1",
    }
)
_ALONE = words("985 211 996 666 233 2333 404 520 886 1314 5201314 711 737 747 787")
_CALLED = words("110 119 120 122 114 911 999 112")
_CALLING = words("打 拨 叫 呼 报 打了 叫了 报了 呼了 喊了 找了 打个 叫个 通知 找 给 喊 等 问 查")
_STATUS = words("返回 返回了 报 报了 出现 出现了 提示 显示 一直 又 遇到 抛出 总 老 全 还 都")
_SERVICES = words(
    "10086 10010 12306 12315 12345 12580 12123 12333 12366 12320 96110 12355 12110 12377 12378 "
    "12348 12328 12369 12395 12119 12122 12121 11185 11183 95598"
)
_MARKETS = words(
    "股 涨 跌 市值 基金 证券 代码 持仓 买入 卖出 收盘 开盘 ETF 买了 卖了 持有 加仓 减仓 定投 看好 "
    "关注 走高 走低 停牌 走势"
)
_READINGS = words("血压 高压 心率 体重 身高 限速 时速 速度 考了 智商 块 钱 价")


def is_name(site: Site, figures: str, end: int) -> bool:
    after, label = site.after(end), site.label.removesuffix("一下")
    if after.startswith(_BEFORE.get(figures, ())) and not after.startswith(("车次", "车位")):
        return True
    if measures.has_unit(site, end) and not after.startswith(("银", "金", "台上", "包", "打")):
        return False
    if mentions(label[-4:], _READINGS):
        return False
    if figures in _CALLED and label.endswith(_CALLING):
        return label[-1] != "给" or mentions(
            after[:5], ("打", "电话", "报", "说", "讲", "反映", "发")
        )
    if figures in _CALLED[:3] and not measures.is_amount(site):
        acts = (
            is_han(after[:1])
            and after[0] not in "左以之多的就才是和到降涨升跌减加乘除等比也都不一了买卖入出包"
        )
        if acts or label.endswith(("被", "打的", "报的", "叫的", "上了")):
            return True
    if figures[0] in "45" and len(figures) == 3 and figures[1] in "02" and label.endswith(_STATUS):
        return not figures.endswith("00") or mentions(site.before, _AROUND["500"])
    amount = measures.is_amount(site)
    if mentions(site.before + after, _AROUND.get(figures, ())):
        return not (amount and (figures.endswith("00") or label[-1:] not in tuple("了到过于")))
    amount = amount and not label.endswith(("不了", "没有", "习惯了"))
    return figures in _ALONE + _SERVICES and not amount and after[:1] not in tuple("+-×÷=*/")


def is_security(site: Site, figures: str, after: str) -> bool:
    """The code of a share or a fund."""
    if len(figures) not in (4, 5, 6) or (
        measures.is_amount(site) and not site.label.endswith(("了", "持有"))
    ):
        return False
    if after[:1] == "." and after[1:3].upper() in ("SH", "SZ", "SS", "HK", "BJ", "TW"):
        return True
    bracketed = site.before[-1:] in tuple("(（") and after[:1] in tuple(")）,，")
    if len(figures) < 6:
        return bracketed and not "1800" < figures < "2100" and mentions(after, _MARKETS)
    listed = figures.startswith(("60", "30", "68", "51", "15", "16", "11"))
    in_market = not figures.endswith("000") and mentions(site.before + after, _MARKETS)
    return (bracketed and (listed or not figures.endswith("00"))) or (listed and in_market)
