"""What a pack holds and what it lacks, read from the pack itself."""

import shlex
from pathlib import Path

import numpy as np

from shengyun.cli.running import printable
from shengyun.core.formats.voice import layout
from shengyun.core.phonology.phones import (
    FIRST_ENGLISH,
    FIRST_FINAL,
    PHONE_ID,
    PHONES,
    parse,
    syllables,
)
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.bridge import columns
from shengyun_builder.common.arrays import Array


def unit_table(pack: Pack) -> Array:
    return np.frombuffer(pack.section("units"), np.uint8).reshape(-1, columns.UNIT_WIDTH)


def section_sizes(pack: Pack) -> dict[str, int]:
    return {name: len(pack.section(name)) for name in layout.SECTIONS[1:]}


def _vowels(pack: Pack) -> Array:
    """Phone, initial and tone of each final, from the unit that holds its start."""
    units = unit_table(pack)
    ours = np.array([PHONE_ID.get(name, 0) for name in pack.about["phones"].split()])
    phone, previous = ours[units[:, [columns.UNIT_PHONE, columns.UNIT_PREVIOUS]]].T
    starts = (
        (phone >= FIRST_FINAL)
        & (phone < FIRST_ENGLISH)
        & (units[:, columns.PART] != layout.SECOND_HALF)
    )
    initial = previous * (previous < FIRST_FINAL)
    return np.asarray(np.column_stack([phone, initial, units[:, columns.UNIT_TONE]])[starts])


def stand_ins(pack: Pack) -> dict[str, str]:
    """Each missing phone, and the one that is said for it."""
    names, kinds = pack.about["phones"].split(), np.frombuffer(pack.section("kinds"), np.int32)
    speakers = kinds[columns.STAND_IN :: columns.KIND_WIDTH * pack.parts]
    used = PHONES[1 : None if pack.english else FIRST_ENGLISH]
    pairs = zip(names[1:], (names[speaker] for speaker in speakers[1:]), strict=True)
    return {name: speaker for name, speaker in pairs if name != speaker and name in used}


def unrecorded_syllables(pack: Pack) -> list[str]:
    """These are joined from an initial and a final that were recorded in other syllables."""
    recorded = set(map(tuple, _vowels(pack)[:, [1, 0]].tolist()))
    return sorted(body for body in syllables() if parse(body + "1")[:2] not in recorded)


def finals_by_tone(pack: Pack) -> Array:
    counts = np.zeros((FIRST_ENGLISH, 256), int)
    np.add.at(counts, tuple(_vowels(pack)[:, [0, 2]].T), 1)
    return counts[FIRST_FINAL:-1, 1:6]


def describe_pack(pack: Pack) -> dict[str, str]:
    missing, marks = unrecorded_syllables(pack), np.frombuffer(pack.section("marks"), np.uint8)
    minutes = np.where(marks, marks, layout.UNVOICED_STEP).sum() / pack.rate / 60
    replaced = ", ".join(f"{phone} (said as {other})" for phone, other in stand_ins(pack).items())
    untoned, kind = int((finals_by_tone(pack) == 0).sum()), "half " * (pack.parts > 1)
    return {
        **{key: pack.about[key] or "not given" for key in ("name", "licence", "credit", "codec")},
        "format": f"version {pack.version}, {pack.rate} Hz",
        "languages": "Mandarin and English" if pack.english else "Mandarin",
        "units": f"{len(unit_table(pack))} {kind}phones, {minutes:.1f} minutes",
        "syllables": f"{len(syllables()) - len(missing)} of {len(syllables())} recorded; "
        f"{len(missing)} joined from parts of others",
        "toned finals": f"{untoned} missing, made from another tone",
        "missing sounds": replaced or "none",
    }


def print_facts(facts: dict[str, str]) -> None:
    for name, value in facts.items():
        print(f"{name + ':':16}{printable(value)}")


def how_to_hear(pack: Path) -> dict[str, str]:
    named = shlex.quote(f"./{pack}" if str(pack).startswith("-") else str(pack))
    return {
        "to hear it": f"speak -v {named} 你好",
        "to install it": f"voicebuilder install {named}",
    }
