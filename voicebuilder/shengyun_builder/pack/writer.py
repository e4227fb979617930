"""Describes a pack, and foresees how many bytes it will have."""

import numpy as np

from shengyun.core.formats.voice import layout
from shengyun.core.phonology.phones import PHONES
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import SECTIONS
from shengyun_builder.common.arrays import Array
from shengyun_builder.options import Options
from shengyun_builder.pack.runs import find_runs
from shengyun_builder.pack.tables import PARTS, Blueprint, fixed_sections

TABLE_END = layout.HEADER_BYTES + layout.EXTENT_BYTES * len(SECTIONS)
UNIT_BYTES = SECTIONS["units"] + SECTIONS["order"] + SECTIONS["edges"]
RUN_BYTES = SECTIONS["runs"] + SECTIONS["edges"]


def about_fields(options: Options, english: bool) -> dict[str, str]:
    given = {name: getattr(options, name) for name in ("name", "licence", "credit", "codec")}
    languages = "zh en" if english else "zh"
    return given | {"rate": str(layout.RATE), "languages": languages, "phones": " ".join(PHONES)}


def about_section(options: Options, english: bool) -> bytes:
    fields = about_fields(options, english)
    lines = (f"{name}={' '.join(value.split())}\n" for name, value in fields.items())
    return "".join(lines).encode("utf-8", "replace")


def foreseen_size(blueprint: Blueprint, about: bytes, frame_bytes: float, kept: Array) -> int:
    """The size of the pack of these units, but for the shape of its unit trees."""
    count, runs = int(kept.sum()), find_runs(blueprint.units, kept, blueprint.codec_delay)
    nodes = min(len(blueprint.forest), count) + count // int(
        blueprint.settings[columns.PRESELECTED]
    )
    size = TABLE_END + len(about) + layout.ALIGNMENT * len(SECTIONS)
    size += sum(values.nbytes for values in fixed_sections(blueprint).values())
    size += len(PHONES) * PARTS * SECTIONS["kinds"] + nodes * SECTIONS["unit_trees"]
    size += count * UNIT_BYTES + len(runs.frames) * RUN_BYTES
    return int(
        size + np.diff(blueprint.units["marks"][kept]).sum() + frame_bytes * runs.frames.sum()
    )
