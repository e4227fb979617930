"""Joins sections into a pack's bytes, and foresees how many there will be."""

import zlib

import numpy as np

from shengyun.voice import layout
from shengyun.voice.pack import TABLE_END
from shengyun_builder.arrays import Array
from shengyun_builder.options import Options
from shengyun_builder.pack.runs import find_runs
from shengyun_builder.pack.tables import Blueprint


def about_section(options: Options) -> bytes:
    fields = {name: getattr(options, name) for name in ("name", "licence", "credit", "codec")}
    lines = (f"{name}={' '.join(value.split())}\n" for name, value in fields.items())
    return "".join(lines).encode("utf-8", "replace")


def join_sections(sections: dict[str, bytes]) -> bytes:
    table, body = b"", bytearray()
    for name in layout.SECTIONS:
        body += bytes(-(TABLE_END + len(body)) % layout.ALIGNMENT)
        table += layout.SECTION.pack(TABLE_END + len(body), len(sections[name]))
        body += sections[name]
    checksum = zlib.crc32(body, zlib.crc32(table))
    header = layout.HEADER.pack(layout.MAGIC, layout.VERSION, TABLE_END + len(body), checksum)
    return header + table + body


def foreseen_size(blueprint: Blueprint, about: bytes, frame_bytes: float, kept: Array) -> int:
    """The size of the pack of these units, but for the shape of its unit trees."""
    fixed = (blueprint.settings, blueprint.templates, *blueprint.durations)
    size = TABLE_END + len(about) + layout.ALIGNMENT * len(layout.SECTIONS)
    size += sum(values.nbytes for values in fixed) + layout.SECTIONS["phones"]
    count = int(kept.sum())
    nodes = len(blueprint.forest) + 3 * count // max(int(blueprint.settings[layout.PRESELECTED]), 1)
    size += (
        count * (layout.UNIT_WIDTH + layout.SECTIONS["places"])
        + nodes * layout.SECTIONS["unit_trees"]
    )
    size += np.diff(blueprint.units["marks"][kept]).sum()
    return int(size + frame_bytes * find_runs(blueprint.units, kept).frames.sum())
