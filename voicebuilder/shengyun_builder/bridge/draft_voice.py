"""Lets the core's kernels use a voice's tables before there is a pack to hold them."""

import ctypes
from collections.abc import Mapping
from typing import Any

import numpy as np

from shengyun.core.formats.voice.layout import RATE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import PHONE_TRAITS
from shengyun.native.calling import span_of
from shengyun_builder.common.arrays import Array, records


def draft_voice(sections: Mapping[str, Array], parts: int) -> Voice:
    """Nothing is checked, and the sections that are not given are empty."""
    voice: Any = Voice(rate=RATE, parts=parts)
    kinds, voice.kept = dict(voice._fields_), []
    for name, values in {"traits": np.frombuffer(PHONE_TRAITS, np.uint8), **sections}.items():
        items: Any = records(values, getattr(kinds.get(name), "item", ctypes.c_float))
        voice.kept.append(items)
        if name == "settings":
            voice.tuning = ctypes.addressof(items)
        else:
            setattr(voice, name, span_of(items))
    drafted: Voice = voice
    return drafted
