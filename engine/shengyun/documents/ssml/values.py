"""The attribute values of SSML's break and prosody. A bad one raises ValueError."""

import re
from math import log2
from typing import NamedTuple

MAX_BREAK = 10.0  # seconds
SPEEDS, PITCHES, VOLUMES = (0.5, 6.0), (-12.0, 12.0), (0.0, 2.0)
_NOMINAL_HZ = 220.0  # the front end does not know the voice, so hertz are taken against this
# An unsigned percentage is a change to Microsoft, and a share of the normal rate to the W3C. Below
# this, it is Microsoft's whatever the document says.
_SLOWEST_PERCENT = 30
_STRENGTHS = {
    "none": 0,
    "x-weak": 0.05,
    "weak": 0.15,
    "medium": 0.35,
    "strong": 0.7,
    "x-strong": 1.2,
}
_RATES = {"x-slow": 0.6, "slow": 0.8, "medium": 1, "default": 1, "fast": 1.3, "x-fast": 1.7}
_PITCHES = {"x-low": -5, "low": -2.5, "medium": 0, "default": 0, "high": 2.5, "x-high": 5}
_VOLUMES = {
    "silent": 0,
    "x-soft": 0.25,
    "soft": 0.5,
    "medium": 1,
    "default": 1,
    "loud": 1.4,
    "x-loud": 2,
}


class Style(NamedTuple):
    """Absolute values, with every enclosing element already applied."""

    speed: float = 1.0
    pitch: float = 0.0  # semitones
    volume: float = 1.0


def break_seconds(attributes: dict[str, str]) -> float:
    if attributes.get("time"):
        _, size, unit = _split("time", attributes["time"], ("ms", "s", ""), "500ms or 1.5s")
        if size < 0:
            raise ValueError("a break's time cannot be negative")
        return min(MAX_BREAK, size if unit == "s" else size / 1000)
    strength = attributes.get("strength", "").strip().lower() or "medium"
    if strength not in _STRENGTHS:
        raise ValueError(f"bad strength {strength[:40]!r}; use one of {', '.join(_STRENGTHS)}")
    return float(_STRENGTHS[strength])


def nested_style(outer: Style, attributes: dict[str, str], microsoft: bool) -> Style:
    """Names such as "slow" are absolute; numbers act on the enclosing style."""
    speed, pitch, volume = outer
    if value := attributes.get("rate", "").strip().lower():
        speed = _speed(value, speed, microsoft)
    if value := attributes.get("pitch", "").strip().lower():
        pitch = _pitch(value, pitch)
    if value := attributes.get("volume", "").strip().lower():
        volume = _volume(value, volume, microsoft)
    return Style(_bound(speed, SPEEDS), _bound(pitch, PITCHES), _bound(volume, VOLUMES))


def _speed(value: str, outer: float, microsoft: bool) -> float:
    if value in _RATES:
        return _RATES[value]
    signed, size, unit = _split("rate", value, ("%", ""), "slow, fast, 120%, +20% or 1.2")
    is_change = signed or not size or (unit == "%" and (microsoft or size < _SLOWEST_PERCENT))
    return outer * (is_change + (size / 100 if unit else size))


def _pitch(value: str, outer: float) -> float:
    if value in _PITCHES:
        return _PITCHES[value]
    units = ("st", "%", "hz") if value.strip("+-0.") else ("",)
    signed, size, unit = _split("pitch", value, units, "low, high, +2st or -10%")
    if unit == "st" or not size:
        return outer + size
    ratio = 1 + size / 100 if unit == "%" else signed + size / _NOMINAL_HZ
    return (outer if signed or unit == "%" else 0) + 12 * log2(max(ratio, 0.01))


def _volume(value: str, outer: float, microsoft: bool) -> float:
    if value in _VOLUMES:
        return _VOLUMES[value]
    signed, size, unit = _split("volume", value, ("db", "%", ""), "soft, loud, -6dB or 80%")
    is_change = signed or (unit == "%" and (microsoft or not size))
    return outer * (10 ** (min(size, 100) / 20) if unit == "db" else is_change + size / 100)


def _split(name: str, value: str, units: tuple[str, ...], examples: str) -> tuple[bool, float, str]:
    found = re.fullmatch(
        r"([-+]?)([0-9]{1,9}(?:\.[0-9]*)?|\.[0-9]+) ?([a-z%]*)", value.strip().lower()
    )
    if found is None or found[3] not in units:
        raise ValueError(f"bad {name} {value[:40]!r}; write it like {examples}")
    return bool(found[1]), float(found[1] + found[2]), found[3]


def _bound(value: float, limits: tuple[float, float]) -> float:
    return float(min(max(value, limits[0]), limits[1]))
