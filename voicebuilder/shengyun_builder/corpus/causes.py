"""Says a cause once, however many files share it."""

import re
from collections.abc import Iterable, Sequence

from shengyun_builder.corpus.recording import Skipped

MAX_NAMED = 3
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|[!-~]*\d[!-~]*""")


def some_of(names: Sequence[str]) -> str:
    more = len(names) - MAX_NAMED
    return ", ".join(names[:MAX_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def summarise(notices: Iterable[Skipped]) -> list[str]:
    """A line for each kind of cause. Causes that differ only in names and numbers are one kind."""
    kinds: dict[str, list[Skipped]] = {}
    for notice in notices:
        kinds.setdefault(_PARTICULARS.sub("", notice.cause), []).append(notice)
    lines = []
    for alike in kinds.values():
        names, causes = zip(*alike, strict=True)
        lines.append(f"{some_of(names)}: {causes[0]}{', and the like' * (len(set(causes)) > 1)}")
    return lines
