"""From a pack and a size, and perhaps a device's prompts, to a smaller pack."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from shengyun.core.phonology.phrase import COMMA
from shengyun.runtime.analysis.phrases import Phrase, read
from shengyun.runtime.analysis.units import describe
from shengyun.runtime.packs.pack import Pack
from shengyun.runtime.packs.sections import find_sections, join_sections
from shengyun_builder.bridge.columns import WIDTH
from shengyun_builder.common.arrays import Array
from shengyun_builder.prune.usage_text import usage_phrases
from shengyun_builder.shrink.inventory import take_inventory
from shengyun_builder.shrink.prompts import VARIANTS, has_number, with_other_numbers
from shengyun_builder.shrink.selection import Chooser, Usage
from shengyun_builder.shrink.tables import (
    Sections,
    duration_tree,
    mandarin_templates,
    scarce_settings,
)

# In a smaller pack, Mandarin stand-ins are clearer than the few English units that would fit.
MIN_FOR_ENGLISH = 2_500_000
# A stream holds its voice's longest run, so in a small pack none has more samples than this.
LONGEST_RUN = 7520
DURATIONS_SHARE, MIN_SHARED = 0.03, 300_000  # of the pack, and of at least so many bytes
COVERAGE, COVERAGE_WITH_PROMPTS = 0.5, 0.15
# Beside all of a prompt's variants: one with no number, which is said just so, and one as given.
FIXED_WEIGHT, GIVEN_WEIGHT = 4, 0.25
# Beside a variant of a prompt, a phrase of everyday text counts for so much.
EVERYDAY_WEIGHT, EVERYDAY_STEP = 0.01, 3


def contexts(phrases: Iterable[Phrase], pack: Pack) -> list[Array]:
    found, continues = [], False
    for phrase in (phrase for phrase in phrases if phrase.syllables):
        rows: Any = describe(phrase, continues, pack)
        found.append(np.frombuffer(rows, np.uint8).reshape(-1, WIDTH))
        continues = phrase.ending <= COMMA
    return found


def read_lines(lines: Iterable[str]) -> list[Phrase]:
    return list(read("\n\n".join(lines)))


def _usage(pack: Pack, prompts: list[str]) -> Usage:
    if not prompts:
        return [(1, contexts(usage_phrases(pack.english), pack))]
    fixed, share = [line for line in prompts if not has_number(line)], VARIANTS / len(prompts)
    return [
        (1 + FIXED_WEIGHT * share, contexts(read_lines(fixed), pack)),
        (1 + GIVEN_WEIGHT * share, contexts(read_lines(prompts), pack)),
        (1, contexts(read_lines(with_other_numbers(prompts)), pack)),
        (EVERYDAY_WEIGHT, contexts(usage_phrases(pack.english)[::EVERYDAY_STEP], pack)),
    ]


def shrink(pack: Pack, limit: int, prompts: list[str], tell: Callable[[int], None]) -> bytes:
    """`tell` is given the size after each round."""
    if pack.about["codec"] == "ogg":
        from shengyun_builder.shrink.recoding import with_opus_packets  # needs the builder's extra

        pack = with_opus_packets(pack)
    if len(pack.memory) <= limit:
        return bytes(pack.memory)
    needs_english = any(s.english for phrase in read_lines(prompts) for s in phrase.syllables)
    changed: Sections = {}
    if pack.english and not (needs_english or limit >= MIN_FOR_ENGLISH):
        about = "".join(f"{k}={v}\n" for k, v in (pack.about | {"languages": "zh"}).items())
        changed = {"about": about.encode(), **mandarin_templates(pack)}
    if not prompts:
        changed |= scarce_settings(pack, limit / len(pack.memory))
    speaking = Pack(memoryview(join_sections({**find_sections(pack.memory), **changed})))
    usage = _usage(speaking, prompts)
    rows = np.vstack([rows for weight, phrases in usage if weight >= 1 for rows in phrases])
    changed |= duration_tree(pack, rows, DURATIONS_SHARE * max(limit, MIN_SHARED))
    longest = math.inf if prompts or limit >= MIN_FOR_ENGLISH else LONGEST_RUN
    chooser = Chooser(take_inventory(pack), changed, speaking.english, longest)
    return chooser.choose(usage, limit, COVERAGE_WITH_PROMPTS if prompts else COVERAGE, tell)
