"""Numbers with several dots: versions, sections and IP addresses."""

from shengyun.text.normalize import numerals
from shengyun.text.normalize.site import Said, Site, mentions, words

_VERSIONS = words("版 第 固件 升级 更新 v V")


def say_version(written: str) -> str:
    return "点 ".join(
        numerals.digits(part) if len(part) > 2 or part[0] == "0" else numerals.cardinal(part)
        for part in written.split(".")
    )


def read(site: Site) -> Said | None:
    found = site.match(r"\d+(?:\.\d+){2,}")
    if found is None:
        return None
    parts, end = found[0].split("."), found.end()
    is_address = len(parts) == 4 and all(len(part) <= 3 and int(part) < 256 for part in parts)
    if not is_address or mentions(site.label[-4:], _VERSIONS):
        return end, say_version(found[0])
    said = "点 ".join(map(numerals.code, parts))
    if port := site.match(r":(\d{1,5})(?!\d)", end):
        return port.end(), f"{said},冒号 {numerals.code(port[1])}"
    if mask := site.match(r"/(\d\d?)(?!\d)", end):
        return mask.end(), f"{said},斜杠 {numerals.cardinal(mask[1])}"
    return end, said
