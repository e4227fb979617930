"""Reads the lists in data/text/english/."""

from tools import ROOT

_FOLDER = ROOT / "data/text/english"
Lists = dict[str, dict[str, str]]


def read_lists(name: str) -> Lists:
    """Each list's keys, in order, with their values or ""."""
    lists: Lists = {}
    entries: dict[str, str] = {}
    for line in (_FOLDER / name).read_text("utf-8").splitlines():
        if line.startswith("["):
            entries = lists.setdefault(line.strip("[]"), {})
        elif not line.startswith("#"):
            for item in line.split(",") if "," in line or "=" in line else line.split():
                key, _, value = item.partition("=")
                entries[key.strip()] = value.strip()
    return lists
