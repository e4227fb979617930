"""Telephone and card numbers that can be told by how their digits are grouped."""

from shengyun.text.normalize import measures, numerals
from shengyun.text.normalize.passage import pattern
from shengyun.text.normalize.site import Said, Site

_GROUPED = (
    r"(?:(?:00)?86[- ])?(?:"
    r"1[3-9]\d[- ](?:\d{4}[- ]?\d{4})"  # mobile
    r"|1[3-9]\d{9}"
    r"|0\d{2,3}[- ](?:\d{3,4}[- ]?\d{4}|[19]\d{2,4})(?:-\d{1,4})?"  # with an area code
    r"|[48]00\d?[- ]\d{3,4}[- ]?\d{3,4}"  # service lines
    r"|\d{4}(?:[- ]\d{4}){3}(?:[- ]\d{1,4})?"  # bank cards
    r"|\d{3,6}(?: ?\*{2,12})+ ?\d{2,4}"  # partly hidden
    r")(?!\d)"
)


def say_grouped(written: str) -> str:
    groups = pattern(r"\d+|\*[* ]*|\+").findall(written)
    names = {"*": "星号", "+": "加"}
    said = ",".join(names.get(group[0]) or numerals.code(group) for group in groups)
    return said.replace("加,", "加")


def read(site: Site) -> Said | None:
    if site.text[site.at] == "+":
        found = site.match(r"\+\d{1,3}(?:[- ]?\(\d{1,4}\))?(?:[- ]?\d){7,12}(?!\d|\.\d)")
        return found and _unless_counted(site, found.end(), found[0])
    if sum(char.isdigit() for char in site.after(site.at)[:16]) < 5:
        return None
    found = site.match(_GROUPED)
    return (found.end(), say_grouped(found[0])) if found else None


def _unless_counted(site: Site, end: int, written: str) -> Said | None:
    return None if measures.has_unit(site, end) else (end, say_grouped(written))
