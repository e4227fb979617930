"""Currency signs and codes."""

from shengyun.text.normalize.site import Site, is_latin

_NAMES = {
    **{"¥": "元", "$": "美元", "€": "欧元", "£": "英镑", "₩": "韩元", "₽": "卢布", "₹": "卢比"},
    **{"฿": "泰铢", "₫": "越南盾", "¢": "美分", "US$": "美元", "HK$": "港元", "NT$": "新台币"},
    **{"A$": "澳元", "AU$": "澳元", "C$": "加元", "CA$": "加元", "S$": "新加坡元", "JP¥": "日元"},
    **{"CN¥": "元", "RMB¥": "元", "RMB": "元", "rmb": "元", "CNY": "元", "USD": "美元"},
    **{"EUR": "欧元", "GBP": "英镑", "JPY": "日元", "HKD": "港元", "TWD": "新台币", "KRW": "韩元"},
    **{"AUD": "澳元", "CAD": "加元", "SGD": "新加坡元", "CHF": "瑞士法郎", "RUB": "卢布"},
}
_FIRST = frozenset(name[0] for name in _NAMES)
WRITTEN_OUT = ("元", "块", "人民币", "美金", "港币", *_NAMES.values())


def find_currency(site: Site, at: int) -> tuple[int, str] | None:
    if site.text[at : at + 1] in _FIRST:
        for size in (4, 3, 2, 1):
            written = site.text[at : at + size]
            end = at + len(written)
            if written in _NAMES and not is_latin(site.text[end : end + 1]):
                return end, _NAMES[written]
    return None
