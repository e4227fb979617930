"""Latin words, and names that mix letters with digits: plates, flights, trains, models."""

from shengyun.text.normalize import numerals
from shengyun.text.normalize.characters import shapes
from shengyun.text.normalize.money import find_currency
from shengyun.text.normalize.passage import pattern
from shengyun.text.normalize.site import Said, Site, is_digit, words

_PROVINCES = tuple("京津沪渝冀豫云辽黑湘皖鲁新苏浙赣鄂桂甘晋蒙陕吉闽贵粤青藏川宁琼")
_ROMAN = {"II": 2, "III": 3, "IV": 4, "VI": 6, "VII": 7, "VIII": 8, "IX": 9, "XI": 11, "XII": 12}
_ROMAN_NOUNS = words("级 型 期 类 度 代 世 区 号 卷 章")
# Words after which a number is an amount of its own, and not part of a name.
_MEASURED = words("AQI PM GDP BMI pH PH CPI CPU UV SPF IQ Top TOP top")
_ENGLISH_DIGIT = words(
    "B2B B2C B2G C2B C2C C2M D2C E2E F2F M2M O2O P2P V2G V2V V2X Y2K LOG4J B2E C2B C2G G2B G2C G2G "
    "F2C M2C S2B P2C V2L V2I V2H H2H T2I T2V I2V"
)
_USING = words(
    "用 在 装 装了 打开 启动 下载 卸载 重启 关闭 配置 更新 升级 的 和 与 或 是 把 了 比 从 到 微软"
)
_STUDIO = words("Code code CODE Studio 里 中的 中打 中新 的 插件 编译 调试 项目 工程 版本 安装")
_COMPASS = {"N": "北纬", "S": "南纬", "E": "东经", "W": "西经"}


def say_serial(written: str) -> str:
    """Letter by letter and digit by digit."""
    parts = pattern(r"\d+|[A-Za-z]").findall(written)
    return " ".join(numerals.code(part) if part.isdigit() else part for part in parts)


def word_end(site: Site) -> int:
    end = site.at + 1
    while shapes(site.text[end : end + 1]) == "L":
        end += 1
    return end


def name_with_digit(site: Site) -> Said | None:
    """Names whose digit is English in any sentence: B2B, word2vec, log4j."""
    if chain := site.match(r"[BCSFM](?:2[BCb]){2}\b"):
        return chain.end(), chain[0].replace("2", " to ")
    found = site.match(r"([A-Za-z]+)([24])([A-Za-z]+)(?![A-Za-z\d])")
    if found and (
        found[0].upper() in _ENGLISH_DIGIT
        or (
            found[2] == "2"
            and all(len(part) > 2 and part[1:].islower() for part in found.group(1, 3))
        )
    ):
        digit = "four" if found[2] == "4" else "two" if found[1] in "Yy" or found[1][1:] else "to"
        return found.end(), f"{found[1]} {digit} {found[3]}"
    return None


def read(site: Site) -> Said | None:
    text, at, end = site.text, site.at, word_end(site)
    word, after = text[at:end], site.after(end)
    if after[:1] in ("'", "’") and (said := with_apostrophe(site, word, end)):
        return said
    if word == "PT" and site.match(r"\d+[HMS]", end):
        from shengyun.text.normalize import durations

        if said := durations.read(Site(text, end)):
            return said
    if find_currency(site, at):
        from shengyun.text.normalize import quantities

        if said := quantities.read(site):
            return said
    if site.before.endswith(_PROVINCES) and word.isupper():
        plate = site.match(r"[A-Z](?:\W|·)?(?=[A-Z]{0,4}\d)[A-Z\d]{4,6}(?![A-Za-z\d])")
        if plate:
            return plate.end(), f"{word[0]},{say_serial(plate[0][1:])}"
    if said := _abbreviation(site, word, end):
        return said
    if after[:1] in ("2", "4") and (said := name_with_digit(site)):
        return said
    if is_digit(after[:1]) or (after[:1] in (" ", "-") and is_digit(after[1:2])):
        return _with_number(site, word, end)
    return end, word


def with_apostrophe(site: Site, word: str, end: int) -> Said | None:
    """It's, o'clock and Xi'an are single words; elsewhere the mark is a quote."""
    from shengyun.text.english.latin import is_one_word

    found = site.match(r"(?:['’][A-Za-z]{1,20}\b){1,2}", end)
    whole = word + found[0].replace("’", "'") if found else ""
    return (found.end(), whole) if found and is_one_word(whole) else None


def _abbreviation(site: Site, word: str, end: int) -> Said | None:
    before, after = site.before.rstrip(), site.after(end)
    if word in ("No", "NO", "no") and (rank := site.match(r"\. ?(\d+)", end)):
        figures = rank[1]
        short = len(figures) <= 2 and figures[0] != "0"
        return rank.end(), "第" + numerals.cardinal(figures) if short else "编号 " + numerals.code(
            figures
        )
    if word in ("x", "X") and is_digit(after.lstrip()[:1]):
        sized = is_digit(before.rstrip("cm")[-1:])
        if sized or (
            word == "x" and shapes(before[-1:]) == "H" and site.match(r"x\d\d?\b(?<!86|64)")
        ):
            return end, "乘"
    if word in _ROMAN and (
        after.startswith(_ROMAN_NOUNS) or (word[:2] in ("II", "VI") and word != "VI")
    ):
        return end, numerals.cardinal(_ROMAN[word])
    if word in ("I", "V") and after.startswith(("级", "期", "类")):
        return end, "壹" if word == "I" else "五"
    if word in _COMPASS and before.endswith(("°", "′", "″")):
        return end, "" if _COMPASS[word] in site.clause_before() else _COMPASS[word]
    if word.lower() == "vs" and _sets_against(site, end):
        return end + after.startswith("."), "对"
    if after[:1] == "." and (dotted := site.match(r"(?:[A-Za-z]\.){2,}|(?:Mrs?|Ms|Dr|etc)\.")):
        return dotted.end(), dotted[0].replace(".", " ")
    return None


def _sets_against(site: Site, end: int) -> bool:
    """Whether VS has an opponent on each side, and is not Visual Studio."""
    before, after = site.clause_before().strip(), site.clause_after(end).lstrip(". ")
    if before.endswith(_USING) or after.startswith(_STUDIO):
        return False
    if not (before and after):
        return site.text[site.at] == "v"
    from shengyun.text.normalize.neighbours import first_word, last_word

    left, right = last_word(before).tag, first_word(after).tag
    if (
        site.text[site.at] == "V"
        and left != right
        and (left in "pucda" or right in "duf" or left + right in ("rv", "tv"))
    ):
        return False
    return is_digit(before[-1]) or not site.match(r" ?20[0-3]\d(?!\d|年)", end)


def _dashed_serial(site: Site, word: str, gap: str, figures: str, end: int) -> Said | None:
    """HT-2024-0035 and SN2024-001, whose dash is no range as that of A101-105 is."""
    last = site.match(r"-(\d{3,12})(?![\d%]|[-.:]\d)", end)
    if last is None or gap == " " or not word.isupper():
        return None
    is_variant = last[1].endswith("00") and not figures.endswith(("0", "1"))  # B737-800
    if gap or last[1][0] == "0" or is_variant:
        return last.end(), f"{word} {numerals.code(figures)},{numerals.code(last[1])}"
    return None


def _with_number(site: Site, word: str, end: int) -> Said:
    from shengyun.text.normalize import measures

    found = site.match(r"([- ]?)(\d+)((?:\.\d+)*)", end)
    if found is None:
        return end, word
    gap, figures, dotted = found.groups()
    stop = found.end()
    if gap == "-":
        from shengyun.text.normalize.arithmetic import in_arithmetic

        if in_arithmetic(site, end) or word in ("UTC", "GMT"):
            return end, word
    if not dotted and (serial := _dashed_serial(site, word, gap, figures, stop)):
        return serial
    if site.match(r"[:,]\d|%|[-/]\d\d?[-/]\d", stop) or (word in _MEASURED and not dotted):
        return end, word
    if gap == " " and not (dotted or _continues_name(site, word, figures, stop)):
        return end, word
    if dotted.count(".") > 1:
        if gap == " ":
            return end, word
        from shengyun.text.normalize.versions import say_version

        return stop, f"{word} {say_version(figures + dotted)}"
    if dotted:
        if measures.has_unit(site, stop) and word != "PM" and len(word) > 1:
            return end, word
        return stop, f"{word} {numerals.decimal(figures, dotted[1:])}"
    whole = site.match("[A-Za-z0-9]+")
    if (
        whole
        and len(whole[0]) >= 6
        and len(word) <= 3
        and len(pattern(r"\d+").findall(whole[0])) > 1
    ):
        return whole.end(), say_serial(whole[0])
    is_service = site.after(stop).startswith(("次", "航班", "列车", "号"))
    if len(figures) == 3 and figures.endswith("00") and figures[0] != "0" and not is_service:
        return stop, f"{word} {numerals.cardinal(figures)}"
    if len(figures) == 4 and "1990" <= figures <= "2060" and (len(word) > 2 or word == "VS"):
        return stop, f"{word} {numerals.digits(figures)}"
    said = f"{word} {numerals.label(figures)}"
    if len(word) == 1 and (rest := site.match(r"[A-Z]+\d*\b", stop)):
        return rest.end(), f"{said} {say_serial(rest[0])}"  # H2O, A4L: these letters are no unit
    return stop, said


def _continues_name(site: Site, word: str, figures: str, end: int) -> bool:
    """RTX 4090 and MU 5101, but not CPU 200元."""
    from shengyun.text.normalize import measures

    counted = measures.has_unit(site, end) and not site.after(end).startswith("次")
    return word.isupper() and len(figures) >= 3 and not counted and not site.match(r"[- ]\d", end)
